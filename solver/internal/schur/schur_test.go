package schur

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver/internal/cone"
)

func normal(r *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = r.NormFloat64()
	}
	return v
}

// constraintMatrix returns a symmetric matrix of one of the kinds that the assembly tells apart.
func constraintMatrix(r *rand.Rand, n, kind int) *mat.SymDense {
	a := mat.NewSymDense(n, nil)
	scatter := func(entries int, row func() int) {
		for range entries {
			a.SetSym(row(), r.IntN(n), r.NormFloat64())
		}
	}
	switch kind % 7 {
	case 0:
		a.SetSym(kind%n, kind%n, 1.5)
	case 1:
		scatter(3, func() int { return r.IntN(n) })
	case 2: // a row and its column
		scatter(n, func() int { return kind % n })
	case 3:
		a.SymRankOne(a, -2, mat.NewVecDense(n, normal(r, n)))
	case 4: // indefinite, of rank 2
		a.SymRankOne(a, 1, mat.NewVecDense(n, normal(r, n)))
		a.SymRankOne(a, -1, mat.NewVecDense(n, normal(r, n)))
	case 5:
		scatter(2*n*n, func() int { return r.IntN(n) })
	default: // like rank one on the diagonal, but not off it
		a.SymRankOne(a, 1, mat.NewVecDense(n, slices.Repeat([]float64{1}, n)))
		a.SetSym(n-1, n-2, 1.001)
	}
	return a
}

func positive(r *rand.Rand, n int) []float64 {
	var a mat.Dense
	g := mat.NewDense(n, 2*n, normal(r, 2*n*n))
	a.Mul(g, g.T())
	return a.RawMatrix().Data
}

func TestSemidefiniteMapAgainstTheDefinition(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, size := range [][2]int{{2, 9}, {9, 4 * batchRows}, {70, 60}} {
		n, m := size[0], size[1]
		c := cone.NewSemidefinite(n, cone.HKM, &cone.Workspace{})
		if !c.Factor(cone.Primal, positive(r, n)) || !c.Factor(cone.Dual, positive(r, n)) || !c.Scale() {
			t.Fatal("no interior point")
		}
		var list []Coefficient
		rows := mat.NewDense(m, n*n, nil)
		for i := 1; i < m; i++ { // variable 0 does not occur
			a := constraintMatrix(r, n, i)
			rows.SetRow(i, mat.DenseCopyOf(a).RawMatrix().Data)
			for k, v := range rows.RawRowView(i) {
				if v != 0 && k/n <= k%n {
					list = append(list, Coefficient{int32(i), int32(k / n), int32(k % n), v})
				}
			}
		}
		a := NewSemidefinite(c, list, nil, &Workspace{Threads: 3})
		if s := a.(*semidefinite); n == 70 && (s.unpacked-s.sparse != 17 || s.packed.Rows != 16 || !s.parallel) {
			t.Errorf("%d sparse, %d low-rank and %d packed constraints", s.sparse, s.unpacked-s.sparse, s.packed.Rows)
		}

		matrix := newDense(m, 2)
		a.AddTo(t.Context(), matrix)
		h, z, y := make([]float64, n*n), make([]float64, n*n), make([]float64, m)
		for i := range m {
			clear(z)
			clear(y)
			y[i] = 1
			if a.Apply(z, y); !slices.Equal(z, rows.RawRowView(i)) {
				t.Fatalf("order %d: Apply does not give A%d", n, i)
			}
			c.H(h, z, cone.Whole)
			var want mat.VecDense
			want.MulVec(rows, mat.NewVecDense(n*n, h))
			y[i] = 0
			a.Adjoint(y, h)
			tolerance := 1e-11 * mat.Norm(&want, 2)
			if !(floats.Distance(y, want.RawVector().Data, 2) <= tolerance && floats.Distance(matrix.array.Row(i)[:i+1], y[:i+1], 2) <= tolerance) {
				t.Fatalf("order %d: row %d of the Schur matrix is wrong", n, i)
			}
			if slices.ContainsFunc(matrix.array.Row(i)[i+1:], func(v float64) bool { return v != 0 }) {
				t.Fatal("the upper triangle is written")
			}
		}
	}
}

func solve(m Matrix, v []float64) []float64 {
	v = slices.Clone(v)
	m.Forward(dense.Over(1, len(v), v))
	m.Backward(v)
	return v
}

// The sparse part is singular, and one long outer product is negative.
func TestSparseAgainstDense(t *testing.T) {
	const m = 700
	r := rand.New(rand.NewPCG(3, 4))
	all := make([]int32, m)
	for i := range all {
		all[i] = int32(i)
	}
	long := normal(r, m)
	outers := []outer{{-1, sparseVector{all, long}}, {3, sparseVector{all, long}}, {1, sparseVector{all, normal(r, m)}}}
	for i := range int32(m - 3) {
		outers = append(outers, outer{1, sparseVector{all[i : i+1], []float64{1}}}, outer{2, sparseVector{[]int32{i, i + 2}, normal(r, 2)}})
	}
	var s Structure
	s.AddBlock([]int32{3, 50, 600})
	for _, o := range outers {
		s.AddOuter(o.index)
	}
	layout := s.Layout(m)
	if !layout.Sparse() || layout.long != 3 {
		t.Fatalf("sparse: %v, with %d long outer products", layout.Sparse(), layout.long)
	}
	b := normal(r, m)
	var solutions, diagonals [2][]float64
	for k, matrix := range []Matrix{layout.New(2), DenseLayout(m).New(2)} {
		for range 2 {
			matrix.Reset()
			matrix.AddRow(50, []int32{600, 3, 50}, []float64{0.1, 0.2, 1})
			for _, o := range outers {
				matrix.AddOuter(o.weight, o.index, o.value)
			}
			diagonals[k] = make([]float64, m)
			matrix.Diagonal(diagonals[k])
			if !matrix.Factor(t.Context(), slices.Repeat([]float64{1e-14}, m)) {
				t.Fatal("no factor")
			}
		}
		solutions[k] = solve(matrix, b)
	}
	if off := floats.Distance(solutions[0], solutions[1], 2) / floats.Norm(solutions[1], 2); !(off < 1e-8) {
		t.Errorf("the solutions differ by %g", off)
	}
	if !floats.EqualApprox(diagonals[0], diagonals[1], 1e-13) {
		t.Error("the diagonals differ")
	}
}

func TestFactorInStripes(t *testing.T) {
	const m, width = 50, 7
	r := rand.New(rand.NewPCG(5, 6))
	a, matrix := positive(r, m), newDense(m, 2)
	copy(matrix.array.Data, a)
	if !matrix.factorInStripes(t.Context(), width) {
		t.Fatal("no factor")
	}
	for i, v := range solve(matrix, a[:m]) { // the first column of the identity
		if i == 0 {
			v--
		}
		if math.Abs(v) > 1e-12 {
			t.Fatalf("entry %d is off by %g", i, v)
		}
	}
}
