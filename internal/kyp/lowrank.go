package kyp

import (
	"gonum.org/v1/gonum/blas/blas64"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/lyapunov"
)

// lowRankBasis is a basis of the multipliers X with AX₁₁ + X₁₁A' + BX₂₁ + X₁₂B' = 0 in a modal
// frame, as a solver.Operator. The element with X₁₂ = eᵢ·eₐ' for a real mode i has
// X₁₁ = eᵢ·g' + g·eᵢ', where (A + λᵢ)·g = −B·eₐ, so it is the dyad eᵢ·h' + h·eᵢ' with h = [g; eₐ].
// A complex mode has two elements, the real and imaginary parts of such a dyad. With H holding all
// the vectors h, the Schur matrix is read off H·u·H' and H·v·H', in O(n³m²) operations.
type lowRankBasis struct {
	first    int // unknown of the reduced problem
	elements [][2]dyad
	h        dense.Matrix // row k belongs to element k and its partner, which is next to it

	half           dense.Matrix
	hu, hv, uh, vh dense.Matrix // H·u, H·v and their transposes
	bands          []band
}

// dyad is sign·(e·h' + h·e'), for a unit vector e and a row h of H. A sign of 0 marks none.
type dyad struct {
	unit, row int
	sign      float64
}

// band holds some rows of H·u·H' and H·v·H', from row first on.
type band struct {
	first    int
	huh, hvh dense.Matrix
}

// bandRows is the number of rows of the Schur matrix that a worker forms at a time: enough for
// fast products, and few enough to stay in the cache.
const bandRows = 46

func newLowRankBasis(f *frame, first int) *lowRankBasis {
	n, m, size := f.states(), f.inputs(), f.size()
	count := n*m + m*(m+1)/2
	b := &lowRankBasis{
		first: first, h: dense.New(count, size), half: dense.New(size, size),
		hu: dense.New(count, size), hv: dense.New(count, size), uh: dense.New(size, count), vh: dense.New(size, count),
	}
	modes := lyapunov.Modes(f.a)
	for a := range m {
		g := b.h.View(a*n, 0, n, n)
		for _, mode := range modes {
			i, k := mode.First, a*n+mode.First
			for j := range n {
				g.Set(i, j, -f.b.At(j, a))
			}
			b.h.Set(k, n+a, 1)
			if mode.Size == 1 {
				b.elements = append(b.elements, [2]dyad{{i, k, 1}})
			} else {
				b.elements = append(b.elements, [2]dyad{{i, k, 1}, {i + 1, k + 1, 1}}, [2]dyad{{i + 1, k, 1}, {i, k + 1, -1}})
			}
		}
		if dense.MaxAbs(g.Row(0)) > 0 { // an input that drives no state needs no regular Lyapunov operator
			lyapunov.Sylvester(f.threads, f.a, f.a, g)
		}
	}
	for a := n; a < size; a++ {
		for c := n; c <= a; c++ {
			b.h.Set(len(b.elements), c, 1)
			b.elements = append(b.elements, [2]dyad{{a, len(b.elements), 1}})
		}
	}
	return b
}

func (b *lowRankBasis) dyads(k int) []dyad {
	if b.elements[k][1].sign == 0 {
		return b.elements[k][:1]
	}
	return b.elements[k][:]
}

// Apply adds Σ yₖ Eₖ to both triangles of z.
func (b *lowRankBasis) Apply(z blas64.General, y []float64, _ int) {
	clear(b.half.Data)
	for k := range b.elements {
		for _, d := range b.dyads(k) {
			dense.Axpy(d.sign*y[b.first+k], b.h.Row(d.row), b.half.Row(d.unit))
		}
	}
	for i := range z.Rows {
		for j, x := range b.half.Row(i) {
			dense.Matrix(z).Add(i, j, x+b.half.At(j, i))
		}
	}
}

// Adjoint adds ⟨Eₖ, x⟩ to every yₖ.
func (b *lowRankBasis) Adjoint(y []float64, x blas64.General, _ int) {
	for k := range b.elements {
		for _, d := range b.dyads(k) {
			y[b.first+k] += 2 * d.sign * dense.Dot(b.h.Row(d.row), dense.Matrix(x).Row(d.unit))
		}
	}
}

