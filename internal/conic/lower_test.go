package conic

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas/blas64"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

func gaussian(rng *rand.Rand, rows, cols int) dense.Matrix {
	a := dense.New(rows, cols)
	for i := range a.Data {
		a.Data[i] = rng.NormFloat64()
	}
	return a
}

func gaussianSymmetric(rng *rand.Rand, n int) dense.Matrix {
	a := gaussian(rng, n, n)
	dense.Symmetrize(a)
	return a
}

// relatedFactor returns a dense factor, a selection, or a combination of earlier factors.
func relatedFactor(rng *rand.Rand, rows, cols int, earlier *[]dense.Matrix) dense.Matrix {
	a := dense.New(rows, cols)
	switch kind := rng.IntN(5); {
	case kind == 0:
		for j := range cols {
			a.Set(rng.IntN(rows), j, 1)
		}
	case kind == 1 || len(*earlier) == 0:
		a = gaussian(rng, rows, cols)
	default:
		for range 1 + rng.IntN(2) {
			dense.Axpy(float64(rng.IntN(5)-2), (*earlier)[rng.IntN(len(*earlier))].Data, a.Data)
		}
	}
	*earlier = append(*earlier, a)
	return a
}

// randomTermBlock returns a block with variables of every structure, and its number of unknowns.
func randomTermBlock(rng *rand.Rand) (b Block, m int) {
	b.Size = 2 + rng.IntN(18)
	factors := make([][]dense.Matrix, 8)
	for range 1 + rng.IntN(3) {
		v := Variable{Offset: m + rng.IntN(2), Rows: 1 + rng.IntN(7), Structure: Structure(rng.IntN(4))}
		v.Cols = v.Rows
		if v.Structure == Full {
			v.Cols = 1 + rng.IntN(7)
		}
		m = v.Offset + v.Len() + 1
		for range 1 + rng.IntN(5) {
			l := relatedFactor(rng, b.Size, v.Rows, &factors[v.Rows])
			b.Terms = append(b.Terms, Term{v, l, relatedFactor(rng, b.Size, v.Cols, &factors[v.Cols])})
		}
	}
	for range rng.IntN(3) * rng.IntN(40) {
		j := rng.IntN(b.Size)
		b.Coefficients = append(b.Coefficients, solver.Coefficient{Var: rng.IntN(m), Row: rng.IntN(j + 1), Col: j, Value: rng.NormFloat64()})
	}
	return b, m
}

func expectClose(t *testing.T, what string, got, want []float64) {
	t.Helper()
	size := 1 + max(slices.Max(want), -slices.Min(want))
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= 1e-11*size) {
			t.Fatalf("%s: entry %d is %g, want %g", what, i, got[i], want[i])
		}
	}
}

func TestTermFormEqualsSparseForm(t *testing.T) {
	const one dense.Threads = 1
	rng := rand.New(rand.NewPCG(3, 4))
	for trial := range 300 {
		b, m := randomTermBlock(rng)
		o, sparse, threads := b.operator(), b.Expand(), 1+trial%3
		a := make([]dense.Matrix, m)
		for i := range a {
			y := make([]float64, m)
			y[i] = -1
			a[i] = sparse.Value(one, y)
		}

		y, u, v := gaussian(rng, 1, m).Data, gaussianSymmetric(rng, b.Size), gaussianSymmetric(rng, b.Size)
		gotZ, wantZ, gotY, wantY := u.Clone(), u.Clone(), slices.Clone(y), slices.Clone(y)
		o.Apply(blas64.General(gotZ), y, threads)
		o.Adjoint(gotY, blas64.General(u), threads)
		for i := range a {
			dense.Axpy(y[i], a[i].Data, wantZ.Data)
			wantY[i] += dense.Dot(a[i].Data, u.Data)
		}
		expectClose(t, "Apply", gotZ.Data, wantZ.Data)
		expectClose(t, "Adjoint", gotY, wantY)

		for _, v := range []dense.Matrix{v, u} {
			got, gotDiagonal, wantDiagonal := gaussian(rng, m, m), slices.Clone(y), slices.Clone(y)
			want := got.Clone()
			o.AddSchur(blas64.General(got), blas64.General(u), blas64.General(v), threads)
			o.AddSchurDiagonal(gotDiagonal, blas64.General(u), blas64.General(v), threads)
			for j := range a {
				product := one.Mul(dense.N, dense.N, one.Mul(dense.N, dense.N, u, a[j]), v)
				for i := j; i < m; i++ {
					want.Add(i, j, dense.Dot(a[i].Data, product.Data))
				}
				wantDiagonal[j] += dense.Dot(a[j].Data, product.Data)
			}
			expectClose(t, "AddSchur", got.Data, want.Data)
			expectClose(t, "AddSchurDiagonal", gotDiagonal, wantDiagonal)
		}
	}
}

func TestLowerChoosesTheCheaperForm(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	lyapunov := func(n, copies int) *Problem {
		p := &Problem{}
		for range copies {
			v := Variable{Offset: len(p.Cost), Rows: n, Cols: n, Structure: Symmetric}
			p.Cost = append(p.Cost, make([]float64, v.Len())...)
			p.Blocks = append(p.Blocks, Block{Size: n, Terms: []Term{{v, gaussian(rng, n, n), dense.Identity(n)}}})
		}
		return p
	}
	corner := lyapunov(30, 1)
	clear(corner.Blocks[0].Terms[0].L.Data[1:])
	clear(corner.Blocks[0].Terms[0].R.Data[1:])
	for _, c := range []struct {
		name            string
		p               *Problem
		explicit, terms bool
	}{
		{"large", lyapunov(30, 1), false, true},
		{"explicit on request", lyapunov(30, 1), true, false},
		{"tiny", lyapunov(2, 1), false, false},
		{"one entry of a large variable", corner, false, false},
		{"sparse Schur matrix", lyapunov(10, 100), false, false},
	} {
		q, _ := c.p.Lower(c.explicit)
		if b := q.Blocks[0]; (b.Operator != nil) != c.terms || (len(b.A) == 0) != c.terms {
			t.Errorf("%s: operator %t, %d coefficients", c.name, b.Operator != nil, len(b.A))
		}
	}
}
