package solver

import (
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
	preconditioner *direct
	solver         *cg.Solver

	x, residual []float64 // x is (y, xᵤ); the residual is that of the first equation
	in, out     []float64 // scratch, as long as x

	setupCost, stepCost float64
}

// newSystem returns the system of a product that costs so much.
func (r *run) newSystem(product func(dst, v []float64), cost float64) *system {
	m, size, threads := len(r.b), len(r.newton.solution), dense.Threads(r.options.Threads)
	s := &system{form: r.form, product: product, residual: make([]float64, m), in: make([]float64, size), out: make([]float64, size)}
	s.solver = cg.New(s, m, r.cg.capacity, threads)

	order, equalities := float64(m), float64(size-m)
	s.stepCost = cost + streamCost*(vectorPasses+2*equalities)*order
	s.setupCost = equalities * equalities * (order + equalities/3)
	full := r.wantsFullPreconditioner(cost)
	matrix := schur.NewDiagonal(m)
	if full {
		matrix = schur.DenseLayout(m).New(threads)
		s.stepCost += streamCost * order * order
		s.setupCost += order * order * (order/3 + equalities)
	}
	s.preconditioner = newDirect(r.form, matrix, r.scaling, threads)
	for k, pt := range r.parts {
		s.preconditioner.summands[k], cost = schur.Approximate(pt.a, m, full)
		s.setupCost += cost
	}
	return s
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
	s.x = v
	copy(s.residual, v)
	if clear(v[:m]); maxAbs(v[m:]) > 0 {
		s.preconditioner.solve(v)
		s.product(s.out, v)
		dense.Axpy(-1, s.out[:m], s.residual)
	}
	s.solver.Start(v[:m], s.residual)
}

// step is cg.Solver.Step.
func (s *system) step() (gain float64, ok bool) {
	return s.solver.Step(s.x[:len(s.residual)], s.residual)
}

// nextCost estimates the next step.
func (s *system) nextCost() float64 {
	return s.stepCost + 2*streamCost*float64(s.solver.Held())*float64(len(s.residual))
}
