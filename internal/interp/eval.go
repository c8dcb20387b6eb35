package interp

import (
	"math"
	"slices"

	"github.com/lmic-lang/lmic/internal/expr"
	"github.com/lmic-lang/lmic/lang"
)

// eval returns the value of an expression, or reports a fault and returns invalid.
func (in *interpreter) eval(e lang.Expr) operand { return in.evalFor(e, 1) }

// evalFor is eval where a call is asked for a number of results. If that is above 1, the value is a tuple.
func (in *interpreter) evalFor(e lang.Expr, results int) (x operand) {
	if in.model.Halted {
		return invalid{}
	}
	mark := len(in.held)
	defer func() {
		if r := recover(); r != nil {
			in.report(asFault(r, e.Span()))
			x = invalid{}
		}
		in.release(mark)
		in.held = append(in.held, x)
	}()
	in.spend(expressionWork, e.Span())
	if c, ok := e.(*lang.Call); ok {
		return in.evalCall(c, results)
	}
	return in.evalSingle(e)
}

// release forgets the operands that were held after the mark.
func (in *interpreter) release(mark int) {
	clear(in.held[mark:])
	in.held = in.held[:mark]
}

func (in *interpreter) evalSingle(e lang.Expr) operand {
	switch e := e.(type) {
	case *lang.Name:
		return in.valueOf(e, false)
	case *lang.Number:
		return in.literal(e)
	case *lang.String:
		return text(e.Value)
	case *lang.Paren:
		return in.eval(e.X)
	case *lang.Unary:
		return in.apply(in.newCall(unary(e.Op), e.Op.String(), e, e.X))
	case *lang.Chain:
		return in.evalChain(e)
	case *lang.Range:
		return in.apply(in.rangeCall(e))
	case *lang.Matrix:
		return in.evalMatrix(e)
	case *lang.List:
		items := in.evalAll(e.Items)
		if slices.ContainsFunc(items, isInvalid) {
			return invalid{}
		}
		in.allocate(itemWeight*(len(items)+1), e.Span())
		return newList(items, e.Span())
	case *lang.Item:
		c := in.indexCall(item, e, e.X, in.peek(e.X), []lang.Expr{e.Index})
		c.traits = picks
		return in.apply(c)
	case *lang.Field:
		c := in.newCall(field(e.Name), "a dot", e, e.X)
		c.traits = picks
		return in.apply(c)
	case *lang.End:
		return in.evalEnd(e)
	case *lang.Star:
		return star{}
	}
	return colon{}
}

func (in *interpreter) literal(e *lang.Number) operand {
	if e.Imaginary {
		return matrix{re: expr.Number(0), im: expr.Number(e.Value)}.narrowed()
	}
	if e.Value >= float64(len(in.smallNumbers)) || e.Value != math.Trunc(e.Value) {
		return number(e.Value)
	}
	x := &in.smallNumbers[int(e.Value)]
	if *x == nil {
		*x = number(e.Value)
	}
	return *x
}

// valueOf returns the value of a name, which must not be a function.
func (in *interpreter) valueOf(name *lang.Name, peek bool) operand {
	x := in.lookup(name, peek)
	if f, ok := x.(callable); ok {
		panic(faultAt(name.Span(), "%s is a function, and has no value of its own here", name.Name).
			withHint("call it as %s; to use the name for something else, give it a value or declare it first", f.topic().Signature))
	}
	return x
}

// peek is eval for a caller that keeps no reference to the value.
func (in *interpreter) peek(e lang.Expr) (x operand) {
	name, ok := e.(*lang.Name)
	if !ok {
		return in.eval(e)
	}
	x = invalid{}
	in.guarded(e.Span(), func() { x = in.valueOf(name, true) })
	return x
}

// newCall evaluates the operands of an operation.
func (in *interpreter) newCall(run func(*call) operand, name string, whole lang.Node, operands ...lang.Expr) *call {
	return &call{in: in, run: run, name: name, span: whole.Span(), args: in.evalAll(operands), spans: spansOf(operands)}
}

func (in *interpreter) evalAll(es []lang.Expr) []operand {
	values := make([]operand, len(es))
	for k, e := range es {
		values[k] = in.eval(e)
	}
	return values
}

func spansOf(es []lang.Expr) []lang.Span {
	spans := make([]lang.Span, len(es))
	for k, e := range es {
		spans[k] = e.Span()
	}
	return spans
}

func (in *interpreter) rangeCall(e *lang.Range) *call {
	if e.Step == nil {
		return in.newCall(rangeOf, "a range", e, e.From, e.To)
	}
	return in.newCall(rangeOf, "a range", e, e.From, e.To, e.Step)
}

