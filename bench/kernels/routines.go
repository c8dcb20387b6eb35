package main

import (
	"math/rand/v2"

	"github.com/lmic-lang/lmic/internal/dense"
)

// routine is a kernel under the name that peer.py knows it by.
type routine struct {
	name  string
	flops func(n float64) float64
	input func(*operands) dense.Matrix // what c holds before the call
	call  func(dense.Threads, *operands)
}

// thin is the short side of the skinny products, as in peer.py.
const thin = 4

// operands are a positive definite a, its factor l, the output c, and two matrices with a short side.
type operands struct {
	a, l, c, tall, tallOut dense.Matrix
	work                   dense.EigenWork
}

func newOperands(n int) *operands {
	o := &operands{a: dense.New(n, n), c: dense.New(n, n), tall: dense.New(n, thin), tallOut: dense.New(n, thin)}
	rng := rand.New(rand.NewPCG(1, 1))
	for _, data := range [][]float64{o.a.Data, o.tall.Data} {
		for i := range data {
			data[i] = rng.Float64()
		}
	}
	dense.MirrorLower(o.a)
	for i := range n {
		o.a.Add(i, i, float64(n))
	}
	o.l = o.a.Clone()
	dense.Threads(1).Cholesky(o.l)
	return o
}

func routines() []routine {
	const n, t = dense.N, dense.T
	cubic := func(c float64) func(float64) float64 { return func(n float64) float64 { return c * n * n * n } }
	square := func(c float64) func(float64) float64 { return func(n float64) float64 { return c * n * n } }
	a := func(o *operands) dense.Matrix { return o.a }
	l := func(o *operands) dense.Matrix { return o.l }
	return []routine{
		{"gemm", cubic(2), a, func(th dense.Threads, o *operands) { th.Gemm(n, n, 1, o.a, o.l, 0, o.c) }},
		{"gemm-nt", cubic(2), a, func(th dense.Threads, o *operands) { th.Gemm(n, t, 1, o.a, o.l, 0, o.c) }},
		{"gemm-tn", cubic(2), a, func(th dense.Threads, o *operands) { th.Gemm(t, n, 1, o.a, o.l, 0, o.c) }},
		{"cholesky", cubic(1. / 3), a, func(th dense.Threads, o *operands) { th.Cholesky(o.c) }},
		{"syrk", cubic(1), a, func(th dense.Threads, o *operands) { th.Syrk(n, 1, o.a, 0, o.c) }},
		{"trsm", cubic(1), a, func(th dense.Threads, o *operands) { th.Trsm(dense.Left, n, o.l, o.c) }},
		{"trsm-right", cubic(1), a, func(th dense.Threads, o *operands) { th.Trsm(dense.Right, t, o.l, o.c) }},
		{"trmm", cubic(1), a, func(th dense.Threads, o *operands) { th.Trmm(dense.Left, t, o.l, o.c) }},
		{"inverse", cubic(2. / 3), l, func(th dense.Threads, o *operands) { th.CholeskyInverse(o.c) }},
		{"rank-4", square(2 * thin), a, func(th dense.Threads, o *operands) { th.Gemm(n, t, 1, o.tall, o.tall, 1, o.c) }},
		{"4-columns", square(2 * thin), a, func(th dense.Threads, o *operands) { th.Gemm(n, n, 1, o.c, o.tall, 0, o.tallOut) }},
		{"gemv", square(2), a, func(th dense.Threads, o *operands) { th.Gemv(n, 1, o.c, o.tall.Data, 0, o.tallOut.Data) }},
		{"gemv-t", square(2), a, func(th dense.Threads, o *operands) { th.Gemv(t, 1, o.c, o.tall.Data, 0, o.tallOut.Data) }},
		{"symv", square(2), a, func(th dense.Threads, o *operands) { th.Symv(1, o.c, o.tall.Data, 0, o.tallOut.Data) }},
		{"trsv", square(2), a, func(_ dense.Threads, o *operands) {
			dense.Trsv(n, o.l, o.c.Row(0))
			dense.Trsv(t, o.l, o.c.Row(0))
		}},
		{"least-eigenvalue", cubic(4. / 3), a, func(_ dense.Threads, o *operands) { o.work.MinEigenvalue(o.c) }},
		{"eigenvalues", cubic(4. / 3), a, func(th dense.Threads, o *operands) { th.SymEigenvalues(o.c) }},
		{"eigenvectors", cubic(9), a, func(th dense.Threads, o *operands) { th.SymEigen(o.c) }},
	}
}
