package document

import (
	"html"
	"strings"
	"unicode/utf8"
)

// Column is the title and the kind of a column of a Table.
type Column struct {
	Title string
	Kind  Kind
}

// Kind decides how the cells of a column are set.
type Kind int

// The kinds.
const (
	Words   Kind = iota
	Numbers      // aligned on the right
	Source       // in a fixed-width font
)

// Table is rows of cells under titled columns.
type Table struct {
	Columns []Column
	Rows    [][]string
}

// Add appends a row, with a cell for each column.
func (t *Table) Add(cells ...string) { t.Rows = append(t.Rows, cells) }

// Titles returns the titles of the columns.
func (t Table) Titles() []string {
	titles := make([]string, len(t.Columns))
	for j, c := range t.Columns {
		titles[j] = c.Title
	}
	return titles
}

// Line returns one row as text, with each cell padded to at least its width.
func (t Table) Line(cells []string, widths []int) string {
	padded := make([]string, len(cells))
	for j, cell := range cells {
		padding := strings.Repeat(" ", max(0, widths[j]-width(cell)))
		if t.Columns[j].Kind == Numbers {
			padded[j] = padding + cell
		} else {
			padded[j] = cell + padding
		}
	}
	return strings.TrimRight(strings.Join(padded, "  "), " ") + "\n"
}

func (t Table) text() string {
	if len(t.Rows) == 0 {
		return ""
	}
	rows := append([][]string{t.Titles()}, t.Rows...)
	widths := columnWidths(rows)
	var b strings.Builder
	for _, row := range rows {
		b.WriteString(t.Line(row, widths))
	}
	return b.String()
}

func (t Table) html() string {
	if len(t.Rows) == 0 {
		return ""
	}
	var b strings.Builder
	row := func(tag string, cells []string) {
		b.WriteString("<tr>")
		for j, cell := range cells {
			class := [...]string{Words: "", Numbers: ` class="number"`, Source: ` class="source"`}[t.Columns[j].Kind]
			b.WriteString("<" + tag + class + ">" + html.EscapeString(cell) + "</" + tag + ">")
		}
		b.WriteString("</tr>\n")
	}
	b.WriteString("<div class=\"wide\"><table>\n")
	row("th", t.Titles())
	for _, cells := range t.Rows {
		row("td", cells)
	}
	return b.String() + "</table></div>\n"
}

func columnWidths(rows [][]string) []int {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for j, cell := range row {
			widths[j] = max(widths[j], width(cell))
		}
	}
	return widths
}

func width(s string) int { return utf8.RuneCountInString(s) }
