package dense

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestTriangularProductAndSolve(t *testing.T) {
	onEachKernel(t, func(t *testing.T, rng *rand.Rand) {
		for _, n := range append(orders, 2*leafOrder+11) {
			l, full := randomFactor(rng, n)
			for _, count := range []int{0, 1, 2 + rng.IntN(30), leafCols + 1 + rng.IntN(9)} {
				for kind := range 4 {
					side, op, threads := Side(kind&1 != 0), Op(kind&2 != 0), Threads(1+rng.IntN(3))
					b := randomOp(rng, Op(side), n, count)
					original := b.Clone()
					var want Matrix
					if side == Left {
						want = reference(op, N, full, original)
					} else {
						want = reference(N, op, original, full)
					}
					if threads.Trmm(side, op, l.Matrix, b.Matrix); !b.holds(want) {
						t.Fatalf("Trmm of %d by %d, right %v, transposed %v", n, count, side, op)
					}
					if threads.Trsm(side, op, l.Matrix, b.Matrix); !b.holds(original) {
						t.Fatalf("Trsm of %d by %d, right %v, transposed %v", n, count, side, op)
					}
				}
			}
			for _, op := range ops {
				x := random(rng, 1, n)
				original := x.Clone()
				if Trmv(op, l.Matrix, x.Row(0)); !x.holds(reference(N, !op, original, full)) {
					t.Fatalf("Trmv of %d, transposed %v", n, op)
				}
				if Trsv(op, l.Matrix, x.Row(0)); !x.holds(original) {
					t.Fatalf("Trsv of %d, transposed %v", n, op)
				}
			}
		}
	})
}

func TestCholeskyAndInverse(t *testing.T) {
	onEachKernel(t, func(t *testing.T, rng *rand.Rand) {
		for _, n := range append(orders, 2*leafOrder+11) {
			l, full := randomFactor(rng, n)
			square, a := reference(N, T, full, full), random(rng, n, n)
			a.CopyFrom(square)
			fillUpper(a.Matrix, math.NaN())
			if !Threads(2).Cholesky(a.Matrix) || !a.holds(l.Matrix) {
				t.Fatalf("Cholesky of %d", n)
			}
			Threads(2).CholeskyInverse(a.Matrix)
			if !a.holds(a.Transpose()) || !agree(reference(N, N, a.Matrix, square), Identity(n)) {
				t.Fatalf("CholeskyInverse of %d", n)
			}
			Threads(2).InvertLower(l.Matrix)
			inverse := Identity(n)
			Threads(1).Trsm(Left, N, full, inverse)
			if fillUpper(inverse, math.NaN()); !l.holds(inverse) {
				t.Fatalf("InvertLower of %d", n)
			}
		}
	})
}

func TestCholeskyRefuses(t *testing.T) {
	onEachKernel(t, func(t *testing.T, rng *rand.Rand) {
		for _, n := range orders[1:] {
			for _, bad := range []float64{math.NaN(), math.Inf(1), -2} {
				i := rng.IntN(n)
				for _, j := range []int{i, rng.IntN(i + 1)} {
					a := Identity(n)
					if a.Set(i, j, bad); Threads(2).Cholesky(a) {
						t.Fatalf("order %d with %g at (%d, %d)", n, bad, i, j)
					}
				}
			}
		}
	})
}

func TestGuardedCholeskyReplacesDependentPivots(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{5, 40, 263} {
		_, rows := randomFactor(rng, n)
		dependent := []int{2, n - 1}
		for _, i := range dependent {
			copy(rows.Row(i), rows.Row(i-1))
		}
		want := reference(N, T, rows, rows)
		l := want.Clone()
		replaced, ok := Threads(2).CholeskyGuarded(l, slices.Repeat([]float64{1e-10}, n), slices.Repeat([]float64{7}, n))
		for _, i := range dependent {
			want.Add(i, i, 7)
		}
		if fillUpper(l, 0); !ok || replaced != len(dependent) || !agree(reference(N, T, l, l), want) {
			t.Errorf("order %d: %d pivots replaced, finite %v", n, replaced, ok)
		}
	}
}
