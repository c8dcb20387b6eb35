package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// unroll is the number of independent sums that hides the latency of a multiply-add.
const unroll = 4

func (s simd) at(base reg.Register, u int) Mem { return Mem{Base: base, Disp: s.bytes(u)} }

func (s simd) dot() {
	s.begin("dot")
	x, y := value(Param("x").Base()), value(Param("y").Base())
	xs, ys := s.vec(unroll), s.vec(unroll+1)
	for u := range unroll {
		zero(s.vec(u))
	}
	s.across(value(Param("x").Len()), unroll, []reg.Register{x, y}, func(u int, masked bool) {
		s.load(s.at(x, u), xs, masked)
		s.load(s.at(y, u), ys, masked)
		VFMADD231PD(xs, ys, s.vec(u))
	})
	VADDPD(s.vec(1), s.vec(0), s.vec(0))
	VADDPD(s.vec(3), s.vec(2), s.vec(2))
	VADDPD(s.vec(2), s.vec(0), s.vec(0))
	s.sum(0, 1)
	VMOVSD(xmm(0), address(ReturnIndex(0)))
	end()
}

func (s simd) axpy() {
	s.begin("axpy")
	x, y := value(Param("x").Base()), value(Param("y").Base())
	alpha, xs, ys := s.vec(0), s.vec(1), s.vec(2)
	VBROADCASTSD(address(Param("alpha")), alpha)
	s.across(value(Param("x").Len()), unroll, []reg.Register{x, y}, func(u int, masked bool) {
		s.load(s.at(x, u), xs, masked)
		s.load(s.at(y, u), ys, masked)
		VFMADD231PD(xs, alpha, ys)
		s.store(ys, s.at(y, u), masked)
	})
	end()
}

// dots takes four rows at a time, then one. Registers i and 4+i gather the sum of row i.
func (s simd) dots() {
	const spare, alpha = 8, 9
	s.begin("dots")
	a, rows := value(Param("a")), newFourRows(stride(Param("stride")))
	y, left, n := value(Param("y").Base()), value(Param("y").Len()), value(Param("x").Len())
	VBROADCASTSD(address(Param("alpha")), ymm(alpha))
	gather := func(height int) {
		for i := range height {
			zero(s.vec(i))
			zero(s.vec(4 + i))
		}
		x, row, xs := value(Param("x").Base()), clone(a), s.vec(10)
		s.across(n, 2, []reg.Register{x, row}, func(u int, masked bool) {
			s.load(s.at(x, u), xs, masked)
			for i := range height {
				s.load(rows.row(row, i).Offset(s.bytes(u)), s.vec(spare), masked)
				VFMADD231PD(xs, s.vec(spare), s.vec(4*u+i))
			}
		})
		for i := range height {
			VADDPD(s.vec(4+i), s.vec(i), s.vec(i))
		}
		LEAQ(rows.row(a, height), a)
	}
	countDown(left, 4, func() {
		gather(4)
		s.addFourSums(Mem{Base: y}, alpha, spare)
		ADDQ(U8(4*word), y)
	})
	countDown(left, 1, func() {
		gather(1)
		s.sum(0, spare)
		VFMADD213SD(Mem{Base: y}, xmm(alpha), xmm(0))
		VMOVSD(xmm(0), Mem{Base: y})
		ADDQ(U8(word), y)
	})
	end()
}

// addFourSums adds alpha times the sums of registers 0 to 3 to the four entries at y.
func (s simd) addFourSums(y Mem, alpha, spare int) {
	for i := range 4 {
		s.fold(i, spare)
	}
	VHADDPD(ymm(1), ymm(0), ymm(0))
	VHADDPD(ymm(3), ymm(2), ymm(2))
	VPERM2F128(Imm(0x20), ymm(2), ymm(0), ymm(1))
	VPERM2F128(Imm(0x31), ymm(2), ymm(0), ymm(3))
	VADDPD(ymm(3), ymm(1), ymm(0))
	VFMADD213PD(y, ymm(alpha), ymm(0))
	VMOVUPD(ymm(0), y)
}

