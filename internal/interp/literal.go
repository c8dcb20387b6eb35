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

// inferSizes gives each 0, I and * its size. Blocks in a row have one height, and if all rows are equally
// long, blocks in a column have one width; I is square, and * has the transposed shape of its mirror image.
func (l literal) inferSizes() {
	n, grid := len(l.rows), true
	for _, row := range l.rows {
		grid = grid && len(row) == len(l.rows[0])
	}
	// Size i is the height of row i, and size n+j the width of column j or, outside a grid, of argument j.
	column := func(j int, b cell) int {
		if grid {
			return n + j
		}
		return n + b.arg
	}
	sizes := newSizes(n + len(l.args))
	l.each(func(i, j int, b *cell) {
		switch l.args[b.arg].(type) {
		case identity:
			sizes.unite(i, column(j, *b))
		case star:
			l.checkStar(i, j, grid)
			sizes.unite(i, n+i)
			sizes.unite(j, n+j)
		default:
			if l.isZero(*b) {
				b.height, b.width = unknownSize, unknownSize
			}
		}
	})
	// A row or column goes by its own blocks, so that a fault is found where it is.
	own := slices.Repeat([]int{unknownSize}, len(sizes.parent))
	fix := func(k, size int) {
		if own[k] <= 0 && size != unknownSize {
			own[k] = size
			sizes.fix(k, size)
		}
	}
	l.each(func(i, j int, b *cell) {
		fix(i, b.height)
		fix(column(j, *b), b.width)
	})
	size := func(k int) int {
		if own[k] != unknownSize {
			return own[k]
		}
		return sizes.of(k)
	}
	// A named zero is the scalar that it is unless something stretches it.
	l.each(func(i, j int, b *cell) {
		if e, _ := l.args[b.arg].(identity); (e.orScalar || l.namedZero(b.arg)) && max(size(i), size(column(j, *b))) <= 1 {
			sizes.settle(i, 1)
			sizes.settle(column(j, *b), 1)
		}
	})
	l.each(func(i, j int, b *cell) {
		if b.height == unknownSize {
			l.stretch(b, size(i), size(column(j, *b)))
		}
	})
	l.each(func(i, j int, b *cell) {
		if l.args[b.arg] == (star{}) {
			b.height, b.width = l.rows[j][i].width, l.rows[j][i].height
		}
	})
	l.each(func(_, _ int, b *cell) {
		if b.height == unknownSize || b.width == unknownSize {
			l.settleZero(b)
		}
	})
}

func (l literal) each(visit func(i, j int, b *cell)) {
	for i, row := range l.rows {
		for j := range row {
			visit(i, j, &row[j])
		}
	}
}

// stretch gives a 0, I or * the height and width of its place, as far as they are known.
func (l literal) stretch(b *cell, height, width int) {
	b.height, b.width = height, width
	if _, ok := l.args[b.arg].(identity); !ok {
		return
	}
	if height == unknownSize {
		panic(unsized(l.spans[b.arg]))
	}
	if width != height {
		panic(faultAt(l.spans[b.arg], "%s is square, but its row and column leave it a place of %d×%d", l.text(b.arg), height, width).
			withHint("check the shapes of its neighbours; eye(m, n) has any shape"))
	}
}

// settleZero makes a size of a 0 that nothing fixes 1, unless the block would then be a guess at a matrix.
func (l literal) settleZero(b *cell) {
	lone := slices.ContainsFunc(l.rows, func(row []cell) bool { return len(row) > 1 }) && len(l.rows) == 1
	if lone && b.height > 1 {
		panic(faultAt(l.spans[b.arg], "nothing here fixes the width of this 0").withHint("write zeros(%d, n); likewise eye(n) for I", b.height))
	}
	if b.height == unknownSize {
		b.height = 1
	}
	if b.width == unknownSize {
		b.width = 1
	}
}

func (l literal) checkStar(i, j int, grid bool) {
	span := l.spans[l.rows[i][j].arg]
	switch {
	case !grid || len(l.rows[0]) != len(l.rows):
		panic(faultAt(span, "* mirrors the block across the diagonal, so each of the %s needs %s", plural.Count(len(l.rows), "row"), plural.Count(len(l.rows), "block")).
			withHint("part the blocks with commas: inside [ ] a space can part them too, as in [a -b]"))
	case i == j:
		panic(faultAt(span, "* cannot stand on the diagonal, where it has no block to mirror"))
	case l.args[l.rows[j][i].arg] == star{}:
		panic(faultAt(span, "this * mirrors another *").withHint("write out block (%d,%d) or block (%[2]d,%[1]d)", i+1, j+1))
	}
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

// sizes is a set of sizes of which some are known to be equal: a union-find structure.
type sizes struct{ parent, value []int }

func newSizes(n int) sizes { return sizes{count(0, n), slices.Repeat([]int{unknownSize}, n)} }

func (s sizes) root(k int) int {
	for s.parent[k] != k {
		s.parent[k] = s.parent[s.parent[k]]
		k = s.parent[k]
	}
	return k
}

func (s sizes) unite(a, b int) { s.parent[s.root(a)] = s.root(b) }
func (s sizes) of(k int) int   { return s.value[s.root(k)] }

// settle gives a size that is still unknown a value.
func (s sizes) settle(k, size int) {
	if s.of(k) == unknownSize {
		s.fix(k, size)
	}
}

func (s sizes) fix(k, size int) {
	if s.of(k) <= 0 {
		s.value[s.root(k)] = size
	}
}
