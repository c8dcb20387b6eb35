package interp

import (
	"math"
	"slices"
	"unicode"

	"github.com/lmic-lang/lmic/internal/expr"
	"github.com/lmic-lang/lmic/internal/limit"
	"github.com/lmic-lang/lmic/internal/numeric"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/lang"
)

// call is one use of an operator or a built-in function. Its run depends on nothing but the call, so it can
// be repeated at the solution.
type call struct {
	in      *interpreter
	run     func(*call) operand
	name    string // of the function or operator
	span    lang.Span
	args    []operand
	spans   []lang.Span // of args
	results int         // how many values are asked for, if more than one
	traits  traits

	solution *program.Solution // nil before there is one
}

// traits are the ways in which an operation departs from the usual treatment.
type traits uint8

const (
	// picks: the result exists already, so it is not checked or charged again.
	picks traits = 1 << iota
	// inspects: it keeps nothing of its arguments.
	inspects
	// eager: it runs at once, even on values that are not known until the solution.
	eager
	// takesInf: an infinite argument may stand beside variables.
	takesInf
	// spreadsLists: a list stands for its items.
	spreadsLists
)

// apply runs a call, or puts it off until the solution.
func (in *interpreter) apply(c *call) operand {
	if slices.ContainsFunc(c.args, isInvalid) {
		return invalid{}
	}
	c.in = in
	in.spend(operationWork, c.span)
	var result operand
	if k := slices.IndexFunc(c.args, isDeferred); k >= 0 && c.traits&eager == 0 {
		result = in.probe(c, c.args[k].(*deferred).cause)
	} else if result = c.run(c); c.traits&picks != 0 {
		return result
	} else {
		result = c.checked(result)
	}
	if d, ok := result.(*deferred); ok && c.results > 1 {
		result = d.unpacked()
	}
	in.charge(result, c.span)
	return result
}

// checked refuses a result that is not a number or that mixes infinities with variables, and puts off one
// that is neither convex nor concave.
func (c *call) checked(result operand) operand {
	m, isMatrix := result.(matrix)
	e, isIdentity := result.(identity)
	switch {
	case isIdentity:
		e.orScalar = c.passesOnScalar()
		m, result = e.scale, e
	case !isMatrix:
		return result
	}
	if m.constant() {
		if _, where, found := m.find(math.IsNaN); found {
			panic(c.fault("%s is NaN%s", Quote(c.span), where).withHint("the result is undefined, or has overflowed"))
		}
		return result
	}
	for k, arg := range c.args {
		if e, ok := arg.(identity); ok {
			arg = e.scale
		}
		if a, ok := arg.(matrix); ok && c.traits&takesInf == 0 {
			c.requireFinite(a, k)
		}
	}
	if m.curvature() != expr.Neither {
		return result
	}
	d := c.postpone(m.rows(), m.cols(), c.notConvex())
	d.identity = isIdentity
	return d
}

// passesOnScalar reports whether a multiple of I that results from the call is 1×1 unless something sizes it.
func (c *call) passesOnScalar() bool {
	for k, arg := range c.args {
		if e, ok := arg.(identity); ok && e.orScalar || (c.name == "+" || c.name == "-") && c.namedZero(k) {
			return true
		}
	}
	return false
}

// namedZero reports whether argument k is a scalar that is zero but not written as 0, such as the D of a plant.
func (c *call) namedZero(k int) bool {
	m, ok := c.args[k].(matrix)
	return ok && m.zeroScalar() && c.text(k) != "0"
}

func (c *call) fault(format string, args ...any) *fault { return faultAt(c.span, format, args...) }

// wrong returns the fault that argument k is not what the operation needs.
func (c *call) wrong(k int, needs string) *fault {
	name := c.name
	if !unicode.IsLetter(rune(name[0])) {
		name = "the operator " + name
	}
	return faultAt(c.spans[k], "%s needs %s, but %s is %s", name, needs, c.text(k), c.args[k].describe())
}

// text returns the source of argument k.
func (c *call) text(k int) string { return Quote(c.spans[k]) }

func (c *call) has(k int) bool { return k < len(c.args) }

// fit refuses a result of the given shape, before it is made, if it is too large or there is no room for it.
func (c *call) fit(rows, cols int) {
	if !limit.MatrixFits(rows, cols) {
		panic(c.fault("%s would be %d×%d, and a matrix may have at most %d entries", Quote(c.span), rows, cols, limit.MatrixEntries).halting())
	}
	if c.solution == nil {
		c.in.reserve(rows*cols, c.span)
	}
}

func (c *call) requireFinite(m matrix, k int) {
	if _, _, found := m.find(notFinite); found {
		requireFinite(m, c.spans[k], c.text(k))
	}
}

func (c *call) matrix(k int) matrix {
	switch x := c.args[k].(type) {
	case matrix:
		return x
	case identity:
		if x.orScalar {
			return x.scale
		}
		panic(unsized(c.spans[k]))
	case *list:
		panic(c.wrong(k, "a matrix").withHint("an item of a list is taken with braces: As{1}"))
	case *record:
		panic(c.wrong(k, "a matrix").withHint("take one of its fields with a dot: %s", x.fieldNames()))
	}
	panic(c.wrong(k, "a matrix"))
}

func unsized(span lang.Span) *fault {
	return faultAt(span, "nothing here fixes the size of %s", Quote(span)).withHint("write eye(n) in place of I")
}

func (c *call) squareMatrix(k int) matrix {
	m := c.matrix(k)
	if m.rows() != m.cols() {
		panic(c.wrong(k, "a square matrix"))
	}
	return m
}

