package solver

import (
	"context"
	"math"
	"time"

	"github.com/lmic-lang/lmic/internal/dense"
)

// ending is why a run ends.
type ending int

const (
	goOn      ending = iota
	converged        // the tolerance is met
	refuted          // there is a certificate of infeasibility
	exhausted        // the iteration limit is reached
	stalled          // no measure improves any more
	singular         // the Newton equations cannot be factored, or the context is done
	blocked          // no step stays in the cone
)

const (
	// improvement is the factor by which a measure must fall to count as progress.
	improvement = 0.8
	// A run ends after that many iterations without progress, or the fewer once it is acceptable.
	patience, finalPatience = 8, 3
)

// progress is what a run remembers of its iterates.
type progress struct {
	iterations int

	least      float64 // the error of the best iterate
	best       point   // the best iterate, unless that is the current one
	bestIsLast bool

	records [5]float64 // of the measures that count as progress
	idle    int

	primalFeasible, dualFeasible bool // whether an iterate was, which rules out a certificate
	ray                          *Result
	rayError                     rayError
}

func newProgress() progress {
	inf := math.Inf(1)
	return progress{iterations: -1, least: inf, records: [5]float64{inf, inf, inf, inf, inf}, rayError: noRay}
}

// review reports the current iterate, keeps it if it is the best, and decides whether to go on.
func (r *run) review(ctx context.Context, taken steps) ending {
	p, m := &r.progress, r.measures
	p.iterations++
	r.observe(taken)
	worst := m.worst()
	if r.feasibility {
		worst = m.dualError // with X = 0
	}
	r.keepBest(worst)
	if r.finished(worst) {
		return converged
	}
	promise := r.seekRay()
	if p.rayError.exact() {
		return refuted
	}

	p.idle++
	for k, v := range [5]float64{worst, m.primalError, m.dualError, m.mu, promise} {
		// A measure that is far ahead of the worst gains nothing by falling further.
		ahead := k == 1 && v < 1e-3*worst || k == 2 && v < 1e-3*worst || k == 3 && m.gap/m.objectiveSize() < 1e-3*worst
		if v < improvement*p.records[k] {
			if p.records[k] = v; !ahead {
				p.idle = 0
			}
		}
	}
	switch {
	case ctx.Err() != nil, p.iterations >= r.options.MaxIterations:
		return exhausted
	case !finite(worst), p.idle >= patience, p.idle >= finalPatience && p.least <= acceptable:
		return stalled
	}
	return goOn
}

// finished reports whether the iterate answers the problem. A feasibility problem goes on past the
// tolerance in the hope of a strictly feasible y.
func (r *run) finished(worst float64) bool {
	tolerance := r.options.Tolerance
	if r.feasibility && !r.residuals.exact {
		return worst <= 1e-4*tolerance*min(1, r.sizeC-1)
	}
	return worst <= tolerance
}

// keepBest notes whether the current iterate is the best. It copies nothing while they improve.
func (r *run) keepBest(worst float64) {
	p := &r.progress
	if worst < p.least || p.iterations == 0 || r.finished(worst) {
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

// seekRay checks the iterate as a certificate if cheap measures suggest it, and keeps the best that
// passes. It returns the lesser of those measures, which falls as an infeasible run diverges.
func (r *run) seekRay() (promise float64) {
	p, m, s := &r.progress, r.measures, r.scaling
	p.primalFeasible = p.primalFeasible || weightedNorm(s.vars, r.residuals.primal) <= rayForward*s.b
	p.dualFeasible = p.dualFeasible || r.residuals.exact && m.dualError <= rayBackward*(r.sizeC-1)/r.sizeC

	primal, dual := math.Inf(1), math.Inf(1)
	if m.cx < 0 && !p.dualFeasible {
		ax := r.negated
		addScaled(ax, r.b, -1, r.residuals.primal)
		if primal = weightedNorm(s.vars, ax) * s.forcing / -m.cx; primal <= 10*rayForward {
			r.tryRay(DualInfeasible)
		}
	}
	// For a ray y, ⟨X, −A'y⟩ = y'rₚ − b'y is not negative.
	if m.by > 0 && !p.primalFeasible && dense.Dot(r.now.y, r.residuals.primal) > m.by/2 {
		if dual = s.b * s.forcing / m.by; dual <= 1e-3 {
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
		Elapsed: time.Since(r.began), Note: r.note, Y: r.now.y,
	})
	r.note = ""
}
