package lyapunov

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/dense"
)

const one dense.Threads = 1

func gaussian(rng *rand.Rand, rows, cols int) dense.Matrix {
	a := dense.New(rows, cols)
	for i := range a.Data {
		a.Data[i] = rng.NormFloat64()
	}
	return a
}

func expectEqual(t *testing.T, what string, got, want dense.Matrix) {
	t.Helper()
	if off := floats.Distance(got.Data, want.Data, 2); !(off <= 1e-8*floats.Norm(want.Data, 2)) {
		t.Errorf("%s, size %d: off by %g", what, want.Rows, off)
	}
}

func TestEquationsMultiplyBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{1, 2, 3, leafSize, leafSize + 1, 40, 90} {
		a := gaussian(rng, n, n)
		if n > 2 {
			clear(a.Row(1)) // an eigenvalue that a permutation isolates
			a.Set(1, 1, 3)
		}
		s, z, ok := Schur(a)
		if !ok {
			t.Fatalf("no Schur form at size %d", n)
		}
		expectEqual(t, "Schur", one.Mul(dense.N, dense.T, one.Mul(dense.N, dense.N, z, s), z), a)
		v, d := Eigenvectors(s)
		expectEqual(t, "Eigenvectors", one.Mul(dense.N, dense.N, s, v), one.Mul(dense.N, dense.N, v, d))

		c := gaussian(rng, n, n)
		dense.Symmetrize(c)
		for op, solve := range map[dense.Op]func(dense.Threads, dense.Matrix, dense.Matrix){dense.N: Solve, dense.T: SolveTransposed} {
			x := c.Clone()
			solve(one, s, x)
			back := one.Mul(op, dense.N, s, x)
			one.Gemm(dense.N, !op, 1, x, s, 1, back)
			expectEqual(t, "Lyapunov", back, c)
		}
	}
}

func TestRiccatiStabilises(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	a, b := gaussian(rng, 8, 8), gaussian(rng, 8, 3)
	g := one.Mul(dense.N, dense.T, b, b)
	x, ok := Riccati(t.Context(), one, a, g, dense.Identity(8))
	if !ok {
		t.Fatal("no solution")
	}
	closed := a.Clone()
	one.Gemm(dense.N, dense.N, -1, g, x, 1, closed)
	back := one.Mul(dense.N, dense.N, x, closed)
	one.Gemm(dense.T, dense.N, -1, a, x, -1, back)
	expectEqual(t, "Riccati", back, dense.Identity(8))
	s, _, _ := Schur(closed)
	for _, m := range Modes(s) {
		if real(m.Eigenvalue) >= 0 {
			t.Errorf("the closed loop has the eigenvalue %v", m.Eigenvalue)
		}
	}
}
