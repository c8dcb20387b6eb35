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

// The offsets of the fields of dd.panel, and of dd.Matrix.
const (
	a, b, c           = 0, 16, 32 // each a pointer to a matrix, then an offset
	rows, cols, depth = 48, 56, 64
	aRow, aCol        = 72, 80
	sign, keep        = 88, 96

	stride, hi, lo = 16, 24, 48
)

// generator holds the registers of one kernel. Positions and strides count doubles.
type generator struct {
	vectors
	p          reg.Register // the panel
	row, col   reg.Register // of the tile of c
	labelCount int
}

func (g *generator) field(offset int) operand.Mem { return operand.Mem{Base: g.p, Disp: offset} }

func (g *generator) get(offset int) reg.Register {
	r := build.GP64()
	build.MOVQ(g.field(offset), r)
	return r
}

// operand returns the planes and the stride of a, b or c, and the position where its part begins.
func (g *generator) operand(field int) (high, low, step, first reg.Register) {
	high, low, step = build.GP64(), build.GP64(), g.get(field)
	build.MOVQ(operand.Mem{Base: step, Disp: hi}, high)
	build.MOVQ(operand.Mem{Base: step, Disp: lo}, low)
	build.MOVQ(operand.Mem{Base: step, Disp: stride}, step)
	return high, low, step, g.get(field + 8)
}

// skipRows moves position down to the first row of the tile.
func (g *generator) skipRows(position reg.Register, step operand.Op) {
	distance := build.GP64()
	build.MOVQ(step, distance)
	build.IMULQ(g.row, distance)
	build.ADDQ(distance, position)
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
	high, low, step, index := g.operand(c)
	factor := g.broadcast(g.field(sign))
	g.skipRows(index, step)
	build.ADDQ(g.col, index)
	for _, s := range sums {
		f(s, at(high, index), at(low, index), factor)
		build.ADDQ(step, index)
	}
}

// accumulate is the loop over the inner dimension; its body is Accumulator.AddProduct.
func (g *generator) accumulate(sums []accumulator) {
	highA, lowA, _, inA := g.operand(a)
	g.skipRows(inA, g.field(aRow))
	highB, lowB, strideOfB, inB := g.operand(b)
	build.ADDQ(g.col, inB)
	count := g.get(depth)

	step := g.label("step")
	build.Label(string(step))
	bh, bl, index := g.load(at(highB, inB)), g.load(at(lowB, inB)), build.GP64()
	build.MOVQ(inA, index)
	for i, s := range sums {
		if i > 0 {
			build.ADDQ(g.field(aRow), index)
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
	build.ADDQ(strideOfB, inB)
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
