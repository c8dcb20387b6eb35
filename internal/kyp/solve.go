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

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

const (
	defaultTolerance = 1e-8

	// acceptable is the relative error of the objective up to which a point counts as optimal, as a
	// multiple of the tolerance. It leaves room for the margin.
	acceptable = 50

	// marginCost is the share of the objective that is given up for a margin, as a multiple of the tolerance.
	marginCost = 20

	// negligible is the share of its estimated size under which an objective counts as zero, so that
	// its error is no longer measured relative to it.
	negligible = 1e-5

	// passes bounds the solves in one frame: the first, and those with a new scale or a margin.
	passes = 4

	// defaultStoredBytes bounds a stored basis if no memory limit is set.
	defaultStoredBytes = 2 << 30
)

// outcome is a point of the original problem with the judgement of it.
type outcome struct {
	point  conic.Point
	status solver.Status
	reason string
	final  bool // no other attempt can do better

	depth       depth
	error       float64 // of the objective and of feasibility, relative
	size, trace float64 // of the objective and of the multipliers, in the solver's units
}

func (a outcome) betterThan(b outcome) bool {
	if a.final != b.final {
		return a.final
	}
	if a.status == solver.Optimal && b.status == solver.Optimal && a.depth != b.depth {
		return a.depth > b.depth
	}
	return a.error < b.error
}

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
	s.best = outcome{status: solver.Inaccurate, error: math.Inf(1)}
	s.best.point = conic.Point{Y: make([]float64, len(r.problem.Cost)), X: r.zeroMultipliers()}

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
	if result.Status != solver.PrimalInfeasible && result.Status != solver.DualInfeasible {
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
	note := "KYP reduction in modal coordinates"
	if slices.ContainsFunc(taken, func(r route) bool { return r.stored }) {
		note = "KYP reduction on the Schur form"
	}
	if slices.ContainsFunc(taken, func(r route) bool { return r.feedback }) {
		note += ", after a preliminary feedback"
	}
	return note
}

// refine solves in the given frames. If the point is accurate but not safely feasible, it solves
// again with a margin; if it is not accurate, with the scales that the point has revealed.
func (s *run) refine(ctx context.Context, systems []*system) error {
	size := 0.0
	for _, sys := range systems {
		size = max(size, sys.equilibrate(s.problem.Cost))
	}
	size = cmp.Or(size, 1)
	d, margin := newDual(ctx, s.Reduction, systems, 1/size), 0.0
	for range passes {
		result, err := solver.Solve(ctx, d.tightened(margin), s.solverOptions(d))
		if err != nil {
			return err
		}
		s.result.Iterations, s.result.Method = s.result.Iterations+result.Iterations, result.Method
		out := s.judge(d, result, margin, size)
		if out.betterThan(s.best) || s.best.reason == "" && s.best.status == solver.Inaccurate {
			s.best = out
		}
		switch {
		case out.final || margin > 0:
			return nil
		case out.status == solver.Optimal:
			margin = marginCost * s.options.Tolerance * out.size / out.trace
		case out.size > 0 && (out.size < 0.1 || out.size > 1e3):
			d = newDual(ctx, s.Reduction, systems, d.costScale/out.size)
		default:
			return nil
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

const sideFails = "the solution without the lower bound on the Lyapunov variable does not meet that bound"

// judge carries the solver's result back to the original problem. The objective was expected to
// have the given size.
func (s *run) judge(d *dual, result *solver.Result, margin, expected float64) outcome {
	out := outcome{status: solver.Inaccurate, reason: result.Reason, error: math.Inf(1), point: s.best.point}
	isRay := result.Status == solver.PrimalInfeasible || result.Status == solver.DualInfeasible
	switch {
	case isRay && margin > 0:
		return out
	case isRay:
		return s.judgeRay(d, result, out)
	}
	out.point.Y = d.unknownsAt(result, margin, false)
	out.point.X, out.trace = d.multipliersAt(result)
	if !s.problem.HasObjective() {
		out.point.X, out.trace = s.zeroMultipliers(), 1
	}
	value, bound, complementarity := s.objectives(s.threads, out.point)
	size := max(math.Abs(value), math.Abs(bound), negligible*expected)
	violation := d.violation(out.point.Y)
	out.size, out.error = size*d.costScale, violation
	if s.problem.HasObjective() {
		out.error = max(violation, result.DIMACS[2], max(math.Abs(value-bound), math.Abs(complementarity))/size, violation*out.trace/out.size)
	}
	if math.IsNaN(out.error) || math.IsInf(out.error, 0) {
		return outcome{status: solver.Inaccurate, reason: "the KYP reduction broke down", error: math.Inf(1), point: s.best.point}
	}
	out.depth = s.leastDepth(s.threads, s.allBlocks(), out.point.Y)
	accurate := acceptable * s.options.Tolerance
	switch {
	case result.Status == solver.Stopped:
		out.status, out.final = solver.Stopped, true
	case out.error > accurate:
		out.reason = fmt.Sprintf("the KYP reduction reached a relative error of only %.1e", out.error)
	case out.depth == outside && !d.sidesHold(out.point.Y, accurate, false):
		out.reason, out.final = sideFails, true
	case out.depth == outside && s.problem.HasStrict():
		out.reason = "the KYP reduction found no strictly feasible point"
	default:
		out.status, out.reason, out.final = solver.Optimal, "", out.depth == safelyInside
	}
	return out
}

// judgeRay carries a ray back. The reduced problem is the dual, so the two kinds change places.
func (s *run) judgeRay(d *dual, result *solver.Result, out outcome) outcome {
	if result.Status == solver.PrimalInfeasible {
		if x, _ := d.multipliersAt(result); s.normaliseRay(x) {
			return outcome{point: conic.Point{Y: make([]float64, len(s.problem.Cost)), X: x}, status: solver.DualInfeasible, final: true}
		}
		out.reason = "the certificate of the KYP reduction does not hold"
		return out
	}
	y := d.unknownsAt(result, 0, true)
	descent := -dense.Dot(s.problem.Cost, y)
	if !(descent > 0) || !d.sidesHold(y, s.options.Tolerance*largest(result.X[0].RawMatrix().Data), true) {
		out.reason, out.final = sideFails, true
		return out
	}
	floats.Scale(1/descent, y)
	return outcome{point: conic.Point{Y: y, X: s.zeroMultipliers()}, status: solver.PrimalInfeasible, final: true}
}

func (r *Reduction) allBlocks() []int {
	blocks := slices.Clone(r.others)
	for _, pt := range r.parts {
		blocks = append(blocks, pt.blocks()...)
	}
	return blocks
}
