package lang

import (
	"fmt"
	"slices"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/lmic-lang/lmic/internal/limit"
)

// builder turns the statement in its reader into a syntax tree. After a fault it goes
// on, and what it returns is thrown away.
type builder struct {
	reader
	statements  matches[statementRule]
	expressions matches[expressionRule]
	warnings    Diagnostics

	// The runs of tokens being built, as a stack: a statement, an entry of a matrix in
	// it, and so on. The latest starts at base.
	places []int32 // indices into tokens
	shape  shape
	base   int

	indexing int  // the number of calls and indices around the expression being built
	stacked  int  // the number of signs, transposes and selectors around it
	targets  bool // it is to the left of =
}

// maxStacked bounds the depth that a tree gains without brackets, as in ---x.
// It leaves room for a few such marks at each level of brackets.
const maxStacked = 4 * limit.Nesting

func newBuilder(source *Source) *builder {
	return &builder{
		reader:      reader{scanner: scanner{source: source}},
		statements:  matches[statementRule]{},
		expressions: matches[expressionRule]{},
	}
}

// parseRun parses tokens[from:to] as rule R and builds it. It returns the zero N if they do not fit.
func parseRun[R, N any](b *builder, m matches[R], from, to int, build func(*R) N) (node N) {
	defer func(base int) {
		b.places, b.shape, b.base = b.places[:b.base], b.shape[:b.base], base
	}(b.base)
	b.base = len(b.places)
	for i := from; i < to; i++ {
		if len(b.places)-b.base == limit.StatementSymbols {
			b.fail(b.span(b.tokens[from]),
				fmt.Sprintf("this statement is too long: it has more than %d names, numbers and marks", limit.StatementSymbols),
				"write a long sum as a product of matrices, or build it in a for loop")
			return node
		}
		t := b.tokens[i]
		b.places, b.shape = append(b.places, int32(i)), append(b.shape, byte(t.kind))
		if t.kind == openMatrix {
			i = int(t.closer)
		}
	}
	rule, failure := m.parse(b.shape[b.base:])
	if rule != nil {
		return build(rule)
	}
	if places := b.places[b.base:]; failure < len(places) {
		to = int(places[failure])
	}
	b.explain(to)
	return node
}

// expressionAt builds the expression in tokens[from:to].
func (b *builder) expressionAt(from, to int) Expr {
	if e := parseRun(b, b.expressions, from, to, b.expression); e != nil {
		return e
	}
	return b.placeholder(b.tokens[min(from, len(b.tokens)-1)])
}

// placeholder stands in for an expression that has a fault.
func (b *builder) placeholder(t token) Expr { return &Name{expr: expr{b.span(t)}} }

func present(t lexer.Token) bool { return t.Type != 0 }

// index and token find what the grammar has captured.
func (b *builder) index(t lexer.Token) int   { return int(b.places[b.base+t.Pos.Offset]) }
func (b *builder) token(t lexer.Token) token { return b.tokens[b.index(t)] }

// brackets returns the span from an opening bracket to its closing one.
func (b *builder) brackets(open token) Span { return b.span(open).To(b.span(b.tokens[open.closer])) }

func (b *builder) name(t token) *Name { return &Name{expr{b.span(t)}, normalName(b.text(t))} }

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
			b.fail(b.span(b.token(first.Nots[0])), "not cannot stand inside a sum, a product or a comparison", "put it in brackets: (not x)")
		}
		e, links = b.climb(levelRelation, &factorRule{Base: first.Base, Postfix: first.Postfix}, links)
		e = b.prefixed(first.Nots, e)
	}
	for len(links) > 0 && level(b.token(links[0].Op)) >= loosest && b.fault == nil {
		at := level(b.token(links[0].Op))
		operands := append(make([]Expr, 0, 2), e)
		var operators []Operator
		for len(links) > 0 && level(b.token(links[0].Op)) == at {
			op := b.token(links[0].Op)
			e, links = b.climb(at+1, links[0].Factor, links[1:])
			operands, operators = append(operands, e), append(operators, Operator{op.op, b.span(op)})
		}
		whole := expr{operands[0].Span().To(e.Span())}
		if at == levelRange {
			e = b.rangeOf(whole, operands)
		} else {
			e = &Chain{whole, operands, operators}
		}
	}
	return e, links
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
			op := b.token(postfix.Power)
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
	case present(r.Paren):
		return &Paren{expr{b.brackets(b.token(r.Paren))}, b.expression(r.Inner)}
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
	if present(r.Field) {
		field := b.name(b.token(r.Field))
		return &Field{expr{x.Span().To(field.span)}, x, field}
	}
	open := b.token(r.Open)
	whole := expr{x.Span().To(b.brackets(open))}
	_, isNumber := x.(*Number)
	if _, isMatrix := x.(*Matrix); isNumber || isMatrix && open.kind == openSquare {
		b.explain(b.index(r.Open))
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
