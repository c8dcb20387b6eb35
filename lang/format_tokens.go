package lang

import (
	"slices"
	"strings"
)

// maxHang bounds the columns that alignment may add to a line. Past it, lines are
// indented and entries left unaligned, so that the output stays linear in the input.
const maxHang = 100

// run prints tokens[from:to]. A line that continues them is indented by hang.
func (f *formatter) run(from, to, hang int) {
	for i := from; i < to; i++ {
		t := f.tokens[i]
		if t.kind == comma || t.kind == transpose { // these never start a line
			f.page.write(f.spelling(t))
			continue
		}
		broke := f.keepBreak(t, hang, hang)
		before, after := f.spacing(i)
		if !broke && i > from && (before || f.tokens[i-1].kind == comma) {
			f.page.space()
		}
		if t.kind.opens() {
			f.brackets(i)
			i = int(t.closer)
			continue
		}
		f.page.write(f.spelling(t))
		f.printed = int(t.end)
		if after || broke && f.isBinary(i) { // in [ ] a sign with space only before it starts an entry
			f.page.space()
		}
	}
}

// keepBreak breaks the line before t if the source does, and reports whether it did.
func (f *formatter) keepBreak(t token, commentIndent, indent int) bool {
	if !f.breaksBefore(int(t.start)) {
		return false
	}
	gap := firstLine(f.source.Text[f.printed:t.start])
	if code := gap[:strings.IndexAny(gap+"#", "#%")]; strings.Contains(code, "...") || strings.Contains(code, "…") {
		f.page.space()
		f.page.write("...")
	}
	f.lineBreak(int(t.start), commentIndent, indent, false)
	return true
}

// spacing tells on which sides of tokens[i] a space stands.
func (f *formatter) spacing(i int) (before, after bool) {
	t := f.tokens[i]
	switch t.kind {
	case sign, operator:
		spaced := f.isBinary(i) && t.op <= Sub && !f.tight[int(t.start)]
		return spaced, spaced
	case colon: // of a label or of a structure
		return false, f.at(i-1).kind == label || f.head().kind == kwVar && f.beforeStructure(i)
	case assign, kwBy, kwBisection, kwIn:
		return true, true
	}
	return false, t.kind.startsStatement() || t.kind == kwNot
}

// beforeStructure reports whether the colon at tokens[i] of a var is followed only by
// a name and at most one pair of brackets.
func (f *formatter) beforeStructure(i int) bool {
	last := len(f.tokens) - 1
	return i+1 == last || f.at(i+2).kind == openParen && int(f.at(i+2).closer) == last
}

func (f *formatter) spelling(t token) string {
	switch text := f.text(t); {
	case t.op != 0:
		return t.op.String()
	case t.kind == identifier || t.kind == label || t.kind == kwMinimize || t.kind == kwMaximize:
		return normalName(text)
	case t.kind == number: // without a last point, which 5.*x would give to the operator
		return strings.TrimSuffix(plainNumber(text), ".")
	case t.kind == quoted:
		return `"` + strings.ReplaceAll(stringValue(text), `"`, `""`) + `"`
	case t.kind == assign && f.head().kind == kwFor:
		return terminals[kwIn]
	case t.kind == star:
		return "*"
	case t.kind == openMatrix:
		return "["
	case t.kind == openList:
		return "{"
	}
	return terminals[t.kind]
}

// brackets prints the brackets that open at tokens[open], with what they enclose. Lines
// inside them align with the first item, or are indented if that starts a line itself.
func (f *formatter) brackets(open int) {
	opener := f.tokens[open]
	closer := int(opener.closer)
	outer := f.page.margin
	f.page.write(f.spelling(opener))
	f.printed = int(opener.end)
	hang := f.page.column
	if hang > maxHang || f.breaksBefore(int(f.tokens[open+1].start)) {
		hang = min(outer, maxHang) + indentWidth
	}
	if opener.kind == openMatrix {
		f.matrix(open, hang)
	} else {
		f.run(open+1, closer, hang)
	}
	f.keepBreak(f.tokens[closer], hang, outer)
	f.page.write(f.spelling(f.tokens[closer]))
	f.printed = int(f.tokens[closer].end)
}

