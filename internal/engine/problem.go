// Package engine takes a compiled model to its verdict. It reformulates the problem, lets the solver
// propose points and certificates, and believes only those that pass a recheck.
package engine

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/balance"
	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/presolve"
	"github.com/lmic-lang/lmic/internal/result"
	"github.com/lmic-lang/lmic/internal/verdict"
	"github.com/lmic-lang/lmic/solver"
)

// Outcome is the verdict on a problem that has no names.
type Outcome struct {
	Status result.Status
	Reason string
	Point  conic.Point // Y unless Infeasible, if any point was reached; X too if there is an objective

	contradiction *presolve.Contradiction // if presolve found the problem infeasible
	suspects      []int                   // if Infeasible, the blocks that the proof leans on
	balanced      []float64               // Point.Y, or the ray if Unbounded, in balanced units
	rounded       []float64               // Point.Y with fewer digits, if there are equalities: sums of those may be exact
	singular      bool                    // the feasible set is a cone, and Point is on its boundary
	unit          float64                 // the size below which an objective counts as small
	presolved     presolved
	report        report
}

// report is what the solver said of the run that gave a point.
type report struct {
	method solver.Method
	dimacs [6]float64
	// eigenvector says that a certificate is that of a mode which does not decay.
	eigenvector bool
}

// SolveProblem decides p.
func SolveProblem(ctx context.Context, p *conic.Problem, o solver.Options) (Outcome, error) {
	s, cancel := newInquiry(ctx, o)
	defer cancel()
	return s.solve(p)
}

// Units that differ from the model's by less than rebalancedSpread are the same for all purposes.
// From suspectSpread on, they are a poor guess for a model whose own look even.
const rebalancedSpread, suspectSpread = 1e2, 1e6

// solve decides p in balanced units or, where those are in doubt, in the model's own.
func (s inquiry) solve(p *conic.Problem) (Outcome, error) {
	balanced := balance.Balance(p)
	s.unit = min(1, balance.CostSize*balanced.Scale)
	if balanced.Spread >= suspectSpread && balance.Even(p) {
		first := s
		first.budget = secondLook
		if out, ok := first.solveAsWritten(p, balanced); ok {
			return out, nil
		}
	}
	out, err := s.solveIn(p, balanced)
	if err != nil || out.Status != result.Inaccurate || s.hasty || balanced.Spread < rebalancedSpread || generalCost(p) > s.budget {
		return out, err
	}
	s.announce("Balanced units gave no verdict, so the model was solved again in its own.")
	if again, ok := s.solveAsWritten(p, balanced); ok && solved(again.Status) {
		return again, nil
	}
	return out, nil
}

// solveAsWritten reports whether p, in its own units, has a solution or was stopped. A badly scaled
// problem can look infeasible, so no other verdict counts; it can also look feasible, so the solution
// must hold in balanced units too.
func (s inquiry) solveAsWritten(p *conic.Problem, balanced balance.Balanced) (Outcome, bool) {
	out, err := s.solveIn(p, balance.AsWritten(p))
	if err != nil || !solved(out.Status) {
		return out, out.Status == result.Stopped
	}
	f := verdict.Feasible(s.threads, balanced.Problem, floats.DivTo(make([]float64, len(p.Cost)), out.Point.Y, balanced.Units))
	return out, f.Violation <= violationShare*s.allowedError() || f.Relative <= settled
}

func solved(status result.Status) bool { return status == result.Optimal || status == result.Feasible }

// task is an inquiry at work on one problem, balanced and presolved.
type task struct {
	inquiry
	original *conic.Problem
	reduced  presolve.Reduced
	toModel  func(conic.Point) conic.Point
	// scale turns a balanced objective into the model's.
	scale float64
}

func (s inquiry) solveIn(p *conic.Problem, balanced balance.Balanced) (Outcome, error) {
	reduced := presolve.Reduce(s.threads, balanced.Problem)
	if c := reduced.Contradiction; c != nil {
		return Outcome{Status: result.Infeasible, contradiction: c, suspects: c.Involved}, nil
	}
	t := task{
		inquiry: s, original: p, reduced: reduced,
		toModel: balanced.Then(reduced.Reformulation).Back,
		scale:   s.sense * balanced.Scale,
	}
	t.unit /= balanced.Scale
	c, err := t.decide(reduced.Problem)
	if err != nil {
		return Outcome{}, err
	}
	out := Outcome{Status: c.status, Reason: c.reason, singular: c.singular, report: c.report}
	out.unit, out.presolved = s.unit, summarize(balanced, reduced)
	if c.status == result.Infeasible {
		out.suspects = support(reduced.Back(c.point).X)
		return out, nil
	}
	out.Point, out.balanced = t.toModel(c.point), reduced.Back(conic.Point{Y: c.point.Y}).Y
	if c.status == result.Unbounded {
		out.balanced = reduced.Back(conic.Point{Y: c.ray, Ray: true}).Y
	}
	if c.point.Y != nil && slices.ContainsFunc(reduced.Problem.Blocks, func(b conic.Block) bool { return b.Cone == solver.Free }) {
		out.rounded = t.toModel(conic.Point{Y: reduced.Settle(shorten(c.point.Y), false)}).Y
	}
	if p.Homogeneous() && !p.HasObjective() {
		normalize(out.Point.Y)
		normalize(out.rounded)
	}
	return out, nil
}
