package solver

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver/internal/cone"
)

const (
	// farOff is the error above which a failed run is blamed on its strategy rather than on rounding.
	farOff = 1e-3
	// feasibleResidual is below √ε, about the least that rounding lets a weakly infeasible problem show.
	feasibleResidual = 1e-9
	// enlargement is the factor on the starting point of a second run.
	enlargement = 1e4
)

// job is what the runs of one solve share.
type job struct {
	problem *Problem
	options Options
	limited bool // whether the caller chose the iteration limit
	*plan
	scaling *scaling
	scaledC float64 // the size of Ĉ

	weighted    bool // whether a block has a log det term
	feasibility bool // whether (D) has no objective, so that X = 0 is optimal if any y is feasible

	began      time.Time
	iterations int    // of the finished runs
	note       string // for the next row of the log
	inner      innerLog
}

func newJob(p *Problem, pl *plan, o Options, limited bool) *job {
	j := &job{problem: p, options: o, limited: limited, plan: pl, began: time.Now(), scaling: equilibrate(p, o.Threads)}
	j.scaledC = j.sizeOfC()
	j.weighted = slices.ContainsFunc(p.Blocks, func(b Block) bool { return b.LogDet > 0 })
	j.feasibility = !j.weighted && maxAbs(p.B) == 0
	return j
}

// solve makes the first run and, if that ends far from any verdict, runs with other strategies.
func (j *job) solve(ctx context.Context) *Result {
	r := j.unusedVariable()
	if r == nil {
		r = j.attempt(ctx, j.first)
	}
	for _, s := range j.fallbacks() {
		if r.Status != Inaccurate || r.worst() <= farOff || j.inner.failures > 0 {
			break
		}
		j.note = s.note
		notes, next := append(r.Notes, s.note), j.attempt(ctx, s)
		switch verdict := next.Status != Inaccurate && next.Status != Stopped; {
		case verdict, next.worst() < r.worst():
			r = next
		case next.Status == Stopped:
			r.Status, r.Reason = Stopped, next.Reason
		}
		r.Notes = notes
	}
	r.Method, r.Iterations = HKM, j.iterations
	r.CGIterations, r.Notes = j.inner.steps, append(j.inner.notes, r.Notes...)
	if j.first.matrices == cone.NT {
		r.Method = NT
	}
	return r
}

func (j *job) fallbacks() []strategy {
	larger, split := j.first, j.first
	larger.enlarge, larger.note = enlargement, "solved again from a larger starting point"
	split.split, split.note = true, "solved again with each equality as two inequalities"
	if j.has(Free) && !j.first.split {
		return []strategy{larger, split}
	}
	return []strategy{larger}
}

// unusedVariable returns the certificate for a variable that is in the objective alone, or nil.
func (j *job) unusedVariable() *Result {
	for i, b := range j.problem.B {
		if b != 0 && j.scaling.vars[i] == 0 {
			r := j.problem.newResult()
			r.Status, r.Y[i] = PrimalInfeasible, 1/b
			if j.problem.measureRay(r, j.scaling, j.options.Threads).passes() {
				return r
			}
			break
		}
	}
	return nil
}

func (j *job) newRun(s strategy) *run {
	threads := dense.Threads(j.options.Threads)
	f := newForm(j.problem, j.pieces, s, threads)
	r := &run{form: f, job: j, strategy: s, now: f.newPoint(), spare: f.newPoint(), d: f.newPoint(), progress: newProgress()}
	r.residuals = residuals{primal: make([]float64, len(f.b)), dual: make([]float64, len(f.c))}
	r.newton = newNewton(f, &r.spare)
	if !r.beginInexact() {
		r.beginDirect()
	}
	return r
}

// beginDirect makes the run factor the Schur matrix from here on.
func (r *run) beginDirect() {
	threads := dense.Threads(r.options.Threads)
	r.newton.schur = newDirect(r.form, r.layout.New(threads), r.scaling, threads)
	r.correctsAgain = r.cheapDirections(r.layout)
}

// attempt makes one run and returns its rechecked result.
func (j *job) attempt(ctx context.Context, s strategy) *Result {
	if j.memory(j.problem) > modestMemory {
		runtime.GC() // or the arrays of an earlier run stand beside the new ones
	}
	r := j.newRun(s)
	end := blocked
	if r.start() {
		end = r.iterate(ctx)
	}
	p := r.progress
	j.iterations += max(0, p.iterations)
	if p.ray != nil && end != converged && (end == refuted || p.least > acceptable) {
		return p.ray
	}
	best := p.best
	if p.bestIsLast || best.y == nil {
		best = r.now
	}
	// X = 0 would hide the gap of a weakly infeasible problem, whose huge y are nearly feasible.
	if j.feasibility && (end == converged || p.least <= feasibleResidual) {
		clear(best.x)
	}
	result := r.result(j.problem, best)
	switch {
	case end == converged:
	case ctx.Err() != nil:
		result.Status, result.Reason = Stopped, stopReason(ctx)
	case end == exhausted && j.limited:
		result.Status, result.Reason = Stopped, "the iteration limit was reached"
	default:
		result.Reason = r.diagnose(end)
	}
	j.problem.recheck(result, j.options)
	return result
}

// diagnose says in words why the run has found no verdict.
func (r *run) diagnose(end ending) string {
	const (
		diverging = 1e-6 // a promise of a ray that no well-scaled solution shows
		huge      = 1e5  // a ratio of y to the data that leaves too few digits for Z
	)
	p := r.progress
	if p.iterations < 0 {
		return "the data is too large or too small for floating point; rescale it"
	}
	cause := "rounding errors spoil the search direction"
	size := 0.0
	for i, y := range r.now.y {
		if s := r.scaling.vars[i]; s > 0 {
			size = max(size, y/s, -y/s)
		}
	}
	switch {
	case p.least > farOff && p.promise < diverging:
		cause = "the iterates diverge, so the problem is infeasible or unbounded, or nearly so"
	case r.inner.failures > 0:
		cause = "conjugate gradients no longer converge, and the Schur matrix does not fit in memory"
	case end == exhausted && p.iterations == 1:
		cause = "1 iteration was not enough"
	case end == exhausted:
		cause = fmt.Sprintf("%d iterations were not enough", p.iterations)
	case size > huge*r.scaledC:
		cause = "the variables grow very large, so the optimum may not be attained"
	case !p.dualFeasible:
		cause = "no strictly feasible point was found, and there may be none"
	}
	return fmt.Sprintf("progress ended at an error of %.1e: %s", p.least, cause)
}
