package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// word is the size of a float64.
const word = 8

// simd hides the differences between AVX2 and AVX-512.
type simd struct {
	name  string
	lanes int
	spec  reg.Spec
	masks Mem // the mask of the first n lanes is at masks + (lanes − n)·word
}

func newAVX2() simd {
	s := simd{name: "AVX2", lanes: 4, spec: reg.S256, masks: GLOBL("masksAVX2", RODATA|NOPTR)}
	for i := range s.lanes {
		DATA(i*word, I64(-1))
	}
	for i := range s.lanes {
		DATA((s.lanes+i)*word, I64(0))
	}
	return s
}

func newAVX512() simd {
	s := simd{name: "AVX512", lanes: 8, spec: reg.S512, masks: GLOBL("masksAVX512", RODATA|NOPTR)}
	for i := range s.lanes + 1 {
		DATA(i*word, U64(0xff>>i))
	}
	return s
}

func (s simd) wide() bool { return s.lanes == 8 }

// bytes returns the size of n vectors.
func (s simd) bytes(n int) int { return n * s.lanes * word }

func (s simd) begin(name string) {
	Implement(name + s.name)
	Attributes(NOSPLIT)
}

func end() {
	VZEROUPPER()
	RET()
}

// Vector registers are assigned by hand, since AVX2 can reach only the first 16.
func (s simd) vec(i int) reg.Physical {
	return reg.LookupPhysical(reg.KindVector, reg.Index(i), s.spec)
}
func ymm(i int) reg.Physical { return reg.LookupPhysical(reg.KindVector, reg.Index(i), reg.S256) }
func xmm(i int) reg.Physical { return reg.LookupPhysical(reg.KindVector, reg.Index(i), reg.S128) }

func zero(v reg.Physical) { VXORPD(v, v, v) }

// maskVec is the register that holds the mask under AVX2. AVX-512 uses K1.
const maskVec = 15

// maskAddress returns where the mask of the first n lanes is stored.
func (s simd) maskAddress(n reg.Register) reg.Register {
	address, negated := GP64(), clone(n)
	LEAQ(s.masks.Offset(s.bytes(1)), address)
	NEGQ(negated)
	LEAQ(Mem{Base: address, Index: negated, Scale: word}, address)
	return address
}

func (s simd) setMask(address reg.Register) {
	if s.wide() {
		KMOVW(Mem{Base: address}, reg.K1)
	} else {
		VMOVUPD(Mem{Base: address}, s.vec(maskVec))
	}
}

// load reads a vector; if masked, the lanes outside the mask are not read and become zero.
func (s simd) load(m Mem, v reg.Physical, masked bool) {
	switch {
	case !masked:
		VMOVUPD(m, v)
	case s.wide():
		VMOVUPD_Z(m, reg.K1, v)
	default:
		VMASKMOVPD(m, s.vec(maskVec), v)
	}
}

func (s simd) store(v reg.Physical, m Mem, masked bool) {
	switch {
	case !masked:
		VMOVUPD(v, m)
	case s.wide():
		VMOVUPD(v, reg.K1, m)
	default:
		VMASKMOVPD(v, s.vec(maskVec), m)
	}
}

// clip zeroes the lanes of v outside the mask.
func (s simd) clip(v reg.Physical) {
	if s.wide() {
		VMOVAPD_Z(v, reg.K1, v)
	} else {
		VANDPD(s.vec(maskVec), v, v)
	}
}

// fold adds the halves of register i until four lanes are left.
func (s simd) fold(i, spare int) {
	if s.wide() {
		VEXTRACTF64X4(Imm(1), s.vec(i), ymm(spare))
		VADDPD(ymm(spare), ymm(i), ymm(i))
	}
}

// sum leaves the sum of the lanes of register i in its first lane.
func (s simd) sum(i, spare int) {
	s.fold(i, spare)
	VEXTRACTF128(Imm(1), ymm(i), xmm(spare))
	VADDPD(xmm(spare), xmm(i), xmm(i))
	VUNPCKHPD(xmm(i), xmm(i), xmm(spare))
	VADDSD(xmm(spare), xmm(i), xmm(i))
}

// across emits a loop over n entries: groups of unroll vectors, single vectors, and a masked rest.
// The body handles the u-th vector from the pointers, which the loop then moves on.
func (s simd) across(n reg.Register, unroll int, pointers []reg.Register, body func(u int, masked bool)) {
	left := clone(n)
	whole := func(vectors int) {
		countDown(left, vectors*s.lanes, func() {
			for u := range vectors {
				body(u, false)
			}
			for _, p := range pointers {
				ADDQ(U32(s.bytes(vectors)), p)
			}
		})
	}
	if unroll > 1 {
		whole(unroll)
	}
	whole(1)
	done := label("done")
	TESTQ(left, left)
	JZ(LabelRef(done))
	s.setMask(s.maskAddress(left))
	body(0, true)
	Label(done)
}

// countDown emits: while n ≥ step { body; n −= step }.
func countDown(n reg.Register, step int, body func()) {
	loop, done := label("loop"), label("done")
	CMPQ(n, U8(step))
	JL(LabelRef(done))
	Label(loop)
	body()
	SUBQ(U8(step), n)
	CMPQ(n, U8(step))
	JGE(LabelRef(loop))
	Label(done)
}

// repeat emits a loop that runs n > 0 times and uses n up.
func repeat(n reg.Register, body func()) {
	loop := label("loop")
	Label(loop)
	body()
	DECQ(n)
	JNZ(LabelRef(loop))
}

var labels int

// label returns a name that no other label has.
func label(stem string) string {
	labels++
	return fmt.Sprint(stem, labels)
}

func value(c gotypes.Component) reg.Register { return Load(c, GP64()) }

// stride loads a count of entries as a count of bytes.
func stride(c gotypes.Component) reg.Register {
	r := value(c)
	SHLQ(Imm(3), r)
	return r
}

func address(c gotypes.Component) Mem {
	b, err := c.Resolve()
	if err != nil {
		panic(err)
	}
	return b.Addr
}

func clone(r reg.Register) reg.Register {
	c := GP64()
	MOVQ(r, c)
	return c
}

// fourRows addresses four rows from one pointer.
type fourRows struct{ one, three reg.Register }

func newFourRows(stride reg.Register) fourRows {
	three := GP64()
	LEAQ(Mem{Base: stride, Index: stride, Scale: 2}, three)
	return fourRows{stride, three}
}

// row returns the address of row i ≤ 4.
func (f fourRows) row(base reg.Register, i int) Mem {
	switch i {
	case 0:
		return Mem{Base: base}
	case 3:
		return Mem{Base: base, Index: f.three, Scale: 1}
	}
	return Mem{Base: base, Index: f.one, Scale: uint8(i)}
}
