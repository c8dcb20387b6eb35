// Package result is the answer to a model, under the model's own names.
package result

import (
	"reflect"
	"slices"

	"github.com/lmic-lang/lmic/internal/value"
)

// Status is the verdict on the user's problem.
type Status string

// The statuses.
const (
	Optimal    Status = "optimal"
	Feasible   Status = "feasible"
	Infeasible Status = "infeasible"
	Unbounded  Status = "unbounded"
	Inaccurate Status = "inaccurate"
	Stopped    Status = "stopped"
	Error      Status = "error"
)

// Result is what a solve reports. Fields that do not apply are zero.
type Result struct {
	Status      Status
	Reason      string // the verdict explained, or why there is none
	Objective   *float64
	Variables   value.Record
	Outputs     value.Record
	Constraints []Constraint
	Certified   *bool // whether every constraint is proved at the reported point

	Conflict           []Conflict  // if Infeasible: constraints that cannot hold together
	ConflictIncomplete bool        // a smaller conflict may exist
	Runaway            []string    // if Unbounded: the variables that grow along the ray
	Bracket            *[2]float64 // of a bisection: the optimum lies between these

	Warnings []string
	Notes    []string // presolve steps, reformulations and retries, in words
	Errors   []Message
	Solver   *Solver
}

// Constraint is one constraint at the reported point.
type Constraint struct {
	Name   string
	Line   int
	Margin float64
	Dual   value.Value
	Proved bool
}

// Conflict names a constraint of an infeasible set.
type Conflict struct {
	Name string
	Line int
	Text string // its source
}

// Message is an error at a place in a file. Line and Column count from 1, and are 0 if unknown.
type Message struct {
	File          string
	Line, Column  int
	Message, Hint string
	Calls         []string // the places of the calls that led there, innermost first
}

// Solver is the account of the numerical work.
type Solver struct {
	Method       string
	Iterations   int
	CGIterations int
	Seconds      float64
	DIMACS       [6]float64
}

// Values returns the variables and then the outputs, each under a name of its own. An output that
// repeats a variable is left out, and one that only shares its name K becomes output_K.
func (r *Result) Values() value.Record {
	all := slices.Clone(r.Variables)
	for _, f := range r.Outputs {
		if variable, taken := r.Variables.Get(f.Name); taken {
			if reflect.DeepEqual(variable, f.Value) {
				continue
			}
			f.Name = "output_" + f.Name
		}
		all = append(all, f)
	}
	return all
}
