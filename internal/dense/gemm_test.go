package dense

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func checkProduct(t *testing.T, rng *rand.Rand, m, n, k int, lower bool) {
	t.Helper()
	opA, opB, threads := ops[rng.IntN(2)], ops[rng.IntN(2)], Threads(rng.IntN(6))
	alpha, beta := []float64{1, -0.5, 2, 0}[rng.IntN(4)], []float64{0, 1, -1.5}[rng.IntN(3)]
	a, b, c := randomOp(rng, opA, m, k), randomOp(rng, opB, k, n), random(rng, m, n)
	want := reference(opA, opB, a.Matrix, b.Matrix)
	for i := range m {
		for j := range n {
			want.Set(i, j, alpha*want.At(i, j)+beta*c.At(i, j))
			if lower && j > i {
				want.Set(i, j, c.At(i, j))
			} else if beta == 0 {
				c.Set(i, j, math.NaN())
			}
		}
	}
	if lower {
		threads.GemmLower(opA, opB, alpha, a.Matrix, b.Matrix, beta, c.Matrix)
	} else {
		threads.Gemm(opA, opB, alpha, a.Matrix, b.Matrix, beta, c.Matrix)
	}
	if !c.holds(want) {
		t.Fatalf("%d×%d×%d, transposed %v %v, lower %v, alpha %g, beta %g, %d threads", m, n, k, opA, opB, lower, alpha, beta, threads)
	}
}

func TestProductAtEveryEdgeOfATile(t *testing.T) {
	onEachKernel(t, func(t *testing.T, rng *rand.Rand) {
		for m := range 34 {
			for n := range 51 {
				checkProduct(t, rng, m, n, rng.IntN(7), false)
				checkProduct(t, rng, m+n, m, 1+rng.IntN(7), true)
			}
		}
	})
}

func TestProductAcrossBlocks(t *testing.T) {
	sizes := []int{1, 2, 8, 9, 47, 49, 81, 100, blockCols, blockCols + 1, blockDepth + 1, 301}
	onEachKernel(t, func(t *testing.T, rng *rand.Rand) {
		size := func() int { return sizes[rng.IntN(len(sizes))] }
		for range 80 {
			m, n := size(), size()
			checkProduct(t, rng, m, n, size(), false)
			checkProduct(t, rng, max(m, n), []int{m, n}[rng.IntN(2)], size(), true)
		}
		for range 4 {
			checkProduct(t, rng, 530, 530, 20, true)
			checkProduct(t, rng, 30, 530, 530, false)
			checkProduct(t, rng, 1100, 20, 90, false)
		}
	})
}

func TestProductWithOneCompactColumn(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, op := range ops {
		a, x := randomOp(rng, op, 130, 90).Matrix, column(randomVector(rng, 90))
		if !agree(Threads(1).Mul(op, N, a, x), reference(op, N, a, x)) {
			t.Errorf("transposed %v", op)
		}
	}
}

func TestProductRepeatsExactly(t *testing.T) {
	a := random(rand.New(rand.NewPCG(1, 2)), 300, 300).Matrix
	first := Threads(3).Mul(N, T, a, a)
	for range 5 {
		if !slices.Equal(Threads(3).Mul(N, T, a, a).Data, first.Data) {
			t.Fatal("two runs differ")
		}
	}
}

func TestMisfitPanics(t *testing.T) {
	for name, a := range map[string]Matrix{"shape": New(3, 2), "storage": {Rows: 3, Cols: 3, Stride: 3, Data: make([]float64, 8)}} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("no panic")
				}
			}()
			Threads(1).Gemm(N, N, 1, a, New(3, 3), 0, New(3, 3))
		})
	}
}

func TestVectorProducts(t *testing.T) {
	onEachKernel(t, func(t *testing.T, rng *rand.Rand) {
		for _, n := range append(orders, 1103) {
			x, y := randomVector(rng, n), random(rng, 1, n)
			if want := reference(N, N, y.Matrix, column(x)); !agree(column([]float64{Dot(x, y.Row(0))}), want) {
				t.Errorf("Dot of %d", n)
			}
			want := y.Clone()
			for i, v := range x {
				want.Add(0, i, 3*v)
			}
			if Axpy(3, x, y.Row(0)); !y.holds(want) {
				t.Errorf("Axpy of %d", n)
			}
			for _, m := range []int{0, 1, 6, 25, 301} {
				for _, op := range ops {
					a, y := randomOp(rng, op, m, n), random(rng, 1, m)
					want := reference(T, !op, column(x), a.Matrix)
					Axpy(-2, y.Row(0), want.Data)
					if Threads(2).Gemv(op, 1, a.Matrix, x, -2, y.Row(0)); !y.holds(want) {
						t.Errorf("Gemv of %d×%d, transposed %v", m, n, op)
					}
				}
			}
		}
	})
}

func TestSymmetricProduct(t *testing.T) {
	onEachKernel(t, func(t *testing.T, rng *rand.Rand) {
		for _, n := range append(orders, 901) {
			a, x, y := random(rng, n, n), randomVector(rng, n), random(rng, 1, n)
			MirrorLower(a.Matrix)
			want := reference(T, N, column(x), a.Matrix)
			Axpy(1.5, y.Row(0), want.Data)
			rescale(2, want.Data)
			fillUpper(a.Matrix, math.NaN())
			if Threads(3).Symv(2, a.Matrix, x, 3, y.Row(0)); !y.holds(want) {
				t.Errorf("order %d", n)
			}
		}
	})
}

func TestTransposition(t *testing.T) {
	onEachKernel(t, func(t *testing.T, rng *rand.Rand) {
		for _, n := range orders {
			a := random(rng, n, orders[rng.IntN(len(orders))])
			b := random(rng, a.Cols, n)
			if b.CopyTransposed(a.Matrix); !b.holds(reference(T, N, a.Matrix, Identity(n))) {
				t.Errorf("transpose of %d×%d", n, a.Cols)
			}
			a = random(rng, n, n)
			transposed := a.Transpose()
			if TransposeSquare(a.Matrix); !a.holds(transposed) {
				t.Errorf("TransposeSquare of %d", n)
			}
			mean := New(n, n)
			for i := range n {
				for j := range n {
					mean.Set(i, j, (a.At(i, j)+a.At(j, i))/2)
				}
			}
			if Symmetrize(a.Matrix); !a.holds(mean) {
				t.Errorf("Symmetrize of %d", n)
			}
			fillUpper(a.Matrix, math.NaN())
			if MirrorLower(a.Matrix); !a.holds(mean) {
				t.Errorf("MirrorLower of %d", n)
			}
		}
	})
}
