package solver

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver/internal/extended"
)

const (
	// extendedWork bounds all the steps in double-double together, in the units of
	// extended.Problem.Cost: about 20 s. It is a count and not a time, so that a solve repeats.
	extendedWork = 1e11
	// The work must allow that many steps for a fresh start to be worth it, or for a resumed one.
	freshSteps, resumedSteps = 25, 8
	// cheapStep is the work, a few milliseconds, up to which an acceptable point is worth improving.
	cheapStep = 1e7

	// nearby is the error up to which the point found in double is worth resuming from.
	nearby = 1e-3
	// A resumed point is moved into the interior by up to this many times its error: the more, the
	// farther it has to go. That costs a step or two, and keeps the later iterates small.
	deepestPush = 100
	// A fresh start has X and Z that many times the size of the data. An optimum that is not attained
	// mostly has a large Z, which takes many more steps to approach from below than from above.
	freshPrimal, freshDual = 1e2, 1e4

	// roundingSpread is how many times its estimate the error of rounding to double may be.
	roundingSpread = 3
	// brisk is the fall of the error in one step at which going on to the tolerance is cheap.
	brisk = 0.1
	// overgrown is the ratio of the rounding error to the least error at which iterates only get worse.
	overgrown = 3
	// divergence is the growth of κ/τ from the size of the data at which a certificate is good to the last bit.
	divergence = 1e17
	// shortStep is the length of a step that counts as none; a run ends after maxShortSteps in a row.
	shortStep     = 0.05
	maxShortSteps = 4
)

const extendedNote = "double precision was not enough: solved again in double-double arithmetic (32 digits)"

// solveExtended returns a better result than that of the run in double precision, or the same one.
// The options have their defaults, and ctx carries the time limit.
func solveExtended(ctx context.Context, p *Problem, o Options, double *Result) *Result {
	e := newExtension(p, o, double)
	if e == nil {
		return double
	}
	r := e.solve(ctx)
	if r == nil {
		r = double
		r.Notes = append(r.Notes, "solving again in double-double arithmetic (32 digits) gave no better point")
	} else {
		r.Method, r.CGIterations, r.Notes = double.Method, double.CGIterations, append(double.Notes, extendedNote)
	}
	r.Iterations = e.iterations
	if ctx.Err() != nil && r.Status == Inaccurate {
		r.Status, r.Reason = Stopped, stopReason(ctx)
	}
	return r
}

// extension is the part of a solve that is in double-double.
type extension struct {
	problem *Problem
	options Options
	double  *Result
	scaling *scaling
	run     *extended.Run
	began   time.Time

	sizeX, sizeZ float64 // that the equilibrated data suggest

	resumes            bool // whether the point found in double is worth going on from
	stepWork, workLeft float64

	iterations int
	least      float64           // the least error of an iterate after rounding
	kept       extended.Measures // of the best iterate
	diverged   bool              // whether the run found the problem infeasible in double-double
	ray        *Result           // a certificate that has passed its check
}

// newExtension returns nil for a problem that is too large, or has a log det term.
func newExtension(p *Problem, o Options, double *Result) *extension {
	resumes, steps := double.worst() <= nearby && !slices.ContainsFunc(p.Blocks, isArrow), float64(freshSteps)
	if resumes {
		steps = resumedSteps
	}
	if !p.mayExtend(o, steps) {
		return nil
	}
	s := equilibrate(p, o.Threads)
	q := p.extendedForm(s, o.Threads)
	cost := q.Cost()
	if steps*cost > extendedWork {
		return nil
	}
	sizeZ := 0.0
	for k, b := range p.Blocks {
		for _, c := range b.C {
			sizeZ = max(sizeZ, math.Abs(c.Value)*b.weight(s.rows[k], c.Row, c.Col))
		}
	}
	return &extension{
		problem: p, options: o, double: double, scaling: s, run: extended.New(dense.Threads(o.Threads), q), began: time.Now(),
		sizeX: cmp.Or(s.b, 1), sizeZ: cmp.Or(sizeZ, 1),
		iterations: double.Iterations, resumes: resumes, stepWork: cost, workLeft: extendedWork, least: math.Inf(1), kept: extended.Measures{Error: math.Inf(1)},
	}
}

// mayExtend rules out what it can before the coefficients are written out.
func (p *Problem) mayExtend(o Options, steps float64) bool {
	m := float64(len(p.B))
	work, words := steps*m*m*m/6, 4*m*m
	for _, b := range p.Blocks {
		n := float64(b.Size)
		switch {
		case b.LogDet > 0:
			return false
		case b.Cone == Semidefinite || isArrow(b):
			work, words = work+steps*20*n*n*n, words+70*n*n
		case b.Cone == Free:
			words += 4 * n * (m + n)
		}
		if b.Operator != nil {
			apply, _ := b.Operator.Cost()
			work += m * apply
		}
	}
	return work <= extendedWork && admit(8*words, o) == nil
}

