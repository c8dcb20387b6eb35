package numeric

import (
	"errors"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/lapack"
	lapackgo "gonum.org/v1/gonum/lapack/gonum"

	"github.com/lmic-lang/lmic/internal/dense"
)

// rotation is the unitary matrix [c s; −s̄ c].
type rotation struct {
	c float64
	s complex128
}

// eliminating returns the rotation that takes (x, y) to a multiple of (1, 0).
func eliminating(x, y complex128) rotation {
	if x == 0 {
		return rotation{0, 1}
	}
	size, norm := cmplx.Abs(x), math.Hypot(cmplx.Abs(x), cmplx.Abs(y))
	return rotation{size / norm, x / complex(size, 0) * cmplx.Conj(y) / complex(norm, 0)}
}

// rows applies the rotation to two rows from the left.
func (r rotation) rows(x, y []complex128) {
	c := complex(r.c, 0)
	for k := range x {
		x[k], y[k] = c*x[k]+r.s*y[k], c*y[k]-cmplx.Conj(r.s)*x[k]
	}
}

// similarity rotates rows and columns p and q of t, and the same rows of the accumulated transformation.
func (r rotation) similarity(t, transformation grid, p, q int) {
	r.rows(t[p], t[q])
	r.rows(transformation[p], transformation[q])
	c := complex(r.c, 0)
	for _, row := range t {
		row[p], row[q] = c*row[p]+cmplx.Conj(r.s)*row[q], c*row[q]-r.s*row[p]
	}
}

// schur returns the unitary u and the upper triangular t with a = u·t·u'.
func schur(a *Matrix) (u *Matrix, t grid, err error) {
	t, uT := toGrid(a), unitGrid(a.Rows)
	if a.Im == nil {
		// The real form costs a quarter, and leaves only 2×2 blocks to split.
		if t, uT, err = realSchur(a); err != nil {
			return nil, nil, err
		}
	}
	for j := range t {
		for i := j + 2; i < len(t); i++ {
			if t[i][j] != 0 {
				eliminating(t[j+1][j], t[i][j]).similarity(t, uT, j+1, i)
				t[i][j] = 0
			}
		}
	}
	if !triangularize(t, uT) {
		return nil, nil, errNoConvergence
	}
	return adjoint(uT.matrix()), t, nil
}

func realSchur(a *Matrix) (t, uT grid, err error) {
	var impl lapackgo.Implementation
	n, h := a.Rows, realForm(a, false)
	tau, work := make([]float64, n-1), make([]float64, 256*n+4160)
	impl.Dgehrd(n, 0, n-1, h.Data, n, tau, work, len(work))
	z := blas64.General(h.Clone())
	impl.Dorghr(n, 0, n-1, z.Data, n, tau, work, len(work))
	for i := 2; i < n; i++ {
		clear(h.Row(i)[:i-1])
	}
	re, im := make([]float64, n), make([]float64, n)
	if impl.Dhseqr(lapack.EigenvaluesAndSchur, lapack.SchurOrig, n, 0, n-1, h.Data, n, re, im, z.Data, n, work, len(work)) != 0 {
		return nil, nil, errNoConvergence
	}
	return toGrid(fromDense(h)), toGrid(adjoint(fromDense(dense.Matrix(z)))), nil
}

// triangularize runs the QR iteration with Wilkinson's shift on the Hessenberg matrix t.
func triangularize(t, uT grid) bool {
	const maxSteps, stallSteps = 300, 10 // for one eigenvalue; at a stall the shift is disturbed
	norm := 0.0
	for _, row := range t {
		norm = max(norm, cmplxs.Norm(row, 2))
	}
	for last, steps := len(t)-1, 1; last > 0; steps++ {
		first := last
		for ; first > 0; first-- {
			near := cmplx.Abs(t[first][first]) + cmplx.Abs(t[first-1][first-1])
			if cmplx.Abs(t[first][first-1]) <= dense.Epsilon*max(near, dense.Epsilon*norm) {
				t[first][first-1] = 0
				break
			}
		}
		if first == last {
			last, steps = last-1, 0
			continue
		}
		if steps > maxSteps {
			return false
		}
		half, coupling := (t[last-1][last-1]-t[last][last])/2, t[last-1][last]*t[last][last-1]
		root := cmplx.Sqrt(half*half + coupling)
		if cmplx.Abs(half+root) > cmplx.Abs(half-root) {
			root = -root
		}
		shift := t[last][last] + half + root
		if steps%stallSteps == 0 {
			shift += complex(cmplx.Abs(t[last][last-1]), 0)
		}
		eliminating(t[first][first]-shift, t[first+1][first]).similarity(t, uT, first, first+1)
		for k := first + 1; k < last; k++ {
			eliminating(t[k][k-1], t[k+1][k-1]).similarity(t, uT, k, k+1)
			t[k+1][k-1] = 0
		}
	}
	return true
}

