#include "go_asm.h"
#include "textflag.h"

// V0–V5 hold a row of B or C, V6 and V7 scalars, and V8–V31 the tile, six registers to a row.

#define CLEAR(s0, s1, s2, s3, s4, s5) \
	VEOR s0.B16, s0.B16, s0.B16; \
	VEOR s1.B16, s1.B16, s1.B16; \
	VEOR s2.B16, s2.B16, s2.B16; \
	VEOR s3.B16, s3.B16, s3.B16; \
	VEOR s4.B16, s4.B16, s4.B16; \
	VEOR s5.B16, s5.B16, s5.B16

// ADD_SCALED computes s += a·x.
#define ADD_SCALED(a, x0, x1, x2, x3, x4, x5, s0, s1, s2, s3, s4, s5) \
	VFMLA a.D2, x0.D2, s0.D2; \
	VFMLA a.D2, x1.D2, s1.D2; \
	VFMLA a.D2, x2.D2, s2.D2; \
	VFMLA a.D2, x3.D2, s3.D2; \
	VFMLA a.D2, x4.D2, s4.D2; \
	VFMLA a.D2, x5.D2, s5.D2

// STEP adds the entry of A at ptr times the row of B to a row of the tile, and moves ptr on.
#define STEP(ptr, a, s0, s1, s2, s3, s4, s5) \
	VLD1R (ptr), [a.D2]; \
	ADD   R9, ptr; \
	ADD_SCALED(a, V0, V1, V2, V3, V4, V5, s0, s1, s2, s3, s4, s5)

// FINISH stores alpha·s, plus beta times the row of C unless R12 is zero, and moves to the next row.
#define FINISH(skip, s0, s1, s2, s3, s4, s5) \
	ADD  $48, R2, R3; \
	CLEAR(V0, V1, V2, V3, V4, V5); \
	ADD_SCALED(V6, s0, s1, s2, s3, s4, s5, V0, V1, V2, V3, V4, V5); \
	CBZ  R12, skip; \
	VLD1 (R2), [s0.D2, s1.D2, s2.D2]; \
	VLD1 (R3), [s3.D2, s4.D2, s5.D2]; \
	ADD_SCALED(V7, s0, s1, s2, s3, s4, s5, V0, V1, V2, V3, V4, V5); \
skip: \
	VST1 [V0.D2, V1.D2, V2.D2], (R2); \
	VST1 [V3.D2, V4.D2, V5.D2], (R3); \
	ADD  R13<<3, R2

// func tileNEON(p *Panel, b, c *float64)
TEXT ·tileNEON(SB), NOSPLIT, $0-24
	MOVD p+0(FP), R0
	MOVD b+8(FP), R1
	MOVD c+16(FP), R2
	MOVD Panel_A(R0), R4
	MOVD Panel_ARow(R0), R8
	ADD  R8<<3, R4, R5
	ADD  R8<<3, R5, R6
	ADD  R8<<3, R6, R7
	MOVD Panel_ACol(R0), R9
	LSL  $3, R9
	MOVD Panel_BRow(R0), R10
	MOVD Panel_Depth(R0), R11
	CLEAR(V8, V9, V10, V11, V12, V13)
	CLEAR(V14, V15, V16, V17, V18, V19)
	CLEAR(V20, V21, V22, V23, V24, V25)
	CLEAR(V26, V27, V28, V29, V30, V31)

depth:
	ADD  $48, R1, R3
	VLD1 (R1), [V0.D2, V1.D2, V2.D2]
	VLD1 (R3), [V3.D2, V4.D2, V5.D2]
	ADD  R10<<3, R1
	STEP(R4, V6, V8, V9, V10, V11, V12, V13)
	STEP(R5, V7, V14, V15, V16, V17, V18, V19)
	STEP(R6, V6, V20, V21, V22, V23, V24, V25)
	STEP(R7, V7, V26, V27, V28, V29, V30, V31)
	SUB  $1, R11
	CBNZ R11, depth

	MOVD Panel_Alpha(R0), R12
	VDUP R12, V6.D2
	MOVD Panel_Beta(R0), R12
	VDUP R12, V7.D2
	LSL  $1, R12 // drops the sign: −0 is zero too
	MOVD Panel_CRow(R0), R13
	FINISH(store0, V8, V9, V10, V11, V12, V13)
	FINISH(store1, V14, V15, V16, V17, V18, V19)
	FINISH(store2, V20, V21, V22, V23, V24, V25)
	FINISH(store3, V26, V27, V28, V29, V30, V31)
	RET
