package solver

import "math"

const (
	// The relative residuals at which a solve ends in any case (Frimannslund, 2002, section 4.3).
	predictorResidual, correctorResidual = 1e-4, 1e-8

	// A solve ends sooner once its error e is harmless. The square of ‖e‖ in the norm of M, over μ, is
	// that of the distance by which the step misses the central path, in the metric of the iterate.
	predictorEnergy, correctorEnergy = 1, 0.01
	// The residual of a corrector becomes primal infeasibility. It is harmless below this share of the
	// relative gap, which is about what a good step leaves of the gap.
	defectShare = 0.03
	// Above roundingDefect, the residual that the steps have updated is taken for the true one,
	// unless A was rounded for them.
	roundingDefect = 1e-6

	// The gains of the last steps stand for the error that is left (Hestenes and Stiefel, 1952). The
	// slower the convergence, the more it takes: one step in windowShare.
	windowShare = 4
)

// goal is when a solve ends. Residuals have the weights of newton.setAccuracy.
type goal struct {
	enough           float64 // a residual that suffices by itself
	residual, energy float64 // a residual and a squared error in the norm of M that suffice together
	budget           float64 // the cost of the iteration at which the solve has failed
}

// goal returns the goal for the right-hand side v.
func (s *inexact) goal(v []float64) goal {
	r := s.run
	size, mu := weightedNorm(r.newton.krylov.weights, v[:len(r.b)]), r.measures.mu
	if s.solves == 0 {
		return goal{predictorResidual * size, math.Inf(1), predictorEnergy * mu, s.budget * 2 / 3}
	}
	allowed := s.allowedDefect()
	if s.rounded && allowed < roundingDefect {
		// Steps that went so far would be undone by the rounding of A. Refinement takes them instead.
		return goal{correctorResidual * size, math.Inf(1), correctorEnergy * mu, s.budget}
	}
	return goal{min(correctorResidual*size, allowed), allowed, correctorEnergy * mu, s.budget}
}

// allowedDefect is the residual that a corrector may leave.
func (s *inexact) allowedDefect() float64 {
	r := s.run
	gap := min(1, r.measures.gap/r.measures.objectiveSize())
	allowed := defectShare * max(gap, weightedNorm(r.newton.krylov.weights, r.residuals.primal))
	if s.projection != nil && s.system.approximation.Diagonal() {
		// The projection puts it into X, whose least eigenvalues are of the size of μ and not of the gap.
		// Dense constraint matrices spread it over all eigenvalues, which gains that factor by itself.
		allowed /= math.Sqrt(float64(max(1, r.cones.Degree())))
	}
	return max(allowed, s.leastDefect())
}

// leastDefect is a residual that the tolerance cannot tell from none.
func (s *inexact) leastDefect() float64 { return toleranceShare * s.run.options.Tolerance }

// iterate overwrites v with the solution of sys, and reports whether it has met the goal.
func (s *inexact) iterate(sys *system, v []float64, g goal) bool {
	sys.start(v)
	for energy := math.Inf(1); ; energy = sys.recentGain() {
		size := weightedNorm(s.run.newton.krylov.weights, sys.residual)
		if size <= g.enough || size <= g.residual && energy <= g.energy {
			return true
		}
		if s.spent > g.budget || s.ctx.Err() != nil {
			return false
		}
		s.spent += sys.nextCost()
		s.run.inner.steps++
		if !sys.step() {
			return false
		}
	}
}