// evalChain works from left to right. After a fault it still looks for others in the operands.
func (in *interpreter) evalChain(e *lang.Chain) operand {
	switch op := e.Operators[0].Op; {
	case op == lang.And || op == lang.Or:
		return in.evalLogic(e, op == lang.Or)
	case op.IsRelation():
		return in.evalComparison(e)
	}
	mark, span := len(in.held), e.Operands[0].Span()
	x := in.eval(e.Operands[0])
	for k, operator := range e.Operators {
		right := e.Operands[k+1]
		if operator.Op == lang.Pow && in.transposeHabit(span, right) {
			x = invalid{}
			continue
		}
		x = in.binary(operator.Op, x, in.eval(right), span, right.Span())
		span = span.To(right.Span())
		in.release(mark)
		in.held = append(in.held, x)
	}
	return x
}

// transposeHabit reports A^T and A^H, unless the exponent is a name of the model.
func (in *interpreter) transposeHabit(base lang.Span, exponent lang.Expr) bool {
	name, ok := exponent.(*lang.Name)
	if !ok || name.Name != "T" && name.Name != "H" || in.scope.find(name.Name) != nil {
		return false
	}
	in.report(faultAt(base.To(name.Span()), "^%s is not the transpose, and %[1]s is not defined", name.Name).withHint("write %s'", Quote(base)))
	return true
}

// binary applies an operator, or reports a fault and returns invalid.
func (in *interpreter) binary(op lang.Op, a, b operand, left, right lang.Span) (x operand) {
	if x, ok := scalarArithmetic(op, a, b); ok {
		in.spend(2*expressionWork, left)
		return x
	}
	x = invalid{}
	in.guarded(left.To(right), func() {
		x = in.apply(&call{run: binary(op), name: op.String(), span: left.To(right), args: []operand{a, b}, spans: []lang.Span{left, right}})
	})
	return x
}

// evalLogic stops at the first constant operand that is decisive: true for or, false for and.
func (in *interpreter) evalLogic(e *lang.Chain, decisive bool) operand {
	var x operand = truth(!decisive)
	for k, operand := range e.Operands {
		c := in.newCall(logic(decisive), e.Operators[0].Op.String(), e, operand)
		c.args, c.spans = append(c.args, x), append(c.spans, e.Operands[max(k-1, 0)].Span())
		x = in.apply(c)
		if m, ok := x.(matrix); isInvalid(x) || ok && (m.at(0) != 0) == decisive {
			break
		}
	}
	return x
}

// evalComparison reads a < b < c as a < b and b < c, entry by entry.
func (in *interpreter) evalComparison(e *lang.Chain) operand {
	args := in.evalAll(e.Operands)
	if x, y, ok := realScalars(args[0], args[1]); ok && len(args) == 2 {
		return truth(holds(x, e.Operators[0].Op, y))
	}
	c := &call{run: comparison(e.Operators), name: "a comparison", span: e.Span(), args: args, spans: spansOf(e.Operands)}
	if !in.inOutput && !slices.ContainsFunc(c.args, isDeferred) && !slices.ContainsFunc(c.args, isInvalid) {
		for _, arg := range c.args {
			if m, ok := arg.(matrix); ok && !m.constant() {
				panic(c.fault("%s compares variables, so it has no value until the solution", Quote(e.Span())).
					withHint("a constraint stands on a line of its own, and cannot be stored or tested; it can be named: name: %s", Quote(e.Span())))
			}
		}
	}
	return in.apply(c)
}

// evalCall evaluates f(x), which is a call or an index.
func (in *interpreter) evalCall(e *lang.Call, results int) operand {
	var target operand = invalid{}
	if name, ok := e.X.(*lang.Name); ok {
		in.guarded(name.Span(), func() { target = in.lookup(name, true) })
	} else {
		target = in.eval(e.X)
	}
	if f, ok := target.(callable); ok {
		if e.Square {
			panic(faultAt(e.Span(), "%s is a function, and takes its arguments in parentheses", Quote(e.X.Span())))
		}
		return f.invoke(in, e, results)
	}
	if isInvalid(target) {
		// The arguments of an unknown function may have faults of their own, but labels and constraints among them are none.
		for _, arg := range e.Args {
			if _, isName := arg.(*lang.Name); isName {
				in.eval(arg)
			}
		}
		return target
	}
	if results == 0 {
		panic(faultAt(e.Span(), "%s is %s and no function, so this line does nothing", Quote(e.X.Span()), target.describe()).
			withHint("a constraint needs a relation, such as == 0"))
	}
	return in.apply(in.indexCall(indexed, e, e.X, target, e.Args))
}
