package engine

import (
	"fmt"
	"math"
	"slices"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/result"
	"github.com/lmic-lang/lmic/internal/verdict"
)

// claim is a status that a candidate supports, and how well.
type claim struct {
	status result.Status
	reason string
	point  conic.Point
	ray    []float64

	// shortfall is the largest of the candidate's errors, each over what its status allows.
	shortfall float64
	// worth is the most floating-point operations to spend on a better candidate.
	worth float64

	explained bool // the reason gives the cause too
	singular  bool
	report    report
}

func noClaim() claim {
	return claim{status: result.Inaccurate, shortfall: math.Inf(1), worth: math.Inf(1)}
}

func (c claim) holds() bool { return c.shortfall <= 1 }

// better reports whether c is to be preferred to d. Among claims that fail, a point is more use than
// half a certificate.
func (c claim) better(d claim) bool {
	switch {
	case c.holds() && d.holds() && c.worth != d.worth:
		return c.worth < d.worth
	case !c.holds() && !d.holds() && solved(c.status) != solved(d.status):
		return solved(c.status)
	default:
		return c.shortfall < d.shortfall
	}
}

func best(claims ...claim) claim {
	c := noClaim()
	for _, d := range claims {
		if d.better(c) {
			c = d
		}
	}
	return c
}

// What a verdict allows, in balanced units.
const (
	// leastAccuracy is the error down to which `optimal` may be declared.
	leastAccuracy = 1e-6
	// violationShare of the allowed error is allowed as a violation of the constraints.
	violationShare = 0.1
	// A certificate that excludes every point smaller than 1/conclusiveError needs no second look.
	conclusiveError = 1e-13
	// doubtfulValue: at this size, rounding in the square of an unknown reaches the tolerance.
	doubtfulValue = 1e4
	// zeroBand: an objective within this many uncertainties of zero may be zero, and has no relative error.
	zeroBand = 30
)

// What an improvement is worth, in floating-point operations.
const (
	secondLook = 3e9  // some hundredths of a second, to confirm a verdict near the limit of its tolerance
	polish     = 3e11 // some seconds, for relative accuracy in a small objective
)

// allowedError is the relative error that the inquiry accepts in a solution.
func (s inquiry) allowedError() float64 { return max(leastAccuracy, 10*s.options.Tolerance) }

// judge returns the best claim about p that pt supports.
func (t task) judge(p *conic.Problem, pt conic.Point) claim {
	c := noClaim()
	if pt.Y != nil && !pt.Ray {
		settled := conic.Point{Y: t.reduced.Settle(pt.Y, false), X: pt.X}
		// Settling trades a residual in the equalities for one in the cones, which may be worse.
		if c = t.judgePoint(p, settled); c.worth > 0 && !slices.Equal(settled.Y, pt.Y) {
			c = best(c, t.judgePoint(p, pt))
		}
		if c.worth == 0 {
			return c
		}
	}
	if pt.X != nil {
		c = best(c, t.judgeCertificate(p, pt))
	}
	if pt.Y != nil && p.HasObjective() {
		ray := t.reduced.Settle(pt.Y, true)
		unbounded := judgeDefect(result.Unbounded, verdict.Unbounded(t.threads, p, ray))
		unbounded.ray = ray
		c = best(c, unbounded)
	}
	return c
}

func (t task) judgePoint(p *conic.Problem, pt conic.Point) claim {
	if !p.HasObjective() {
		c := t.judgeFeasibility(pt.Y, verdict.Feasible(t.threads, p, pt.Y))
		if c.holds() && t.hiddenByRounding(p, pt.Y) {
			c.shortfall, c.worth, c.reason = math.MaxFloat64, math.Inf(1), "the best point is so large that rounding hides whether it is feasible"
		}
		return c
	}
	if pt.X == nil {
		return noClaim()
	}
	o := verdict.Optimal(t.threads, p, pt)
	c := t.judgeFeasibility(pt.Y, o.Feasibility)
	c.status, c.point, c.report.dimacs = result.Optimal, pt, o.DIMACS

	allowed, size := t.allowedError(), math.Abs(o.Objective)
	if shortfall := max(o.Uncertainty/max(size, t.unit), o.Residual) / allowed; !(shortfall <= c.shortfall) {
		c.shortfall = shortfall
		c.reason = fmt.Sprintf("the objective is known only to a relative error of %.1e", shortfall*allowed)
	}
	if size < zeroBand*o.Uncertainty {
		size = t.unit
	}
	switch wanted := min(allowed, 100*t.options.Tolerance); {
	case !c.holds():
		c.worth = math.Inf(1)
	case o.Uncertainty > wanted*size:
		c.worth = polish
	}
	return c
}

// hiddenByRounding reports whether y is huge and neither clearly nor provably in the cones. A problem
// that is infeasible only in the limit has such points.
func (t task) hiddenByRounding(p *conic.Problem, y []float64) bool {
	if dense.MaxAbs(y) < 10*doubtfulValue {
		return false
	}
	_, interior := t.position(p, y)
	return !interior && (t.proves == nil || !t.proves(opened(t.original), t.toModel(conic.Point{Y: y}).Y))
}

func (t task) judgeFeasibility(y []float64, f verdict.Feasibility) claim {
	allowed := t.allowedError()
	c := claim{
		status: result.Feasible, point: conic.Point{Y: y}, shortfall: f.Violation / (violationShare * allowed),
		reason: fmt.Sprintf("the best point violates the constraints by %.1e, in balanced units", f.Violation),
	}
	c.report.dimacs[3] = f.Violation // with zero multipliers, the other errors vanish
	switch {
	case !c.holds():
		c.worth = math.Inf(1)
	case f.Relative > allowed || c.shortfall > violationShare:
		c.worth = secondLook
	}
	return c
}

func (t task) judgeCertificate(p *conic.Problem, pt conic.Point) claim {
	d := verdict.Infeasible(t.threads, p, pt.X)
	c := judgeDefect(result.Infeasible, d)
	c.point = conic.Point{X: pt.X, Ray: true}
	if c.holds() && p.HasStrict() {
		// The certificate cannot tell a margin of zero from a tiny one; more digits may find a point.
		c.worth = secondLook
	}
	return c
}

func judgeDefect(status result.Status, d verdict.Defect) claim {
	c := claim{
		status: status, shortfall: d.Shortfall(),
		reason: fmt.Sprintf("the model may be %s, or its solution very large: no certificate is exact enough to tell", status),
	}
	c.report.dimacs[0] = d.Backward
	switch {
	case math.IsInf(c.shortfall, 0):
		return noClaim()
	case !c.holds():
		c.worth = math.Inf(1)
	case d.Forward > conclusiveError:
		c.worth = secondLook
	}
	return c
}