// band emits Band. Register i gathers the sum of row i, and 4+i holds its multiplier.
func (s simd) band() {
	const entry, alpha = 8, 9
	s.begin("band")
	a, rows := value(Param("a")), newFourRows(stride(Param("stride")))
	x, y, n := value(Param("x")), value(Param("y")), value(Param("n"))
	xs, ys, own := s.vec(10), s.vec(11), GP64()
	VBROADCASTSD(address(Param("alpha")), s.vec(alpha))
	for i := range 4 {
		zero(s.vec(i))
		VBROADCASTSD(Mem{Base: x, Index: n, Scale: word, Disp: i * word}, s.vec(4+i))
		VMULPD(s.vec(alpha), s.vec(4+i), s.vec(4+i))
	}
	LEAQ(Mem{Base: y, Index: n, Scale: word}, own)
	s.across(n, 1, []reg.Register{a, x, y}, func(_ int, masked bool) {
		s.load(Mem{Base: x}, xs, masked)
		s.load(Mem{Base: y}, ys, masked)
		for i := range 4 {
			s.load(rows.row(a, i), s.vec(entry), masked)
			VFMADD231PD(s.vec(entry), xs, s.vec(i))
			VFMADD231PD(s.vec(entry), s.vec(4+i), ys)
		}
		s.store(ys, Mem{Base: y}, masked)
	})
	s.addFourSums(Mem{Base: own}, alpha, entry)
	end()
}

// sweep emits Sweep.Run. Only the matrix is accessed under a mask: a masked store to P would stall
// the load of the next row.
func (s simd) sweep() {
	s.begin("sweep")
	args := Dereference(Param("s"))
	row, aRow := value(args.Field("A")), stride(args.Field("ARow"))
	v, w, u, p := value(args.Field("V")), value(args.Field("W")), value(args.Field("U")), value(args.Field("P"))
	vi, wi, ui, a, ps := s.vec(2), s.vec(3), s.vec(4), s.vec(5), s.vec(6)
	i, rows, offset := value(args.Field("Top")), value(args.Field("N")), clone(aRow)
	SUBQ(i, rows)
	IMULQ(i, offset)
	ADDQ(offset, row)
	repeat(rows, func() {
		entry := func(base reg.Register) Mem { return Mem{Base: base, Index: i, Scale: word} }
		VBROADCASTSD(entry(v), vi)
		VBROADCASTSD(entry(w), wi)
		VBROADCASTSD(entry(u), ui)
		zero(s.vec(0))
		zero(s.vec(1))
		XORQ(offset, offset)
		s.across(i, 2, []reg.Register{offset}, func(k int, masked bool) {
			of := func(base reg.Register) Mem { return Mem{Base: base, Index: offset, Scale: 1, Disp: s.bytes(k)} }
			s.load(of(row), a, masked)
			VFNMADD231PD(of(w), vi, a)
			VFNMADD231PD(of(v), wi, a)
			s.store(a, of(row), masked)
			if masked {
				s.clip(a)
			}
			VFMADD231PD(of(u), a, s.vec(k))
			VMOVUPD(of(p), ps)
			VFMADD231PD(a, ui, ps)
			VMOVUPD(ps, of(p))
		})
		VADDPD(s.vec(1), s.vec(0), s.vec(0))
		s.sum(0, 1)
		VMOVSD(xmm(0), entry(value(args.Field("Q"))))
		ADDQ(aRow, row)
		INCQ(i)
	})
	end()
}

// stripCols is kernel.StripCols.
const stripCols = 32

// rotate emits Rotate. The row that two successive rotations share stays in registers.
func (s simd) rotate() {
	s.begin("rotate")
	const rowBytes = stripCols * word
	cos, sin, y, out := s.vec(unroll), s.vec(unroll+1), s.vec(unroll+2), s.vec(unroll+3)
	for first := 0; first < stripCols/s.lanes; first += unroll {
		row, chain := value(Param("strip")), value(Param("chain").Base())
		for u := range unroll {
			VMOVUPD(s.at(row, first+u), s.vec(u))
		}
		repeat(value(Param("chain").Len()), func() {
			VBROADCASTSD(Mem{Base: chain}, cos)
			VBROADCASTSD(Mem{Base: chain, Disp: word}, sin)
			for u := range unroll {
				x := s.vec(u)
				VMOVUPD(s.at(row, first+u).Offset(rowBytes), y)
				VMULPD(sin, y, out)
				VFMADD231PD(cos, x, out)
				VMOVUPD(out, s.at(row, first+u))
				VMULPD(cos, y, y)
				VFNMADD213PD(y, sin, x)
			}
			ADDQ(U32(rowBytes), row)
			ADDQ(U8(2*word), chain)
		})
		for u := range unroll {
			VMOVUPD(s.vec(u), s.at(row, first+u))
		}
	}
	end()
}
