package dense

import (
	"math"
	"slices"

	"github.com/lmic-lang/lmic/internal/dense/kernel"
)

// negligibleSquare is a sum of squares below which a row of a matrix of norm about 1 counts as zero:
// far below rounding, and far enough above underflow for a reflector to be orthogonal.
const negligibleSquare = 0x1p-900

// reduction brings a symmetric matrix to tridiagonal form, Q'·a·Q with Q = Hₙ₋₁ ⋯ H₁, where
// Hₘ = I − tau[m]·u·u' and u has m entries.
type reduction struct {
	tridiagonal
	tau         []float64
	scale       float64 // the tridiagonal matrix is that of a/scale
	store, sums []float64
}

// reduce reads the lower triangle of a, leaves the u of Hₘ in row m, and reports whether a is finite.
//
// Each reflector needs the product a·u and causes an update a −= u·w' + w·u'. The update waits for
// the next product, so that the two take one pass over the matrix.
func (r *reduction) reduce(t Threads, a Matrix) bool {
	n := a.order()
	v, w, u, p, q := r.vectors(n)
	if !r.normalize(a) {
		return false
	}
	for m := n - 1; m >= 0; m-- {
		row := a.Row(m)[:m+1]
		vm, wm := v[m], w[m]
		for j := range row {
			row[j] -= vm*w[j] + wm*v[j]
		}
		r.diagonal[m] = row[m]
		if m == 0 {
			break
		}
		tau := 0.0
		r.off[m-1], tau = reflector(row[:m])
		r.tau[m] = tau
		copy(u, row[:m])
		clear(p[:m])
		sweep := kernel.Sweep{N: m, A: &a.Data[0], ARow: a.Stride, V: &v[0], W: &w[0], U: &u[0], P: &p[0], Q: &q[0]}
		if bands := min(int(t), m*m/sweepEntries); bands > 1 {
			r.sweepParallel(t, sweep, p[:m], bands)
		} else {
			sweep.Run()
		}
		curvature := 0.0
		for i := range m {
			aii := a.ptr(i, i)
			*aii -= 2 * v[i] * w[i]
			w[i] = tau * (p[i] + q[i] + *aii*u[i])
			curvature += w[i] * u[i]
		}
		kernel.Axpy(-tau*curvature/2, u[:m], w)
		u, v = v, u
	}
	return true
}

// sweepEntries is the square of the order that repays a thread. The sweeps follow each other so closely
// that the helpers stay awake.
const sweepEntries = 200 * 200

// sweepParallel gives each band of the triangle a sum of its own, and adds them up in p.
func (r *reduction) sweepParallel(t Threads, whole kernel.Sweep, p []float64, bands int) {
	size := roundUp(whole.N+kernel.MaxTileRows, kernel.MaxTileRows)
	r.sums = slices.Grow(r.sums[:0], bands*size)
	sums := Over(bands, size, r.sums)
	t.For(bands, func(_, i int) {
		band := whole
		band.Top, band.N, band.P = bandTop(whole.N, bands, i), bandTop(whole.N, bands, i+1), sums.ptr(i, 0)
		clear(sums.Row(i))
		band.Run()
	})
	for i := range bands {
		kernel.Axpy(1, sums.Row(i)[:len(p)], p)
	}
}

// vectors lays out the results, and returns five zero vectors with the room that kernel.Sweep needs.
func (r *reduction) vectors(n int) (v, w, u, p, q []float64) {
	size := roundUp(n+kernel.MaxTileRows, kernel.MaxTileRows)
	if len(r.store) < 8*size {
		r.store = make([]float64, 8*size)
	}
	clear(r.store[:8*size])
	vector := func(i int) []float64 { return r.store[i*size : (i+1)*size] }
	r.diagonal, r.off, r.tau = vector(0)[:n], vector(1)[:n], vector(2)[:n]
	return vector(3), vector(4), vector(5), vector(6), vector(7)
}

// normalize divides a by a power of two if squares of its entries could leave the range of float64.
func (r *reduction) normalize(a Matrix) (finite bool) {
	const safeSquare = 0x1p200
	r.scale = 1
	squares := 0.0
	for i := range a.Rows {
		squares += kernel.Dot(a.Row(i)[:i+1], a.Row(i))
	}
	if 1/safeSquare < squares && squares < safeSquare {
		return true
	}
	largest := 0.0
	for i := range a.Rows {
		for _, v := range a.Row(i)[:i+1] {
			largest = max(largest, math.Abs(v))
		}
	}
	_, exponent := math.Frexp(largest)
	r.scale = math.Ldexp(1, exponent-1)
	for i := range a.Rows {
		for j := range i + 1 {
			*a.ptr(i, j) /= r.scale
		}
	}
	return largest <= math.MaxFloat64
}

// reflector overwrites x with the u for which I − tau·u·u' maps x to (0, …, 0, beta).
func reflector(x []float64) (beta, tau float64) {
	head, last := x[:len(x)-1], x[len(x)-1]
	squares := kernel.Dot(head, head)
	if squares < negligibleSquare {
		clear(x)
		return last, 0
	}
	beta = -math.Copysign(math.Sqrt(squares+last*last), last)
	rescale(1/(last-beta), head)
	x[len(head)] = 1
	return beta, (beta - last) / beta
}

// reflectorBlock is the number of reflectors that are applied as one product.
const reflectorBlock = 2 * grain

// transposedBasis returns Q' = H₁ ⋯ Hₙ₋₁ from the reflectors in a, which it overwrites.
//
// With the u of a block as the rows of U, the block's product is I − U'·L⁻ᵀ·U, where L is the lower
// triangle of U·U' with 1/tau on the diagonal. The product so far is the identity beyond the last u.
func (r *reduction) transposedBasis(t Threads, a Matrix) Matrix {
	n := a.Rows
	basis := Identity(n)
	most := min(reflectorBlock, n)
	gram, work := New(most, most), New(n, most)
	for first := 1; first < n; first += reflectorBlock {
		count := min(reflectorBlock, n-first)
		size := first + count - 1
		u, l := a.View(first, 0, count, size), gram.View(0, 0, count, count)
		for i := range count {
			clear(u.Row(i)[first+i:])
		}
		t.Syrk(N, 1, u, 0, l)
		for i, tau := range r.tau[first : first+count] {
			l.Set(i, i, 1) // for tau = 0, where u is zero too
			if tau != 0 {
				l.Set(i, i, 1/tau)
			}
		}
		active, w := basis.View(0, 0, size, size), work.View(0, 0, size, count)
		t.Gemm(N, T, 1, active, u, 0, w)
		t.Trsm(Right, T, l, w)
		t.Gemm(N, N, -1, w, u, 1, active)
	}
	return basis
}
