package solver

import (
	"context"
	"fmt"
	"slices"

	"github.com/lmic-lang/lmic/solver/internal/cone"
	"github.com/lmic-lang/lmic/solver/internal/schur"
)

const (
	// switchShare is the cost of an iteration, against a direct one, at which the direct solve takes
	// over (Frimannslund, 2002, section 4.3).
	switchShare = 0.85
	// greatestGrowth bounds the rise in cost that auto expects from one iteration to the next. The
	// steps grow as the root of the condition number, which few iterations raise more than tenfold.
	greatestGrowth = 2.5
	// A further corrector pays if it costs less than this share of a direct iteration. It saves
	// iterations, and it ends nearer the central path, where M is better conditioned.
	correctorWorth = 0.25

	// Auto tries conjugate gradients if a direct iteration costs leastProducts products with the
	// matrix, and leastDirectCost in all: a millisecond or two, below which there is nothing to gain.
	leastProducts, leastDirectCost = 20, 2e8
	// It takes more with a diagonal preconditioner, whose steps are few only in the first iterations.
	leastDiagonalProducts = 60
	// leastSteps are allowed in an iteration however cheap the direct solve is.
	leastSteps = 20

	// With no direct solve to take over, an iteration may cost aloneFactor direct ones, but no more
	// than aloneWork, some ten seconds. It may always take aloneSteps.
	aloneFactor, aloneWork, aloneSteps = 10, 1.5e12, 1500
	// maxFailures in a row end such a run as soon as it makes no progress.
	maxFailures = 2
)

// innerLog is what conjugate gradients have to report of a solve.
type innerLog struct {
	steps, logged int
	notes         []string
	failures      int // the last iterations in which they failed with no direct solve to take over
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
	rounded    bool        // whether the products of system are with a rounded A
	right      []float64   // a right-hand side

	directCost, directionCost float64
	previous                  float64 // the cost of the last iteration

	// Of this iteration:
	budget, spent float64
	lastSolve     float64 // its cost
	solves        int
	failed        bool // whether the last solve did
}

// beginInexact makes the run begin with conjugate gradients, if that is asked for or likely to pay.
func (r *run) beginInexact() bool {
	direct, product := r.directCost(r.layout), r.productCost()
	optional := r.options.Schur == SchurAuto && !r.cg.alone
	if r.cg.systems == 0 || optional && direct < max(leastDirectCost, leastProducts*product) {
		return false
	}
	s := &inexact{run: r, directCost: direct, directionCost: 2 * product, right: make([]float64, len(r.newton.solution))}
	for _, pt := range r.parts {
		s.directionCost += pt.directionCost()
	}
	s.system = r.newSystem(func(dst, v []float64) { r.newton.multiply(dst, v, cone.Observed) }, product)
	if optional && s.system.approximation.Diagonal() && direct < leastDiagonalProducts*product {
		return false
	}
	r.newton.schur = s
	if r.cg.alone {
		r.announce(r.matrixFreeNote())
	} else {
		s.roundProducts()
	}
	return true
}

// roundProducts lets the steps read A in single precision where that is faster. They then solve with
// the Schur matrix of a nearby A, which differs from M by about 1e-7·√cond(M) in the norm of M.
// Refinement with the true A removes that error, or else the direct solve takes over.
func (s *inexact) roundProducts() {
	n, f := *s.run.newton, *s.run.form
	n.form, f.parts = &f, slices.Clone(f.parts)
	for k, pt := range f.parts {
		if a, ok := schur.Rounded(pt.a); ok {
			f.parts[k].a, s.rounded = a, true
		}
	}
	if s.rounded {
		s.system.product = func(dst, v []float64) { n.multiply(dst, v, cone.Observed) }
		s.system.productCost = f.productCost()
	}
}

// announce puts a note in the next row of the log and, unless it is routine, in the result.
func (j *job) announce(note string) {
	if routine := j.options.Schur == SchurAuto && !j.cg.alone; !routine && !slices.Contains(j.inner.notes, note) {
		j.inner.notes = append(j.inner.notes, note)
	}
	if j.note != "" {
		note = j.note + "; " + note
	}
	j.note = note
}

