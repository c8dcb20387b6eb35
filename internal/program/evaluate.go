package program

import (
	"math"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/expr"
	"github.com/lmic-lang/lmic/internal/result"
	"github.com/lmic-lang/lmic/internal/value"
)

// Evaluation is the model at one point, worked out from the expression graph and not from the blocks.
type Evaluation struct {
	Objective   *float64 // in the model's sense
	Variables   value.Record
	Outputs     value.Record
	Constraints []result.Constraint
	Warnings    []string // of outputs that cannot be worked out
}

// Solution is a program at one point. It is not safe for concurrent use.
type Solution struct {
	Threads dense.Threads
	Nodes   *expr.Fold[dense.Matrix]

	program *Program
	point   conic.Point
}

// At returns the program at pt, whose X may be nil.
func (p *Program) At(t dense.Threads, pt conic.Point) *Solution {
	return &Solution{Threads: t, Nodes: expr.At(t, pt.Y), program: p, point: pt}
}

// Evaluate returns all that a result reports of pt, whose X may be nil.
func (p *Program) Evaluate(t dense.Threads, pt conic.Point) Evaluation {
	s := p.At(t, pt)
	e := Evaluation{
		Variables:   p.variables(pt.Y),
		Constraints: make([]result.Constraint, len(p.Constraints)),
	}
	switch {
	case p.Objective != nil:
		e.Objective = new(s.Nodes.Value(p.Objective.Node).At(0, 0))
	case p.Fixed != nil:
		e.Objective = new(p.Fixed.Value)
	}
	for k, c := range p.Constraints {
		e.Constraints[k] = result.Constraint{Name: c.Name, Line: c.Line}
		e.Constraints[k].Margin = s.Margin(k)
		if dual := s.Dual(k); dual != nil {
			e.Constraints[k].Dual = dual
		}
	}
	if len(p.Outputs) > 0 {
		e.Outputs, e.Warnings = p.Scope.Outputs(s)
	}
	return e
}

// Margin returns the smallest eigenvalue or entry of Greater − Lesser in constraint k, or minus the largest
// residual of an equality, or −Inf where a side is not finite.
func (s *Solution) Margin(k int) float64 {
	c := &s.program.Constraints[k]
	greater, lesser := s.Nodes.Value(c.Greater), s.Nodes.Value(c.Lesser)
	d := dense.New(greater.Rows, greater.Cols)
	for i := range d.Rows {
		for j := range d.Cols {
			d.Set(i, j, greater.At(i, j)-lesser.At(i, j))
		}
	}
	if !dense.Finite(d) {
		return math.Inf(-1)
	}
	return c.margin(s.Threads, d)
}

// margin measures the difference d of the sides, which it overwrites.
func (c *Constraint) margin(t dense.Threads, d dense.Matrix) float64 {
	margin := math.Inf(1)
	switch {
	case c.Kind == Semidefinite:
		dense.Symmetrize(d)
		values, ok := t.SymEigenvalues(d)
		if !ok {
			return math.Inf(-1)
		}
		return values[0]
	case c.Kind == Entrywise:
		for _, v := range d.Data {
			margin = min(margin, v)
		}
	case c.Complex:
		half := len(d.Data) / 2
		for k, re := range d.Data[:half] {
			margin = min(margin, 0-math.Hypot(re, d.Data[half+k]))
		}
	default:
		for _, v := range d.Data {
			margin = min(margin, 0-math.Abs(v))
		}
	}
	return margin
}

// Dual returns the multiplier of constraint k in the constraint's shape, or nil if the point has none.
func (s *Solution) Dual(k int) *value.Matrix {
	if s.point.X == nil {
		return nil
	}
	c := &s.program.Constraints[k]
	if c.Kind == Semidefinite {
		return c.matrixDual(s.point.X[c.Blocks[0]])
	}
	// The Lagrangian is Cost'y − x'(Greater − Lesser), so the minimum grows at the rate x with Lesser.
	sign := 1.0
	if c.Kind == Equality && s.program.Objective != nil && s.program.Objective.Maximize {
		sign = -1
	}
	z := &value.Matrix{Rows: c.Greater.Rows, Cols: c.Greater.Cols, Re: make([]float64, c.Greater.Rows*c.Greater.Cols)}
	for i, row := range c.Rows {
		x := sign * s.point.X[c.Blocks[0]].At(i, 0)
		if row.Mirror != 0 {
			x /= 2
			z.Re[row.Twin] = row.Mirror * x
		}
		z.Re[row.Entry] = x
	}
	if half := len(z.Re) / 2; c.Complex {
		z.Rows, z.Re, z.Im = z.Rows/2, z.Re[:half:half], z.Re[half:]
	}
	return z
}

// matrixDual undoes the embedding: ⟨X, [re −im; im re]⟩ = ⟨X₁₁ + X₂₂, re⟩ + ⟨X₂₁ − X₁₂, im⟩.
func (c *Constraint) matrixDual(x dense.Matrix) *value.Matrix {
	if !c.Complex {
		return &value.Matrix{Rows: x.Rows, Cols: x.Cols, Re: x.Clone().Data}
	}
	n := x.Rows / 2
	z := &value.Matrix{Rows: n, Cols: n, Re: make([]float64, n*n), Im: make([]float64, n*n)}
	for i := range n {
		for j := range n {
			z.Re[i*n+j] = x.At(i, j) + x.At(n+i, n+j)
			z.Im[i*n+j] = x.At(n+i, j) - x.At(i, n+j)
		}
	}
	return z
}
