package kyp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

const (
	defaultTolerance = 1e-8

	// marginCost is the share of the objective that is given up for a margin, as a multiple of the tolerance.
	marginCost = 20

	// wellScaled is the factor within which an objective has the size that the scaling aimed at.
	wellScaled = 10

	// lost is the error of a run beyond which its point says nothing about the solution.
	lost = 1e-3

	// passes bounds the solves in one frame: the first, and those with a new scale or a margin.
	passes = 4

	// defaultStoredBytes bounds a stored basis if no memory limit is set.
	defaultStoredBytes = 2 << 30
)

// run is the state of one call of Solve.
type run struct {
	*Reduction
	options solver.Options
	threads dense.Threads
	start   time.Time
	result  solver.Result
	best    outcome
}

// Solve returns the optimal point or the ray of the problem, and the result that the solver would
// report for it, but for X and Z. The point is strictly feasible wherever that costs the objective
// next to nothing. A status that is no verdict says that the general path should be tried.
func (r *Reduction) Solve(ctx context.Context, o solver.Options) (conic.Point, *solver.Result, error) {
	if o.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, o.TimeLimit)
		defer cancel()
	}
	o.Tolerance, o.Threads = cmp.Or(o.Tolerance, defaultTolerance), cmp.Or(o.Threads, runtime.GOMAXPROCS(0))
	s := &run{Reduction: r, options: o, threads: dense.Threads(o.Threads), start: time.Now()}
	s.best = s.failed("")

	var err error
	if r.Direct() {
		s.best.point, s.best.status, err = r.solveDirect(ctx, s.threads)
	} else {
		err = s.tryRoutes(ctx)
	}
	result := &s.result
	result.Status, result.Reason, result.Y = s.best.status, s.best.reason, s.best.point.Y
	if result.Status == solver.Inaccurate {
		if ctx.Err() != nil {
			result.Status, result.Reason = solver.Stopped, stopReason(ctx)
		} else if result.Reason == "" && err != nil {
			result.Reason = err.Error()
		}
	}
	if !s.best.point.Ray {
		r.measure(s.threads, s.best.point, result)
	}
	return s.best.point, result, nil
}

func stopReason(ctx context.Context) string {
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return "the time limit was reached"
	}
	return "interrupted"
}

// tryRoutes solves in one choice of frames after another, until one gives a verdict. Its error is
// the first obstacle that it met.
func (s *run) tryRoutes(ctx context.Context) (obstacle error) {
	var tried [][]route
	for _, way := range []route{{}, {feedback: true}, {stored: true}} {
		systems, taken, err := s.systems(ctx, way)
		if err == nil && !slices.ContainsFunc(tried, func(r []route) bool { return slices.Equal(r, taken) }) {
			tried = append(tried, taken)
			s.result.Notes = append(s.result.Notes, describe(taken))
			err = s.refine(ctx, systems)
		}
		obstacle = cmp.Or(obstacle, err)
		if s.best.final || s.best.status == solver.Optimal || ctx.Err() != nil {
			break
		}
	}
	return obstacle
}

// systems returns the parts in the frames of a route, with the route that each has taken in fact.
func (s *run) systems(ctx context.Context, way route) (systems []*system, taken []route, err error) {
	bytes := s.memory()
	for k := range s.parts {
		sys, fedBack, err := newSystem(ctx, s.threads, s.problem, &s.parts[k], way)
		if err != nil {
			return nil, nil, err
		}
		if !sys.modal {
			bytes += storedBytes(sys.frame)
		}
		systems, taken = append(systems, sys), append(taken, route{fedBack, !sys.modal})
	}
	if bytes > s.memory() && bytes > float64(cmp.Or(s.options.MemoryLimit, defaultStoredBytes)) {
		return nil, nil, fmt.Errorf("without well-conditioned eigenvectors, the KYP reduction needs %.1f GB", bytes/1e9)
	}
	return systems, taken, nil
}

func describe(taken []route) string {
	note := "The KYP reduction works in modal coordinates"
	if slices.ContainsFunc(taken, func(r route) bool { return r.stored }) {
		note = "The KYP reduction works on the Schur form"
	}
	if slices.ContainsFunc(taken, func(r route) bool { return r.feedback }) {
		note += ", after a preliminary feedback"
	}
	return note + "."
}

// refine solves in the given frames, and again while that promises a better point: from the
// solver's own wide start if it got lost, with the scales that the point has revealed if they are
// far from those expected, and with a margin if the point is accurate but not safely feasible.
func (s *run) refine(ctx context.Context, systems []*system) error {
	expected := 0.0
	for _, sys := range systems {
		expected = max(expected, sys.equilibrate(s.problem.Cost))
	}
	expected = cmp.Or(expected, 1)
	d, margin, wide := newDual(ctx, s.Reduction, systems, 1/expected), 0.0, false
	for range passes {
		result, err := solver.Solve(ctx, d.tightened(margin, wide), s.solverOptions(d))
		if err != nil {
			return err
		}
		s.result.Iterations, s.result.Method = s.result.Iterations+result.Iterations, result.Method
		out := s.judge(d, result, margin, expected)
		if out.betterThan(s.best) {
			s.best = out
		}
		offScale := out.size > 0 && out.trace > 0 && max(out.size, 1/out.size) > wellScaled
		switch {
		case out.final || margin > 0 || ctx.Err() != nil:
			return nil
		case !out.accurate && !wide && (!offScale || largest(result.DIMACS[:]) > lost):
			wide = true
			continue
		case !out.accurate && !offScale:
			return nil
		}
		slack := out.size / out.trace // the size of S that the objective stands for
		if offScale {
			for _, sys := range systems {
				sys.scale(slices.Repeat([]float64{1 / math.Sqrt(slack)}, sys.size()))
			}
			d, slack = newDual(ctx, s.Reduction, systems, d.costScale/out.size), 1
		}
		if out.accurate {
			margin = marginCost * s.options.Tolerance * slack
		}
	}
	return nil
}

func (s *run) solverOptions(d *dual) solver.Options {
	o, done := s.options, s.result.Iterations
	o.TimeLimit, o.DoubleOnly = 0, true
	if observe := o.Observe; observe != nil {
		o.Observe = func(it solver.Iteration) {
			it = d.original(it)
			it.Number, it.Elapsed = it.Number+done, time.Since(s.start)
			observe(it)
		}
	}
	return o
}

func (r *Reduction) allBlocks() []int {
	blocks := slices.Clone(r.others)
	for _, pt := range r.parts {
		blocks = append(blocks, pt.blocks()...)
	}
	return blocks
}
