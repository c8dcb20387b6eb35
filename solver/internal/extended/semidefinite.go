package extended

import (
	"github.com/lmic-lang/lmic/internal/dd"
	"github.com/lmic-lang/lmic/internal/dense"
)

// semidefinite is the cone of positive semidefinite matrices.
type semidefinite struct {
	threads      dense.Threads
	x, inverse   dd.Matrix
	factor       *dd.Factor
	rootX, rootZ root
	first, then  dd.Matrix // scratch
	eigen        dense.EigenWork
	schur        schurPlan
}

// root is the W with W·A·W' = I for a positive definite A, and its transpose.
type root struct{ w, transposed dd.Matrix }

func newSemidefinite(t dense.Threads, b *Block, groups [][]Entry) *semidefinite {
	n := b.Size
	return &semidefinite{
		threads: t, factor: dd.NewFactor(n), first: dd.New(n, n), then: dd.New(n, n),
		rootX: root{dd.New(n, n), dd.New(n, n)}, rootZ: root{dd.New(n, n), dd.New(n, n)},
		schur: planSchur(n, groups),
	}
}

func (c *semidefinite) moveTo(x, z, inverse dd.Matrix) bool {
	if !c.findRoot(c.rootX, x) || !c.findRoot(c.rootZ, z) {
		return false
	}
	c.x, c.inverse = x, inverse
	dd.Gemm(c.threads, dd.Assign, dense.N, c.rootZ.transposed, c.rootZ.w, inverse)
	return true
}

func (c *semidefinite) findRoot(r root, a dd.Matrix) bool {
	if c.factor.Cholesky(c.threads, a) < a.Rows {
		return false
	}
	clearMatrix(r.w)
	for i := range a.Rows {
		r.w.Set(i, i, dd.Of(1))
	}
	c.factor.SolveTransposed(c.threads, r.w)
	r.transposed.CopyTransposed(r.w)
	return true
}

func (c *semidefinite) product(out, left, right dd.Matrix) {
	dd.Gemm(c.threads, dd.Assign, dense.N, left, right, c.first)
	dd.Gemm(c.threads, dd.Assign, dense.N, c.first, c.inverse, out)
	symmetrize(&out)
}

func symmetrize(a *dd.Matrix) {
	for i := range a.Rows {
		for j := range i {
			sum := a.At(i, j).Add(a.At(j, i))
			mean := dd.Float{Hi: sum.Hi / 2, Lo: sum.Lo / 2}
			a.Set(i, j, mean)
			a.Set(j, i, mean)
		}
	}
}

func (c *semidefinite) addSchur(m dd.Matrix) { c.schur.add(c.threads, m, c.x, c.inverse) }

func (c *semidefinite) reach(dx, dz dd.Matrix) (primal, dual float64) {
	return c.least(c.rootX, dx), c.least(c.rootZ, dz)
}

// stepAccuracy is the absolute error allowed in the eigenvalue that limits a step.
const stepAccuracy = 1e-3

// least returns the least eigenvalue of W·d·W'. Double precision is enough once that is formed, and
// until W is very ill-conditioned also for forming it.
func (c *semidefinite) least(r root, d dd.Matrix) float64 {
	scaled := c.then.Rounded()
	if size := norm(r.w); roundoff*size*size*norm(d) <= stepAccuracy {
		c.threads.Gemm(dense.N, dense.N, 1, r.w.Rounded(), d.Rounded(), 0, c.first.Rounded())
		c.threads.Gemm(dense.N, dense.N, 1, c.first.Rounded(), r.transposed.Rounded(), 0, scaled)
	} else {
		dd.Gemm(c.threads, dd.Assign, dense.N, r.w, d, c.first)
		dd.Gemm(c.threads, dd.Assign, dense.N, c.first, r.transposed, c.then)
	}
	return c.eigen.MinEigenvalue(scaled)
}
