package lang

import (
	"slices"
	"strings"
	"unicode"
)

// Format returns a model in the one style, as UTF-8. It sets indentation, spacing and
// the spelling of operators, and aligns the columns of a matrix that has a line for
// each row. It keeps comments and the author's line breaks, and never changes what the
// model means. A model with syntax errors is not formatted: the error is a Diagnostics.
func Format(name string, src []byte) ([]byte, error) {
	file, diagnostics := Parse(name, src)
	if err := diagnostics.Err(); err != nil {
		return nil, err
	}
	f := formatter{
		reader: reader{scanner: scanner{source: file.Source}}, pending: file.Comments,
		underSubjectTo: map[int]bool{}, tight: map[int]bool{}, withCommas: map[int]bool{},
	}
	f.surveyBlock(file.Stmts)
	for _, s := range file.Stmts {
		Inspect(s, f.survey)
	}
	for f.next() {
		f.statement()
	}
	f.lineBreak(len(f.source.Text), 0, 0, true)
	return f.page.bytes(), nil
}

// indentWidth is the indentation of a block, and of the lines that continue a statement.
const indentWidth = 2

// formatter prints the tokens of each statement as the reader has classed them.
type formatter struct {
	reader
	page    page
	printed int    // the offset up to which the source has been printed
	pending []Span // the comments after that
	blocks  []int  // the indentation of the first line of each open block
	shares  bool   // the latest statement may share its line with the next

	// What the tree tells of the statements, operators and matrices that start at an offset.
	underSubjectTo, tight, withCommas map[int]bool
}

func (f *formatter) survey(n Node) bool {
	switch n := n.(type) {
	case *For:
		f.surveyBlock(n.Body)
	case *Def:
		f.surveyBlock(n.Body)
	case *If:
		for _, b := range n.Branches {
			f.surveyBlock(b.Body)
		}
	case *Range: // 1:n-1, since 1:n - 1 reads as (1:n) - 1
		for _, part := range []Expr{n.From, n.Step, n.To} {
			if sum, ok := part.(*Chain); ok {
				for _, op := range sum.Operators {
					f.tight[op.Span.Start] = true
				}
			}
		}
	case *Matrix:
		if slices.ContainsFunc(n.Rows, func(row []Expr) bool { return slices.ContainsFunc(row, printsWithSpaces) }) {
			f.withCommas[n.span.Start] = true
		}
	}
	return true
}

// surveyBlock marks what lies between a "subject to" and the last of its constraints.
func (f *formatter) surveyBlock(block []Stmt) {
	unmarked := len(block)
	for i, s := range block {
		switch s.(type) {
		case *SubjectTo:
			unmarked = i + 1
		case *Constraint, *CallStmt, *For, *If:
			for ; unmarked <= i; unmarked++ {
				f.underSubjectTo[block[unmarked].Span().Start] = true
			}
		case *Assign, *Update:
		default:
			unmarked = len(block)
		}
	}
}

func printsWithSpaces(e Expr) bool {
	switch e := e.(type) {
	case *Chain:
		return e.Operators[0].Op <= Sub
	case *Unary:
		return e.Op == Not
	}
	return false
}

func (f *formatter) statement() {
	head, start := f.head().kind, int(f.head().start)
	body := 0
	if n := len(f.blocks); n > 0 {
		body = f.blocks[n-1] + indentWidth
	}
	if f.underSubjectTo[start] {
		body += indentWidth
	}
	indent, shares := body, false
	switch head {
	case kwFor, kwIf, kwDef:
		f.blocks = append(f.blocks, indent)
	case kwElseif, kwElse:
		indent -= indentWidth
	case kwEnd:
		indent -= indentWidth
		f.blocks = f.blocks[:len(f.blocks)-1]
	default:
		shares = head != kwSubjectTo
	}
	if shares && f.shares && !f.breaksBefore(start) {
		f.page.write("; ")
	} else {
		f.lineBreak(start, body, indent, true)
	}
	f.printed, f.shares = start, shares
	f.run(0, len(f.tokens), indent+indentWidth)
}

// breaksBefore reports whether the source has a line break between what is printed and an offset.
func (f *formatter) breaksBefore(offset int) bool {
	return strings.Contains(f.source.Text[f.printed:offset], "\n")
}

// lineBreak prints the comments up to an offset and starts a line for what stands there.
// With paragraphs, one of several empty lines is kept; without, none.
func (f *formatter) lineBreak(offset, commentIndent, indent int, paragraphs bool) {
	startLine := func(offset, indent int) {
		f.page.newLine(indent, paragraphs && strings.Count(f.source.Text[f.printed:offset], "\n") > 1)
	}
	for ; len(f.pending) > 0 && f.pending[0].Start < offset; f.pending = f.pending[1:] {
		comment := f.pending[0]
		text := comment.Text()
		if text[0] != '#' && text[0] != '%' { // it stood after ...
			text = "# " + text
		}
		text = strings.TrimRightFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) })
		f.printed = min(f.printed, comment.Start)
		switch {
		case strings.Contains(text, "\n"): // a block comment stays as it is
			startLine(comment.Start, comment.Column()-1)
			f.page.write(text)
		case f.page.started() && !f.breaksBefore(comment.Start):
			f.page.comment = text
		default:
			startLine(comment.Start, commentIndent)
			if blockMark(text) > 0 { // alone on a line it would open a block comment
				text = text[:1] + " " + text[1:]
			}
			f.page.write(text)
		}
		f.printed = comment.End
	}
	startLine(offset, indent)
	f.printed = offset
}
