package cone

import (
	"github.com/lmic-lang/lmic/internal/cholesky"
	"github.com/lmic-lang/lmic/internal/dense"
)

const (
	// solveFill is the share of n² in the factor of Z below which triangular solves beat a product
	// with the inverse.
	solveFill = 0.12
	// rowsPerTask keeps the threads busy with tasks that are worth handing out.
	rowsPerTask = 64
	// threadedOrder is the order from which a pass over a matrix is worth threads.
	threadedOrder = 384
)

// sparseHKM is the semidefinite cone with the HKM direction, as in hkm, for a sparse Z. Products
// with ΔZ and solves with Z cost n times their nonzeros, and only X needs a dense factorisation.
type sparseHKM struct {
	*Workspace
	*Pattern
	n int

	x       factored
	z       *cholesky.Factor
	slots   []int     // of the triangle that z factors
	values  []float64 // of that triangle
	bySolve bool      // whether Z⁻¹ is applied by solves

	inverse, second dense.Matrix // Z⁻¹ and δZ·δX
	mu              float64
	corrected       bool

	rows, sums dense.Matrix // for observe: a row of each for every thread
}

// NewSparse returns the cone of semidefinite matrices with the HKM direction, whose X is stored by
// rows and whose Z by the pattern.
func NewSparse(p *Pattern, w *Workspace) Matrix {
	n := len(p.start) - 1
	half, slots := p.triangle()
	analysis := cholesky.Analyze(half)
	c := &sparseHKM{
		Workspace: w, Pattern: p, n: n, x: newFactored(n, w),
		z: analysis.NewFactor(w.Threads), slots: slots, values: make([]float64, len(slots)),
		bySolve: float64(analysis.Entries) < solveFill*float64(n)*float64(n),
		inverse: dense.New(n, n), second: dense.New(n, n),
	}
	c.rows, c.sums = dense.New(int(c.threads()), n), dense.New(int(c.threads()), len(p.observed))
	if !c.bySolve {
		w.reserve(n, 1)
	}
	return c
}

func (c *sparseHKM) Degree() int                     { return c.n }
func (c *sparseHKM) Kronecker() (u, v dense.Matrix)  { return c.x.value, c.inverse }
func (c *sparseHKM) matrix(v []float64) dense.Matrix { return dense.Over(c.n, c.n, v) }

func (c *sparseHKM) threads() dense.Threads {
	if c.n < threadedOrder {
		return 1
	}
	return max(1, c.Threads)
}

// eachRow calls f for every row number.
func (c *sparseHKM) eachRow(f func(i int)) {
	c.threads().For((c.n+rowsPerTask-1)/rowsPerTask, func(_, task int) {
		for i := task * rowsPerTask; i < min(c.n, (task+1)*rowsPerTask); i++ {
			f(i)
		}
	})
}

func (c *sparseHKM) Len(s Side) int {
	if s == Primal {
		return c.n * c.n
	}
	return c.Pattern.Len()
}

func (c *sparseHKM) Diagonal(s Side, v, d []float64) {
	clear(v)
	for i, di := range d {
		if s == Primal {
			v[i*c.n+i] = di
		} else {
			v[c.Slot(int32(i), int32(i))] = di
		}
	}
}

// rowDot returns row i of the dual vector z times the dense vector v.
func (c *sparseHKM) rowDot(z []float64, i int, v []float64) (sum float64) {
	cols, values := c.Row(i, z)
	for k, j := range cols {
		sum += values[k] * v[j]
	}
	return sum
}

func (c *sparseHKM) Dot(x, z []float64) (sum float64) {
	for i := range c.n {
		sum += c.rowDot(z, i, x[i*c.n:])
	}
	return sum
}

func (c *sparseHKM) Factor(s Side, v []float64) bool {
	if s == Primal {
		return c.x.set(v)
	}
	for k, slot := range c.slots {
		c.values[k] = v[slot]
	}
	_, ok := c.z.Factorize(c.values, cholesky.Guard{})
	return ok
}

