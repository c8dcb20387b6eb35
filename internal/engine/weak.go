package engine

import (
	"iter"
	"slices"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/kyp"
	"github.com/lmic-lang/lmic/internal/result"
)

// relaxation yields multipliers x ≠ 0 in the cones of p with every Σ ⟨Fᵢ, x⟩ = 0.
//
// They serve where the solver's own multipliers converge too slowly, as for a problem that can be met
// ever more nearly as y grows, but never: the bounded real lemma of an unstable system is one.
type relaxation func(t task, p *conic.Problem) iter.Seq[[]dense.Matrix]

// tryRelaxation puts such multipliers before the judge, unless a claim holds that is above suspicion.
// It reports whether they refute the problem.
func (l *ladder) tryRelaxation(find relaxation) bool {
	if l.stopped != "" || l.best.holds() && !l.suspect() {
		return false
	}
	t := l.task
	t.inquiry = t.aside()
	t.proves = nil
	for x := range find(t, l.subject) {
		if c := t.judgeCertificate(l.subject, conic.Point{X: x}); c.holds() {
			c.worth, c.report.method = 0, l.best.report.method
			l.best = c
			return true
		}
	}
	return false
}

func (l *ladder) tryUnstableModes() {
	if l.tryRelaxation(unstableModes) {
		l.best.report.eigenvector = true
	}
}

// suspect reports whether the best claim is a huge point that is not clear of the boundary. Such a
// point may be within rounding of a problem that has no solution.
func (l *ladder) suspect() bool {
	if !l.plain() || !solved(l.best.status) || dense.MaxAbs(l.best.point.Y) < hugeValue || generalCost(l.problem) > secondLook {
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
func recessionCone(t task, p *conic.Problem) iter.Seq[[]dense.Matrix] {
	return func(yield func([]dense.Matrix) bool) {
		if c, err := t.findStrictPoint(withoutConstants(p)); err == nil && c.status == result.Infeasible {
			yield(c.point.X)
		}
	}
}

// maxPairs bounds the eigenvalue problems of unstableModes.
const maxPairs = 32

// unstableModes is the relaxation to one Lyapunov inequality and one bound on its variable, which an
// eigenvector decides in O(n³). Of each block it keeps the rows that have a matrix variable on
// their diagonal and no other unknown there.
func unstableModes(t task, p *conic.Problem) iter.Seq[[]dense.Matrix] {
	return func(yield func([]dense.Matrix) bool) {
		cores, rows := withoutConstants(p).Blocks, make([][]int, len(p.Blocks))
		var bounds, others []int
		for k := range cores {
			if len(cores[k].Terms) == 0 {
				continue
			}
			rows[k] = termRows(&cores[k])
			if cores[k] = cores[k].Principal(rows[k]); cores[k].BoundsVariable() {
				bounds = append(bounds, k)
			} else if len(rows[k]) > 0 && len(cores[k].Coefficients) == 0 {
				others = append(others, k)
			}
		}
		for i := 0; i < min(len(others)*len(bounds), maxPairs) && t.ctx.Err() == nil; i++ {
			k, j := others[i/len(bounds)], bounds[i%len(bounds)]
			found := t.eigenvectorCertificate(&conic.Problem{Cost: make([]float64, len(p.Cost)), Blocks: []conic.Block{cores[k], cores[j]}})
			if found == nil {
				continue
			}
			x := p.ZeroMultipliers()
			x[k], x[j] = p.Blocks[k].Pad(found[0], rows[k]), p.Blocks[j].Pad(found[1], rows[j])
			if !yield(x) {
				return
			}
		}
	}
}

// eigenvectorCertificate returns the multipliers that refute a Lyapunov problem, or nil.
func (s inquiry) eigenvectorCertificate(p *conic.Problem) []dense.Matrix {
	if reduction, _ := s.reduction(kyp.Plan, p); reduction != nil && reduction.Direct() {
		if pt, res, err := reduction.Solve(s.ctx, s.options); err == nil && isRay(res) {
			return pt.X
		}
	}
	return nil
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
