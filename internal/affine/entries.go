package affine

import (
	"slices"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
)

// expand appends the coefficients of the terms to cs.
func (w *Lowerer) expand(cs []coefficient, terms ...term) []coefficient {
	total := 0
	for _, t := range terms {
		total += t.expansion()
	}
	if !w.reserve(len(cs) + total) {
		return cs
	}
	cs = slices.Grow(cs, total)
	for _, t := range terms {
		if t.v.Structure != conic.Diagonal {
			cs = t.appendProducts(cs, t.l.entries, t.r.entries)
			continue
		}
		columns := t.r.transpose()
		for _, a := range t.l.entries {
			for _, b := range columns.row(a.col) {
				cs = append(cs, coefficient{int32(t.v.Offset) + a.col, a.row, b.col, t.scale * (a.value * b.value)})
			}
		}
	}
	return cs
}

// appendProducts appends the coefficients that arise from some entries of t.l and t.r.
func (t term) appendProducts(cs []coefficient, left, right []entry) []coefficient {
	for _, a := range left {
		for _, b := range right {
			if k, sign := t.index(a.col, b.col); sign != 0 {
				cs = append(cs, coefficient{k, a.row, b.row, sign * t.scale * (a.value * b.value)})
			}
		}
	}
	return cs
}

// explicit returns all of f as coefficients, not yet compact.
func (w *Lowerer) explicit(f *form) []coefficient {
	return w.expand(slices.Clone(f.coefficients), f.terms...)
}

// pick appends f(i, j) to g as its entry (row, col), and returns the new coefficients.
func (w *Lowerer) pick(g *form, row, col int, f *form, i, j int) []coefficient {
	start := len(g.coefficients)
	g.coefficients = append(g.coefficients, f.between(int32(i), int32(j), int32(j))...)
	for _, t := range f.terms {
		left, right := t.l.row(int32(i)), t.r.row(int32(j))
		if !w.fits(len(g.coefficients)+len(left)*len(right)) || !w.spend(1) {
			break
		}
		g.coefficients = t.appendProducts(g.coefficients, left, right)
	}
	added := g.coefficients[start:]
	for k := range added {
		added[k].row, added[k].col = int32(row), int32(col)
	}
	return added
}

// gather returns the entries of f that index names, as expr.OpGather does.
func (w *Lowerer) gather(f *form, rows, cols int, index []int) *form {
	g := &form{rows: rows, cols: cols}
	for at, k := range index {
		if k >= 0 && w.fits(len(g.coefficients)) {
			w.pick(g, at/cols, at%cols, f, k/f.cols, k%f.cols)
		}
	}
	return g
}

// entrywise returns the entries combine(f(i, j), b(i, j)) where b is not zero. Combine is linear in f.
func (w *Lowerer) entrywise(f *form, b dense.Matrix, combine func(x, b float64) float64) *form {
	g := &form{rows: b.Rows, cols: b.Cols}
	spread := f.rows != b.Rows || f.cols != b.Cols
	if spread {
		f = &form{rows: 1, cols: 1, coefficients: compact(w.explicit(f), byEntry)}
		if !w.fits(len(f.coefficients) * dense.Nonzeros(b)) {
			return g
		}
	}
	for i := range b.Rows {
		for j, v := range b.Row(i) {
			var added []coefficient
			switch {
			case v == 0:
			case spread:
				added = w.pick(g, i, j, f, 0, 0)
			default:
				added = w.pick(g, i, j, f, i, j)
			}
			for k := range added {
				added[k].value = combine(added[k].value, v)
			}
		}
	}
	return g
}

// selection returns the given rows and columns of f.
func (w *Lowerer) selection(f *form, rows, cols []int) *form {
	g := &form{rows: len(rows), cols: len(cols)}
	if g.rows == 0 || g.cols == 0 {
		return g
	}
	for _, t := range f.terms {
		t.l, t.r = t.l.selectRows(rows), t.r.selectRows(cols)
		if n := len(t.l.entries) * len(t.r.entries); n == 1 {
			g.coefficients = t.appendProducts(g.coefficients, t.l.entries, t.r.entries)
		} else if n > 0 && w.reserve(len(t.l.entries)+len(t.r.entries)) {
			g.terms = append(g.terms, t)
		}
	}
	if len(f.coefficients) == 0 {
		return g
	}
	targets := make(map[int32][]int32, len(cols))
	for j, source := range cols {
		targets[int32(source)] = append(targets[int32(source)], int32(j))
	}
	first, last := int32(slices.Min(cols)), int32(slices.Max(cols))
	for i, source := range rows {
		for _, c := range f.between(int32(source), first, last) {
			for _, j := range targets[c.col] {
				g.coefficients = append(g.coefficients, coefficient{c.unknown, int32(i), j, c.value})
			}
		}
		if !w.fits(len(g.coefficients)) {
			break
		}
	}
	return g
}