func (c *sparseHKM) MaxStep(s Side, d []float64, limit, accuracy float64) float64 {
	if s == Primal {
		return c.x.maxStep(d, limit, accuracy)
	}
	u := c.vector[:c.n]
	return c.lanczos.maxStep(c.n, func(dst, v []float64) {
		copy(u, v)
		c.z.Backward(u)
		for i := range dst {
			dst[i] = c.rowDot(d, i, u)
		}
		c.z.Forward(dst)
	}, limit, accuracy)
}

func (c *sparseHKM) Scale() bool {
	c.eachRow(func(i int) {
		clear(c.inverse.Row(i))
		c.inverse.Set(i, i, 1)
	})
	c.z.SolveMatrix(c.inverse)
	dense.Symmetrize(c.inverse)
	return true
}

// product overwrites dst with row i of dz·x, plus that of δZ·δX if second is set. A nil dz is zero.
func (c *sparseHKM) product(dst []float64, i int, dz []float64, x dense.Matrix, second bool) {
	if second {
		copy(dst, c.second.Row(i))
	} else {
		clear(dst)
	}
	if dz == nil {
		return
	}
	cols, values := c.Row(i, dz)
	for k, j := range cols {
		if values[k] != 0 {
			dense.Axpy(values[k], x.Row(int(j)), dst)
		}
	}
}

// whole overwrites dx with sym(Z⁻¹W), where W has the rows that product gives.
func (c *sparseHKM) whole(dx dense.Matrix, dz []float64, second bool) {
	w := dx
	if !c.bySolve {
		w = c.matrix(c.matrices[0])
	}
	c.eachRow(func(i int) { c.product(w.Row(i), i, dz, c.x.value, second) })
	if c.bySolve {
		c.z.SolveMatrix(dx)
	} else {
		c.Threads.Gemm(dense.N, dense.N, 1, c.inverse, w, 0, dx)
	}
	dense.Symmetrize(dx)
}

// observe returns the observed entries of sym(Z⁻¹W), taking W a row at a time.
func (c *sparseHKM) observe(dz []float64, second bool) []float64 {
	clear(c.sums.Data)
	if dz == nil && !second {
		return c.sums.Row(0)
	}
	shares := c.sums.Rows
	c.threads().For(shares, func(_, share int) {
		w, sums := c.rows.Row(share), c.sums.Row(share)
		for k := share * c.n / shares; k < (share+1)*c.n/shares; k++ {
			c.product(w, k, dz, c.x.value, second)
			inverse := c.inverse.Row(k)
			for e, p := range c.observed {
				sums[e] += (inverse[p.Row]*w[p.Col] + inverse[p.Col]*w[p.Row]) / 2
			}
		}
	})
	for share := 1; share < shares; share++ {
		dense.Axpy(1, c.sums.Row(share), c.sums.Row(0))
	}
	return c.sums.Row(0)
}

func (c *sparseHKM) H(dx, dz []float64, e Extent) {
	if e == Whole {
		c.whole(c.matrix(dx), dz, false)
		return
	}
	for k, v := range c.observe(dz, false) {
		c.matrix(dx).Set(int(c.observed[k].Row), int(c.observed[k].Col), v)
	}
}

func (c *sparseHKM) Aim(mu float64, dx, dz []float64) {
	c.mu, c.corrected = mu, dx != nil
	if c.corrected {
		c.eachRow(func(i int) { c.product(c.second.Row(i), i, dz, c.matrix(dx), false) })
	}
}

func (c *sparseHKM) Complete(dx, dz []float64, e Extent) {
	d := c.matrix(dx)
	if e == Observed {
		for k, v := range c.observe(dz, c.corrected) {
			i, j := int(c.observed[k].Row), int(c.observed[k].Col)
			d.Set(i, j, c.mu*c.inverse.At(i, j)-c.x.value.At(i, j)-v)
		}
		return
	}
	c.whole(d, dz, c.corrected)
	c.eachRow(func(i int) {
		row := d.Row(i)
		inverse, x := c.inverse.Row(i)[:len(row)], c.x.value.Row(i)[:len(row)]
		for j, v := range row {
			row[j] = c.mu*inverse[j] - x[j] - v
		}
	})
}