// cell is an entry of a matrix: tokens[from:to].
type cell struct{ from, to int }

// grid is a matrix literal as the source lays it out.
type grid struct {
	rows    [][]cell
	commas  bool // some entries are parted by a comma
	stacked bool // some row starts a line
	wrapped bool // some row goes over several lines
}

func (f *formatter) grid(open int) (g grid) {
	closer := int(f.tokens[open].closer)
	line := func(offset int32) int { return f.source.lineAt(int(offset)) }
	var row []cell
	for from, i := open+1, open+1; i <= closer && from < closer; i++ {
		switch t := f.tokens[i]; {
		case t.kind.opens():
			i = int(t.closer)
		case t.kind == nextEntry:
			g.commas = g.commas || t.start < t.end
			row, from = append(row, cell{from, i}), i+1
		case t.kind == nextRow || i == closer:
			row, from = append(row, cell{from, i}), i+1
			lastLine := line(f.tokens[i-1].end)
			g.wrapped = g.wrapped || line(f.tokens[row[0].from].start) < lastLine
			g.stacked = g.stacked || i < closer && line(f.tokens[i+1].start) > lastLine
			g.rows, row = append(g.rows, row), nil
		}
	}
	return g
}

// matrix prints the entries of a literal. They are parted by commas if the author used
// one or an entry holds a space, and by spaces if not.
func (f *formatter) matrix(open, hang int) {
	g := f.grid(open)
	between := ""
	if g.commas || f.withCommas[int(f.tokens[open].start)] {
		between = ","
	}
	var columns columns
	if g.stacked && !g.wrapped {
		columns = f.columns(g.rows)
	}
	for r, row := range g.rows {
		switch first := f.tokens[row[0].from]; {
		case r == 0 && !f.breaksBefore(int(first.start)):
		case r == 0 || g.stacked:
			f.lineBreak(int(first.start), hang, hang, r > 0)
		default:
			f.page.write("; ")
		}
		if columns.widths != nil {
			f.alignedRow(row, columns, between)
			continue
		}
		for c, entry := range row {
			if c > 0 {
				f.page.write(between)
				f.page.space()
			}
			f.run(entry.from, entry.to, hang)
		}
	}
}

// columns is the alignment of a matrix.
type columns struct {
	widths  []int
	numeric bool // every entry is a number, so they align on the right
}

func (f *formatter) columns(rows [][]cell) columns {
	all := columns{numeric: true}
	for _, row := range rows {
		for c, entry := range row {
			if c == len(all.widths) {
				all.widths = append(all.widths, 0)
			}
			if w := width(f.flat(entry)); w <= maxHang {
				all.widths[c] = max(all.widths[c], w)
			}
			all.numeric = all.numeric && !slices.ContainsFunc(f.tokens[entry.from:entry.to], func(t token) bool {
				return t.kind != number && t.kind != sign
			})
		}
	}
	return all
}

func (f *formatter) alignedRow(row []cell, all columns, between string) {
	for c, entry := range row {
		text := f.flat(entry)
		padding := strings.Repeat(" ", max(0, all.widths[c]-width(text)))
		if all.numeric {
			text, padding = padding+text, ""
		}
		f.page.write(text)
		if c < len(row)-1 {
			f.page.write(between + padding + " ")
		}
		f.printed = int(f.tokens[entry.to-1].end)
	}
}

// flat returns an entry that lies within one line, without printing it.
func (f *formatter) flat(entry cell) string {
	scratch := *f
	scratch.page, scratch.printed = page{}, int(f.tokens[entry.from].start)
	scratch.run(entry.from, entry.to, 0)
	return string(scratch.page.current)
}
