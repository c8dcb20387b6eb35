package cone

import (
	"math"

	"github.com/lmic-lang/lmic/internal/dense"
)

// trialOrder is the order up to which a trial Cholesky factorisation is much cheaper than the
// Lanczos method. Among many small blocks, few shorten the step.
const trialOrder = 48

// Workspace is the scratch memory that the semidefinite cones of one solve share.
type Workspace struct {
	Threads dense.Threads

	matrices [2][]float64
	vector   []float64
	lanczos  lanczos
}

// reserve makes room for count matrices of order n.
func (w *Workspace) reserve(n, count int) {
	for k := range count {
		if len(w.matrices[k]) < n*n {
			w.matrices[k] = make([]float64, n*n)
		}
	}
	if len(w.vector) < n {
		w.vector = make([]float64, n)
	}
	w.lanczos.reserve(n)
}

// semidefinite is what the directions share: n×n matrices stored whole, with Cholesky factors.
type semidefinite struct {
	*Workspace
	n             int
	point, factor [2]dense.Matrix
}

// NewSemidefinite returns the cone of n×n semidefinite matrices, stored by rows on both sides.
func NewSemidefinite(n int, d Direction, w *Workspace) Matrix {
	c := semidefinite{Workspace: w, n: n, factor: [2]dense.Matrix{dense.New(n, n), dense.New(n, n)}}
	if d == NT {
		return newNT(c)
	}
	return newHKM(c)
}

func (c *semidefinite) matrix(v []float64) dense.Matrix { return dense.Over(c.n, c.n, v) }
func (c *semidefinite) scratch(k int) dense.Matrix      { return c.matrix(c.matrices[k]) }

func (c *semidefinite) Len(Side) int               { return c.n * c.n }
func (c *semidefinite) Degree() int                { return c.n }
func (c *semidefinite) Dot(x, z []float64) float64 { return dense.Dot(x, z) }

func (c *semidefinite) Diagonal(_ Side, v, d []float64) {
	clear(v)
	for i, di := range d {
		v[i*c.n+i] = di
	}
}

func (c *semidefinite) Factor(s Side, v []float64) bool {
	c.point[s] = c.matrix(v)
	for i := range c.n {
		copy(c.factor[s].Row(i), c.point[s].Row(i)[:i+1])
	}
	return c.Threads.Cholesky(c.factor[s])
}

func (c *semidefinite) LogDet(s Side) (sum float64) {
	for i := range c.n {
		sum += 2 * math.Log(c.factor[s].At(i, i))
	}
	return sum
}

// MaxStep finds the least eigenvalue of L⁻¹·d·L⁻ᵀ, where LL' is the current point.
func (c *semidefinite) MaxStep(s Side, d []float64, limit, accuracy float64) float64 {
	if c.n <= trialOrder {
		trial := c.scratch(0)
		copy(trial.Data, c.point[s].Data)
		dense.Axpy(limit, d, trial.Data)
		if c.Threads.Cholesky(trial) {
			return limit
		}
	}
	u := c.vector[:c.n]
	return c.lanczos.maxStep(c.n, func(dst, v []float64) {
		copy(u, v)
		dense.Trsv(dense.T, c.factor[s], u)
		c.Threads.Gemv(dense.N, 1, c.matrix(d), u, 0, dst)
		dense.Trsv(dense.N, c.factor[s], dst)
	}, limit, accuracy)
}
