package schur

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver/internal/cone"
)

// mapAt returns the map of m constraint matrices of the given kinds, at the point (x, z).
func mapAt(t *testing.T, r *rand.Rand, x, z []float64, m int, kind func(i int) int) Map {
	t.Helper()
	n := int(math.Sqrt(float64(len(x))))
	c := cone.NewSemidefinite(n, cone.HKM, &cone.Workspace{})
	if !c.Factor(cone.Primal, x) || !c.Factor(cone.Dual, z) || !c.Scale() {
		t.Fatal("no interior point")
	}
	var list []Coefficient
	for i := range m {
		for k, v := range mat.DenseCopyOf(constraintMatrix(r, n, kind(i))).RawMatrix().Data {
			if v != 0 && k/n <= k%n {
				list = append(list, Coefficient{int32(i), int32(k / n), int32(k % n), v})
			}
		}
	}
	return NewSemidefinite(c, list, nil, &Workspace{Threads: 2})
}

// condition returns the condition number of the lower triangle m after preconditioning with p.
func condition(t *testing.T, m dense.Matrix, p Matrix) float64 {
	t.Helper()
	if !p.Factor(t.Context(), make([]float64, m.Rows)) {
		t.Fatal("the preconditioner has no factor")
	}
	m = m.Clone()
	dense.MirrorLower(m)
	p.Forward(m)
	dense.TransposeSquare(m)
	p.Forward(m)
	values, _ := dense.Threads(1).SymEigenvalues(m)
	return values[len(values)-1] / values[0]
}

func TestApproximateDiagonal(t *testing.T) {
	const n, m = 40, 28
	r := rand.New(rand.NewPCG(1, 2))
	a := mapAt(t, r, positive(r, n), positive(r, n), m, func(i int) int { return i })
	exact, approximation := newDense(m, 1), Approximate([]Map{a}, m, 0, 1)
	a.AddTo(t.Context(), exact)
	approximation.Summands[0].AddTo(t.Context(), approximation.Matrix)
	got, s := make([]float64, m), a.(*semidefinite)
	approximation.Matrix.Diagonal(got)
	for k, i := range s.vars {
		ratio := got[i] / exact.array.At(int(i), int(i))
		if k < s.unpacked && math.Abs(ratio-1) > 1e-12 || !(ratio > 0.1 && ratio < 10) {
			t.Errorf("entry %d, of class %d, is %g times the true one", i, s.constraints[k].class, ratio)
		}
	}
}

// Near an optimum of rank 4, the diagonal is no match for the condition of M.
func TestFullSketchTakesInTheRangeOfX(t *testing.T) {
	const n, m, rank, mu = 40, 30, 4, 1e-6
	r := rand.New(rand.NewPCG(3, 4))
	q := dense.Over(n, n, positive(r, n))
	dense.Threads(1).SymEigen(q)
	on := func(inside, outside float64) []float64 {
		a := dense.New(n, n)
		dense.Threads(1).Syrk(dense.N, inside, q.View(0, 0, n, rank), 0, a)
		dense.Threads(1).Syrk(dense.N, outside, q.View(0, rank, n, n-rank), 1, a)
		dense.MirrorLower(a)
		return a.Data
	}
	a, exact := mapAt(t, r, on(1, mu), on(3*mu, 1), m, func(int) int { return 5 }), newDense(m, 1)
	a.AddTo(t.Context(), exact)
	var conditions [2]float64
	for k, affordable := range []float64{0, math.Inf(1)} {
		p := Approximate([]Map{a}, m, affordable, 1)
		p.Summands[0].AddTo(t.Context(), p.Matrix)
		conditions[k] = condition(t, exact.array, p.Matrix)
	}
	if conditions[0] < 1e4 || conditions[1] > 5 {
		t.Errorf("the condition is %g with the diagonal and %g with the full sketch", conditions[0], conditions[1])
	}
}

// Two matrices can be made diagonal at once, so products of them alone are inverted exactly.
func TestCongruenceInvertsTwoProducts(t *testing.T) {
	const n, m = 6, 21
	r := rand.New(rand.NewPCG(5, 6))
	f, g := dense.Over(n, n, positive(r, n)), dense.Over(n, n, positive(r, n))
	products := []product{{1, f, f, true}, {2, g, g, true}, {0.5, f, g, true}}
	var basis []*mat.SymDense
	for j := range n {
		for i := range j + 1 {
			basis = append(basis, mat.NewSymDense(n, nil))
			basis[len(basis)-1].SetSym(i, j, 1)
		}
	}
	exact, d := dense.New(m, m), newDiagonal(m, 1)
	for _, p := range products {
		d.addProduct(0, p)
		for i, a := range basis {
			for j, b := range basis {
				var product mat.Dense
				product.Product(a, p.f.Gonum(), b, p.g.Gonum())
				exact.Add(i, j, p.weight*mat.Trace(&product))
			}
		}
	}
	for range 12 { // each choice of the basis begins from the last
		for i := range m {
			d.d[i] = exact.At(i, i)
		}
		d.Factor(t.Context(), make([]float64, m))
	}
	x, b := normal(r, m), make([]float64, m)
	dense.Threads(1).Gemv(dense.N, 1, exact, x, 0, b)
	if off := floats.Distance(solve(d, b), x, 2); !(off < 1e-5) {
		t.Errorf("the solution is off by %g", off)
	}
}
