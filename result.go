package lmic

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/lmic-lang/lmic/internal/result"
	"github.com/lmic-lang/lmic/internal/value"
)

// Status is the verdict on a model.
type Status string

// The statuses. Each verdict has been rechecked against the model.
const (
	Optimal    Status = "optimal"
	Feasible   Status = "feasible"   // of a model without an objective
	Infeasible Status = "infeasible" // there are no values; see Conflict
	Unbounded  Status = "unbounded"  // the values are a feasible point
	Inaccurate Status = "inaccurate" // no verdict; the values are the best point found, if any
	Stopped    Status = "stopped"    // a limit or cancellation; the values are the best point so far, if any
)

// Result is the answer to a model.
type Result struct {
	Status      Status
	Reason      string  // the verdict explained, or why there is none
	Objective   float64 // NaN if there is none
	Certified   bool    // every constraint is proved to hold at the values
	Constraints []Constraint
	Conflict    []string // if Infeasible, the names of constraints that cannot hold together
	Warnings    []string

	full *result.Result
}

// Constraint is one constraint at the reported values.
type Constraint struct {
	Name string // its label, or "line N"
	Line int
	// Margin is the least eigenvalue or entry of greater − lesser, or minus the largest residual of an equality.
	Margin float64
	// Dual is the multiplier, or nil if there is none or it is complex.
	Dual *mat.Dense
}

func newResult(full *result.Result) *Result {
	r := &Result{
		Status: Status(full.Status), Reason: full.Reason, Objective: math.NaN(),
		Certified: full.Certified != nil && *full.Certified, Warnings: full.Warnings, full: full,
	}
	if full.Objective != nil {
		r.Objective = *full.Objective
	}
	for _, c := range full.Constraints {
		r.Constraints = append(r.Constraints, Constraint{c.Name, c.Line, c.Margin, realMatrix(c.Dual)})
	}
	for _, c := range full.Conflict {
		r.Conflict = append(r.Conflict, c.Name)
	}
	return r
}

// Scalar returns the real scalar variable or output of that name, or NaN if there is none.
func (r *Result) Scalar(name string) float64 {
	if m, ok := r.lookup(name).(*value.Matrix); ok && len(m.Re) == 1 && m.Im == nil {
		return m.Re[0]
	}
	return math.NaN()
}

// Matrix returns a copy of the real variable or output of that name, or nil if there is none.
func (r *Result) Matrix(name string) *mat.Dense { return realMatrix(r.lookup(name)) }

// Complex returns a copy of the real or complex variable or output of that name, or nil if there is none.
func (r *Result) Complex(name string) *mat.CDense {
	m, ok := r.lookup(name).(*value.Matrix)
	if !ok || len(m.Re) == 0 {
		return nil
	}
	entries := make([]complex128, len(m.Re))
	for i, re := range m.Re {
		entries[i] = complex(re, 0)
	}
	for i, im := range m.Im {
		entries[i] += complex(0, im)
	}
	return mat.NewCDense(m.Rows, m.Cols, entries)
}

// List returns the items of the list of that name, each as Matrix would, or nil if there is none.
func (r *Result) List(name string) (items []*mat.Dense) {
	list, _ := r.lookup(name).(value.List)
	for _, item := range list {
		items = append(items, realMatrix(item))
	}
	return items
}

// MarshalJSON returns the object that `lmic solve --json` prints and `lmic verify` reads.
func (r *Result) MarshalJSON() ([]byte, error) {
	if r.full == nil {
		return []byte("null"), nil
	}
	return r.full.JSON(), nil
}

func (r *Result) lookup(name string) value.Value {
	if r.full == nil {
		return nil
	}
	found, _ := slices.Concat(r.full.Outputs, r.full.Variables).Get(name)
	return found
}

func realMatrix(v value.Value) *mat.Dense {
	m, ok := v.(*value.Matrix)
	if !ok || m.Im != nil || len(m.Re) == 0 {
		return nil
	}
	return mat.NewDense(m.Rows, m.Cols, slices.Clone(m.Re))
}
