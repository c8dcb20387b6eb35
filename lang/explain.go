package lang

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// explain says what is wrong with a statement that cannot go on at tokens[i],
// which may be its end.
func (b *builder) explain(i int) {
	if b.fault != nil {
		return
	}
	t, before := b.at(i), b.at(i-1)
	switch {
	case t.kind == illegal:
		b.failForeign(t)
	case b.explainMisuse(i), b.explainKeyword(i), b.explainForm(i):
	case t.kind == assign && before.kind.endsOperand():
		b.explainEquals(i)
	case before.kind.endsOperand() && t.kind.startsOperand():
		b.explainJuxtaposed(before, t)
	case t.kind == semicolon:
		b.fail(b.span(t), "a semicolon cannot stand inside these brackets",
			"arguments and indices are parted by commas; a matrix takes [ ], and a product with it takes *")
	case t.kind == comma && before.kind.endsOperand():
		b.fail(b.span(t), "only one value can stand here", "a matrix is written [a, b] and a list {a, b}; a decimal number takes a point")
	case before.kind == dot:
		b.fail(b.span(before), "the name of a field is missing after this point", "a statement ends with its line, without a full stop")
	case before.kind.endsOperand():
		b.fail(b.span(t), fmt.Sprintf("%s cannot stand here", b.quote(t)), "")
	default:
		b.explainMissingValue(before, t)
	}
}

// quote returns the text of a token, cut to fit in a message.
func (b *builder) quote(t token) string {
	const room = 40
	if text := b.text(t); len(text) > room {
		return text[:runeStart(text, room)] + "…"
	}
	return b.text(t)
}

func (b *builder) explainMissingValue(before, t token) {
	hint := ""
	switch {
	case t.op == Mul && (before.kind == openParen || before.kind == sign):
		hint = "a lone * is a whole block of a matrix, with no sign or brackets; X + (*) is written He(X)"
	case before.kind == power && (t.op == Mul || t.kind == transpose):
		hint = "the conjugate transpose is A'"
	case before.kind == colon && (t.kind.closes() || t.kind == comma):
		hint = "a range needs both ends: 2:end"
	case before.kind == eof && (t.kind == operator || t.kind == power):
		hint = continuationHint
	}
	switch {
	case before.kind == eof || before.start == before.end || before.kind.opens():
		b.fail(b.span(t), "a value is missing before "+b.quote(t), hint)
	default:
		b.fail(b.span(before), "a value is missing after "+b.quote(before), hint)
	}
}

const continuationHint = "to go on with a statement, end the line above with the operator or with ..."

// explainJuxtaposed explains two operands in a row.
func (b *builder) explainJuxtaposed(before, t token) {
	left, right := b.quote(before), b.quote(t)
	hint := "a product is written with *"
	switch {
	case before.kind == number && t.kind == number:
		hint = "the entries of a matrix stand inside [ ]; a number has one point and no spaces"
	case before.kind == number && t.kind == identifier && !t.spaced && strings.ContainsAny(right, "eE") && len(right) == 1:
		hint = "an exponent needs digits: 1e-3; a product is written with *"
	case t.kind == identifier && (before.kind == number || before.kind == identifier):
		hint = fmt.Sprintf("for a product write %s*%s", left, right)
	case before.kind.closes() && t.kind == openSquare:
		hint += "; blocks side by side are parted by a comma"
	}
	b.fail(b.span(before).To(b.span(t)), fmt.Sprintf("an operator is missing between %s and %s", left, right), hint)
}

func (b *builder) explainEquals(i int) {
	at, twoBack := b.span(b.at(i)), b.at(i-2).kind
	head := b.head().kind
	switch {
	case head == kwIf || head == kwElseif:
		b.fail(at, "= gives a value to a name; it does not compare", "to compare write ==")
	case b.at(i-1).kind == identifier && (twoBack == openParen || twoBack == comma) && b.depthAt(i) > 0:
		b.fail(at, "= cannot stand inside brackets", "arguments are given by position, without their names; to compare write ==")
	default:
		b.fail(at, "= cannot stand here", "a statement gives one value one name; for an equality constraint write ==")
	}
}

// depthAt returns the number of brackets that are open at tokens[i].
func (b *builder) depthAt(i int) int {
	depth := 0
	for _, t := range b.tokens[:i] {
		if t.kind.opens() && int(t.closer) >= i {
			depth++
		}
	}
	return depth
}

