package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/lmic-lang/lmic/internal/dense/kernel"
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
		for i := range 4 {
			s.fold(i, spare)
		}
		VHADDPD(ymm(1), ymm(0), ymm(0))
		VHADDPD(ymm(3), ymm(2), ymm(2))
		VPERM2F128(Imm(0x20), ymm(2), ymm(0), ymm(1))
		VPERM2F128(Imm(0x31), ymm(2), ymm(0), ymm(3))
		VADDPD(ymm(3), ymm(1), ymm(0))
		VFMADD213PD(Mem{Base: y}, ymm(alpha), ymm(0))
		VMOVUPD(ymm(0), Mem{Base: y})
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

// sweep emits Sweep.Run. Only the matrix is accessed under a mask: a masked store to P would stall
// the load of the next row.
func (s simd) sweep() {
	s.begin("sweep")
	args := Dereference(Param("s"))
	row, aRow := value(args.Field("A")), stride(args.Field("ARow"))
	v, w, u, p := value(args.Field("V")), value(args.Field("W")), value(args.Field("U")), value(args.Field("P"))
	vi, wi, ui, a, ps := s.vec(2), s.vec(3), s.vec(4), s.vec(5), s.vec(6)
	i, offset := GP64(), GP64()
	XORQ(i, i)
	repeat(value(args.Field("N")), func() {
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

// rotate emits Rotate. The row that two successive rotations share stays in registers.
func (s simd) rotate() {
	s.begin("rotate")
	const rowBytes = kernel.StripCols * word
	cos, sin, y, out := s.vec(unroll), s.vec(unroll+1), s.vec(unroll+2), s.vec(unroll+3)
	for first := 0; first < kernel.StripCols/s.lanes; first += unroll {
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

// pack emits the copy of whole tiles, row by row of the source, for each of the two widths.
func (s simd) pack() {
	s.begin("pack")
	dst, src, srcRow := value(Param("dst")), value(Param("src")), stride(Param("srcRow"))
	rows, tile := value(Param("rows")), stride(Param("w"))
	IMULQ(rows, tile)
	copyRows := func(vectors int) {
		repeat(rows, func() {
			to, from := clone(dst), clone(src)
			countDown(value(Param("cols")), vectors*s.lanes, func() {
				for u := range vectors {
					PREFETCHT0(Mem{Base: from, Index: srcRow, Scale: 4, Disp: s.bytes(u)})
					VMOVUPD(s.at(from, u), s.vec(u))
					VMOVUPD(s.vec(u), s.at(to, u))
				}
				ADDQ(U32(s.bytes(vectors)), from)
				ADDQ(tile, to)
			})
			ADDQ(U32(s.bytes(vectors)), dst)
			ADDQ(srcRow, src)
		})
		end()
	}
	CMPQ(value(Param("w")), U8(s.lanes))
	JE(LabelRef("narrow"))
	copyRows(tileVectors)
	Label("narrow")
	copyRows(1)
}

// transpose emits the transposition by blocks of 4×4, which serves AVX-512 as well.
func transpose() {
	Implement("transposeAVX2")
	Attributes(NOSPLIT)
	dst, src := value(Param("dst")), value(Param("src"))
	dstRows, srcRows := newFourRows(stride(Param("dstRow"))), newFourRows(stride(Param("srcRow")))
	countDown(value(Param("rows")), 4, func() {
		to, from := clone(dst), clone(src)
		countDown(value(Param("cols")), 4, func() {
			for half := range 2 {
				// Register i takes two entries from row i and two from row i+2.
				for i := range 2 {
					VMOVUPD(srcRows.row(from, i).Offset(2*half*word), xmm(i))
					VINSERTF128(Imm(1), srcRows.row(from, i+2).Offset(2*half*word), ymm(i), ymm(i))
				}
				VUNPCKLPD(ymm(1), ymm(0), ymm(2))
				VUNPCKHPD(ymm(1), ymm(0), ymm(3))
				VMOVUPD(ymm(2), dstRows.row(to, 2*half))
				VMOVUPD(ymm(3), dstRows.row(to, 2*half+1))
			}
			ADDQ(U8(4*word), from)
			LEAQ(dstRows.row(to, 4), to)
		})
		ADDQ(U8(4*word), dst)
		LEAQ(srcRows.row(src, 4), src)
	})
	end()
}
