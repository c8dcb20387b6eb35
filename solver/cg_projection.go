package solver

import (
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver/internal/cone"
)

// projection removes the defect r of a direction by the least change of ΔX,
//
//	ΔX += W∘A'w,    A(W∘A'w) = r.
//
// The weights W are the H of the first iterate, which acts entry by entry. They make the matrix AA'
// in equilibrated units. It is not formed either, and since it never changes, conjugate gradients
// keep their directions for the whole run.
type projection struct {
	*system
	weights []float64 // laid out as X
	spare   *point    // lends its x and z as scratch
}

// newProjection must be called at the first iterate, once the cones are scaled.
func (r *run) newProjection() *projection {
	p := &projection{weights: make([]float64, len(r.now.x)), spare: &r.spare}
	r.cones.H(p.weights, filled(len(r.c), 1), cone.Whole)
	p.system = r.newSystem(p.multiply, r.mapCost()+streamCost*float64(len(p.weights)))
	return p
}

// multiply is newton.multiply with W in place of H.
func (p *projection) multiply(dst, v []float64) {
	p.lift(v)
	p.adjoint(dst[:len(p.b)], p.spare.x)
	copy(dst[len(p.b):], p.freePart(p.spare.z))
}

// lift leaves A'w in spare.z and (W∘A'w, xᵤ) in spare.x, for v = (w, xᵤ).
func (p *projection) lift(v []float64) {
	clear(p.spare.z)
	p.apply(p.spare.z, v[:len(p.b)])
	copy(p.spare.x, p.weights)
	for _, pt := range p.parts {
		x, z := pt.member.Of(cone.Primal, p.spare.x), pt.member.Of(cone.Dual, p.spare.z)
		if !pt.sparse {
			for i, zi := range z {
				x[i] *= zi
			}
			continue
		}
		for i, n := 0, pt.size(); i < n; i++ { // W is zero outside the pattern
			cols, values := pt.pattern.Row(i, z)
			for k, j := range cols {
				x[i*n+int(j)] *= values[k]
			}
		}
	}
	copy(p.freePart(p.spare.x), v[len(p.b):])
}

// correct adds the change that the last solve has found to ΔX.
func (p *projection) correct(dx []float64) {
	p.lift(p.x)
	dense.Axpy(1, p.spare.x, dx)
}
