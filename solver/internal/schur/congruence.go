package schur

import (
	"math"

	"github.com/lmic-lang/lmic/internal/dense"
)

const (
	// The sweeps that choose T. Few are needed, since each choice begins from the one before.
	whiteningSweeps, powerSweeps = 2, 3
	// whiteningShift keeps T finite where the products vanish.
	whiteningShift = 1e-12
)

// product is the quadratic form weight·trace(P·f·P·g) on symmetric matrices P.
type product struct {
	weight   float64
	f, g     dense.Matrix
	definite bool // whether f and g are semidefinite and the weight positive
}

// congruence approximates a sum of products by its diagonal in the unknowns Q of P = TQT'. The
// entries of P are a poor basis, since the iterates grow large on subspaces that have nothing to do
// with them. T is chosen to make two matrices diagonal, which is exact if every f and g is a
// combination of those two.
type congruence struct {
	first    int // of the unknowns: the upper triangle of P, by columns
	products []product
	threads  dense.Threads

	t, a, b dense.Matrix // T and scratch
	roots   []float64    // of the inverse diagonal
}

func newCongruence(first, n int, t dense.Threads) *congruence {
	return &congruence{first: first, threads: t, t: dense.Identity(n), a: dense.New(n, n), b: dense.New(n, n), roots: make([]float64, n*(n+1)/2)}
}

// of returns the variable's part of v.
func (c *congruence) of(v []float64) []float64 { return v[c.first:][:len(c.roots)] }

// transform overwrites dst with op(T)·src·op(T)'. They may be the same, but not c.b.
func (c *congruence) transform(dst dense.Matrix, op dense.Op, src dense.Matrix) {
	c.threads.Gemm(op, dense.N, 1, c.t, src, 0, c.b)
	c.threads.Gemm(dense.N, !op, 1, c.b, c.t, 0, dst)
}

// contract overwrites dst with Σ weight·(⟨g, e⟩f + ⟨f, e⟩g) over the definite products, for e given
// in the basis T and dst returned in it. It overwrites e.
func (c *congruence) contract(dst, e dense.Matrix) {
	c.transform(e, dense.N, e)
	clear(dst.Data)
	for _, p := range c.products {
		if !p.definite {
			continue
		}
		var fe, ge float64
		for i := range e.Rows {
			fe, ge = fe+dense.Dot(p.f.Row(i), e.Row(i)), ge+dense.Dot(p.g.Row(i), e.Row(i))
		}
		for i := range e.Rows {
			dense.Axpy(p.weight*ge, p.f.Row(i), dst.Row(i))
			dense.Axpy(p.weight*fe, p.g.Row(i), dst.Row(i))
		}
	}
	c.transform(dst, dense.T, dst)
}

// whiten changes T so that the contraction of the identity becomes the identity. Repeated, that finds
// the one product trace(PNPN) that is most like the sum, with N = (TT')⁻¹.
func (c *congruence) whiten() bool {
	n := c.t.Rows
	c.contract(c.a, dense.Identity(n))
	mean := trace(c.a) / float64(n)
	for i := range c.a.Data {
		c.a.Data[i] /= mean
	}
	for i := range n {
		c.a.Add(i, i, whiteningShift)
	}
	if !c.threads.Cholesky(c.a) {
		return false
	}
	c.threads.Trsm(dense.Right, dense.T, c.a, c.t)
	return true
}

// rotate finds the second Kronecker factor by the power method on matrices without trace, and turns
// T to its eigenvectors.
func (c *congruence) rotate() bool {
	n := c.t.Rows
	e, next := dense.New(n, n), dense.New(n, n)
	for i := range n {
		e.Set(i, i, float64(i))
	}
	for range powerSweeps {
		mean := trace(e) / float64(n)
		for i := range n {
			e.Add(i, i, -mean)
		}
		c.contract(next, e)
		size := math.Sqrt(dense.Dot(next.Data, next.Data))
		if size == 0 {
			return true
		}
		for i, v := range next.Data {
			e.Data[i] = v / size
		}
	}
	if _, ok := c.threads.SymEigen(e); !ok {
		return false
	}
	c.t = c.threads.Mul(dense.N, dense.N, c.t, e)
	return true
}

