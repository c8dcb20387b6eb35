package numeric

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/lmic-lang/lmic/internal/dense"
)

func random(r *rand.Rand, rows, cols int, isComplex bool) *Matrix {
	g := newGrid(rows, cols)
	for _, row := range g {
		for j := range row {
			if row[j] = complex(r.NormFloat64(), 0); isComplex {
				row[j] += complex(0, r.NormFloat64())
			}
		}
	}
	return g.matrix()
}

func combination(a *Matrix, c complex128, b *Matrix) *Matrix {
	g := toGrid(a)
	for i, row := range toGrid(b) {
		addMultiple(g[i], c, row)
	}
	return g.matrix()
}

func diagonal(values *Matrix, rows, cols int) *Matrix {
	g := newGrid(rows, cols)
	for k := range values.Rows {
		g[k][k] = at(values, k)
	}
	return g.matrix()
}

func eye(n int) *Matrix { return fromDense(dense.Identity(n)) }

func agree(t *testing.T, what string, got, want *Matrix) {
	t.Helper()
	if got.Rows != want.Rows || got.Cols != want.Cols {
		t.Fatalf("%s is %d×%d, want %d×%d", what, got.Rows, got.Cols, want.Rows, want.Cols)
	}
	for k := range got.Re {
		if !(cmplx.Abs(at(got, k)-at(want, k)) <= 1e-8*(1+cmplx.Abs(at(want, k)))) {
			t.Fatalf("%s: entry %d is %v, want %v", what, k, at(got, k), at(want, k))
		}
	}
}

func must(a *Matrix, err error) *Matrix {
	if err != nil {
		panic(err)
	}
	return a
}

func forRandomSizes(t *testing.T, f func(t *testing.T, n int, draw func(rows, cols int) *Matrix)) {
	for _, isComplex := range []bool{false, true} {
		for _, n := range []int{1, 2, 3, 7, 20} {
			r := rand.New(rand.NewPCG(uint64(n), 5))
			t.Run(fmt.Sprintf("n=%d,complex=%v", n, isComplex), func(t *testing.T) {
				f(t, n, func(rows, cols int) *Matrix { return random(r, rows, cols, isComplex) })
			})
		}
	}
}

func TestFactorsMultiplyBack(t *testing.T) {
	forRandomSizes(t, func(t *testing.T, n int, draw func(rows, cols int) *Matrix) {
		a := draw(n, n)
		definite := combination(product(a, adjoint(a)), 1, eye(n))
		agree(t, "a·inv(a)", product(a, must(Inverse(a))), eye(n))
		r := must(Cholesky(definite))
		agree(t, "r'·r", product(adjoint(r), r), definite)
		for _, m := range []*Matrix{a, definite, hermitianPart(a)} {
			values, vectors, err := Eigen(m, true)
			agree(t, "m·v", product(m, must(vectors, err)), product(vectors, diagonal(values, n, n)))
			root := must(SquareRoot(m))
			agree(t, "sqrtm²", product(root, root), m)
		}
		values, vectors, _ := Eigen(a, true)
		det, exponentials := complex(1, 0), newGrid(n, 1)
		for k := range n {
			det, exponentials[k][0] = det*at(values, k), cmplx.Exp(at(values, k))
		}
		agree(t, "det", must(Determinant(a)), grid{{det}}.matrix())
		agree(t, "expm·v", product(must(Exponential(a)), vectors), product(vectors, diagonal(exponentials.matrix(), n, n)))
	})
}

func TestSingularValuesOfDeficientMatrices(t *testing.T) {
	forRandomSizes(t, func(t *testing.T, n int, draw func(rows, cols int) *Matrix) {
		tall := product(draw(n+3, n), draw(n, n+1))
		for _, a := range []*Matrix{tall, adjoint(tall)} {
			u, s, v, err := SVD(a)
			agree(t, "u·s·v'", product(must(u, err), diagonal(column(s), a.Rows, a.Cols), adjoint(v)), a)
			agree(t, "u'·u", product(adjoint(u), u), eye(a.Rows))
			agree(t, "svd", must(SingularValues(a)), column(s))
			agree(t, "rank", must(Rank(a)), column([]float64{float64(n)}))
			agree(t, "a·null", product(a, must(Null(a))), newGrid(a.Rows, a.Cols-n).matrix())
			inverse, basis := must(PseudoInverse(a)), must(Range(a))
			agree(t, "a·pinv", product(a, inverse), product(basis, adjoint(basis)))
		}
	})
}

func TestLyapunovResiduals(t *testing.T) {
	forRandomSizes(t, func(t *testing.T, n int, draw func(rows, cols int) *Matrix) {
		a, q := draw(n, n), draw(n, n)
		x := must(Lyapunov(a, q, false))
		agree(t, "continuous", combination(q, 1, product(a, x)), combination(newGrid(n, n).matrix(), -1, product(x, adjoint(a))))
		x = must(Lyapunov(a, q, true))
		agree(t, "discrete", combination(q, 1, product(a, x, adjoint(a))), x)
	})
}

func TestSingularityDoesNotDependOnUnits(t *testing.T) {
	if _, err := Inverse(&Matrix{Rows: 3, Cols: 3, Re: []float64{1, 2, 3, 4, 5, 6, 7, 8, 9}}); err == nil {
		t.Error("a matrix of rank 2 was inverted")
	}
	x := must(Inverse(&Matrix{Rows: 2, Cols: 2, Re: []float64{2e20, 1, 1, 1e-20}}))
	if math.Abs(x.Re[3]/2e20-1) > 1e-14 {
		t.Errorf("inverse = %v", x.Re)
	}
}

func TestExponentialOfAStiffMatrix(t *testing.T) {
	x := must(Exponential(&Matrix{Rows: 2, Cols: 2, Re: []float64{-1e4, 0, 0, -40}}))
	if math.Abs(x.Re[3]/math.Exp(-40)-1) > 1e-10 || x.Re[0] != 0 {
		t.Errorf("expm = %v", x.Re)
	}
}
