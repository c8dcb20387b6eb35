package classic

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"

	"github.com/lmic-lang/lmic/internal/dense"
)

// lu is a factored square matrix. The Schur matrices of AHO and Q are not symmetric.
type lu struct {
	factors dense.Matrix
	pivots  []int
}

// factorLU uses a up.
func factorLU(a dense.Matrix) (lu, error) {
	f := lu{a, make([]int, a.Rows)}
	if math.IsNaN(dense.Dot(a.Data, a.Data)) || a.Rows > 0 && !lapack64.Getrf(blas64.General(a), f.pivots) {
		return lu{}, errSingular
	}
	return f, nil
}

// solve overwrites x with the solution.
func (f lu) solve(x []float64) {
	if len(x) > 0 {
		lapack64.Getrs(blas.NoTrans, blas64.General(f.factors), blas64.General(dense.Over(len(x), 1, x)), f.pivots)
	}
}

// schur is the m×m system that block elimination leaves of a Newton step.
type schur struct {
	*Problem
	lu
}

// newSchur factors the matrix of the Aᵢ•G(Aⱼ), where G(Aⱼ) is the change in ΔX for a unit of Δyⱼ.
func newSchur(p *Problem, g func(matrix) matrix) (schur, error) {
	f, err := factorLU(p.Threads.Mul(dense.N, dense.T, p.A, p.mapped(g)))
	return schur{p, f}, err
}

// refinements is the number of times that a solution is corrected by its residual, which near the
// optimum wins back digits that the Schur matrix has lost.
const refinements = 2

// multipliers returns the Δy for which Aᵢ•ΔX(Δy) = rᵢ, where ΔX is affine with slope G.
func (s schur) multipliers(r []float64, dx func(dy []float64) matrix) []float64 {
	dy := make([]float64, len(r))
	for range 1 + refinements {
		missing := plus(r, -1, s.apply(dx(dy)))
		s.solve(missing)
		dense.Axpy(1, missing, dy)
	}
	return dy
}

// stepLength returns min(1, τ·α̂), where α̂ is the step at which the first of the 1 + α·rateᵢ is zero.
func stepLength(tau float64, rates []float64) float64 {
	fastest := 0.0
	for _, r := range rates {
		fastest = max(fastest, -r)
	}
	return min(1, tau/fastest)
}
