// Package solver solves semidefinite, second-order and linear programs by a primal-dual
// interior-point method. It follows SDPT3 (Toh, Tütüncü and Todd, 2004): an infeasible start, the
// HKM or NT direction, and Mehrotra's predictor-corrector. Every verdict comes from a recheck of the
// returned point or certificate against the problem as given.
package solver

import (
	"cmp"
	"context"
	"errors"
	"runtime"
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
	if o.Method.classic() {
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

func (m Method) classic() bool { return m == AHO || m == Q || m == Projective }
