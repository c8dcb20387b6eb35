// Package dd is double-double arithmetic: a number is the unevaluated sum of two doubles, which
// gives about 32 digits with the range of a double.
//
// Go may fuse a product into a following sum. The explicit float64 conversions in this package
// forbid that where the rounding of the product matters.
package dd

import "math"

// Float is Hi + Lo, with Hi the double nearest to the sum.
type Float struct{ Hi, Lo float64 }

// Of returns x as a Float.
func Of(x float64) Float { return Float{Hi: x} }

// Sum returns a + b, exactly unless it overflows (Knuth's TwoSum).
func Sum(a, b float64) Float {
	s := a + b
	z := s - a
	return Float{s, (a - (s - z)) + (b - z)}
}

// Product returns a·b, exactly unless it overflows or is below 2⁻⁹⁶⁹.
func Product(a, b float64) Float {
	p := float64(a * b)
	return Float{p, math.FMA(a, b, -p)}
}

// Neg returns −x.
func (x Float) Neg() Float { return Float{-x.Hi, -x.Lo} }

// Add returns x + y, with an error of a few u²·(|x| + |y|), where u = 2⁻⁵³.
func (x Float) Add(y Float) Float {
	s := Sum(x.Hi, y.Hi)
	return Sum(s.Hi, s.Lo+(x.Lo+y.Lo))
}

// Sub returns x − y.
func (x Float) Sub(y Float) Float { return x.Add(y.Neg()) }

// Mul returns x·y, with an error of at most 8u²·|x.Hi·y.Hi| unless it overflows or underflows.
func (x Float) Mul(y Float) Float {
	p := Product(x.Hi, y.Hi)
	return Sum(p.Hi, p.Lo+(x.Hi*y.Lo+x.Lo*y.Hi))
}

// Scale returns a·x.
func (x Float) Scale(a float64) Float {
	p := Product(x.Hi, a)
	return Sum(p.Hi, p.Lo+x.Lo*a)
}

// Div returns x/y.
func (x Float) Div(y Float) Float {
	q := x.Hi / y.Hi
	return Sum(q, x.Sub(y.Scale(q)).Hi/y.Hi)
}

// InvSqrt returns 1/√x for x > 0, by one Newton step from the double r: r + r·(1 − x·r²)/2.
func (x Float) InvSqrt() Float {
	r := 1 / math.Sqrt(x.Hi)
	return Sum(r, Of(1).Sub(x.Scale(r).Scale(r)).Hi*r/2)
}

// Accumulator sums products more cheaply than Float does, by normalising only at the end.
// The zero value is 0.
type Accumulator struct{ sum, carry float64 }

// AddProduct returns s + a·b. It is one step of Gemm's kernels, whose error GemmError bounds.
func (s Accumulator) AddProduct(a, b Float) Accumulator {
	t := s.sum + float64(a.Hi*b.Hi)
	z := t - s.sum
	// sum + a.Hi·b.Hi = t + (sum − (t − z)) + (a.Hi·b.Hi − z), and the first bracket is exact.
	return Accumulator{t, s.carry + ((s.sum - (t - z)) + (math.FMA(a.Hi, b.Hi, -z) + a.Hi*b.Lo + a.Lo*b.Hi))}
}

// Float returns the sum.
func (s Accumulator) Float() Float { return Sum(s.sum, s.carry) }
