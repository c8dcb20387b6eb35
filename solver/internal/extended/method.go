package extended

import (
	"math"

	"github.com/lmic-lang/lmic/internal/dd"
	"github.com/lmic-lang/lmic/internal/dense"
)

// point is a point of the embedding, or a step. (X, y, Z)/τ solves the problem if τ > 0 in the
// limit, and (X, y, Z) is a certificate of infeasibility if κ > 0.
type point struct {
	x, z       stack
	y          dd.Matrix
	tau, kappa dd.Float
}

func (p *Problem) newPoint() point {
	return point{x: p.newStack(), z: p.newStack(), y: dd.New(len(p.B), 1)}
}

func (p *point) advance(step float64, d *point) {
	dd.Axpy(dd.Increase, dd.Of(step), d.x.all, p.x.all)
	dd.Axpy(dd.Increase, dd.Of(step), d.z.all, p.z.all)
	dd.Axpy(dd.Increase, dd.Of(step), d.y, p.y)
	p.tau, p.kappa = p.tau.Add(d.tau.Scale(step)), p.kappa.Add(d.kappa.Scale(step))
}

// method is the data in double-double, the iterate, and its residuals.
type method struct {
	*Problem
	threads dense.Threads
	a       operator
	b       dd.Matrix
	c       stack
	cones   []cone
	degree  float64 // the rank of the cone, with 1 for τ

	point
	inverse        stack     // Z⁻¹
	primalResidual dd.Matrix // rp = b·τ − A(X)
	dualResidual   stack     // Rd = C·τ − A'(y) − Z
	mu             float64   // (⟨X, Z⟩ + τκ)/degree
}

func newMethod(t dense.Threads, p *Problem) *method {
	m := &method{
		Problem: p, threads: t, b: dd.FromDense(dense.Over(len(p.B), 1, p.B)), c: p.newStack(), degree: 1,
		point: p.newPoint(), inverse: p.newStack(), primalResidual: dd.New(len(p.B), 1), dualResidual: p.newStack(),
	}
	for k := range p.Blocks {
		b := &p.Blocks[k]
		m.a = append(m.a, b.byVariable())
		for _, e := range b.C {
			place(&m.c.blocks[k], e, dd.Of(e.Value))
		}
		switch b.Cone {
		case Free:
			m.cones = append(m.cones, free{})
			continue
		case Nonnegative:
			m.cones = append(m.cones, &nonnegative{rows: byRow(b)})
		case Semidefinite:
			m.cones = append(m.cones, newSemidefinite(t, b, m.a[k]))
		}
		m.degree += float64(b.Size)
	}
	return m
}

// settle works out all that depends on the iterate alone, and reports whether it is interior.
func (m *method) settle() bool {
	for k, c := range m.cones {
		if !c.moveTo(m.x.blocks[k], m.z.blocks[k], m.inverse.blocks[k]) {
			return false
		}
	}
	dd.Axpy(dd.Assign, m.tau, m.b, m.primalResidual)
	m.a.subtractAdjoint(m.primalResidual, m.x)
	dd.Axpy(dd.Assign, m.tau, m.c.all, m.dualResidual.all)
	dd.Axpy(dd.Decrease, dd.Of(1), m.z.all, m.dualResidual.all)
	m.a.subtract(m.dualResidual, m.y)
	m.mu = dd.Dot(m.x.all, m.z.all).Add(m.tau.Mul(m.kappa)).Hi / m.degree
	return m.mu > 0 && m.tau.Hi > 0
}

// longestStep returns the distance to the boundary along d, which may be +Inf.
func (m *method) longestStep(d *point) float64 {
	least := min(0, d.tau.Hi/m.tau.Hi, d.kappa.Hi/m.kappa.Hi)
	for k, c := range m.cones {
		primal, dual := c.reach(d.x.blocks[k], d.z.blocks[k])
		least = min(least, primal, dual)
	}
	return 1 / math.Abs(least)
}

// step takes one predictor-corrector step, using d for the directions, and returns its length.
func (n *newton) step(d *point) float64 {
	if !n.prepare() {
		return 0
	}
	n.direction(d, 0, nil)
	predicted := min(1, n.longestStep(d))
	// The longer the predictor's step, the lower the aim, and the nearer the boundary a step may go.
	sigma, fraction := (1-predicted)*(1-predicted), 0.9+0.09*predicted
	n.direction(d, sigma, d)
	length := min(1, fraction*n.longestStep(d))
	n.advance(length, d)
	return length
}
