package certify

import (
	"context"
	"math/big"
	"slices"
)

// Exact work is counted in multiplications of 64-bit words, about a nanosecond each. It is bounded
// by a count and not by a clock, so that a run repeats.
const (
	baseWork          = 200_000_000 // enough to eliminate a full matrix of order 50
	workPerConstraint = 20_000      // so that any number of scalar constraints can be decided
	integerOverhead   = 30          // of one operation on big.Int
	rationalOverhead  = 200         // of one on big.Rat, which also reduces its result
)

// rationals is exact arithmetic. A nil value is the whole line: it stands for a number that is
// irrational, or beyond the work that is left. Values are shared and never changed.
type rationals struct {
	ctx  context.Context
	work float64 // left
}

func newRationals(ctx context.Context, constraints int) *rationals {
	return &rationals{ctx: ctx, work: baseWork + workPerConstraint*float64(constraints)}
}

// spend takes cost from the work that is left, if that suffices.
func (r *rationals) spend(cost float64) bool {
	if cost > r.work {
		return false
	}
	r.work -= cost
	return true
}

func (r *rationals) affords(entries int) bool { return float64(entries)*rationalOverhead <= r.work }

func words(bits int) float64 { return float64(bits/64 + 1) }

// allows pays for one operation on a and b.
func (r *rationals) allows(a, b *big.Rat) bool {
	if a == nil || b == nil {
		return false
	}
	size := words(a.Num().BitLen() + a.Denom().BitLen() + b.Num().BitLen() + b.Denom().BitLen())
	return r.spend(rationalOverhead + 4*size*size)
}

func (r *rationals) number(x float64) *big.Rat {
	if !r.spend(rationalOverhead) {
		return nil
	}
	return new(big.Rat).SetFloat64(x)
}

func (r *rationals) neg(a *big.Rat) *big.Rat {
	if a == nil || a.Sign() == 0 {
		return a
	}
	return new(big.Rat).Neg(a)
}

func (r *rationals) add(a, b *big.Rat) *big.Rat {
	switch {
	case r.signs(a) == zero:
		return b
	case r.signs(b) == zero:
		return a
	case !r.allows(a, b):
		return nil
	}
	return new(big.Rat).Add(a, b)
}

func (r *rationals) mul(a, b *big.Rat) *big.Rat {
	if !r.allows(a, b) {
		return nil
	}
	return new(big.Rat).Mul(a, b)
}

func (r *rationals) div(a *big.Rat, b float64) *big.Rat {
	divisor := r.number(b)
	if b == 0 || !r.allows(a, divisor) {
		return nil
	}
	return new(big.Rat).Quo(a, divisor)
}

func (r *rationals) max(a, b *big.Rat) *big.Rat {
	switch {
	case !r.allows(a, b):
		return nil
	case a.Cmp(b) < 0:
		return b
	}
	return a
}

func (r *rationals) sqrt(a *big.Rat) *big.Rat {
	if !r.allows(a, a) || a.Sign() < 0 {
		return nil
	}
	root := new(big.Rat).SetFrac(new(big.Int).Sqrt(a.Num()), new(big.Int).Sqrt(a.Denom()))
	if new(big.Rat).Mul(root, root).Cmp(a) != 0 {
		return nil
	}
	return root
}

func (*rationals) signs(a *big.Rat) signs {
	if a == nil {
		return anySign
	}
	return negative << (a.Sign() + 1)
}

// integers is a rational matrix over one denominator.
type integers struct {
	matrix[*big.Int]
	denominator *big.Int
	bits        int // of the longest numerator
}

func (r *rationals) commonDenominator(a matrix[*big.Rat]) (integers, bool) {
	m := integers{denominator: big.NewInt(1)}
	var part, remainder big.Int
	for _, x := range a.data {
		size := words(m.denominator.BitLen())
		if x == nil || !r.spend(rationalOverhead+size*size) {
			return m, false
		}
		if remainder.Rem(m.denominator, x.Denom()).Sign() != 0 {
			part.GCD(nil, nil, m.denominator, x.Denom())
			m.denominator.Mul(m.denominator, part.Quo(x.Denom(), &part))
		}
	}
	m.matrix = tabulate(a.rows, a.cols, func(i, j int) *big.Int {
		z := new(big.Int).Quo(m.denominator, a.at(i, j).Denom())
		m.bits = max(m.bits, z.Mul(z, a.at(i, j).Num()).BitLen())
		return z
	})
	return m, true
}

func (r *rationals) product(left, right matrix[*big.Rat]) matrix[*big.Rat] {
	abandoned := matrix[*big.Rat]{abandoned: true}
	terms := float64(left.rows) * float64(left.cols) * float64(right.cols)
	if terms*integerOverhead > r.work {
		return abandoned
	}
	a, okA := r.commonDenominator(left)
	b, okB := r.commonDenominator(right)
	size := words(a.bits + b.bits)
	reduction := float64(left.rows*right.cols) * (rationalOverhead + 4*size*size)
	if !okA || !okB || !r.spend(terms*(integerOverhead+words(a.bits)*words(b.bits))+reduction) {
		return abandoned
	}
	denominator := new(big.Int).Mul(a.denominator, b.denominator)
	var sum, term big.Int
	return tabulate(a.rows, b.cols, func(i, j int) *big.Rat {
		sum.SetInt64(0)
		for k := range a.cols {
			sum.Add(&sum, term.Mul(a.at(i, k), b.at(k, j)))
		}
		return new(big.Rat).SetFrac(&sum, denominator)
	})
}

// eigenvalues knows those of a diagonal matrix; others are rarely rational.
func (r *rationals) eigenvalues(a matrix[*big.Rat]) []*big.Rat {
	values := make([]*big.Rat, a.rows)
	for k, x := range a.data {
		if i := k / a.cols; i == k%a.cols {
			values[i] = x
		} else if r.signs(x) != zero {
			return make([]*big.Rat, a.rows)
		}
	}
	return values
}

// leastEigenvalue is Bareiss's fraction-free elimination on the upper triangle. Each pivot is a
// principal minor, and has the sign of the pivot of LDL'.
func (r *rationals) leastEigenvalue(a matrix[*big.Rat]) signs {
	m, ok := r.commonDenominator(a)
	if !ok {
		return anySign
	}
	n, least, previous := m.rows, positive, big.NewInt(1)
	var minor, term big.Int
	for k := range n {
		pivot, row := m.at(k, k), m.data[k*n:][:n]
		switch {
		case pivot.Sign() < 0:
			return negative
		case pivot.Sign() == 0 && slices.ContainsFunc(row[k:], func(x *big.Int) bool { return x.Sign() != 0 }):
			return negative
		case pivot.Sign() == 0:
			least = zero
			continue
		}
		size := words(previous.BitLen() + m.bits)
		if r.ctx.Err() != nil || !r.spend(float64((n-k)*(n-k)/2)*3*(integerOverhead+size*size)) {
			return anySign
		}
		for i := k + 1; i < n; i++ {
			for j := i; j < n; j++ {
				minor.Sub(minor.Mul(pivot, m.at(i, j)), term.Mul(row[i], row[j]))
				m.at(i, j).Quo(&minor, previous)
			}
		}
		previous = pivot
	}
	return least
}
