package solver

import (
	"math"

	"github.com/lmic-lang/lmic/internal/dense"
)

const (
	// maxKrylovSteps bounds one run of PSQMR.
	maxKrylovSteps = 20
	// krylovPatience steps that do not halve the residual between them end a run.
	krylovPatience = 5
)

// psqmr is the preconditioned symmetric quasi-minimal residual method of Freund and Nachtigal.
// Both the matrix and the preconditioner may be indefinite.
type psqmr struct {
	multiply     func(dst, v []float64)
	precondition func(v []float64)
	weights      []float64 // of the norm in which residuals are measured

	x, r, q, kq, u, d, kd, residual []float64
}

func newPSQMR(n int, multiply func(dst, v []float64), precondition func(v []float64)) *psqmr {
	k := &psqmr{multiply: multiply, precondition: precondition}
	for _, v := range []*[]float64{&k.weights, &k.x, &k.r, &k.q, &k.kq, &k.u, &k.d, &k.kd, &k.residual} {
		*v = make([]float64, n)
	}
	return k
}

// solve overwrites best with the iterate of least residual for the right-hand side b. It stops when
// that is within target or no longer falls.
func (k *psqmr) solve(best, b []float64, target float64) {
	for _, v := range [][]float64{best, k.x, k.q, k.d, k.kd} {
		clear(v)
	}
	copy(k.r, b)
	copy(k.residual, b)
	tau := weightedNorm(k.weights, b)
	least, mark, idle := tau, tau, 0
	theta, rho := 0.0, math.Inf(1)
	for steps := 0; steps < maxKrylovSteps && least > target && idle < krylovPatience; steps++ {
		copy(k.u, k.r)
		k.precondition(k.u)
		previous := rho
		rho = dense.Dot(k.r, k.u)
		addScaled(k.q, k.u, rho/previous, k.q)
		k.multiply(k.kq, k.q)
		alpha := rho / dense.Dot(k.q, k.kq)
		if !finite(alpha) || alpha == 0 {
			break
		}
		dense.Axpy(-alpha, k.kq, k.r)

		carry := theta * theta
		theta = weightedNorm(k.weights, k.r) / tau
		c2 := 1 / (1 + theta*theta)
		tau *= theta * math.Sqrt(c2)
		for i := range k.d {
			k.d[i] = c2 * (carry*k.d[i] + alpha*k.q[i])
			k.kd[i] = c2 * (carry*k.kd[i] + alpha*k.kq[i])
		}
		dense.Axpy(1, k.d, k.x)
		dense.Axpy(-1, k.kd, k.residual)

		size := weightedNorm(k.weights, k.residual)
		if size < least {
			least = size
			copy(best, k.x)
		}
		if idle++; size < mark/2 {
			mark, idle = size, 0
		}
	}
}
