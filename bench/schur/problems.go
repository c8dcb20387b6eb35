package main

import (
	"math/rand/v2"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

// randomDense returns a problem of the kind in Frimannslund's thesis: one block of order n, and m
// full constraint matrices with entries uniform in [−1, 1]. A random X ≻ 0 gives b, and a random y
// and Z ≻ 0 give C, so that both sides are strictly feasible.
func randomDense(m, n int) *solver.Problem {
	random := rand.New(rand.NewPCG(uint64(m), uint64(n)))
	uniform := func() float64 { return 2*random.Float64() - 1 }
	definite := func() dense.Matrix {
		root, a := dense.New(n, n), dense.Identity(n)
		for i := range root.Data {
			root.Data[i] = uniform()
		}
		dense.Threads(1).Gemm(dense.N, dense.T, 3/float64(n), root, root, 0.1, a)
		return a
	}
	x, c := definite(), definite()
	b, block := make([]float64, m), solver.Block{Size: n, A: make([]solver.Coefficient, 0, m*n*(n+1)/2)}
	for k := range b {
		y := uniform()
		for i := range n {
			for j := i; j < n; j++ {
				a := uniform()
				block.A = append(block.A, solver.Coefficient{Var: k, Row: i, Col: j, Value: a})
				c.Add(i, j, y*a)
				if b[k] += a * x.At(i, j); j > i {
					b[k] += a * x.At(i, j)
				}
			}
		}
	}
	for i := range n {
		for j := i; j < n; j++ {
			block.C = append(block.C, solver.Entry{Row: i, Col: j, Value: c.At(i, j)})
		}
	}
	return &solver.Problem{B: b, Blocks: []solver.Block{block}}
}
