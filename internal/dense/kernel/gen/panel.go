package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	// tileVectors is the width of a tile. Its height is the number of lanes, so that a diagonal
	// block is one vector wide.
	tileVectors = 3
	// prefetchDepth is the depth from which a tile takes long enough to hide the fetch of C.
	prefetchDepth = 48
	cacheLine     = 64
)

// panel holds the registers that live through a row of tiles.
type panel struct {
	simd
	args       gotypes.Component
	b, c, cols reg.Register // of the tiles that are left
	aRows      fourRows
	aCol, bRow reg.Register
}

// panel emits Panel.Multiply: for each height, a loop over whole tiles and a masked last one.
func (s simd) panel() {
	s.begin("panel")
	args := Dereference(Param("p"))
	p := panel{
		simd: s, args: args,
		b: value(args.Field("B")), c: value(args.Field("C")), cols: value(args.Field("Cols")),
		aRows: newFourRows(stride(args.Field("ARow"))),
		aCol:  stride(args.Field("ACol")), bRow: stride(args.Field("BRow")),
	}
	for rows := s.lanes; rows > 1; rows-- {
		CMPQ(address(args.Field("Rows")), U8(rows))
		JE(LabelRef(fmt.Sprint("rows", rows)))
	}
	for rows := 1; rows <= s.lanes; rows++ {
		Label(fmt.Sprint("rows", rows))
		p.tiles(rows)
	}
}

func (p panel) tiles(rows int) {
	width := tileVectors * p.lanes
	loop, edge := label("whole"), label("edge")
	Label(loop)
	// A tile is whole if cols − lower ≥ width.
	whole, lower := clone(p.cols), GP64()
	MOVBQZX(address(p.args.Field("Lower")), lower)
	SUBQ(lower, whole)
	CMPQ(whole, U8(width))
	JL(LabelRef(edge))
	p.tile(rows, tileVectors, false)
	ADDQ(stride(p.args.Field("BTile")), p.b)
	ADDQ(U32(p.bytes(tileVectors)), p.c)
	SUBQ(U8(width), p.cols)
	JNZ(LabelRef(loop))
	end()

	Label(edge)
	for vectors := 1; vectors < tileVectors; vectors++ {
		wider := label("wider")
		CMPQ(p.cols, U8(p.lanes))
		JG(LabelRef(wider))
		p.tile(rows, vectors, true)
		end()
		Label(wider)
		SUBQ(U8(p.lanes), p.cols)
	}
	p.tile(rows, tileVectors, true)
	end()
}

// The tile takes the first registers; then come a row of B, and an entry of A.
func (p panel) sum(i, j int) reg.Physical { return p.vec(i*tileVectors + j) }
func (p panel) spare(j int) reg.Physical  { return p.sum(p.lanes, j) }

// tile emits one tile. At an edge, its last vector has p.cols lanes.
func (p panel) tile(rows, vectors int, edge bool) {
	Commentf("%d rows, %d vectors", rows, vectors)
	var mask reg.Register
	if edge {
		mask = p.maskAddress(p.cols)
	} else if rows == p.lanes {
		p.prefetchC()
	}
	for i := range rows {
		for j := range vectors {
			zero(p.sum(i, j))
		}
	}
	p.accumulate(rows, vectors, mask)
	p.finish(rows, vectors, mask)
}

func (p panel) prefetchC() {
	skip := label("shallow")
	CMPQ(address(p.args.Field("Depth")), U8(prefetchDepth))
	JL(LabelRef(skip))
	c, cRow := clone(p.c), stride(p.args.Field("CRow"))
	for range p.lanes {
		for offset := 0; offset < p.bytes(tileVectors); offset += cacheLine {
			PREFETCHT0(Mem{Base: c, Disp: offset})
		}
		PREFETCHT0(Mem{Base: c, Disp: p.bytes(tileVectors) - word})
		ADDQ(cRow, c)
	}
	Label(skip)
}

