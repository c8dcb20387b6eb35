package solver

import (
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver/internal/cone"
)

const (
	// The accuracy of the distance to the boundary. The predictor's only steers σ and γ.
	predictorAccuracy = 3e-2
	correctorAccuracy = 3e-3

	// A step that fails its Cholesky test is shortened by this factor, at most that many times.
	backtrack     = 0.8
	maxBacktracks = 12

	// endgame is the error from which one more step may reach an acceptable point.
	endgame = 10 * acceptable
)

// steps are the lengths of a primal and a dual step.
type steps struct{ primal, dual float64 }

func (s steps) least() float64 { return min(s.primal, s.dual) }

// fraction is the paper's γ, the share of the way to the boundary that a step after these may go.
func (s steps) fraction() float64 { return 0.9 + 0.09*s.least() }

// stepLengths returns min(1, γ·distance to the boundary) along the direction, on each side.
func (r *run) stepLengths(gamma, accuracy float64) steps {
	length := func(s cone.Side, d []float64) float64 {
		if distance := r.cones.MaxStep(s, d, 1/gamma, accuracy); distance < 1/gamma {
			return gamma * distance
		}
		return 1
	}
	return steps{length(cone.Primal, r.d.x), length(cone.Dual, r.d.z)}
}

// advance takes the steps, shortening them until Cholesky factorisations prove the point interior.
func (r *run) advance(s *steps) bool {
	s.primal = min(s.primal, r.safePrimalStep())
	if !shorten(&s.primal, r.tryPrimal) || !shorten(&s.dual, r.tryDual) {
		return false
	}
	r.now, r.spare = r.spare, r.now
	return true
}

// safePrimalStep is 1, unless the run is about to end on a spoilt direction. It is then the step at
// which the infeasibility that the direction brings meets the falling gap.
func (r *run) safePrimalStep() float64 {
	m := r.measures
	if !r.newton.inexact || m.worst() > endgame || m.primalError >= m.gapError {
		return 1
	}
	r.newton.setDefect(r.d, r.residuals)
	lead := m.gapError - m.primalError
	return lead / (lead + dense.Norm(r.newton.defect[:len(r.b)])/r.sizeB)
}

func shorten(step *float64, try func(float64) bool) bool {
	for range maxBacktracks {
		if try(*step) {
			return true
		}
		*step *= backtrack
	}
	return false
}

func (r *run) tryPrimal(alpha float64) bool {
	addScaled(r.spare.x, r.now.x, alpha, r.d.x)
	if r.split != nil {
		r.shrinkSplit(r.spare)
	}
	return r.cones.Factor(cone.Primal, r.spare.x)
}

// tryDual sets Z = C − A'y outright as soon as it can, so that y is strictly feasible.
func (r *run) tryDual(beta float64) bool {
	next := r.spare
	addScaled(next.y, r.now.y, beta, r.d.y)
	if r.split == nil && (r.residuals.exact || beta == 1 || r.nearlyFeasible(beta)) {
		r.slack(next.z, r.c, next.y)
		clear(r.freePart(next.z))
		if r.residuals.exact = r.cones.Factor(cone.Dual, next.z); r.residuals.exact {
			return true
		}
	}
	addScaled(next.z, r.now.z, beta, r.d.z)
	if r.split != nil {
		r.recentreSplit(next)
	}
	return r.cones.Factor(cone.Dual, next.z)
}

// nearlyFeasible reports whether Z could take in twice the residual that the step leaves. Taking it
// in once then costs Z at most half of any eigenvalue.
func (r *run) nearlyFeasible(beta float64) bool {
	if beta < longStep {
		return false
	}
	addScaled(r.spare.z, r.now.z, beta, r.d.z)
	dense.Axpy(2*(1-beta), r.residuals.dual, r.spare.z)
	return r.cones.Factor(cone.Dual, r.spare.z)
}
