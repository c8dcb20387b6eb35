package kyp

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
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
	point := conic.Point{Y: make([]float64, len(s.problem.Cost)), X: s.zeroMultipliers()}
	return outcome{point: point, status: solver.Inaccurate, reason: reason, error: math.Inf(1)}
}

// judge carries the solver's result back to the original problem, whose objective was expected to
// have the given size.
func (s *run) judge(d *dual, result *solver.Result, margin, expected float64) outcome {
	if result.Status == solver.PrimalInfeasible || result.Status == solver.DualInfeasible {
		if margin > 0 {
			return s.failed("the constraints leave no margin")
		}
		return s.judgeRay(d, result)
	}
	out, allowed := s.assess(d, result, margin, expected), acceptable*s.options.Tolerance
	switch {
	case result.Status == solver.Stopped && s.best.status != solver.Optimal:
		out.status, out.reason, out.final = solver.Stopped, result.Reason, true
	case math.IsInf(out.error, 0):
	case out.error > allowed:
		out.reason = fmt.Sprintf("the KYP reduction reached a relative error of only %.1e", out.error)
	case out.depth == outside && !d.sidesHold(out.point.Y, allowed, false):
		out.reason, out.final = sideFails, margin == 0
	case out.depth == outside && s.problem.HasStrict():
		out.reason, out.accurate = "the KYP reduction found no strictly feasible point", true
	default:
		out.status, out.accurate, out.final = solver.Optimal, true, out.depth == safelyInside
	}
	return out
}

// assess recovers the point and measures it on the original data, where the errors of the frames show.
func (s *run) assess(d *dual, result *solver.Result, margin, expected float64) outcome {
	out := outcome{status: solver.Inaccurate, size: 1, trace: 1}
	out.point = conic.Point{Y: d.unknownsAt(result, margin, false), X: s.zeroMultipliers()}
	violation := d.violation(out.point.Y)
	if out.error = violation; s.problem.HasObjective() {
		out.point.X, out.trace = d.multipliersAt(result)
		value, bound, complementarity := s.objectives(s.threads, out.point)
		uncertainty := max(math.Abs(value-bound), math.Abs(complementarity), violation*out.trace/d.costScale)
		size := max(math.Abs(value), math.Abs(bound))
		if size < zeroBand*uncertainty {
			size = max(size, negligible*expected)
		}
		out.size, out.error = size*d.costScale, max(violation, result.DIMACS[2], uncertainty/size)
	}
	if !(out.error < math.Inf(1)) {
		return s.failed("the KYP reduction broke down")
	}
	out.depth = s.leastDepth(s.threads, s.allBlocks(), out.point.Y)
	return out
}

// judgeRay carries a ray back. The reduced problem is the dual, so the two kinds change places.
func (s *run) judgeRay(d *dual, result *solver.Result) outcome {
	out := s.failed("the certificate of the KYP reduction does not hold")
	if result.Status == solver.PrimalInfeasible {
		if x, _ := d.multipliersAt(result); s.normaliseRay(x) {
			return outcome{point: conic.Point{Y: out.point.Y, X: x, Ray: true}, status: solver.DualInfeasible, final: true}
		}
		return out
	}
	y := d.unknownsAt(result, 0, true)
	descent := -dense.Dot(s.problem.Cost, y)
	if !(descent > 0) {
		return out
	}
	if !d.sidesHold(y, s.options.Tolerance*largest(result.X[0].RawMatrix().Data), true) {
		out.reason, out.final = sideFails, true
		return out
	}
	floats.Scale(1/descent, y)
	return outcome{point: conic.Point{Y: y, X: out.point.X, Ray: true}, status: solver.PrimalInfeasible, final: true}
}
