package affine

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/lmic-lang/lmic/internal/dense"
)

// factor is an immutable sparse matrix. Its entries are not zero, and are sorted by row, then column.
// It has no row pointers, so its cost does not depend on the size of the block that it is placed in.
type factor struct {
	rows, cols int
	entries    []entry
	hash       uint64 // of the entries; 0 until it is needed
}

type entry struct {
	row, col int32
	value    float64
}

func identity(n int) *factor {
	f := &factor{rows: n, cols: n, entries: make([]entry, n)}
	for i := range int32(n) {
		f.entries[i] = entry{i, i, 1}
	}
	return f
}

func sparse(a dense.Matrix) *factor {
	f := &factor{rows: a.Rows, cols: a.Cols, entries: make([]entry, 0, dense.Nonzeros(a))}
	for i := range a.Rows {
		for j, v := range a.Row(i) {
			if v != 0 {
				f.entries = append(f.entries, entry{int32(i), int32(j), v})
			}
		}
	}
	return f
}

// gathered returns the factor in which the given entries, which it overwrites, add up.
func gathered(rows, cols int, entries []entry) *factor {
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Compare(pack(a.row, a.col), pack(b.row, b.col)) })
	f := &factor{rows: rows, cols: cols, entries: entries[:0]}
	runs(entries, func(a, b entry) bool { return a.row == b.row && a.col == b.col }, func(run []entry) {
		sum := run[0]
		for _, e := range run[1:] {
			sum.value += e.value
		}
		if sum.value != 0 {
			f.entries = append(f.entries, sum)
		}
	})
	return f
}

// dense returns scale·f.
func (f *factor) dense(scale float64) dense.Matrix {
	a := dense.New(f.rows, f.cols)
	for _, e := range f.entries {
		a.Set(int(e.row), int(e.col), scale*e.value)
	}
	return a
}

func (f *factor) row(i int32) []entry {
	from := func(i int32) int {
		return sort.Search(len(f.entries), func(k int) bool { return f.entries[k].row >= i })
	}
	return f.entries[from(i):from(i+1)]
}

// shift returns f moved down into a matrix of more rows.
func (f *factor) shift(down int32, rows int) *factor {
	if rows == f.rows {
		return f
	}
	g := &factor{rows: rows, cols: f.cols, entries: f.entries}
	if down != 0 {
		g.entries = slices.Clone(f.entries)
		for k := range g.entries {
			g.entries[k].row += down
		}
	}
	return g
}

func (f *factor) selectRows(index []int) *factor {
	g := &factor{rows: len(index), cols: f.cols}
	for i, source := range index {
		for _, e := range f.row(int32(source)) {
			g.entries = append(g.entries, entry{int32(i), e.col, e.value})
		}
	}
	return g
}

func (f *factor) transpose() *factor {
	entries := make([]entry, len(f.entries))
	if f.cols > len(entries) {
		for k, e := range f.entries {
			entries[k] = entry{e.col, e.row, e.value}
		}
		return gathered(f.cols, f.rows, entries)
	}
	next := make([]int32, f.cols+1)
	for _, e := range f.entries {
		next[e.col+1]++
	}
	for j := range f.cols {
		next[j+1] += next[j]
	}
	for _, e := range f.entries {
		entries[next[e.col]] = entry{e.col, e.row, e.value}
		next[e.col]++
	}
	return &factor{rows: f.cols, cols: f.rows, entries: entries}
}

// multiple returns c if f is c·I, and otherwise 0.
func (f *factor) multiple() float64 {
	if f.rows != f.cols || len(f.entries) != f.rows || f.rows == 0 {
		return 0
	}
	for _, e := range f.entries {
		if e.row != e.col || e.value != f.entries[0].value {
			return 0
		}
	}
	return f.entries[0].value
}

// catalog maps equal factors to one pointer.
type catalog map[uint64]*factor

// canonical returns the first factor seen that equals f, or f itself. Equal pointers mean equal factors;
// a collision of hashes only leaves two equal factors apart.
func (c catalog) canonical(f *factor) *factor {
	if f.hash == 0 {
		const prime = 0x9e3779b97f4a7c15
		h := uint64(pack(int32(f.rows), int32(f.cols)))
		for _, e := range f.entries {
			h = (h ^ uint64(pack(e.row, e.col))) * prime
			h = (h ^ h>>29 ^ math.Float64bits(e.value)) * prime
			h ^= h >> 32
		}
		f.hash = h | 1
	}
	g := c[f.hash]
	switch {
	case g == nil:
		c[f.hash] = f
	case g == f || g.rows == f.rows && g.cols == f.cols && slices.Equal(g.entries, f.entries):
		return g
	}
	return f
}
