package verdict

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

// Optimality is how nearly a point and its multipliers meet the optimality conditions.
type Optimality struct {
	Feasibility
	Objective   float64
	Uncertainty float64 // a first-order estimate of |Objective − optimum|
	Residual    float64 // of Costᵢ = Σ ⟨Fᵢ, X⟩ and of X in its cones, relative
	DIMACS      [6]float64
}

// multiplierShare is the part of the multipliers' size that counts in the scale of Residual: large
// multipliers cannot cancel to the size of the cost more exactly than they are known.
const multiplierShare = 1e-4

// A converged y is taken to lie within usualShare of y*, entry by entry. A residual under
// roundingResidual of its terms is what rounding leaves even of exact multipliers, and casts less
// doubt on y. Lightly damped systems, whose multipliers are huge, would otherwise never be optimal.
const (
	usualShare       = 0.1
	roundingResidual = 64 * dense.Epsilon
	roundingShare    = 1e-3
)

// Optimal measures pt. With r = Cost − Σ ⟨Fᵢ, X⟩ and an optimum y*,
//
//	objective(y) − objective(y*) = ⟨F(y), X⟩ − ⟨F(y*), X⟩ + r'(y − y*),
//
// so the objective is too high by at most the gap and the effect of r, and too low by at most the
// violation times the multipliers.
func Optimal(t dense.Threads, p *conic.Problem, pt conic.Point) Optimality {
	o := Optimality{Feasibility: Feasible(t, p, pt.Y), Objective: floats.Dot(p.Cost, pt.Y) + p.Offset}
	adjoint, magnitude := make([]float64, len(p.Cost)), make([]float64, len(p.Cost))
	var gap, outside, sizeX, sizeC, weights float64
	for k := range p.Blocks {
		b, z, x := &p.Blocks[k], o.values[k], pt.X[k]
		b.AddAdjoint(t, adjoint, x)
		_, bound := pruned(b, x, 0)
		b.AddAdjointMagnitude(t, magnitude, bound)
		gap += inner(z, x)
		sizeX, sizeC = max(sizeX, largest(x)), max(sizeC, largest(b.ConstantValue()))
		if b.Cone == solver.Free {
			continue
		}
		excess := b.Excess(t, x)
		outside = max(outside, excess)
		o.Uncertainty += worth(t, b, z, o.excess[k], x) + worth(t, b, x, excess, z)
		o.DIMACS[3] = max(o.DIMACS[3], o.excess[k])
		if nu, n := b.LogDet, float64(b.Size); nu != 0 {
			// ⟨Z, X⟩ − ν·log det(Z·X/ν) − ν·n ≥ 0 vanishes at Z·X = ν·I.
			logDetZ := t.LogDet(z.Clone())
			o.Objective -= nu * logDetZ
			gap -= nu * (logDetZ + t.LogDet(x.Clone()) - n*math.Log(nu) + n)
			weights += nu
		}
	}
	r := floats.SubTo(adjoint, p.Cost, adjoint)
	sizeB := dense.MaxAbs(p.Cost)
	sizeB += weights + multiplierShare*sizeX
	o.Residual = max(floats.Norm(r, 2), outside) / sizeB

	difference := gap + floats.Dot(r, pt.Y)
	scale := 1 + math.Abs(o.Objective) + math.Abs(o.Objective-difference)
	o.DIMACS = [6]float64{
		floats.Norm(r, 2) / (1 + sizeB), outside / (1 + sizeB), 0, o.DIMACS[3] / (1 + sizeC), difference / scale, gap / scale,
	}
	share := usualShare
	if dense.MaxAbs(r) <= roundingResidual*dense.MaxAbs(magnitude) {
		share = roundingShare
	}
	floats.Mul(r, pt.Y)
	o.Uncertainty += math.Abs(gap) + max(share*floats.Norm(r, 2), math.Abs(floats.Sum(r)))
	if math.IsNaN(o.Uncertainty + o.Residual + o.Objective) {
		o.Uncertainty, o.Residual = math.Inf(1), math.Inf(1)
	}
	return o
}

// worth returns how negative the part of a that lies outside the cone, by excess, makes ⟨a, other⟩.
// The rows of a matrix may differ greatly in size, so it is split with its diagonal scaled to one.
func worth(t dense.Threads, b *conic.Block, a dense.Matrix, excess float64, other dense.Matrix) float64 {
	bound := excess * math.Abs(b.Trace(other))
	if excess == 0 || b.Cone != solver.Semidefinite {
		return bound
	}
	d := make([]float64, b.Size)
	for i := range d {
		if d[i] = math.Sqrt(a.At(i, i)); !(d[i] > 0) {
			return bound
		}
	}
	vectors, other := a.Clone(), other.Clone()
	for i := range d {
		for j := range d {
			vectors.Set(i, j, a.At(i, j)/(d[i]*d[j]))
			other.Set(i, j, other.At(i, j)*d[i]*d[j])
		}
	}
	values, ok := t.SymEigen(vectors)
	if !ok {
		return bound
	}
	sum, product := 0.0, make([]float64, b.Size)
	vectors = vectors.Transpose()
	for i := 0; i < len(values) && values[i] < 0; i++ {
		t.Gemv(dense.N, 1, other, vectors.Row(i), 0, product)
		sum -= values[i] * math.Abs(dense.Dot(vectors.Row(i), product))
	}
	return min(bound, sum)
}

func inner(a, b dense.Matrix) (sum float64) {
	for i := range a.Rows {
		sum += dense.Dot(a.Row(i), b.Row(i))
	}
	return sum
}
