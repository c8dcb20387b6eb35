package dd

import "github.com/lmic-lang/lmic/internal/dense"

const (
	// bandRows is the number of rows that a factorisation or a solve updates with one Gemm.
	bandRows = 16
	// leastPivot keeps the square root of a pivot and its reciprocal clear of underflow.
	leastPivot = 0x1p-900
)

// CholeskyError returns γ such that ‖a − R'R‖₂ ≤ γ·max(trace(a), 1) for a complete factor of order n.
//
// With g = GemmError(n), an entry of R takes two Gemms and a product with the reciprocal root of
// the pivot, which enters the diagonal too and is good to 32u² < g. So |a − R'R| ≤ 6g·(|a| + |R'||R|)
// to first order, where |a| ≲ |R'||R| and the norm of |R'||R| is at most ‖R‖²_F ≈ trace(a). What γ
// has beyond 12g covers the higher orders, underflow, and a rounded shift of the diagonal.
func CholeskyError(n int) float64 { return 32 * GemmError(n) }

// Factor is the upper triangular R of a = R'R.
type Factor struct {
	R       Matrix
	inverse []Float // 1/Rᵢᵢ
}

// NewFactor returns the storage for a factor of order n.
func NewFactor(n int) *Factor { return &Factor{R: New(n, n), inverse: make([]Float, n)} }

// Cholesky factors the symmetric a, of which it reads the upper triangle. It returns the number of
// rows of R that it completed, which is the order of a unless a pivot is not positive.
func (f *Factor) Cholesky(t dense.Threads, a Matrix) int {
	return f.factor(t, a, func(int, float64) bool { return false })
}

// Semidefinite factors a positive semidefinite a. A row whose pivot is at most tolerance times its
// diagonal entry depends on the earlier rows; it is left out, so that solves give 0 there.
func (f *Factor) Semidefinite(t dense.Threads, a Matrix, tolerance float64) {
	f.factor(t, a, func(i int, pivot float64) bool { return !(pivot > max(tolerance*a.At(i, i).Hi, leastPivot)) })
}

func (f *Factor) factor(t dense.Threads, a Matrix, dependent func(i int, pivot float64) bool) int {
	n, r := a.Rows, &f.R
	r.CopyFrom(a)
	for first := 0; first < n; first += bandRows {
		rows := min(bandRows, n-first)
		Gemm(t, Decrease, dense.T, r.View(0, first, first, rows), r.View(0, first, first, n-first), r.View(first, first, rows, n-first))
		for i := first; i < first+rows; i++ {
			row := r.View(i, i, 1, n-i)
			Gemm(1, Decrease, dense.T, r.View(first, i, i-first, 1), r.View(first, i, i-first, n-i), row)
			switch pivot := r.At(i, i); {
			case dependent(i, pivot.Hi):
				f.inverse[i] = Float{}
			case pivot.Hi > leastPivot:
				f.inverse[i] = pivot.InvSqrt()
			default:
				return i
			}
			Axpy(Assign, f.inverse[i], row, row)
			clear(r.Hi[i*r.Stride:][:i])
			clear(r.Lo[i*r.Stride:][:i])
		}
	}
	return n
}

// SolveTransposed overwrites b with R'⁻¹·b. If b has fewer rows than R, the leading part of R is used.
func (f *Factor) SolveTransposed(t dense.Threads, b Matrix) {
	n, r := b.Rows, &f.R
	for first := 0; first < n; first += bandRows {
		rows := min(bandRows, n-first)
		Gemm(t, Decrease, dense.T, r.View(0, first, first, rows), b.View(0, 0, first, b.Cols), b.View(first, 0, rows, b.Cols))
		for i := first; i < first+rows; i++ {
			row := b.View(i, 0, 1, b.Cols)
			Gemm(1, Decrease, dense.T, r.View(first, i, i-first, 1), b.View(first, 0, i-first, b.Cols), row)
			Axpy(Assign, f.inverse[i], row, row)
		}
	}
}

// Solve overwrites b with R⁻¹·b. If b has fewer rows than R, the leading part of R is used.
func (f *Factor) Solve(t dense.Threads, b Matrix) {
	n, r := b.Rows, &f.R
	for end := n; end > 0; end -= bandRows {
		first := max(0, end-bandRows)
		Gemm(t, Decrease, dense.N, r.View(first, end, end-first, n-end), b.View(end, 0, n-end, b.Cols), b.View(first, 0, end-first, b.Cols))
		for i := end - 1; i >= first; i-- {
			row := b.View(i, 0, 1, b.Cols)
			Gemm(1, Decrease, dense.N, r.View(i, i+1, 1, end-i-1), b.View(i+1, 0, end-i-1, b.Cols), row)
			Axpy(Assign, f.inverse[i], row, row)
		}
	}
}
