package recenter

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

// maxRotated bounds the explicit coefficients of a rotated block, all of which are nonzero.
const maxRotated = 1 << 21

// rotation is the change of a symmetric variable to V = W·Ṽ·W'.
type rotation struct {
	v conic.Variable
	w scaling
}

// Rotate returns the problem in the eigenvectors that its symmetric variables and its blocks have
// at y. Where these span many orders of magnitude, the Schur matrix is then ill-conditioned only by
// a diagonal scaling, which costs Cholesky nothing. It gains fewer digits than Around, but keeps
// the terms, and so the cost of an iteration. It reports false if there is no variable to rotate.
func Rotate(t dense.Threads, p *conic.Problem, y []float64) (conic.Reformulation, bool) {
	rotations := rotationsAt(t, p, y)
	if len(rotations) == 0 {
		return conic.Reformulation{}, false
	}
	q := &conic.Problem{Cost: slices.Clone(p.Cost), Offset: p.Offset, Blocks: slices.Clone(p.Blocks)}
	for _, r := range rotations {
		// The cost is ⟨C, V⟩ for the C that has half of each unknown's cost on either side of the diagonal.
		c := r.v.Value(p.Cost)
		for i := range c.Rows {
			c.Add(i, i, c.At(i, i))
		}
		clear(q.Cost[r.v.Offset:][:r.v.Len()])
		r.v.AddGradient(q.Cost, 0.5, r.w.slack(t, c))
	}
	turns := make([]scaling, len(p.Blocks))
	for k := range q.Blocks {
		if b := &q.Blocks[k]; len(b.Terms) > 0 {
			turns[k] = rotateBlock(t, b, y, rotations)
		}
	}
	back := func(local conic.Point) conic.Point {
		original := conic.Point{Y: slices.Clone(local.Y), X: slices.Clone(local.X), Ray: local.Ray}
		for _, r := range rotations {
			if local.Y != nil {
				r.v.Store(original.Y, r.w.multiplier(t, r.v.Value(local.Y)))
			}
		}
		for k, x := range local.X {
			if turns[k].t.Data != nil {
				original.X[k] = turns[k].multiplier(t, x)
			}
		}
		return original
	}
	return conic.Reformulation{Problem: q, Back: back, Scale: 1}, true
}

// rotationsAt leaves out the variables that have explicit coefficients, which would become dense.
func rotationsAt(t dense.Threads, p *conic.Problem, y []float64) (rotations []rotation) {
	explicit := make([]bool, len(p.Cost))
	for _, b := range p.Blocks {
		for _, c := range b.Coefficients {
			explicit[c.Var] = true
		}
	}
	for _, v := range p.TermVariables() {
		if v.Structure != conic.Symmetric || v.Rows < 2 || slices.Contains(explicit[v.Offset:][:v.Len()], true) {
			continue
		}
		w := v.Value(y)
		if _, ok := t.SymEigen(w); ok {
			rotations = append(rotations, rotation{v, scaling{t: w}})
		}
	}
	return rotations
}

// rotateBlock rewrites b in the rotated variables and, if it can afford to, in its own eigenvectors,
// which it returns.
func rotateBlock(t dense.Threads, b *conic.Block, y []float64, rotations []rotation) (turn scaling) {
	explicit := b.Matrices()
	if vectors := b.Value(t, y); len(explicit)*b.Len() <= maxRotated {
		if _, ok := t.SymEigen(vectors); ok {
			turn.t = vectors
		}
	}
	// The terms are merged first, since rounding will hide that they share a factor.
	var terms []conic.Term
	for _, merged := range b.Compressed() {
		v := b.Terms[slices.IndexFunc(b.Terms, func(t conic.Term) bool { return t.V.Offset == merged.Offset && t.V.Len() > 0 })].V
		rotated := func(factor dense.Matrix) dense.Matrix {
			if at := slices.IndexFunc(rotations, func(r rotation) bool { return r.v == v }); at >= 0 {
				factor = t.Mul(dense.N, dense.N, factor, rotations[at].w.t)
			}
			if turn.t.Data != nil {
				return t.Mul(dense.T, dense.N, turn.t, factor)
			}
			return factor.Clone()
		}
		for _, term := range merged.Terms {
			terms = append(terms, conic.Term{V: v, L: rotated(term.L), R: rotated(term.R)})
			floats.Scale(term.Weight, terms[len(terms)-1].L.Data)
		}
	}
	if b.Terms = terms; turn.t.Data == nil {
		return turn
	}
	b.Constant, b.Coefficients = b.Entries(turn.slack(t, b.ConstantValue())), nil
	for _, m := range explicit {
		f := conic.Block{Size: b.Size, Constant: m.Entries}
		for _, e := range b.Entries(turn.slack(t, f.ConstantValue())) {
			b.Coefficients = append(b.Coefficients, solver.Coefficient{Var: m.Unknown, Row: e.Row, Col: e.Col, Value: e.Value})
		}
	}
	return turn
}