// explainKeyword explains a keyword that stands where a name or a value should.
func (b *builder) explainKeyword(i int) bool {
	t := b.at(i)
	if i == 1 && (t.kind == assign || t.kind == operator) {
		t = b.head()
	}
	word := b.text(t)
	if k, _ := keyword(word); k == identifier {
		return false
	}
	switch before := b.at(i - 1).kind; {
	case t == b.head() || !before.endsOperand():
		b.fail(b.span(t), word+" is a keyword, so it cannot be a name", "choose another name")
	case t.kind == kwFor:
		b.fail(b.span(t), "for must start a statement", "put the loop around what it repeats: for i in 1:N … end")
	case t.kind.startsStatement():
		b.fail(b.span(t), word+" must start a statement", "put it on a new line")
	default:
		return false
	}
	return true
}

// forms shows how each statement is written.
var forms = [kindCount]string{
	kwParam:    "param A, or param n = 4",
	kwVar:      "var t, s or var P, Q: symmetric(n) or var P{1:N}: matrix(m, n), with one structure to a line",
	kwMinimize: "minimize trace(P), or minimize a by bisection in lo:hi",
	kwMaximize: "maximize trace(P), or maximize a by bisection in lo:hi",
	kwOutput:   "output K, or output K = L/Q",
	kwFor:      "for i in 1:N, or for A in {A1, A2}",
	kwIf:       "if n > 1",
	kwElseif:   "elseif n > 1",
	kwElse:     "else, alone on its line",
	kwEnd:      "end, alone on its line",
	kwDef:      "def f(a, b = 1)",
	kwImport:   `import control, or import "mine.lmi", with one module to a line`,
}

// explainForm explains a fault in the frame of a statement, rather than in one of its expressions.
func (b *builder) explainForm(i int) bool {
	head, t, before := b.head(), b.at(i), b.at(i-1)
	var inFrame bool
	switch head.kind {
	case kwVar:
		inFrame = b.depthAt(i) == 0
	case kwParam, kwOutput:
		inFrame = b.depthAt(i) == 0 && !b.inBindingValue(i)
	case kwFor:
		inFrame = i <= 2
	case kwDef:
		inFrame = b.depthAt(i) == 0 || b.depthAt(i) == 1 && !b.inBindingValue(i)
	case kwMinimize, kwMaximize:
		inFrame = i == 1 || before.kind == kwBy || before.kind == kwBisection
	case kwIf, kwElseif:
		inFrame = i == 1 && t.kind == eof
	case kwImport, kwElse, kwEnd:
		inFrame = true
	}
	switch {
	case !inFrame:
	case t.kind == eof:
		b.fail(b.whole(), fmt.Sprintf("this %s is not complete", b.text(head)), "write "+forms[head.kind])
	default:
		b.fail(b.span(t), fmt.Sprintf("%s cannot follow %s here", b.quote(t), b.quote(before)), "write "+forms[head.kind])
	}
	return inFrame
}

// inBindingValue reports whether tokens[i] lies after the = of an item of name = value, ….
func (b *builder) inBindingValue(i int) bool {
	depth := 0
	for _, t := range slices.Backward(b.tokens[:i]) {
		switch {
		case t.kind.closes():
			depth++
		case t.kind.opens():
			depth--
		case depth == 0 && (t.kind == assign || t.kind == comma):
			return t.kind == assign
		}
	}
	return false
}

// explainIdle explains a statement that is only the value e.
func (b *builder) explainIdle(e Expr) {
	hint := "a constraint needs a relation, such as >= 0; to report a value write output NAME = …"
	text := b.source.Text[:b.head().start]
	switch e := e.(type) {
	case *Name:
		hint = fmt.Sprintf("to report it write output %s; a constraint needs a relation, such as >= 0", e.Name)
	case *Chain:
		if op := e.Operators[0]; op.Op == And || op.Op == Or {
			b.fail(op.Span, fmt.Sprintf("constraints cannot be joined by %s", op.Span.Text()),
				"write each on a line of its own; all of them hold together, and a choice between them is not convex")
		}
	}
	switch last, _ := utf8.DecodeLastRuneInString(text); {
	case b.head().kind == sign:
		hint = continuationHint
	case b.head().kind == number && last == ',':
		hint = "a comma ends a statement; a decimal number takes a point: 1.5"
	}
	b.fail(b.whole(), "this statement has no effect", hint)
}
