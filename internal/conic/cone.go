package conic

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

// Center returns the entries of the point e on the axis of the block's cone: the identity matrix,
// the vector of ones, or the unit vector along a second-order cone. A Free block has none.
func (b *Block) Center() []solver.Entry {
	switch b.Cone {
	case solver.Free:
		return nil
	case solver.SecondOrder:
		return []solver.Entry{{Value: 1}}
	case solver.RotatedSecondOrder:
		return []solver.Entry{{Value: math.Sqrt2 / 2}, {Row: 1, Value: math.Sqrt2 / 2}}
	}
	e := make([]solver.Entry, b.Size)
	for i := range e {
		e[i] = solver.Entry{Row: i, Value: 1}
		if b.Cone == solver.Semidefinite {
			e[i].Col = i
		}
	}
	return e
}

// Trace returns ⟨e, f⟩ for the Center e.
func (b *Block) Trace(f dense.Matrix) float64 {
	sum := 0.0
	for _, e := range b.Center() {
		sum += e.Value * f.At(e.Row, e.Col)
	}
	return sum
}

// Depth returns the largest s for which f − s·e lies in the block's cone: the least eigenvalue of a
// matrix. For a Free block it is minus the largest residual. It is −Inf unless f is finite.
func (b *Block) Depth(t dense.Threads, f dense.Matrix) float64 {
	if b.Size == 0 {
		return math.Inf(1)
	}
	f = f.Clone()
	x := f.Data
	if !dense.Finite(f) {
		return math.Inf(-1)
	}
	switch b.Cone {
	case solver.Free:
		return -dense.MaxAbs(x)
	case solver.Nonnegative:
		return slices.Min(x)
	case solver.SecondOrder:
		return x[0] - floats.Norm(x[1:], 2)
	case solver.RotatedSecondOrder:
		return (x[0]+x[1])/math.Sqrt2 - math.Hypot((x[0]-x[1])/math.Sqrt2, floats.Norm(x[2:], 2))
	}
	values, ok := t.SymEigenvalues(f)
	if !ok {
		return math.Inf(-1)
	}
	return values[0]
}

// Excess returns max(0, −Depth), sparing the eigenvalues of a matrix that has a Cholesky factor.
func (b *Block) Excess(t dense.Threads, f dense.Matrix) float64 {
	if b.Cone == solver.Semidefinite && t.Cholesky(f.Clone()) {
		return 0
	}
	return max(0, -b.Depth(t, f))
}

// Magnitude returns F(y) with every datum and unknown replaced by its absolute value. Rounding
// errors in F(y) are proportional to it.
func (b *Block) Magnitude(t dense.Threads, y []float64) dense.Matrix {
	f := b.Zero()
	for _, e := range b.Constant {
		b.add(f, e.Row, e.Col, math.Abs(e.Value))
	}
	for _, c := range b.Coefficients {
		b.add(f, c.Row, c.Col, math.Abs(c.Value*y[c.Var]))
	}
	for _, term := range b.Terms {
		lv, r := t.Mul(dense.N, dense.N, dense.Abs(term.L), dense.Abs(term.V.Value(y))), dense.Abs(term.R)
		t.Gemm(dense.N, dense.T, 1, lv, r, 1, f)
		t.Gemm(dense.N, dense.T, 1, r, lv, 1, f)
	}
	return f
}

// AddAdjointMagnitude adds ⟨|Fᵢ|, x⟩ to every gᵢ and returns ⟨|F₀|, x⟩, with |F| as in Magnitude.
func (b *Block) AddAdjointMagnitude(t dense.Threads, g []float64, x dense.Matrix) (constant float64) {
	for _, e := range b.Constant {
		constant += b.Multiplicity(e.Row, e.Col) * math.Abs(e.Value) * x.At(e.Row, e.Col)
	}
	for _, c := range b.Coefficients {
		g[c.Var] += b.Multiplicity(c.Row, c.Col) * math.Abs(c.Value) * x.At(c.Row, c.Col)
	}
	for _, term := range b.Terms {
		w := t.Mul(dense.T, dense.N, dense.Abs(term.L), t.Mul(dense.N, dense.N, x, dense.Abs(term.R)))
		for k, at := range term.V.Unknowns() {
			if g[k] += 2 * w.At(at.Row, at.Col); term.V.Mirror() != 0 && at.Row != at.Col {
				g[k] += 2 * w.At(at.Col, at.Row)
			}
		}
	}
	return constant
}
