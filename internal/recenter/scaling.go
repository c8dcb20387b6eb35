package recenter

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

// The iterate is moved inside its cones by retreat times its own diagonal, and by floor times its
// largest entry. That caps how far one rescaling zooms in, so that the rounding errors in F(y₀)
// stay small in the new units.
const (
	retreat = 1e-7
	floor   = 1e-13
)

// scaling is a symmetry of a block's cone: the congruence by t, or for a vector the factors in rows.
type scaling struct {
	t    dense.Matrix
	rows []float64
}

// slack returns T'·f·T.
func (s scaling) slack(t dense.Threads, f dense.Matrix) dense.Matrix { return s.apply(t, dense.T, f) }

// multiplier returns T·x·T', the adjoint map.
func (s scaling) multiplier(t dense.Threads, x dense.Matrix) dense.Matrix {
	return s.apply(t, dense.N, x)
}

func (s scaling) apply(t dense.Threads, op dense.Op, a dense.Matrix) dense.Matrix {
	if s.rows != nil {
		a = a.Clone()
		floats.Mul(a.Data, s.rows)
		return a
	}
	a = t.Mul(dense.N, !op, t.Mul(op, dense.N, s.t, a), s.t)
	dense.Symmetrize(a)
	return a
}

// scalingsAt returns the scalings that take each Z and X/μ to the same point, of size one on average.
func scalingsAt(t dense.Threads, p *conic.Problem, pt conic.Point) (scalings []scaling, mu float64, ok bool) {
	z, x := make([]dense.Matrix, len(p.Blocks)), make([]dense.Matrix, len(p.Blocks))
	var sizeZ, sizeX, order float64
	for k := range p.Blocks {
		z[k], x[k] = p.Blocks[k].Value(t, pt.Y), pt.X[k].Clone()
		sizeZ, sizeX = max(sizeZ, dense.MaxAbs(z[k].Data)), max(sizeX, dense.MaxAbs(x[k].Data))
	}
	for k := range p.Blocks {
		if b := &p.Blocks[k]; b.Cone != solver.Free {
			moveInside(t, b, z[k], floor*sizeZ)
			moveInside(t, b, x[k], floor*sizeX)
			mu += floats.Dot(z[k].Data, x[k].Data)
			order += float64(len(b.Center()))
		}
	}
	if mu /= order; !(mu > 0) || math.IsInf(mu, 0) {
		return nil, 0, false
	}
	scalings = make([]scaling, len(p.Blocks))
	for k := range p.Blocks {
		floats.Scale(1/mu, x[k].Data)
		switch b := &p.Blocks[k]; b.Cone {
		case solver.Semidefinite:
			if scalings[k].t, ok = nesterovTodd(t, z[k], x[k]); !ok {
				return nil, 0, false
			}
		case solver.Nonnegative:
			scalings[k].rows = floats.DivTo(x[k].Data, x[k].Data, z[k].Data)
			for i, v := range scalings[k].rows {
				scalings[k].rows[i] = math.Sqrt(v)
			}
		case solver.Free:
			// An equality is as tight as an active inequality, whose slack is μ/x.
			scalings[k].rows = slices.Repeat([]float64{sizeX / mu}, b.Size)
		default:
			scalings[k].rows = slices.Repeat([]float64{math.Sqrt(b.Trace(x[k]) / b.Trace(z[k]))}, b.Size)
		}
	}
	return scalings, mu, true
}

// moveInside mirrors a violation of the cone, and then retreats from the boundary.
func moveInside(t dense.Threads, b *conic.Block, a dense.Matrix, least float64) {
	shift := 2*b.Excess(t, a) + least
	for _, e := range b.Center() {
		a.Add(e.Row, e.Col, e.Value*shift+retreat*math.Abs(a.At(e.Row, e.Col)))
	}
}

// nesterovTodd returns T with T'·z·T = T⁻¹·x·T⁻ᵀ = Λ. With z = L·L' and L'·x·L = U·Λ²·U' it is L⁻ᵀ·U·Λ^½.
// It overwrites z and x.
func nesterovTodd(t dense.Threads, z, x dense.Matrix) (dense.Matrix, bool) {
	if !t.Cholesky(z) {
		return dense.Matrix{}, false
	}
	t.Trmm(dense.Left, dense.T, z, x)
	t.Trmm(dense.Right, dense.N, z, x)
	dense.Symmetrize(x)
	values, ok := t.SymEigen(x)
	if !ok {
		return dense.Matrix{}, false
	}
	for j, v := range values {
		values[j] = math.Pow(max(v, floor*values[len(values)-1]), 0.25)
	}
	for i := range x.Rows {
		floats.Mul(x.Row(i), values)
	}
	t.Trsm(dense.Left, dense.T, z, x)
	return x, true
}
