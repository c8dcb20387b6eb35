// Package solver solves semidefinite, second-order and linear programs by a primal-dual
// interior-point method. It follows SDPT3 (Toh, Tütüncü and Todd, 2004): an infeasible start, the
// HKM or NT direction, and Mehrotra's predictor-corrector. Every verdict comes from a recheck of the
// returned point or certificate against the problem as given.
package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver/internal/cone"
)

const (
	defaultTolerance  = 1e-8
	defaultIterations = 100

	// extendedTolerance is the tolerance below which missing it calls for more precision.
	extendedTolerance = 1e-9
)

var errTimeLimit = errors.New("the time limit was reached")

// Solve solves p. The error is for a problem or options that are malformed, or for a problem that
// cannot fit in memory. A limit or the end of ctx gives the best point so far, with status Stopped.
func Solve(ctx context.Context, p *Problem, o Options) (*Result, error) {
	if err := cmp.Or(p.validate(), o.validate()); err != nil {
		return nil, err
	}
	limited := o.MaxIterations > 0
	o = o.withDefaults()
	if o.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, o.TimeLimit, errTimeLimit)
		defer cancel()
	}
	if err := admit(p.leastMemory(), o); err != nil {
		return nil, err
	}
	if o.Method == AHO || o.Method == Q || o.Method == Projective {
		return solveClassic(ctx, p, o, limited)
	}
	pl := newPlan(p, o)
	if err := admit(pl.memory(p), o); err != nil {
		return nil, err
	}
	r := newJob(p, pl, o, limited).solve(ctx)
	missed := r.Status == Inaccurate || r.Status == Optimal && o.Tolerance < extendedTolerance && r.worst() > o.Tolerance
	if o.Method == Auto && !o.DoubleOnly && missed {
		r = solveExtended(ctx, p, o, r)
	}
	return r, nil
}

func (o Options) withDefaults() Options {
	o.Method, o.Schur = cmp.Or(o.Method, Auto), cmp.Or(o.Schur, SchurAuto)
	o.Tolerance, o.MaxIterations = cmp.Or(o.Tolerance, defaultTolerance), cmp.Or(o.MaxIterations, defaultIterations)
	o.Threads = cmp.Or(o.Threads, runtime.GOMAXPROCS(0))
	return o
}

// stopReason says in words why ctx is done.
func stopReason(ctx context.Context) string {
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return errTimeLimit.Error()
	}
	return "the solve was interrupted"
}

// job is what the runs of one solve share.
type job struct {
	problem *Problem
	options Options
	limited bool // whether the caller chose the iteration limit
	*plan
	scaling *scaling

	weighted    bool // whether a block has a log det term
	feasibility bool // whether (D) has no objective, so that X = 0 is optimal if any y is feasible

	began      time.Time
	iterations int    // of the finished runs
	note       string // for the next row of the log
}

func newJob(p *Problem, pl *plan, o Options, limited bool) *job {
	j := &job{problem: p, options: o, limited: limited, began: time.Now(), plan: pl, scaling: equilibrate(p, o.Threads)}
	j.weighted = slices.ContainsFunc(p.Blocks, func(b Block) bool { return b.LogDet > 0 })
	j.feasibility = !j.weighted && maxAbs(p.B) == 0
	return j
}

func (j *job) solve(ctx context.Context) *Result {
	s, method := j.first, HKM
	if s.matrices == cone.NT {
		method = NT
	}
	r := j.unusedVariable()
	if r == nil {
		r = j.attempt(ctx, s)
	}
	r.Method, r.Iterations = method, j.iterations
	return r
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
		}
	}
	return nil
}

// attempt makes one run and returns its rechecked result.
func (j *job) attempt(ctx context.Context, s strategy) *Result {
	threads := dense.Threads(j.options.Threads)
	f := newForm(j.problem, j.pieces, s, threads)
	r := &run{form: f, job: j, now: f.newPoint(), spare: f.newPoint(), d: f.newPoint(), progress: newProgress()}
	r.residuals = residuals{primal: make([]float64, len(f.b)), dual: make([]float64, len(f.c))}
	r.newton = newNewton(f, newDirect(f, j.layout, threads), &r.spare)
	f.start(r.now, j.scaling)
	f.cones.Factor(cone.Primal, r.now.x)
	f.cones.Factor(cone.Dual, r.now.z)

	end := r.iterate(ctx)
	p := r.progress
	j.iterations += p.iterations
	if p.ray != nil && end != converged && (end == refuted || p.least > acceptable) {
		return p.ray
	}
	best := p.best
	if p.bestIsLast {
		best = r.now
	}
	if j.feasibility {
		clear(best.x)
	}
	result := f.result(j.problem, best)
	switch {
	case ctx.Err() != nil:
		result.Status, result.Reason = Stopped, stopReason(ctx)
	case end == exhausted && j.limited:
		result.Status, result.Reason = Stopped, "the iteration limit was reached"
	case end != converged:
		result.Reason = fmt.Sprintf("progress ended at an error of %.1e", p.least)
	}
	j.problem.recheck(result, j.options)
	return result
}
