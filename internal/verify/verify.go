// Package verify checks what a saved result claims about a model, without solving it.
package verify

import (
	"context"
	"fmt"
	"math"

	"github.com/lmic-lang/lmic/internal/certify"
	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/internal/result"
)

// tolerance is the relative violation of a non-strict constraint that the status optimal allows.
const tolerance = 1e-6

// Report is the outcome of a check.
type Report struct {
	Constraints []Constraint
	Faults      []string // all that is wrong with the result
	Notes       []string // what was not checked
}

// Constraint is the state of one constraint at the saved point.
type Constraint struct {
	Name   string
	Line   int
	Margin float64 // in floating point
	Proved bool
	// Violation is a proved bound on the relative violation, as certify.Gauge defines it. It is 0 if
	// Proved, and +Inf if there is no bound.
	Violation float64
	Holds     bool // as well as the result claims
}

// Holds reports whether every claim that was checked is true.
func (r *Report) Holds() bool { return len(r.Faults) == 0 }

// Certified reports whether the result holds with every constraint proved.
func (r *Report) Certified() bool { return r.Holds() && r.proved() == len(r.Constraints) }

func (r *Report) proved() int {
	count := 0
	for _, c := range r.Constraints {
		if c.Proved {
			count++
		}
	}
	return count
}

func (r *Report) faultf(format string, args ...any) {
	r.Faults = append(r.Faults, fmt.Sprintf(format, args...))
}

// Check compares the saved result with the model p.
func Check(ctx context.Context, t dense.Threads, p *program.Program, saved *result.Result) *Report {
	r := &Report{}
	switch {
	case saved.Status == result.Infeasible || saved.Status == result.Error:
		r.faultf("there is nothing to verify: a result with the status %s has no point", saved.Status)
		return r
	case len(saved.Variables) == 0 && (len(p.Variables) > 0 || p.Bisection != nil):
		r.faultf("there is nothing to verify: the result has no values of variables")
		return r
	}
	fixed, y, err := p.Restore(saved.Variables)
	if err != nil {
		r.faultf("%v", err)
		return r
	}
	if b := p.Bisection; b != nil && (fixed.Fixed.Value < b.Lo || fixed.Fixed.Value > b.Hi) {
		r.faultf("%s is %g, outside its range %g:%g", b.Name, fixed.Fixed.Value, b.Lo, b.Hi)
	}
	e := fixed.Evaluate(t, conic.Point{Y: y})
	r.checkConstraints(ctx, t, fixed, y, saved, e)
	r.checkFigures(fixed.At(t, conic.Point{Y: y}), fixed, saved, e)
	switch {
	case saved.Status == result.Unbounded:
		r.Notes = append(r.Notes, "the point is checked, but not that the objective is unbounded")
	case e.Objective != nil:
		r.Notes = append(r.Notes, "the point is checked, but not that it is optimal")
	}
	return r
}

func (r *Report) checkConstraints(ctx context.Context, t dense.Threads, p *program.Program, y []float64, saved *result.Result, e program.Evaluation) {
	gauge := certify.NewGauge(ctx, t, y)
	for k, finding := range certify.Prove(ctx, t, p, y) {
		source, faults := &p.Constraints[k], len(r.Faults)
		c := Constraint{Name: source.Name, Line: source.Line, Margin: e.Constraints[k].Margin, Proved: finding.Proved}
		if !c.Proved {
			c.Violation = gauge.Bound(source)
		}
		switch {
		case c.Proved:
		case source.Strict:
			r.faultf("%s is strict and is not proved: %s", c.title(), finding.Reason)
		case c.Violation > tolerance && finding.Refuted:
			r.faultf("%s is violated beyond the tolerance of %g: its margin is %.3g", c.title(), tolerance, c.Margin)
		case c.Violation > tolerance:
			r.faultf("%s is not proved to hold within the tolerance of %g", c.title(), tolerance)
		case saved.Certified != nil && *saved.Certified:
			r.faultf("the result says that it is certified, but %s is not proved: %s", c.title(), finding.Reason)
		case k < len(saved.Constraints) && saved.Constraints[k].Proved:
			r.faultf("the result says that %s is proved, but %s", c.title(), finding.Reason)
		}
		c.Holds = len(r.Faults) == faults
		r.Constraints = append(r.Constraints, c)
	}
}

// title names the constraint, with its line if it has a label.
func (c *Constraint) title() string {
	if c.Name == fmt.Sprintf("line %d", c.Line) {
		return c.Name
	}
	return fmt.Sprintf("%s (line %d)", c.Name, c.Line)
}

func (c *Constraint) state() string {
	switch {
	case c.Proved:
		return "proved"
	case c.Holds:
		return fmt.Sprintf("holds within %.0e", c.Violation)
	case math.IsInf(c.Violation, 1):
		return "FAILS"
	}
	return fmt.Sprintf("FAILS, by at most %.0e", c.Violation)
}
