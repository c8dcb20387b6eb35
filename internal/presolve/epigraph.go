package presolve

import (
	"slices"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

// clearance is the slack, relative to its terms, that a substituted bound gets back: far above
// rounding, so that it can be proved, and far below the tolerance.
const clearance = 1e-12

// Epigraph finds an unknown t that the cost presses against its only constraint, a·t + g(y) ≥ 0, and
// puts t = −g(y)/a into the cost. So "minimize nu" with "trace(B'PB) ≤ nu" becomes a cost on P, and P
// stands in one constraint fewer. It reports false if there is no such unknown.
func Epigraph(p *conic.Problem) (conic.Reformulation, bool) {
	k, bound, ok := findEpigraph(p)
	if !ok {
		return conic.Reformulation{}, false
	}
	b, t := &p.Blocks[k], bound.Var
	price := p.Cost[t] / bound.Value // the multiplier of the constraint
	q := &conic.Problem{Cost: slices.Clone(p.Cost), Blocks: slices.Delete(slices.Clone(p.Blocks), k, k+1)}
	b.AddAdjoint(1, q.Cost, dense.Over(1, 1, []float64{-price}))
	q.Cost[t], q.Offset = 0, p.Offset-price*b.ConstantValue().At(0, 0)

	back := func(pt conic.Point) conic.Point {
		if pt.Y != nil {
			row := *b
			if pt.Ray {
				row.Constant = nil
			}
			pt.Y = slices.Clone(pt.Y)
			pt.Y[t] = 0
			pt.Y[t] = (clearance*row.Magnitude(1, pt.Y).At(0, 0) - row.Value(1, pt.Y).At(0, 0)) / bound.Value
		}
		if pt.X != nil {
			x := b.Zero()
			if !pt.Ray {
				x.Set(0, 0, price)
			}
			pt.X = slices.Insert(slices.Clone(pt.X), k, x)
		}
		return pt
	}
	return conic.Reformulation{Problem: q, Back: back, Scale: 1}, true
}

func findEpigraph(p *conic.Problem) (block int, bound solver.Coefficient, ok bool) {
	uses := make([]int, len(p.Cost))
	for _, v := range p.TermVariables() {
		for k := range v.Unknowns() {
			uses[k] = 2
		}
	}
	for _, b := range p.Blocks {
		for _, c := range b.Coefficients {
			uses[c.Var]++
		}
	}
	for k, b := range p.Blocks {
		if b.Size != 1 || b.Cone != solver.Nonnegative && b.Cone != solver.Semidefinite || b.LogDet != 0 {
			continue
		}
		for _, c := range b.Coefficients {
			if uses[c.Var] == 1 && c.Value*p.Cost[c.Var] > 0 {
				return k, c, true
			}
		}
	}
	return 0, solver.Coefficient{}, false
}
