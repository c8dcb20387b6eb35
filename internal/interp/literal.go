package interp

import (
	"slices"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/plural"
	"github.com/lmic-lang/lmic/lang"
)

func (in *interpreter) evalMatrix(e *lang.Matrix) operand {
	if a, ok := plainNumbers(e); ok {
		m := constant(a)
		in.charge(m, e.Span())
		return m
	}
	lengths := make([]int, len(e.Rows))
	for i, row := range e.Rows {
		lengths[i] = len(row)
	}
	return in.apply(in.newCall(func(c *call) operand { return concatenation(c, lengths) }, "a block matrix", e, slices.Concat(e.Rows...)...))
}

// plainNumbers is the short way for a literal of data: rows of one length that hold only real numbers.
func plainNumbers(e *lang.Matrix) (dense.Matrix, bool) {
	if len(e.Rows) == 0 {
		return dense.New(0, 0), true
	}
	var data []float64
	for _, row := range e.Rows {
		for _, entry := range row {
			negative := false
			if u, ok := entry.(*lang.Unary); ok && u.Op == lang.Sub {
				entry, negative = u.X, true
			}
			n, ok := entry.(*lang.Number)
			if !ok || n.Imaginary || len(row) != len(e.Rows[0]) {
				return dense.Matrix{}, false
			}
			if data = append(data, n.Value); negative {
				data[len(data)-1] = 0 - n.Value
			}
		}
	}
	return dense.Over(len(e.Rows), len(e.Rows[0]), data), true
}

// cell is one block of a literal.
type cell struct {
	arg           int
	height, width int // unknownSize until something fixes them
}

// literal is a block matrix whose sizes are being found.
type literal struct {
	*call
	rows [][]cell
}

// concatenation joins the arguments, which come in rows of the given lengths.
func concatenation(c *call, lengths []int) operand {
	if slices.ContainsFunc(c.args, func(x operand) bool { _, ok := x.(*list); return ok }) {
		return joinLists(c)
	}
	l, cells, open := literal{call: c}, make([]cell, len(c.args)), false
	for k, arg := range c.args {
		switch arg.(type) {
		case identity, star:
			cells[k], open = cell{k, unknownSize, unknownSize}, true
		default:
			m := c.matrix(k)
			cells[k] = cell{k, m.rows(), m.cols()}
		}
	}
	for _, n := range lengths {
		l.rows, cells = append(l.rows, cells[:n]), cells[n:]
	}
	// What MATLAB accepts means what it does there. Otherwise each 0 may stretch.
	if open || l.misfit() != nil {
		l.inferSizes()
		if f := l.misfit(); f != nil {
			panic(f)
		}
	}
	return l.assemble()
}

// joinLists returns the items of all the lists among the arguments, with any other argument as one item.
func joinLists(c *call) operand {
	var joined *list
	for k, arg := range c.args {
		l, ok := arg.(*list)
		switch m, isMatrix := arg.(matrix); {
		case isMatrix && m.rows() == 0 && m.cols() == 0:
			continue
		case arg == star{}:
			panic(c.wrong(k, "lists or their items"))
		case !ok:
			l = newList([]operand{arg}, c.span)
		}
		if joined == nil {
			joined = l
			continue
		}
		if work := len(l.items); c.solution == nil {
			if !joined.spare {
				work += len(joined.items)
			}
			c.in.spend(2*work, c.span)
			c.in.allocate(2*work, c.span)
		}
		joined = joined.joined(l.items, c.span)
	}
	return joined
}

// extent returns the height and width of a row of blocks. As in MATLAB, a 0×0 block takes no part.
func extent(row []cell) (height, width int) {
	for _, b := range row {
		height, width = max(height, b.height), width+b.width
	}
	return height, width
}

// misfit returns the first place where the blocks do not fit together, or nil.
func (l literal) misfit() *fault {
	first, firstWidth := -1, 0
	for i, row := range l.rows {
		height, width := extent(row)
		for _, b := range row {
			if b.height != height && (b.height != 0 || b.width != 0) {
				tallest := row[slices.IndexFunc(row, func(b cell) bool { return b.height == height })]
				f := faultAt(l.spans[b.arg], "the blocks of row %d differ in height: %s is %s and %s is %s", i+1,
					l.text(b.arg), describeShape(b.height, b.width), l.text(tallest.arg), describeShape(tallest.height, tallest.width))
				if b.height == 1 && b.width == 1 {
					return f.withHint("a scalar does not stretch: write %s*I for a multiple of the identity", asFactor(l.text(b.arg)))
				}
				return f.withHint("is a transpose missing? Only 0, I and * take their size from their neighbours")
			}
		}
		switch {
		case height == 0 && width == 0:
		case first < 0:
			first, firstWidth = i, width
		case width != firstWidth:
			return l.ragged(first, i)
		}
	}
	return nil
}

// ragged returns the fault that two rows differ in width.
func (l literal) ragged(first, i int) *fault {
	row := l.rows[i]
	_, width := extent(row)
	_, firstWidth := extent(l.rows[first])
	f := faultAt(l.spans[row[0].arg].To(l.spans[row[len(row)-1].arg]), "row %d of this matrix has %s, but row %d has %d",
		i+1, plural.Count(width, "column"), first+1, firstWidth)
	if len(row) != len(l.rows[first]) {
		return f.withHint("inside [ ] a space can part entries: [a -b] has two, and [a - b] has one")
	}
	for j, b := range row {
		if above := l.rows[first][j]; above.width != b.width {
			return f.withHint("in column %d, %s is %s and %s is %s", j+1,
				l.text(above.arg), describeShape(above.height, above.width), l.text(b.arg), describeShape(b.height, b.width))
		}
	}
	return f
}

func (l literal) isZero(b cell) bool {
	m, ok := l.args[b.arg].(matrix)
	return ok && m.zeroScalar()
}

func (l literal) assemble() matrix {
	var s assembly
	top, width := 0, 0
	for _, row := range l.rows {
		h, w := extent(row)
		top, width = top+h, max(width, w)
	}
	l.fit(top, width)
	top = 0
	for i, row := range l.rows {
		left := 0
		for j, b := range row {
			if l.args[b.arg] == (star{}) {
				if mirror := l.rows[j][i]; !l.isZero(mirror) {
					s.place(l.block(mirror).adjoint(), top, left)
				}
			} else if !l.isZero(b) || b.height*b.width == 1 {
				s.place(l.block(b), top, left)
			}
			left += b.width
		}
		h, _ := extent(row)
		top += h
	}
	return s.matrix(top, width)
}

func (l literal) block(b cell) matrix {
	if e, ok := l.args[b.arg].(identity); ok {
		return e.sized(b.height)
	}
	return l.matrix(b.arg)
}
