package solver

import (
	"math"

	"github.com/lmic-lang/lmic/internal/dense"
)

const (
	roundoff = 0x1p-52

	// rayForward bounds the forward error of a certificate.
	rayForward = 1e-8
	// rayBackward bounds its backward error. A feasible problem whose solution is 1/ε times its data
	// has near-certificates with both errors about ε, so this must be far below any likely ε.
	rayBackward = 1e-11
	// rayExact is the backward error at which a run need not try to improve a certificate.
	rayExact = 1e-14
)

// rayError measures a certificate of infeasibility in equilibrated units.
type rayError struct {
	// forward: the certificate rules out every point up to 1/forward times the size of the data.
	forward float64
	// backward: the certificate is exact for constraint matrices that differ by this much.
	backward float64
}

var noRay = rayError{math.Inf(1), math.Inf(1)}

func (e rayError) passes() bool { return e.forward <= rayForward && e.backward <= rayBackward }
func (e rayError) exact() bool  { return e.forward <= rayForward && e.backward <= rayExact }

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
	e := rayError{forward: violation*s.b + roundoff*cancellation}
	if violation != 0 {
		e.backward = violation / size
	}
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
		size = math.Hypot(size, norm2(scaled.Data))
		if b.Cone != Free {
			distance, _ := b.outside(x.Clone(), scaled, threads)
			outside = max(outside, distance)
		}
	}
	if !(gain > 0 && finite(gain) && finite(size)) {
		return noRay
	}
	violation := weightedNorm(s.vars, ax) + outside
	e := rayError{forward: (violation*s.forcing + roundoff*cancellation) / gain, backward: violation / size}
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
