// Package lower turns a model that has been run into a program: it writes each convex function with cones,
// makes a block of every constraint, and checks what only the coefficients can show.
package lower

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lmic-lang/lmic/internal/affine"
	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/expr"
	"github.com/lmic-lang/lmic/internal/interp"
	"github.com/lmic-lang/lmic/internal/limit"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/lang"
	"github.com/lmic-lang/lmic/solver"
)

// lowering is a program in the making.
type lowering struct {
	model     *interp.Model
	program   *program.Program
	unknowns  int
	rewritten int // nodes, by all epigraphs together
	blocks    *affine.Lowerer
}

// Program lowers a model, and adds the faults and warnings that it finds to the model's. The program is of
// use only if none is an error. The error returned is that of ctx.
func Program(ctx context.Context, t dense.Threads, m *interp.Model) (*program.Program, error) {
	if m.Halted {
		return nil, nil
	}
	p := &program.Program{
		File: m.File, Problem: &conic.Problem{}, Variables: slices.Clip(m.Variables), Constraints: m.Constraints,
		Objective: m.Objective, Outputs: m.Outputs, Bisection: m.Bisection,
	}
	p.Scope = scope{m, p.Problem}
	l := &lowering{model: m, program: p, unknowns: m.Unknowns}

	// First everything is made affine, so that all uses of each node are known.
	parts := make([]*epigraph, len(p.Constraints))
	var roots []*expr.Node
	for k := range p.Constraints {
		c := &p.Constraints[k]
		if parts[k] = l.epigraph(expr.Subtract(c.Greater, c.Lesser), c.Span); parts[k] == nil {
			return nil, nil
		}
		roots = parts[k].appendRoots(roots)
	}
	var objective *epigraph
	if o := p.Objective; o != nil {
		if objective = l.epigraph(o.Node, o.Span); objective == nil {
			return nil, nil
		}
		roots = objective.appendRoots(roots)
	}
	checks := checkedNodes(m.Checks)
	l.blocks = affine.NewLowerer(ctx, t, m.Room, append(roots, checks...))

	p.Problem.Cost = make([]float64, l.unknowns)
	p.Problem.Blocks = make([]conic.Block, 0, len(roots))
	for k := range p.Constraints {
		if c := &p.Constraints[k]; !l.goesOn(l.constraint(k, parts[k]), c.Span, c.Calls) {
			return nil, ctx.Err()
		}
	}
	if objective != nil && !l.goesOn(l.objective(objective), p.Objective.Span, nil) {
		return nil, ctx.Err()
	}
	for k, check := range m.Checks {
		if !l.goesOn(l.check(check, checks[k]), check.Span, check.Calls) {
			return nil, ctx.Err()
		}
	}
	return p, nil
}

// goesOn reports the error, if any, of lowering what stands at span, and whether the rest can still be lowered.
func (l *lowering) goesOn(err error, span lang.Span, calls []lang.Span) bool {
	d := lang.Diagnostic{Span: span, Calls: calls}
	switch {
	case err == nil:
		return true
	case errors.Is(err, affine.ErrOverflow):
		d.Message, d.Hint = "a coefficient here is too large for floating point", "scale the data down"
		l.model.Report(d)
		return true
	case errors.Is(err, affine.ErrTooLarge):
		d.Message = fmt.Sprintf("the model is too large: here it passes the limit of %d coefficients", l.blocks.Room())
		if l.blocks.Room() < limit.TotalEntries/affine.CoefficientEntries {
			d.Message += " for the free memory"
		}
		d.Hint = "a matrix product such as A'*P has very many once it is taken entry by entry, as in an equality; " +
			"in a loop, give a growing expression a variable of its own"
		l.model.Report(d)
	}
	return false
}

// constraint adds the blocks of constraint k.
func (l *lowering) constraint(k int, e *epigraph) error {
	c, problem := &l.program.Constraints[k], l.program.Problem
	var b conic.Block
	var err error
	switch c.Kind {
	case program.Semidefinite:
		var asymmetry affine.Asymmetry
		if b, asymmetry, err = l.blocks.Semidefinite(e.node); err == nil {
			l.reportConstraint(c, asymmetry)
		}
	case program.Entrywise:
		b, c.Rows, err = l.blocks.Entrywise(e.node, solver.Nonnegative, 1)
	default:
		matrices := 1
		if c.Complex {
			matrices = 2
		}
		b, c.Rows, err = l.blocks.Entrywise(e.node, solver.Free, matrices)
	}
	if err != nil {
		return err
	}
	first := len(problem.Blocks)
	if b.Strict, b.Owner = c.Strict, k; b.Size > 0 {
		problem.Blocks = append(problem.Blocks, b)
	}
	err = l.addCones(e.cones, k)
	for index := first; index < len(problem.Blocks); index++ {
		c.Blocks = append(c.Blocks, index)
	}
	return err
}

func (l *lowering) addCones(cones []cone, owner int) error {
	for _, c := range cones {
		var b conic.Block
		var err error
		if c.kind == solver.Semidefinite {
			b, _, err = l.blocks.Semidefinite(c.node) // the model's checks see to the symmetry
		} else {
			b, err = l.blocks.Vector(c.node, c.kind)
		}
		if err != nil {
			return err
		}
		b.Owner = owner
		l.program.Problem.Blocks = append(l.program.Problem.Blocks, b)
	}
	return nil
}

// objective sets the cost, and adds the blocks of the convex functions and logarithms of determinants in it.
func (l *lowering) objective(e *epigraph) error {
	problem, sign := l.program.Problem, 1.0
	if l.program.Objective.Maximize {
		sign = -1
	}
	b, err := l.blocks.Vector(e.node, solver.Free)
	if err == nil {
		err = l.addCones(e.logDets, conic.NoOwner)
	}
	if err != nil {
		return err
	}
	logDets := problem.Blocks[len(problem.Blocks)-len(e.logDets):]
	for _, c := range b.Constant {
		problem.Offset += sign * c.Value
	}
	for _, c := range b.Coefficients {
		if c.Var >= firstLogDet {
			logDets[c.Var-firstLogDet].LogDet = -sign * c.Value
		} else {
			problem.Cost[c.Var] = sign * c.Value
		}
	}
	return l.addCones(e.cones, conic.NoOwner)
}
