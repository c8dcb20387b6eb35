package interp

import (
	"slices"

	"github.com/lmic-lang/lmic/internal/plural"
)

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

func (s sizes) of(k int) int { return s.value[s.root(k)] }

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
