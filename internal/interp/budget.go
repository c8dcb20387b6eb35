package interp

import (
	"github.com/lmic-lang/lmic/internal/expr"
	"github.com/lmic-lang/lmic/internal/limit"
	"github.com/lmic-lang/lmic/internal/value"
	"github.com/lmic-lang/lmic/lang"
)

// Work and memory are counted in entries of a matrix, so that a refusal does not depend on the machine.
const (
	// maxWork bounds the entries that a model works out, kept or not: a second or two.
	maxWork = 16 * limit.TotalEntries
	// expressionWork is the cost of evaluating an expression, apart from its entries.
	expressionWork = 32
	// constraintWeight is the room that a constraint or a variable takes, with its block and its result.
	constraintWeight = 64
)

// budget keeps a run within the limits.
type budget struct {
	steps, work int
	// live is the memory found in use by the last census, and fresh that allocated since.
	live, fresh int
	held        []operand // the operands of the expressions in progress
}

// step accounts for a turn of a loop or a call.
func (in *interpreter) step(span lang.Span) {
	if in.steps++; in.steps > limit.Steps {
		panic(faultAt(span, "the model takes more than %d loop steps and calls", limit.Steps).
			withHint("work on whole vectors and matrices instead of their entries").halting())
	}
}

// spend accounts for time, and asks the context now and then.
func (in *interpreter) spend(work int, span lang.Span) {
	const pollShift = 16
	before := in.work
	in.work += work
	if in.work>>pollShift == before>>pollShift {
		return
	}
	if in.ctx.Err() != nil {
		panic(faultAt(span, "the run was interrupted").halting())
	}
	if in.work > maxWork {
		panic(faultAt(span, "the model works out more than %d entries of matrices, counting %d for each operation", maxWork, expressionWork).
			withHint("move work out of loops, and fill a matrix with A(i, j) = x instead of building it anew").halting())
	}
}

// allocate accounts for memory.
func (in *interpreter) allocate(entries int, span lang.Span) {
	in.reserve(entries, span)
	in.fresh += entries
}

// reserve refuses memory beyond the limit. Once that may have been passed, it counts what is still in use.
func (in *interpreter) reserve(entries int, span lang.Span) {
	if in.fresh+entries <= max(limit.TotalEntries-in.live, limit.TotalEntries/8) {
		return
	}
	if in.live, in.fresh = in.census(), 0; in.live+entries > limit.TotalEntries {
		panic(faultAt(span, "the model holds more than %d entries of matrices at once", limit.TotalEntries).halting())
	}
}

// requireFit refuses a shape before a matrix of that shape is made.
func requireFit(rows, cols int, span lang.Span) {
	if !limit.MatrixFits(rows, cols) {
		panic(faultAt(span, "%s would be %d×%d, and a matrix may have at most %d entries", Quote(span), rows, cols, limit.MatrixEntries).halting())
	}
}

// charge accounts for a new value.
func (in *interpreter) charge(x operand, span lang.Span) {
	switch x := x.(type) {
	case matrix:
		entries := nodeWeight(x.re)
		if x.im != nil {
			entries += nodeWeight(x.im)
		}
		in.spend(entries, span)
		in.allocate(entries, span)
	case tuple:
		for _, item := range x {
			in.charge(item, span)
		}
	default:
		in.allocate(constraintWeight, span)
	}
}

// nodeWeight is the memory of a node. One that is not constant takes its room only when it is evaluated.
func nodeWeight(n *expr.Node) int {
	if n.Op == expr.OpConstant {
		return itemWeight + n.Rows*n.Cols
	}
	return itemWeight + 2*len(n.Args) + n.Rows*n.Cols/2
}

// census returns the memory of all that the model can still reach.
func (in *interpreter) census() int {
	c := counter{nodes: map[*expr.Node]bool{}, seen: map[operand]bool{}}
	c.total = constraintWeight * (len(in.model.Constraints) + len(in.model.Variables))
	c.stack = append(c.stack, in.held...)
	for _, f := range in.frames {
		c.addScope(f.scope)
	}
	for _, m := range in.modules {
		c.addScope(m.scope)
	}
	for _, o := range in.outputs {
		c.stack = append(c.stack, o.values...)
	}
	for _, constraint := range in.model.Constraints {
		c.addNodes(constraint.Greater, constraint.Lesser)
	}
	for _, check := range in.model.Checks {
		c.addNodes(check.Re, check.Im)
	}
	for len(c.stack) > 0 {
		x := c.stack[len(c.stack)-1]
		c.stack = c.stack[:len(c.stack)-1]
		c.add(x)
	}
	return c.total
}

type counter struct {
	total int
	stack []operand
	nodes map[*expr.Node]bool
	seen  map[operand]bool // of the operands that are pointers
}

func (c *counter) addScope(s *scope) {
	if s == nil {
		return
	}
	for _, b := range s.names {
		c.stack = append(c.stack, b.value)
	}
}

func (c *counter) addNodes(stack ...*expr.Node) {
	for len(stack) > 0 {
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if n != nil && !c.nodes[n] {
			c.nodes[n], c.total = true, c.total+nodeWeight(n)
			stack = append(stack, n.Args...)
		}
	}
}

func (c *counter) first(x operand) bool {
	seen := c.seen[x]
	c.seen[x] = true
	return !seen
}

func (c *counter) add(x operand) {
	switch x := x.(type) {
	case matrix:
		c.addNodes(x.re, x.im)
	case identity:
		c.addNodes(x.scale.re, x.scale.im)
	case tuple:
		c.stack = append(c.stack, x...)
	case *list:
		if c.first(x) {
			c.total, c.stack = c.total+itemWeight+2*len(x.items), append(c.stack, x.items...)
		}
	case *deferred:
		if c.first(x) {
			c.total, c.stack = c.total+constraintWeight, append(c.stack, x.call.args...)
		}
	case *record:
		if c.first(x) {
			c.total += valueEntries(x.fields)
		}
	}
}

func valueEntries(v value.Value) int {
	n := 0
	switch v := v.(type) {
	case *value.Matrix:
		if v != nil {
			n = len(v.Re) + len(v.Im)
		}
	case value.List:
		for _, item := range v {
			n += valueEntries(item)
		}
	case value.Record:
		for _, f := range v {
			n += valueEntries(f.Value)
		}
	}
	return n
}
