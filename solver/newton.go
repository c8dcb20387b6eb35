package solver

import (
	"context"
	"math"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver/internal/cone"
)

const (
	// refinementRounds bounds the corrections of one direction. A second round removes the rounding
	// errors that the first makes in ΔX.
	refinementRounds = 3
	// residualShare is the error allowed in a direction against the residuals that it is to remove.
	residualShare = 0.01
	// spoiltDirection is the excess over the allowed error at which a direction counts as spoilt.
	spoiltDirection = 30
)

// schurSolver inverts, more or less exactly, the matrix of the Schur complement equation
//
//	[M    Aᵤ] [Δy ]   [h ]
//	[Aᵤ'  0 ] [Δxᵤ] = [rᵤ],    M = A·H·A'.
type schurSolver interface {
	// factor prepares for the current H, and reports whether it could.
	factor(ctx context.Context) bool
	// solve overwrites v = (h, rᵤ) with (Δy, Δxᵤ).
	solve(v []float64)
}

// residuals are the right-hand sides of the linear Newton equations.
type residuals struct {
	primal []float64 // b − A(X)
	dual   []float64 // C − Z − A'y, with rᵤ in its free part
	exact  bool      // whether dual is zero outside its free part
}

// newton solves the Newton equations
//
//	A(ΔX) = rₚ,    A'Δy + ΔZ = r_d,    ΔX + H(ΔZ) = r,
//
// where the cones hold H and r. Only the first can be inexact, and it is refined.
type newton struct {
	*form
	schur  schurSolver
	krylov *psqmr
	target float64 // for the weighted error in the first equation
	spare  *point  // lends its x and z as scratch

	solution, defect, change []float64 // each (y part, free part)
	inexact                  bool      // whether the last refinement failed
}

func newNewton(f *form, spare *point) *newton {
	size := len(f.b) + len(f.freePart(f.c))
	n := &newton{form: f, spare: spare}
	n.solution, n.defect, n.change = make([]float64, size), make([]float64, size), make([]float64, size)
	n.krylov = newPSQMR(size, func(dst, v []float64) { n.multiply(dst, v, cone.Observed) }, func(v []float64) { n.schur.solve(v) })
	return n
}

// setAccuracy asks for directions whose error is small against the present residuals or the floor.
// An error counts both as infeasibility and by the gap between the objectives that it opens.
func (n *newton) setAccuracy(at point, r residuals, objectiveSize, floor float64) {
	m, w := len(n.b), n.krylov.weights
	for i, y := range at.y {
		w[i] = max(1/n.sizeB, math.Abs(y)/objectiveSize)
	}
	for k, x := range n.freePart(at.x) {
		w[m+k] = max(1/n.sizeC, math.Abs(x)/objectiveSize)
	}
	present := math.Hypot(weightedNorm(w, r.primal), weightedNorm(w[m:], n.freePart(r.dual)))
	n.target = max(residualShare*present, floor)
}

// solve overwrites d with the direction for the cones' present aim.
func (n *newton) solve(d point, r residuals) {
	m := len(n.b)
	dual := r.dual
	if r.exact {
		dual = nil
	}
	n.cones.Complete(d.x, dual, cone.Observed)
	n.setDefect(d, r)
	copy(n.solution, n.defect[:m])
	copy(n.solution[m:], n.freePart(r.dual))
	n.schur.solve(n.solution)

	copy(d.y, n.solution)
	n.slack(d.z, r.dual, d.y)
	n.cones.Complete(d.x, d.z, cone.Whole)
	copy(n.freePart(d.x), n.solution[m:])
	clear(n.freePart(d.z))
}

// setDefect computes what d leaves of the first equation.
func (n *newton) setDefect(d point, r residuals) {
	primal := n.defect[:len(n.b)]
	n.adjoint(primal, d.x)
	addScaled(primal, r.primal, -1, primal)
}

// refine reduces the defect of d. Corrections are added to ΔX, which is not computed afresh: that
// would bring its rounding errors back.
func (n *newton) refine(d point, r residuals) {
	if s, ok := n.schur.(*inexact); ok {
		s.finish(d, r)
		return
	}
	n.reduceDefect(d, r, n.krylov.solve)
}

// reduceDefect is refine with the given solver of the augmented equation.
func (n *newton) reduceDefect(d point, r residuals, solve func(x, defect []float64, target float64)) {
	n.setDefect(d, r)
	if n.free != nil {
		equalities := n.defect[len(n.b):]
		clear(equalities)
		n.free.a.Apply(equalities, d.y)
		addScaled(equalities, n.freePart(r.dual), -1, equalities)
	}
	size := weightedNorm(n.krylov.weights, n.defect)
	for round, previous := 0, math.Inf(1); round < refinementRounds && size > n.target && size < previous/2; round++ {
		solve(n.solution, n.defect, n.target/2)
		n.multiply(n.change, n.solution, cone.Whole)
		dense.Axpy(-1, n.change, n.defect)
		if previous, size = size, weightedNorm(n.krylov.weights, n.defect); !(size < previous) {
			size = previous
			break
		}
		dense.Axpy(1, n.spare.x, d.x)
		dense.Axpy(1, n.solution[:len(d.y)], d.y)
		dense.Axpy(-1, n.spare.z, d.z)
		clear(n.freePart(d.z))
	}
	n.inexact = !(size <= spoiltDirection*n.target)
}

// multiply overwrites dst with the augmented matrix times v = (y, xᵤ), without forming M. It leaves
// A'y in spare.z, and (H(A'y), xᵤ) in spare.x.
func (n *newton) multiply(dst, v []float64, e cone.Extent) {
	m, x, z := len(n.b), n.spare.x, n.spare.z
	clear(z)
	n.apply(z, v[:m])
	n.cones.H(x, z, e)
	copy(n.freePart(x), v[m:])
	n.adjoint(dst[:m], x)
	copy(dst[m:], n.freePart(z))
}
