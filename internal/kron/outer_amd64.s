//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// SCALE sets every element of y to s[k].weight·s[k].b[j], for s in SI and j in BX.
#define SCALE(k, x, y) \
	MOVQ         (k*outer__size+outer_b)(SI), AX;        \
	VMOVSD       (AX)(BX*8), x;                          \
	VMULSD       (k*outer__size+outer_weight)(SI), x, x; \
	VBROADCASTSD x, y

// UPDATE adds Σ aₖ[i]·bₖ to dst[i], for i from AX on and as many elements as sum holds.
#define UPDATE(move, fma, b0, b1, b2, b3, sum) \
	move (DI)(AX*8), sum;      \
	fma  (R8)(AX*8), b0, sum;  \
	fma  (R9)(AX*8), b1, sum;  \
	fma  (R10)(AX*8), b2, sum; \
	fma  (R11)(AX*8), b3, sum; \
	move sum, (DI)(AX*8)

// func addColumnsAVX2(dst []float64, s *[lanes]outer, c columns)
TEXT ·addColumnsAVX2(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ s+24(FP), SI
	MOVQ c_first+32(FP), BX
	MOVQ c_count+40(FP), R12
	MOVQ c_length+48(FP), CX
	MOVQ (0*outer__size+outer_a)(SI), R8
	MOVQ (1*outer__size+outer_a)(SI), R9
	MOVQ (2*outer__size+outer_a)(SI), R10
	MOVQ (3*outer__size+outer_a)(SI), R11
	ADDQ BX, R12
	JMP  more

column:
	SCALE(0, X0, Y0)
	SCALE(1, X1, Y1)
	SCALE(2, X2, Y2)
	SCALE(3, X3, Y3)
	XORQ AX, AX
	MOVQ CX, DX
	ANDQ $-4, DX
	JZ   two

four:
	UPDATE(VMOVUPD, VFMADD231PD, Y0, Y1, Y2, Y3, Y4)
	ADDQ $4, AX
	CMPQ AX, DX
	JLT  four

two:
	TESTQ $2, CX
	JZ    one
	UPDATE(VMOVUPD, VFMADD231PD, X0, X1, X2, X3, X4)
	ADDQ  $2, AX

one:
	TESTQ $1, CX
	JZ    next
	UPDATE(VMOVSD, VFMADD231SD, X0, X1, X2, X3, X4)

next:
	MOVQ c_gap+64(FP), AX
	ADDQ CX, AX
	LEAQ (DI)(AX*8), DI
	ADDQ c_growth+56(FP), CX
	INCQ BX

more:
	CMPQ BX, R12
	JLT  column
	VZEROUPPER
	RET
