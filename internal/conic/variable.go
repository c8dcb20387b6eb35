package conic

import (
	"iter"

	"github.com/lmic-lang/lmic/internal/dense"
)

// Structure says which entries of a matrix variable are unknowns.
type Structure int

// The structures. Unknowns run by columns.
const (
	Full      Structure = iota // every entry
	Symmetric                  // the upper triangle, in the order of svec
	Diagonal                   // the diagonal
	Skew                       // the strict upper triangle
)

// Variable is a matrix whose unknowns are y[Offset:Offset+Len()]. An unknown is the entry itself,
// without svec's factor √2, so that no data is rounded on the way to the solver.
// Two variables of a problem are equal or share no unknown.
type Variable struct {
	Offset, Rows, Cols int
	Structure          Structure
}

// Position is an entry of a matrix, counted from 0.
type Position struct{ Row, Col int }

// Len returns the number of unknowns.
func (v Variable) Len() int {
	switch v.Structure {
	case Symmetric:
		return v.Rows * (v.Rows + 1) / 2
	case Diagonal:
		return v.Rows
	case Skew:
		return v.Rows * (v.Rows - 1) / 2
	default:
		return v.Rows * v.Cols
	}
}

// Index returns k and sign such that V(i, j) = sign·y[k]. The sign is 0 where V is always 0.
func (v Variable) Index(i, j int) (k int, sign float64) {
	lo, hi := min(i, j), max(i, j)
	switch {
	case v.Structure == Full:
		return v.Offset + j*v.Rows + i, 1
	case v.Structure == Symmetric:
		return v.Offset + hi*(hi+1)/2 + lo, 1
	case v.Structure == Diagonal && i == j:
		return v.Offset + i, 1
	case v.Structure == Skew && i < j:
		return v.Offset + hi*(hi-1)/2 + lo, 1
	case v.Structure == Skew && i > j:
		return v.Offset + hi*(hi-1)/2 + lo, -1
	default:
		return 0, 0
	}
}

// Unknowns yields each index k of y with the entry that equals y[k], in order.
func (v Variable) Unknowns() iter.Seq2[int, Position] {
	return func(yield func(int, Position) bool) {
		k := v.Offset
		for j := range v.Cols {
			lo, hi := 0, v.Rows
			switch v.Structure {
			case Symmetric:
				hi = j + 1
			case Diagonal:
				lo, hi = j, j+1
			case Skew:
				hi = j
			}
			for i := lo; i < hi; i++ {
				if !yield(k, Position{i, j}) {
					return
				}
				k++
			}
		}
	}
}

// Mirror returns the sign with which an unknown off the diagonal also stands at the transposed position.
func (v Variable) Mirror() float64 {
	switch v.Structure {
	case Symmetric:
		return 1
	case Skew:
		return -1
	default:
		return 0
	}
}

// Value returns the matrix at y.
func (v Variable) Value(y []float64) dense.Matrix {
	a, mirror := dense.New(v.Rows, v.Cols), v.Mirror()
	for k, p := range v.Unknowns() {
		if mirror != 0 {
			a.Set(p.Col, p.Row, mirror*y[k])
		}
		a.Set(p.Row, p.Col, y[k])
	}
	return a
}

// Store writes the unknowns of a into y.
func (v Variable) Store(y []float64, a dense.Matrix) {
	for k, p := range v.Unknowns() {
		y[k] = a.At(p.Row, p.Col)
	}
}

// AddGradient adds to g the gradient of y ↦ scale·⟨w, V(y)⟩.
func (v Variable) AddGradient(g []float64, scale float64, w dense.Matrix) {
	mirror := v.Mirror()
	for k, p := range v.Unknowns() {
		s := w.At(p.Row, p.Col)
		if mirror != 0 && p.Row != p.Col {
			s += mirror * w.At(p.Col, p.Row)
		}
		g[k] += scale * s
	}
}
