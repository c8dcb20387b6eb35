package conic

import (
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/kron"
	"github.com/lmic-lang/lmic/solver"
)

// Lowering is the way back from the solver's problem to the one that was lowered.
type Lowering struct {
	Places []Place // by block of the lowered problem

	blocks []Block
}

// Place says where a block lies in the solver's problem: in Block, from row First on. An empty
// block lies nowhere, and has Block −1.
type Place struct{ Block, First int }

// Lower returns the problem in the solver's form, whose dual objective b'y is Offset less the
// objective of p. All linear inequalities become one block, and so do all equalities. A block
// with terms keeps them, as an operator, where that is cheaper, unless explicit is set. Operators
// hold workspace, so concurrent solves each lower the problem for themselves.
func (p *Problem) Lower(explicit bool) (*solver.Problem, *Lowering) {
	q := &solver.Problem{B: make([]float64, len(p.Cost))}
	for i, c := range p.Cost {
		q.B[i] = 0 - c // never −0, which an export would print
	}
	l := &Lowering{Places: make([]Place, len(p.Blocks)), blocks: p.Blocks}
	operators := make([]*kron.Operator, len(p.Blocks))
	if !explicit {
		operators = p.operators()
	}
	merged := map[solver.Cone]int{}
	for k := range p.Blocks {
		b := &p.Blocks[k]
		if b.Size == 0 {
			l.Places[k].Block = -1
			continue
		}
		cone := b.Cone
		if cone == solver.Semidefinite && b.Size == 1 && b.LogDet == 0 {
			cone = solver.Nonnegative
		}
		at, ok := merged[cone]
		if !ok {
			at = len(q.Blocks)
			q.Blocks = append(q.Blocks, solver.Block{Cone: cone, LogDet: b.LogDet})
			if cone == solver.Nonnegative || cone == solver.Free {
				merged[cone] = at
			}
		}
		l.Places[k] = Place{at, q.Blocks[at].Size}
		if to := &q.Blocks[at]; operators[k] != nil {
			to.Size, to.C, to.Operator = b.Size, canonicalEntries(b.Constant), operators[k]
		} else {
			appendRows(to, b.Expand())
		}
	}
	return q, l
}

// appendRows puts the expanded block b, whose slices it takes over, below the rows that to has.
func appendRows(to *solver.Block, b Block) {
	for i := range b.Constant {
		b.Constant[i].Row += to.Size
	}
	for i := range b.Coefficients {
		c := &b.Coefficients[i]
		c.Row, c.Value = c.Row+to.Size, -c.Value
	}
	if to.Size == 0 {
		to.C, to.A = b.Constant, b.Coefficients
	} else {
		to.C, to.A = append(to.C, b.Constant...), append(to.A, b.Coefficients...)
	}
	to.Size += b.Size
}

// Point returns the solver's point or ray, sharing its memory. X is nil if the result has none.
func (l *Lowering) Point(r *solver.Result) Point {
	pt := Point{Y: r.Y}
	if r.X == nil {
		return pt
	}
	pt.X = make([]dense.Matrix, len(l.blocks))
	for k, at := range l.Places {
		if b := &l.blocks[k]; at.Block < 0 {
			pt.X[k] = b.Zero()
		} else {
			x := dense.FromGonum(r.X[at.Block])
			pt.X[k] = x.View(at.First, 0, b.Size, x.Cols)
		}
	}
	return pt
}
