package engine

import (
	"context"
	"math"
	"strings"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

// retry is run for a rung that may fail. One that only confirms a verdict leaves no note.
func (l *ladder) retry(r conic.Reformulation, tolerance float64, extended bool, note string) {
	if before, notes := l.best, len(l.notes); l.confirming() {
		defer func() {
			if l.best.status == before.status {
				l.notes = l.notes[:notes]
			}
		}()
	}
	if note != "" {
		l.announce(note)
	}
	if err := l.run(r, tolerance, extended); err != nil {
		l.note("A further attempt could not run: " + err.Error() + ".")
	}
}

// run solves r, a reformulation of the search, and puts the result before the judge.
func (l *ladder) run(r conic.Reformulation, tolerance float64, extended bool) error {
	o := l.optionsFor(r)
	o.Tolerance, o.DoubleOnly = tolerance, !extended
	ctx, cancel := context.WithCancel(l.ctx)
	defer cancel()
	if !l.plain() && !l.cutShort && l.automatic() && r.Scale == 1 {
		o.Observe = untilMarginIsKnown(o.Observe, cancel)
	}
	lowered, lowering := r.Problem.Lower(false)
	res, err := solver.Solve(ctx, lowered, o)
	if err != nil {
		return err
	}
	if ctx.Err() != nil && l.ctx.Err() == nil {
		l.cutShort, res.Status = true, solver.Optimal
	}
	pt := lowering.Point(res)
	pt.Ray = isRay(res)
	l.consider(r.Back(pt), res)
	// The solver says optimal short of its tolerance too. A tighter one would then change nothing.
	if res.Status == solver.Optimal && ctx.Err() == nil && dense.MaxAbs(res.DIMACS[:]) > tolerance {
		l.stalled = true
	}
	return nil
}

func isRay(res *solver.Result) bool {
	return res.Status == solver.PrimalInfeasible || res.Status == solver.DualInfeasible
}

// optionsFor returns the options for a run on r. The observer sees the model's unknowns and
// objective, and the notes made since it was last called.
func (l *ladder) optionsFor(r conic.Reformulation) solver.Options {
	o := l.options
	if observe := o.Observe; observe != nil {
		o.Observe = func(it solver.Iteration) {
			it.Y = l.toModel(conic.Point{Y: l.back(r.Back(conic.Point{Y: it.Y})).Y}).Y
			scale := l.search.scale * r.Scale
			it.PrimalObjective = scale * (r.Problem.Offset - it.PrimalObjective)
			it.DualObjective = scale * (r.Problem.Offset - it.DualObjective)
			it.Gap *= math.Abs(scale)
			it.Note = strings.TrimSpace(strings.Join(append(l.unlogged, it.Note), " "))
			l.unlogged = nil
			observe(it)
		}
	}
	return o
}

// consider puts the outcome of a run before the judge.
func (l *ladder) consider(pt conic.Point, res *solver.Result) {
	l.runs++
	l.iterations += res.Iterations
	l.cgIterations += res.CGIterations
	for _, note := range res.Notes {
		l.note(sentence(note))
	}
	c := l.search.judge(pt)
	if c.report.method = res.Method; !solved(c.status) && !c.holds() {
		c.report.dimacs = res.DIMACS
	}
	if c.better(l.best) || l.runs == 1 {
		l.best = c
	}
	if !pt.Ray {
		l.last = pt
	}
	l.stalled = res.Status == solver.Inaccurate || res.Status == solver.Stopped
	switch {
	case l.ctx.Err() != nil:
		l.stopped = stopReason(l.ctx)
	case res.Status == solver.Stopped && l.options.MaxIterations > 0:
		l.stopped = res.Reason
	}
}

func stopReason(ctx context.Context) string {
	switch cause := context.Cause(ctx); cause {
	case context.Canceled:
		return "the solve was interrupted"
	case context.DeadlineExceeded:
		return "the deadline was reached"
	default:
		return cause.Error()
	}
}
