package solver

import (
	"context"
	"math"

	"github.com/lmic-lang/lmic/solver/internal/cone"
)

const (
	// leastExponent and greatestExponent bound the power in Mehrotra's σ.
	leastExponent, greatestExponent = 1.5, 3

	// maxCorrections bounds the further correctors of one iteration.
	maxCorrections = 4
	// After a corrector with steps above longStep, the next aims at a σ lower by the factor bolder,
	// but only once y is feasible: until then a full step is worth more.
	longStep, bolder = 0.8, 0.25
	// tolerableLoss is the share of its progress that a corrector must keep of the one before. It
	// ends nearer the central path, which later iterations repay.
	tolerableLoss = 0.9
)

// run is one run of the infeasible predictor-corrector method.
type run struct {
	*form
	*job
	strategy strategy
	newton   *newton

	now, spare point // after a step, spare is the previous iterate until the next direction
	d, other   point // the direction, and room for a second once one is needed

	residuals residuals
	measures  measures
	progress  progress
	splitting splitting

	correctsAgain bool
	restarts      int
}

// iterate is Algorithm IPC of Toh, Tütüncü and Todd. It returns why it ended.
func (r *run) iterate(ctx context.Context) ending {
	var taken steps
	for {
		r.measure()
		if end := r.review(ctx, taken); end != goOn {
			return end
		}
		if !r.cones.Scale() || !r.newton.schur.factor(ctx) {
			return singular
		}

		// Predictor: aim at μ = 0, and see how far that gets.
		r.cones.Aim(0, nil, nil)
		r.newton.solve(r.d, r.residuals)
		predicted := r.stepLengths(taken.fraction(), predictorAccuracy)
		sigma, gamma := r.centring(predicted), predicted.fraction()

		// Corrector: aim at σμ, allowing for the predictor's second-order term.
		r.cones.Aim(sigma*r.measures.mu, r.d.x, r.d.z)
		r.newton.solve(r.d, r.residuals)
		r.newton.refine(r.d, r.residuals)
		taken = r.stepLengths(gamma, correctorAccuracy)
		if r.correctsAgain {
			taken = r.correctAgain(taken, sigma, gamma)
		}

		if !r.startAgain(taken) && !r.advance(&taken) {
			return blocked
		}
	}
}

// centring returns Mehrotra's σ: the share of the gap that the predictor leaves, to a power that
// grows with its steps.
func (r *run) centring(s steps) float64 {
	if r.measures.mu == 0 {
		return 0
	}
	left := r.complementarity(func(m *cone.Member) float64 {
		x, z := m.Of(cone.Primal, r.now.x), m.Of(cone.Dual, r.now.z)
		dx, dz := m.Of(cone.Primal, r.d.x), m.Of(cone.Dual, r.d.z)
		return m.Dot(x, z) + s.primal*m.Dot(dx, z) + s.dual*m.Dot(x, dz) + s.primal*s.dual*m.Dot(dx, dz)
	})
	share := min(1, left/(r.measures.mu*float64(r.cones.Degree())))
	return math.Pow(share, max(leastExponent, greatestExponent*s.least()*s.least()))
}

// correctAgain repeats the corrector with its own second-order term while that pays, and returns the
// steps along the last. The factorisation is the same, and about a quarter of the iterations are saved.
func (r *run) correctAgain(taken steps, sigma, gamma float64) steps {
	if r.other.y == nil {
		r.other = r.newPoint()
	}
	for range maxCorrections {
		if !r.correctsAgain || r.newton.inexact || taken.dual == 1 && !r.residuals.exact { // a full step ends dual infeasibility
			break
		}
		aim := sigma
		if taken.least() > longStep && r.residuals.exact {
			aim *= bolder
		}
		r.cones.Aim(aim*r.measures.mu, r.d.x, r.d.z)
		r.d, r.other = r.other, r.d
		r.newton.solve(r.d, r.residuals)
		r.newton.refine(r.d, r.residuals)
		s := r.stepLengths(gamma, correctorAccuracy)
		if !((s.primal+s.dual)*(1-aim) > tolerableLoss*(taken.primal+taken.dual)*(1-sigma)) {
			r.d, r.other = r.other, r.d
			break
		}
		taken, sigma = s, aim
	}
	return taken
}