// eachBand calls f for every element k, with the band that its row of the Schur matrix needs. The
// band has the columns up to the diagonal, or only those next to it.
func (b *lowRankBasis) eachBand(t dense.Threads, u, v dense.Matrix, whole bool, f func(k int, w *band)) {
	count, size := b.h.Rows, b.h.Cols
	t.Gemm(dense.N, dense.N, 1, b.h, u, 0, b.hu)
	t.Gemm(dense.N, dense.N, 1, b.h, v, 0, b.hv)
	b.uh.CopyTransposed(b.hu)
	b.vh.CopyTransposed(b.hv)
	for len(b.bands) < max(int(t), 1) {
		b.bands = append(b.bands, band{huh: dense.New(bandRows+2, count), hvh: dense.New(bandRows+2, count)})
	}
	bands := (count + bandRows - 1) / bandRows
	t.For(bands, func(worker, i int) {
		w, first := &b.bands[worker], (bands-1-i)*bandRows // the longest rows first
		end := min(first+bandRows, count)
		lo, hi, left := max(first-1, 0), min(end+1, count), 0
		if w.first = lo; !whole {
			left = lo
		}
		h := b.h.View(lo, 0, hi-lo, size)
		dense.Threads(1).Gemm(dense.N, dense.N, 1, h, b.uh.View(0, left, size, hi-left), 0, w.huh.View(0, left, hi-lo, hi-left))
		dense.Threads(1).Gemm(dense.N, dense.N, 1, h, b.vh.View(0, left, size, hi-left), 0, w.hvh.View(0, left, hi-lo, hi-left))
		for k := first; k < end; k++ {
			f(k, w)
		}
	})
}

// addProducts adds trace(Eₖ u Eₗ v) to dst[l−from], for the elements l from `from` on.
func (b *lowRankBasis) addProducts(dst []float64, k, from int, u, v dense.Matrix, w *band) {
	for _, d := range b.dyads(k) {
		eue, eve, huh, hvh := u.Row(d.unit), v.Row(d.unit), w.huh.Row(d.row-w.first), w.hvh.Row(d.row-w.first)
		hue, hve, euh, evh := b.hu.Row(d.row), b.hv.Row(d.row), b.uh.Row(d.unit), b.vh.Row(d.unit)
		for l := range dst {
			sum := 0.0
			for _, c := range b.dyads(from + l) {
				e, h := c.unit, c.row
				sum += c.sign * ((eue[e]*hvh[h] + eve[e]*huh[h]) + (hue[e]*evh[h] + hve[e]*euh[h]))
			}
			dst[l] += d.sign * sum
		}
	}
}

// AddSchur adds trace(Eₖ u Eₗ v) to m(k, l) for k ≥ l.
func (b *lowRankBasis) AddSchur(m, u, v blas64.General, threads int) {
	b.eachBand(dense.Threads(threads), dense.Matrix(u), dense.Matrix(v), true, func(k int, w *band) {
		b.addProducts(dense.Matrix(m).Row(b.first + k)[b.first:][:k+1], k, 0, dense.Matrix(u), dense.Matrix(v), w)
	})
}

// AddSchurDiagonal adds trace(Eₖ u Eₖ v) to every dₖ.
func (b *lowRankBasis) AddSchurDiagonal(d []float64, u, v blas64.General, threads int) {
	b.eachBand(dense.Threads(threads), dense.Matrix(u), dense.Matrix(v), false, func(k int, w *band) {
		b.addProducts(d[b.first+k:][:1], k, k, dense.Matrix(u), dense.Matrix(v), w)
	})
}

// Cost estimates the floating-point operations of one Apply and of one AddSchur.
func (b *lowRankBasis) Cost() (apply, schur float64) {
	count, size := float64(b.h.Rows), float64(b.h.Cols)
	return 4 * count * size, 4*count*size*size + count*count*(2*size+reducedEntryWork/2)
}
