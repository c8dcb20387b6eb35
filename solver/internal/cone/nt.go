package cone

import (
	"math"

	"github.com/lmic-lang/lmic/internal/dense"
)

// nt is the semidefinite cone with the NT direction, H(ΔZ) = WΔZW. The factor G of W = GG' takes
// both points to one diagonal matrix, G⁻¹XG⁻ᵀ = G'ZG = Λ, and the work is done in that space.
type nt struct {
	semidefinite
	g, w   dense.Matrix
	lambda []float64
	target dense.Matrix // G⁻¹rG⁻ᵀ
}

func newNT(c semidefinite) *nt {
	c.reserve(c.n, 2)
	return &nt{semidefinite: c, g: dense.New(c.n, c.n), w: dense.New(c.n, c.n), target: dense.New(c.n, c.n)}
}

func (c *nt) Kronecker() (u, v dense.Matrix) { return c.w, c.w }

// Scale takes G = LQΛ^(−1/2) from X = LL' and L'ZL = QΛ²Q', which is well conditioned near the
// central path.
func (c *nt) Scale() bool {
	b := c.scratch(0)
	copy(b.Data, c.point[Primal].lower.Data)
	c.Threads.Trmm(dense.Left, dense.T, c.point[Dual].lower, b)
	c.Threads.Syrk(dense.T, 1, b, 0, c.g)
	dense.MirrorLower(c.g)
	squares, ok := c.Threads.SymEigen(c.g)
	if !ok || !(squares[0] > 0) {
		return false
	}
	c.lambda = squares
	for j, square := range squares {
		c.lambda[j] = math.Sqrt(square)
		c.vector[j] = 1 / math.Sqrt(c.lambda[j])
	}
	c.Threads.Trmm(dense.Left, dense.N, c.point[Primal].lower, c.g)
	for i := range c.n {
		row := c.g.Row(i)
		for j := range row {
			row[j] *= c.vector[j]
		}
	}
	c.Threads.Syrk(dense.N, 1, c.g, 0, c.w)
	dense.MirrorLower(c.w)
	return true
}

// congruence computes dst = op(g)·a·op(g)' for a symmetric a, which may be dst.
func (c *nt) congruence(dst dense.Matrix, op dense.Op, g, a dense.Matrix) {
	w := c.scratch(0)
	c.Threads.Gemm(op, dense.N, 1, g, a, 0, w)
	c.Threads.GemmLower(dense.N, !op, 1, w, g, 0, dst)
	dense.MirrorLower(dst)
}

func (c *nt) H(dx, dz []float64, _ Extent) {
	c.congruence(c.matrix(dx), dense.T, c.g, c.matrix(dz))
	c.congruence(c.matrix(dx), dense.N, c.g, c.matrix(dx))
}

// Aim solves the Lyapunov equation ΛT + TΛ = 2μI − 2Λ² − (δX̃δZ̃ + δZ̃δX̃) for the target T.
func (c *nt) Aim(mu float64, dx, dz []float64) {
	clear(c.target.Data)
	if dx != nil {
		// δX̃δZ̃ = G⁻¹δXδZG, and G⁻¹ = Λ⁻¹G'Z.
		a, b := c.scratch(0), c.scratch(1)
		c.Threads.Gemm(dense.N, dense.N, 1, c.point[Dual].value, c.g, 0, a)
		c.Threads.Gemm(dense.T, dense.N, 1, a, c.matrix(dx), 0, c.target)
		c.Threads.Gemm(dense.N, dense.N, 1, c.matrix(dz), c.g, 0, a)
		c.Threads.Gemm(dense.N, dense.N, 1, c.target, a, 0, b)
		for i, li := range c.lambda {
			for j, lj := range c.lambda[:i+1] {
				c.target.Set(i, j, -(b.At(i, j)/li+b.At(j, i)/lj)/(li+lj))
			}
		}
		dense.MirrorLower(c.target)
	}
	for i, l := range c.lambda {
		c.target.Add(i, i, mu/l-l)
	}
}

func (c *nt) Complete(dx, dz []float64, _ Extent) {
	scaled := c.target
	if dz != nil {
		scaled = c.matrix(dx)
		c.congruence(scaled, dense.T, c.g, c.matrix(dz))
		for i, t := range c.target.Data {
			dx[i] = t - dx[i]
		}
	}
	c.congruence(c.matrix(dx), dense.N, c.g, scaled)
}
