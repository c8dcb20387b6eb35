package kron

import "github.com/lmic-lang/lmic/internal/dense"

// sparseShare is the share of nonzeros under which a product is faster row by row than by Gemm.
const sparseShare = 1.0 / 16

// factor is a matrix F that terms multiply by. Identities, selections and other very sparse
// factors are applied by their nonzeros.
type factor struct {
	dense.Matrix
	first    int // its first column among all the factors of the block, side by side
	nonzeros []nonzero
	sparse   bool
}

type nonzero struct {
	row, col int
	value    float64
}

func newFactor(a dense.Matrix, first int) *factor {
	f := &factor{Matrix: a, first: first}
	if f.sparse = isSparse(a); f.sparse {
		for i := range a.Rows {
			for j, x := range a.Row(i) {
				if x != 0 {
					f.nonzeros = append(f.nonzeros, nonzero{i, j, x})
				}
			}
		}
	}
	return f
}

func isSparse(a dense.Matrix) bool {
	count := 0.0
	for _, c := range columnCounts(a) {
		count += c
	}
	return count <= sparseShare*float64(a.Rows*a.Cols)
}

// columnCounts returns the number of nonzeros in each column.
func columnCounts(a dense.Matrix) []float64 {
	counts := make([]float64, a.Cols)
	for i := range a.Rows {
		for j, x := range a.Row(i) {
			if x != 0 {
				counts[j]++
			}
		}
	}
	return counts
}

// multiply computes c = op(F)·b + beta·c, for a beta of 0 or 1.
func (f *factor) multiply(t dense.Threads, op dense.Op, b dense.Matrix, beta float64, c dense.Matrix) {
	if !f.sparse {
		t.Gemm(op, dense.N, 1, f.Matrix, b, beta, c)
		return
	}
	for i := 0; i < c.Rows && beta == 0; i++ {
		clear(c.Row(i))
	}
	for _, e := range f.nonzeros {
		if op == dense.T {
			dense.Axpy(e.value, b.Row(e.row), c.Row(e.col))
		} else {
			dense.Axpy(e.value, b.Row(e.col), c.Row(e.row))
		}
	}
}

// flops returns the cost of multiplying one vector.
func (f *factor) flops() float64 {
	if f.sparse {
		return 2 * float64(len(f.nonzeros)) / sparseShare
	}
	return 2 * float64(f.Rows*f.Cols)
}

// transposeInto returns a', stored in buffer.
func transposeInto(buffer []float64, a dense.Matrix) dense.Matrix {
	t := dense.Over(a.Cols, a.Rows, buffer)
	t.CopyTransposed(a)
	return t
}
