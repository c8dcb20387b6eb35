// Package lang reads and writes the text of .lmi models: the grammar, the syntax
// tree with positions and comments, diagnostics and the formatter.
//
// Text is read in steps. A scanner cuts it into tokens. A reader gathers them into
// statements and applies MATLAB's spacing rule. The grammar gives each statement its
// form, a builder makes its tree or explains its fault, and Parse nests the blocks.
package lang

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lmic-lang/lmic/internal/format/text"
	"github.com/lmic-lang/lmic/internal/limit"
)

// Parse reads a model in any common encoding. It returns a tree even if there are
// errors, with a Bad in place of each statement that has one.
func Parse(name string, src []byte) (*File, Diagnostics) {
	source, diagnostics := decode(name, src)
	if diagnostics != nil {
		return &File{Source: source, Diagnostics: diagnostics}, diagnostics
	}
	b := newBuilder(source)
	var n nester
	for b.next() {
		s := b.statement()
		if b.fault != nil {
			n.errors = append(n.errors, *b.fault)
		}
		b.halted = !n.add(s, b.role(), b.whole()) || b.halted
	}
	file := &File{Source: source, Stmts: n.finish(b.halted), Comments: b.comments}
	file.Help = fileHelp(file)
	diagnostics = slices.Concat(n.errors, b.notes)
	slices.SortStableFunc(diagnostics, func(x, y Diagnostic) int { return cmp.Compare(x.Span.Start, y.Span.Start) })
	file.Diagnostics = diagnostics
	return file, diagnostics
}

// ParseExpr reads one expression, such as the value of a setting.
// The expression is nil if there are errors.
func ParseExpr(name, text string) (Expr, Diagnostics) {
	source, diagnostics := decode(name, []byte(text))
	if diagnostics != nil {
		return nil, diagnostics
	}
	b := newBuilder(source)
	var e Expr
	if !b.next() {
		b.fail(Span{Source: source}, "a value is missing", "")
	}
	if b.head().kind == label { // the start of a range
		b.tokens[0].kind = identifier
	}
	if b.fault == nil {
		e = b.expressionAt(0, len(b.tokens))
	}
	if b.fault == nil && b.next() {
		b.fault = nil
		b.fail(b.whole(), "only one value can stand here", "a decimal number takes a point: 1.5; a matrix takes brackets: [1, 2; 3, 4]")
	}
	if diagnostics = b.notes; b.fault != nil {
		diagnostics = append(diagnostics, *b.fault)
	}
	if diagnostics.Err() != nil {
		return nil, diagnostics
	}
	return e, diagnostics
}

// decode returns the text of a model, or says why it has none.
func decode(name string, src []byte) (*Source, Diagnostics) {
	refuse := func(message, hint string) (*Source, Diagnostics) {
		source := newSource(name, "")
		return source, Diagnostics{{Span: Span{Source: source}, Message: message, Hint: hint}}
	}
	if len(src) > limit.SourceBytes {
		return refuse(fmt.Sprintf("the model is larger than %d MiB", limit.SourceBytes>>20),
			`keep large data in a file and read it with load("file")`)
	}
	decoded := string(text.Decode(src))
	if strings.Contains(decoded, "\x00") {
		return refuse("this file is not text", "save the model as plain text")
	}
	for _, lineBreak := range [...]string{"\u0085", "\u2028", "\u2029", "\v"} {
		decoded = strings.ReplaceAll(decoded, lineBreak, "\n")
	}
	return newSource(name, decoded), nil
}
