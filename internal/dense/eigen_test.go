package dense

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// symmetricKinds give the entry (i, j), i ≥ j, of matrices that eigenvalue codes find hard.
var symmetricKinds = map[string]func(rng *rand.Rand, n, i, j int) float64{
	"random":   func(rng *rand.Rand, _, _, _ int) float64 { return rng.NormFloat64() },
	"zero":     func(*rand.Rand, int, int, int) float64 { return 0 },
	"rank one": func(_ *rand.Rand, n, i, j int) float64 { return float64((i+1)*(j+1)) / float64(n*n) },
	"cluster": func(rng *rand.Rand, _, i, j int) float64 {
		return indicator(i == j)*float64(i%2) + 1e-13*rng.NormFloat64()
	},
	"graded up":   func(rng *rand.Rand, n, i, j int) float64 { return math.Ldexp(rng.NormFloat64(), 4*(i+j-2*n+2)) },
	"graded down": func(rng *rand.Rand, _, i, j int) float64 { return math.Ldexp(rng.NormFloat64(), -4*(i+j)) },
	"path":        func(_ *rand.Rand, _, i, j int) float64 { return indicator(i == j+1) },
	"wilkinson": func(_ *rand.Rand, n, i, j int) float64 {
		return (indicator(i == j+1) - indicator(i == j)*math.Abs(float64(i-n/2))) / float64(n)
	},
}

func indicator(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

func symmetric(rng *rand.Rand, n int, entry func(rng *rand.Rand, n, i, j int) float64) Matrix {
	a := New(n, n)
	for i := range n {
		for j := range i + 1 {
			a.Set(i, j, entry(rng, n, i, j))
		}
	}
	MirrorLower(a)
	return a
}

func checkEigen(t *testing.T, rng *rand.Rand, full Matrix, scale float64) {
	t.Helper()
	n := full.Rows
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(n, full.Data), false) {
		t.Fatal("gonum failed")
	}
	want := eigen.Values(nil)
	input := func() framed {
		a := random(rng, n, n)
		for i := range n {
			copy(a.Row(i), full.Row(i))
			rescale(scale, a.Row(i))
		}
		fillUpper(a.Matrix, math.NaN())
		return a
	}
	var work EigenWork
	if got := work.MinEigenvalue(input().Matrix) / scale; !agree(column([]float64{got}), column(want[:1])) {
		t.Errorf("order %d: least eigenvalue %g, want %g", n, got, want[0])
	}
	values, ok := Threads(2).SymEigenvalues(input().Matrix)
	if rescale(1/scale, values); !ok || !agree(column(values), column(want)) {
		t.Errorf("order %d: SymEigenvalues", n)
	}
	q := input()
	values, ok = Threads(2).SymEigen(q.Matrix)
	diagonal := New(n, n)
	for i, v := range values {
		diagonal.Set(i, i, v/scale)
	}
	rescale(1/scale, values)
	if !ok || !agree(column(values), column(want)) || !q.holds(q.Matrix) ||
		!agree(reference(T, N, q.Matrix, q.Matrix), Identity(n)) ||
		!agree(reference(N, N, full, q.Matrix), reference(N, N, q.Matrix, diagonal)) {
		t.Errorf("order %d: SymEigen", n)
	}
}

func TestSymmetricEigenproblem(t *testing.T) {
	for name, entry := range symmetricKinds {
		t.Run(name, func(t *testing.T) {
			onEachKernel(t, func(t *testing.T, rng *rand.Rand) {
				for _, n := range []int{1, 2, 3, 4, 9, 10, 21, 32, 33, reflectorBlock + 1, reflectorBlock + 2, 111} {
					checkEigen(t, rng, symmetric(rng, n, entry), []float64{1, 1e-200, 1e200, 1e-28}[rng.IntN(4)])
				}
			})
		})
	}
}

func TestSymmetricEigenproblemOnThreads(t *testing.T) {
	onEachKernel(t, func(t *testing.T, rng *rand.Rand) {
		checkEigen(t, rng, symmetric(rng, 301, symmetricKinds["random"]), 1)
	})
}

func TestEigenvaluesBesideATinyBlock(t *testing.T) {
	for _, n := range []int{2, 4, 30} {
		a := symmetric(nil, n, func(_ *rand.Rand, _, i, j int) float64 { return 1e-130 * indicator(j > 0 && i <= j+1) })
		a.Set(0, 0, 1)
		if values, ok := Threads(1).SymEigenvalues(a); !ok || values[n-1] != 1 || math.Abs(values[0]) > 1e-129 || values[n-2] > 1e-129 {
			t.Errorf("order %d: got %g", n, values)
		}
	}
}

func TestEigenproblemOfEmptyAndNonFinite(t *testing.T) {
	var work EigenWork
	if values, ok := Threads(1).SymEigen(Matrix{}); !ok || len(values) != 0 || !math.IsInf(work.MinEigenvalue(Matrix{}), 1) {
		t.Error("empty matrix")
	}
	for _, bad := range []float64{math.NaN(), math.Inf(-1)} {
		a := Identity(4)
		a.Set(2, 1, bad)
		_, valuesOK := Threads(1).SymEigenvalues(a.Clone())
		_, vectorsOK := Threads(1).SymEigen(a.Clone())
		if valuesOK || vectorsOK || !math.IsNaN(work.MinEigenvalue(a)) {
			t.Errorf("%g was accepted", bad)
		}
	}
}

func TestSmallOperandsAllocateNothing(t *testing.T) {
	_, l := randomFactor(rand.New(rand.NewPCG(1, 2)), 10)
	a, threads := New(10, 10), Threads(4)
	var work EigenWork
	allocations := testing.AllocsPerRun(10, func() {
		threads.Syrk(T, 1, l, 0, a)
		threads.Cholesky(a)
		threads.Trsm(Left, T, l, a)
		threads.Gemv(T, 1, l, l.Row(9), 1, a.Row(9))
		work.MinEigenvalue(a)
	})
	if allocations > 0 {
		t.Errorf("%g allocations", allocations)
	}
}
