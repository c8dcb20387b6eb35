// Package dense holds the dense linear algebra that the solver spends its time in.
package dense

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	blasgo "gonum.org/v1/gonum/blas/gonum"
	"gonum.org/v1/gonum/lapack"
	lapackgo "gonum.org/v1/gonum/lapack/gonum"
)

// Threads is the number of threads that a kernel may use. Results repeat exactly for a given number.
type Threads int

// Op says whether an operand is transposed.
type Op bool

// The operand as it is, and its transpose.
const (
	N Op = false
	T Op = true
)

// Side is the side on which a triangular factor stands.
type Side bool

// The sides.
const (
	Left  Side = false
	Right Side = true
)

func (op Op) blas() blas.Transpose {
	if op {
		return blas.Trans
	}
	return blas.NoTrans
}

func (s Side) blas() blas.Side {
	if s {
		return blas.Right
	}
	return blas.Left
}

// For calls f(worker, i) for 0 ≤ i < n, with worker < max(t, 1), and waits. One worker makes one call at a time.
func (t Threads) For(n int, f func(worker, i int)) {
	for i := range n {
		f(0, i)
	}
}

// Gemm computes c = alpha·op(a)·op(b) + beta·c.
func (t Threads) Gemm(opA, opB Op, alpha float64, a, b Matrix, beta float64, c Matrix) {
	blas64.Gemm(opA.blas(), opB.blas(), alpha, blas64.General(a), blas64.General(b), beta, blas64.General(c))
}

// GemmLower is Gemm on the lower triangle of a square c, whose other entries are untouched.
func (t Threads) GemmLower(opA, opB Op, alpha float64, a, b Matrix, beta float64, c Matrix) {
	full := c.Clone()
	t.Gemm(opA, opB, alpha, a, b, beta, full)
	for i := range c.Rows {
		copy(c.Row(i), full.Row(i)[:i+1])
	}
}

// Syrk computes the lower triangle of c = alpha·op(a)·op(a)' + beta·c.
func (t Threads) Syrk(op Op, alpha float64, a Matrix, beta float64, c Matrix) {
	t.GemmLower(op, !op, alpha, a, a, beta, c)
}

// Mul returns op(a)·op(b) as a new matrix.
func (t Threads) Mul(opA, opB Op, a, b Matrix) Matrix {
	rows, cols := a.Rows, b.Cols
	if opA {
		rows = a.Cols
	}
	if opB {
		cols = b.Rows
	}
	c := New(rows, cols)
	t.Gemm(opA, opB, 1, a, b, 0, c)
	return c
}

// Gemv computes y = alpha·op(a)·x + beta·y.
func (t Threads) Gemv(op Op, alpha float64, a Matrix, x []float64, beta float64, y []float64) {
	blasgo.Implementation{}.Dgemv(op.blas(), a.Rows, a.Cols, alpha, a.Data, a.Stride, x, 1, beta, y, 1)
}

// Trsm overwrites b with op(l)⁻¹·b or b·op(l)⁻¹. Only the lower triangle of l is read.
func (t Threads) Trsm(side Side, op Op, l, b Matrix) {
	blasgo.Implementation{}.Dtrsm(side.blas(), blas.Lower, op.blas(), blas.NonUnit, b.Rows, b.Cols, 1, l.Data, l.Stride, b.Data, b.Stride)
}

// Trmm overwrites b with op(l)·b or b·op(l). Only the lower triangle of l is read.
func (t Threads) Trmm(side Side, op Op, l, b Matrix) {
	blasgo.Implementation{}.Dtrmm(side.blas(), blas.Lower, op.blas(), blas.NonUnit, b.Rows, b.Cols, 1, l.Data, l.Stride, b.Data, b.Stride)
}

// Trsv overwrites x with op(l)⁻¹·x. Only the lower triangle of l is read.
func Trsv(op Op, l Matrix, x []float64) {
	blasgo.Implementation{}.Dtrsv(blas.Lower, op.blas(), blas.NonUnit, l.Rows, l.Data, l.Stride, x, 1)
}

// Trmv overwrites x with op(l)·x. Only the lower triangle of l is read.
func Trmv(op Op, l Matrix, x []float64) {
	blasgo.Implementation{}.Dtrmv(blas.Lower, op.blas(), blas.NonUnit, l.Rows, l.Data, l.Stride, x, 1)
}

// Cholesky overwrites the lower triangle of a with l, a = l·l', and reports whether a is positive
// definite. The strict upper triangle is neither read nor written.
func (t Threads) Cholesky(a Matrix) bool {
	return lapackgo.Implementation{}.Dpotrf(blas.Lower, a.Rows, a.Data, a.Stride)
}

// CholeskyInverse overwrites the factor l with both triangles of (l·l')⁻¹.
func (t Threads) CholeskyInverse(l Matrix) {
	lapackgo.Implementation{}.Dpotri(blas.Lower, l.Rows, l.Data, l.Stride)
	MirrorLower(l)
}

// SymEigenvalues returns the ascending eigenvalues of the symmetric a, which it overwrites.
func (t Threads) SymEigenvalues(a Matrix) (values []float64, ok bool) {
	return syev(lapack.EVNone, a)
}

// SymEigen returns the ascending eigenvalues of the symmetric a, and overwrites its columns with the eigenvectors.
func (t Threads) SymEigen(a Matrix) (values []float64, ok bool) {
	return syev(lapack.EVCompute, a)
}

func syev(job lapack.EVJob, a Matrix) ([]float64, bool) {
	w, work := make([]float64, a.Rows), make([]float64, 64*a.Rows+1)
	return w, lapackgo.Implementation{}.Dsyev(job, blas.Lower, a.Rows, a.Data, a.Stride, w, work, len(work))
}

// MirrorLower copies the lower triangle of a onto the upper.
func MirrorLower(a Matrix) {
	for i := range a.Rows {
		for j := range i {
			a.Set(j, i, a.At(i, j))
		}
	}
}

// Symmetrize overwrites a with (a + a')/2.
func Symmetrize(a Matrix) {
	for i := range a.Rows {
		for j := range i {
			a.Set(i, j, (a.At(i, j)+a.At(j, i))/2)
		}
	}
	MirrorLower(a)
}

// Dot returns x'y.
func Dot(x, y []float64) float64 {
	return blasgo.Implementation{}.Ddot(len(x), x, 1, y, 1)
}

// Axpy computes y += alpha·x.
func Axpy(alpha float64, x, y []float64) {
	blasgo.Implementation{}.Daxpy(len(x), alpha, x, 1, y, 1)
}