// solve resumes from the point found in double if that is near a solution, and otherwise, or if that
// fails, starts afresh.
func (e *extension) solve(ctx context.Context) *Result {
	d := e.double
	gap := min(max(d.worst()/acceptable, 1), deepestPush) * d.worst() * (1 + math.Abs(d.PrimalObjective) + math.Abs(d.DualObjective))
	if e.resumes && e.run.Resume(toExtended(d), gap) {
		e.follow(ctx, "resuming in double-double arithmetic")
	}
	if !e.answered() && !e.diverged && e.affords(ctx, freshSteps) && e.run.Start(freshPrimal*e.sizeX, freshDual*e.sizeZ) {
		e.follow(ctx, "starting afresh in double-double arithmetic")
	}
	return e.outcome()
}

// outcome returns nil if nothing is better than the result in double. A problem that is infeasible
// by very little has points with small errors; only one that meets the default tolerance stands.
func (e *extension) outcome() *Result {
	d := e.double
	least := min(e.least, d.worst())
	refuted := e.diverged && least > max(defaultTolerance, e.options.Tolerance)
	switch {
	case e.ray != nil && (refuted || least > acceptable):
		return e.ray
	case math.IsInf(e.least, 1):
		return nil
	}
	r := e.problem.fromExtended(e.run.Kept())
	r.Reason = fmt.Sprintf("progress ended at an error of %.1e, even in double-double arithmetic", e.least)
	e.problem.recheck(r, e.options)
	switch {
	case refuted:
		r.Status, r.Reason = Inaccurate, "the problem seems infeasible or unbounded, by too little for a certificate in double precision"
	case r.worst() > d.worst() && (r.Status != Optimal || e.least >= d.worst()):
		return nil
	}
	return r
}

// answered reports whether another start could improve on nothing: there is a certificate, or the
// kept iterate is acceptable and, if the tolerance is strict, as good as it asks or as a double can be.
func (e *extension) answered() bool {
	m, tolerance := e.kept, e.options.Tolerance
	safe := m.Error+roundingSpread*m.Rounding <= max(acceptable, tolerance)
	return e.ray != nil || safe && (tolerance >= extendedTolerance || m.Error <= max(tolerance, roundingSpread*m.Rounding))
}

func (e *extension) affords(ctx context.Context, steps float64) bool {
	return ctx.Err() == nil && steps*e.stepWork <= e.workLeft
}

// follow steps along the central path for as long as that helps.
func (e *extension) follow(ctx context.Context, note string) {
	previous, least := math.Inf(1), math.Inf(1)
	for taken, step, short := 0, 0.0, 0; ; taken++ {
		m := e.run.Measure()
		e.observe(m, step, note)
		e.keepBest(m)
		least = min(least, m.Rounded())
		slow := e.options.Tolerance >= extendedTolerance && (m.Error > brisk*previous || e.stepWork > cheapStep)
		if e.answered() && (m.Error <= e.options.Tolerance || slow) || !e.affords(ctx, 1) {
			return
		}
		if e.diverged = m.Divergence >= divergence*e.sizeX*e.sizeZ; e.diverged {
			break
		}
		if m.Error <= nearby && m.Rounding > overgrown*least || short == maxShortSteps || taken == e.options.MaxIterations {
			break
		}
		if step, previous, note = e.run.Step(), m.Error, ""; step == 0 {
			break
		}
		if short++; step > shortStep {
			short = 0
		}
		e.iterations, e.workLeft = e.iterations+1, e.workLeft-e.stepWork
	}
	if e.diverged || least > acceptable {
		e.tryRay()
	}
}

// keepBest keeps the iterate if its error after rounding is the least so far. Where rounding is all
// of the error and does not grow, the latest iterate is the nearest to the solution.
func (e *extension) keepBest(m extended.Measures) {
	if m.Rounded() < e.least || m.Rounded() <= 2*e.least && m.Error <= min(m.Rounding, e.kept.Error) && m.Rounding <= extendedTolerance {
		e.least, e.kept = min(e.least, m.Rounded()), m
		e.run.Keep()
	}
}

// tryRay keeps the iterate as a certificate of infeasibility if it passes the check.
func (e *extension) tryRay() {
	at, primalInfeasible := e.run.Ray()
	r := e.problem.fromExtended(at)
	if r.Status = DualInfeasible; primalInfeasible {
		r.Status = PrimalInfeasible
	}
	if e.problem.measureRay(r, e.scaling, e.options.Threads).passes() {
		e.ray = r
	}
}

func (e *extension) observe(m extended.Measures, step float64, note string) {
	if e.options.Observe == nil {
		return
	}
	e.options.Observe(Iteration{
		Number: e.iterations, PrimalStep: step, DualStep: step,
		PrimalInfeasibility: m.PrimalError, DualInfeasibility: m.DualError, Gap: m.Gap,
		PrimalObjective: m.PrimalObjective, DualObjective: m.DualObjective,
		Elapsed: time.Since(e.began), Note: note, Y: e.run.Y(),
	})
}
