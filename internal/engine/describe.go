package engine

import (
	"context"
	"fmt"

	"github.com/lmic-lang/lmic/internal/balance"
	"github.com/lmic-lang/lmic/internal/presolve"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/solver"
)

// Plan is how a model would be solved.
type Plan struct {
	Steps    []string // each presolve step and reformulation, as a sentence
	Path     string   // "general", "dualised", "matrix-free", "KYP" or "presolve"
	Why      string
	Unknowns int      // of the Schur complement equation
	Warnings []string // those that need no solution, other than the compiler's
}

// Describe returns the plan for p without solving it.
func Describe(p *program.Program, o solver.Options) Plan {
	s, cancel := newInquiry(context.Background(), o)
	defer cancel()
	plan := Plan{Warnings: modelWarnings(p)}
	if p.Bisection != nil {
		plan.Steps = append(plan.Steps, fmt.Sprintf("Bisection on %s solves a feasibility problem like this one for each value.", p.Bisection.Name))
	}
	balanced := balance.Balance(p.Problem)
	reduced := presolve.Reduce(s.threads, balanced.Problem)
	plan.Steps = append(plan.Steps, presolveNotes(p, summarize(balanced, reduced))...)
	if c := reduced.Contradiction; c != nil {
		plan.Path, plan.Why = "presolve", describeContradiction(p, c)
		if p.Bisection == nil {
			return plan
		}
		reduced.Problem = balanced.Problem
	}
	q := reduced.Problem
	structured := s.describeStructure(&plan, q)
	switch {
	case structured:
		return plan
	case q.HasObjective() && q.HasStrict():
		plan.Steps = append(plan.Steps, "Strict inequalities: the non-strict problem is solved, and its optimum moved inside them within the tolerance.")
	case q.HasStrict():
		plan.Steps, q = append(plan.Steps, marginNote), withMargin(q).Problem
	case !q.HasObjective() && q.Homogeneous():
		plan.Steps, q = append(plan.Steps, coneNote), withMargin(opened(q)).Problem
	}
	route, dualized := s.route(q)
	plan.Path, plan.Unknowns = "general", len(route.Problem.Cost)
	if dualized {
		plan.Steps = append(plan.Steps, dualizedNote(q, route.Problem))
		plan.Path, plan.Why = "dualised", "the model is in primal form, with few constraints on its semidefinite variables"
	}
	if s.matrixFree(route.Problem) {
		plan.Path = "matrix-free"
		plan.Why = "the Schur matrix does not fit in memory, so conjugate gradients run without it and may reach fewer digits; " + plan.Why
	}
	return plan
}
