package lang

import "slices"

// matrix builds the literal whose opening bracket is tokens[open].
func (b *builder) matrix(open int) *Matrix {
	m := &Matrix{expr: expr{b.brackets(b.tokens[open])}}
	closer := int(b.tokens[open].closer)
	if closer == open+1 {
		return m
	}
	var row []Expr
	for from, i := open+1, open+1; i <= closer && b.fault == nil; i++ {
		switch t := b.tokens[i]; {
		case t.kind.opens():
			i = int(t.closer)
		case t.kind == nextEntry:
			row, from = append(row, b.entry(from, i)), i+1
		case t.kind == nextRow || i == closer:
			row, from = append(row, b.entry(from, i)), i+1
			m.Rows, row = append(m.Rows, slices.Clone(row)), row[:0]
		}
	}
	if b.fault == nil {
		b.doubt(m)
	}
	return m
}

func (b *builder) entry(from, to int) Expr {
	if b.tokens[from].kind == star {
		return &Star{expr{b.span(b.tokens[from])}}
	}
	e := b.expressionAt(from, to)
	if relation, ok := asRelation(e); ok {
		b.fail(relation.Operators[0].Span, "a relation cannot be an entry of a matrix",
			"write each constraint on a line of its own, with no [ ] around it; a comparison of constants takes brackets: [(a > b), c]")
	}
	return e
}

// doubt warns of literals that MATLAB's rules read otherwise than their author is likely to mean.
func (b *builder) doubt(m *Matrix) {
	switch {
	case len(m.Rows) == 1 && nestedRows(m.Rows[0]):
		b.warn(m.span, "these rows are joined side by side, into one row", "rows are parted by a semicolon: [1, 2; 3, 4]")
	case slices.ContainsFunc(m.Rows, decimalCommas):
		b.warn(m.span, "the commas between these digits part entries", "a decimal number takes a point: 1.5")
	}
}

// nestedRows reports whether entries are written as the rows of a NumPy array: [[1, 2], [3, 4]].
func nestedRows(entries []Expr) bool {
	columns := 0
	for _, e := range entries {
		inner, ok := e.(*Matrix)
		if !ok || len(inner.Rows) != 1 || columns > 0 && len(inner.Rows[0]) != columns {
			return false
		}
		columns = len(inner.Rows[0])
	}
	return len(entries) > 1
}

// decimalCommas reports whether a row is written like [1,5 2,5]: some numbers are parted
// by a bare comma, never two in succession, and the others by space alone.
func decimalCommas(row []Expr) bool {
	commas, afterComma := 0, false
	for k := 1; k < len(row); k++ {
		before, after := row[k-1].Span(), row[k].Span()
		text := before.Source.Text
		if text[before.End] != ',' {
			afterComma = false
			continue
		}
		if afterComma || digits(text[before.End-1:before.End]) == 0 || digits(text[before.End+1:after.End]) == 0 {
			return false
		}
		commas, afterComma = commas+1, true
	}
	return commas > 0 && commas < len(row)-1
}
