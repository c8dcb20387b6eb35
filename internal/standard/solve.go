// Package standard solves a problem given in one of the standard file formats, and reports it as
// its author posed it. An SDPA file poses the solver's dual, as a minimisation of −b'y; a SeDuMi
// or SDPT3 file poses the solver's primal.
package standard

import (
	"context"
	"slices"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/format/problem"
	"github.com/lmic-lang/lmic/internal/result"
	"github.com/lmic-lang/lmic/internal/value"
	"github.com/lmic-lang/lmic/solver"
)

// PosesDual reports whether the user's problem in a file of that format is the solver's dual.
func PosesDual(f problem.Format) bool { return f == problem.SDPA || f == problem.SDPADense }

// Solve returns the result for the user, whose only variable is y, and the solver's point or ray.
func Solve(ctx context.Context, f *problem.File, o solver.Options) (*result.Result, *solver.Result, error) {
	start := time.Now()
	s, err := solver.Solve(ctx, f.Problem, o)
	if err != nil {
		return nil, nil, err
	}
	r := &result.Result{Status: result.Status(s.Status), Reason: s.Reason, Notes: s.Notes}
	r.Solver = &result.Solver{Method: string(s.Method), Iterations: s.Iterations, CGIterations: s.CGIterations, DIMACS: s.DIMACS}
	switch {
	case s.Status == infeasibility(f):
		r.Status, r.Reason = result.Infeasible, infeasibleReason
	case s.Status == solver.PrimalInfeasible || s.Status == solver.DualInfeasible:
		if o.TimeLimit > 0 {
			o.TimeLimit = max(time.Nanosecond, o.TimeLimit-time.Since(start))
		}
		if s, err = settleRay(ctx, f, o, r, s); err != nil {
			return nil, nil, err
		}
	case s.Y != nil:
		r.Objective = new(s.PrimalObjective)
		if PosesDual(f.Format) {
			r.Objective = new(0 - s.DualObjective)
		}
		r.Variables = value.Record{{Name: "y", Value: column(s.Y)}}
	}
	r.Solver.Seconds = time.Since(start).Seconds()
	return r, s, nil
}

const infeasibleReason = "a ray of the dual problem shows that no point meets the constraints"

// infeasibility is the solver's status that says the user's problem has no point.
func infeasibility(f *problem.File) solver.Status {
	if PosesDual(f.Format) {
		return solver.DualInfeasible
	}
	return solver.PrimalInfeasible
}

// settleRay gives r its verdict once an improving ray is known. The ray makes the problem unbounded
// only if the problem has a point at all, so it is solved again without its objective. The solver's
// result that backs the verdict is returned.
func settleRay(ctx context.Context, f *problem.File, o solver.Options, r *result.Result, ray *solver.Result) (*solver.Result, error) {
	s, err := solver.Solve(ctx, withoutObjective(f), o)
	if err != nil {
		return nil, err
	}
	r.Solver.Iterations += s.Iterations
	r.Solver.CGIterations += s.CGIterations
	switch s.Status {
	case solver.Optimal:
		r.Status, r.Reason = result.Unbounded, "the problem is feasible, and its objective falls without bound along a ray"
		return ray, nil
	case infeasibility(f):
		r.Status, r.Reason = result.Infeasible, infeasibleReason
		return s, nil
	case solver.Stopped:
		r.Status = result.Stopped
	default:
		r.Status = result.Inaccurate
	}
	r.Reason = "the problem is unbounded if it is feasible, but the search for a feasible point had no verdict: " + s.Reason
	return ray, nil
}

func withoutObjective(f *problem.File) *solver.Problem {
	p := *f.Problem
	if PosesDual(f.Format) {
		p.B = make([]float64, len(p.B))
		return &p
	}
	p.Blocks = slices.Clone(p.Blocks)
	for k := range p.Blocks {
		p.Blocks[k].C = nil
	}
	return &p
}

// Point returns the whole primal-dual point under its customary names: the vectors x, y and z of a
// SeDuMi problem, and otherwise y with the lists of blocks X and Z.
func Point(f problem.Format, s *solver.Result) value.Record {
	y := value.Field{Name: "y", Value: column(s.Y)}
	if f == problem.SeDuMi {
		return value.Record{{Name: "x", Value: stacked(s.X)}, y, {Name: "z", Value: stacked(s.Z)}}
	}
	return value.Record{{Name: "X", Value: list(s.X)}, y, {Name: "Z", Value: list(s.Z)}}
}

func column(x []float64) *value.Matrix { return &value.Matrix{Rows: len(x), Cols: 1, Re: x} }

func list(blocks []*mat.Dense) value.List {
	items := make(value.List, len(blocks))
	for k, block := range blocks {
		a := dense.FromGonum(block).Clone()
		items[k] = &value.Matrix{Rows: a.Rows, Cols: a.Cols, Re: a.Data}
	}
	return items
}

func stacked(blocks []*mat.Dense) *value.Matrix {
	var x []float64
	for _, block := range blocks {
		x = append(x, dense.FromGonum(block).Clone().Data...)
	}
	return column(x)
}
