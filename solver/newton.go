package solver

import (
	"context"
	"math"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver/internal/cone"
)

// refinementRounds bounds the corrections of one direction. A second round removes the rounding
// errors that the first makes in ΔX.
const refinementRounds = 3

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
	steps                    int
}

func newNewton(f *form, s schurSolver, spare *point) *newton {
	size := len(f.b) + len(f.freePart(f.c))
	n := &newton{form: f, schur: s, spare: spare}
	n.solution, n.defect, n.change = make([]float64, size), make([]float64, size), make([]float64, size)
	n.krylov = newPSQMR(size, func(dst, v []float64) { n.multiply(dst, v, cone.Observed) }, s.solve)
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
	n.target = max(0.01*present, floor)
}

// solve overwrites d with the direction for the cones' present aim.
func (n *newton) solve(d point, r residuals, refine bool) {
	m, dual := len(n.b), r.dual
	if r.exact {
		dual = nil
	}
	n.cones.Complete(d.x, dual, cone.Observed)
	n.adjoint(n.solution[:m], d.x)
	addScaled(n.solution[:m], r.primal, -1, n.solution[:m])
	copy(n.solution[m:], n.freePart(r.dual))
	n.schur.solve(n.solution)

	copy(d.y, n.solution)
	n.slack(d.z, r.dual, d.y)
	copy(n.defect[m:], n.freePart(d.z))
	n.cones.Complete(d.x, d.z, cone.Whole)
	copy(n.freePart(d.x), n.solution[m:])
	if refine {
		n.adjoint(n.defect[:m], d.x)
		addScaled(n.defect[:m], r.primal, -1, n.defect[:m])
		n.refine(d)
	}
	clear(n.freePart(d.z))
}

// refine reduces the defect of d. Corrections are added to ΔX, which is not computed afresh: that
// would bring its rounding errors back.
func (n *newton) refine(d point) {
	size := weightedNorm(n.krylov.weights, n.defect)
	for round := 0; round < refinementRounds && size > n.target; round++ {
		n.steps += n.krylov.solve(n.solution, n.defect, n.target/2)
		n.multiply(n.change, n.solution, cone.Whole)
		dense.Axpy(-1, n.change, n.defect)
		previous := size
		if size = weightedNorm(n.krylov.weights, n.defect); !(size < previous) {
			return
		}
		dense.Axpy(1, n.spare.x, d.x)
		dense.Axpy(1, n.solution[:len(d.y)], d.y)
		dense.Axpy(-1, n.spare.z, d.z)
		if size > previous/2 {
			return
		}
	}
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
