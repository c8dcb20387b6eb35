package dd

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/lmic-lang/lmic/internal/dense"
)

// wide returns x with enough bits for exact sums of products.
func wide(x Float) *big.Float {
	z := new(big.Float).SetPrec(2000).SetFloat64(x.Hi)
	return z.Add(z, big.NewFloat(x.Lo))
}

func distance(got Float, want *big.Float) float64 {
	g := wide(got)
	d, _ := g.Sub(g, want).Float64()
	return math.Abs(d)
}

func randomFloat(r *rand.Rand) Float {
	hi := math.Ldexp(r.NormFloat64(), r.IntN(8))
	return Sum(hi, hi*r.Float64()*0x1p-53)
}

func randomMatrix(r *rand.Rand, rows, cols int) Matrix {
	a := New(rows, cols)
	for i := range rows {
		for j := range cols {
			a.Set(i, j, randomFloat(r))
		}
	}
	return a
}

func TestScalarsHaveTwiceThePrecision(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		x, y := randomFloat(r), randomFloat(r)
		check := func(name string, got Float, want *big.Float, scale float64) {
			if d := distance(got, want); !(d <= math.Abs(scale)*0x1p-106) {
				t.Fatalf("%s of %v and %v is off by %g", name, x, y, d)
			}
		}
		check("Sub", x.Sub(y), new(big.Float).Sub(wide(x), wide(y)), 4*(math.Abs(x.Hi)+math.Abs(y.Hi)))
		check("Mul", x.Mul(y), new(big.Float).Mul(wide(x), wide(y)), 8*x.Hi*y.Hi)
		check("Div", x.Div(y), new(big.Float).Quo(wide(x), wide(y)), 16*x.Hi/y.Hi)
		square := x.Mul(x)
		check("InvSqrt", square.InvSqrt(), new(big.Float).Quo(wide(Of(1)), new(big.Float).Sqrt(wide(square))), 16/x.Hi)
	}
}

func TestGemmKeepsItsErrorBound(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for trial := range 120 {
		m, n, k := 1+r.IntN(10), 1+r.IntN(18), []int{0, 1, 5, panelDepth + 3}[trial%4]
		u, op := Update(trial%3), dense.Op(r.IntN(2) == 0)
		a, b, old, frame := randomMatrix(r, m, k), randomMatrix(r, k, n), randomMatrix(r, m, n), New(m+2, n+9)
		c := frame.View(1, 1, m, n)
		c.CopyFrom(old)
		if op == dense.T {
			transposed := New(k, m)
			transposed.CopyTransposed(a)
			Gemm(1, u, op, transposed, b, c)
		} else {
			Gemm(1, u, op, a, b, c)
		}
		for i := range m {
			for j := range n {
				want, size := wide(Float{}), 0.0
				if u != Assign {
					want, size = wide(old.At(i, j)), math.Abs(old.At(i, j).Hi)
				}
				for l := range k {
					p := new(big.Float).Mul(wide(a.At(i, l)), wide(b.At(l, j)))
					if u == Decrease {
						p.Neg(p)
					}
					want.Add(want, p)
					size += math.Abs(a.At(i, l).Hi * b.At(l, j).Hi)
				}
				if d := distance(c.At(i, j), want); !(d <= GemmError(k)*size) {
					t.Fatalf("%d×%d×%d, update %d: entry (%d, %d) is off by %g", m, k, n, u, i, j, d)
				}
				c.Set(i, j, Float{})
			}
		}
		if Dot(frame, frame).Hi != 0 {
			t.Fatalf("%d×%d×%d: Gemm wrote outside c", m, k, n)
		}
	}
}

func norm(a Matrix) float64 { return math.Sqrt(Dot(a, a).Hi) }

func TestFactorSolvesTheSystem(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for _, n := range []int{1, 7, bandRows, bandRows + 1, 150} {
		g, a, x, b := randomMatrix(r, 2*n, n), New(n, n), randomMatrix(r, n, 3), New(n, 3)
		Gemm(2, Assign, dense.T, g, g, a)
		Gemm(1, Assign, dense.N, a, x, b)
		f := NewFactor(n)
		if done := f.Cholesky(2, a); done != n {
			t.Fatalf("order %d: stopped at row %d", n, done)
		}
		f.SolveTransposed(2, b)
		f.Solve(2, b)
		Axpy(Decrease, Of(1), x, b)
		if e := norm(b) / norm(x); !(e < 1e-27) {
			t.Errorf("order %d: the solution is off by %g", n, e)
		}
		a.Set(n/2, n/2, Of(-1))
		if done := f.Cholesky(1, a); done != n/2 {
			t.Errorf("order %d: stopped at row %d, not at the negative pivot", n, done)
		}
	}
}

func BenchmarkGemm(b *testing.B) {
	const n = 500
	r := rand.New(rand.NewPCG(5, 5))
	x, c := randomMatrix(r, n, n), New(n, n)
	for b.Loop() {
		Gemm(1, Assign, dense.N, x, x, c)
	}
	b.ReportMetric(n*n*n*float64(b.N)/b.Elapsed().Seconds()/1e9, "Gmul/s")
}
