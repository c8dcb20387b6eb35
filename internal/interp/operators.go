package interp

import (
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/numeric"
	"github.com/lmic-lang/lmic/lang"
)

// realScalars returns two operands as numbers, if both are real constant scalars.
func realScalars(left, right operand) (x, y float64, ok bool) {
	a, okA := left.(matrix)
	b, okB := right.(matrix)
	if !okA || !okB || !a.scalar() || !b.scalar() || !a.constant() || !b.constant() || a.im != nil || b.im != nil {
		return 0, 0, false
	}
	return a.data()[0], b.data()[0], true
}

// scalarArithmetic is the short way for the real numbers that count a loop.
func scalarArithmetic(op lang.Op, left, right operand) (operand, bool) {
	x, y, ok := realScalars(left, right)
	if !ok {
		return nil, false
	}
	switch op {
	case lang.Add:
		x += y
	case lang.Sub:
		x -= y
	case lang.Mul:
		x *= y
	case lang.Div:
		x /= y
	default:
		return nil, false
	}
	return number(x), !notFinite(x)
}

func unary(op lang.Op) func(*call) operand {
	switch op {
	case lang.Not:
		return not
	case lang.Sub:
		return func(c *call) operand { return c.mapped(matrix.negated) }
	case lang.Adjoint:
		return func(c *call) operand { return c.mapped(matrix.adjoint) }
	case lang.Transpose:
		return func(c *call) operand { return c.mapped(matrix.transpose) }
	}
	return func(c *call) operand { return c.mapped(func(m matrix) matrix { return m }) }
}

// mapped applies to the first argument a map that takes s·I to f(s)·I.
func (c *call) mapped(f func(matrix) matrix) operand {
	if e, ok := c.args[0].(identity); ok {
		return identity{scale: f(e.scale)}
	}
	return f(c.matrix(0))
}

func binary(op lang.Op) func(*call) operand {
	switch op {
	case lang.Add:
		return func(c *call) operand { return add(c, false) }
	case lang.Sub:
		return func(c *call) operand { return add(c, true) }
	case lang.Mul:
		return multiply
	case lang.Div:
		return func(c *call) operand { return divide(c, 0, 1) }
	case lang.LeftDiv:
		return func(c *call) operand { return divide(c, 1, 0) }
	case lang.DotMul:
		return multiplyEntries
	case lang.DotDiv:
		return divideEntries
	case lang.Pow:
		return power
	}
	return powerEntries
}

// scaleOrMatrix returns argument k, or its scale if it is a multiple of I.
func (c *call) scaleOrMatrix(k int) (m matrix, isIdentity bool) {
	if e, ok := c.args[k].(identity); ok {
		return e.scale, true
	}
	return c.matrix(k), false
}

// timesIdentity returns x·I for a scalar x, if that is wanted, and otherwise x.
func timesIdentity(x operand, wanted bool) operand {
	if d, ok := x.(*deferred); ok {
		d.identity = wanted
	} else if wanted {
		return identity{scale: x.(matrix)}
	}
	return x
}

// sides returns the first two arguments with any I sized by the other one. If that fixes no size, because the
// other is I or 0, they are the two scales, and unsized is set.
func (c *call) sides() (a, b matrix, unsized bool) {
	a, aIsI := c.scaleOrMatrix(0)
	b, bIsI := c.scaleOrMatrix(1)
	switch {
	case !aIsI && !bIsI:
		return a, b, false
	case aIsI && (bIsI || b.zeroScalar()) || bIsI && a.zeroScalar():
		return a, b, true
	case aIsI && b.rows() == b.cols():
		return identity{scale: a}.sized(b.rows()), b, false
	case bIsI && a.rows() == a.cols():
		return a, identity{scale: b}.sized(a.rows()), false
	}
	panic(c.mismatch().withHint("I is square; eye(m, n) has any shape"))
}

// refuseScalarForIdentity refuses a scalar other than 0 beside a square matrix, where tools differ on
// whether it means a multiple of I or of a matrix of ones.
func (c *call) refuseScalarForIdentity(a, b matrix, verb, otherCure string) {
	k := 0
	if b.scalar() {
		a, b, k = b, a, 1
	}
	if !a.scalar() || !b.square() || a.zeroScalar() {
		return
	}
	panic(faultAt(c.spans[k], "the scalar %s is %s the %s matrix %s", c.text(k), verb, b.describe(), c.text(1-k)).
		withHint("write %s*I for a multiple of the identity, or %[1]s*ones(%d) for every entry%s", asFactor(c.text(k)), b.rows(), otherCure))
}

// asFactor puts parentheses around a text with a + or - that is neither a leading sign nor in an exponent.
func asFactor(text string) string {
	for k := 1; k < len(text); k++ {
		if (text[k] == '+' || text[k] == '-') && text[k-1] != 'e' && text[0] != '(' {
			return "(" + text + ")"
		}
	}
	return text
}

