// Package certify proves that the constraints of a model hold at a point, or that they do not.
//
// It evaluates the model's expression graph, not the lowered blocks, over the real numbers: first
// in intervals with double-double midpoints, and then in exact rationals for what is too close to
// its boundary for those. The data are the doubles at the leaves of the graph.
package certify

import (
	"context"
	"fmt"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/program"
)

// Finding is what is known for certain of one constraint. If neither flag is set, nothing is.
type Finding struct {
	Proved  bool   // the constraint holds exactly
	Refuted bool   // it does not hold exactly, though it may within any tolerance
	Reason  string // why it is not proved
}

func (f Finding) decided() bool { return f.Proved || f.Refuted }

const (
	tooClose    = "it is too close to its boundary to decide"
	notDefinite = "the difference of its sides is not positive definite"
	indefinite  = "the difference of its sides has a negative eigenvalue"
)

// Prove returns a finding for each constraint of p at y. Those that it has not reached when ctx
// ends are undecided.
func Prove(ctx context.Context, t dense.Threads, p *program.Program, y []float64) []Finding {
	findings := make([]Finding, len(p.Constraints))
	quick := newEvaluator(ctx, intervals{t}, y)
	exact := newEvaluator(ctx, newRationals(ctx, len(findings)), y)
	for k := range findings {
		c := &p.Constraints[k]
		if findings[k] = quick.decide(c); !findings[k].decided() {
			findings[k] = exact.decide(c)
		}
		if !findings[k].decided() && ctx.Err() != nil {
			findings[k].Reason = "the proof was stopped"
		}
	}
	return findings
}

func (e *evaluator[T]) decide(c *program.Constraint) Finding {
	return e.judge(c, e.difference(c))
}

// difference returns Greater − Lesser.
func (e *evaluator[T]) difference(c *program.Constraint) matrix[T] {
	greater, lesser := e.nodes.Value(c.Greater), e.nodes.Value(c.Lesser)
	if greater.abandoned || lesser.abandoned {
		return matrix[T]{abandoned: true}
	}
	return tabulate(greater.rows, greater.cols, func(i, j int) T { return e.add(greater.at(i, j), e.neg(lesser.at(i, j))) })
}

// judge decides whether d stands to zero as c demands of the difference of its sides.
func (e *evaluator[T]) judge(c *program.Constraint, d matrix[T]) Finding {
	switch {
	case d.abandoned:
		return Finding{Reason: tooClose}
	case c.Kind == program.Semidefinite:
		return e.semidefinite(d, c.Strict)
	case c.Kind == program.Equality:
		return e.entrywise(d, zero, "its sides differ")
	case c.Strict:
		return e.entrywise(d, positive, "it does not hold strictly")
	}
	return e.entrywise(d, zero|positive, "it is violated")
}

func (e *evaluator[T]) entrywise(d matrix[T], allowed signs, fault string) Finding {
	finding := Finding{Proved: true}
	for k, x := range d.data {
		switch s := e.signs(x); {
		case s&allowed == 0 && len(d.data) == 1:
			return Finding{Refuted: true, Reason: fault}
		case s&allowed == 0:
			return Finding{Refuted: true, Reason: fmt.Sprintf("%s in entry (%d,%d)", fault, k/d.cols+1, k%d.cols+1)}
		case s&^allowed != 0:
			finding = Finding{Reason: tooClose}
		}
	}
	return finding
}

// semidefinite settles what the diagonal of d + d' can, and leaves the rest to the arithmetic.
func (e *evaluator[T]) semidefinite(d matrix[T], strict bool) Finding {
	refuted := Finding{Refuted: true, Reason: indefinite}
	if strict {
		refuted.Reason = notDefinite
	}
	var kept []int
	for i := range d.rows {
		s := e.signs(d.at(i, i))
		if s == negative || strict && s&positive == 0 {
			return refuted
		}
		row := signs(zero)
		for j := 0; s == zero && j < d.cols; j++ {
			entry := e.signs(e.add(d.at(i, j), d.at(j, i)))
			if entry&zero == 0 {
				return refuted // [0 b; b c] has determinant −b²
			}
			row |= entry
		}
		if s|row != zero {
			kept = append(kept, i)
		}
	}
	m := tabulate(len(kept), len(kept), func(i, j int) T { return e.add(d.at(kept[i], kept[j]), d.at(kept[j], kept[i])) })
	switch s := e.leastEigenvalue(m); {
	case s == positive || !strict && s&negative == 0:
		return Finding{Proved: true}
	case s == negative || strict && s&positive == 0:
		return refuted
	}
	return Finding{Reason: tooClose}
}
