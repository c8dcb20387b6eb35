package solver

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver/internal/cg"
	"github.com/lmic-lang/lmic/solver/internal/schur"
)

// system is the augmented equation of schurSolver for conjugate gradients, with an M that is never
// formed. The preconditioner is the augmented matrix of an approximate M. Its equalities are exact,
// so every direction keeps them (Gould, Hribar and Nocedal, 2001).
type system struct {
	*form
	product        func(dst, v []float64) // with the augmented matrix
	approximation  *schur.Approximation
	preconditioner *direct
	solver         *cg.Solver

	x, residual []float64 // x is (y, xᵤ); the residual is that of the first equation
	gains       []float64 // of the steps of this solve
	in, out     []float64 // scratch, as long as x

	productCost, setupCost, stepCost float64
}

// newSystem returns the system of a product that costs so much.
func (r *run) newSystem(product func(dst, v []float64), cost float64) *system {
	m, size, threads := len(r.b), len(r.newton.solution), dense.Threads(r.options.Threads)
	s := &system{form: r.form, product: product, productCost: cost}
	s.residual, s.in, s.out = make([]float64, m), make([]float64, size), make([]float64, size)
	s.solver = cg.New(s, m, r.cg.capacity, threads)

	maps := make([]schur.Map, len(r.parts))
	for k, pt := range r.parts {
		maps[k] = pt.a
	}
	affordable := denseFactorProducts * cost
	if r.cg.alone {
		affordable = 0
	}
	s.approximation = schur.Approximate(maps, m, affordable, threads)
	s.preconditioner = newDirect(r.form, s.approximation.Matrix, r.scaling, threads)
	s.preconditioner.summands = s.approximation.Summands
	return s
}

// prepare factors the preconditioner for the current H, and reports whether it could.
func (s *system) prepare(ctx context.Context) bool {
	s.solver.Forget()
	ok := s.preconditioner.factor(ctx)
	m, equalities := float64(len(s.residual)), float64(len(s.in)-len(s.residual))
	factor, solve := s.approximation.Cost()
	s.setupCost = factor + equalities*(solve+equalities*(m+equalities/3))
	s.stepCost = s.productCost + 2*solve + streamCost*(vectorPasses+2*equalities)*m
	return ok
}

func (s *system) Multiply(dst, v []float64) {
	clear(s.in[copy(s.in, v):])
	s.product(s.out, s.in)
	copy(dst, s.out)
}

// Precondition moves into xᵤ the part of r that the equalities can bear.
func (s *system) Precondition(z, r []float64) {
	m := len(r)
	clear(s.in[copy(s.in, r):])
	s.preconditioner.solve(s.in)
	copy(z, s.in)
	if s.free != nil {
		dense.Axpy(1, s.in[m:], s.x[m:])
		scaleBy(-1, s.in[m:])
		s.free.a.Adjoint(r, s.in[m:])
	}
}

// start begins a solve that overwrites v = (h, rᵤ), from a point that meets the equalities.
func (s *system) start(v []float64) {
	m := len(s.residual)
	s.x, s.gains = v, s.gains[:0]
	copy(s.residual, v)
	if clear(v[:m]); maxAbs(v[m:]) > 0 {
		s.preconditioner.solve(v)
		s.product(s.out, v)
		dense.Axpy(-1, s.out[:m], s.residual)
	}
	s.solver.Start(v[:m], s.residual)
}

// step takes a step, and reports whether rounding has left room for one.
func (s *system) step() bool {
	gain, ok := s.solver.Step(s.x[:len(s.residual)], s.residual)
	s.gains = append(s.gains, gain)
	return ok
}

// recentGain estimates the squared error in the norm of M, after at least one step.
func (s *system) recentGain() float64 {
	last := len(s.gains) - 1
	return floats.Sum(s.gains[last-last/windowShare:])
}

// nextCost estimates the next step.
func (s *system) nextCost() float64 {
	return s.stepCost + 2*streamCost*float64(s.solver.Held())*float64(len(s.residual))
}
