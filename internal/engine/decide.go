package engine

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/balance"
	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/result"
	"github.com/lmic-lang/lmic/solver"
)

// negligible: in balanced units, a part of a solution or certificate this small against the whole is
// what an interior-point method leaves of zero.
const negligible = 1e-6

// decide returns the verdict on p, which is t.reduced.Problem or a variant with the same equalities.
// A claim that does not hold comes back as Inaccurate or Stopped.
func (t task) decide(p *conic.Problem) (claim, error) {
	if !p.HasObjective() {
		return t.findPoint(p)
	}
	if t.classic() && slices.ContainsFunc(p.Blocks, func(b conic.Block) bool { return b.LogDet != 0 }) {
		c := noClaim()
		c.report.method = t.options.Method
		c.reason = "the method " + string(t.options.Method) + " is for linear objectives; logdet needs auto, hkm or nt"
		return c, nil
	}
	c, err := t.climb(t.plainSearch(p.Closure()))
	switch {
	case err != nil || c.status == result.Infeasible || c.status == result.Stopped || c.explained:
		return c, err
	case c.status == result.Optimal && p.HasStrict():
		return t.enter(p, c)
	case c.status == result.Optimal:
		return t.confirmFeasible(p, c)
	}
	// A ray, or no verdict: either may come from an empty feasible set.
	notes := len(t.notes)
	point, err := t.findPoint(p.Constraints())
	t.notes = t.notes[:notes]
	switch {
	case err != nil:
		return c, err
	case c.status == result.Unbounded && point.status == result.Feasible:
		c.point = point.point
		return c, nil
	case c.status == result.Unbounded || point.status == result.Infeasible:
		return point, nil
	case point.status == result.Feasible:
		c.reason += ". The constraints can be met, so the optimum is ill-conditioned or not attained"
		if c.point.Y == nil {
			c.point = point.point
		}
	}
	return c, nil
}

// convincing is the share of the allowed violation under which a point settles a doubt about feasibility.
const convincing = 1e-3

// confirmFeasible returns the optimum c, unless it is huge for its objective, on the boundary, and no
// other point shows that p is feasible. A problem that is infeasible only in the limit has such optima.
func (t task) confirmFeasible(p *conic.Problem, c claim) (claim, error) {
	y := c.point.Y
	if dense.MaxAbs(y) < doubtfulValue*max(1, math.Abs(floats.Dot(p.Cost, y))/balance.CostSize) {
		return c, nil
	}
	if _, interior := t.position(p, y); interior {
		return c, nil
	}
	t.inquiry = t.aside()
	point, err := t.findPoint(p.Constraints())
	switch {
	case err != nil || point.status == result.Infeasible:
		return point, err
	case point.status != result.Feasible || point.shortfall > convincing:
		c.status, c.reason = result.Inaccurate, "the best point is so large that rounding hides whether the constraints can be met at all"
	}
	return c, nil
}

// findPoint decides a feasibility problem.
func (t task) findPoint(p *conic.Problem) (claim, error) {
	if p.HasStrict() {
		return t.findStrictPoint(p)
	}
	if p.Homogeneous() {
		return t.findNonzeroPoint(p)
	}
	c, err := t.climb(t.plainSearch(p))
	if err != nil || c.status != result.Inaccurate || c.explained {
		return c, err
	}
	// The homogeneous form has a bounded solution whatever the answer is.
	if again, err := t.climb(t.marginSearch(p)); err == nil && again.holds() {
		return again, nil
	}
	return c, nil
}

// findNonzeroPoint returns a point deep in a feasible cone. Zero belongs to it, but tells the user nothing.
func (t task) findNonzeroPoint(p *conic.Problem) (claim, error) {
	zero := claim{status: result.Feasible, point: conic.Point{Y: make([]float64, len(p.Cost))}}
	if len(p.Cost) == 0 || !slices.ContainsFunc(p.Blocks, func(b conic.Block) bool { return b.Cone != solver.Free }) {
		return zero, nil
	}
	open := opened(p)
	if c, ok := t.searchByStructure(open); ok && c.status == result.Feasible {
		return c, nil
	}
	t.announce(coneNote)
	search := t.marginSearch(open)
	search.subject = p
	search.judge = func(pt conic.Point) claim {
		y := search.back(pt).Y
		if pt.Ray || y == nil {
			return noClaim()
		}
		size := dense.MaxAbs(y)
		if size < negligible {
			return zero
		}
		y = t.reduced.Settle(floats.ScaleTo(y, 1/size, y), false)
		c := t.judgePoint(p, conic.Point{Y: y})
		c.singular = slices.ContainsFunc(p.Blocks, func(b conic.Block) bool {
			return b.Cone != solver.Free && b.Depth(t.threads, b.Value(t.threads, y)) < defaultTolerance
		})
		return c
	}
	c, err := t.climb(search)
	if err == nil && c.status == result.Inaccurate {
		c = zero
	}
	return c, err
}

// opened returns p with all its inequalities strict.
func opened(p *conic.Problem) *conic.Problem {
	q := p.Closure()
	for k := range q.Blocks {
		q.Blocks[k].Strict = q.Blocks[k].Cone != solver.Free
	}
	return q
}

// normalize scales a point of a cone, exactly, so that its largest entry lies in [1, 2).
func normalize(y []float64) {
	if size := dense.MaxAbs(y); size > 0 && !math.IsInf(size, 0) {
		floats.Scale(math.Ldexp(1, -math.Ilogb(size)), y)
	}
}

// shortBits leaves a sum of 512 shortened numbers exact, and moves a point far less than the tolerance.
const shortBits = 43

// shorten returns y rounded to shortBits of its largest entry.
func shorten(y []float64) []float64 {
	short := slices.Clone(y)
	if size := dense.MaxAbs(y); size > 0 && !math.IsInf(size, 0) {
		shift := shortBits - math.Ilogb(size)
		for i, v := range y {
			short[i] = math.Ldexp(math.Round(math.Ldexp(v, shift)), -shift) + 0 // + 0 turns −0 into 0
		}
	}
	return short
}

// support returns the blocks on which a certificate is not negligible.
func support(x []dense.Matrix) (blocks []int) {
	sizes := make([]float64, len(x))
	for k := range x {
		sizes[k] = dense.MaxAbs(x[k].Data)
	}
	top := dense.MaxAbs(sizes)
	for k, size := range sizes {
		if size > negligible*top {
			blocks = append(blocks, k)
		}
	}
	return blocks
}
