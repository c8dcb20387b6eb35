package kyp

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/verdict"
	"github.com/lmic-lang/lmic/solver"
)

const (
	// acceptable is the relative error up to which a point counts as optimal, as a multiple of the
	// tolerance. It leaves room for the margin.
	acceptable = 50

	// zeroBand: an objective within this many of its errors of zero has no relative error. It is
	// measured against the share `negligible` of the size that the data suggested.
	zeroBand   = 30
	negligible = 1e-4
)

const sideFails = "the solution without the lower bound on the Lyapunov variable does not meet that bound"

// outcome is a point of the original problem with the judgement of it.
type outcome struct {
	point  conic.Point
	status solver.Status
	reason string

	accurate bool // only a margin can improve it
	final    bool // no other attempt can

	measured    verdict.Optimality
	depth       depth
	error       float64 // of the objective and of feasibility, relative
	size, trace float64 // of the objective and of the multipliers, in the solver's units
}

func (a outcome) betterThan(b outcome) bool {
	if a.final != b.final {
		return a.final
	}
	if a.accurate != b.accurate {
		return a.accurate
	}
	if a.accurate && a.depth != b.depth {
		return a.depth > b.depth
	}
	return a.error <= b.error
}

// failed returns an outcome with no point of its own.
func (s *run) failed(reason string) outcome {
	point := conic.Point{Y: make([]float64, len(s.problem.Cost)), X: s.problem.ZeroMultipliers()}
	return outcome{point: point, status: solver.Inaccurate, reason: reason, error: math.Inf(1)}
}

// judge carries the solver's result back to the original problem.
func (s *run) judge(ctx context.Context, d *dual, result *solver.Result, margin float64) outcome {
	if result.Status == solver.PrimalInfeasible || result.Status == solver.DualInfeasible {
		if margin > 0 {
			return s.failed("the constraints leave no margin")
		}
		return s.judgeRay(d, result)
	}
	out, allowed := s.assess(d, result, d.unknownsAt(result, margin, false)), acceptable*s.options.Tolerance
	sidesHold := func(out outcome) bool { return out.depth > outside || d.sidesHold(out.point.Y, allowed, false) }
	switch {
	case result.Status == solver.Stopped && !s.best.accurate:
		out.status, out.reason, out.final = solver.Stopped, result.Reason, true
		return out
	case out.error > allowed:
		out.reason = cmp.Or(out.reason, fmt.Sprintf("the KYP reduction reached a relative error of only %.1e", out.error))
		return out
	case !sidesHold(out):
		if margin > 0 {
			return s.failed(sideFails)
		}
		raised := s.assess(d, result, s.raised(ctx, out.point.Y))
		if raised.error > allowed || !sidesHold(raised) {
			out.reason, out.final = sideFails, true
			return out
		}
		raised.final = true
		out = raised
	}
	if out.accurate = true; out.depth == outside && s.problem.HasStrict() {
		out.reason = "the KYP reduction found no strictly feasible point"
		return out
	}
	out.status, out.final = solver.Optimal, out.final || out.depth == safelyInside
	return out
}

// raised returns y with each P that misses its lower bounds replaced by the one of greatest trace
// for the same other unknowns. For a controllable plant that is the greatest solution, which meets
// the bounds if any does, and is optimal too if the cost rewards a large P or ignores it.
func (s *run) raised(ctx context.Context, y []float64) []float64 {
	y = slices.Clone(y)
	for _, pt := range s.parts {
		if s.leastDepth(s.threads, pt.blocks()[1:], y) > outside {
			continue
		}
		rest, v := pt.remainder(s.problem), pt.p
		v.Offset = 0
		p := &conic.Problem{Cost: make([]float64, v.Len()), Blocks: []conic.Block{{
			Size: rest.Size, Constant: rest.Entries(rest.Value(s.threads, y)), Terms: []conic.Term{{V: v, L: pt.l, R: pt.r}},
		}}}
		v.AddGradient(p.Cost, -1, dense.Identity(v.Rows))
		o := s.options
		o.Observe, o.MaxIterations = nil, 2*typicalIterations // it has no optimum if the other unknowns leave no interior
		greatest, result, err := newReduction(p, []part{{p: v, l: pt.l, r: pt.r, stateRows: pt.stateRows}}).solve(ctx, o, false)
		if err != nil {
			continue
		}
		if s.result.Iterations += result.Iterations; !greatest.Ray {
			pt.p.Store(y, v.Value(greatest.Y))
		}
	}
	return y
}

