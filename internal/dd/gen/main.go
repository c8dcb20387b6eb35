// Command gen writes the assembly kernels of package dd. They do on a vector of columns what
// multiplyPortable does on one.
package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	build.ConstraintExpr("!purego")
	kernel(&avx512{}, "multiplyAVX512")
	kernel(&avx2{}, "multiplyAVX2")
	build.Generate()
}

// The offsets of the fields of dd.panel.
const (
	aHi, aLo, bHi, bLo, cHi, cLo = 0, 24, 48, 72, 96, 120
	rows, cols, depth            = 144, 152, 160
	aRow, aCol, bRow, cRow       = 168, 176, 184, 192
	sign, keep                   = 200, 208
)

// generator holds the registers of one kernel. Positions and strides count doubles.
type generator struct {
	vectors
	p          reg.Register // the panel
	row, col   reg.Register // of the tile of c
	strideOfA  reg.Register // between rows
	labelCount int
}

func (g *generator) field(offset int) operand.Mem { return operand.Mem{Base: g.p, Disp: offset} }

func (g *generator) get(offset int) reg.Register {
	r := build.GP64()
	build.MOVQ(g.field(offset), r)
	return r
}

func (g *generator) label(name string) operand.LabelRef {
	g.labelCount++
	return operand.LabelRef(fmt.Sprint(name, g.labelCount))
}

func at(base, index reg.Register) operand.Mem { return operand.Mem{Base: base, Index: index, Scale: 8} }

// kernel sweeps c strip by strip, so that a strip of b stays in the first-level cache.
func kernel(v vectors, name string) {
	build.TEXT(name, build.NOSPLIT, "func(p *byte)")
	g := &generator{vectors: v, p: build.Load(build.Param("p"), build.GP64()), row: build.GP64(), col: build.GP64()}
	g.strideOfA = g.get(aRow)
	build.XORQ(g.col, g.col)

	strip := g.label("strip")
	build.Label(string(strip))
	width := g.get(cols)
	build.SUBQ(g.col, width)
	g.mask(width)
	build.XORQ(g.row, g.row)
	for _, height := range []int{g.height(), 1} {
		again, done := g.label("tile"), g.label("done")
		build.Label(string(again))
		end := build.GP64()
		build.LEAQ(operand.Mem{Base: g.row, Disp: height}, end)
		build.CMPQ(end, g.field(rows))
		build.JG(done)
		g.tile(height)
		build.ADDQ(operand.Imm(uint64(height)), g.row)
		build.JMP(again)
		build.Label(string(done))
	}
	build.ADDQ(operand.Imm(uint64(g.lanes())), g.col)
	build.CMPQ(g.col, g.field(cols))
	build.JL(strip)
	build.VZEROUPPER()
	build.RET()
}

// accumulator is a vector of dd.Accumulator.
type accumulator struct{ sum, carry reg.VecVirtual }

func (g *generator) tile(height int) {
	sums := make([]accumulator, height)
	for i := range sums {
		sums[i] = accumulator{g.zero(), g.zero()}
	}
	fresh := g.label("fresh")
	build.CMPB(g.field(keep), operand.Imm(0))
	build.JE(fresh)
	g.eachRowOfC(sums, func(s accumulator, hi, lo operand.Mem, sign reg.VecVirtual) {
		build.VMULPD(g.load(hi), sign, s.sum)
		build.VMULPD(g.load(lo), sign, s.carry)
	})
	build.Label(string(fresh))
	g.accumulate(sums)
	g.eachRowOfC(sums, func(s accumulator, hi, lo operand.Mem, sign reg.VecVirtual) {
		t := g.op(build.VADDPD, s.sum, s.carry) // TwoSum
		z := g.op(build.VSUBPD, t, s.sum)
		e := g.op(build.VADDPD, g.op(build.VSUBPD, s.sum, g.op(build.VSUBPD, t, z)), g.op(build.VSUBPD, s.carry, z))
		g.store(g.op(build.VMULPD, t, sign), hi)
		g.store(g.op(build.VMULPD, e, sign), lo)
	})
}

func (g *generator) eachRowOfC(sums []accumulator, f func(s accumulator, hi, lo operand.Mem, sign reg.VecVirtual)) {
	hi, lo, index, factor := g.get(cHi), g.get(cLo), g.get(cRow), g.broadcast(g.field(sign))
	build.IMULQ(g.row, index)
	build.ADDQ(g.col, index)
	for _, s := range sums {
		f(s, at(hi, index), at(lo, index), factor)
		build.ADDQ(g.field(cRow), index)
	}
}

// accumulate is the loop over the inner dimension; its body is Accumulator.AddProduct.
func (g *generator) accumulate(sums []accumulator) {
	highA, lowA, highB, lowB, count := g.get(aHi), g.get(aLo), g.get(bHi), g.get(bLo), g.get(depth)
	inA, inB := g.get(aRow), build.GP64()
	build.IMULQ(g.row, inA)
	build.MOVQ(g.col, inB)

	step := g.label("step")
	build.Label(string(step))
	bh, bl, index := g.load(at(highB, inB)), g.load(at(lowB, inB)), build.GP64()
	build.MOVQ(inA, index)
	for i, s := range sums {
		if i > 0 {
			build.ADDQ(g.strideOfA, index)
		}
		ah := g.broadcast(at(highA, index))
		t := g.op(build.VADDPD, s.sum, g.op(build.VMULPD, ah, bh))
		z := g.op(build.VSUBPD, t, s.sum)
		lost := g.op(build.VSUBPD, s.sum, g.op(build.VSUBPD, t, z))
		build.VMOVAPD(t, s.sum)
		build.VFMSUB231PD(bh, ah, z)
		build.VFMADD231PD(bl, ah, z)
		build.VFMADD231PD(bh, g.broadcast(at(lowA, index)), z)
		build.VADDPD(g.op(build.VADDPD, lost, z), s.carry, s.carry)
	}
	build.ADDQ(g.field(aCol), inA)
	build.ADDQ(g.field(bRow), inB)
	build.DECQ(count)
	build.JNZ(step)
}

// op returns x∘y in a new register.
func (g *generator) op(instruction func(...operand.Op), x, y reg.VecVirtual) reg.VecVirtual {
	r := g.vector()
	instruction(y, x, r)
	return r
}

func (g *generator) broadcast(m operand.Mem) reg.VecVirtual {
	r := g.vector()
	build.VBROADCASTSD(m, r)
	return r
}
