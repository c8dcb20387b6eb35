package engine

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/internal/result"
	"github.com/lmic-lang/lmic/solver"
)

const (
	// hugeValue: in balanced units, a variable this large is suspected of running away.
	hugeValue = 1e3
	// slightLoss: if a far smaller value costs less than this share of the objective, the variable is
	// large only to gain the last digits.
	slightLoss = 0.05
	// runawayShare of the largest component of a ray is needed for a variable to be named.
	runawayShare = 1e-4
)

// modelWarnings returns the doubts that need no solution.
func modelWarnings(p *program.Program) (warnings []string) {
	used := p.Problem.Used()
	unused := variablesWhere(p, func(v *program.Variable) bool {
		return unknowns(v, p.Problem.Cost) != nil && !slices.Contains(unknowns(v, used), true) && size(v, p.Problem.Cost) == 0
	})
	if len(unused) > 0 {
		warnings = append(warnings, fmt.Sprintf("no constraint or objective depends on %s, so the value reported is 0", list(unused)))
	}
	return append(warnings, rangeWarnings(p)...)
}

// pointWarnings returns the doubts about a solution that passed its recheck.
func (s inquiry) pointWarnings(p *program.Program, out Outcome) (warnings []string) {
	if out.Status == result.Unbounded {
		return nil
	}
	scale := max(1, dense.MaxAbs(out.balanced))
	if p.Problem.Homogeneous() && !p.Problem.HasStrict() && len(out.balanced) > 0 {
		const cure = "; zero meets every constraint, so this proves nothing. Write > and < where a matrix must be definite"
		if dense.MaxAbs(out.balanced) < negligible*scale {
			return []string{"the solution is zero" + cure}
		} else if out.singular {
			return []string{"the solution is singular" + cure}
		}
	}
	if zero := variablesWhere(p, func(v *program.Variable) bool {
		return size(v, out.balanced) < negligible/100 && boundedBelow(p.Problem, v)
	}); len(zero) > 0 {
		warnings = append(warnings, fmt.Sprintf("%s is zero at the solution; write > where a matrix must be definite", list(zero)))
	}
	if growing := s.growing(p, out); len(growing) > 0 {
		warnings = append(warnings, fmt.Sprintf("the optimum seems to be approached only as %s grows without bound; add a bound on it", list(growing)))
	}
	return warnings
}

// boundedBelow reports whether v is a matrix with the constraint v ⪰ 0.
func boundedBelow(p *conic.Problem, v *program.Variable) bool {
	return v.Parts[0].Rows > 1 && v.Parts[0].Structure == conic.Symmetric && slices.ContainsFunc(p.Blocks, func(b conic.Block) bool {
		return !b.Strict && len(b.Constant) == 0 && b.BoundsVariable() && b.Terms[0].V == v.Parts[0]
	})
}

// growing returns the variables without whose growth the optimum is not reached. It bounds the huge
// unknowns far below their values and solves again: an attained optimum then stays where it is,
// or is lost by much.
func (s inquiry) growing(p *program.Program, out Outcome) []string {
	top := dense.MaxAbs(out.balanced)
	if out.Point.X == nil || top < hugeValue || generalCost(p.Problem) > secondLook {
		return nil
	}
	limit := math.Sqrt(top)
	bounds := conic.Block{Cone: solver.Nonnegative, Owner: conic.NoOwner}
	for k, v := range out.balanced {
		if math.Abs(v) > top/2 {
			bounds.Constant = append(bounds.Constant, solver.Entry{Row: bounds.Size, Value: 1})
			bounds.Coefficients = append(bounds.Coefficients, solver.Coefficient{Var: k, Row: bounds.Size, Value: -limit / out.Point.Y[k]})
			bounds.Size++
		}
	}
	q := p.Problem.Closure()
	q.Blocks = append(q.Blocks, bounds)
	s = s.aside()
	s.budget = secondLook
	bounded, err := s.solve(q)
	if err != nil || bounded.Status != result.Optimal {
		return nil
	}
	optimum := floats.Dot(q.Cost, out.Point.Y)
	loss := (floats.Dot(q.Cost, bounded.Point.Y) - optimum) / max(math.Abs(optimum), out.unit)
	if loss < 2*s.allowedError() || loss > slightLoss {
		return nil
	}
	return variablesWhere(p, func(v *program.Variable) bool { return size(v, out.balanced) > top/2 })
}

// runaway returns the variables that grow along the ray of an unbounded model.
func runaway(p *program.Program, out Outcome) []string {
	if p.Fixed != nil {
		return []string{p.Fixed.Name}
	}
	top := dense.MaxAbs(out.balanced)
	return variablesWhere(p, func(v *program.Variable) bool { return size(v, out.balanced) > runawayShare*top })
}

// variablesWhere returns the names of the model's own variables that pass the test.
func variablesWhere(p *program.Program, test func(*program.Variable) bool) (names []string) {
	for k := range p.Variables {
		if v := &p.Variables[k]; !v.Auxiliary && test(v) {
			names = append(names, v.Name)
		}
	}
	return names
}

// unknowns returns the entries of y that belong to v, or nil if it has none.
func unknowns[T bool | float64](v *program.Variable, y []T) (own []T) {
	for _, part := range v.Parts {
		own = append(own, y[part.Offset:part.Offset+part.Len()]...)
	}
	return own
}

func size(v *program.Variable, y []float64) float64 { return dense.MaxAbs(unknowns(v, y)) }

// list joins a few names, and counts the rest.
func list(names []string) string {
	const shown = 5
	if len(names) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
	}
	return strings.Join(names, ", ")
}
