package interp

import (
	"slices"

	"github.com/lmic-lang/lmic/lang"
)

// condition returns whether argument k holds: as in MATLAB, whether it has entries and none is zero.
func (c *call) condition(k int) bool {
	m := c.constant(k)
	for at := range m.size() {
		if m.at(at) == 0 {
			return false
		}
	}
	return m.size() > 0
}

// logic returns or, if true is decisive, and otherwise and.
func logic(decisive bool) func(*call) operand {
	return func(c *call) operand {
		return truth((c.condition(0) == decisive || c.condition(1) == decisive) == decisive)
	}
}

// mask returns the logical matrix whose entry k, counted by rows, is holds(k).
func mask(rows, cols int, holds func(k int) bool) matrix {
	m := tabulate(rows, cols, func(i, j int) float64 {
		if holds(i*cols + j) {
			return 1
		}
		return 0
	})
	m.logical = true
	return m
}

func not(c *call) operand {
	m := c.matrix(0)
	if !m.constant() {
		return c.postpone(m.rows(), m.cols(), c.notAffine())
	}
	return mask(m.rows(), m.cols(), func(k int) bool { return m.at(k) == 0 })
}

// comparison returns the operation that compares each argument with the next.
func comparison(operators []lang.Operator) func(*call) operand {
	return func(c *call) operand {
		all := truth(true)
		for k, operator := range operators {
			pair := *c
			pair.args, pair.spans = c.args[k:k+2], c.spans[k:k+2]
			next, known := compare(&pair, operator.Op)
			rows, cols := pair.common(all, next)
			if !known {
				return c.postpone(rows, cols, c.notAffine())
			}
			before := all
			all = mask(rows, cols, func(k int) bool { return before.at(k) != 0 && next.at(k) != 0 })
		}
		return all
	}
}

// compare compares two arguments entry by entry. If they depend on the variables, only the shape is known.
func compare(c *call, op lang.Op) (result matrix, known bool) {
	equality := op == lang.Equal || op == lang.NotEqual
	if equality && slices.ContainsFunc(c.args, func(x operand) bool { _, ok := x.(text); return ok }) {
		s, isText := c.args[0].(text)
		return truth((isText && c.args[1] == s) == (op == lang.Equal)), true
	}
	a, b, _ := c.sides()
	rows, cols := c.common(a, b)
	if !a.constant() || !b.constant() {
		return zeros(rows, cols), false
	}
	if equality {
		return mask(rows, cols, func(k int) bool { return (a.at(k) == b.at(k)) == (op == lang.Equal) }), true
	}
	if rows == cols && rows > 1 && !relationOf(op).entrywise {
		panic(c.fault("between square matrices %s is the semidefinite order, which only a constraint can use", op).
			withHint("test the entries with .%s, or definiteness with lambda_min(A - B) > 0", op))
	}
	c.args = []operand{a, b}
	a, b = c.real(0), c.real(1)
	return mask(rows, cols, func(k int) bool { return holds(real(a.at(k)), op, real(b.at(k))) }), true
}

// holds compares two numbers.
func holds(x float64, op lang.Op, y float64) bool {
	switch r := relationOf(op); {
	case op == lang.Equal || op == lang.NotEqual:
		return (x == y) == (op == lang.Equal)
	case x == y:
		return !r.strict
	default:
		return (x < y) == r.flipped
	}
}

// relation is an inequality as greater >= lesser.
type relation struct {
	flipped   bool // the greater side is on the right
	strict    bool
	entrywise bool
}

func relationOf(op lang.Op) relation {
	return relation{
		flipped:   op == lang.Less || op == lang.LessEqual || op == lang.DotLess || op == lang.DotLessEqual,
		strict:    op == lang.Less || op == lang.Greater || op == lang.DotLess || op == lang.DotGreater,
		entrywise: op >= lang.DotLess,
	}
}