// assess measures y and the solver's multipliers on the original data, where the errors of the frames show.
func (s *run) assess(d *dual, result *solver.Result, y []float64) outcome {
	out := outcome{point: conic.Point{Y: y, X: s.problem.ZeroMultipliers()}, status: solver.Inaccurate, size: 1, trace: 1}
	violation := d.violation(y)
	if out.error = violation; s.problem.HasObjective() {
		out.point.X, out.trace = d.multipliersAt(result)
		out.point, out.measured = s.withBestMultipliers(d, out.point)
		value, errors := math.Abs(out.measured.Objective), out.measured.DIMACS
		gap := max(math.Abs(errors[4]), math.Abs(errors[5])) * (1 + 2*value)
		uncertainty := max(d.costScale*gap, violation*out.trace)
		if out.size = d.costScale * value; out.size < zeroBand*uncertainty {
			out.size = max(out.size, negligible)
		}
		out.error = max(violation, result.DIMACS[2], uncertainty/out.size)
	}
	if !(out.error < math.Inf(1)) {
		return s.failed("the KYP reduction broke down")
	}
	out.depth = s.leastDepth(s.threads, s.allBlocks(), y)
	return out
}

// withBestMultipliers measures the point, with its multipliers corrected if that trades their
// residual for a smaller error. Which is smaller depends on the units of the original.
func (s *run) withBestMultipliers(d *dual, point conic.Point) (conic.Point, verdict.Optimality) {
	p := &conic.Problem{Cost: s.problem.Cost, Blocks: s.problem.Blocks}
	worst := func(o verdict.Optimality) float64 { return max(o.Residual, o.Uncertainty/math.Abs(o.Objective)) }
	measured := verdict.Optimal(s.threads, p, point)
	if worst(measured) > acceptable*s.options.Tolerance {
		other := conic.Point{Y: point.Y, X: d.corrected(point.X, false)}
		if o := verdict.Optimal(s.threads, p, other); worst(o) < worst(measured) {
			return other, o
		}
	}
	return point, measured
}

// judgeRay carries a ray back. The reduced problem is the dual, so the two kinds change places.
func (s *run) judgeRay(d *dual, result *solver.Result) outcome {
	out := s.failed("the certificate of the KYP reduction does not hold")
	if result.Status == solver.PrimalInfeasible {
		x, _ := d.multipliersAt(result)
		defect := func(x []dense.Matrix) float64 { return verdict.Infeasible(s.threads, s.problem, x).Shortfall() }
		if other := d.corrected(x, true); defect(other) < defect(x) {
			x = other
		}
		if s.normaliseRay(x) {
			return outcome{point: conic.Point{Y: out.point.Y, X: x, Ray: true}, status: solver.DualInfeasible, final: true}
		}
		return out
	}
	y := d.unknownsAt(result, 0, true)
	descent := -dense.Dot(s.problem.Cost, y)
	if !(descent > 0) {
		return out
	}
	if !d.sidesHold(y, s.options.Tolerance*dense.MaxAbs(result.X[0].RawMatrix().Data), true) {
		out.reason, out.final = sideFails, true
		return out
	}
	floats.Scale(1/descent, y)
	return outcome{point: conic.Point{Y: y, X: out.point.X, Ray: true}, status: solver.PrimalInfeasible, final: true}
}
