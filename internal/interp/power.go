package interp

import (
	"math"
	"math/cmplx"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/numeric"
)

func power(c *call) operand {
	base, isIdentity := c.scaleOrMatrix(0)
	switch exponent := c.matrix(1); {
	case !exponent.scalar():
		f := c.wrong(1, "a scalar exponent").withHint(".^ works entry by entry, and the matrix exponential is expm")
		if c.text(1) == "T" || c.text(1) == "H" {
			f.withHint("the transpose is written %s'", c.text(0))
		}
		panic(f)
	case base.scalar():
		return timesIdentity(c.raised(base, exponent), isIdentity)
	case base.rows() != base.cols():
		panic(c.wrong(0, "a square matrix").withHint(".^ works entry by entry"))
	case exponent.constant() && exponent.at(0) == 1:
		return base
	case !base.constant() || !exponent.constant():
		return c.postpone(base.rows(), base.cols(), c.notAffine())
	}
	p := c.number(1)
	if 2*p != math.Trunc(2*p) || math.IsInf(p, 0) {
		panic(faultAt(c.spans[1], "a matrix has only whole and half powers, not %v", p).withHint(".^ works entry by entry"))
	}
	c.requireFinite(base, 0)
	if p != math.Trunc(p) && base.size() > 0 {
		x, err := numeric.SquareRoot(base.value())
		base, p = c.computed(0, x, err), 2*p
	}
	if p < 0 && base.size() > 0 {
		x, err := numeric.Inverse(base.value())
		base = c.computed(0, x, err)
	}
	result := constant(dense.Identity(base.rows()))
	for n := c.whole(1, math.Abs(p)); n > 0; n /= 2 {
		if n%2 == 1 {
			result = product(c.in.config.Threads, result, base)
		}
		if n > 1 {
			base = product(c.in.config.Threads, base, base)
		}
	}
	return result
}

func powerEntries(c *call) operand { return c.raised(c.matrix(0), c.matrix(1)) }

// raised returns base.^exponent.
func (c *call) raised(base, exponent matrix) operand {
	rows, cols := c.common(base, exponent)
	switch {
	case exponent.constant() && exponent.scalar() && exponent.at(0) == 1:
		return base
	case !base.constant() || !exponent.constant():
		return c.postpone(rows, cols, c.notAffineIn(base))
	}
	return mapComplex(rows, cols, func(k int) complex128 { return scalarPower(base.at(k), exponent.at(k)) })
}

// scalarPower is real where it can be, and exact for small whole powers of Gaussian integers.
func scalarPower(z, p complex128) complex128 {
	const smallPower = 64
	whole := imag(p) == 0 && real(p) == math.Trunc(real(p))
	switch {
	case imag(z) == 0 && imag(p) == 0 && (whole || real(z) >= 0):
		return complex(math.Pow(real(z), real(p)), 0)
	case whole && math.Abs(real(p)) <= smallPower:
		result := complex(1, 0)
		for range int(math.Abs(real(p))) {
			result *= z
		}
		if real(p) < 0 {
			return 1 / result
		}
		return result
	}
	return cmplx.Pow(z, p)
}
