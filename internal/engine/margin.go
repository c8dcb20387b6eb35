package engine

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/solver"
)

// withMargin returns the problem of the largest margin of p's strict blocks:
//
//	maximize t  subject to  F(y, τ) − t·e in its cone if F is strict, else F(y, τ) in its cone,
//	                        τ ≥ t,  τ + Σ ⟨e, F(y, τ)⟩ ≤ the number of those diagonal entries,
//
// where F(y, τ) = τ·F₀ + Σ yᵢ·Fᵢ and e is the cone's axis. Its optimum is attained, and is positive
// exactly if p is feasible, at y/τ. Otherwise it is 0, and the multipliers are a certificate for p.
// If p is homogeneous there is no τ. The margin is the last unknown.
func withMargin(p *conic.Problem) conic.Reformulation {
	m, homogeneous := len(p.Cost), p.Homogeneous()
	tau, t := m, m+1
	if homogeneous {
		t = m
	}
	q := &conic.Problem{Cost: make([]float64, t+1), Blocks: slices.Clone(p.Blocks)}
	q.Cost[t] = -1

	trace, order := make([]float64, t+1), 0.0
	for k := range q.Blocks {
		b := &q.Blocks[k]
		b.Coefficients = slices.Clip(b.Coefficients)
		for _, e := range b.Constant {
			if e.Value != 0 {
				b.Coefficients = append(b.Coefficients, coefficient(tau, e, 1))
			}
		}
		b.Constant = nil
		axis := b.Zero()
		for _, e := range b.Center() {
			axis.Set(e.Row, e.Col, e.Value)
			order++
		}
		b.AddAdjoint(1, trace, axis)
		subtractMargin(b, t)
	}
	bounds := conic.Block{Cone: solver.Nonnegative, Size: 1, Owner: conic.NoOwner, Constant: []solver.Entry{{Value: 1}}}
	if !homogeneous {
		trace[tau]++
		order++
		bounds.Size = 2
		bounds.Coefficients = []solver.Coefficient{{Var: tau, Row: 1, Value: 1}, {Var: t, Row: 1, Value: -1}}
	}
	for i, v := range trace {
		if v != 0 {
			bounds.Coefficients = append(bounds.Coefficients, solver.Coefficient{Var: i, Value: -v / order})
		}
	}
	q.Blocks = append(q.Blocks, bounds)

	return conic.Reformulation{Problem: q, Back: func(pt conic.Point) conic.Point {
		scale := 1.0
		if pt.Y != nil && !homogeneous {
			scale = 1 / math.Abs(pt.Y[tau])
		}
		return truncate(pt, p, scale)
	}}
}

// withCappedMargin returns: maximize t ≤ 1 subject to F(y) − t·e in the cone, for all inequalities
// but those that only keep a matrix variable definite. Unlike withMargin it adds nothing that
// involves the matrix variables, so they can still be eliminated.
func withCappedMargin(p *conic.Problem) conic.Reformulation {
	t := len(p.Cost)
	q := &conic.Problem{Cost: make([]float64, t+1), Blocks: slices.Clone(p.Blocks)}
	q.Cost[t] = -1
	for k := range q.Blocks {
		b := &q.Blocks[k]
		b.Strict = b.Cone != solver.Free && !b.BoundsVariable()
		subtractMargin(b, t)
	}
	q.Blocks = append(q.Blocks, conic.Block{
		Cone: solver.Nonnegative, Size: 1, Owner: conic.NoOwner,
		Constant: []solver.Entry{{Value: 1}}, Coefficients: []solver.Coefficient{{Var: t, Value: -1}},
	})
	return conic.Reformulation{Problem: q, Back: func(pt conic.Point) conic.Point { return truncate(pt, p, 1) }}
}

// subtractMargin turns a strict block F into the non-strict F − y[t]·e.
func subtractMargin(b *conic.Block, t int) {
	if !b.Strict {
		return
	}
	b.Strict, b.Coefficients = false, slices.Clip(b.Coefficients)
	for _, e := range b.Center() {
		b.Coefficients = append(b.Coefficients, coefficient(t, e, -1))
	}
}

func coefficient(unknown int, e solver.Entry, scale float64) solver.Coefficient {
	return solver.Coefficient{Var: unknown, Row: e.Row, Col: e.Col, Value: scale * e.Value}
}

// truncate drops the unknowns and blocks that were appended to p, and scales the unknowns that remain.
func truncate(pt conic.Point, p *conic.Problem, scale float64) conic.Point {
	if pt.Y != nil {
		pt.Y = floats.ScaleTo(make([]float64, len(p.Cost)), scale, pt.Y[:len(p.Cost)])
	}
	if pt.X != nil {
		pt.X = pt.X[:len(p.Blocks)]
	}
	return pt
}

// marginAccuracy is how nearly a margin is maximised. Going further would only press the point
// against the non-strict constraints, where they can no longer be proved.
const marginAccuracy = 1e-2

// untilMarginIsKnown returns observe, which may be nil, with a call of stop at the first feasible
// iterate whose margin is within marginAccuracy of the largest.
func untilMarginIsKnown(observe func(solver.Iteration), stop func()) func(solver.Iteration) {
	return func(it solver.Iteration) {
		margin := it.DualObjective
		if max(it.Gap, math.Abs(it.PrimalObjective-margin)) < marginAccuracy*margin && it.DualInfeasibility < settled {
			stop()
		}
		if observe != nil {
			observe(it)
		}
	}
}
