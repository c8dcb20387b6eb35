package engine

import (
	"context"
	"fmt"
	"runtime"
	"slices"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

const defaultTolerance = 1e-8

// inquiry is one call of Solve or SolveProblem, which may run the solver many times.
type inquiry struct {
	ctx     context.Context
	options solver.Options
	threads dense.Threads
	sense   float64 // −1 if the model maximises what the problem minimises, else 1
	*tally

	// proves settles whether the strict blocks of p hold at y, in the model's units, where rounding
	// leaves a doubt. If it is nil, a doubt counts against y.
	proves func(p *conic.Problem, y []float64) bool
	// hasty makes any verdict that passes the recheck final, as it is one of many.
	hasty bool
	// budget is the most floating-point operations for one of the later rungs.
	budget float64
	// unit is the size below which an objective counts as small, in the units of the problem at hand.
	unit float64
}

// tally is the work of an inquiry and of those derived from it.
type tally struct {
	iterations, cgIterations int
	notes, unlogged          []string
}

func newInquiry(ctx context.Context, o solver.Options) (inquiry, context.CancelFunc) {
	if o.Tolerance == 0 {
		o.Tolerance = defaultTolerance
	}
	if o.Threads == 0 {
		o.Threads = runtime.GOMAXPROCS(0)
	}
	cancel := context.CancelFunc(func() {})
	if o.TimeLimit > 0 {
		ctx, cancel = context.WithTimeoutCause(ctx, o.TimeLimit, fmt.Errorf("the time limit of %v was reached", o.TimeLimit))
		o.TimeLimit = 0
	}
	return inquiry{ctx: ctx, options: o, threads: dense.Threads(o.Threads), sense: 1, budget: retryCost, tally: &tally{}}, cancel
}

// aside returns an inquiry for side questions, which leave no trace in the log or the report.
func (s inquiry) aside() inquiry {
	s.options.Observe, s.tally = nil, &tally{}
	return s.hastened()
}

func (s inquiry) hastened() inquiry {
	s.hasty, s.budget = true, min(s.budget, polish)
	return s
}

func (t *tally) note(text string) {
	if !slices.Contains(t.notes, text) {
		t.notes = append(t.notes, text)
	}
}

// announce is note for the run that follows, whose log then shows it too.
func (t *tally) announce(text string) {
	t.note(text)
	t.unlogged = append(t.unlogged, text)
}
