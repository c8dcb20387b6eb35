package engine

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/lmic-lang/lmic/internal/certify"
	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/internal/result"
	"github.com/lmic-lang/lmic/solver"
)

// Solve decides a model and reports under its names.
func Solve(ctx context.Context, p *program.Program, o solver.Options) (*result.Result, error) {
	start := time.Now()
	s, cancel := newInquiry(ctx, o)
	defer cancel()

	res := &result.Result{}
	for _, w := range p.Warnings {
		res.Warnings = append(res.Warnings, describeWarning(w))
	}
	res.Warnings = append(res.Warnings, modelWarnings(p)...)

	var out Outcome
	var err error
	if p.Bisection != nil {
		p, out, err = s.bisect(res, p)
	} else {
		out, err = s.on(p).solve(p.Problem)
	}
	if err != nil {
		return nil, err
	}
	s = s.on(p)
	res.Status, res.Reason = out.Status, out.Reason
	switch {
	case out.Status == result.Infeasible:
		s.explain(res, p, out, time.Since(start))
		if out.Reason != "" {
			res.Reason = out.Reason + ": " + res.Reason
		}
	case out.Point.Y != nil && dense.Finite(dense.Over(1, len(out.Point.Y), out.Point.Y)):
		s.describePoint(res, p, out)
	}
	res.Notes = append(presolveNotes(p, out.presolved), s.notes...)
	res.Solver = &result.Solver{
		Method: string(out.report.method), Iterations: s.iterations, CGIterations: s.cgIterations,
		Seconds: time.Since(start).Seconds(), DIMACS: out.report.dimacs,
	}
	if res.Solver.Method == "" {
		res.Solver.Method = "presolve"
	}
	return res, nil
}

// on returns the inquiry with the proofs of p behind it.
func (s inquiry) on(p *program.Program) inquiry {
	if p.Objective != nil && p.Objective.Maximize {
		s.sense = -1
	}
	s.proves = func(q *conic.Problem, y []float64) bool {
		findings := certify.Prove(s.ctx, s.threads, p, y)
		return !slices.ContainsFunc(q.Blocks, func(b conic.Block) bool {
			return b.Strict && (b.Owner == conic.NoOwner || !findings[b.Owner].Proved)
		})
	}
	return s
}

// describePoint evaluates the model as written at the outcome's point. A verdict that this does not
// bear out becomes Inaccurate.
func (s inquiry) describePoint(res *result.Result, p *program.Program, out Outcome) {
	if p.Objective != nil && !p.Problem.HasObjective() {
		// The objective is constant: every feasible point is optimal, with zero multipliers.
		out.Point.X = p.Problem.ZeroMultipliers()
		if res.Status == result.Feasible {
			res.Status = result.Optimal
		}
	}
	e := p.Evaluate(s.threads, out.Point)
	// The proof takes O(n³), so a point that was found is proved even if time has just run out.
	if res.Status != result.Stopped {
		s.ctx = context.WithoutCancel(s.ctx)
	}
	certified := s.prove(p, out.Point.Y, e)
	if !certified && solved(res.Status) && out.rounded != nil {
		pt := conic.Point{Y: out.rounded, X: out.Point.X}
		if exact := p.Evaluate(s.threads, pt); s.prove(p, pt.Y, exact) {
			out.Point, e, certified = pt, exact, true
		}
	}
	res.Certified = &certified
	res.Variables, res.Outputs, res.Constraints = e.Variables, e.Outputs, e.Constraints
	res.Warnings = append(res.Warnings, e.Warnings...)
	if res.Status == result.Unbounded {
		res.Runaway = runaway(p, out)
	} else {
		res.Objective = e.Objective
	}
	if res.Status == result.Inaccurate || res.Status == result.Stopped {
		return
	}
	if fault := s.recheck(p, out.Point.Y, e); fault != "" {
		res.Status, res.Reason = result.Inaccurate, fault
		return
	}
	res.Warnings = append(res.Warnings, s.pointWarnings(p, out)...)
}

// prove marks the constraints of e that are proved at y, and reports whether all are.
func (s inquiry) prove(p *program.Program, y []float64, e program.Evaluation) bool {
	all := true
	for k, finding := range certify.Prove(s.ctx, s.threads, p, y) {
		e.Constraints[k].Proved = finding.Proved
		all = all && finding.Proved
	}
	return all
}

// bearsOut reports whether y passes the recheck in the model as written, and whether all its
// inequalities are proved.
func (s inquiry) bearsOut(p *program.Program, y []float64) (holds, proved bool) {
	e := p.Evaluate(s.threads, conic.Point{Y: y})
	s.prove(p, y, e)
	proved = true
	for k, c := range p.Constraints {
		proved = proved && (c.Kind == program.Equality || e.Constraints[k].Proved)
	}
	return s.recheck(p, y, e) == "", proved
}

// recheck returns what is wrong with y in the model as written, or "". It is the test of lmic verify.
func (s inquiry) recheck(p *program.Program, y []float64, e program.Evaluation) string {
	gauge := certify.NewGauge(s.ctx, s.threads, y)
	for k, c := range p.Constraints {
		found := e.Constraints[k]
		switch {
		case found.Proved:
		case c.Strict:
			return fmt.Sprintf("the point found cannot be proved to meet %s strictly", c.Name)
		case !gauge.Within(&c, s.allowedError()):
			return fmt.Sprintf("the point found violates %s by %.1e", c.Name, -found.Margin)
		}
	}
	if e.Objective != nil && (math.IsNaN(*e.Objective) || math.IsInf(*e.Objective, 0)) {
		return "the objective is not finite at the point found"
	}
	return ""
}