func trace(a dense.Matrix) (sum float64) {
	for i := range a.Rows {
		sum += a.At(i, i)
	}
	return sum
}

// factor chooses T and computes the diagonal. It reports whether rounding has allowed that.
func (c *congruence) factor() bool {
	ok := true
	for range whiteningSweeps {
		ok = ok && c.whiten()
	}
	if ok = ok && c.rotate() && c.setRoots(); !ok {
		c.t = dense.Identity(c.t.Rows)
	}
	return ok
}

// setRoots sums trace(E·f·E·g) = fᵢᵢgⱼⱼ + fⱼⱼgᵢᵢ + fᵢⱼgᵢⱼ + fⱼᵢgⱼᵢ over the products in the basis T, for
// each E = eᵢeⱼ' + eⱼeᵢ'. It reports whether every sum is positive.
func (c *congruence) setRoots() bool {
	n := c.t.Rows
	f, g, half, diagonal := c.a, dense.New(n, n), dense.New(n, n), make([]float64, n)
	for _, p := range c.products {
		c.transform(f, dense.T, p.f)
		c.transform(g, dense.T, p.g)
		for i := range n {
			diagonal[i] = g.At(i, i)
		}
		for i := range n {
			row, fi, gi := half.Row(i), f.Row(i), g.Row(i)
			for j := range row {
				row[j] += p.weight * (fi[i]*diagonal[j] + fi[j]*gi[j])
			}
		}
	}
	for j, k := 0, 0; j < n; j++ {
		for i := 0; i <= j; i, k = i+1, k+1 {
			d := half.At(i, j) + half.At(j, i)
			if i == j {
				d /= 4 // the unknown stands for E/2
			}
			if c.roots[k] = 1 / math.Sqrt(d); !positiveFinite(c.roots[k]) {
				return false
			}
		}
	}
	return true
}

func positiveFinite(x float64) bool { return x > 0 && x <= math.MaxFloat64 }

// transformCost estimates forward or backward, and factorCost estimates factor.
func (c *congruence) transformCost() float64 {
	n := float64(c.t.Rows)
	return 4*n*n*n + 4*gatherCost*n*n + 4*callCost
}

func (c *congruence) factorCost() float64 {
	n := float64(c.t.Rows)
	return 2*float64(whiteningSweeps+powerSweeps+len(c.products))*c.transformCost() + eigenCost*n*n*n
}

// forward takes a gradient in P to one in Q, and scales it.
func (c *congruence) forward(v []float64) {
	c.unpack(v, 0.5)
	c.transform(c.a, dense.T, c.a)
	c.pack(v, 2)
	c.scale(v)
}

// backward is the transpose of forward.
func (c *congruence) backward(v []float64) {
	c.scale(v)
	c.unpack(v, 1)
	c.transform(c.a, dense.N, c.a)
	c.pack(v, 1)
}

func (c *congruence) scale(v []float64) {
	for k, r := range c.roots {
		v[k] *= r
	}
}

// unpack makes c.a the symmetric matrix with the triangle v, times off outside the diagonal.
func (c *congruence) unpack(v []float64, off float64) {
	for i := range c.a.Rows {
		row := c.a.Row(i)
		for j, x := range v[:i] {
			row[j] = off * x
		}
		row[i], v = v[i], v[i+1:]
	}
	dense.MirrorLower(c.a)
}

// pack overwrites v with the triangle of c.a, times off outside the diagonal.
func (c *congruence) pack(v []float64, off float64) {
	for i := range c.a.Rows {
		row := c.a.Row(i)
		for j, x := range row[:i] {
			v[j] = off * x
		}
		v[i], v = row[i], v[i+1:]
	}
}
