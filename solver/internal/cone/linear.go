package cone

import (
	"math"

	"github.com/lmic-lang/lmic/internal/dense"
)

// orthant is the cone x ≥ 0, where both directions have H = diag(x/z).
type orthant struct {
	point [2][]float64
	h, r  []float64
}

// NewOrthant returns the nonnegative orthant of n entries.
func NewOrthant(n int) Vector {
	return &orthant{h: make([]float64, n), r: make([]float64, n)}
}

func (c *orthant) Len(Side) int                    { return len(c.h) }
func (c *orthant) Degree() int                     { return len(c.h) }
func (c *orthant) Diagonal(_ Side, v, d []float64) { copy(v, d) }
func (c *orthant) Dot(x, z []float64) float64      { return dense.Dot(x, z) }
func (c *orthant) Terms() ([]float64, []Outer)     { return c.h, nil }

func (c *orthant) Factor(s Side, v []float64) bool {
	c.point[s] = v
	for _, vi := range v {
		if !(vi > 0 && vi <= math.MaxFloat64) {
			return false
		}
	}
	return true
}

func (c *orthant) MaxStep(s Side, d []float64, limit, _ float64) float64 {
	for i, v := range c.point[s] {
		if v+limit*d[i] < 0 {
			limit = -v / d[i]
		}
	}
	return limit
}

func (c *orthant) Scale() bool {
	for i, z := range c.point[Dual] {
		c.h[i] = c.point[Primal][i] / z
	}
	return true
}

func (c *orthant) H(dx, dz []float64, _ Extent) {
	for i, h := range c.h {
		dx[i] = h * dz[i]
	}
}

func (c *orthant) Aim(mu float64, dx, dz []float64) {
	for i, z := range c.point[Dual] {
		target := mu
		if dx != nil {
			target -= dx[i] * dz[i]
		}
		c.r[i] = target/z - c.point[Primal][i]
	}
}

func (c *orthant) Complete(dx, dz []float64, _ Extent) {
	copy(dx, c.r)
	for i, d := range dz {
		dx[i] -= c.h[i] * d
	}
}

// Free is the whole space of that many entries, whose dual cone is {0}. It has no centring
// condition: it leaves Δx zero, for the Newton system to fill in.
type Free int

func (c Free) Len(Side) int                                        { return int(c) }
func (Free) Degree() int                                           { return 0 }
func (Free) Diagonal(_ Side, v, _ []float64)                       { clear(v) }
func (Free) Dot(x, z []float64) float64                            { return dense.Dot(x, z) }
func (Free) Factor(Side, []float64) bool                           { return true }
func (Free) MaxStep(_ Side, _ []float64, limit, _ float64) float64 { return limit }
func (Free) Scale() bool                                           { return true }
func (Free) H(dx, _ []float64, _ Extent)                           { clear(dx) }
func (Free) Aim(float64, []float64, []float64)                     {}
func (Free) Complete(dx, _ []float64, _ Extent)                    { clear(dx) }
