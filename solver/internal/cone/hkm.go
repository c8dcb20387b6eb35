package cone

import "github.com/lmic-lang/lmic/internal/dense"

// hkm is the semidefinite cone with the HKM direction, in which
//
//	r − H(ΔZ) = μZ⁻¹ − X − sym(Z⁻¹(ΔZ·X + δZ·δX)),    sym(B) = (B + B')/2.
type hkm struct {
	semidefinite
	inverse   dense.Matrix // Z⁻¹
	mu        float64
	second    dense.Matrix // δZ·δX
	corrected bool         // whether r includes second
}

func newHKM(c semidefinite) *hkm {
	c.reserve(c.n, 1)
	return &hkm{semidefinite: c, inverse: dense.New(c.n, c.n), second: dense.New(c.n, c.n)}
}

func (c *hkm) Kronecker() (u, v dense.Matrix) { return c.point[Primal].value, c.inverse }

func (c *hkm) Scale() bool {
	copy(c.inverse.Data, c.point[Dual].lower.Data)
	c.Threads.CholeskyInverse(c.inverse)
	return true
}

func (c *hkm) H(dx, dz []float64, _ Extent) {
	w := c.scratch(0)
	c.Threads.Gemm(dense.N, dense.N, 1, c.matrix(dz), c.point[Primal].value, 0, w)
	c.Threads.Gemm(dense.N, dense.N, 1, c.inverse, w, 0, c.matrix(dx))
	dense.Symmetrize(c.matrix(dx))
}

func (c *hkm) Aim(mu float64, dx, dz []float64) {
	c.mu, c.corrected = mu, dx != nil
	if c.corrected {
		c.Threads.Gemm(dense.N, dense.N, 1, c.matrix(dz), c.matrix(dx), 0, c.second)
	}
}

func (c *hkm) Complete(dx, dz []float64, _ Extent) {
	c.firstOrder(dx)
	w := c.second
	switch {
	case dz != nil && c.corrected:
		w = c.scratch(0)
		copy(w.Data, c.second.Data)
		c.Threads.Gemm(dense.N, dense.N, 1, c.matrix(dz), c.point[Primal].value, 1, w)
	case dz != nil:
		w = c.scratch(0)
		c.Threads.Gemm(dense.N, dense.N, 1, c.matrix(dz), c.point[Primal].value, 0, w)
	case !c.corrected:
		return
	}
	c.Threads.Gemm(dense.N, dense.N, -1, c.inverse, w, 1, c.matrix(dx))
	dense.Symmetrize(c.matrix(dx))
}

// firstOrder overwrites dx with μZ⁻¹ − X.
func (c *hkm) firstOrder(dx []float64) {
	x, inverse := c.point[Primal].value.Data[:len(dx)], c.inverse.Data[:len(dx)]
	for i := range dx {
		dx[i] = c.mu*inverse[i] - x[i]
	}
}
