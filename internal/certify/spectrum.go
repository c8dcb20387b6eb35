package certify

import (
	"math"
	"slices"

	"github.com/lmic-lang/lmic/internal/dd"
)

// leastEigenvalue is Rump's test (Verification of positive definiteness, BIT 46, 2006) in
// double-double arithmetic. If Cholesky's method runs to its end on mid − shift·I, then
// mid − shift·I + E = R'R for a small E, so a is positive definite once shift > ‖E‖ + ‖radius‖.
func (s intervals) leastEigenvalue(a matrix[interval]) signs {
	n := a.rows
	a = s.equilibrate(a)
	if slices.ContainsFunc(a.data, func(x interval) bool { return !x.bounded() }) {
		return anySign
	}
	trace := 0.0
	for i := range n {
		trace = addUp(trace, a.at(i, i).magnitude())
	}
	radius := normBound(a, func(x interval) float64 { return x.radius })
	shift := addUp(radius, mulUp(dd.CholeskyError(n), max(trace, 1)))

	// Where the first factorisation breaks down at a nearly singular leading block, the second
	// goes on to look for a direction that is plainly negative.
	factor := dd.NewFactor(n)
	for _, offset := range []float64{-shift, 2 * shift} {
		mid := midpoints(a)
		for i := range n {
			mid.Add(i, i, dd.Of(offset))
		}
		done := factor.Cholesky(s.threads, mid)
		if done == n && offset < 0 {
			return positive
		}
		if done < n && s.negativeAtBreakdown(a, factor, done) {
			return negative
		}
	}
	return anySign
}

// equilibrate returns D·a·D, for the powers of two D that bring the diagonal near 1.
func (s intervals) equilibrate(a matrix[interval]) matrix[interval] {
	scale := make([]interval, a.rows)
	for i := range scale {
		_, exponent := math.Frexp(a.at(i, i).magnitude())
		scale[i] = s.number(math.Ldexp(1, -exponent/2))
	}
	return tabulate(a.rows, a.cols, func(i, j int) interval { return s.mul(s.mul(a.at(i, j), scale[i]), scale[j]) })
}

// negativeAtBreakdown reports whether v'·a·v < 0 for v = (R₁₁⁻¹·r, −1, 0, …), where r is column k of
// a factor with k complete rows. In the matrix that was factored, that form is the failed pivot.
func (s intervals) negativeAtBreakdown(a matrix[interval], factor *dd.Factor, k int) bool {
	direction := dd.New(a.rows, 1)
	head := direction.View(0, 0, k, 1)
	head.CopyFrom(factor.R.View(0, k, k, 1))
	factor.Solve(1, head)
	direction.Set(k, 0, dd.Of(-1))
	v := tabulate(1, a.rows, func(_, j int) interval { return point(direction.At(j, 0)) })
	return s.signs(s.product(s.product(v, a), v.transpose()).data[0]) == negative
}

// normBound returns at least the 2-norm of any symmetric matrix whose entries size bounds.
func normBound(a matrix[interval], size func(interval) float64) float64 {
	norm := 0.0
	for i := range a.rows {
		sum := 0.0
		for j := range a.cols {
			sum = addUp(sum, size(a.at(i, j)))
		}
		norm = max(norm, sum)
	}
	return norm
}

// eigenvalues starts from a ≈ Q·Λ·Q' in floating point. By Ostrowski's theorem the eigenvalues of
// Q·Λ·Q' are λᵢ·(1 ± ‖Q'Q − I‖), and by Weyl's those of a lie within ‖a − Q·Λ·Q'‖ of them.
func (s intervals) eigenvalues(a matrix[interval]) []interval {
	n := a.rows
	enclosures := slices.Repeat([]interval{wholeLine()}, n)
	if !(normBound(a, interval.magnitude) <= math.MaxFloat64) {
		return enclosures
	}
	vectors := midpoints(a).Rounded()
	values, ok := s.threads.SymEigen(vectors)
	if !ok {
		return enclosures
	}
	q := convert(vectors, s.number)
	qT := q.transpose()
	gram := s.product(qT, q)
	residual := s.product(tabulate(n, n, func(i, j int) interval { return s.mul(q.at(i, j), s.number(values[j])) }), qT)
	for k := range residual.data {
		residual.data[k] = s.sub(residual.data[k], a.data[k])
	}
	for i := range n {
		gram.data[i*n+i] = s.sub(gram.at(i, i), s.number(1))
	}
	skew, distance := normBound(gram, interval.magnitude), normBound(residual, interval.magnitude)
	if skew < 1 {
		for i, v := range values {
			enclosures[i] = interval{dd.Of(v), addUp(mulUp(math.Abs(v), skew), distance)}
		}
	}
	return enclosures
}
