package lyapunov

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/dense"
)

const (
	signIterations = 60   // enough for eigenvalues as near the axis as double precision can tell
	signSettled    = 1e-7 // a relative step after which the quadratic convergence has done its work
)

// Riccati returns the stabilising solution of a'·x + x·a − x·g·x + q = 0, if it finds one, through
// the sign function of the Hamiltonian matrix. It is accurate enough to design a feedback with.
func Riccati(ctx context.Context, t dense.Threads, a, g, q dense.Matrix) (x dense.Matrix, ok bool) {
	n := a.Rows
	unit := math.Sqrt(floats.Norm(q.Data, 2) / floats.Norm(g.Data, 2)) // of x; makes g and q alike
	w := dense.New(2*n, 2*n)
	for i := range n {
		for j := range n {
			w.Set(i, j, a.At(i, j))
			w.Set(i, n+j, -g.At(i, j)*unit)
			w.Set(n+i, j, -q.At(i, j)/unit)
			w.Set(n+i, n+j, -a.At(j, i))
		}
	}
	if !dense.Finite(w) || !sign(ctx, w) {
		return x, false
	}
	// The stable subspace [I; x] is the range of the projector I − w.
	for i := range 2 * n {
		w.Add(i, i, -1)
	}
	top, bottom := w.View(0, 0, n, 2*n), w.View(n, 0, n, 2*n)
	inverse, ok := Inverse(t.Mul(dense.N, dense.T, top, top))
	if !ok {
		return x, false
	}
	x = t.Mul(dense.N, dense.N, t.Mul(dense.N, dense.T, bottom, top), inverse)
	floats.Scale(unit, x.Data)
	dense.Symmetrize(x)
	return x, dense.Finite(x)
}

// sign overwrites w with its matrix sign, by Newton's iteration w ← (c·w + (c·w)⁻¹)/2.
func sign(ctx context.Context, w dense.Matrix) bool {
	for range signIterations {
		inverse, ok := Inverse(w)
		if !ok || ctx.Err() != nil {
			return false
		}
		size := floats.Norm(w.Data, 2)
		c, step := math.Sqrt(floats.Norm(inverse.Data, 2)/size), floats.Distance(w.Data, inverse.Data, 2)
		floats.Scale(c/2, w.Data)
		dense.Axpy(1/(2*c), inverse.Data, w.Data)
		if step <= signSettled*size {
			return true
		}
	}
	return false
}