// accumulate emits the sum of rank-one products that makes A·B.
func (p panel) accumulate(rows, vectors int, mask reg.Register) {
	a := []reg.Register{value(p.args.Field("A"))}
	if rows > 4 {
		a = append(a, GP64())
		LEAQ(p.aRows.row(a[0], 4), a[1])
	}
	b, entry := clone(p.b), p.spare(tileVectors)
	if mask != nil && p.wide() {
		p.setMask(mask)
	}
	repeat(value(p.args.Field("Depth")), func() {
		if mask != nil && !p.wide() {
			p.setMask(mask) // it shares its register with the entry of A
		}
		for j := range vectors {
			p.load(Mem{Base: b, Disp: p.bytes(j)}, p.spare(j), mask != nil && j == vectors-1)
		}
		for i := range rows {
			VBROADCASTSD(p.aRows.row(a[i/4], i%4), entry)
			for j := range vectors {
				VFMADD231PD(p.spare(j), entry, p.sum(i, j))
			}
		}
		for _, r := range a {
			ADDQ(p.aCol, r)
		}
		ADDQ(p.bRow, b)
	})
}

// finish emits C = alpha·sum + beta·C. On a diagonal block the mask gains a lane with each row.
func (p panel) finish(rows, vectors int, mask reg.Register) {
	alpha, beta, old := p.spare(0), p.spare(1), p.spare(2)
	VBROADCASTSD(address(p.args.Field("Alpha")), alpha)
	VBROADCASTSD(address(p.args.Field("Beta")), beta)
	c, cRow, growth := clone(p.c), stride(p.args.Field("CRow")), GP64()
	if mask != nil {
		MOVBQZX(address(p.args.Field("Lower")), growth)
		SHLQ(Imm(3), growth)
		first := GP64()
		IMUL3Q(U32(rows-1), growth, first)
		ADDQ(first, mask)
	}
	storeRows := func(readC bool) {
		for i := range rows {
			if mask != nil {
				p.setMask(mask)
				SUBQ(growth, mask)
			}
			for j := range vectors {
				m, masked := Mem{Base: c, Disp: p.bytes(j)}, mask != nil && j == vectors-1
				VMULPD(alpha, p.sum(i, j), p.sum(i, j))
				if readC {
					p.load(m, old, masked)
					VFMADD231PD(old, beta, p.sum(i, j))
				}
				p.store(p.sum(i, j), m, masked)
			}
			ADDQ(cRow, c)
		}
	}
	overwrite, done, bits := label("overwrite"), label("done"), GP64()
	MOVQ(address(p.args.Field("Beta")), bits)
	ADDQ(bits, bits) // drops the sign: −0 is zero too
	JZ(LabelRef(overwrite))
	storeRows(true)
	JMP(LabelRef(done))
	Label(overwrite)
	storeRows(false)
	Label(done)
}

// triangle emits Triangle.Solve or Triangle.Multiply. Register i keeps row i of the solution, or of B.
func (s simd) triangle(name string, solve bool) {
	s.begin(name)
	args := Dereference(Param("t"))
	rows, b := value(args.Field("Rows")), value(args.Field("B"))
	lRow, lCol, bRow := stride(args.Field("LRow")), stride(args.Field("LCol")), stride(args.Field("BRow"))
	entry, product := s.vec(s.lanes), s.vec(s.lanes+1)
	s.across(value(args.Field("Cols")), 1, []reg.Register{b}, func(_ int, masked bool) {
		done := label("done")
		l, row := value(args.Field("L")), clone(b)
		for i := range s.lanes {
			s.load(Mem{Base: row}, s.vec(i), masked)
			result, combine := s.vec(i), VFNMADD231PD
			scale := func() {
				VBROADCASTSD(address(args.Field("Scale").Index(i)), entry)
				VMULPD(entry, s.vec(i), result)
			}
			if !solve {
				result, combine = product, VFMADD231PD
				scale()
			}
			lik := clone(l)
			for k := range i {
				VBROADCASTSD(Mem{Base: lik}, entry)
				combine(entry, s.vec(k), result)
				ADDQ(lCol, lik)
			}
			if solve {
				scale()
			}
			s.store(result, Mem{Base: row}, masked)
			CMPQ(rows, U8(i+1))
			JE(LabelRef(done))
			ADDQ(lRow, l)
			ADDQ(bRow, row)
		}
		Label(done)
	})
	end()
}
