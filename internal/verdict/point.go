// Package verdict measures how well a point, a ray or a certificate supports a claim about a problem.
// It looks only at the problem's data, never at how the candidate was found. The measures mix
// rows and unknowns, so they are meant for a balanced problem, where they do not depend on units.
package verdict

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

const (
	// ordinarySize: in balanced units, a point larger than this has to be more exact in proportion.
	// An infeasible problem can be met to 1/s by points of size s.
	ordinarySize = 1e3
	// negligibleSize: in balanced units, a row this small holds nothing but the solver's residual.
	negligibleSize = 1e-8
)

// Feasibility is how far a point lies outside the cones.
type Feasibility struct {
	Violation float64 // the largest distance of a block from its cone, weighted for a large point
	Relative  float64 // the same with each row measured against its own terms

	values []dense.Matrix // F(y)
	excess []float64      // the distance of each block, unweighted
}

// Feasible measures y against the closed cones.
func Feasible(t dense.Threads, p *conic.Problem, y []float64) Feasibility {
	f := Feasibility{values: make([]dense.Matrix, len(p.Blocks)), excess: make([]float64, len(p.Blocks))}
	// With an objective, Optimal accounts for what rounding in a large point is worth.
	forgiveRounding := p.HasObjective()
	for k := range p.Blocks {
		b := &p.Blocks[k]
		f.values[k] = b.Value(t, y)
		excess := b.Excess(t, f.values[k])
		if f.excess[k] = excess; excess == 0 {
			continue
		}
		magnitude := b.Magnitude(t, y)
		size := largest(magnitude)
		switch {
		case math.IsInf(excess, 0):
			f.Violation = excess
		case b.Cone == solver.Free:
			f.Violation = max(f.Violation, excess/max(1, size))
		case !forgiveRounding || excess > rounding(b)*size:
			f.Violation = max(f.Violation, excess*max(1, size/ordinarySize))
		}
		f.Relative = max(f.Relative, b.Excess(t, perRow(b, f.values[k], magnitude, negligibleSize)))
	}
	return f
}

// rounding returns the usual error of F(y), relative to its magnitude.
func rounding(b *conic.Block) float64 {
	if b.Cone == solver.Nonnegative {
		return 16 * dense.Epsilon
	}
	return 4 * dense.Epsilon * (3 + math.Sqrt(float64(b.Size)))
}

// perRow returns f with its rows scaled, within the cone's symmetries, to magnitude one. No row
// counts as smaller than floor.
func perRow(b *conic.Block, f, magnitude dense.Matrix, floor float64) dense.Matrix {
	f = f.Clone()
	all := largest(magnitude) + floor
	for i := range f.Rows {
		for j := range f.Cols {
			size := all
			switch b.Cone {
			case solver.Semidefinite:
				size = math.Sqrt(magnitude.At(i, i)+floor) * math.Sqrt(magnitude.At(j, j)+floor)
			case solver.Nonnegative, solver.Free:
				size = magnitude.At(i, 0) + floor
			}
			if v := f.At(i, j); v != 0 {
				f.Set(i, j, v/size)
			}
		}
	}
	return f
}

// Side is where a point lies relative to the boundary of a cone.
type Side int

// The sides, from worst to best.
const (
	Outside    Side = iota
	OnBoundary      // to within rounding
	Inside
)

// SideOf returns where F(y) lies. A Free block has no inside, and must not be asked about.
func SideOf(t dense.Threads, b *conic.Block, y []float64) Side {
	f, magnitude := b.Value(t, y), b.Magnitude(t, y)
	shifted := func(sign float64) dense.Matrix {
		g := f.Clone()
		for _, e := range b.Center() {
			g.Add(e.Row, e.Col, sign*rounding(b)*rowBound(b, magnitude, e.Row))
		}
		return g
	}
	definite := func(g dense.Matrix) bool {
		if b.Cone == solver.Semidefinite {
			return t.Cholesky(g)
		}
		return b.Depth(t, g) > 0
	}
	switch {
	case definite(shifted(-1)):
		return Inside
	case definite(shifted(1)):
		return OnBoundary
	default:
		return Outside
	}
}

// rowBound returns entry i of a multiple of the cone's axis that outweighs any error bounded by m.
// For a matrix it is the Gershgorin radius in the units that make the diagonal of m one.
func rowBound(b *conic.Block, m dense.Matrix, i int) float64 {
	switch b.Cone {
	case solver.Nonnegative:
		return m.At(i, 0)
	case solver.Semidefinite:
		sum := 0.0
		for j, v := range m.Row(i) {
			if m.At(j, j) > 0 {
				sum += v * math.Sqrt(m.At(i, i)/m.At(j, j))
			}
		}
		return sum
	default:
		return floats.Norm(m.Data, 1)
	}
}

func largest(a dense.Matrix) (size float64) {
	for i := range a.Rows {
		size = max(size, dense.MaxAbs(a.Row(i)))
	}
	return size
}
