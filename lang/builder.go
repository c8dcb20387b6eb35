package lang

import (
	"fmt"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/lmic-lang/lmic/internal/limit"
)

// builder turns the statement in its reader into a syntax tree. After a fault it goes
// on, and what it returns is thrown away.
type builder struct {
	reader
	statements  matches[statementRule]
	expressions matches[expressionRule]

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
				"split it up, or use a matrix or a for loop")
			return node
		}
		t := b.tokens[i]
		b.places = append(b.places, int32(i))
		switch {
		case t.kind == openMatrix:
			i = int(t.closer)
		case b.joins(i, levelSum), b.joins(i, levelProduct):
			for b.joins(i, level(t)) {
				i = b.operandEnd(i)
			}
			t.kind, i = tail, i-1
		}
		b.shape = append(b.shape, byte(t.kind))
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

// joins reports whether tokens[i] is a binary operator of the given level.
func (b *builder) joins(i, at int) bool {
	return i < len(b.tokens) && b.isBinary(i) && level(b.tokens[i]) == at
}

// operandEnd returns the index of the token that ends the term or factor after the operator at tokens[i].
func (b *builder) operandEnd(i int) int {
	at := level(b.tokens[i])
	for i++; i < len(b.tokens); i++ {
		switch t := b.tokens[i]; {
		case t.kind.opens():
			i = int(t.closer)
		case b.isBinary(i) && level(t) <= at, t.kind == kwNot, t.kind.closes(),
			t.kind == colon, t.kind == assign, t.kind == comma, t.kind == nextEntry, t.kind == nextRow, t.kind == kwBy:
			return i
		}
	}
	return i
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