var (
	errNoRoot     = errors.New("has no square root")
	errContinuous = errors.New("has eigenvalues that add up to zero, so the Lyapunov equation has no unique solution")
	errDiscrete   = errors.New("has eigenvalues whose product is 1, so the Lyapunov equation has no unique solution")
)

// SquareRoot returns the principal square root. An eigenvalue of a Hermitian matrix that is negative only by
// rounding counts as zero, so that a semidefinite matrix has a semidefinite root.
func SquareRoot(a *Matrix) (*Matrix, error) {
	if hermitian(a) {
		return hermitianRoot(a)
	}
	u, r, err := schur(a)
	if err != nil {
		return nil, err
	}
	staysReal := a.Im == nil
	for j := range r {
		staysReal = staysReal && (imag(r[j][j]) != 0 || real(r[j][j]) >= 0)
		r[j][j] = cmplx.Sqrt(complex(real(r[j][j]), imag(r[j][j])+0))
		for i := j - 1; i >= 0; i-- {
			for k := i + 1; k < j; k++ {
				r[i][j] -= r[i][k] * r[k][j]
			}
			switch sum := r[i][i] + r[j][j]; {
			case sum != 0:
				r[i][j] /= sum
			case r[i][j] != 0:
				return nil, errNoRoot
			}
		}
	}
	x := product(u, r.matrix(), adjoint(u))
	if staysReal {
		x.Im = nil
	}
	return x, nil
}

func hermitianRoot(a *Matrix) (*Matrix, error) {
	values, vectors, err := Eigen(a, true)
	if err != nil {
		return nil, err
	}
	floor := -float64(a.Rows) * dense.Epsilon * values.Re[a.Rows-1]
	roots := newGrid(a.Rows, a.Rows)
	for k, lambda := range values.Re {
		if lambda > 0 || lambda < floor {
			roots[k][k] = cmplx.Sqrt(complex(lambda, 0))
		}
	}
	x := product(vectors, roots.matrix(), adjoint(vectors))
	if values.Re[0] >= floor {
		x = hermitianPart(x)
	}
	return x, nil
}

// Lyapunov returns the x with a·x + x·a' + q = 0 or, if discrete, a·x·a' − x + q = 0, by the method of
// Bartels and Stewart.
func Lyapunov(a, q *Matrix, discrete bool) (*Matrix, error) {
	u, t, err := schur(a)
	if err != nil {
		return nil, err
	}
	// In the Schur basis, row i of the solution y follows from the rows below it, from right to left.
	y := toGrid(product(adjoint(u), q, u))
	for i := len(t) - 1; i >= 0; i-- {
		below := make([]complex128, len(t)) // row i of t·y, as far as it is known
		for k := i + 1; k < len(t); k++ {
			addMultiple(below, t[i][k], y[k])
		}
		for j := len(t) - 1; j >= 0; j-- {
			lambda, mu := t[i][i], cmplx.Conj(t[j][j])
			right := cmplxs.Dot(t[j][j+1:], y[i][j+1:])
			known, pivot, size, failure := below[j]+right, lambda+mu, cmplx.Abs(lambda), errContinuous
			if discrete {
				known, pivot, size, failure = cmplxs.Dot(t[j][j:], below[j:])+lambda*right, lambda*mu-1, 1, errDiscrete
			}
			if cmplx.Abs(pivot) <= 4*dense.Epsilon*size {
				return nil, failure
			}
			y[i][j] = -(y[i][j] + known) / pivot
		}
	}
	x := product(u, y.matrix(), adjoint(u))
	if a.Im == nil && q.Im == nil {
		x.Im = nil
	}
	if hermitian(q) {
		x = hermitianPart(x)
	}
	return x, nil
}
