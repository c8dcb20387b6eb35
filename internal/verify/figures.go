package verify

import (
	"math"
	"slices"

	"github.com/lmic-lang/lmic/internal/expr"
	"github.com/lmic-lang/lmic/internal/plural"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/internal/result"
	"github.com/lmic-lang/lmic/internal/value"
)

// A saved figure was worked out from the same doubles, but perhaps on another machine, whose sums
// run in another order.
const (
	// figureTolerance is the relative difference allowed in an objective or a margin.
	figureTolerance = 1e-9
	// outputTolerance is that in an output, which may be as sensitive as an inverse or an eigenvalue.
	outputTolerance = 1e-6
	// cancellation is the difference allowed in a figure near zero, relative to what it is made of.
	cancellation = 1e-12
)

// checkFigures compares the objective, margins and outputs that the result states with those that
// follow from its variables. What it leaves out is no claim.
func (r *Report) checkFigures(s *program.Solution, p *program.Program, saved *result.Result, e program.Evaluation) {
	for _, v := range missing(saved.Variables, e.Variables) {
		r.faultf("the result has a variable %s, and the model has not", v.Name)
	}
	switch {
	case saved.Objective == nil:
	case e.Objective == nil:
		r.faultf("the result has an objective, and the model has none")
	case !near(*saved.Objective, *e.Objective, figureTolerance*math.Abs(*e.Objective)+cancellation):
		r.faultf("the objective is %.10g in the result, but its variables give %.10g", *saved.Objective, *e.Objective)
	}
	r.checkMargins(s, p, saved.Constraints)
	r.checkOutputs(p, saved.Outputs, e.Outputs)
}

// missing returns the fields of a whose names b lacks.
func missing(a, b value.Record) value.Record {
	names := make(map[string]bool, len(b))
	for _, f := range b {
		names[f.Name] = true
	}
	return slices.DeleteFunc(slices.Clone(a), func(f value.Field) bool { return names[f.Name] })
}

func near(a, b, allowed float64) bool {
	return a == b || math.IsNaN(a) && math.IsNaN(b) || math.Abs(a-b) <= min(allowed, math.MaxFloat64)
}

func (r *Report) checkMargins(s *program.Solution, p *program.Program, saved []result.Constraint) {
	if len(saved) > 0 && len(saved) != len(r.Constraints) {
		r.faultf("the result lists %s, and the model has %d", plural.Count(len(saved), "constraint"), len(r.Constraints))
		return
	}
	size := func(n *expr.Node) float64 { return largest(s.Nodes.Value(n).Clone().Data) }
	for k, claimed := range saved {
		c := &r.Constraints[k]
		sides := 1 + size(p.Constraints[k].Greater) + size(p.Constraints[k].Lesser)
		if !near(claimed.Margin, c.Margin, figureTolerance*math.Abs(c.Margin)+cancellation*sides) {
			r.faultf("the margin of %s is %.10g in the result, but its variables give %.10g", c.title(), claimed.Margin, c.Margin)
		}
	}
}

func (r *Report) checkOutputs(p *program.Program, saved, actual value.Record) {
	// An output is compared as it would read back: JSON does not tell a list of numbers from a vector.
	if readBack, err := result.Decode("", (&result.Result{Status: result.Feasible, Outputs: actual}).JSON()); err == nil {
		actual = readBack.Outputs
	}
	for _, f := range saved {
		want, known := actual.Get(f.Name)
		switch {
		case known && !agree(f.Value, want):
			r.faultf("the output %s in the result does not follow from its variables", f.Name)
		case known:
		case slices.ContainsFunc(p.Outputs, func(o program.Output) bool { return o.Name == f.Name }):
			r.Notes = append(r.Notes, "the output "+f.Name+" is not checked: it cannot be worked out from the variables alone")
		default:
			r.faultf("the result has an output %s, and the model has not", f.Name)
		}
	}
}

func agree(saved, actual value.Value) bool {
	switch want := actual.(type) {
	case *value.Matrix:
		got, ok := saved.(*value.Matrix)
		if !ok || got.Rows != want.Rows || got.Cols != want.Cols {
			return false
		}
		allowed := outputTolerance*largest(parts(want)) + cancellation
		return slices.EqualFunc(parts(got), parts(want), func(a, b float64) bool { return near(a, b, allowed) })
	case value.List:
		got, ok := saved.(value.List)
		return ok && slices.EqualFunc(got, want, agree)
	case value.Record:
		got, ok := saved.(value.Record)
		return ok && slices.EqualFunc(got, want, func(a, b value.Field) bool { return a.Name == b.Name && agree(a.Value, b.Value) })
	}
	return saved == actual
}

// parts returns the real and then the imaginary parts of m.
func parts(m *value.Matrix) []float64 {
	all := make([]float64, 2*len(m.Re))
	copy(all, m.Re)
	copy(all[len(m.Re):], m.Im)
	return all
}

// largest returns the largest finite absolute value in x.
func largest(x []float64) float64 {
	size := 0.0
	for _, v := range x {
		if a := math.Abs(v); a <= math.MaxFloat64 {
			size = max(size, a)
		}
	}
	return size
}
