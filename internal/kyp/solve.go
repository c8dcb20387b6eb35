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

	// The operations that a route after the first may take: some tens of seconds for an answer, and
	// a few seconds to make one strictly feasible.
	retryCost  = 2e12
	polishCost = 2e11
)

// run is the state of one call of Solve.
type run struct {
	*Reduction
	options  solver.Options
	threads  dense.Threads
	thorough bool // whether to solve more than once
	start    time.Time
	result   solver.Result
	best     outcome
}

// Solve returns the optimal point or the ray of the problem, and the result that the solver would
// report for it, but for X, Z and the primal objective. The point is strictly feasible wherever
// that costs the objective next to nothing. The error says why there is not even a point; after
// that, or a status that is no verdict, the general path should be tried.
func (r *Reduction) Solve(ctx context.Context, o solver.Options) (conic.Point, *solver.Result, error) {
	if o.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, o.TimeLimit)
		defer cancel()
	}
	o.Tolerance, o.Threads = cmp.Or(o.Tolerance, defaultTolerance), cmp.Or(o.Threads, runtime.GOMAXPROCS(0))
	return r.solve(ctx, o, true)
}

func (r *Reduction) solve(ctx context.Context, o solver.Options, thorough bool) (conic.Point, *solver.Result, error) {
	s := &run{Reduction: r, options: o, thorough: thorough, threads: dense.Threads(o.Threads), start: time.Now()}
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
			return conic.Point{}, nil, err
		}
	}
	result.DualObjective, result.DIMACS = -s.best.measured.Objective, s.best.measured.DIMACS
	return s.best.point, result, nil
}

func stopReason(ctx context.Context) string {
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return "the time limit was reached"
	}
	return "the solve was interrupted"
}

// tryRoutes solves in one choice of frames after another, until one gives a strictly feasible
// optimum or a ray. Its error is the first obstacle that it met.
func (s *run) tryRoutes(ctx context.Context) (obstacle error) {
	var tried []string
	budget := math.Inf(1)
	for _, way := range []route{{}, {stored: true}, {contrary: true}} {
		systems, err := s.systems(ctx, way)
		if note := describe(systems); err == nil && !slices.Contains(tried, note) && storedCost(systems) < budget {
			tried, budget, s.result.Notes = append(tried, note), retryCost, append(s.result.Notes, note)
			err = s.refine(ctx, systems)
		}
		obstacle = cmp.Or(obstacle, err)
		if s.best.final || !s.thorough || ctx.Err() != nil {
			break
		}
		if s.best.accurate { // only the Schur form can add the digits that strict feasibility lacks
			if budget = polishCost; s.best.depth > outside || way.stored {
				break
			}
		}
	}
	return obstacle
}

// storedCost estimates the operations that a solve spends on stored bases.
func storedCost(systems []*system) (flops float64) {
	for _, s := range systems {
		if !s.modal {
			flops += typicalIterations * storedSchurCost(s.unknowns(), s.size())
		}
	}
	return flops
}

// systems returns the parts in the frames of a route.
func (s *run) systems(ctx context.Context, way route) (systems []*system, err error) {
	stored := 0.0
	for k := range s.parts {
		sys, err := newSystem(ctx, s.threads, s.problem, &s.parts[k], way)
		if err != nil {
			return nil, err
		}
		if systems = append(systems, sys); !sys.modal {
			stored += storedBytes(sys.frame)
		}
	}
	if bytes := s.memory() + stored; stored > 0 && bytes > memoryLimit(s.options) {
		return nil, fmt.Errorf("without well-conditioned eigenvectors, the KYP reduction needs %.1f GB", bytes/1e9)
	}
	return systems, nil
}

func describe(systems []*system) string {
	note := "The KYP reduction works in modal coordinates"
	if slices.ContainsFunc(systems, func(s *system) bool { return !s.modal }) {
		note = "The KYP reduction works on the Schur form"
	}
	if slices.ContainsFunc(systems, func(s *system) bool { return s.fedBack }) {
		note += ", after a preliminary feedback"
	}
	return note + "."
}

// refine solves in the given frames. If the point is not accurate, it solves again from the
// solver's own wide start; if it is, but is not safely feasible, with a margin.
func (s *run) refine(ctx context.Context, systems []*system) error {
	expected := 0.0
	for _, sys := range systems {
		expected = max(expected, sys.equilibrate(s.problem.Cost))
	}
	d, margin, wide := newDual(ctx, s.Reduction, systems, 1/cmp.Or(expected, 1)), 0.0, false
	for {
		result, err := s.solveDual(ctx, d, d.tightened(margin, wide))
		if err != nil {
			return err
		}
		out := s.judge(ctx, d, result, margin)
		if out.betterThan(s.best) {
			s.best = out
		}
		switch {
		case out.final || !s.thorough || margin > 0 || ctx.Err() != nil || !out.accurate && wide:
			return nil
		case out.accurate:
			margin = marginCost * s.options.Tolerance * out.size / out.trace
		default:
			wide = true
		}
	}
}

// solveDual runs the solver until the gap is small relative to the original objective. The solver's
// own test is against 1 plus its objective, which differs from that by an offset.
func (s *run) solveDual(ctx context.Context, d *dual, p *solver.Problem) (*solver.Result, error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	o, tolerance, converged := s.options, s.options.Tolerance, false
	o.TimeLimit, o.DoubleOnly = 0, true
	if o.Schur == "" || o.Schur == solver.SchurAuto {
		// The residual that conjugate gradients leave would be an error in the model's own constraints.
		o.Schur = solver.SchurDirect
	}
	if s.problem.HasObjective() {
		o.Tolerance *= negligible
	}
	o.Observe = func(it solver.Iteration) {
		it = d.original(it)
		gap := max(it.Gap, math.Abs(it.PrimalObjective-it.DualObjective))
		if max(gap/math.Abs(it.DualObjective), it.PrimalInfeasibility, it.DualInfeasibility) <= tolerance {
			converged = true
			stop()
		}
		if it.Number, it.Elapsed = it.Number+s.result.Iterations, time.Since(s.start); s.options.Observe != nil {
			s.options.Observe(it)
		}
	}
	result, err := solver.Solve(ctx, p, o)
	if err != nil {
		return nil, err
	}
	if converged && result.Status == solver.Stopped {
		result.Status, result.Reason = solver.Optimal, ""
	}
	s.result.Iterations, s.result.Method = s.result.Iterations+result.Iterations, result.Method
	return result, nil
}

func (r *Reduction) allBlocks() []int {
	blocks := slices.Clone(r.others)
	for _, pt := range r.parts {
		blocks = append(blocks, pt.blocks()...)
	}
	return blocks
}
