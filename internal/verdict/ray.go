package verdict

import (
	"math"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
	"gonum.org/v1/gonum/floats"
)

// Defect is how far a ray or certificate is from exact. Both errors are +Inf if it shows nothing.
type Defect struct {
	// Backward is the relative change of the data that would make it exact.
	Backward float64
	// Forward is the reciprocal of the size that a counterexample to its claim would need.
	Forward float64
}

func defect(residual, size, strength float64) Defect {
	residual += epsilon * size
	if !(strength > 0) || !(residual < math.Inf(1)) {
		return Defect{math.Inf(1), math.Inf(1)}
	}
	return Defect{residual / size, residual / strength}
}

// Infeasible measures x as a certificate. If x is in the cones and every Σ ⟨Fᵢ, x⟩ is zero, then
// Σ ⟨F(y), x⟩ = Σ ⟨F₀, x⟩ for all y. At a feasible y the left side is nonnegative, and positive if x
// is nonzero on a strict block; so the right side must be negative, or zero in that case.
func Infeasible(t dense.Threads, p *conic.Problem, x []dense.Matrix) Defect {
	adjoint := make([]float64, len(p.Cost))
	var constant, strict, outside, size float64
	for k := range p.Blocks {
		b := &p.Blocks[k]
		b.AddAdjoint(t, adjoint, x[k])
		constant += b.ConstantDot(x[k])
		size = max(size, largest(x[k]))
		if b.Cone != solver.Free {
			outside = max(outside, b.Excess(t, x[k]))
		}
		if b.Strict {
			strict += b.Trace(x[k])
		}
	}
	residual := floats.Norm(adjoint, math.Inf(1)) + outside + max(0, constant)
	return defect(residual, size, strict+max(0, -constant))
}

// Unbounded measures d as an improving ray: each F(d) − F(0) is in its cone, and the cost falls
// along d, or stays while a log det grows.
func Unbounded(t dense.Threads, p *conic.Problem, d []float64) Defect {
	slope := floats.Dot(p.Cost, d)
	cost := floats.Norm(p.Cost, math.Inf(1))
	var growth, outside float64
	for k := range p.Blocks {
		b := &p.Blocks[k]
		f := b.Zero()
		b.AddLinear(t, f, d)
		outside = max(outside, b.Excess(t, f))
		growth += b.LogDet * b.Trace(f)
		cost = max(cost, b.LogDet)
	}
	return defect(outside+max(0, slope/cost), floats.Norm(d, math.Inf(1)), (growth+max(0, -slope))/cost)
}
