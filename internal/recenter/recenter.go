// Package recenter rescales a problem around an iterate at which the solver stalled. In the new
// coordinates the iterate's slack and multiplier are about the identity, and so is its Schur
// matrix, so a new run starts with all its digits again. The price is a dense problem.
package recenter

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

// gramShift keeps the Cholesky factorisation of a unit-diagonal Gram matrix from failing. Each of
// the passes lowers the condition number by its square root, so two reach the limit of the data.
const (
	gramShift = 1e-13
	passes    = 2
)

// Size returns the number of coefficients of the recentred problem, and the floating-point
// operations of one iteration on it.
func Size(p *conic.Problem) (coefficients, flops float64) {
	m := float64(len(p.Cost))
	for _, b := range p.Blocks {
		coefficients += m * float64(b.Len())
		if b.Cone == solver.Semidefinite {
			flops += 4 * m * math.Pow(float64(b.Size), 3)
		}
	}
	return coefficients, flops + m*coefficients + m*m*m/3
}

// Around returns the problem with blocks T'·F(y₀ + B·ỹ)·T, where y₀ is pt.Y, T is the Nesterov–Todd
// scaling of pt, and B makes the scaled Fᵢ orthonormal. It reports false if pt gives no scaling.
func Around(t dense.Threads, p *conic.Problem, pt conic.Point) (conic.Reformulation, bool) {
	scalings, mu, ok := scalingsAt(t, p, pt)
	if !ok {
		return conic.Reformulation{}, false
	}
	g := scaledCoefficients(t, p, scalings)
	basis, ok := orthonormalize(t, g)
	if !ok {
		return conic.Reformulation{}, false
	}
	q := &conic.Problem{Cost: floats.ScaleTo(make([]float64, len(p.Cost)), 1/mu, p.Cost)}
	basis.toCost(q.Cost)
	q.Offset = (floats.Dot(p.Cost, pt.Y) + p.Offset) / mu
	first := 0
	for k := range p.Blocks {
		b := &p.Blocks[k]
		scaled := conic.Block{Cone: b.Cone, Size: b.Size, LogDet: b.LogDet / mu, Owner: b.Owner}
		scaled.Constant = b.Entries(scalings[k].slack(t, b.Value(t, pt.Y)))
		if b.LogDet != 0 {
			logDetT, _ := mat.LogDet(scalings[k].t.Gonum())
			q.Offset += 2 * scaled.LogDet * logDetT
		}
		for i := range g.Rows {
			for at, pos := range b.Positions() {
				if v := g.At(i, first+at); v != 0 {
					v /= math.Sqrt(b.Multiplicity(pos.Row, pos.Col))
					scaled.Coefficients = append(scaled.Coefficients, solver.Coefficient{Var: i, Row: pos.Row, Col: pos.Col, Value: v})
				}
			}
		}
		q.Blocks = append(q.Blocks, scaled)
		first += b.Len()
	}
	back := func(local conic.Point) conic.Point {
		original := conic.Point{Ray: local.Ray}
		if local.Y != nil {
			original.Y = basis.toUnknowns(local.Y)
			if !local.Ray {
				floats.Add(original.Y, pt.Y)
			}
		}
		for k, x := range local.X {
			x = scalings[k].multiplier(t, x)
			floats.Scale(mu, x.Data)
			original.X = append(original.X, x)
		}
		return original
	}
	return conic.Reformulation{Problem: q, Back: back, Scale: mu}, true
}

// scaledCoefficients returns the matrix whose row i is svec(T'·Fᵢ·T) of one block after another.
func scaledCoefficients(t dense.Threads, p *conic.Problem, scalings []scaling) dense.Matrix {
	width := 0
	for _, b := range p.Blocks {
		width += b.Len()
	}
	g, first := dense.New(len(p.Cost), width), 0
	for k := range p.Blocks {
		b := p.Blocks[k].Expand()
		for rest := b.Coefficients; len(rest) > 0; {
			i, f := rest[0].Var, b.Zero()
			for ; len(rest) > 0 && rest[0].Var == i; rest = rest[1:] {
				b.SetEntry(f, rest[0].Row, rest[0].Col, rest[0].Value)
			}
			f = scalings[k].slack(t, f)
			for at, pos := range b.Positions() {
				g.Set(i, first+at, f.At(pos.Row, pos.Col)*math.Sqrt(b.Multiplicity(pos.Row, pos.Col)))
			}
		}
		first += b.Len()
	}
	return g
}

// basis is B with B' = ⋯·L₂⁻¹·L₁⁻¹·diag(norms)⁻¹. The factors are kept apart, because their product
// would round away what the later ones add.
type basis struct {
	norms   []float64
	factors []dense.Matrix
}

// orthonormalize overwrites g with B'·g, whose rows are orthonormal, by shifted Cholesky QR.
func orthonormalize(t dense.Threads, g dense.Matrix) (basis, bool) {
	b := basis{norms: make([]float64, g.Rows)}
	for i := range g.Rows {
		if b.norms[i] = floats.Norm(g.Row(i), 2); b.norms[i] == 0 {
			b.norms[i] = 1
		}
		floats.Scale(1/b.norms[i], g.Row(i))
	}
	for range passes {
		l := dense.New(g.Rows, g.Rows)
		t.Syrk(dense.N, 1, g, 0, l)
		for i := range l.Rows {
			l.Add(i, i, gramShift*math.Sqrt(float64(g.Rows)))
		}
		if !t.Cholesky(l) {
			return basis{}, false
		}
		t.Trsm(dense.Left, dense.N, l, g)
		b.factors = append(b.factors, l)
	}
	return b, true
}

// toCost overwrites c with B'·c.
func (b basis) toCost(c []float64) {
	floats.Div(c, b.norms)
	for _, l := range b.factors {
		dense.Trsv(dense.N, l, c)
	}
}

// toUnknowns returns B·y.
func (b basis) toUnknowns(y []float64) []float64 {
	y = slices.Clone(y)
	for _, l := range slices.Backward(b.factors) {
		dense.Trsv(dense.T, l, y)
	}
	floats.Div(y, b.norms)
	return y
}
