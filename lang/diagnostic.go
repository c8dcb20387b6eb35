package lang

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Severity tells whether a Diagnostic stops the model from being solved.
type Severity uint8

// The severities.
const (
	Error Severity = iota
	Warning
)

// Diagnostic is a fault or a doubt at a place in a model.
type Diagnostic struct {
	Span     Span
	Severity Severity
	Message  string
	Hint     string // the usual cure, if one is known
	Calls    []Span // the calls that led to Span, innermost first
}

// Error returns "file:line:column: message", the source line with the span marked,
// the hint and the call sites, on a line each.
func (d Diagnostic) Error() string {
	var b strings.Builder
	if d.Span.Source != nil {
		fmt.Fprintf(&b, "%s: ", d.Span)
	}
	if d.Severity == Warning {
		b.WriteString("warning: ")
	}
	b.WriteString(d.Message)
	b.WriteString(excerpt(d.Span))
	if d.Hint != "" {
		b.WriteString("\n  hint: " + d.Hint)
	}
	for _, call := range d.Calls {
		fmt.Fprintf(&b, "\n  called from %s%s", call, excerpt(call))
	}
	return b.String()
}

// Diagnostics is all that was found in one run.
type Diagnostics []Diagnostic

// Error returns the text of each diagnostic in turn.
func (ds Diagnostics) Error() string {
	texts := make([]string, len(ds))
	for i, d := range ds {
		texts[i] = d.Error()
	}
	return strings.Join(texts, "\n")
}

// Err returns ds as an error, or nil if it holds nothing worse than warnings.
func (ds Diagnostics) Err() error {
	if slices.ContainsFunc(ds, func(d Diagnostic) bool { return d.Severity == Error }) {
		return ds
	}
	return nil
}

// excerptReach is how many bytes an excerpt shows on each side of the start of
// its span, so that a line of generated data does not flood the terminal.
const excerptReach = 100

// excerpt returns the first line of a span and, under it, a line that marks the span.
// Each is preceded by a newline.
func excerpt(s Span) string {
	if s.Source == nil {
		return ""
	}
	text := s.Source.Text
	start, end := s.Source.lineBounds(s.Line())
	from, to := runeStart(text, max(start, s.Start-excerptReach)), runeStart(text, min(end, s.Start+excerptReach))
	before, marked, after := text[from:s.Start], text[s.Start:min(s.End, to)], text[min(s.End, to):to]
	if from > start {
		before = "…" + before
	}
	if to < end {
		after += "…"
	}
	number := fmt.Sprint(s.Line())
	return fmt.Sprintf("\n  %s | %s\n  %*s | %*s%s", number, printable(before+marked+after),
		len(number), "", width(before), "", strings.Repeat("^", max(1, width(marked))))
}

// runeStart moves an offset back to the start of its character.
func runeStart(text string, offset int) int {
	for offset > 0 && offset < len(text) && !utf8.RuneStart(text[offset]) {
		offset--
	}
	return offset
}

// printable replaces tabs and control characters, which would move a terminal's cursor.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

// width returns the number of columns that text takes on a screen.
func width(text string) int {
	n := 0
	for _, r := range text {
		switch {
		case r < utf8.RuneSelf:
			n++
		case unicode.In(r, unicode.Mn, unicode.Cf):
		case unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul):
			n += 2
		default:
			n++
		}
	}
	return n
}
