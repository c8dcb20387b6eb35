package lyapunov

import (
	"math"

	"github.com/lmic-lang/lmic/internal/dense"
)

// leafSize is the size up to which substitution is faster than splitting into products.
const leafSize = 12

// Sylvester overwrites c with the solution x of a·x + x·b' = c, for quasi-triangular a and b. If
// an eigenvalue of a is minus one of b, the result is huge or not finite.
func Sylvester(t dense.Threads, a, b, c dense.Matrix) {
	rows, cols := c.Rows, c.Cols
	switch {
	case max(rows, cols) <= leafSize:
		substitute(a, b, c)
	case rows >= cols:
		k := split(a)
		top, bottom := c.View(0, 0, k, cols), c.View(k, 0, rows-k, cols)
		Sylvester(t, a.View(k, k, rows-k, rows-k), b, bottom)
		t.Gemm(dense.N, dense.N, -1, a.View(0, k, k, rows-k), bottom, 1, top)
		Sylvester(t, a.View(0, 0, k, k), b, top)
	default:
		k := split(b)
		left, right := c.View(0, 0, rows, k), c.View(0, k, rows, cols-k)
		Sylvester(t, a, b.View(k, k, cols-k, cols-k), right)
		t.Gemm(dense.N, dense.T, -1, right, b.View(0, k, k, cols-k), 1, left)
		Sylvester(t, a, b.View(0, 0, k, k), left)
	}
}

// Solve overwrites the symmetric c with the solution x of s·x + x·s' = c, for a quasi-triangular s.
func Solve(t dense.Threads, s, c dense.Matrix) {
	Sylvester(t, s, s, c)
	dense.Symmetrize(c)
}

// SolveTransposed is Solve for s'·x + x·s = c. Taken in the reverse order, the rows and columns of
// s' are quasi-triangular again.
func SolveTransposed(t dense.Threads, s, c dense.Matrix) {
	x := reversed(c)
	Solve(t, reversed(s.Transpose()), x)
	c.CopyFrom(reversed(x))
}

func reversed(a dense.Matrix) dense.Matrix {
	r := dense.New(a.Rows, a.Cols)
	for i := range a.Rows {
		for j, x := range a.Row(i) {
			r.Set(a.Rows-1-i, a.Cols-1-j, x)
		}
	}
	return r
}

// split returns an index near the middle that does not cut a diagonal block.
func split(s dense.Matrix) int {
	k := s.Rows / 2
	return k + blockSize(s, k-1) - 1
}

// blockBefore returns the size of the diagonal block that ends before row i.
func blockBefore(s dense.Matrix, i int) int {
	if i < 2 {
		return 1
	}
	return blockSize(s, i-2)
}

// substitute solves for one pair of diagonal blocks after another, from the last to the first.
func substitute(a, b, c dense.Matrix) {
	for iEnd := c.Rows; iEnd > 0; iEnd -= blockBefore(a, iEnd) {
		for jEnd := c.Cols; jEnd > 0; jEnd -= blockBefore(b, jEnd) {
			p, q := blockBefore(a, iEnd), blockBefore(b, jEnd)
			i0, j0 := iEnd-p, jEnd-q
			var e smallSystem // in the unknowns x(i, j), by rows
			for i := range p {
				for j := range q {
					row, rhs := &e[i*q+j], c.At(i0+i, j0+j)
					for k := iEnd; k < c.Rows; k++ {
						rhs -= a.At(i0+i, k) * c.At(k, j0+j)
					}
					for k := jEnd; k < c.Cols; k++ {
						rhs -= c.At(i0+i, k) * b.At(j0+j, k)
					}
					for k := range p {
						row[k*q+j] += a.At(i0+i, i0+k)
					}
					for k := range q {
						row[i*q+k] += b.At(j0+j, j0+k)
					}
					row[rightSide] = rhs
				}
			}
			x := e.solve(p * q)
			for i := range p {
				for j := range q {
					c.Set(i0+i, j0+j, x[i*q+j])
				}
			}
		}
	}
}

// smallSystem holds up to four equations, each with its right side last.
type smallSystem [4][rightSide + 1]float64

const rightSide = 4

// solve runs Gaussian elimination with partial pivoting on the first n equations.
func (e *smallSystem) solve(n int) (x [4]float64) {
	for k := range n {
		pivot := k
		for i := k + 1; i < n; i++ {
			if math.Abs(e[i][k]) > math.Abs(e[pivot][k]) {
				pivot = i
			}
		}
		e[k], e[pivot] = e[pivot], e[k]
		for i := k + 1; i < n; i++ {
			m := e[i][k] / e[k][k]
			for j := k + 1; j <= rightSide; j++ {
				e[i][j] -= m * e[k][j]
			}
		}
	}
	for k := n - 1; k >= 0; k-- {
		sum := e[k][rightSide]
		for j := k + 1; j < n; j++ {
			sum -= e[k][j] * x[j]
		}
		x[k] = sum / e[k][k]
	}
	return x
}
