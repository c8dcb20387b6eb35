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

// Factor is the upper triangular R of a = R'R. Below its diagonal R holds scratch.
type Factor struct {
	R       Matrix
	inverse Matrix // 1/Rᵢᵢ
}

// NewFactor returns the storage for a factor of order n.
func NewFactor(n int) *Factor { return &Factor{R: New(n, n), inverse: New(n, 1)} }

// Cholesky factors the symmetric a, of which it reads the upper triangle. It returns the number of
// rows of R that it completed, which is the order of a unless a pivot is not positive.
func (f *Factor) Cholesky(t dense.Threads, a Matrix) int {
	n, r := a.Rows, &f.R
	r.CopyFrom(a)
	for first := 0; first < n; first += bandRows {
		rows := min(bandRows, n-first)
		if first > 0 {
			Gemm(t, Decrease, dense.T, r.View(0, first, first, rows), r.View(0, first, first, n-first), r.View(first, first, rows, n-first))
		}
		for i := first; i < first+rows; i++ {
			gemm(Decrease, dense.T, r.from(first, i), r.from(first, i), r.from(i, i), 1, n-i, i-first)
			pivot := r.At(i, i)
			if !(pivot.Hi > leastPivot) {
				return i
			}
			f.inverse.Set(i, 0, pivot.InvSqrt())
			f.divide(i, r.from(i, i), n-i)
		}
	}
	return n
}

// divide divides a row by Rᵢᵢ.
func (f *Factor) divide(i int, row corner, cols int) {
	gemm(Assign, dense.N, f.inverse.from(i, 0), row, row, 1, cols, 1)
}

// SolveTransposed overwrites b with R'⁻¹·b. If b has fewer rows than R, the leading part of R is used.
func (f *Factor) SolveTransposed(t dense.Threads, b Matrix) {
	n, r := b.Rows, &f.R
	for first := 0; first < n; first += bandRows {
		rows := min(bandRows, n-first)
		if first > 0 {
			Gemm(t, Decrease, dense.T, r.View(0, first, first, rows), b.View(0, 0, first, b.Cols), b.View(first, 0, rows, b.Cols))
		}
		for i := first; i < first+rows; i++ {
			gemm(Decrease, dense.T, r.from(first, i), b.from(first, 0), b.from(i, 0), 1, b.Cols, i-first)
			f.divide(i, b.from(i, 0), b.Cols)
		}
	}
}

// Solve overwrites b with R⁻¹·b. If b has fewer rows than R, the leading part of R is used.
func (f *Factor) Solve(t dense.Threads, b Matrix) {
	n, r := b.Rows, &f.R
	for end := n; end > 0; end -= bandRows {
		first := max(0, end-bandRows)
		if end < n {
			Gemm(t, Decrease, dense.N, r.View(first, end, end-first, n-end), b.View(end, 0, n-end, b.Cols), b.View(first, 0, end-first, b.Cols))
		}
		for i := end - 1; i >= first; i-- {
			gemm(Decrease, dense.N, r.from(i, i+1), b.from(i+1, 0), b.from(i, 0), 1, b.Cols, end-i-1)
			f.divide(i, b.from(i, 0), b.Cols)
		}
	}
}
