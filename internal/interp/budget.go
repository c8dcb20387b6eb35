package interp

import (
	"math"

	"github.com/lmic-lang/lmic/internal/expr"
	"github.com/lmic-lang/lmic/internal/limit"
	"github.com/lmic-lang/lmic/internal/machine"
	"github.com/lmic-lang/lmic/internal/value"
	"github.com/lmic-lang/lmic/lang"
)

// Work and memory are counted in entries of a matrix, so that a refusal does not depend on the clock or the collector.
const (
	// maxWork bounds the entries that a model works out, kept or not: a second or two.
	maxWork = 16 * limit.TotalEntries
	// expressionWork is the cost of evaluating an expression, and operationWork that of an operation on
	// matrices or a call, apart from their entries.
	expressionWork, operationWork = 16, 256
	// faultWork is the cost of raising a fault and finding its hint.
	faultWork = 1 << 14
	// modestEntries is the memory that any process can spare, so that a small model need not ask.
	modestEntries = 2 << 20
	// constraintWeight is the room that a constraint or a variable takes, with its block and its result.
	constraintWeight = 96
)

// budget keeps a run within the limits.
type budget struct {
	steps, work int
	// live is the memory found in use by the last census, and fresh that allocated since.
	live, fresh int
	asked       bool      // how much memory is free
	held        []operand // the operands of the expressions in progress
}

// step accounts for a turn of a loop or a call.
func (in *interpreter) step(span lang.Span) {
	if in.steps++; in.steps > limit.Steps {
		panic(faultAt(span, "the model takes more than %d loop steps and calls", limit.Steps).
			withHint("work on whole vectors and matrices instead of their entries").halting())
	}
	in.spend(expressionWork, span)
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
		panic(faultAt(span, "the model works out more than %d entries of matrices, counting %d for each operation", maxWork, operationWork).
			withHint("move work out of loops, and fill a matrix with A(i, j) = x instead of building it anew").halting())
	}
}

// pace is how fast a loop uses up the limits on steps and work, as fractions of them.
type pace struct {
	start, last float64
	least       float64 // of one turn
}

func (b *budget) used() float64 { return float64(b.steps)/limit.Steps + float64(b.work)/maxWork }

func (b *budget) newPace() pace { return pace{start: b.used(), last: b.used(), least: math.Inf(1)} }

// forecast ends a loop that is far beyond the limits without waiting for it to reach them: one that has
// used a good part, and would pass them many times over even at the pace of its cheapest turn.
func (in *interpreter) forecast(p *pace, turnsLeft int, span lang.Span) {
	const goodPart, manyTimes = 0.2, 20
	now := in.used()
	p.last, p.least = now, min(p.least, now-p.last)
	if need := p.least * float64(turnsLeft); now-p.start > goodPart && now-p.start > 3*p.least && need > manyTimes {
		panic(faultAt(span, "this loop would take far more than the %d steps and %d entries of work that a model may", limit.Steps, maxWork).
			withHint("work on whole vectors and matrices, and move what does not change out of the loop").halting())
	}
}

// spendMultiplications accounts for a product or a factorisation. However large, it may be done a few times.
func (c *call) spendMultiplications(n float64) {
	const perEntry = 128 // the kernels' speed, against that of making an entry
	if c.solution == nil {
		c.in.spend(int(min(n/perEntry, maxWork/16)), c.span)
	}
}

// spendFactorisation accounts for a decomposition of m, which runs several times slower than a product.
func (c *call) spendFactorisation(m matrix) {
	c.spendMultiplications(8 * float64(m.size()) * float64(min(m.rows(), m.cols())))
}

// allocate accounts for memory.
func (in *interpreter) allocate(entries int, span lang.Span) {
	in.reserve(entries, span)
	in.fresh += entries
}

// reserve refuses memory beyond the limit. Once that may have been passed, it counts what is still in use.
func (in *interpreter) reserve(entries int, span lang.Span) {
	if !in.asked && in.fresh+entries > modestEntries {
		in.model.Room, in.asked = freeRoom(), true
	}
	room := in.model.Room
	if in.fresh+entries <= max(room-in.live, room/8) {
		return
	}
	if in.live, in.fresh = in.census(), 0; in.live+entries > room {
		f := faultAt(span, "the model holds more than %d entries of matrices at once, counting %d for each constraint", room, constraintWeight)
		if room < limit.TotalEntries {
			f.withHint("with more free memory it could hold %d", limit.TotalEntries)
		}
		panic(f.halting())
	}
}

// freeRoom returns the entries that a model may hold: limit.TotalEntries, unless they would take more than half
// of the free memory. The other half is for garbage.
func freeRoom() int {
	const entryBytes = 8
	return int(min(limit.TotalEntries, modestEntries/2+machine.AvailableMemory()/(2*entryBytes)))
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
	in.work += expressionWork * (len(c.nodes) + len(c.seen))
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
