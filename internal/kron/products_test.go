package kron

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"

	"github.com/lmic-lang/lmic/internal/dense"
)

func TestProductsSumToTheQuadraticForm(t *testing.T) {
	const size, n = 7, 4
	rng := rand.New(rand.NewPCG(7, 8))
	random := func(rows, cols int) dense.Matrix { return placed(rng, rows, cols, 0, rows) }
	square := random(size, n)
	p := Variable{Offset: 2, Rows: n, Cols: n, Mirror: 1, Terms: []Term{{random(size, n), selection(size, n), 0.7}, {square, square, -2}}}
	o, u, v := New(size, []Variable{p}, nil), random(size, size), random(size, size)
	dense.Symmetrize(u)
	dense.Symmetrize(v)
	y, value, z := random(1, p.Offset+p.unknowns()).Data, dense.New(n, n), dense.New(size, size)
	p.unpack(value, 1, y)
	o.Apply(blas64.General(z), y, 1)
	form := func(a, f, g dense.Matrix) float64 {
		var product mat.Dense
		product.Product(a.Gonum(), f.Gonum(), a.Gonum(), g.Gonum())
		return mat.Trace(&product)
	}
	got, want := 0.0, form(z, u, v)
	o.Products(blas64.General(u), blas64.General(v), 1, func(first int, weight float64, f, g blas64.General, _ bool) {
		if first == p.Offset {
			got += weight * form(value, dense.Matrix(f), dense.Matrix(g))
		}
	})
	if !(math.Abs(got-want) < 1e-11*math.Abs(want)) {
		t.Errorf("the products sum to %g, want %g", got, want)
	}
}
