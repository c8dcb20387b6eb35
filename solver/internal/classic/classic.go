// Package classic holds three methods from the first years of semidefinite programming, each written
// to be read beside its paper: AHO, Q and Projective. They keep every matrix dense, and suit small problems.
//
// A method only proposes iterates. Its caller judges them, and says when to stop.
package classic

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/dense"
)

// Problem is a semidefinite program with linearly independent Aᵢ:
//
//	minimize C•X   subject to  Aᵢ•X = bᵢ,        X ⪰ 0
//	maximize b'y   subject to  Z + Σ yᵢAᵢ = C,   Z ⪰ 0
type Problem struct {
	Orders []int // of the diagonal blocks

	// A matrix is stored as its blocks, one after another, each in full. Row i of A holds Aᵢ.
	A    dense.Matrix
	B, C []float64

	Threads dense.Threads
}

// Iterate is a point that a method has reached.
type Iterate struct {
	X, Y, Z              []float64
	PrimalStep, DualStep float64
	PhaseOne             bool   // whether the step was part of the search for a start
	Note                 string // an event in words
}

// Visit receives an iterate, which it must not change, and reports whether to go on.
type Visit func(Iterate) bool

// Method visits iterates until it is told to stop, or says why it cannot go on.
type Method func(*Problem, Visit) error

// ErrDismissed is what a method returns when it was told to stop.
var ErrDismissed = errors.New("the method was stopped")

var (
	errSingular = errors.New("the Newton equations became singular")
	errBoundary = errors.New("an iterate reached the boundary of the cone")
)

func (v Visit) show(pt point, it Iterate) error {
	if it.X, it.Y, it.Z = pt.x.data, pt.y, pt.z.data; !v(it) {
		return ErrDismissed
	}
	return nil
}

// point is X, y and Z, or a change in them.
type point struct {
	x matrix
	y []float64
	z matrix
}

func (pt point) moved(alpha, beta float64, d point) point {
	return point{pt.x.plus(alpha, d.x), plus(pt.y, beta, d.y), pt.z.plus(beta, d.z)}
}

func (pt point) gap() float64 { return pt.x.dot(pt.z) }

// mu is the mean of the eigenvalues of XZ.
func (pt point) mu() float64 { return pt.gap() / float64(pt.x.order()) }

func (p *Problem) c() matrix { return matrix{p.Orders, p.C} }

// apply returns the vector of the Aᵢ•X.
func (p *Problem) apply(x matrix) []float64 {
	v := make([]float64, len(p.B))
	p.Threads.Gemv(dense.N, 1, p.A, x.data, 0, v)
	return v
}

// combine returns Σ yᵢAᵢ.
func (p *Problem) combine(y []float64) matrix {
	sum := p.c().zero()
	p.Threads.Gemv(dense.T, 1, p.A, y, 0, sum.data)
	return sum.symmetric()
}

// slack returns C − Σ yᵢAᵢ.
func (p *Problem) slack(y []float64) matrix { return p.c().plus(-1, p.combine(y)) }

// residuals returns b − A•X and C − Σ yᵢAᵢ − Z.
func (p *Problem) residuals(pt point) (primal []float64, dual matrix) {
	return plus(p.B, -1, p.apply(pt.x)), p.slack(pt.y).plus(-1, pt.z)
}

// infeasibility returns the larger of the two residuals, relative to the data.
func (p *Problem) infeasibility(pt point) float64 {
	primal, dual := p.residuals(pt)
	return max(relative(primal, p.B), relative(dual.data, p.C))
}

func relative(residual, data []float64) float64 {
	return floats.Norm(residual, 2) / (1 + dense.MaxAbs(data))
}

func (p *Problem) relativeGap(pt point) float64 {
	return pt.gap() / (1 + math.Abs(p.c().dot(pt.x)) + math.Abs(dense.Dot(p.B, pt.y)))
}

// mapped returns the matrix whose rows hold the f(Aᵢ).
func (p *Problem) mapped(f func(matrix) matrix) dense.Matrix {
	rows := dense.New(p.A.Rows, p.A.Cols)
	p.Threads.For(rows.Rows, func(_, i int) { copy(rows.Row(i), f(matrix{p.Orders, p.A.Row(i)}).data) })
	return rows
}

// inBasis returns the problem with the data W'·Aᵢ·W and W'·C·W.
func (p *Problem) inBasis(w matrix) *Problem {
	moved := *p
	moved.A, moved.C = p.mapped(func(a matrix) matrix { return a.inBasis(w) }), p.c().inBasis(w).data
	return &moved
}

// plus returns x + alpha·y.
func plus(x []float64, alpha float64, y []float64) []float64 {
	return floats.AddScaledTo(make([]float64, len(x)), x, alpha, y)
}
