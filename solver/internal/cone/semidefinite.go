package cone

import "github.com/lmic-lang/lmic/internal/dense"

// Workspace is the scratch memory that the semidefinite cones of one solve share.
type Workspace struct {
	Threads dense.Threads

	matrices [2][]float64
	vector   []float64
	lanczos  lanczos
	eigen    dense.EigenWork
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
	n     int
	point [2]factored
}

// NewSemidefinite returns the cone of n×n semidefinite matrices, stored by rows on both sides.
func NewSemidefinite(n int, d Direction, w *Workspace) Dense {
	c := semidefinite{Workspace: w, n: n, point: [2]factored{newFactored(n, w), newFactored(n, w)}}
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

func (c *semidefinite) Factor(s Side, v []float64) bool { return c.point[s].set(v) }
func (c *semidefinite) LogDet(s Side) float64           { return c.point[s].logDet() }

func (c *semidefinite) MaxStep(s Side, d []float64, limit, accuracy float64) float64 {
	return c.point[s].maxStep(d, limit, accuracy)
}
