// Package conic is the form in which a model travels from the compiler to the solver: an SQLP in
// dual form whose matrix variables are still matrices, so that it can be reformulated cheaply.
package conic

import (
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

// Problem is
//
//	minimize Cost'y + Offset − Σ LogDet·log det F(y)  subject to  F(y) in its cone, for every block F.
//
// A Free block demands F(y) = 0. In the solver's terms b = −Cost, C = F₀ and Aᵢ = −Fᵢ.
// Problems share slices and matrices, so none is changed once it is built.
type Problem struct {
	Cost   []float64 // one per unknown
	Offset float64
	Blocks []Block
}

// Block is the affine map
//
//	F(y) = Constant + Σ yᵢ·Coefficients(i) + Σ (L·V·R' + R·V'·L') over Terms.
//
// Only a Semidefinite block has Terms or LogDet. Repeated entries add up.
type Block struct {
	Cone         solver.Cone
	Size         int
	Constant     []solver.Entry
	Coefficients []solver.Coefficient
	Terms        []Term
	LogDet       float64
	Strict       bool // F(y) must lie in the interior of the cone
	Owner        int  // the constraint of the model that the block belongs to, or NoOwner
}

// NoOwner marks a block that serves the objective or a reformulation.
const NoOwner = -1

// Term is L·V·R' + R·V'·L', with L of size n×V.Rows and R of size n×V.Cols.
type Term struct {
	V    Variable
	L, R dense.Matrix
}

// Point is a value of the unknowns with a multiplier for each block, shaped by Block.Zero. At an
// optimum, Costᵢ = Σ ⟨Fᵢ, X⟩ over the blocks. Either part may be nil.
type Point struct {
	Y   []float64
	X   []dense.Matrix
	Ray bool // Y and X are directions: an improving ray, or a certificate of infeasibility
}

// Reformulation is an equivalent problem, with the map from its points to those of the original.
type Reformulation struct {
	Problem *Problem
	Back    func(Point) Point
	Scale   float64 // the original objective is Scale times the new one
}

// Unchanged returns p as a reformulation of itself.
func Unchanged(p *Problem) Reformulation {
	return Reformulation{p, func(pt Point) Point { return pt }, 1}
}

// Then chains next, which reformulates r.Problem, onto r.
func (r Reformulation) Then(next Reformulation) Reformulation {
	return Reformulation{next.Problem, func(pt Point) Point { return r.Back(next.Back(pt)) }, r.Scale * next.Scale}
}