func (c *call) vector(k int) matrix {
	m := c.matrix(k)
	if !m.vector() && m.size() > 0 {
		panic(c.wrong(k, "a vector"))
	}
	return m
}

func (c *call) constant(k int) matrix {
	m := c.matrix(k)
	if !m.constant() {
		f := faultAt(c.spans[k], "%s needs a constant, but %s depends on the variables", c.name, c.text(k))
		f.needsConstant = true
		panic(f)
	}
	return m
}

// imaginaryNoise is the size, relative to the real part, of an imaginary part that rounding can leave.
const imaginaryNoise = 1e-12

// real returns argument k as a real matrix. If it is a complex expression of the variables, such as the trace of
// a Hermitian one, its imaginary part must turn out to vanish.
func (c *call) real(k int) matrix {
	m := c.matrix(k)
	switch {
	case m.im == nil:
		return m
	case !m.constant():
		c.demand(Check{Re: m.re, Im: m.im, Real: true}, k)
	default:
		for at, im := range m.im.Value.Data {
			if math.Abs(im) > imaginaryNoise*math.Abs(m.data()[at]) {
				panic(faultAt(c.spans[k], "%s needs real numbers, but %s is complex", c.name, c.text(k)).
					withHint("write real(%s) or abs(%[1]s)", c.text(k)))
			}
		}
	}
	return m.real()
}

// hermitian returns argument k, which must be symmetric or Hermitian.
func (c *call) hermitian(k int) matrix {
	m := c.squareMatrix(k)
	switch {
	case m.curvature() != expr.Affine: // no rule of composition applies, so the call waits for the solution
	case !m.constant():
		c.demand(Check{Re: m.re, Im: m.im}, k)
	case !numeric.NearlyHermitian(m.value()):
		panic(faultAt(c.spans[k], "%s needs a symmetric matrix, and %s is not symmetric", c.name, c.text(k)).
			withHint("its symmetric part is He(%s)/2", c.text(k)))
	}
	return m
}

// demand leaves a check of argument k to the lowering.
func (c *call) demand(check Check, k int) {
	if in := c.in; !in.probing {
		check.Span, check.Calls, check.Reason = c.spans[k], in.site.spans(), c.name
		in.model.Checks = append(in.model.Checks, check)
	}
}

// number returns argument k, a real constant scalar.
func (c *call) number(k int) float64 {
	if !c.constant(k).scalar() {
		panic(c.wrong(k, "a single number"))
	}
	return c.real(k).data()[0]
}

// integer returns argument k, a whole number.
func (c *call) integer(k int) int { return c.whole(k, c.number(k)) }

// whole returns x, an entry of argument k, as an integer.
func (c *call) whole(k int, x float64) int {
	switch {
	case x != math.Trunc(x) || math.IsInf(x, 0):
		panic(faultAt(c.spans[k], "%s needs a whole number, not %v", c.name, x).withHint("round, floor and ceil give whole numbers"))
	case math.Abs(x) > math.MaxInt32/2:
		panic(faultAt(c.spans[k], "%v is too large for %s: a matrix may have at most %d entries", x, c.name, limit.MatrixEntries))
	}
	return int(x)
}

// extent returns argument k, a number of rows or columns.
func (c *call) extent(k int) int {
	n := c.integer(k)
	if n < 0 {
		panic(faultAt(c.spans[k], "a size cannot be negative, and this one is %d", n))
	}
	return n
}

// shape returns the shape that the arguments from the k-th on give: (n), (m, n) or ([m, n]).
func (c *call) shape(k int) (rows, cols int) {
	switch pair := c.constant(k); {
	case c.has(k + 1):
		rows, cols = c.extent(k), c.extent(k+1)
	case pair.size() == 2:
		rows, cols = c.whole(k, pair.data()[0]), c.whole(k, pair.data()[1])
	default:
		rows = c.extent(k)
		cols = rows
	}
	c.fit(rows, cols)
	return rows, cols
}

// direction reports whether a function works down the columns of m rather than along its rows: as argument k
// says with 1 or 2, or else unless m is a row.
func (c *call) direction(m matrix, k int) (down bool) {
	if !c.has(k) {
		return m.rows() != 1
	}
	dimension := c.integer(k)
	if dimension != 1 && dimension != 2 {
		panic(faultAt(c.spans[k], "a matrix has the dimensions 1 and 2, not %d", dimension))
	}
	return dimension == 1
}

// mismatch returns the fault that the shapes of the first two arguments do not go together.
func (c *call) mismatch() *fault {
	return c.fault("the shapes do not fit: %s is %s and %s is %s", c.text(0), c.args[0].describe(), c.text(1), c.args[1].describe())
}

// common returns the shape of an entrywise operation on the first two arguments, in which a scalar is spread.
func (c *call) common(a, b matrix) (rows, cols int) {
	switch {
	case a.scalar():
		c.fit(b.rows(), b.cols())
		return b.rows(), b.cols()
	case b.scalar() || a.sameShape(b):
		c.fit(a.rows(), a.cols())
		return a.rows(), a.cols()
	case a.rows() == b.cols() && a.cols() == b.rows():
		panic(c.mismatch().withHint("is a transpose missing?"))
	case a.vector() != b.vector() && (a.rows() == b.rows() || a.cols() == b.cols()):
		panic(c.mismatch().withHint("a vector is not spread over a matrix; repeat it with repmat if that is meant"))
	}
	panic(c.mismatch())
}
