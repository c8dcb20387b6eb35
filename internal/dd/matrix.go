package dd

import "github.com/lmic-lang/lmic/internal/dense"

// Matrix is a row-major matrix or a view of one. The leading and trailing parts of its entries lie
// in separate planes, so that a vector instruction loads several of either.
type Matrix struct {
	Rows, Cols, Stride int
	Hi, Lo             []float64
}

// New returns a zero matrix.
func New(rows, cols int) Matrix {
	n := rows * cols
	data := make([]float64, 2*n)
	return Matrix{Rows: rows, Cols: cols, Stride: cols, Hi: data[:n:n], Lo: data[n:]}
}

// FromDense returns a copy of a.
func FromDense(a dense.Matrix) Matrix {
	m := New(a.Rows, a.Cols)
	m.Rounded().CopyFrom(a)
	return m
}

// Rounded returns a view of the doubles nearest to the entries.
func (a Matrix) Rounded() dense.Matrix {
	return dense.Matrix{Rows: a.Rows, Cols: a.Cols, Stride: a.Stride, Data: a.Hi}
}

// At returns a(i, j).
func (a *Matrix) At(i, j int) Float {
	k := i*a.Stride + j
	return Float{a.Hi[k], a.Lo[k]}
}

// Set makes a(i, j) = v.
func (a *Matrix) Set(i, j int, v Float) {
	k := i*a.Stride + j
	a.Hi[k], a.Lo[k] = v.Hi, v.Lo
}

// Add adds v to a(i, j).
func (a *Matrix) Add(i, j int, v Float) { a.Set(i, j, a.At(i, j).Add(v)) }

// View returns the rows×cols part of a whose first entry is a(i, j).
func (a *Matrix) View(i, j, rows, cols int) Matrix {
	if rows == 0 || cols == 0 {
		return Matrix{Rows: rows, Cols: cols}
	}
	first := i*a.Stride + j
	end := first + (rows-1)*a.Stride + cols
	return Matrix{Rows: rows, Cols: cols, Stride: a.Stride, Hi: a.Hi[first:end], Lo: a.Lo[first:end]}
}

// CopyFrom overwrites a with b, of the same shape.
func (a *Matrix) CopyFrom(b Matrix) {
	a.Rounded().CopyFrom(b.Rounded())
	a.trailing().CopyFrom(b.trailing())
}

// CopyTransposed overwrites a with b'.
func (a *Matrix) CopyTransposed(b Matrix) {
	a.Rounded().CopyTransposed(b.Rounded())
	a.trailing().CopyTransposed(b.trailing())
}

func (a *Matrix) trailing() dense.Matrix {
	return dense.Matrix{Rows: a.Rows, Cols: a.Cols, Stride: a.Stride, Data: a.Lo}
}
