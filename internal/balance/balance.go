// Package balance changes the units of a problem so that its data is of order one, whatever units
// it was written in. Every factor is a power of two, so nothing is rounded, and a matrix variable
// is scaled by a diagonal congruence, so terms stay terms.
package balance

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

// CostSize is the size given to the largest cost. The solver measures its gap against
// 1 + |objective|; a large cost makes that a relative measure for all but tiny optima.
const CostSize = 128

// maxExponent bounds a single factor, so that products of four stay far from overflow.
const maxExponent = 200

// Balanced is a problem in new units: F̃(ỹ) = D·F(S·ỹ)·D for each block, with D and S diagonal.
type Balanced struct {
	conic.Reformulation
	Units  []float64 // the diagonal of S
	Spread float64   // the ratio of the largest to the smallest entry of S and of each D²
}

// Balance returns p in the units that bring its entries closest to one.
func Balance(p *conic.Problem) Balanced {
	u := newUnits(p)
	return u.apply(p, fit(u.equations(p), u.count))
}

// evenBits: rows and columns whose largest entries lie within this many bits (1e4) of each other
// are in reasonable units.
const evenBits = 13

// Even reports whether the rows and columns of p are of like size as written. Balancing such a
// problem can only magnify its weak couplings.
func Even(p *conic.Problem) bool {
	u := newUnits(p)
	even := func(equations []equation) bool {
		top := slices.DeleteFunc(tops(equations, u.count)[none+1:], func(v float64) bool { return math.IsInf(v, -1) })
		return len(top) == 0 || slices.Max(top)-slices.Min(top) <= evenBits
	}
	all := u.equations(p)
	if !even(all) {
		return false
	}
	// Beside an identity, any small row looks even, so each factor of a term is judged alone too.
	for rest := all; len(rest) > 0; {
		n := slices.IndexFunc(rest, func(e equation) bool { return e.gauge != rest[0].gauge })
		if n < 0 {
			n = len(rest)
		}
		if rest[0].gauge != 0 && !even(rest[:n]) {
			return false
		}
		rest = rest[n:]
	}
	return true
}

// AsWritten returns p in its own units, with only the cost scaled.
func AsWritten(p *conic.Problem) Balanced {
	u := newUnits(p)
	return u.apply(p, make([]float64, u.count))
}

// apply scales p by the factors 2^round(x).
func (u *units) apply(p *conic.Problem, x []float64) Balanced {
	factor := make([]float64, len(x))
	for i, e := range x {
		factor[i] = math.Ldexp(1, int(math.Round(max(-maxExponent, min(e, maxExponent)))))
	}
	factor[none] = 1
	of := func(at pair) float64 { return factor[at[0]] * factor[at[1]] }

	s := make([]float64, len(p.Cost))
	q := &conic.Problem{Cost: make([]float64, len(s)), Offset: p.Offset, Blocks: slices.Clone(p.Blocks)}
	for k := range s {
		s[k] = of(u.unknown[k])
		q.Cost[k] = s[k] * p.Cost[k]
	}
	spread := ratio(s)
	for k := range q.Blocks {
		b := &q.Blocks[k]
		u.scaleBlock(b, k, factor, s)
		var d []float64
		for _, e := range b.Center() {
			d = append(d, of(u.entry(b, k, e.Row, e.Col)))
			q.Offset += b.LogDet * math.Log(d[len(d)-1])
		}
		if b.Cone == solver.Semidefinite {
			spread = max(spread, ratio(d))
		}
	}
	costScale := scaleCost(q)

	back := func(pt conic.Point) conic.Point {
		if pt.Y != nil {
			pt.Y = floats.MulTo(make([]float64, len(s)), pt.Y, s)
		}
		pt.X = slices.Clone(pt.X)
		for k := range pt.X {
			x := pt.X[k].Clone()
			for i := range x.Rows {
				for j := range x.Cols {
					x.Set(i, j, x.At(i, j)*of(u.entry(&p.Blocks[k], k, i, j))/costScale)
				}
			}
			pt.X[k] = x
		}
		return pt
	}
	return Balanced{conic.Reformulation{Problem: q, Back: back, Scale: 1 / costScale}, s, spread}
}

// scaleBlock replaces the data of block k by scaled copies.
func (u *units) scaleBlock(b *conic.Block, k int, factor, s []float64) {
	d := func(row, col int) float64 {
		at := u.entry(b, k, row, col)
		return factor[at[0]] * factor[at[1]]
	}
	b.Constant, b.Coefficients, b.Terms = slices.Clone(b.Constant), slices.Clone(b.Coefficients), slices.Clone(b.Terms)
	for i, e := range b.Constant {
		b.Constant[i].Value *= d(e.Row, e.Col)
	}
	for i, c := range b.Coefficients {
		b.Coefficients[i].Value *= d(c.Row, c.Col) * s[c.Var]
	}
	for i, t := range b.Terms {
		sides := u.sides[t.V]
		l := scaled(t.L, factor[u.block[k]:], factor[sides[0]:])
		r := scaled(t.R, factor[u.block[k]:], factor[sides[1]:])
		// Only the product of the factors matters; make their sizes alike.
		g := powerOfTwo(math.Sqrt(dense.MaxAbs(r.Data) / dense.MaxAbs(l.Data)))
		floats.Scale(g, l.Data)
		floats.Scale(1/g, r.Data)
		b.Terms[i].L, b.Terms[i].R = l, r
	}
}

// scaleCost brings the objective of q to CostSize and returns the factor.
func scaleCost(q *conic.Problem) float64 {
	size := dense.MaxAbs(q.Cost)
	for _, b := range q.Blocks {
		size = max(size, b.LogDet)
	}
	scale := powerOfTwo(CostSize / size)
	floats.Scale(scale, q.Cost)
	q.Offset *= scale
	for k := range q.Blocks {
		q.Blocks[k].LogDet *= scale
	}
	return scale
}

func scaled(a dense.Matrix, rows, cols []float64) dense.Matrix {
	a = a.Clone()
	for i := range a.Rows {
		floats.Mul(a.Row(i), cols[:a.Cols])
		floats.Scale(rows[i], a.Row(i))
	}
	return a
}

// powerOfTwo returns the power of two nearest to x, or 1 if x is zero or not finite.
func powerOfTwo(x float64) float64 {
	if !(x > 0) || math.IsInf(x, 0) {
		return 1
	}
	return math.Ldexp(1, int(math.Round(math.Log2(x))))
}

func ratio(x []float64) float64 {
	if len(x) == 0 {
		return 1
	}
	return slices.Max(x) / slices.Min(x)
}
