// Package export turns a compiled model into a problem for other solvers, with a legend that maps
// the answer back: what each unknown is, and how the exported objective relates to the model's.
package export

import (
	"fmt"
	"math"
	"slices"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/format/problem"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/internal/standard"
	"github.com/lmic-lang/lmic/lang"
	"github.com/lmic-lang/lmic/solver"
)

// Export is a problem ready to be written.
type Export struct {
	Problem  *solver.Problem
	Legend   problem.Legend
	Warnings []string // of what the format cannot say; the legend repeats them
}

// Model returns the model as compiled, before any presolve. The model is the solver's dual, so it
// is the primal of an SDPA file and the dual of a SeDuMi or SDPT3 file.
func Model(p *program.Program, f problem.Format) (*Export, error) {
	if err := exportable(p); err != nil {
		return nil, err
	}
	e := &Export{Legend: problem.Legend{Notes: []string{objectiveNote(p, f)}}}
	for k := range p.Problem.Cost {
		e.Legend.Names = append(e.Legend.Names, p.UnknownName(k))
	}
	q := conic.Problem{Cost: slices.Clone(p.Problem.Cost)}
	for k := range p.Problem.Blocks {
		q.Blocks = append(q.Blocks, p.Problem.Blocks[k].Expand())
	}
	e.confineUnused(&q)
	if offset := p.Problem.Offset; offset != 0 {
		// The formats have no constant in the objective, but min t subject to t ≥ offset is one.
		q.Blocks = append(q.Blocks, halfLine(len(q.Cost), 1, -offset))
		q.Cost = append(q.Cost, 1)
		e.Legend.Names = append(e.Legend.Names, "(constant of the objective)")
		e.Legend.Notes = append(e.Legend.Notes, "The last unknown carries the constant of the objective.")
	}
	e.warnOfStrict(p)
	e.Legend.Notes = append(e.Legend.Notes, e.Warnings...)
	e.Problem, _ = q.Lower(true)
	return e, nil
}

// Convert returns a problem of one standard format for another. The primal-dual pair stays the same.
func Convert(from *problem.File, to problem.Format) *Export {
	note := "The optimal value is that of the original file."
	if standard.PosesDual(from.Format) != standard.PosesDual(to) {
		note = "The primal of this file is the dual of the original, and the optimal value has the opposite sign."
	}
	return &Export{Problem: from.Problem, Legend: problem.Legend{Notes: []string{note}}}
}

func exportable(p *program.Program) error {
	refuse := func(at lang.Span, message, hint string) error {
		return lang.Diagnostics{{Span: at, Message: message, Hint: hint}}
	}
	switch {
	case p.Bisection != nil:
		return refuse(p.Bisection.Span, "a bisection is a sequence of problems, and a file holds one",
			fmt.Sprintf("export the feasibility problem for one value of %s with --at VALUE", p.Bisection.Name))
	case slices.ContainsFunc(p.Problem.Blocks, func(b conic.Block) bool { return b.LogDet != 0 }):
		return refuse(p.Objective.Span, "the standard formats have a linear objective, and cannot hold logdet",
			"solve the model with lmic, or use a linear measure of size such as trace or lambda_min")
	case len(p.Problem.Cost) == 0:
		return refuse(lang.Span{}, "the model has no variables, so there is no problem to export", "")
	}
	return nil
}

func objectiveNote(p *program.Program, f problem.Format) string {
	where, negated := "The model is the primal of this file, and y is its x.", p.Objective != nil && p.Objective.Maximize
	if !standard.PosesDual(f) {
		where, negated = "The model is the dual of this file: max b'y.", !negated
	}
	switch {
	case p.Fixed != nil:
		return fmt.Sprintf("%s It asks for feasibility at %s = %v, so the objective is 0.", where, p.Fixed.Name, p.Fixed.Value)
	case p.Objective == nil:
		return where + " It asks for feasibility, so the objective is 0."
	case negated:
		return where + " The model's optimal value is minus the file's."
	}
	return where + " The model's optimal value is the file's."
}

// confineUnused gives each unknown that is in no constraint a bound that changes no verdict or
// optimal value, because other solvers refuse an Aᵢ that is zero. The blocks of q are expanded.
func (e *Export) confineUnused(q *conic.Problem) {
	used := make([]bool, len(q.Cost))
	for _, b := range q.Blocks {
		for _, c := range b.Coefficients {
			used[c.Var] = true
		}
	}
	for k, cost := range q.Cost {
		switch {
		case used[k]:
		case cost == 0:
			q.Blocks = append(q.Blocks, halfLine(k, 1, 1), halfLine(k, -1, 1))
		default: // still free to run off in the direction that lowers the cost
			q.Blocks = append(q.Blocks, halfLine(k, math.Copysign(1, -cost), 1))
		}
	}
	if slices.Contains(used, false) {
		e.Legend.Notes = append(e.Legend.Notes, "Unknowns that are in no constraint have been given bounds that do not affect the objective.")
	}
}

// halfLine is the constraint slope·y[k] + constant ≥ 0.
func halfLine(k int, slope, constant float64) conic.Block {
	return conic.Block{
		Cone: solver.Nonnegative, Size: 1, Owner: conic.NoOwner,
		Constant:     []solver.Entry{{Value: constant}},
		Coefficients: []solver.Coefficient{{Var: k, Value: slope}},
	}
}

func (e *Export) warnOfStrict(p *program.Program) {
	if k := slices.IndexFunc(p.Constraints, func(c program.Constraint) bool { return c.Strict }); k >= 0 {
		e.Warnings = append(e.Warnings, fmt.Sprintf("Strict inequalities, the first on line %d, are written as non-strict ones, "+
			"so the file may be feasible where the model is not. To keep them strict, give them a margin, as in P >= 1e-6*I.",
			p.Constraints[k].Line))
	}
}
