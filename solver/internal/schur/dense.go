package schur

import (
	"context"

	"github.com/lmic-lang/lmic/internal/dense"
)

const (
	// panelRows outer products are gathered before one matrix product adds them all.
	panelRows = 128
	// panelDensity is the share of nonzeros from which that product beats a scalar loop.
	panelDensity = 0.2
	// stripeWidth is that of the stripes of a large factorisation. Cancellation is seen between them.
	stripeWidth = 768
)

// denseMatrix is a Matrix in the lower triangle of one array. The upper triangle is never touched.
type denseMatrix struct {
	array   dense.Matrix
	threads dense.Threads

	panel, weighted dense.Matrix // waiting outer products: rows v, and weight·v
	waiting         int
}

func newDense(m int, t dense.Threads) *denseMatrix {
	return &denseMatrix{array: dense.New(m, m), threads: t}
}

func (d *denseMatrix) Reset() {
	d.waiting = 0
	for i := range d.array.Rows {
		clear(d.array.Row(i)[:i+1])
	}
}

func (d *denseMatrix) AddRow(i int32, cols []int32, values []float64) {
	row := d.array.Row(int(i))[:i+1]
	for k, j := range cols {
		if int(j) < len(row) {
			row[j] += values[k]
		} else {
			d.array.Add(int(j), int(i), values[k])
		}
	}
}

func (d *denseMatrix) AddOuter(weight float64, vars []int32, v []float64) {
	m := d.array.Rows
	if float64(len(vars)) < panelDensity*float64(m)+4 {
		for k, i := range vars {
			sparseVector{vars[:k+1], v[:k+1]}.addTo(d.array.Row(int(i)), weight*v[k])
		}
		return
	}
	if d.panel.Data == nil {
		d.panel, d.weighted = dense.New(panelRows, m), dense.New(panelRows, m)
	}
	row, weighted := d.panel.Row(d.waiting), d.weighted.Row(d.waiting)
	clear(row)
	clear(weighted)
	sparseVector{vars, v}.addTo(row, 1)
	dense.Axpy(weight, row, weighted)
	if d.waiting++; d.waiting == panelRows {
		d.flush()
	}
}

func (d *denseMatrix) flush() {
	if k, m := d.waiting, d.array.Rows; k > 0 {
		d.threads.GemmLower(dense.T, dense.N, 1, d.panel.View(0, 0, k, m), d.weighted.View(0, 0, k, m), 1, d.array)
		d.waiting = 0
	}
}

func (d *denseMatrix) Diagonal(diagonal []float64) {
	d.flush()
	for i := range diagonal {
		diagonal[i] = d.array.At(i, i)
	}
}

func (d *denseMatrix) Factor(ctx context.Context, shift []float64) bool {
	d.flush()
	for i, s := range shift {
		d.array.Add(i, i, s)
	}
	return d.factorInStripes(ctx, stripeWidth)
}

func (d *denseMatrix) factorInStripes(ctx context.Context, stripe int) bool {
	a, m, k := d.array, d.array.Rows, 0
	for ; m-k > 6*stripe; k += stripe {
		rest := m - k - stripe
		corner, below := a.View(k, k, stripe, stripe), a.View(k+stripe, k, rest, stripe)
		if ctx.Err() != nil || !d.threads.Cholesky(corner) {
			return false
		}
		d.threads.Trsm(dense.Right, dense.T, corner, below)
		d.threads.Syrk(dense.N, -1, below, 1, a.View(k+stripe, k+stripe, rest, rest))
	}
	return m == 0 || d.threads.Cholesky(a.View(k, k, m-k, m-k))
}

func (d *denseMatrix) Forward(b dense.Matrix) {
	switch {
	case b.Cols == 0:
	case b.Rows == 1:
		dense.Trsv(dense.N, d.array, b.Row(0))
	default:
		d.threads.Trsm(dense.Right, dense.T, d.array, b)
	}
}

func (d *denseMatrix) Backward(v []float64) {
	if len(v) > 0 {
		dense.Trsv(dense.T, d.array, v)
	}
}
