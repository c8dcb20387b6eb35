// Package affine turns the affine nodes of an expression graph into conic blocks. On the way a node is
// a sum of terms L·V·R' and sparse coefficients, so a matrix variable is not expanded into its entries
// unless the model asks for entries.
package affine

import (
	"cmp"
	"slices"
	"sort"

	"github.com/lmic-lang/lmic/internal/conic"
)

// form is the affine matrix function Σ terms + Σ coefficients. Repeated coefficients add up.
type form struct {
	rows, cols   int
	terms        []term
	coefficients []coefficient
}

// term is scale·l·V·r', with V' in place of V if transposed. Only a Full variable is transposed.
type term struct {
	v          conic.Variable
	transposed bool
	scale      float64
	l, r       *factor
}

// coefficient is value·y[unknown] at one entry.
type coefficient struct {
	unknown, row, col int32
	value             float64
}

// one is the unknown that is always 1, so that its coefficients are the constant part.
const one = -1

// transpose returns t'.
func (t term) transpose() term {
	t.l, t.r = t.r, t.l
	switch t.v.Structure {
	case conic.Full:
		t.transposed = !t.transposed
	case conic.Skew:
		t.scale = -t.scale
	}
	return t
}

// expansion returns the number of coefficients that the term stands for.
func (t term) expansion() int {
	if t.v.Structure != conic.Diagonal {
		return len(t.l.entries) * len(t.r.entries)
	}
	n, r := 0, t.r.transpose()
	for _, e := range t.l.entries {
		n += len(r.row(e.col))
	}
	return n
}

// index returns k and sign such that entry (a, b) of the term's V or V' is sign·y[k].
func (t term) index(a, b int32) (k int32, sign float64) {
	if t.transposed {
		a, b = b, a
	}
	unknown, sign := t.v.Index(int(a), int(b))
	return int32(unknown), sign
}

// size returns the number of entries that the form stores.
func (f *form) size() int {
	n := len(f.coefficients)
	for _, t := range f.terms {
		n += len(t.l.entries) + len(t.r.entries)
	}
	return n
}

// placement says how one form enters another: transposed or not, then scaled, then moved down and right.
type placement struct {
	transposed bool
	scale      float64
	row, col   int32
}

// at returns where the entry (i, j) goes.
func (p placement) at(i, j int32) (row, col int32) {
	if p.transposed {
		i, j = j, i
	}
	return p.row + i, p.col + j
}

// place adds g to f.
func (f *form) place(g *form, p placement) {
	f.coefficients = slices.Grow(f.coefficients, len(g.coefficients))
	for _, c := range g.coefficients {
		c.row, c.col = p.at(c.row, c.col)
		c.value *= p.scale
		f.coefficients = append(f.coefficients, c)
	}
	for _, t := range g.terms {
		if p.transposed {
			t = t.transpose()
		}
		t.scale *= p.scale
		t.l, t.r = t.l.shift(p.row, f.rows), t.r.shift(p.col, f.cols)
		f.terms = append(f.terms, t)
	}
}

func (f *form) transpose() *form {
	g := &form{rows: f.cols, cols: f.rows}
	g.place(f, placement{transposed: true, scale: 1})
	return g
}

// between returns the coefficients from entry (row, first) to entry (row, last) of a form sorted byEntry.
func (f *form) between(row, first, last int32) []coefficient {
	from := func(col int32) int {
		return sort.Search(len(f.coefficients), func(k int) bool {
			c := &f.coefficients[k]
			return c.row > row || c.row == row && c.col >= col
		})
	}
	return f.coefficients[from(first):from(last+1)]
}

func pack(a, b int32) int64 { return int64(a)<<32 + int64(b) }

func byEntry(a, b coefficient) int {
	if a.row != b.row || a.col != b.col {
		return cmp.Compare(pack(a.row, a.col), pack(b.row, b.col))
	}
	return int(a.unknown - b.unknown)
}

func byUnknown(a, b coefficient) int {
	if a.unknown != b.unknown {
		return int(a.unknown - b.unknown)
	}
	return cmp.Compare(pack(a.row, a.col), pack(b.row, b.col))
}

// compact sorts coefficients in place, adds up the repeated ones and drops zeros.
func compact(cs []coefficient, order func(a, b coefficient) int) []coefficient {
	slices.SortFunc(cs, order)
	kept := cs[:0]
	for k := 0; k < len(cs); {
		sum := cs[k]
		for k++; k < len(cs) && cs[k].unknown == sum.unknown && cs[k].row == sum.row && cs[k].col == sum.col; k++ {
			sum.value += cs[k].value
		}
		if sum.value != 0 {
			kept = append(kept, sum)
		}
	}
	return kept
}

// runs calls f for each longest run of items in which all are like the first.
func runs[T any](items []T, like func(first, other T) bool, f func([]T)) {
	for len(items) > 0 {
		n := 1
		for n < len(items) && like(items[0], items[n]) {
			n++
		}
		f(items[:n])
		items = items[n:]
	}
}
