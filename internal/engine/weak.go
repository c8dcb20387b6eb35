package engine

import (
	"math"
	"slices"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/result"
	"gonum.org/v1/gonum/floats"
)

// relaxation finds multipliers x ≠ 0 in the cones of p with every Σ ⟨Fᵢ, x⟩ = 0, or returns nil.
//
// They serve a problem that can be met ever more nearly as y grows, but never: the bounded real lemma
// of an unstable system is one. On such a problem the solver's own multipliers converge too slowly.
type relaxation func(t task, p *conic.Problem) []dense.Matrix

// tryRelaxation puts such multipliers before the judge, unless a claim holds that is above suspicion.
func (l *ladder) tryRelaxation(find relaxation) {
	if !l.search.plain || l.stopped != "" || l.best.holds() && !l.suspect() {
		return
	}
	t := l.task
	t.session = t.aside()
	t.proves = nil
	if x := find(t, l.problem); x != nil {
		if c := t.judgeCertificate(l.problem, conic.Point{X: x}); c.holds() {
			c.worth, c.report.method = 0, l.best.report.method
			l.best = c
		}
	}
}

// suspect reports whether the best claim is a huge point that is not clear of the boundary. Such a
// point may be within rounding of a problem that has no solution.
func (l *ladder) suspect() bool {
	if !solved(l.best.status) || floats.Norm(l.best.point.Y, math.Inf(1)) < hugeValue || generalCost(l.problem) > secondLook {
		return false
	}
	_, interior := l.position(l.problem, l.best.point.Y)
	return !interior
}

// withoutConstants returns the strict, homogeneous version of p, whose certificates are the multipliers sought.
func withoutConstants(p *conic.Problem) *conic.Problem {
	cone := opened(p.Constraints())
	for k := range cone.Blocks {
		cone.Blocks[k].Constant = nil
	}
	return cone
}

// recessionCone is the relaxation that looks at all of p.
func recessionCone(t task, p *conic.Problem) []dense.Matrix {
	if c, err := t.findStrictPoint(withoutConstants(p)); err == nil && c.status == result.Infeasible {
		return c.point.X
	}
	return nil
}

// lyapunovCore is the relaxation to the rows with a matrix variable on their diagonal and no other
// unknown there. Where that leaves Lyapunov inequalities, the KYP path decides them in O(n³).
func lyapunovCore(t task, p *conic.Problem) []dense.Matrix {
	cone := withoutConstants(p)
	rows := make([][]int, len(p.Blocks))
	for k := range cone.Blocks {
		rows[k] = termRows(&cone.Blocks[k])
		cone.Blocks[k] = cone.Blocks[k].Principal(rows[k])
	}
	c, ok := t.searchByStructure(cone)
	if !ok || c.status != result.Infeasible {
		return nil
	}
	x := make([]dense.Matrix, len(rows))
	for k := range x {
		x[k] = p.Blocks[k].Pad(c.point.X[k], rows[k])
	}
	return x
}

func termRows(b *conic.Block) (rows []int) {
	taken := make([]bool, b.Size)
	for _, c := range b.Coefficients {
		taken[c.Row] = taken[c.Row] || c.Row == c.Col
	}
	nonzero := func(v float64) bool { return v != 0 }
	for i := range b.Size {
		if !taken[i] && slices.ContainsFunc(b.Terms, func(term conic.Term) bool {
			return slices.ContainsFunc(term.L.Row(i), nonzero) && slices.ContainsFunc(term.R.Row(i), nonzero)
		}) {
			rows = append(rows, i)
		}
	}
	return rows
}
