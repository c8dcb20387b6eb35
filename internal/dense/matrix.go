package dense

import (
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"
)

// Matrix is a row-major matrix or a view of one. It converts to and from blas64.General.
type Matrix blas64.General

// New returns a zero matrix.
func New(rows, cols int) Matrix {
	return Matrix{Rows: rows, Cols: cols, Stride: cols, Data: make([]float64, rows*cols)}
}

// Over returns the matrix whose rows lie one after another in data.
func Over(rows, cols int, data []float64) Matrix {
	return Matrix{Rows: rows, Cols: cols, Stride: cols, Data: data[:rows*cols]}
}

// Identity returns the n×n identity.
func Identity(n int) Matrix {
	a := New(n, n)
	for i := range n {
		a.Set(i, i, 1)
	}
	return a
}

// FromGonum returns a view of a.
func FromGonum(a *mat.Dense) Matrix { return Matrix(a.RawMatrix()) }

// Gonum returns a view of a, which must not be empty.
func (a Matrix) Gonum() *mat.Dense {
	var g mat.Dense
	g.SetRawMatrix(blas64.General(a))
	return &g
}

// At returns a(i, j).
func (a Matrix) At(i, j int) float64 { return a.Data[i*a.Stride+j] }

// Set makes a(i, j) = v.
func (a Matrix) Set(i, j int, v float64) { a.Data[i*a.Stride+j] = v }

// Add adds v to a(i, j).
func (a Matrix) Add(i, j int, v float64) { a.Data[i*a.Stride+j] += v }

// Row returns a view of row i.
func (a Matrix) Row(i int) []float64 { return a.Data[i*a.Stride : i*a.Stride+a.Cols] }

// View returns the rows×cols part of a whose first entry is a(i, j).
func (a Matrix) View(i, j, rows, cols int) Matrix {
	if rows == 0 || cols == 0 {
		return Matrix{Rows: rows, Cols: cols}
	}
	first := i*a.Stride + j
	return Matrix{Rows: rows, Cols: cols, Stride: a.Stride, Data: a.Data[first : first+(rows-1)*a.Stride+cols]}
}

// CopyFrom overwrites a with b, of the same shape.
func (a Matrix) CopyFrom(b Matrix) {
	for i := range a.Rows {
		copy(a.Row(i), b.Row(i))
	}
}

// Clone returns a compact copy of a.
func (a Matrix) Clone() Matrix {
	c := New(a.Rows, a.Cols)
	c.CopyFrom(a)
	return c
}
