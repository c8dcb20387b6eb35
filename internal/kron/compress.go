package kron

import (
	"math"
	"slices"

	"github.com/lmic-lang/lmic/internal/dense"
)

// cancelled is the share of its summands' size below which a sum counts as zero. It is a few
// roundings, and is applied entry by entry, so that no scaling of a model can hide data under it.
const cancelled = 0x1p-50

// maxEliminated bounds the terms among which linear dependence is sought, at a cost quadratic in
// their number. With more than that the term form does not pay anyway.
const maxEliminated = 48

// Compress replaces the terms of v with an equal sum of the least Kronecker rank. Factors that are
// multiples of one another merge exactly; other dependence is removed by Gaussian elimination,
// which is exact for the small integer combinations that models are written with.
func (v *Variable) Compress() {
	terms := v.mergeShared()
	if len(terms) > 1 && len(terms) <= maxEliminated {
		var fewer []Term
		if v.symmetric() {
			fewer = diagonalise(terms)
		} else {
			fewer = swapped(independentLeft(swapped(independentLeft(terms))))
		}
		if Rank(fewer) < Rank(terms) {
			terms = fewer
		}
	}
	v.Terms = terms
}

// Rank returns the number of Kronecker products in a sum of terms: one for a square, else two.
func Rank(terms []Term) int {
	rank := 2 * len(terms)
	for _, t := range terms {
		if t.Square() {
			rank--
		}
	}
	return rank
}

// mergeShared adds up the terms that have a factor in common, and finds the squares.
func (v *Variable) mergeShared() []Term {
	var merged []Term
	for _, t := range v.Terms {
		if !isZero(t.L) && !isZero(t.R) && !v.absorb(merged, t) {
			merged = append(merged, t)
		}
	}
	merged = slices.DeleteFunc(merged, func(t Term) bool { return isZero(t.L) || isZero(t.R) })
	for i, t := range merged {
		if c, ok := ratio(t.L, t.R); ok && v.symmetric() {
			merged[i] = Term{t.R, t.R, c * t.Weight}
		}
	}
	return merged
}

// absorb adds t to the first of the terms that shares a factor with it, if there is one.
func (v *Variable) absorb(terms []Term, t Term) bool {
	forms := []Term{t}
	if v.symmetric() {
		forms = append(forms, Term{t.R, t.L, t.Weight})
	} else if v.Mirror < 0 {
		forms = append(forms, Term{t.R, t.L, -t.Weight})
	}
	for i, s := range terms {
		for _, f := range forms {
			if c, ok := ratio(f.R, s.R); ok {
				terms[i] = Term{combine([]float64{s.Weight, c * f.Weight}, []dense.Matrix{s.L, f.L}), s.R, 1}
				return true
			}
			if c, ok := ratio(f.L, s.L); ok {
				terms[i] = Term{s.L, combine([]float64{s.Weight, c * f.Weight}, []dense.Matrix{s.R, f.R}), 1}
				return true
			}
		}
	}
	return false
}

// ratio returns c ≠ 0 with a = c·b, if there is one.
func ratio(a, b dense.Matrix) (c float64, ok bool) {
	if a.Cols != b.Cols {
		return 0, false
	}
	for i := range a.Rows {
		bi := b.Row(i)
		for j, x := range a.Row(i) {
			if (x == 0) != (bi[j] == 0) {
				return 0, false
			}
			if c == 0 && x != 0 {
				c = x / bi[j]
			}
			if !(math.Abs(x-c*bi[j]) <= cancelled*math.Abs(x)) {
				return 0, false
			}
		}
	}
	return c, c != 0
}

func isZero(a dense.Matrix) bool {
	for i := range a.Rows {
		if slices.ContainsFunc(a.Row(i), func(x float64) bool { return x != 0 }) {
			return false
		}
	}
	return true
}

// combine returns Σ cₖ·factorsₖ.
func combine(c []float64, factors []dense.Matrix) dense.Matrix {
	sum := dense.New(factors[0].Rows, factors[0].Cols)
	for k, f := range factors {
		for i := 0; i < f.Rows && c[k] != 0; i++ {
			dense.Axpy(c[k], f.Row(i), sum.Row(i))
		}
	}
	return sum
}

// subtract computes y −= c·x, with exact zeros where the difference has cancelled.
func subtract(y []float64, c float64, x []float64) {
	for i, xi := range x {
		if y[i] -= c * xi; math.Abs(y[i]) < cancelled*math.Abs(c*xi) {
			y[i] = 0
		}
	}
}

