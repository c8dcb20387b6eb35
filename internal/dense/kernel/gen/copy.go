package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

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

// The transpositions work on blocks of 4×4 with AVX2, which serves processors with AVX-512 as well.

// loadTransposed reads the columns of a block into four registers from the given one on.
func loadTransposed(rows fourRows, block reg.Register, first int) {
	const spare = 8
	for half := range 2 {
		// Spare register i takes two entries from row i and two from row i+2.
		for i := range 2 {
			VMOVUPD(rows.row(block, i).Offset(2*half*word), xmm(spare+i))
			VINSERTF128(Imm(1), rows.row(block, i+2).Offset(2*half*word), ymm(spare+i), ymm(spare+i))
		}
		VUNPCKLPD(ymm(spare+1), ymm(spare), ymm(first+2*half))
		VUNPCKHPD(ymm(spare+1), ymm(spare), ymm(first+2*half+1))
	}
}

func storeBlock(rows fourRows, block reg.Register, first int) {
	for i := range 4 {
		VMOVUPD(ymm(first+i), rows.row(block, i))
	}
}

// mirroredBlocks emits the loop over the blocks of a rows×cols matrix and of its mirror image.
func mirroredBlocks(a, mirror reg.Register, aRows, mirrorRows fourRows, body func(block, image reg.Register)) {
	countDown(value(Param("rows")), 4, func() {
		block, image := clone(a), clone(mirror)
		countDown(value(Param("cols")), 4, func() {
			body(block, image)
			ADDQ(U8(4*word), block)
			LEAQ(mirrorRows.row(image, 4), image)
		})
		ADDQ(U8(4*word), mirror)
		LEAQ(aRows.row(a, 4), a)
	})
	end()
}

func (s simd) transpose() {
	s.begin("transpose")
	dstRows, srcRows := newFourRows(stride(Param("dstRow"))), newFourRows(stride(Param("srcRow")))
	mirroredBlocks(value(Param("src")), value(Param("dst")), srcRows, dstRows, func(src, dst reg.Register) {
		loadTransposed(srcRows, src, 0)
		storeBlock(dstRows, dst, 0)
	})
}

// exchange emits Exchange. Both blocks are read before either is written, since they may be one.
func (s simd) exchange(name string, average bool) {
	s.begin(name)
	rows, half := newFourRows(stride(Param("stride"))), ymm(10)
	if average {
		bits := GP64()
		MOVQ(U64(math.Float64bits(0.5)), bits)
		VMOVQ(bits, xmm(10))
		VBROADCASTSD(xmm(10), half)
	}
	mirroredBlocks(value(Param("a")), value(Param("mirror")), rows, rows, func(block, image reg.Register) {
		loadTransposed(rows, image, 0)
		loadTransposed(rows, block, 4)
		if average {
			for i := range 8 {
				VADDPD(rows.row([]reg.Register{block, image}[i/4], i%4), ymm(i), ymm(i))
				VMULPD(half, ymm(i), ymm(i))
			}
		}
		storeBlock(rows, block, 0)
		storeBlock(rows, image, 4)
	})
}
