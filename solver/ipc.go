package solver

import (
	"context"
	"math"

	"github.com/lmic-lang/lmic/solver/internal/cone"
)

const (
	// The accuracy of the distance to the boundary. The predictor's only steers σ and γ.
	predictorAccuracy = 3e-2
	correctorAccuracy = 3e-3

	// A step that fails its Cholesky test is shortened by this factor, at most that many times.
	backtrack     = 0.8
	maxBacktracks = 12
)

// run is one run of the infeasible predictor-corrector method.
type run struct {
	*form
	*job
	newton *newton

	now, spare point // after a step, spare is the previous iterate until the next direction
	d          point
	residuals  residuals
	measures   measures
	progress   progress
}

// steps are the lengths of a primal and a dual step.
type steps struct{ primal, dual float64 }

func (s steps) least() float64 { return min(s.primal, s.dual) }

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
		r.newton.solve(r.d, r.residuals, true)
		predicted := r.stepLengths(fraction(taken), predictorAccuracy)
		sigma := r.centring(predicted)

		// Corrector: aim at σμ, allowing for the predictor's second-order term.
		r.cones.Aim(sigma*r.measures.mu, r.d.x, r.d.z)
		r.newton.solve(r.d, r.residuals, true)
		taken = r.stepLengths(fraction(predicted), correctorAccuracy)

		if !r.advance(&taken) {
			return blocked
		}
	}
}

// fraction is γ, the share of the way to the boundary that a step may go. Long steps earn more.
func fraction(last steps) float64 { return 0.9 + 0.09*last.least() }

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

// centring returns Mehrotra's σ: the share of the gap that the predictor leaves, to a power that
// grows with its steps.
func (r *run) centring(s steps) float64 {
	if r.measures.mu == 0 {
		return 0
	}
	left := r.complementarity(func(c cone.Cone, part func(cone.Side, []float64) []float64) float64 {
		x, z := part(cone.Primal, r.now.x), part(cone.Dual, r.now.z)
		dx, dz := part(cone.Primal, r.d.x), part(cone.Dual, r.d.z)
		return c.Dot(x, z) + s.primal*c.Dot(dx, z) + s.dual*c.Dot(x, dz) + s.primal*s.dual*c.Dot(dx, dz)
	})
	share := min(1, max(0, left/(r.measures.mu*float64(r.cones.Degree()))))
	return math.Pow(share, max(1, 3*s.least()*s.least()))
}

// advance takes the steps, shortening them until Cholesky factorisations prove the point interior.
func (r *run) advance(s *steps) bool {
	if !shorten(&s.primal, r.tryPrimal) || !shorten(&s.dual, r.tryDual) {
		return false
	}
	r.now, r.spare = r.spare, r.now
	return true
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
		r.shrinkSplit(r.split.member.Of(cone.Primal, r.spare.x))
	}
	return r.cones.Factor(cone.Primal, r.spare.x)
}

// tryDual sets Z = C − A'y outright from the first full step on, so that y is strictly feasible.
func (r *run) tryDual(beta float64) bool {
	next := r.spare
	addScaled(next.y, r.now.y, beta, r.d.y)
	if r.split == nil && (r.residuals.exact || beta == 1) {
		r.slack(next.z, r.c, next.y)
		clear(r.freePart(next.z))
		if r.residuals.exact = r.cones.Factor(cone.Dual, next.z); r.residuals.exact {
			return true
		}
	}
	addScaled(next.z, r.now.z, beta, r.d.z)
	if r.split != nil {
		r.recentreSplit(r.split.member.Of(cone.Primal, next.x), r.split.member.Of(cone.Dual, next.z))
	}
	return r.cones.Factor(cone.Dual, next.z)
}

func (r *run) shrinkSplit(x []float64) {
	plus, minus := x[:len(x)/2], x[len(x)/2:]
	for i := range plus {
		common := 0.8 * min(plus[i], minus[i])
		plus[i], minus[i] = plus[i]-common, minus[i]-common
	}
}

func (r *run) recentreSplit(x, z []float64) {
	if mu := r.measures.mu; mu <= 1e-4 {
		for i := range z {
			z[i] = 0.5 * mu / max(1, x[i])
		}
	}
}
