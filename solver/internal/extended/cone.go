package extended

import (
	"math"

	"github.com/lmic-lang/lmic/internal/dd"
)

// cone is the linearised complementarity dX + X·dZ·Z⁻¹ = σμ·Z⁻¹ − X of one block.
type cone interface {
	// moveTo makes (x, z) the point that the other methods speak of, sets inverse = Z⁻¹, and reports
	// whether the point is interior. The cone keeps the three matrices.
	moveTo(x, z, inverse dd.Matrix) bool
	// product sets out to the symmetric part of left·right·Z⁻¹.
	product(out, left, right dd.Matrix)
	// addSchur adds ⟨Aᵢ, X·Aⱼ·Z⁻¹⟩ to m(i, j) for i ≤ j.
	addSchur(m dd.Matrix)
	// reach returns the least eigenvalues of X⁻¹·dX and Z⁻¹·dZ.
	reach(dx, dz dd.Matrix) (primal, dual float64)
}

// nonnegative is the cone of vectors with no negative entry.
type nonnegative struct {
	rows          [][]Entry // the coefficients of each entry, in ascending order of Var
	x, z, inverse dd.Matrix
}

func byRow(b *Block) [][]Entry {
	rows := make([][]Entry, b.Size)
	for _, e := range b.A {
		if row := rows[e.Row]; len(row) > 0 && row[len(row)-1].Var == e.Var {
			row[len(row)-1].Value += e.Value
		} else {
			rows[e.Row] = append(row, e)
		}
	}
	return rows
}

func (c *nonnegative) moveTo(x, z, inverse dd.Matrix) bool {
	c.x, c.z, c.inverse = x, z, inverse
	for i := range x.Rows {
		if !(x.Hi[i] > 0 && z.Hi[i] > 0) {
			return false
		}
		inverse.Set(i, 0, dd.Of(1).Div(z.At(i, 0)))
	}
	return true
}

func (c *nonnegative) product(out, left, right dd.Matrix) {
	for i := range out.Rows {
		out.Set(i, 0, left.At(i, 0).Mul(right.At(i, 0)).Mul(c.inverse.At(i, 0)))
	}
}

func (c *nonnegative) addSchur(m dd.Matrix) {
	for i, row := range c.rows {
		addOuter(m, c.x.At(i, 0).Mul(c.inverse.At(i, 0)), row)
	}
}

// addOuter adds weight·a·a' to the upper triangle of m.
func addOuter(m dd.Matrix, weight dd.Float, a []Entry) {
	for k, first := range a {
		w := weight.Scale(first.Value)
		for _, second := range a[k:] {
			m.Add(first.Var, second.Var, w.Scale(second.Value))
		}
	}
}

func (c *nonnegative) reach(dx, dz dd.Matrix) (primal, dual float64) {
	primal, dual = math.Inf(1), math.Inf(1)
	for i := range dx.Rows {
		primal, dual = min(primal, dx.Hi[i]/c.x.Hi[i]), min(dual, dz.Hi[i]/c.z.Hi[i])
	}
	return primal, dual
}

// free is a block of equalities, which has no complementarity; the Newton system deals with it.
type free struct{}

func (free) moveTo(_, _, _ dd.Matrix) bool           { return true }
func (free) product(out, _, _ dd.Matrix)             { clearMatrix(out) }
func (free) addSchur(dd.Matrix)                      {}
func (free) reach(_, _ dd.Matrix) (float64, float64) { return math.Inf(1), math.Inf(1) }