func (s *inexact) factor(ctx context.Context) bool {
	r := s.run
	s.ctx = ctx
	if r.inner.failures >= maxFailures && r.progress.idle > 0 {
		return false
	}
	if why := s.reasonToSwitch(); why != "" {
		return s.handOver(why)
	}
	if r.options.Schur == SchurCGProjected && s.projection == nil {
		s.projection = r.newProjection()
		if !s.projection.prepare(ctx) {
			return s.handOver("the projection has no preconditioner")
		}
	}
	if !s.system.prepare(ctx) {
		return s.handOver("conjugate gradients have no preconditioner")
	}
	s.previous, s.spent, s.solves = s.spent, s.system.setupCost, 0
	s.budget = max(s.directCost, s.spent+leastSteps*s.system.stepCost)
	if r.cg.alone {
		s.budget = s.spent + max(min(aloneFactor*s.directCost, aloneWork), aloneSteps*s.system.stepCost)
	}
	return true
}

// reasonToSwitch says why the direct solve should take over after the last iteration, if it should.
// A named scheme goes by what that iteration has cost, and auto by what the next one is likely to.
func (s *inexact) reasonToSwitch() string {
	share := s.spent / s.directCost
	switch {
	case s.run.cg.alone:
	case s.run.progress.idle > 0:
		return "the last iteration made no progress"
	case share > switchShare:
		return fmt.Sprintf("conjugate gradients cost %.0f%% as much", 100*share)
	case s.run.options.Schur == SchurAuto && s.previous > 0 && share*min(s.spent/s.previous, greatestGrowth) > 1:
		return fmt.Sprintf("conjugate gradients cost %.0f%% as much, and rising", 100*share)
	}
	return ""
}

// handOver switches to the direct solve, and reports whether there is one and it could factor.
func (s *inexact) handOver(why string) bool {
	r := s.run
	if r.cg.alone || s.ctx.Err() != nil {
		return false
	}
	r.announce(fmt.Sprintf("the direct solve takes over in iteration %d: %s", r.iterations+r.progress.iterations+1, why))
	r.beginDirect()
	if r.newton.schur.factor(s.ctx) {
		return true
	}
	r.newton.schur = s // this iteration still needs a direction
	return false
}

func (s *inexact) solve(v []float64) {
	copy(s.right, v)
	before := s.spent
	s.failed = !s.iterate(s.system, v, s.goal(v))
	s.lastSolve = s.spent - before
	s.solves++
	if s.failed && s.handOver("conjugate gradients would cost more") {
		copy(v, s.right)
		s.run.newton.schur.solve(v)
	}
}

// finish takes the place of newton.refine for a corrector.
func (s *inexact) finish(d point, res residuals) {
	r, n := s.run, s.run.newton
	defect := s.system.residual
	if allowed := s.allowedDefect(); !s.failed && (s.rounded || allowed < roundingDefect) {
		s.refine(d, res, allowed)
		defect = n.defect[:len(r.b)]
	}
	if s.failed && s.handOver("rounding errors spoil conjugate gradients") {
		n.solve(d, res)
		n.refine(d, res)
		return
	}
	if s.projection != nil && !s.failed {
		clear(s.right[copy(s.right, defect):])
		s.iterate(s.projection.system, s.right, goal{enough: s.leastDefect(), budget: s.spent + s.budget})
		s.projection.correct(d.x)
	}
	n.inexact, r.correctsAgain = s.failed, s.correctorPays()
	if r.inner.failures++; !s.failed || !r.cg.alone {
		r.inner.failures = 0
	}
}

// refine reduces the true defect of d, which has the rounding errors of ΔX, to what is allowed.
func (s *inexact) refine(d point, res residuals, allowed float64) {
	n, target := s.run.newton, s.run.newton.target
	n.target = allowed
	n.reduceDefect(d, res, func(x, defect []float64, enough float64) {
		copy(x, defect)
		s.iterate(s.system, x, goal{enough: enough, budget: s.budget})
	})
	s.failed, n.target = n.inexact, target
}

// correctorPays reports whether a further corrector is worth its cost. A dense preconditioner keeps
// all iterations cheap, so that saving one is not.
func (s *inexact) correctorPays() bool {
	worth := trivialDirection
	if s.system.approximation.Diagonal() {
		worth = max(worth, correctorWorth*s.directCost)
	}
	return s.lastSolve+s.directionCost < worth && s.spent < s.budget/2
}
