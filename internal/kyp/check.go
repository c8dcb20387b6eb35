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
	floats.Scale(roundings*dense.Epsilon, noise.Data)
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
		s.threads.Gemm(dense.N, dense.T, slack/dense.MaxAbs(s.a.Data), s.u, s.u, 1, p)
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
