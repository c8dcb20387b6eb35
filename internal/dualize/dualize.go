// Package dualize hands the solver the dual of a model that is naturally in primal form. With
// X ⪰ 0 and a few equalities, the Schur system then has one unknown per equality, not per entry of X.
package dualize

import (
	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

// minUnknowns: a Schur system below this costs nothing, and undualised iterates meet the
// constraints more exactly.
const minUnknowns = 50

// definition says that entry of a block is coefficient·y + constant for one unknown y, which the
// entry therefore determines.
type definition struct {
	block int
	conic.Position
	coefficient, constant float64
}

// Dual returns the dual of p, and false if its Schur system would not be much smaller.
//
// The dual maximises −Σ ⟨F₀, X⟩ over X in the cones with Σ ⟨Fₖ, X⟩ = Costₖ. If a block defines
// its unknowns, their equations give its X in terms of the other multipliers. Only those remain as
// unknowns, and the equations of the undefined y remain as equalities.
func Dual(p *conic.Problem) (conic.Reformulation, bool) {
	if len(p.Cost) < minUnknowns {
		return conic.Reformulation{}, false
	}
	d := &dual{p: p, defined: make([]*definition, len(p.Cost)), first: make([]int, len(p.Blocks))}
	equalities := 0
	for k := range p.Blocks {
		b := &p.Blocks[k]
		if b.LogDet != 0 {
			return conic.Reformulation{}, false
		}
		if d.first[k] = -1; !d.define(k) {
			d.first[k] = d.unknowns
			d.unknowns += b.Len()
		}
		if b.Cone == solver.Free {
			equalities += b.Size
		}
	}
	for k, def := range d.defined {
		if def == nil {
			d.undefined = append(d.undefined, k)
		}
	}
	if 2*(d.unknowns+len(d.undefined)) > len(p.Cost)+equalities {
		return conic.Reformulation{}, false
	}
	return conic.Reformulation{Problem: d.problem(), Back: d.back, Scale: -1}, true
}

type dual struct {
	p         *conic.Problem
	defined   []*definition // by unknown of p
	undefined []int
	first     []int // by block of p: where its multiplier starts among the unknowns, or −1 if it defines
	unknowns  int
}

// define reports whether each entry of block k defines an unknown of its own, and records them if so.
func (d *dual) define(k int) bool {
	b := d.p.Blocks[k]
	if b.Cone == solver.Free || len(b.Terms) > 0 && !b.BoundsVariable() {
		return false
	}
	b = b.Expand()
	if len(b.Coefficients) != b.Len() {
		return false
	}
	entryTaken, unknownTaken := make([]bool, b.Len()), make(map[int]bool, b.Len())
	for _, c := range b.Coefficients {
		at := b.Index(c.Row, c.Col)
		if entryTaken[at] || unknownTaken[c.Var] || d.defined[c.Var] != nil || c.Value == 0 {
			return false
		}
		entryTaken[at], unknownTaken[c.Var] = true, true
	}
	constant := b.ConstantValue()
	for _, c := range b.Coefficients {
		d.defined[c.Var] = &definition{k, conic.Position{Row: c.Row, Col: c.Col}, c.Value, constant.At(c.Row, c.Col)}
	}
	return true
}

// problem builds the dual. Its block k is the multiplier of block k of p, or empty where that is
// free; the last block holds the equalities.
func (d *dual) problem() *conic.Problem {
	p := d.p
	q := &conic.Problem{Cost: make([]float64, d.unknowns), Offset: -p.Offset, Blocks: make([]conic.Block, len(p.Blocks)+1)}
	for k, b := range p.Blocks {
		q.Blocks[k] = conic.Block{Cone: b.Cone, Size: b.Size, Owner: conic.NoOwner}
	}
	q.Blocks[len(p.Blocks)] = conic.Block{Cone: solver.Free, Size: len(d.undefined), Owner: conic.NoOwner}

	// The entry of the dual that equation k fills, and its multiple of Costₖ − Σ ⟨Fₖ, X⟩.
	target := make([]definition, len(p.Cost))
	for row, k := range d.undefined {
		target[k] = definition{block: len(p.Blocks), Position: conic.Position{Row: row}, coefficient: 1}
	}
	for k, def := range d.defined {
		if def != nil {
			target[k] = *def
			target[k].coefficient = 1 / (def.coefficient * p.Blocks[def.block].Multiplicity(def.Row, def.Col))
			target[k].constant = def.constant / def.coefficient
		}
		if t := target[k]; p.Cost[k] != 0 {
			b := &q.Blocks[t.block]
			b.Constant = append(b.Constant, solver.Entry{Row: t.Row, Col: t.Col, Value: t.coefficient * p.Cost[k]})
			q.Offset += t.constant * p.Cost[k]
		}
	}
	for k, first := range d.first {
		if first >= 0 {
			d.addMultiplier(q, k, target)
		}
	}
	return q
}

// addMultiplier enters the multiplier of block k of p as unknowns of q.
func (d *dual) addMultiplier(q *conic.Problem, k int, target []definition) {
	b, first := d.p.Blocks[k].Expand(), d.first[k]
	for _, e := range b.Constant {
		q.Cost[first+b.Index(e.Row, e.Col)] += b.Multiplicity(e.Row, e.Col) * e.Value
	}
	for _, c := range b.Coefficients {
		t, unknown, v := target[c.Var], first+b.Index(c.Row, c.Col), b.Multiplicity(c.Row, c.Col)*c.Value
		into := &q.Blocks[t.block]
		into.Coefficients = append(into.Coefficients, solver.Coefficient{Var: unknown, Row: t.Row, Col: t.Col, Value: -t.coefficient * v})
		q.Cost[unknown] -= t.constant * v
	}
	own := &q.Blocks[k]
	if b.Cone == solver.Free {
		own.Size = 0
		return
	}
	for i, at := range b.Positions() {
		own.Coefficients = append(own.Coefficients, solver.Coefficient{Var: first + i, Row: at.Row, Col: at.Col, Value: 1})
	}
}

// back swaps the roles again: the dual's multipliers are the slacks of p, and its slacks are X.
func (d *dual) back(pt conic.Point) conic.Point {
	original := conic.Point{Ray: pt.Ray}
	affine := 1.0
	if pt.Ray {
		affine = 0
	}
	if pt.X != nil {
		original.Y = make([]float64, len(d.p.Cost))
		for row, k := range d.undefined {
			original.Y[k] = pt.X[len(d.p.Blocks)].At(row, 0)
		}
		for k, def := range d.defined {
			if def != nil {
				original.Y[k] = (pt.X[def.block].At(def.Row, def.Col) - affine*def.constant) / def.coefficient
			}
		}
	}
	if pt.Y != nil {
		original.X = d.multipliers(pt.Y, affine)
	}
	return original
}

func (d *dual) multipliers(w []float64, affine float64) []dense.Matrix {
	x, adjoint := make([]dense.Matrix, len(d.p.Blocks)), make([]float64, len(d.p.Cost))
	for k, first := range d.first {
		b := &d.p.Blocks[k]
		if x[k] = b.Zero(); first >= 0 {
			for i, at := range b.Positions() {
				b.SetEntry(x[k], at.Row, at.Col, w[first+i])
			}
			b.AddAdjoint(1, adjoint, x[k])
		}
	}
	for k, def := range d.defined {
		if def != nil {
			b := &d.p.Blocks[def.block]
			b.SetEntry(x[def.block], def.Row, def.Col, (affine*d.p.Cost[k]-adjoint[k])/(def.coefficient*b.Multiplicity(def.Row, def.Col)))
		}
	}
	return x
}
