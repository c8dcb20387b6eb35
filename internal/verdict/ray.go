package verdict

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

// What a ray or certificate must meet.
const (
	// backwardError bounds the change of the data, relative to all of it, that would make it exact.
	backwardError = 1e-12
	// entrywiseError bounds the change that would if each datum changes in proportion to itself. A
	// problem whose solutions are merely huge has near-certificates that pass the first test, by
	// filling in its zeros, but not this one.
	entrywiseError = 1e-6
	// forwardError bounds the reciprocal of the size that a counterexample to its claim would need.
	forwardError = 1e-7
)

// cutoffs are the relative sizes below which parts of a candidate are tried as exact zeros: an
// interior-point method leaves a trace where a certificate has none.
var cutoffs = [...]float64{0, 1e-18, 1e-15, 1e-13, 1e-11, 1e-9, 1e-7, 1e-5}

// Defect is how far a ray or certificate is from exact. It is infinite if the candidate shows nothing.
type Defect struct{ Backward, Entrywise, Forward float64 }

// Shortfall is the largest of the errors, each over its bound. The candidate passes at 1 or less.
func (d Defect) Shortfall() float64 {
	return max(d.Backward/backwardError, d.Entrywise/entrywiseError, d.Forward/forwardError)
}

func defect(residual, entrywise, size, strength float64) Defect {
	residual += dense.Epsilon * size
	if !(size > 0) || !(residual < math.Inf(1)) || math.IsNaN(entrywise) {
		return Defect{math.Inf(1), math.Inf(1), math.Inf(1)}
	}
	return Defect{residual / size, entrywise, residual / max(0, strength)}
}

// leastDefect returns the best of measure over the cutoffs. Zeroing cannot mend a large residual.
func leastDefect(measure func(cutoff float64) Defect) Defect {
	least := measure(0)
	for _, cutoff := range cutoffs[1:] {
		if least.Shortfall() <= 1 || least.Backward > cutoffs[len(cutoffs)-1] {
			break
		}
		if d := measure(cutoff); d.Shortfall() < least.Shortfall() {
			least = d
		}
	}
	return least
}

// Infeasible measures x as a certificate. If x is in the cones and every Σ ⟨Fᵢ, x⟩ is zero, then
// Σ ⟨F(y), x⟩ = Σ ⟨F₀, x⟩ for all y. At a feasible y the left side is nonnegative, and positive if x
// is nonzero on a strict block; so the right side must be negative, or zero in that case.
func Infeasible(t dense.Threads, p *conic.Problem, x []dense.Matrix) Defect {
	size := 0.0
	for k := range x {
		size = max(size, largest(x[k]))
	}
	return leastDefect(func(cutoff float64) Defect {
		adjoint, magnitude := make([]float64, len(p.Cost)), make([]float64, len(p.Cost))
		kept, bounds := make([]dense.Matrix, len(x)), make([]dense.Matrix, len(x))
		var constant, constantSize, strict, outside, entrywise float64
		for k := range p.Blocks {
			b := &p.Blocks[k]
			xk, bound := pruned(b, x[k], cutoff*size)
			widen(b, bound, size)
			kept[k], bounds[k] = xk, bound
			b.AddAdjoint(t, adjoint, xk)
			constant += b.ConstantDot(xk)
			constantSize += b.AddAdjointMagnitude(t, magnitude, bound)
			if b.Cone != solver.Free {
				outside = max(outside, b.Excess(t, xk))
				entrywise = max(entrywise, b.Excess(t, perRow(b, xk, bound, 0)))
			}
			if b.Strict {
				strict += b.Trace(xk)
			}
		}
		// A positive constant is one more residual.
		adjoint, magnitude = append(adjoint, max(0, constant)), append(magnitude, constantSize)
		for i, r := range adjoint {
			if r != 0 {
				entrywise = max(entrywise, math.Abs(r)/magnitude[i])
			}
		}
		residual := dense.MaxAbs(adjoint) + outside
		terms := max(size, dense.MaxAbs(magnitude))
		d := defect(residual, entrywise, terms, strict+max(0, -constant))
		if d.Forward > forwardError && residual <= backwardError*terms && entrywise <= entrywiseError {
			if exposed := exposedConstant(t, p, kept, bounds, size); exposed > 0 {
				return defect(residual, entrywise, terms, exposed)
			}
		}
		return d
	})
}

// pruned returns x without the rows whose size is at most least, and a bound on the size of its
// entries that does not vanish by chance: √(xᵢᵢ·xⱼⱼ) in a matrix, the largest in a second-order cone.
func pruned(b *conic.Block, x dense.Matrix, least float64) (kept, bound dense.Matrix) {
	size, all := make([]float64, b.Size), largest(x)
	for i := range size {
		switch b.Cone {
		case solver.Semidefinite:
			size[i] = x.At(i, i)
		case solver.Nonnegative:
			size[i] = x.At(i, 0)
		case solver.Free:
			size[i] = math.Abs(x.At(i, 0))
		default:
			size[i] = all
		}
		if size[i] <= least {
			size[i] = 0
		}
	}
	kept, bound = b.Zero(), b.Zero()
	for _, at := range b.Positions() {
		s := size[at.Row]
		if b.Cone == solver.Semidefinite {
			s = math.Sqrt(s) * math.Sqrt(size[at.Col])
		}
		if s != 0 {
			b.SetEntry(kept, at.Row, at.Col, x.At(at.Row, at.Col))
			b.SetEntry(bound, at.Row, at.Col, s)
		}
	}
	return kept, bound
}

// widen makes room in the bound of a matrix x = U·U' for errors in U of backwardError times its
// size, which is all that the tiny entries of an eigenvector can be known to.
func widen(b *conic.Block, bound dense.Matrix, size float64) {
	if b.Cone != solver.Semidefinite {
		return
	}
	noise, rows := backwardError*math.Sqrt(size), make([]float64, b.Size)
	for i := range rows {
		rows[i] = math.Sqrt(bound.At(i, i))
	}
	for i, u := range rows {
		for j, v := range rows {
			bound.Add(i, j, noise*(u+v+noise)/entrywiseError)
		}
	}
}

// Unbounded measures d as an improving ray: each F(d) − F(0) is in its cone, and the cost falls
// along d, or stays while a log det grows.
func Unbounded(t dense.Threads, p *conic.Problem, d []float64) Defect {
	size := dense.MaxAbs(d)
	return leastDefect(func(cutoff float64) Defect {
		d := slices.Clone(d)
		for i, v := range d {
			if math.Abs(v) <= cutoff*size {
				d[i] = 0
			}
		}
		slope, cost := floats.Dot(p.Cost, d), dense.MaxAbs(p.Cost)
		var growth, outside, entrywise float64
		for _, b := range p.Blocks {
			b.Constant = nil
			f := b.Value(t, d)
			if excess := b.Excess(t, f); excess > 0 {
				outside = max(outside, excess)
				entrywise = max(entrywise, b.Excess(t, perRow(&b, f, b.Magnitude(t, d), 0)))
			}
			growth += b.LogDet * b.Trace(f)
			cost = max(cost, b.LogDet)
		}
		if slope > 0 {
			entrywise = max(entrywise, 1)
		}
		return defect(outside+max(0, slope/cost), entrywise, size, (growth+max(0, -slope))/cost)
	})
}
