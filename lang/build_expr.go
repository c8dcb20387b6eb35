package lang

import (
	"fmt"
	"slices"

	"github.com/alecthomas/participle/v2/lexer"
)

// The levels of precedence, from the loosest.
const (
	levelOr = iota
	levelAnd
	levelNot
	levelRelation
	levelRange
	levelSum
	levelProduct
	levelFactor
)

// level returns the precedence of a binary operator other than a power.
func level(t token) int {
	switch {
	case t.kind == colon:
		return levelRange
	case t.kind == sign:
		return levelSum
	case t.op == Or:
		return levelOr
	case t.op == And:
		return levelAnd
	case t.op.IsRelation():
		return levelRelation
	}
	return levelProduct
}

func (b *builder) expression(r *expressionRule) Expr {
	e, _ := b.climb(levelOr, r.First, r.Rest)
	return e
}

// optional builds an expression that may be absent.
func (b *builder) optional(r *expressionRule) Expr {
	if r == nil {
		return nil
	}
	return b.expression(r)
}

func (b *builder) expressionList(rules []*expressionRule) []Expr {
	list := make([]Expr, len(rules))
	for i, r := range rules {
		list[i] = b.expression(r)
	}
	return list
}

// climb builds first and the links after it for as long as their operators are of the
// level loosest or tighter. It returns the links that are left.
func (b *builder) climb(loosest int, first *factorRule, links []*linkRule) (Expr, []*linkRule) {
	var e Expr
	if len(first.Nots) == 0 {
		e = b.factor(first)
	} else {
		if loosest > levelNot {
			b.explain(b.index(first.Nots[0]))
			return b.factor(first), nil
		}
		b.stacked += len(first.Nots)
		e, links = b.climb(levelRelation, &factorRule{Base: first.Base, Postfix: first.Postfix}, links)
		b.stacked -= len(first.Nots)
		e = b.prefixed(first.Nots, e)
	}
	for len(links) > 0 && level(b.token(links[0].Op)) >= loosest && b.fault == nil {
		at := level(b.token(links[0].Op))
		chain := &Chain{Operands: append(make([]Expr, 0, 2), e)}
		for len(links) > 0 && level(b.token(links[0].Op)) == at {
			if link := links[0]; at >= levelSum {
				for i := b.index(link.Op); b.joins(i, at) && b.fault == nil; i = b.operandEnd(i) {
					b.extend(chain, b.tokens[i], b.expressionAt(i+1, b.operandEnd(i)))
				}
				links = links[1:]
			} else {
				e, links = b.climb(at+1, link.Factor, links[1:])
				b.extend(chain, b.token(link.Op), e)
			}
		}
		if len(chain.Operators) == 0 { // after a fault
			break
		}
		if e = chain; at == levelRange {
			e = b.rangeOf(chain.expr, chain.Operands)
		}
	}
	return e, links
}

func (b *builder) extend(chain *Chain, op token, operand Expr) {
	chain.Operands = append(chain.Operands, operand)
	chain.Operators = append(chain.Operators, Operator{op.op, b.span(op)})
	chain.span = chain.Operands[0].Span().To(operand.Span())
}

func (b *builder) rangeOf(whole expr, parts []Expr) Expr {
	if len(parts) == 2 {
		return &Range{whole, parts[0], nil, parts[1]}
	}
	if len(parts) > 3 {
		b.fail(whole.span, fmt.Sprintf("this range has %d parts", len(parts)), "write from:to or from:step:to")
	}
	return &Range{whole, parts[0], parts[1], parts[2]}
}

// prefixed applies prefix operators to e, the last one first.
func (b *builder) prefixed(prefixes []lexer.Token, e Expr) Expr {
	for _, prefix := range slices.Backward(prefixes) {
		t := b.token(prefix)
		e = &Unary{expr{b.span(t).To(e.Span())}, t.op, e}
	}
	return e
}

func (b *builder) factor(r *factorRule) Expr {
	b.stacked += len(r.Postfix)
	e := b.unsigned(r.Base)
	for _, postfix := range r.Postfix {
		switch {
		case postfix.Selector != nil:
			e = b.selected(e, postfix.Selector)
		case postfix.Exponent != nil:
			op := b.token(postfix.Op)
			exponent := b.prefixed(postfix.Exponent.Signs, b.unsigned(postfix.Exponent))
			e = &Chain{expr{e.Span().To(exponent.Span())}, []Expr{e, exponent}, []Operator{{op.op, b.span(op)}}}
		default:
			op := b.token(postfix.Op)
			e = &Unary{expr{e.Span().To(b.span(op))}, op.op, e}
		}
	}
	b.stacked -= len(r.Postfix)
	return b.prefixed(r.Base.Signs, e)
}

// unsigned builds an operand with its selectors but without its signs.
func (b *builder) unsigned(r *signedRule) Expr {
	marks := len(r.Signs) + len(r.Selectors)
	b.stacked += marks
	e := b.primary(r)
	if b.stacked > maxStacked {
		b.fail(e.Span(), fmt.Sprintf("more than %d signs, powers, transposes and indices are stacked on this value", maxStacked),
			"give names to the inner parts")
	}
	for _, selector := range r.Selectors {
		e = b.selected(e, selector)
	}
	b.stacked -= marks
	return e
}

func (b *builder) primary(r *signedRule) Expr {
	switch {
	case r.Inner != nil:
		return &Paren{expr{b.brackets(b.token(r.First))}, b.expression(r.Inner)}
	case present(r.List):
		return &List{expr{b.brackets(b.token(r.List))}, b.expressionList(r.Items)}
	}
	t := b.token(r.First)
	at := expr{b.span(t)}
	switch t.kind {
	case number:
		value, imaginary, err := numberValue(b.text(t))
		if err != nil {
			b.fail(at.span, "this number is too large", "numbers reach 1.79e308; write inf for infinity")
		}
		return &Number{at, value, imaginary}
	case quoted:
		return &String{at, stringValue(b.text(t))}
	case openMatrix:
		return b.matrix(b.index(r.First))
	case kwEnd:
		if b.indexing == 0 {
			b.fail(at.span, "end has no value outside an index", "x(end) is the last entry of x; the end of a block stands on a line of its own")
		}
		return &End{at}
	case tilde:
		if !b.targets {
			b.failForeign(t)
		}
	}
	return b.name(t)
}

func (b *builder) selected(x Expr, r *selectorRule) Expr {
	open := b.token(r.First)
	if !open.kind.opens() {
		field := b.name(open)
		if _, ok := x.(*Number); ok {
			b.fail(field.span, "a number has no fields", "a product is written with *")
		}
		return &Field{expr{x.Span().To(field.span)}, x, field}
	}
	whole := expr{x.Span().To(b.brackets(open))}
	_, isNumber := x.(*Number)
	if _, isMatrix := x.(*Matrix); isNumber || isMatrix && open.kind == openSquare {
		b.explain(b.index(r.First))
	}
	b.indexing++
	args := make([]Expr, len(r.Args))
	for i, arg := range r.Args {
		if arg.X != nil {
			args[i] = b.expression(arg.X)
		} else {
			args[i] = &Colon{expr{b.span(b.token(arg.All))}}
		}
	}
	b.indexing--
	if open.kind != openBrace {
		return &Call{whole, x, args, open.kind == openSquare}
	}
	if len(args) != 1 {
		b.fail(b.brackets(open), "a list takes one index", "write As{i}; for a list of lists, As{i}{j}")
		return x
	}
	return &Item{whole, x, args[0]}
}
