package solver

import (
	"context"
	"math"
	"time"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver/internal/cone"
)

// ending is why a run ends.
type ending int

const (
	goOn      ending = iota
	converged        // the tolerance is met
	refuted          // there is a certificate of infeasibility
	exhausted        // the iteration limit is reached, or the context is done
	stalled          // no measure improves any more
	singular         // the Newton equations cannot be factored, or the context is done
	blocked          // no step stays in the cone
)

const (
	// improvement is the factor by which a measure must fall to count as progress.
	improvement = 0.8
	// ahead is the share of the worst error below which another gains nothing by falling further.
	ahead = 1e-3

	// A run ends when its iterations without progress add up to patience. One counts for more if
	// rounding has spoilt its direction, or if there is an acceptable point already.
	patience            = 12
	spoiltIdle          = 3
	alreadyAcceptedIdle = 6

	// The rounding error of a sum, in units of roundoff times its terms: as it mostly is, and at worst.
	typicalRounding, greatestRounding = 0.125, 16

	// beyondTolerance is how far a feasibility problem goes past the tolerance for a strictly feasible y.
	beyondTolerance = 1e-4
	// rayPromise is the forward error, as cheaply estimated, at which a ray y is worth its check.
	rayPromise = 1e-3
)

// record is the least value that a measure has had, to within improvement.
type record float64

// beat reports whether v improves on the record, and if so makes it the record.
func (r *record) beat(v float64) bool {
	if !(v < improvement*float64(*r)) {
		return false
	}
	*r = record(v)
	return true
}

// progress is what a run remembers of its iterates.
type progress struct {
	iterations int
	idle       int

	least      float64 // the error of the best iterate
	best       point   // the best iterate, unless that is the current one
	bestIsLast bool

	worst, primal, dual, mu, promise record

	primalFeasible, dualFeasible bool // whether an iterate was, which rules out a certificate
	ray                          *Result
	rayError                     rayError
}

func newProgress() progress {
	inf := record(math.Inf(1))
	return progress{iterations: -1, least: math.Inf(1), worst: inf, primal: inf, dual: inf, mu: inf, promise: inf, rayError: noRay}
}

// review reports the current iterate, keeps it if it is the best, and decides whether to go on.
func (r *run) review(ctx context.Context, taken steps) ending {
	p := &r.progress
	p.iterations++
	r.observe(taken)
	worst := r.worstError()
	finished := r.finished(worst)
	r.keepBest(worst, finished)
	if finished {
		return converged
	}
	r.countIdle(worst, r.seekRay())
	switch {
	case p.rayError.exact(r.options.Tolerance):
		return refuted
	case ctx.Err() != nil, p.iterations >= r.options.MaxIterations:
		return exhausted
	case !finite(worst), p.idle >= patience:
		return stalled
	}
	return goOn
}

// worstError is the largest error that the iterate would show if it were returned.
func (r *run) worstError() float64 {
	// Z = C − A'y holds no better than its terms are rounded.
	rounding := roundoff * weightedNorm(r.scaling.norms, r.now.y) / r.sizeC
	switch {
	case !r.feasibility:
		return max(r.measures.worst(), typicalRounding*rounding)
	case r.residuals.exact && r.clearlyInterior():
		return r.measures.dualError
	}
	return max(r.measures.dualError, greatestRounding*rounding) // with X = 0
}

// clearlyInterior reports whether Z is definite by more than the rounding of its entries.
func (r *run) clearlyInterior() bool {
	clear(r.d.z)
	for _, pt := range r.parts {
		if pt.cone == Semidefinite {
			z, d := pt.member.Of(cone.Dual, r.now.z), pt.member.Of(cone.Dual, r.d.z)
			for i := range int32(pt.size()) {
				d[pt.slot(i, i)] = -greatestRounding * roundoff * z[pt.slot(i, i)]
			}
		}
	}
	return r.cones.MaxStep(cone.Dual, r.d.z, 1, predictorAccuracy) == 1
}

