package solver

import (
	"math"

	"github.com/lmic-lang/lmic/internal/dense"
)

const (
	// roundoff bounds the relative error of one operation.
	roundoff = dense.Epsilon

	// rayForward bounds the forward error of a certificate.
	rayForward = 1e-8
	// rayBackward bounds its backward error. A feasible problem whose solution is 1/ε times its data
	// has near-certificates with both errors about ε, so this must be far below any likely ε.
	rayBackward = 1e-11
	// rayCurvature bounds forward/√backward. Leaving a curved cone by ε gains √ε, so a certificate
	// that gains no more than that also fits feasible problems: [y 1; 1 δ] ⪰ 0 has one with ε = δ².
	rayCurvature = 0.03
	// rayExact is a backward error of the size of rounding.
	rayExact = 1e-14
)

// rayError measures a certificate of infeasibility in equilibrated units.
type rayError struct {
	// forward: the certificate rules out every point up to 1/forward times the size of the data.
	forward float64
	// backward: the certificate is exact for constraint matrices that differ by this much.
	backward float64
	// fragile: the backward error alone may account for the certificate.
	fragile bool
}

var noRay = rayError{forward: math.Inf(1), backward: math.Inf(1)}

// newRayError measures a certificate of the given size that misses its equations or its cone by
// violation. Its objective is a sum that cancels to gain from terms, against data of the given size.
func newRayError(violation, size, gain, terms, data float64) rayError {
	e := rayError{forward: (violation*data + roundoff*terms) / gain}
	if violation != 0 {
		e.backward = violation / size
		e.fragile = violation*data/gain > rayCurvature*math.Sqrt(e.backward)
	}
	return e
}

func (e rayError) passes() bool {
	return e.forward <= rayForward && e.backward <= rayBackward && !e.fragile
}

// exact reports whether a run need not try to improve the certificate. A tolerance near rounding asks
// for the best that there is.
func (e rayError) exact(tolerance float64) bool {
	return e.passes() && e.backward <= min(rayExact, rayExact*tolerance/rayBackward)
}

// measureRay normalises the certificate that r.Status names, and returns its error. If it passes,
// the rest of r is made to match it.
func (p *Problem) measureRay(r *Result, s *scaling, threads int) rayError {
	if r.Status == PrimalInfeasible {
		return p.measureDualRay(r, s, threads)
	}
	return p.measurePrimalRay(r, s, threads)
}

// measureDualRay checks that b'y > 0 and that Z = −Σ yᵢAᵢ is in the dual cone.
func (p *Problem) measureDualRay(r *Result, s *scaling, threads int) rayError {
	gain := dense.Dot(p.B, r.Y)
	if !(gain > 0 && finite(gain)) {
		return noRay
	}
	scaleBy(1/gain, r.Y)
	var size, cancellation, violation float64
	for i, y := range r.Y {
		if cancellation += math.Abs(y * p.B[i]); s.vars[i] > 0 {
			size = math.Hypot(size, y/s.vars[i])
		}
	}
	for k := range p.Blocks {
		b, z := &p.Blocks[k], dense.FromGonum(r.Z[k])
		clear(z.Data)
		b.apply(z, r.Y, threads)
		scaleBy(-1, z.Data)
		outside, _ := b.outside(z.Clone(), b.scaled(z, s.rows[k], 1), threads)
		violation = max(violation, outside)
		if b.Cone == Free {
			clear(z.Data)
		}
	}
	e := newRayError(violation, size, 1, cancellation, s.b)
	if e.passes() {
		for _, x := range r.X {
			x.Zero()
		}
		r.PrimalObjective, r.DualObjective, r.DIMACS = 0, 1, [6]float64{3: e.forward}
	}
	return e
}

// measurePrimalRay checks that ⟨C, X⟩ < 0, that ⟨Aᵢ, X⟩ = 0 and that X is in the cone.
func (p *Problem) measurePrimalRay(r *Result, s *scaling, threads int) rayError {
	var gain, cancellation, size, outside float64
	ax := make([]float64, len(p.B))
	for k := range p.Blocks {
		b, x := &p.Blocks[k], dense.FromGonum(r.X[k])
		for _, e := range b.C {
			term := b.copies(e.Row, e.Col) * e.Value * x.At(e.Row, e.Col)
			gain, cancellation = gain-term, cancellation+math.Abs(term)
		}
		b.adjoint(ax, x, threads)
		scaled := b.scaled(x, s.rows[k], -1)
		size = math.Hypot(size, dense.Norm(scaled.Data))
		if b.Cone != Free {
			distance, _ := b.outside(x.Clone(), scaled, threads)
			outside = max(outside, distance)
		}
	}
	if !(gain > 0 && finite(gain) && finite(size)) {
		return noRay
	}
	e := newRayError(weightedNorm(s.vars, ax)+outside, size, gain, cancellation, s.forcing)
	if e.passes() {
		for k := range p.Blocks {
			r.X[k].Scale(1/gain, r.X[k])
			r.Z[k].Zero()
		}
		clear(r.Y)
		r.PrimalObjective, r.DualObjective, r.DIMACS = -1, 0, [6]float64{0: e.forward}
	}
	return e
}

// scaled returns D·v·D for power 1, as for Z, and D⁻¹·v·D⁻¹ for power −1, as for X.
func (b *Block) scaled(v dense.Matrix, d []float64, power int) dense.Matrix {
	w := v.Clone()
	for i := range w.Rows {
		row := w.Row(i)
		for j := range row {
			if power > 0 {
				row[j] *= b.weight(d, i, j)
			} else {
				row[j] /= b.weight(d, i, j)
			}
		}
	}
	return w
}