func add(c *call, subtract bool) operand {
	a, b, unsized := c.sides()
	c.refuseScalarForIdentity(a, b, "added to", "")
	rows, cols := c.common(a, b)
	if subtract {
		b = b.negated()
	}
	switch {
	case b.zeroScalar():
		a.logical = false
		return timesIdentity(a, unsized)
	case a.zeroScalar():
		b.logical = false
		return timesIdentity(b, unsized)
	}
	return timesIdentity(a.spread(rows, cols).plus(b.spread(rows, cols)), unsized)
}

func multiply(c *call) operand {
	a, aIsI := c.scaleOrMatrix(0)
	b, bIsI := c.scaleOrMatrix(1)
	if a.scalar() || b.scalar() {
		return timesIdentity(c.times(a, b), (aIsI || bIsI) && a.scalar() && b.scalar())
	}
	if a.cols() != b.rows() {
		f := c.mismatch().withHint("a product needs as many columns on the left as rows on the right")
		if a.rows() == b.rows() || a.cols() == b.cols() {
			f.hint += "; is a transpose missing?"
		}
		panic(f)
	}
	c.fit(a.rows(), b.cols())
	if !a.constant() && !b.constant() {
		return c.postpone(a.rows(), b.cols(), c.notLinear(a, b))
	}
	c.spendMultiplications(float64(a.size()) * float64(b.cols()))
	return product(c.in.config.Threads, a, b)
}

// times returns the entrywise product of a and b, the first two arguments.
func (c *call) times(a, b matrix) operand {
	rows, cols := c.common(a, b)
	if !a.constant() && !b.constant() {
		return c.postpone(rows, cols, c.notLinear(a, b))
	}
	return a.times(b)
}

func multiplyEntries(c *call) operand {
	a, aIsI := c.scaleOrMatrix(0)
	b, bIsI := c.scaleOrMatrix(1)
	if (aIsI || bIsI) && a.scalar() && b.scalar() {
		return multiply(c)
	}
	a, b, _ = c.sides()
	return c.times(a, b)
}

func divideEntries(c *call) operand { return c.over(c.matrix(0), c.matrix(1), 1) }

// over returns a./b, where b is argument k.
func (c *call) over(a, b matrix, k int) operand {
	rows, cols := c.common(a, b)
	if !b.constant() {
		return c.postpone(rows, cols, c.notAffineIn(b))
	}
	for at := range b.size() {
		if b.at(at) == 0 {
			panic(faultAt(c.spans[k], "this divides by zero%s", b.where(at)))
		}
	}
	return a.spread(rows, cols).over(b)
}

// divide returns a/b if the numerator is argument 0, and b\a if it is argument 1.
func divide(c *call, numerator, denominator int) operand {
	a, aIsI := c.scaleOrMatrix(numerator)
	b, bIsI := c.scaleOrMatrix(denominator)
	if b.scalar() {
		return timesIdentity(c.over(a, b, denominator), (aIsI || bIsI) && a.scalar())
	}
	// a/b is (b'\a')'.
	turn := func(m matrix) matrix {
		if numerator == 0 {
			return m.transpose()
		}
		return m
	}
	if b = turn(b); aIsI {
		a = identity{scale: a}.sized(b.rows())
	}
	if a = turn(a); a.rows() != b.rows() {
		panic(c.mismatch().withHint("%s solves a linear system; the inverse is inv(%s), and ./ divides entry by entry", c.name, c.text(denominator)))
	}
	c.fit(b.cols(), a.cols())
	switch {
	case !b.constant() && numerator == 0:
		return c.postpone(a.cols(), b.cols(), c.notAffine())
	case !b.constant():
		return c.postpone(b.cols(), a.cols(), c.notAffine())
	case a.size() == 0 || b.size() == 0:
		return turn(zeros(b.cols(), a.cols()))
	}
	c.requireFinite(c.matrix(denominator), denominator)
	if a.constant() {
		x, err := numeric.Solve(b.value(), a.value())
		return turn(c.computed(denominator, x, err))
	}
	c.fit(b.rows(), b.rows())
	x, err := numeric.Solve(b.value(), constant(dense.Identity(b.rows())).value())
	return turn(product(c.in.config.Threads, c.computed(denominator, x, err), a))
}

// computed returns the result of a numerical function of argument k.
func (c *call) computed(k int, x *numeric.Matrix, err error) matrix {
	m, _ := c.scaleOrMatrix(k)
	c.spendFactorisation(m)
	if err != nil {
		panic(faultAt(c.spans[k], "%s %v", c.text(k), err))
	}
	return fromValue(x)
}
