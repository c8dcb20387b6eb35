package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The products with a matrix in single precision wait for memory, so AVX2 serves AVX-512 as well.

// singleWord is the size of a float32.
const singleWord = 4

// acrossSingles emits the loop over four rows of a and the vector v. The body gets a vector of each
// row in double precision, and the place of the matching part of v.
func (s simd) acrossSingles(v string, body func(entries [4]reg.Physical, part Mem)) {
	a, step, part := value(Param("a")), value(Param("stride")), value(Param(v).Base())
	SHLQ(Imm(2), step)
	rows := newFourRows(step)
	countDown(value(Param(v).Len()), s.lanes, func() {
		var entries [4]reg.Physical
		for i := range entries {
			entries[i] = s.vec(4 + i)
			VCVTPS2PD(rows.row(a, i), entries[i])
		}
		body(entries, Mem{Base: part})
		ADDQ(U8(s.lanes*singleWord), a)
		ADDQ(U8(s.bytes(1)), part)
	})
}

// singleDots emits SingleDots. Register i gathers the sum of row i.
func (s simd) singleDots() {
	const spare, alpha = 8, 9
	s.begin("singleDots")
	for i := range 4 {
		zero(s.vec(i))
	}
	s.acrossSingles("x", func(entries [4]reg.Physical, x Mem) {
		VMOVUPD(x, s.vec(spare))
		for i, entry := range entries {
			VFMADD231PD(entry, s.vec(spare), s.vec(i))
		}
	})
	VBROADCASTSD(address(Param("alpha")), ymm(alpha))
	s.addFourSums(Mem{Base: value(Param("y"))}, alpha, spare)
	end()
}

// singleAxpys emits SingleAxpys. Register i holds the multiplier of row i.
func (s simd) singleAxpys() {
	s.begin("singleAxpys")
	x, sum := value(Param("x")), s.vec(8)
	for i := range 4 {
		VBROADCASTSD(Mem{Base: x, Disp: i * word}, s.vec(i))
	}
	s.acrossSingles("y", func(entries [4]reg.Physical, y Mem) {
		VMOVUPD(y, sum)
		for i, entry := range entries {
			VFMADD231PD(entry, s.vec(i), sum)
		}
		VMOVUPD(sum, y)
	})
	end()
}
