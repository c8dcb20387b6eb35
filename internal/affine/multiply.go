package affine

import (
	"slices"

	"github.com/lmic-lang/lmic/internal/dense"
)

// denseAdvantage is roughly how many multiplications the dense kernel makes in the time of one sparse
// multiplication or of storing one entry.
const denseAdvantage = 32

// multiply returns a·b.
func (w *Lowerer) multiply(a, b *factor) *factor {
	switch {
	case b.rows <= len(a.entries) && b.multiple() == 1:
		return a
	case a.rows <= len(b.entries) && a.multiple() == 1:
		return b
	}
	products := 0
	for _, e := range a.entries {
		products += len(b.row(e.col))
	}
	c := &factor{rows: a.rows, cols: b.cols}
	if !w.reserve(min(products, c.rows*c.cols)) {
		return c
	}
	m, k, n := float64(a.rows), float64(a.cols), float64(b.cols)
	if float64(products) > m*k*n/denseAdvantage+m*k+k*n+m*n {
		return sparse(w.threads.Mul(dense.N, dense.N, a.dense(1), b.dense(1)))
	}
	if !w.spend(products / denseAdvantage) {
		return c
	}
	if len(w.sums) < b.cols {
		w.sums = make([]float64, b.cols)
	}
	var touched []int32
	runs(a.entries, func(x, y entry) bool { return x.row == y.row }, func(row []entry) {
		touched = touched[:0]
		for _, e := range row {
			for _, g := range b.row(e.col) {
				if w.sums[g.col] == 0 {
					touched = append(touched, g.col)
				}
				w.sums[g.col] += e.value * g.value
			}
		}
		slices.Sort(touched)
		for _, j := range touched {
			if w.sums[j] != 0 {
				c.entries = append(c.entries, entry{row[0].row, j, w.sums[j]})
			}
			w.sums[j] = 0
		}
	})
	return c
}

// leftProduct returns m·f, and takes m over.
func (w *Lowerer) leftProduct(m *factor, f *form) *form {
	g := &form{rows: m.rows, cols: f.cols}
	if c := m.multiple(); c != 0 {
		g.place(f, placement{scale: c})
		return g
	}
	if len(f.coefficients) > 0 {
		g.coefficients = w.multiplyCoefficients(f.coefficients, m.transpose())
	}
	// With its sign moved into the scale, the factor of −A'·P is that of P·A.
	sign := 1.0
	if len(m.entries) > 0 && m.entries[0].value < 0 {
		sign = -1
		for k := range m.entries {
			m.entries[k].value *= -1
		}
	}
	for _, t := range f.terms {
		t.l, t.scale = w.multiply(m, t.l), sign*t.scale
		if len(t.l.entries) > 0 {
			g.terms = append(g.terms, t)
		}
	}
	return g
}

// multiplyCoefficients returns the coefficients of m·f from those of f and from m'. Each column of each
// unknown's matrix becomes a row of one factor, so that dense data meets the dense kernel.
func (w *Lowerer) multiplyCoefficients(cs []coefficient, mT *factor) []coefficient {
	transposed := make([]coefficient, len(cs))
	for k, c := range cs {
		transposed[k] = coefficient{c.unknown, c.col, c.row, c.value}
	}
	var heads []coefficient
	stacked := &factor{cols: mT.rows, entries: make([]entry, 0, len(cs))}
	sameColumn := func(a, b coefficient) bool { return a.unknown == b.unknown && a.row == b.row }
	runs(compact(transposed, byUnknown), sameColumn, func(column []coefficient) {
		for _, c := range column {
			stacked.entries = append(stacked.entries, entry{int32(len(heads)), c.col, c.value})
		}
		heads = append(heads, column[0])
	})
	stacked.rows = len(heads)
	product := w.multiply(stacked, mT)
	result := make([]coefficient, len(product.entries))
	for k, e := range product.entries {
		result[k] = coefficient{heads[e.row].unknown, e.col, heads[e.row].row, e.value}
	}
	return result
}

// inner returns ⟨weights, f⟩, using ⟨W, L·V·R'⟩ = ⟨L'·W·R, V⟩.
func (w *Lowerer) inner(weights *factor, f *form) *form {
	g := &form{rows: 1, cols: 1}
	for _, e := range weights.entries {
		for _, c := range f.between(e.row, e.col, e.col) {
			g.coefficients = append(g.coefficients, coefficient{unknown: c.unknown, value: e.value * c.value})
		}
	}
	for _, t := range f.terms {
		gradient := w.multiply(weights, t.r)
		if t.l.multiple() != 1 {
			gradient = w.multiply(t.l.transpose(), gradient)
		}
		if !w.reserve(len(g.coefficients) + len(gradient.entries)) {
			break
		}
		g.coefficients = slices.Grow(g.coefficients, len(gradient.entries))
		for _, e := range gradient.entries {
			if k, sign := t.index(e.row, e.col); sign != 0 {
				g.coefficients = append(g.coefficients, coefficient{unknown: k, value: sign * t.scale * e.value})
			}
		}
	}
	return g
}
