package kyp

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

// depth says how well a point lies inside the cones.
type depth int

const (
	outside      depth = iota // or on the boundary
	inside                    // as computed in floating point
	safelyInside              // by more than the rounding errors, so that a proof will confirm it
)

// roundings is the number of rounding errors that an entry of a block is allowed to have gathered.
const roundings = 4

// depthIn returns the depth of y in b. Equalities have no inside, and are not judged.
func depthIn(t dense.Threads, b *conic.Block, y []float64) depth {
	if b.Cone == solver.Free {
		return safelyInside
	}
	f, noise := b.Value(t, y), b.Magnitude(t, y)
	floats.Scale(roundings*epsilon, noise.Data)
	isInside := func() bool { return b.Depth(t, f) > 0 }
	if b.Cone == solver.Semidefinite {
		isInside = func() bool { return t.Cholesky(f.Clone()) }
	}
	if !isInside() {
		return outside
	}
	switch b.Cone {
	case solver.Semidefinite: // independent errors, in the units that make the diagonal 1
		d := diagonal(f)
		for i := range d {
			sum := 0.0
			for j, e := range noise.Row(i) {
				sum += (e / d[i]) * (e / d[j])
			}
			f.Set(i, i, d[i]*(1-math.Sqrt(sum)))
		}
	case solver.Nonnegative:
		dense.Axpy(-1, noise.Data, f.Data)
	default:
		isInside = func() bool { return b.Depth(t, f) > floats.Sum(noise.Data) }
	}
	if !isInside() {
		return inside
	}
	return safelyInside
}

func (r *Reduction) leastDepth(t dense.Threads, blocks []int, y []float64) depth {
	least := safelyInside
	for _, k := range blocks {
		if least = min(least, depthIn(t, &r.problem.Blocks[k], y)); least == outside {
			break
		}
	}
	return least
}

// objectives returns the value of the original at a point and the lower bound that its multipliers
// give, both without Offset, and the part of the gap that is complementarity.
func (r *Reduction) objectives(t dense.Threads, point conic.Point) (value, bound, complementarity float64) {
	value = dense.Dot(r.problem.Cost, point.Y)
	for k := range r.problem.Blocks {
		b, x := &r.problem.Blocks[k], point.X[k]
		f := b.Value(t, point.Y)
		bound -= b.ConstantDot(x)
		complementarity += dense.Dot(f.Data, x.Data)
		if w, n := b.LogDet, float64(b.Size); w > 0 {
			primal, dual := -w*logDet(t, f), w*(logDet(t, x)+n*(1-math.Log(w)))
			value, bound, complementarity = value+primal, bound+dual, complementarity+primal-dual
		}
	}
	return value, bound, complementarity
}

func logDet(t dense.Threads, a dense.Matrix) float64 {
	if a = a.Clone(); !t.Cholesky(a) {
		return math.Inf(-1)
	}
	sum := 0.0
	for _, d := range diagonal(a) {
		sum += 2 * math.Log(d)
	}
	return sum
}

// measure fills in the objectives and the DIMACS errors that the lowered problem has at a point.
// The slack is F(y) itself, so there is no dual residual.
func (r *Reduction) measure(t dense.Threads, point conic.Point, result *solver.Result) {
	p := r.problem
	value, bound, complementarity := r.objectives(t, point)
	residual := make([]float64, len(p.Cost))
	var constant, outsideX, outsideF float64
	for k := range p.Blocks {
		b := &p.Blocks[k]
		b.AddAdjoint(t, residual, point.X[k])
		constant = max(constant, largest(b.ConstantValue().Data))
		outsideF = max(outsideF, b.Excess(t, b.Value(t, point.Y)))
		if b.Cone != solver.Free && largest(point.X[k].Data) > 0 {
			outsideX = max(outsideX, b.Excess(t, point.X[k]))
		}
	}
	cost, objective := 1+largest(p.Cost), 1+math.Abs(value)+math.Abs(bound)
	result.PrimalObjective, result.DualObjective = -bound, -value
	result.DIMACS = [6]float64{
		floats.Distance(residual, p.Cost, 2) / cost, outsideX / cost, 0, outsideF / (1 + constant),
		(value - bound) / objective, complementarity / objective,
	}
}

// violation returns how far y is outside the blocks that the solver saw, in its scaled units.
func (d *dual) violation(y []float64) float64 {
	t, worst := d.systems[0].threads, 0.0
	for _, s := range d.systems {
		b := &d.problem.Blocks[s.block]
		worst = max(worst, b.Excess(t, congruence(t, dense.N, s.t, b.Value(t, y))))
	}
	for i, k := range d.others {
		b := &d.problem.Blocks[k]
		f := b.Value(t, y)
		for row, scale := range d.rowScales[i] {
			floats.Scale(scale, f.Row(row))
		}
		worst = max(worst, b.Excess(t, f))
	}
	return worst
}

// sidesHold reports whether the side blocks hold at y, or along the ray y, once each P is raised
// by as little as changes its scaled KYP block by slack.
func (d *dual) sidesHold(y []float64, slack float64, ray bool) bool {
	y = slices.Clone(y)
	for _, s := range d.systems {
		p := s.p.Value(y)
		s.threads.Gemm(dense.N, dense.T, slack/largest(s.a.Data), s.u, s.u, 1, p)
		s.p.Store(y, p)
		for _, side := range s.sides {
			b := d.problem.Blocks[side.block]
			if ray {
				b.Constant = nil
			}
			if b.Excess(s.threads, b.Value(s.threads, y)) > 0 {
				return false
			}
		}
	}
	return true
}
