package engine

import (
	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/kyp"
	"github.com/lmic-lang/lmic/internal/presolve"
	"github.com/lmic-lang/lmic/solver"
)

// finder is kyp.Plan or kyp.Recognize.
type finder func(*conic.Problem, solver.Options) (*kyp.Reduction, string)

// reduction returns what find makes of p, unless that would take the work from a method or a Schur
// solver that the user has named.
func (s inquiry) reduction(find finder, p *conic.Problem) (*kyp.Reduction, string) {
	if s.classic() {
		return nil, "the method " + string(s.options.Method) + " takes the model as written"
	}
	r, why := find(p, s.options)
	if named := !s.automatic() || s.options.Schur != "" && s.options.Schur != solver.SchurAuto; named && r != nil && r.Direct() {
		return nil, "a Lyapunov equation would decide it, but a method or a Schur solver is named"
	}
	return r, why
}

// plainReduction is reduction for p or, failing that, for p with a bound moved into its cost.
func (s inquiry) plainReduction(find finder, p *conic.Problem) (conic.Reformulation, *kyp.Reduction, string) {
	reduction, why := s.reduction(find, p)
	if reduction == nil && len(p.TermVariables()) > 0 {
		if form, ok := presolve.Epigraph(p); ok {
			if reduction, why := s.reduction(find, form.Problem); reduction != nil {
				return form, reduction, why
			}
		}
	}
	return conic.Unchanged(p), reduction, why
}

// tryStructure solves the search with its KYP variables eliminated. It does so first if that is the
// cheaper way, and as a fallback otherwise, because it is also better conditioned.
func (l *ladder) tryStructure(fallback bool) {
	if l.triedStructure || fallback && (l.confirming() || !l.affords(generalCost(l.problem))) {
		return
	}
	find := kyp.Plan
	if fallback {
		find = kyp.Recognize
	}
	if form, reduction, why := l.plainReduction(find, l.problem); reduction != nil {
		l.runReduction(form, reduction, why)
	} else if !fallback && l.options.Observe != nil {
		l.unlogged = append(l.unlogged, "General path: "+why+".")
	}
}

func (l *ladder) runReduction(form conic.Reformulation, reduction *kyp.Reduction, why string) {
	l.triedStructure = true
	l.announce("KYP path: " + why + ".")
	o := l.optionsFor(form)
	o.DoubleOnly = true
	pt, res, err := reduction.Solve(l.ctx, o)
	if err != nil {
		l.note("The KYP path failed: " + err.Error() + ".")
		return
	}
	if pt.Ray = isRay(res); reduction.Direct() {
		res.Method = "lyapunov"
	}
	l.consider(form.Back(pt), res)
	l.best.report.eigenvector = reduction.Direct() && l.confirming()
	if !l.best.holds() && l.stopped == "" {
		l.note("The answer of the KYP path did not pass the recheck.")
	}
}

// strictReduction returns the search for a strict point of p on the KYP path, if there is one.
func (t task) strictReduction(p *conic.Problem) (search, *kyp.Reduction, string) {
	reduction, why := t.reduction(kyp.Plan, p)
	if reduction != nil && reduction.Direct() {
		// With Lyapunov blocks alone, every block is strict or is checked as it stands.
		judge := func(pt conic.Point) claim { return t.judgeStrict(p, pt, func() bool { return false }) }
		return search{p, p, conic.Unchanged(p).Back, 1, judge}, reduction, why
	}
	s := t.searchOn(p, withCappedMargin(p))
	reduction, why = t.reduction(kyp.Plan, s.problem)
	return s, reduction, why
}

// searchByStructure looks for a strict point of p on the KYP path, and reports whether that settled it.
func (t task) searchByStructure(p *conic.Problem) (claim, bool) {
	s, reduction, why := t.strictReduction(p)
	if reduction == nil {
		return claim{}, false
	}
	l := &ladder{task: t, search: s, best: noClaim()}
	l.runReduction(conic.Unchanged(s.problem), reduction, why)
	return l.conclude(), l.best.holds() || l.stopped != ""
}

// describeStructure puts the reason for or against the KYP path into plan, and reports whether it is taken.
func (s inquiry) describeStructure(plan *Plan, p *conic.Problem) bool {
	var reduction *kyp.Reduction
	switch {
	case p.HasObjective() || !p.HasStrict() && !p.Homogeneous():
		_, reduction, plan.Why = s.plainReduction(kyp.Plan, p.Closure())
	case p.HasStrict():
		_, reduction, plan.Why = task{inquiry: s}.strictReduction(p)
	default:
		_, reduction, plan.Why = task{inquiry: s}.strictReduction(opened(p))
	}
	if reduction != nil {
		plan.Path, plan.Unknowns = "KYP", reduction.Unknowns()
	}
	return reduction != nil
}
