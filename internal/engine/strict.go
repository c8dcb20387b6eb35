package engine

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/result"
	"github.com/lmic-lang/lmic/internal/verdict"
	"github.com/lmic-lang/lmic/solver"
)

// marginDoubt is the relative uncertainty allowed in a margin that rests on non-strict constraints
// met only to a tolerance. Were the margin bought by their violation, it would be uncertain in full.
const marginDoubt = 1e-3

// settled is the residual of equalities that hold to rounding.
const settled = 1e-12

// findStrictPoint decides a feasibility problem with strict blocks.
func (t task) findStrictPoint(p *conic.Problem) (claim, error) {
	if c, ok := t.searchByStructure(p); ok {
		return c, nil
	}
	t.announce(marginNote)
	return t.climb(t.marginSearch(p))
}

func (t task) marginSearch(p *conic.Problem) search { return t.searchOn(p, withMargin(p)) }

// searchOn returns the search for a strict point of p through r, whose last unknown is the margin.
func (t task) searchOn(p *conic.Problem, r conic.Reformulation) search {
	judge := func(pt conic.Point) claim {
		return t.judgeStrict(p, r.Back(pt), func() bool {
			if pt.X == nil {
				return false
			}
			margin := pt.Y[len(pt.Y)-1]
			return verdict.Optimal(t.threads, r.Problem, pt).Uncertainty < marginDoubt*margin
		})
	}
	return search{p, r.Problem, r.Back, -1, judge}
}

// judgeStrict returns the best claim about the feasibility problem p that pt supports. Unless the
// point is inside every cone, it needs marginIsReal too.
func (t task) judgeStrict(p *conic.Problem, pt conic.Point, marginIsReal func() bool) claim {
	c := noClaim()
	if pt.Y != nil && !pt.Ray {
		y := t.reduced.Settle(pt.Y, false)
		strict, interior := t.position(p, y)
		if strict && (interior || marginIsReal()) {
			return t.judgeFeasibility(y, verdict.Feasible(t.threads, p, y))
		}
	}
	if pt.X != nil {
		c = t.judgeCertificate(p, pt)
	}
	if !c.holds() {
		c.reason = "the strict inequalities hold with a margin too small to tell from zero, if at all"
	}
	return c
}

// position reports whether y meets the strict blocks of p strictly, and whether it is clear of the
// boundary of all the other cones too.
func (t task) position(p *conic.Problem, y []float64) (strict, interior bool) {
	strictSide, otherSide, equalities := verdict.Inside, verdict.Inside, false
	for k := range p.Blocks {
		switch b := &p.Blocks[k]; {
		case b.Cone == solver.Free:
			equalities = true
		case b.Strict:
			strictSide = min(strictSide, verdict.SideOf(t.threads, b, y))
		case otherSide == verdict.Inside:
			otherSide = verdict.SideOf(t.threads, b, y)
		}
		if strictSide == verdict.Outside {
			return false, false
		}
	}
	interior = otherSide == verdict.Inside
	if equalities {
		// A margin of the size of their residual shows nothing.
		interior = interior && strictSide == verdict.Inside && verdict.Feasible(t.threads, p, y).Violation < settled
	}
	return strictSide == verdict.Inside || t.proves != nil && t.proves(t.original, t.toModel(conic.Point{Y: y}).Y), interior
}

// enter moves the optimum of the closure of p inside the strict blocks, at a loss in the objective
// that stays within the tolerance.
func (t task) enter(p *conic.Problem, optimum claim) (claim, error) {
	y := optimum.point.Y
	strict, interior := t.position(p, y)
	if strict && interior {
		return optimum, nil
	}
	inside, err := t.findStrictPoint(p.Constraints())
	if err != nil || inside.status != result.Feasible {
		if inside.status != result.Infeasible {
			inside.point = optimum.point
		}
		return inside, err
	}
	if strict {
		return optimum, nil
	}
	// By convexity the segment from the optimum to a strict point is strictly feasible.
	step := floats.SubTo(make([]float64, len(y)), inside.point.Y, y)
	size := max(math.Abs(floats.Dot(p.Cost, y)+p.Offset), t.unit)
	lossRate := math.Abs(floats.Dot(p.Cost, step)) / size
	along := func(loss float64) ([]float64, bool) {
		moved := t.reduced.Settle(floats.AddScaledTo(make([]float64, len(y)), y, min(loss/lossRate, 1), step), false)
		strict, _ := t.position(p, moved)
		return moved, strict
	}
	allowed := t.allowedError() / 2
	for loss := min(t.options.Tolerance, allowed); loss <= allowed; loss *= math.Sqrt(10) {
		if moved, ok := along(loss); ok {
			optimum.point.Y = moved
			return optimum, nil
		}
	}
	tightened, err := t.climb(t.plainSearch(tighten(p, optimum.point, allowed*size)))
	if err == nil && tightened.status == result.Optimal {
		if strict, _ := t.position(p, tightened.point.Y); strict && floats.Dot(p.Cost, tightened.point.Y) <= floats.Dot(p.Cost, y)+2*allowed*size {
			return tightened, nil
		}
	}
	for loss := allowed; ; loss *= 10 {
		if moved, ok := along(loss); ok || !(loss < lossRate) {
			optimum.status, optimum.point.Y = result.Inaccurate, moved
			optimum.reason = fmt.Sprintf("the nearest strictly feasible point found is a relative %.0e from the infimum", min(loss, lossRate))
			return optimum, nil
		}
	}
}

// tighten returns p with F ⪰ ε·e in place of each strict F ≻ 0. To first order that costs ε·⟨e, X⟩
// at the optimum pt, and ε is chosen to make this the given loss.
func tighten(p *conic.Problem, pt conic.Point, loss float64) *conic.Problem {
	price := 0.0
	for k, b := range p.Blocks {
		if b.Strict {
			price += b.Trace(pt.X[k])
		}
	}
	epsilon := min(loss/price, negligible)
	q := p.Closure()
	for k := range q.Blocks {
		if b := &q.Blocks[k]; p.Blocks[k].Strict {
			b.Constant = slices.Clip(b.Constant)
			for _, e := range b.Center() {
				b.Constant = append(b.Constant, solver.Entry{Row: e.Row, Col: e.Col, Value: -epsilon * e.Value})
			}
		}
	}
	return q
}
