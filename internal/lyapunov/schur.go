// Package lyapunov solves the matrix equations of linear control: those of Lyapunov and Sylvester
// on a real Schur form, and that of Riccati.
package lyapunov

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack"
	lapackgo "gonum.org/v1/gonum/lapack/gonum"

	"github.com/lmic-lang/lmic/internal/dense"
)

// workPerRow is enough LAPACK workspace, for each row of a matrix, for its blocked algorithms.
const workPerRow = 160

func workspace(n int) []float64 { return make([]float64, workPerRow*max(n, 64)) }

// Balance returns the powers of two d for which the rows and columns of D⁻¹·a·D have like norms.
// The entries of a must be finite.
func Balance(a dense.Matrix) []float64 {
	d := make([]float64, a.Rows)
	lapackgo.Implementation{}.Dgebal(lapack.Scale, a.Rows, a.Clone().Data, a.Rows, d)
	return d
}

// Schur returns the real Schur form a = z·s·z', with z orthogonal. s is quasi-triangular: upper
// triangular but for a 2×2 block on the diagonal for each pair of complex eigenvalues.
func Schur(a dense.Matrix) (s, z dense.Matrix, ok bool) {
	if !dense.Finite(a) {
		return s, z, false
	}
	var la lapackgo.Implementation
	n, s := a.Rows, a.Clone()
	order, tau, work := make([]float64, n), make([]float64, n-1), workspace(n)
	lo, hi := la.Dgebal(lapack.Permute, n, s.Data, n, order) // isolates eigenvalues, which then stay exact
	la.Dgehrd(n, lo, hi, s.Data, n, tau, work, len(work))
	z = s.Clone()
	la.Dorghr(n, lo, hi, z.Data, n, tau, work, len(work))
	for i := 2; i < n; i++ {
		clear(s.Row(i)[:i-1])
	}
	unconverged := la.Dhseqr(lapack.EigenvaluesAndSchur, lapack.SchurOrig, n, lo, hi, s.Data, n,
		make([]float64, n), make([]float64, n), z.Data, n, work, len(work))
	la.Dgebak(lapack.Permute, lapack.EVRight, n, lo, hi, order, n, z.Data, n)
	return s, z, unconverged == 0
}

// Mode is a diagonal block of a quasi-triangular matrix, with its eigenvalue of Im ≥ 0.
type Mode struct {
	First, Size int
	Eigenvalue  complex128
}

// Modes returns the diagonal blocks of the real Schur form s.
func Modes(s dense.Matrix) []Mode {
	var modes []Mode
	for i := 0; i < s.Rows; i += blockSize(s, i) {
		m, omega := Mode{First: i, Size: blockSize(s, i)}, 0.0
		if m.Size == 2 {
			omega = math.Sqrt(math.Abs(s.At(i, i+1))) * math.Sqrt(math.Abs(s.At(i+1, i)))
		}
		m.Eigenvalue = complex(s.At(i, i), omega)
		modes = append(modes, m)
	}
	return modes
}

func blockSize(s dense.Matrix, i int) int {
	if i+1 < s.Rows && s.At(i+1, i) != 0 {
		return 2
	}
	return 1
}

// Eigenvectors returns v and the block-diagonal d with s·v = v·d, for a real Schur form s. An
// eigenvalue σ + iω has the block [σ, ω; −ω, σ], and the real and imaginary parts of its
// eigenvector as columns. Every eigenvector has norm 1.
func Eigenvectors(s dense.Matrix) (v, d dense.Matrix) {
	n, work := s.Rows, workspace(s.Rows)
	v, d = dense.New(n, n), dense.New(n, n)
	lapackgo.Implementation{}.Dtrevc3(lapack.EVRight, lapack.EVAll, nil, n, s.Data, s.Stride, nil, 1, v.Data, n, n, work, len(work))
	vectors := v.Transpose()
	for _, m := range Modes(s) {
		i, sigma, omega := m.First, real(m.Eigenvalue), imag(m.Eigenvalue)
		x := vectors.Data[i*n : (i+m.Size)*n]
		floats.Scale(1/floats.Norm(x, 2), x)
		d.Set(i, i, sigma)
		if m.Size == 2 {
			d.View(i, i, 2, 2).CopyFrom(dense.Over(2, 2, []float64{sigma, omega, -omega, sigma}))
		}
	}
	v.CopyTransposed(vectors)
	return v, d
}

// Inverse returns a⁻¹, unless a is singular or its inverse overflows.
func Inverse(a dense.Matrix) (inverse dense.Matrix, ok bool) {
	var la lapackgo.Implementation
	n, inverse := a.Rows, a.Clone()
	pivots, work := make([]int, n), workspace(n)
	ok = la.Dgetrf(n, n, inverse.Data, n, pivots) && la.Dgetri(n, inverse.Data, n, pivots, work, len(work))
	return inverse, ok && dense.Finite(inverse)
}
