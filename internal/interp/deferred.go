package interp

import (
	"fmt"
	"slices"
	"sort"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/expr"
)

// deferred is a value that is worked out at the solution, by running its call again on numbers.
type deferred struct {
	call       call
	rows, cols int  // both unknownSize unless it is known to be a matrix of this shape
	identity   bool // it is a multiple of I
	// cause is the fault to report if the value reaches a constraint or the objective: the first step that
	// was not affine or convex.
	cause *fault
}

const unknownSize = -1

func (d *deferred) describe() string {
	switch {
	case d.identity:
		return identity{}.describe()
	case d.rows == unknownSize:
		return "not known until the solution"
	}
	return describeShape(d.rows, d.cols)
}

func isDeferred(x operand) bool {
	_, ok := x.(*deferred)
	return ok
}

// postpone returns the call's result as a value of the given shape that waits for the solution.
func (c *call) postpone(rows, cols int, cause *fault) *deferred {
	if !cause.hasSite {
		cause.from(c.in.site)
	}
	return &deferred{call: *c, rows: rows, cols: cols, cause: cause}
}

// probe puts off a call with a deferred argument. It first runs the call with a variable in the place of
// each such argument, so that a shape that does not fit is an error now and not after the solve.
func (in *interpreter) probe(c *call, cause *fault) (result operand) {
	d, trial := c.postpone(unknownSize, unknownSize, cause), *c
	trial.args = slices.Clone(c.args)
	for k, arg := range c.args {
		if x, ok := arg.(*deferred); ok {
			if x.rows == unknownSize {
				return d
			}
			placeholder := matrix{re: expr.Variable(conic.Variable{Rows: x.rows, Cols: x.cols})}
			if trial.args[k] = placeholder; x.identity {
				trial.args[k] = identity{scale: placeholder}
			}
		}
	}
	in.probing = true
	defer func() {
		in.probing = false
		if r := recover(); r != nil {
			if f, ok := r.(*fault); !ok || !f.needsConstant {
				panic(r)
			}
			result = d
		}
	}()
	switch x := trial.run(&trial).(type) {
	case matrix:
		if x.constant() { // it depends on shapes alone
			return x
		}
		d.rows, d.cols = x.rows(), x.cols()
	case identity:
		d.rows, d.cols, d.identity = 1, 1, true
	case *deferred:
		d.rows, d.cols, d.identity = x.rows, x.cols, x.identity
	case tuple:
		if c.traits&inspects != 0 {
			return x
		}
	}
	return d
}

// unpacked returns each result of a deferred call with several.
func (d *deferred) unpacked() tuple {
	results := make(tuple, d.call.results)
	for k := range results {
		pick := call{in: d.call.in, span: d.call.span, args: []operand{d}, traits: picks}
		pick.run = func(c *call) operand { return c.args[0].(tuple)[k] }
		results[k] = pick.postpone(unknownSize, unknownSize, d.cause)
	}
	return results
}

// misplaced returns the fault that the value has reached the given place.
func (d *deferred) misplaced(place string, line int) *fault {
	f := *d.cause
	if f.span.Line() != line {
		f.message += fmt.Sprintf(", and it reaches %s on line %d", place, line)
	}
	return &f
}

const schurHint = "use a Schur complement: for R > 0, Q - S'*inv(R)*S >= 0 is [Q, S'; S, R] >= 0"

// notAffine is the cause for a function that only constants can be given.
func (c *call) notAffine() *fault {
	f := c.fault("%s is not linear in the variables", Quote(c.span))
	switch c.name {
	case "inv", "pinv", "/", `\`, "./":
		return f.withHint("%s; or change variables, and make the inverse or the quotient the variable", schurHint)
	case "eig":
		return f.withHint("bound the eigenvalues of a symmetric X with X <= t*I, lambda_max(X) or lambda_min(X)")
	case "svd":
		return f.withHint(`the largest singular value is norm(X), and their sum is norm(X, "nuc")`)
	case "det":
		return f.withHint("maximize logdet(X) has the same solution as maximize det(X)")
	case "log":
		return f.withHint("the objective may use logdet(X), and sum(log(x)) is logdet(diag(x))")
	case "rank":
		return f.withHint(`the usual convex stand-in for the rank is norm(X, "nuc"), or trace(X) if X >= 0`)
	case "cond":
		return f.withHint("bound the condition number of X by t with I <= X <= t*I")
	case "sqrt":
		return f.withHint("bound the square instead, or use a Schur complement: s <= sqrt(x) follows from [x, s; s, 1] >= 0")
	case "^", ".^":
		return f.withHint("a sum of squares is sumsq(x); otherwise %s", schurHint)
	}
	return f.withHint("%s can be applied to constants, and to variables only in an output", c.name)
}

// notAffineIn is the cause for a power of m or a division by it. If m is a scalar variable, as in γ² or X/γ, there
// are more cures.
func (c *call) notAffineIn(m matrix) *fault {
	f := c.notAffine()
	switch x := c.in.leadingVariable(m.re); {
	case !x.scalar:
		return f
	case c.name == "^" || c.name == ".^":
		return f.withHint("make %s a variable of its own, and take its root in an output; or write minimize %s by bisection; "+
			"a convex square is sumsq(%s)", Quote(c.span), x.name, c.text(0))
	default:
		return f.withHint("%s; or write minimize %s by bisection, or make 1/%[2]s the variable", schurHint, x.name)
	}
}

// notConvex is the cause for an expression that breaks the rules of composition.
func (c *call) notConvex() *fault {
	return c.fault("%s is neither convex nor concave by the rules of composition", Quote(c.span)).
		withHint("convex terms may be added, scaled by nonnegative constants and put into max, or if nonnegative into norm " +
			"and sumsq; concave terms likewise, with min; logdet may only be scaled and added")
}

// notLinear is the cause for a product of the first two arguments, a and b, which both depend on the variables.
func (c *call) notLinear(a, b matrix) *fault {
	f := c.fault("%s is not linear: both %s and %s depend on the variables", Quote(c.span), c.text(0), c.text(1))
	x, y := c.in.leadingVariable(a.re), c.in.leadingVariable(b.re)
	switch {
	case x.name != "" && x == y:
		return f.withHint("it is quadratic in %s; a sum of squares is sumsq(x); otherwise %s", x.name, schurHint)
	case x.scalar || y.scalar:
		if !x.scalar {
			x = y
		}
		return f.withHint("the product is linear once %s is fixed: write maximize %[1]s by bisection or minimize %[1]s by bisection, "+
			"or make it a param; or change variables, and make the product a variable", x.name)
	}
	return f.withHint("change variables: for P*B*K multiply both sides by Q = inv(P), make L = K*Q a variable and recover K = L/Q; " +
		"a quadratic term takes a Schur complement")
}

type variableSummary struct {
	name   string
	scalar bool
}

// leadingVariable returns the first variable in an expression, if it is near the top.
func (in *interpreter) leadingVariable(n *expr.Node) variableSummary {
	const reach = 20
	for range reach {
		if n.Op == expr.OpVariable && !in.probing {
			all := in.model.Variables
			if k := sort.Search(len(all), func(k int) bool { return all[k].Parts[0].Offset > n.Variable.Offset }); k > 0 {
				return variableSummary{all[k-1].Name, n.Scalar()}
			}
		}
		k := slices.IndexFunc(n.Args, func(a *expr.Node) bool { return a.Op != expr.OpConstant })
		if k < 0 {
			break
		}
		n = n.Args[k]
	}
	return variableSummary{}
}
