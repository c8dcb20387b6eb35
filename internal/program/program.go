// Package program is a compiled model: its conic problem, and the way back from a point of that
// problem to the model's names. A Program is never changed once built, so solves may share one.
package program

import (
	"fmt"
	"sort"

	"github.com/lmic-lang/lmic/internal/affine"
	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/expr"
	"github.com/lmic-lang/lmic/internal/value"
	"github.com/lmic-lang/lmic/lang"
)

// Program is a compiled model.
type Program struct {
	File *lang.File
	// Problem always minimises: for maximize its Cost and Offset are negated. The Owner of a block
	// indexes Constraints.
	Problem     *conic.Problem
	Variables   []Variable // in the order of their unknowns; the auxiliary ones come last
	Constraints []Constraint
	Objective   *Objective // nil for a feasibility problem
	Outputs     []Output
	Bisection   *Bisection // if set, Problem is that of some finite value, and serves for sizes only
	Fixed       *Fixed     // set in a program that Bisection.At returns
	Warnings    lang.Diagnostics
	Scope       Scope
}

// Variable is a decision variable.
type Variable struct {
	Name string // unique: P, P{2}, hinf_bound.P, and hinf_bound.P#2 for a second call
	List string // P for each of P{1}, P{2}, …, which follow one another; otherwise empty
	Span lang.Span
	// Parts is the variable, or its real and imaginary parts.
	Parts []conic.Variable
	// Auxiliary marks a variable that bounds a convex function. It is in no expression graph and no result.
	Auxiliary bool
}

// Kind is the sense in which the sides of a constraint are compared.
type Kind int

// The kinds, for D = Greater − Lesser.
const (
	Semidefinite Kind = iota // (D + D')/2 is positive semidefinite, or definite if Strict
	Entrywise                // every entry of D is nonnegative, or positive if Strict
	Equality                 // D = 0; Greater is the left side
)

// Constraint is one relation between two sides of the same shape, which is not empty.
type Constraint struct {
	Name  string      // its label, or "line N"
	Line  int         // in the model's own file: that of the call, if the constraint is in another file
	Span  lang.Span   // the two sides and the relation between them
	Calls []lang.Span // the calls that led to Span, innermost first
	Text  string      // the source at Line: the relation, or the call

	Kind            Kind
	Strict          bool
	Greater, Lesser *expr.Node
	// Complex says that the sides are [re −im; im re] if Semidefinite, and [re; im] if Equality.
	Complex bool

	// Blocks indexes Problem.Blocks: first the block of Greater − Lesser, which alone may be Strict, then
	// those that define its convex functions. An equality that always holds has none.
	Blocks []int
	// Rows says what each row of the first block stands for, unless Kind is Semidefinite.
	Rows []affine.Row
}

// Objective is the scalar to minimise or maximise.
type Objective struct {
	Maximize bool
	Node     *expr.Node
	Span     lang.Span
}

// Output is a value to report.
type Output struct {
	Name string
	Span lang.Span
}

// Bisection is the search for the best value of a scalar at which the model is feasible.
// The scalar is not one of the Variables, and the program has no Objective.
type Bisection struct {
	Name     string
	Span     lang.Span
	Maximize bool
	Lo, Hi   float64 // ∓Inf if not given
	// At returns the feasibility program with the scalar fixed at a. It has no Bisection.
	At func(a float64) (*Program, error)
}

// Fixed is the scalar of a bisection at one value. Evaluate reports it as a variable and as the objective.
type Fixed struct {
	Name  string
	Value float64
}

// Scope is the model's names as they stand after its last statement.
type Scope interface {
	// Outputs returns the outputs that can be worked out, and a warning for each of the others.
	Outputs(s *Solution) (value.Record, []string)
	// Value returns the value of an expression. A fault in the text is a lang.Diagnostics.
	Value(text string, s *Solution) (value.Value, error)
	// Linear returns a real affine scalar expression as cost'y + offset.
	Linear(text string) (cost []float64, offset float64, err error)
}

// VariableOf returns the variable that holds the unknown y[k].
func (p *Program) VariableOf(k int) *Variable {
	return &p.Variables[sort.Search(len(p.Variables), func(i int) bool {
		parts := p.Variables[i].Parts
		last := parts[len(parts)-1]
		return last.Offset+last.Len() > k
	})]
}

// UnknownName returns the name of y[k]: t, x(3), Y(1,2) or imag(Z(1,2)).
func (p *Program) UnknownName(k int) string {
	v := p.VariableOf(k)
	part, format := v.Parts[0], "%s"
	if len(v.Parts) == 2 {
		format = "real(%s)"
		if k >= v.Parts[1].Offset {
			part, format = v.Parts[1], "imag(%s)"
		}
	}
	name, at := v.Name, position(part, k)
	switch {
	case part.Cols > 1:
		name = fmt.Sprintf("%s(%d,%d)", name, at.Row+1, at.Col+1)
	case part.Rows > 1:
		name = fmt.Sprintf("%s(%d)", name, at.Row+1)
	}
	return fmt.Sprintf(format, name)
}

// position returns the entry of v that equals y[k].
func position(v conic.Variable, k int) conic.Position {
	if v.Structure == conic.Diagonal {
		return conic.Position{Row: k - v.Offset, Col: k - v.Offset}
	}
	// Unknowns run down the columns from row 0, and a skew matrix has none in column 0.
	top := func(j int) int {
		first, _ := v.Index(0, j)
		return first
	}
	col := sort.Search(v.Cols-1, func(j int) bool { return top(j+1) > k })
	return conic.Position{Row: k - top(col), Col: col}
}
