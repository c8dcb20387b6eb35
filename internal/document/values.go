package document

import (
	"fmt"
	"html"
	"slices"
	"strconv"
	"strings"

	"github.com/lmic-lang/lmic/internal/plural"
	"github.com/lmic-lang/lmic/internal/value"
)

// What is larger than this is summarised: it would not fit a terminal.
const (
	mostRows    = 20
	mostColumns = 10
	mostItems   = 10 // of a list
)

// Values shows each field as "name = value". Large values are summarised unless Full is set.
type Values struct {
	Record value.Record
	Full   bool
	Beside bool // the values are matrices of one shape, to be set side by side
}

// shown is a name with either the cells of a matrix or a line of words.
type shown struct {
	name, words string
	cells       [][]string
	large       *value.Matrix // to be summarised
	cut         bool          // the words stand for the rest of a list
}

func (s shown) line() string {
	if s.large != nil {
		return summary(s.large)
	}
	return s.words
}

// Summarises reports whether some entries are not shown.
func (v Values) Summarises() bool {
	return slices.ContainsFunc(v.all(), func(s shown) bool { return s.large != nil || s.cut })
}

// all returns the matrices and strings of the record, with lists and records taken apart.
func (v Values) all() []shown {
	var all []shown
	for _, f := range v.Record {
		all = v.appendShown(all, f.Name, f.Value)
	}
	return all
}

func (v Values) appendShown(all []shown, name string, x value.Value) []shown {
	switch x := x.(type) {
	case *value.Matrix:
		return append(all, v.matrix(name, x))
	case value.String:
		return append(all, shown{name: name, words: strconv.Quote(string(x))})
	case value.Unsupported:
		return append(all, shown{name: name, words: string(x)})
	case value.Record:
		for _, f := range x {
			all = v.appendShown(all, name+"."+f.Name, f.Value)
		}
	case value.List:
		if len(x) == 0 {
			return append(all, shown{name: name, words: "{}"})
		}
		for k, item := range x {
			if k == mostItems && !v.Full {
				return append(all, shown{name: fmt.Sprintf("%s{%d:end}", name, k+1), words: plural.Count(len(x)-k, "more item"), cut: true})
			}
			all = v.appendShown(all, fmt.Sprintf("%s{%d}", name, k+1), item)
		}
	}
	return all
}

func (v Values) matrix(name string, m *value.Matrix) shown {
	switch {
	case len(m.Re) == 0:
		return shown{name: name, words: fmt.Sprintf("empty %d×%d", m.Rows, m.Cols)}
	case len(m.Re) == 1:
		return shown{name: name, words: entry(m, 0, Number)}
	case !v.Full && (m.Rows > mostRows || m.Cols > mostColumns):
		return shown{name: name, large: m}
	}
	return shown{name: name, cells: cells(m)}
}

// text sets matrices apart by blank lines, and keeps one-line values together.
func (v Values) text() string {
	var groups [][]string // the lines between blank lines
	afterMatrix := false
	for _, s := range v.all() {
		lines, isMatrix, last := s.lines(), s.cells != nil, len(groups)-1
		switch {
		case last >= 0 && !isMatrix && !afterMatrix && !v.Beside:
			groups[last] = append(groups[last], lines...)
		case last >= 0 && v.Beside && widest(beside(groups[last], lines)) <= lineWidth:
			groups[last] = beside(groups[last], lines)
		default:
			groups = append(groups, lines)
		}
		afterMatrix = isMatrix
	}
	texts := make([]string, len(groups))
	for k, lines := range groups {
		texts[k] = strings.Join(lines, "\n") + "\n"
	}
	return strings.Join(texts, "\n")
}

func (s shown) lines() []string {
	if s.cells == nil {
		return []string{s.name + " = " + s.line()}
	}
	lines, widths := []string{s.name + " ="}, columnWidths(s.cells)
	for _, row := range s.cells {
		var b strings.Builder
		for j, cell := range row {
			fmt.Fprintf(&b, "  %*s", widths[j], cell)
		}
		lines = append(lines, b.String())
	}
	return lines
}

// beside joins two groups of as many lines, side by side.
func beside(left, right []string) []string {
	const gap = 5
	joined := make([]string, len(left))
	for k := range joined {
		joined[k] = fmt.Sprintf("%-*s%s", widest(left)+gap, left[k], right[k])
	}
	return joined
}

func widest(lines []string) (w int) {
	for _, line := range lines {
		w = max(w, width(line))
	}
	return w
}

func (v Values) html() string { return valuesHTML(v.all()...) }

func valuesHTML(values ...shown) string {
	var b strings.Builder
	for _, s := range values {
		b.WriteString(`<div class="value">` + element("var", s.name) + " = " + html.EscapeString(s.line()))
		if s.cells != nil {
			b.WriteString(`<table class="matrix">`)
			for _, row := range s.cells {
				b.WriteString("<tr>")
				for _, cell := range row {
					b.WriteString(element("td", strings.ReplaceAll(cell, "-", "−")))
				}
				b.WriteString("</tr>")
			}
			b.WriteString("</table>")
		}
		b.WriteString("</div>\n")
	}
	return "<div class=\"values\">\n" + b.String() + "</div>\n"
}

// Formula is a named matrix whose entries are expressions.
type Formula struct {
	Name  string
	Cells [][]string
}

func (f Formula) shown() shown {
	if len(f.Cells) == 1 && len(f.Cells[0]) == 1 {
		return shown{name: f.Name, words: f.Cells[0][0]}
	}
	cells := make([][]string, len(f.Cells))
	for i, row := range f.Cells {
		for _, cell := range row {
			cells[i] = append(cells[i], "  "+cell) // more room than between the terms of a cell
		}
	}
	return shown{name: f.Name, cells: cells}
}

func (f Formula) text() string { return strings.Join(f.shown().lines(), "\n") + "\n" }
func (f Formula) html() string { return valuesHTML(f.shown()) }