// finished reports whether the iterate answers the problem.
func (r *run) finished(worst float64) bool {
	tolerance := r.options.Tolerance
	switch {
	case !r.feasibility:
		return worst <= tolerance
	case r.residuals.exact:
		return worst <= tolerance
	}
	return worst <= tolerance && r.measures.dualError <= beyondTolerance*tolerance*min(1, r.sizeC-1)
}

// keepBest notes whether the current iterate is the best. It copies nothing while they improve.
func (r *run) keepBest(worst float64, finished bool) {
	p := &r.progress
	if worst < p.least || math.IsInf(p.least, 1) || finished {
		p.least, p.bestIsLast = worst, true
		return
	}
	if p.bestIsLast {
		if p.best.y == nil {
			p.best = r.newPoint()
		}
		p.best, r.spare, p.bestIsLast = r.spare, p.best, false
	}
}

// countIdle counts the iteration against the run's patience unless it has made progress.
func (r *run) countIdle(worst, promise float64) {
	p, m := &r.progress, r.measures
	overall, towardsRay := p.worst.beat(worst), p.promise.beat(promise)
	primal := p.primal.beat(m.primalError) && m.primalError > ahead*worst
	dual := p.dual.beat(m.dualError) && m.dualError > ahead*worst
	gap := p.mu.beat(m.mu) && m.gap > ahead*worst*m.objectiveSize()
	switch spoilt := r.newton.inexact; {
	case overall, towardsRay, !spoilt && (primal || dual || gap):
		p.idle = 0
	case spoilt && p.least <= acceptable:
		p.idle += alreadyAcceptedIdle
	case spoilt, p.least <= acceptable:
		p.idle += spoiltIdle
	default:
		p.idle++
	}
}

// seekRay checks the iterate as a certificate if cheap measures suggest it, and keeps the best that
// passes. It returns the lesser of those measures, which falls as an infeasible run diverges.
func (r *run) seekRay() (promise float64) {
	p, m, s := &r.progress, r.measures, r.scaling
	p.primalFeasible = p.primalFeasible || weightedNorm(s.vars, r.residuals.primal) <= rayForward*s.b
	p.dualFeasible = p.dualFeasible || r.residuals.exact && m.dualError <= rayBackward*(r.sizeC-1)/r.sizeC

	primal, dual := math.Inf(1), math.Inf(1)
	if m.cx < 0 && !p.dualFeasible {
		ax := r.d.y
		addScaled(ax, r.b, -1, r.residuals.primal)
		if primal = weightedNorm(s.vars, ax) * s.forcing / -m.cx; primal <= rayForward {
			r.tryRay(DualInfeasible)
		}
	}
	// For a ray y, ⟨X, −A'y⟩ = y'rₚ − b'y is not negative.
	if m.by > 0 && !p.primalFeasible && dense.Dot(r.now.y, r.residuals.primal) > m.by/2 {
		if dual = s.b * r.scaledC / m.by; dual <= rayPromise {
			dual = r.tryRay(PrimalInfeasible).forward
		}
	}
	return min(primal, dual)
}

func (r *run) tryRay(status Status) rayError {
	ray := r.result(r.problem, r.now)
	ray.Status = status
	e := r.problem.measureRay(ray, r.scaling, r.options.Threads)
	if p := &r.progress; e.passes() && e.backward < p.rayError.backward {
		p.ray, p.rayError = ray, e
	}
	return e
}

func (r *run) observe(taken steps) {
	if r.options.Observe == nil {
		return
	}
	m := r.measures
	r.options.Observe(Iteration{
		Number: r.iterations + r.progress.iterations, PrimalStep: taken.primal, DualStep: taken.dual,
		PrimalInfeasibility: m.primalError, DualInfeasibility: m.dualError, Gap: m.gap,
		PrimalObjective: m.primalObjective, DualObjective: m.dualObjective,
		CGIterations: r.inner.unlogged(), Elapsed: time.Since(r.began), Note: r.note, Y: r.now.y,
	})
	r.note = ""
}
