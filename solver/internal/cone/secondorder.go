package cone

import (
	"math"

	"github.com/lmic-lang/lmic/internal/dense"
)

// secondOrder is the cone x₀ ≥ ‖x₁‖, with x∘z = (x'z, x₀z₁ + z₀x₁), J = diag(1, −I), det x = x'Jx
// and x⁻¹ = Jx/det x. A direction linearises Gx ∘ G⁻¹z = μe for some G = ω·B(t), where B(t) is the
// hyperbolic rotation that takes e to t. HKM has G⁻¹z = e, and NT has G⁻¹z = Gx.
type secondOrder struct {
	direction Direction
	point     [2][]float64
	unit      [2][]float64 // the points divided by root
	root      [2]float64   // √det

	omega    float64
	t        []float64
	diagonal []float64
	outer    []Outer
	r, u, v  []float64
}

// OuterProducts is their number in the H of a second-order cone.
func OuterProducts(d Direction) int {
	if d == HKM {
		return 3
	}
	return 2
}

// NewSecondOrder returns the second-order cone of n entries.
func NewSecondOrder(n int, d Direction) Vector {
	store := make([]float64, 10*n)
	next := func() []float64 {
		v := store[:n]
		store = store[n:]
		return v
	}
	c := &secondOrder{
		direction: d, unit: [2][]float64{next(), next()},
		t: next(), diagonal: next(), r: next(), u: next(), v: next(),
	}
	for range OuterProducts(d) {
		c.outer = append(c.outer, Outer{V: next()})
	}
	c.outer[1].V[0] = 1
	return c
}

func (c *secondOrder) Len(Side) int                { return len(c.t) }
func (c *secondOrder) Degree() int                 { return 1 }
func (c *secondOrder) Dot(x, z []float64) float64  { return dense.Dot(x, z) }
func (c *secondOrder) Terms() ([]float64, []Outer) { return c.diagonal, c.outer }

func (c *secondOrder) Diagonal(_ Side, v, d []float64) {
	clear(v)
	v[0] = d[0]
}

func (c *secondOrder) Factor(s Side, v []float64) bool {
	radius := dense.Norm(v[1:])
	c.point[s], c.root[s] = v, math.Sqrt(v[0]-radius)*math.Sqrt(v[0]+radius)
	for i, vi := range v {
		c.unit[s][i] = vi / c.root[s]
	}
	return c.root[s] > 0 && c.root[s] <= math.MaxFloat64
}

// MaxStep moves the point to e, where the least eigenvalue of the direction decides.
func (c *secondOrder) MaxStep(s Side, d []float64, limit, _ float64) float64 {
	rotate(c.u, c.unit[s], -1, 1/c.root[s], d)
	return stepTo(c.u[0]-dense.Norm(c.u[1:]), limit)
}

// Scale writes H = pq' + qp' − κJ as κI − 2κe₀e₀' plus outer products.
func (c *secondOrder) Scale() bool {
	x, z := c.unit[Primal], c.unit[Dual]
	ratio, cosh := c.root[Primal]/c.root[Dual], dense.Dot(x, z)
	kappa := ratio
	if c.direction == NT { // p = q = √κ·Jt
		c.omega = 1 / math.Sqrt(ratio)
		plusReflected(c.t, 1/math.Sqrt(2+2*cosh), z, 1, x)
		plusReflected(c.outer[0].V, 1/math.Sqrt(2+2*cosh), x, 1, z)
		c.outer[0].Weight = 2 * kappa
	} else { // p = x, q = z⁻¹
		c.omega, kappa = c.root[Dual], ratio*cosh
		copy(c.t, z)
		plusReflected(c.outer[0].V, 1, x, 1, z)
		plusReflected(c.outer[2].V, 1, x, -1, z)
		c.outer[0].Weight, c.outer[2].Weight = ratio/2, -ratio/2
	}
	c.outer[1].Weight = -2 * kappa
	for i := range c.diagonal {
		c.diagonal[i] = kappa
	}
	return cosh > 0
}

func (c *secondOrder) H(dx, dz []float64, _ Extent) {
	for i, d := range c.diagonal {
		dx[i] = d * dz[i]
	}
	for _, o := range c.outer {
		dense.Axpy(o.Weight*dense.Dot(o.V, dz), o.V, dx)
	}
}

func (c *secondOrder) Aim(mu float64, dx, dz []float64) {
	plusReflected(c.r, -1, c.point[Primal], -mu/c.root[Dual], c.unit[Dual])
	if dx == nil {
		return
	}
	// The second-order term is G⁻¹w, where G⁻¹z ∘ w = GΔx ∘ G⁻¹Δz.
	u, v := c.u, c.v
	rotate(u, c.t, 1, c.omega, dx)
	rotate(v, c.t, -1, 1/c.omega, dz)
	first := dense.Dot(u, v)
	for i := 1; i < len(u); i++ {
		u[i] = u[0]*v[i] + v[0]*u[i]
	}
	rotate(v, c.t, -1, 1/c.omega, c.point[Dual])
	root := c.root[Dual] / c.omega
	u[0] = (v[0]*first - dense.Dot(v[1:], u[1:])) / (root * root)
	for i := 1; i < len(u); i++ {
		u[i] = (u[i] - u[0]*v[i]) / v[0]
	}
	rotate(v, c.t, -1, 1/c.omega, u)
	dense.Axpy(-1, v, c.r)
}

func (c *secondOrder) Complete(dx, dz []float64, e Extent) {
	copy(dx, c.r)
	if dz != nil {
		c.H(c.u, dz, e)
		dense.Axpy(-1, c.u, dx)
	}
}

// rotate computes dst = scale·B(t)^sign·v, for det t = 1 and sign = ±1.
func rotate(dst, t []float64, sign, scale float64, v []float64) {
	along := sign * dense.Dot(t[1:], v[1:])
	dst[0] = scale * (t[0]*v[0] + along)
	along = sign * (v[0] + along/(1+t[0]))
	for i := 1; i < len(v); i++ {
		dst[i] = scale * (v[i] + along*t[i])
	}
}

// plusReflected computes dst = scale·(u + beta·Jv).
func plusReflected(dst []float64, scale float64, u []float64, beta float64, v []float64) {
	dst[0] = scale * (u[0] + beta*v[0])
	for i := 1; i < len(dst); i++ {
		dst[i] = scale * (u[i] - beta*v[i])
	}
}
