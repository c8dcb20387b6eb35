package kron

import (
	"slices"

	"github.com/lmic-lang/lmic/internal/dense"
)

// pendingRows is the number of explicit unknowns whose rows of the Schur matrix are computed side
// by side. They are added by one thread, since the row of one crosses the column of another.
const pendingRows = 16

func (o *Operator) explicitOf(unknown int) (explicit, bool) {
	k, ok := slices.BinarySearchFunc(o.explicit, unknown, func(e explicit, i int) int { return e.unknown - i })
	if !ok {
		return explicit{}, false
	}
	return o.explicit[k], true
}

// setExplicit makes w.dyads the matrix e: a dyad for each of its rows, of the unit vector and the row.
func (o *Operator) setExplicit(w *worker, e explicit) {
	a := &o.schur
	w.images = slices.Grow(w.images[:0], 2*e.rows*o.width)[:2*e.rows*o.width]
	clear(w.images)
	images := dense.Over(2*e.rows, o.width, w.images)
	w.dyads = w.dyads[:0]
	for n, c := range e.entries {
		if n == 0 || c.Row != e.entries[n-1].Row {
			k := 2 * len(w.dyads)
			w.dyads = append(w.dyads, dyad{a.column(o.identity.first + c.Row), image{images.Row(k), images.Row(k + 1)}, 1})
		}
		row, unit := w.dyads[len(w.dyads)-1].y, a.column(o.identity.first+c.Col)
		dense.Axpy(halved(c), unit.u, row.u)
		dense.Axpy(halved(c), unit.v, row.v)
	}
}

// againstExplicit sets dst to the Schur products of w.dyads with some explicit matrices. Their
// entries are the unknowns of a symmetric variable as large as the block; where they are many,
// the products with all its unknowns are formed at once.
func (o *Operator) againstExplicit(w *worker, dst []float64, others []explicit) {
	block := variable{Variable{Rows: o.size, Cols: o.size, Mirror: 1}, []term{{o.identity, o.identity, 0.5}}}
	products, entries := w.against(&o.schur, &block), 0
	for _, e := range others {
		entries += len(e.entries)
	}
	many := entries*scalarSlowdown > block.unknowns()*kernelSlowdown
	if many {
		w.packed = slices.Grow(w.packed[:0], block.unknowns())[:block.unknowns()]
		clear(w.packed)
		block.addProducts(w.packed, o.size, products)
	}
	for k, e := range others {
		sum := 0.0
		for _, c := range e.entries {
			if many {
				sum += c.Value * w.packed[c.Col*(c.Col+1)/2+c.Row]
			} else {
				sum += c.Value * block.productEntry(c.Row, c.Col, products)
			}
		}
		dst[k] = sum
	}
}

// addExplicit adds the products of the explicit matrices with the terms and with each other.
func (o *Operator) addExplicit(t dense.Threads, m dense.Matrix) {
	a := &o.schur
	if a.pending.Data == nil {
		a.pending = dense.New(min(pendingRows, len(o.explicit)), o.termUnknowns()+len(o.explicit))
	}
	for first := 0; first < len(o.explicit); first += pendingRows {
		count := min(pendingRows, len(o.explicit)-first)
		t.For(count, func(worker, k int) { o.explicitRow(&a.workers[worker], a.pending.Row(k), first+k) })
		for k := range count {
			o.scatter(m, a.pending.Row(k), first+k)
		}
	}
}

func (o *Operator) termUnknowns() int {
	n := 0
	for _, v := range o.variables {
		n += v.unknowns()
	}
	return n
}

// explicitRow fills row with the products of explicit matrix k with the terms, variable after
// variable, and then with the explicit matrices up to itself.
func (o *Operator) explicitRow(w *worker, row []float64, k int) {
	o.setExplicit(w, o.explicit[k])
	for i := range o.variables {
		v := &o.variables[i]
		clear(row[:v.unknowns()])
		v.addProducts(row[:v.unknowns()], v.Cols, w.against(&o.schur, v))
		row = row[v.unknowns():]
	}
	o.againstExplicit(w, row, o.explicit[:k+1])
}

// scatter adds what explicitRow computed to the lower triangle of m.
func (o *Operator) scatter(m dense.Matrix, row []float64, k int) {
	i := o.explicit[k].unknown
	for _, v := range o.variables {
		for n, x := range row[:v.unknowns()] {
			j := v.Offset + n
			if j == i { // terms × explicit and explicit × terms
				x *= 2
			}
			m.Add(max(i, j), min(i, j), x)
		}
		row = row[v.unknowns():]
	}
	for n, e := range o.explicit[:k+1] {
		m.Add(i, e.unknown, row[n])
	}
}
