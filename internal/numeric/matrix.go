// Package numeric is the linear algebra that a model may ask for on its data and at its solution, for real
// and complex matrices, with MATLAB's conventions.
//
// Arguments are finite, not empty, and square where that is implied; none is changed. The text of an error
// continues a sentence that starts with the name of the first argument.
package numeric

import (
	"errors"
	"math"
	"math/cmplx"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/value"
)

// Matrix is a real or complex matrix.
type Matrix = value.Matrix

const (
	// roundingAsymmetry is the relative asymmetry that arithmetic on Hermitian data can leave, and
	// printedAsymmetry that of such data after printing or heavy cancellation.
	roundingAsymmetry, printedAsymmetry = 1e-12, 1e-6
)

var errNoConvergence = errors.New("defeats the eigenvalue iteration")

func fromDense(a dense.Matrix) *Matrix {
	return &Matrix{Rows: a.Rows, Cols: a.Cols, Re: a.Clone().Data}
}

func column(values []float64) *Matrix { return &Matrix{Rows: len(values), Cols: 1, Re: values} }

// realForm returns a new real matrix that stands for a: itself, or [re −im; im re] if embedded.
// Sums, products, inverses and conjugate transposes carry over to the embedding.
func realForm(a *Matrix, embedded bool) dense.Matrix {
	m, n := a.Rows, a.Cols
	if !embedded {
		return dense.Over(m, n, a.Re).Clone()
	}
	e := dense.New(2*m, 2*n)
	for i := range m {
		for j := range n {
			z := at(a, i*n+j)
			e.Set(i, j, real(z))
			e.Set(m+i, n+j, real(z))
			e.Set(m+i, j, imag(z))
			e.Set(i, n+j, -imag(z))
		}
	}
	return e
}

// fromRealForm undoes realForm.
func fromRealForm(e dense.Matrix, embedded bool) *Matrix {
	if !embedded {
		return fromDense(e)
	}
	m, n := e.Rows/2, e.Cols/2
	return &Matrix{Rows: m, Cols: n, Re: e.View(0, 0, m, n).Clone().Data, Im: e.View(m, 0, m, n).Clone().Data}
}

// at returns entry k, counted by rows.
func at(a *Matrix, k int) complex128 {
	if a.Im == nil {
		return complex(a.Re[k], 0)
	}
	return complex(a.Re[k], a.Im[k])
}

// grid is a complex matrix as a slice of rows.
type grid [][]complex128

func newGrid(rows, cols int) grid {
	g, data := make(grid, rows), make([]complex128, rows*cols)
	for i := range g {
		g[i] = data[i*cols : (i+1)*cols]
	}
	return g
}

func unitGrid(n int) grid {
	g := newGrid(n, n)
	for i := range g {
		g[i][i] = 1
	}
	return g
}

func toGrid(a *Matrix) grid {
	g := newGrid(a.Rows, a.Cols)
	for i, row := range g {
		for j := range row {
			row[j] = at(a, i*a.Cols+j)
		}
	}
	return g
}

// matrix returns g, which has a row, as a Matrix: a real one if it can be.
func (g grid) matrix() *Matrix {
	a := &Matrix{Rows: len(g), Cols: len(g[0]), Re: make([]float64, len(g)*len(g[0]))}
	for i, row := range g {
		for j, z := range row {
			a.Re[i*a.Cols+j] = real(z)
			if imag(z) != 0 {
				if a.Im == nil {
					a.Im = make([]float64, len(a.Re))
				}
				a.Im[i*a.Cols+j] = imag(z)
			}
		}
	}
	return a
}

// adjoint returns the conjugate transpose.
func adjoint(a *Matrix) *Matrix {
	t := fromDense(dense.Over(a.Rows, a.Cols, a.Re).Transpose())
	if a.Im != nil {
		t.Im = dense.Over(a.Rows, a.Cols, a.Im).Transpose().Data
		for k := range t.Im {
			t.Im[k] = 0 - t.Im[k]
		}
	}
	return t
}

// product returns a·b·…, left to right.
func product(a *Matrix, rest ...*Matrix) *Matrix {
	for _, b := range rest {
		embedded := a.Im != nil || b.Im != nil
		a = fromRealForm(dense.Threads(1).Mul(dense.N, dense.N, realForm(a, embedded), realForm(b, embedded)), embedded)
	}
	return a
}

// hermitian reports whether the methods for Hermitian matrices suit the square a.
func hermitian(a *Matrix) bool { return hermitianWithin(a, roundingAsymmetry) }

// NearlyHermitian reports whether the square a may pass where a Hermitian matrix is required.
func NearlyHermitian(a *Matrix) bool { return hermitianWithin(a, printedAsymmetry) }

// hermitianWithin compares a with its conjugate transpose in a measure that no diagonal congruence changes.
func hermitianWithin(a *Matrix, tolerance float64) bool {
	n := a.Rows
	for i := range n {
		for j := range i + 1 {
			x, y := at(a, i*n+j), cmplx.Conj(at(a, j*n+i))
			if x == y {
				continue
			}
			size := max(cmplx.Abs(x), math.Sqrt(math.Abs(a.Re[i*n+i]))*math.Sqrt(math.Abs(a.Re[j*n+j])))
			if cmplx.Abs(x-y) > tolerance*size {
				return false
			}
		}
	}
	return true
}

// hermitianPart returns (a + a')/2.
func hermitianPart(a *Matrix) *Matrix {
	e := realForm(a, a.Im != nil)
	dense.Symmetrize(e)
	return fromRealForm(e, a.Im != nil)
}

// LMIFun returns the matrix K with K·svec(Y) = svec(G·Y·H' + H·Y·G'), for real G and H of one shape.
func LMIFun(g, h *Matrix) *Matrix {
	m, n := g.Rows, g.Cols
	k := &Matrix{Rows: m * (m + 1) / 2, Cols: n * (n + 1) / 2}
	k.Re = make([]float64, 0, k.Rows*k.Cols)
	for j := range m {
		for i := range j + 1 {
			gi, gj, hi, hj := g.Re[i*n:], g.Re[j*n:], h.Re[i*n:], h.Re[j*n:]
			for b := range n {
				for a := range b + 1 {
					v := gi[a]*hj[b] + hi[a]*gj[b]
					if a != b {
						v += gi[b]*hj[a] + hi[b]*gj[a]
					}
					switch {
					case i != j && a == b:
						v *= math.Sqrt2
					case i == j && a != b:
						v /= math.Sqrt2
					}
					k.Re = append(k.Re, v)
				}
			}
		}
	}
	return k
}
