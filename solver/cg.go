package solver

import (
	"context"
	"fmt"
	"slices"

	"github.com/lmic-lang/lmic/solver/internal/cone"
)

const (
	// The relative residuals at which a solve ends in any case (Frimannslund, section 4.3).
	predictorResidual, correctorResidual = 1e-4, 1e-8
	// switchShare is the cost of an iteration, against a direct one, at which the direct solve takes over.
	switchShare = 0.85

	// gainWindow is the number of steps whose gains stand for the error that is left.
	gainWindow = 4

	// leastProducts is the cost of a direct iteration, in steps, from which auto tries conjugate gradients.
	leastProducts   = 40
	leastDirectCost = 5e7

	iterationWork = 1e12
	leastSteps    = 300
)

// innerLog is what conjugate gradients have to report of a solve.
type innerLog struct {
	steps, logged int
	notes         []string
	failed        bool // whether they failed in the last iteration, with no direct solve to take over
}

// unlogged returns the steps since it was last called.
func (l *innerLog) unlogged() (steps int) {
	steps, l.logged = l.steps-l.logged, l.steps
	return steps
}

// inexact is the schurSolver of Frimannslund's schemes: conjugate gradients for as long as they are
// cheaper than the direct solve, which it then puts in its own place.
type inexact struct {
	run        *run
	ctx        context.Context // of the iteration
	system     *system
	projection *projection // of scheme 2
	right      []float64   // a copy of the right-hand side

	directCost      float64
	budget          float64 // of one iteration
	spent, previous float64 // in this iteration and the one before
	solves          int     // in this iteration
}

// beginInexact makes the run begin with conjugate gradients, if that is asked for or likely to pay.
func (r *run) beginInexact() bool {
	direct, product := r.directCost(r.layout), r.productCost()
	if r.cg.systems == 0 || r.options.Schur == SchurAuto && !r.cg.only && direct < max(leastDirectCost, leastProducts*product) {
		return false
	}
	s := &inexact{run: r, directCost: direct, right: make([]float64, len(r.newton.solution))}
	s.system = r.newSystem(func(dst, v []float64) { r.newton.multiply(dst, v, cone.Observed) }, product)
	s.budget = s.system.setupCost + max(direct, leastProducts*s.system.stepCost)
	if r.cg.only {
		s.budget = s.system.setupCost + max(iterationWork, leastSteps*s.system.stepCost)
		r.announce(r.matrixFreeNote())
	}
	r.newton.schur = s
	return true
}

// announce puts a note in the next row of the log and, once, in the result.
func (j *job) announce(note string) {
	if !slices.Contains(j.inner.notes, note) {
		j.inner.notes = append(j.inner.notes, note)
	}
	j.note = note
}

func (s *inexact) factor(ctx context.Context) bool {
	r := s.run
	s.ctx = ctx
	if !r.cg.only && s.spent > switchShare*s.directCost {
		return s.handOver(fmt.Sprintf("an iteration with conjugate gradients cost %.0f%% of a direct one", 100*s.spent/s.directCost))
	}
	s.previous, s.spent, s.solves, r.inner.failed = s.spent, s.system.setupCost, 0, false
	s.system.solver.Forget()
	ok := s.system.preconditioner.factor(ctx)
	if ok && r.options.Schur == SchurCGProjected && s.projection == nil {
		s.projection = r.newProjection()
		ok = s.projection.preconditioner.factor(ctx)
	}
	return ok || !r.cg.only && ctx.Err() == nil && s.handOver("conjugate gradients have no preconditioner")
}

// handOver switches to the direct solve, and reports whether that could factor.
func (s *inexact) handOver(why string) bool {
	r := s.run
	r.announce(fmt.Sprintf("the direct solve takes over in iteration %d: %s", r.iterations+r.progress.iterations+1, why))
	r.beginDirect()
	return r.newton.schur.factor(s.ctx)
}

func (s *inexact) solve(v []float64) {
	r := s.run
	copy(s.right, v)
	g := s.goal(v)
	s.solves++
	ok := s.iterate(s.system, v, g)
	switch {
	case ok, s.ctx.Err() != nil:
	case r.cg.only:
		r.inner.failed = true
	case s.handOver("conjugate gradients did not converge at the cost of a direct iteration"):
		copy(v, s.right)
		r.newton.schur.solve(v)
	}
}

// goal is when a solve may end. Residuals have the weights of newton.setAccuracy.
type goal struct {
	enough   float64 // a residual that suffices by itself
	residual float64 // one that suffices with
	energy   float64 // this squared error in the norm of M
	budget   float64 // the work of the iteration at which it ends regardless
}

func (s *inexact) goal(v []float64) goal {
	r := s.run
	m, w := r.measures, r.newton.krylov.weights
	size, present := weightedNorm(w, v[:len(r.b)]), weightedNorm(w, r.residuals.primal)
	gap := min(1, m.gap/m.objectiveSize())
	floor := toleranceShare * r.options.Tolerance
	if s.solves == 0 {
		g := goal{predictorResidual * size, max(0.1*max(gap, present), floor), 0.1 * m.mu, s.budget}
		if r.cg.only {
			g.enough, g.budget = min(g.enough, g.residual), s.budget/2
		}
		return g
	}
	g := goal{correctorResidual * size, max(0.01*max(gap, present), floor), 1e-3 * m.mu, s.budget}
	g.enough = min(g.enough, g.residual)
	return g
}

// iterate overwrites v with the solution of sys, and reports whether it has met the goal.
func (s *inexact) iterate(sys *system, v []float64, g goal) bool {
	var gains [gainWindow]float64
	sys.start(v)
	for step := 0; ; step++ {
		size, energy := weightedNorm(s.run.newton.krylov.weights, sys.residual), 0.0
		for _, gain := range gains {
			energy += gain
		}
		if size <= g.enough || size <= g.residual && step > 0 && energy <= g.energy {
			return true
		}
		if s.spent > g.budget || s.ctx.Err() != nil {
			return false
		}
		s.spent += sys.nextCost()
		s.run.inner.steps++
		gain, ok := sys.step()
		if !ok {
			return false
		}
		gains[step%gainWindow] = gain
	}
}

// finish takes the place of newton.refine.
func (s *inexact) finish(d point, res residuals) {
	n := s.run.newton
	n.inexact = s.run.inner.failed
	if s.projection == nil {
		return
	}
	clear(s.right[copy(s.right, s.system.residual):])
	floor := toleranceShare * s.run.options.Tolerance
	s.iterate(s.projection.system, s.right, goal{enough: floor, budget: s.spent + s.budget})
	s.projection.correct(d.x)
}