func largest(x []float64) int {
	at := 0
	for i, xi := range x {
		if math.Abs(xi) > math.Abs(x[at]) {
			at = i
		}
	}
	return at
}

// coordinates writes every factor as a combination of the linearly independent ones among them:
// factorsₖ = Σ c(k, j)·factorsⱼ, where column j of c is zero unless factor j is in the basis.
func coordinates(factors []dense.Matrix) dense.Matrix {
	type reduced struct {
		entries, of []float64 // entries = Σ ofⱼ·factorsⱼ
		pivot       int
	}
	var echelon []reduced
	c := dense.New(len(factors), len(factors))
	for k, f := range factors {
		r := reduced{entries: f.Clone().Data, of: make([]float64, len(factors))}
		for _, e := range echelon {
			if m := r.entries[e.pivot] / e.entries[e.pivot]; m != 0 {
				subtract(r.entries, m, e.entries)
				subtract(r.of, m, e.of)
			}
		}
		if r.pivot = largest(r.entries); r.entries[r.pivot] == 0 {
			dense.Axpy(-1, r.of, c.Row(k))
			continue
		}
		r.of[k] = 1
		c.Set(k, k, 1)
		echelon = append(echelon, r)
	}
	return c
}

// independentLeft returns an equal sum whose left factors are linearly independent.
func independentLeft(terms []Term) []Term {
	var left, right []dense.Matrix
	for _, t := range terms {
		left, right = append(left, t.L), append(right, t.R)
	}
	var out []Term
	c := coordinates(left).Transpose()
	for j := range terms {
		for k, t := range terms {
			c.Row(j)[k] *= t.Weight
		}
		if r := combine(c.Row(j), right); !isZero(r) {
			out = append(out, Term{left[j], r, 1})
		}
	}
	return out
}

func swapped(terms []Term) []Term {
	for i, t := range terms {
		terms[i].L, terms[i].R = t.R, t.L
	}
	return terms
}

// diagonalise compresses the terms of a symmetric V. Their sum is the quadratic form
// Σ q(a, b)·fₐ·V·f_b' in a basis f of the factors, and symmetric elimination splits q into
// rank(q) products: a square for each diagonal pivot, a general term for each pivot off it.
func diagonalise(terms []Term) []Term {
	var f []dense.Matrix
	for _, t := range terms {
		f = append(f, t.R, t.L)
	}
	c, q := coordinates(f), dense.New(len(f), len(f))
	for k, t := range terms {
		subtractProduct(q, -t.Weight, c.Row(2*k), c.Row(2*k+1))
	}
	var out []Term
	for a := nextPivot(q); a >= 0; a = nextPivot(q) {
		x, b := slices.Clone(q.Row(a)), a
		if x[a] != 0 {
			factor := combine(x, f)
			out = append(out, Term{factor, factor, 0.5 / x[a]})
			subtractProduct(q, 0.5/x[a], x, x)
		} else {
			b = largest(x)
			y := slices.Clone(q.Row(b))
			subtract(y, 0.5*y[b]/x[b], x)
			out = append(out, Term{combine(y, f), combine(x, f), 1 / x[b]})
			subtractProduct(q, 1/x[b], x, y)
		}
		for i := range f { // zero by construction; rounding must not bring a pivot back
			for _, p := range []int{a, b} {
				q.Set(p, i, 0)
				q.Set(i, p, 0)
			}
		}
	}
	return out
}

// subtractProduct computes q −= c·(x·y' + y·x').
func subtractProduct(q dense.Matrix, c float64, x, y []float64) {
	row := make([]float64, len(x))
	for i := range x {
		for j := range x {
			row[j] = x[i]*y[j] + y[i]*x[j]
		}
		subtract(q.Row(i), c, row)
	}
}

// nextPivot returns a nonzero row of q, or −1: one with a zero on the diagonal if there is any,
// and otherwise that of the largest diagonal entry.
func nextPivot(q dense.Matrix) int {
	best := -1
	for a := range q.Rows {
		switch row := q.Row(a); {
		case row[largest(row)] == 0:
		case row[a] == 0:
			return a
		case best < 0 || math.Abs(row[a]) > math.Abs(q.At(best, best)):
			best = a
		}
	}
	return best
}
