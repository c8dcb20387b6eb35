package kyp

import (
	"context"

	"gonum.org/v1/gonum/blas/blas64"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/lyapunov"
)

// storedBasis is the basis of lowRankBasis for a frame that is only triangular. Each element is
// the solution of a Lyapunov equation, and is kept in full: O(n³m) memory, and O(n⁴m²) operations
// for the Schur matrix.
type storedBasis struct {
	first, size int
	elements    dense.Matrix // a row for each: its lower triangle, by rows

	products dense.Matrix // u·E·v for a batch of elements, folded
	packed   []float64
	scratch  [][2]dense.Matrix // for each worker
}

// batchRows is the number of rows of the Schur matrix that one product forms.
const batchRows = 96

func storedBytes(f *frame) float64 {
	n, m, size := float64(f.states()), float64(f.inputs()), float64(f.size())
	return 8 * (n*m + m*(m+1)/2 + batchRows) * size * (size + 1) / 2
}

// newStoredBasis returns the basis, which is incomplete if ctx has ended.
func newStoredBasis(ctx context.Context, f *frame, first int) *storedBasis {
	n, m, size := f.states(), f.inputs(), f.size()
	count, entries := n*m+m*(m+1)/2, size*(size+1)/2
	b := &storedBasis{
		first: first, size: size, elements: dense.New(count, entries),
		products: dense.New(min(batchRows, count), entries), packed: make([]float64, entries),
	}
	b.reserve(f.threads)
	columns := f.b.Transpose()
	f.threads.For(n*m, func(worker, k int) {
		i, a, row := k%n, k/n, b.elements.Row(k)
		row[packedIndex(n+a, i)] = 1
		if dense.MaxAbs(columns.Row(a)) == 0 || ctx.Err() != nil {
			return
		}
		x := dense.Over(n, n, b.scratch[worker][0].Data)
		clear(x.Data)
		for j, v := range columns.Row(a) {
			x.Add(i, j, -v)
			x.Add(j, i, -v)
		}
		lyapunov.Solve(1, f.a, x)
		for j := range n {
			copy(row[packedIndex(j, 0):], x.Row(j)[:j+1])
		}
	})
	k := n * m
	for a := n; a < size; a++ {
		for c := n; c <= a; c, k = c+1, k+1 {
			b.elements.Set(k, packedIndex(a, c), 1)
		}
	}
	return b
}

func packedIndex(i, j int) int { return i*(i+1)/2 + j }

func (b *storedBasis) reserve(t dense.Threads) {
	for len(b.scratch) < max(int(t), 1) {
		b.scratch = append(b.scratch, [2]dense.Matrix{dense.New(b.size, b.size), dense.New(b.size, b.size)})
	}
}

// addUnpacked adds a packed symmetric matrix to both triangles of z.
func addUnpacked(z dense.Matrix, packed []float64) {
	for i := range z.Rows {
		row := packed[packedIndex(i, 0):][:i+1]
		dense.Axpy(1, row, z.Row(i)[:i+1])
		for j, x := range row[:i] {
			z.Add(j, i, x)
		}
	}
}

// fold sets packed so that its inner product with a packed symmetric E is ⟨E, x⟩.
func fold(packed []float64, x dense.Matrix) {
	for i := range x.Rows {
		row := packed[packedIndex(i, 0):][:i+1]
		copy(row, x.Row(i))
		for j := range i {
			row[j] += x.At(j, i)
		}
	}
}

// Apply adds Σ yₖ Eₖ to both triangles of z.
func (b *storedBasis) Apply(z blas64.General, y []float64, threads int) {
	dense.Threads(threads).Gemv(dense.T, 1, b.elements, y[b.first:][:b.elements.Rows], 0, b.packed)
	addUnpacked(dense.Matrix(z), b.packed)
}

// Adjoint adds ⟨Eₖ, x⟩ to every yₖ.
func (b *storedBasis) Adjoint(y []float64, x blas64.General, threads int) {
	fold(b.packed, dense.Matrix(x))
	dense.Threads(threads).Gemv(dense.N, 1, b.elements, b.packed, 1, y[b.first:][:b.elements.Rows])
}

// eachBatch calls f with the folded u·Eₖ·v of some elements from k = first on, until all are done.
func (b *storedBasis) eachBatch(t dense.Threads, u, v dense.Matrix, f func(first int, products dense.Matrix)) {
	b.reserve(t)
	for first := 0; first < b.elements.Rows; first += batchRows {
		products := b.products.View(0, 0, min(batchRows, b.elements.Rows-first), b.products.Cols)
		t.For(products.Rows, func(worker, k int) {
			e, ue := b.scratch[worker][0], b.scratch[worker][1]
			clear(e.Data)
			addUnpacked(e, b.elements.Row(first+k))
			dense.Threads(1).Gemm(dense.N, dense.N, 1, u, e, 0, ue)
			dense.Threads(1).Gemm(dense.N, dense.N, 1, ue, v, 0, e)
			fold(products.Row(k), e)
		})
		f(first, products)
	}
}

// AddSchur adds trace(Eₖ u Eₗ v) to m(k, l) for k ≥ l.
func (b *storedBasis) AddSchur(m, u, v blas64.General, threads int) {
	t := dense.Threads(threads)
	b.eachBatch(t, dense.Matrix(u), dense.Matrix(v), func(first int, products dense.Matrix) {
		rows, entries, at := products.Rows, products.Cols, b.first+first
		t.Gemm(dense.N, dense.T, 1, products, b.elements.View(0, 0, first, entries), 1, dense.Matrix(m).View(at, b.first, rows, first))
		t.GemmLower(dense.N, dense.T, 1, products, b.elements.View(first, 0, rows, entries), 1, dense.Matrix(m).View(at, at, rows, rows))
	})
}

// AddSchurDiagonal adds trace(Eₖ u Eₖ v) to every dₖ.
func (b *storedBasis) AddSchurDiagonal(d []float64, u, v blas64.General, threads int) {
	b.eachBatch(dense.Threads(threads), dense.Matrix(u), dense.Matrix(v), func(first int, products dense.Matrix) {
		for k := range products.Rows {
			d[b.first+first+k] += dense.Dot(products.Row(k), b.elements.Row(first+k))
		}
	})
}

// Cost estimates the floating-point operations of one Apply and of one AddSchur.
func (b *storedBasis) Cost() (apply, schur float64) {
	return 2 * float64(len(b.elements.Data)), storedSchurCost(b.elements.Rows, b.size)
}

func storedSchurCost(count, size int) float64 {
	return float64(count) * (4*cube(size) + float64(count)*float64(size)*float64(size)/2)
}
