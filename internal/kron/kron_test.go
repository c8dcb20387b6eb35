package kron

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/blas/blas64"

	"github.com/lmic-lang/lmic/internal/dense"
)

// The operator is held equal to the sparse form in package conic, which has both.

// placed returns a matrix that is random in count rows from first on, and otherwise zero.
func placed(rng *rand.Rand, rows, cols, first, count int) dense.Matrix {
	a := dense.New(rows, cols)
	for i := range count * cols {
		a.Data[first*cols+i] = rng.NormFloat64()
	}
	return a
}

func selection(rows, cols int) dense.Matrix {
	e := dense.New(rows, cols)
	e.View(0, 0, cols, cols).CopyFrom(dense.Identity(cols))
	return e
}

func TestCompressReachesTheLeastRank(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	e, a, b, c := selection(6, 4), placed(rng, 6, 4, 0, 4), placed(rng, 6, 4, 4, 2), placed(rng, 6, 4, 0, 6)
	sum := func(x, y dense.Matrix) dense.Matrix { return combine([]float64{1, 1}, []dense.Matrix{x, y}) }
	scaled := func(s float64, x dense.Matrix) dense.Matrix { return combine([]float64{s}, []dense.Matrix{x}) }
	for _, test := range []struct {
		name   string
		mirror float64
		terms  []Term
		rank   int
	}{
		{"the variable itself", 1, []Term{{scaled(0.5, e), e, 1}}, 1},
		{"continuous KYP", 1, []Term{{a, e, 0.5}, {scaled(0.3, e), a, 1}, {e, b, 1}, {e, e, 0.1}}, 2},
		{"discrete KYP", 1, []Term{{a, a, 0.5}, {e, e, -0.5}, {a, b, 1}, {b, b, 0.5}}, 2},
		{"discrete KYP, transposed", 1, []Term{{b, b, 0.5}, {b, a, 0.5}, {e, e, -0.5}, {a, b, 0.5}, {a, a, 0.5}}, 2},
		{"cancelling", 1, []Term{{a, e, 1}, {e, a, -1}}, 0},
		{"skew", -1, []Term{{a, e, 1}, {e, a, 1}}, 0},
		{"full, not to be swapped", 0, []Term{{a, e, 1}, {e, a, 1}}, 4},
		{"full, dependent", 0, []Term{{a, e, 1}, {b, c, 1}, {sum(a, b), b, 1}}, 4},
		{"a tiny difference counts", 1, []Term{{a, e, 1}, {sum(a, scaled(1e-30, b)), c, 1}}, 4},
	} {
		v := Variable{Rows: 4, Cols: 4, Mirror: test.mirror, Terms: test.terms}
		y, want, got := placed(rng, 1, 16, 0, 1).Data, dense.New(6, 6), dense.New(6, 6)
		New(6, []Variable{v}, nil).Apply(blas64.General(want), y, 1)
		v.Compress()
		New(6, []Variable{v}, nil).Apply(blas64.General(got), y, 1)
		if Rank(v.Terms) != test.rank {
			t.Errorf("%s: rank %d, want %d", test.name, Rank(v.Terms), test.rank)
		}
		for i := range want.Data {
			if !(math.Abs(got.Data[i]-want.Data[i]) < 1e-13) {
				t.Fatalf("%s: value %v, want %v", test.name, got.Data, want.Data)
			}
		}
	}
}

func TestKernelsAgree(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		var s [lanes]outer
		for i := range s {
			s[i] = outer{placed(rng, 1, 20, 0, 1).Data, placed(rng, 1, 20, 0, 1).Data, rng.NormFloat64()}
		}
		c := columns{first: rng.IntN(10), count: rng.IntN(10), length: rng.IntN(10), growth: rng.IntN(2), gap: rng.IntN(2)}
		got := placed(rng, 1, 200, 0, 1)
		want := got.Clone()
		addColumns(got.Data, &s, c)
		addColumnsGo(want.Data, &s, c)
		for i := range want.Data {
			if !(math.Abs(got.Data[i]-want.Data[i]) < 1e-13) {
				t.Fatalf("%+v: entry %d is %g, want %g", c, i, got.Data[i], want.Data[i])
			}
		}
	}
}

// BenchmarkAddSchur assembles a KYP block of 50 states for the HKM direction.
func BenchmarkAddSchur(b *testing.B) {
	rng := rand.New(rand.NewPCG(5, 6))
	v := Variable{Rows: 50, Cols: 50, Mirror: 1, Terms: []Term{{placed(rng, 54, 50, 0, 54), selection(54, 50), 1}}}
	o, m := New(54, []Variable{v}, nil), dense.New(v.unknowns(), v.unknowns())
	x, z := placed(rng, 54, 54, 0, 54), placed(rng, 54, 54, 0, 54)
	dense.Symmetrize(x)
	dense.Symmetrize(z)
	for b.Loop() {
		o.AddSchur(blas64.General(m), blas64.General(x), blas64.General(z), 1)
	}
}
