// Package kron is the term form of a semidefinite block: the map from matrix variables to
//
//	Σ weight·(L·V·R' + R·V'·L')  +  Σ yᵢ·Fᵢ  with sparse Fᵢ,
//
// as a solver.Operator. Its Schur matrix is a sum of symmetrised Kronecker products, which costs a
// few multiplications per entry however dense L and R are.
package kron

import "github.com/lmic-lang/lmic/internal/dense"

// Variable is a matrix of unknowns with the terms through which it enters a block. The unknowns
// are entries, taken by columns from y[Offset] on.
type Variable struct {
	Offset, Rows, Cols int

	// Mirror is 1 if the matrix is symmetric and −1 if it is skew; the unknowns then lie in the
	// upper triangle. Otherwise it is 0.
	Mirror   float64
	Diagonal bool

	Terms []Term
}

// Term is Weight·(L·V·R' + R·V'·L').
type Term struct {
	L, R   dense.Matrix
	Weight float64
}

// Square reports whether L and R are the very same matrix, as Compress leaves them when they are
// proportional.
func (t Term) Square() bool { return same(t.L, t.R) }

func same(a, b dense.Matrix) bool {
	return a.Rows == b.Rows && a.Cols == b.Cols && a.Stride == b.Stride && &a.Data[0] == &b.Data[0]
}

// symmetric reports whether V = V', so that the two factors of a term may change places.
func (v *Variable) symmetric() bool { return v.Mirror == 1 || v.Diagonal }

// span returns the rows lo ≤ i < hi of the unknowns in column j.
func (v *Variable) span(j int) (lo, hi int) {
	switch {
	case v.Diagonal:
		return j, j + 1
	case v.Mirror > 0:
		return 0, j + 1
	case v.Mirror < 0:
		return 0, j
	default:
		return 0, v.Rows
	}
}

// before returns the number of unknowns in the columns before j.
func (v *Variable) before(j int) int {
	switch {
	case v.Diagonal:
		return j
	case v.Mirror > 0:
		return j * (j + 1) / 2
	case v.Mirror < 0:
		return j * (j - 1) / 2
	default:
		return j * v.Rows
	}
}

func (v *Variable) unknowns() int { return v.before(v.Cols) }

// unpack overwrites a with scale·V(y).
func (v *Variable) unpack(a dense.Matrix, scale float64, y []float64) {
	clear(a.Data)
	k := v.Offset
	for j := range v.Cols {
		for i, hi := v.span(j); i < hi; i, k = i+1, k+1 {
			if v.Mirror != 0 {
				a.Set(j, i, v.Mirror*scale*y[k])
			}
			a.Set(i, j, scale*y[k])
		}
	}
}

// addGradient adds to g the gradient of y ↦ scale·⟨w, V(y)⟩.
func (v *Variable) addGradient(g []float64, scale float64, w dense.Matrix) {
	k := v.Offset
	for j := range v.Cols {
		for i, hi := v.span(j); i < hi; i, k = i+1, k+1 {
			s := w.At(i, j)
			if v.Mirror != 0 && i != j {
				s += v.Mirror * w.At(j, i)
			}
			g[k] += scale * s
		}
	}
}
