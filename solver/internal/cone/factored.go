package cone

import (
	"math"

	"github.com/lmic-lang/lmic/internal/dense"
)

const (
	// trialOrder is the order up to which a trial Cholesky factorisation is much cheaper than an
	// eigenvalue. Among many small blocks, few shorten the step.
	trialOrder = 48
	// lanczosOrder is the order from which the Lanczos method beats a full reduction.
	lanczosOrder = 20
)

// factored is a positive definite matrix with its Cholesky factor.
type factored struct {
	*Workspace
	value, lower dense.Matrix
}

func newFactored(n int, w *Workspace) factored {
	w.reserve(n, 0)
	w.reserve(min(n, trialOrder), 1)
	return factored{Workspace: w, lower: dense.New(n, n)}
}

// set makes v the matrix, and reports whether it is positive definite.
func (f *factored) set(v []float64) bool {
	n := f.lower.Rows
	f.value = dense.Over(n, n, v)
	for i := range n {
		copy(f.lower.Row(i), f.value.Row(i)[:i+1])
	}
	return f.Threads.Cholesky(f.lower)
}

func (f *factored) logDet() (sum float64) {
	for i := range f.lower.Rows {
		sum += 2 * math.Log(f.lower.At(i, i))
	}
	return sum
}

// maxStep finds the least eigenvalue of L⁻¹·d·L⁻ᵀ.
func (f *factored) maxStep(d []float64, limit, accuracy float64) float64 {
	n := f.lower.Rows
	if n <= trialOrder {
		trial := dense.Over(n, n, f.matrices[0])
		copy(trial.Data, f.value.Data)
		dense.Axpy(limit, d, trial.Data)
		if f.Threads.Cholesky(trial) {
			return limit
		}
		if n < lanczosOrder {
			copy(trial.Data, d)
			f.Threads.Trsm(dense.Left, dense.N, f.lower, trial)
			f.Threads.Trsm(dense.Right, dense.T, f.lower, trial)
			return stepTo(f.eigen.MinEigenvalue(trial), limit)
		}
	}
	u := f.vector[:n]
	return f.lanczos.maxStep(n, func(dst, v []float64) {
		copy(u, v)
		dense.Trsv(dense.T, f.lower, u)
		f.Threads.Symv(1, dense.Over(n, n, d), u, 0, dst)
		dense.Trsv(dense.N, f.lower, dst)
	}, limit, accuracy)
}
