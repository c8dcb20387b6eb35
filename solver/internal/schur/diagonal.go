package schur

import (
	"context"
	"math"
	"slices"

	"github.com/lmic-lang/lmic/internal/dense"
)

// diagonalMatrix is a Matrix that drops whatever is added off its diagonal. Where it is told the
// Kronecker products on a symmetric matrix of unknowns, it takes their diagonal in a better basis.
type diagonalMatrix struct {
	d         []float64 // the diagonal, and after Factor that of L⁻¹
	untold    []bool    // whether an entry has a part that no product stands for
	variables []*congruence
	rotated   []*congruence // those that the factor uses
	threads   dense.Threads
}

func newDiagonal(m int, t dense.Threads) *diagonalMatrix {
	return &diagonalMatrix{d: make([]float64, m), untold: make([]bool, m), threads: t}
}

func (d *diagonalMatrix) Reset() {
	clear(d.d)
	clear(d.untold)
	for _, c := range d.variables {
		c.products = c.products[:0]
	}
}

func (d *diagonalMatrix) Diagonal(diagonal []float64) { copy(diagonal, d.d) }

func (d *diagonalMatrix) AddRow(i int32, cols []int32, values []float64) {
	if k := slices.Index(cols, i); k >= 0 && values[k] != 0 {
		d.d[i] += values[k]
		d.untold[i] = true
	}
}

func (d *diagonalMatrix) AddOuter(weight float64, vars []int32, v []float64) {
	for k, i := range vars {
		d.d[i] += weight * v[k] * v[k]
		d.untold[i] = true
	}
}

// addProduct notes a product on the variable whose unknowns begin at first. Its diagonal is added apart.
func (d *diagonalMatrix) addProduct(first int, p product) {
	k := slices.IndexFunc(d.variables, func(c *congruence) bool { return c.first == first })
	if k < 0 {
		k, d.variables = len(d.variables), append(d.variables, newCongruence(first, p.f.Rows, d.threads))
	}
	d.variables[k].products = append(d.variables[k].products, p)
}

func (d *diagonalMatrix) Factor(_ context.Context, shift []float64) bool {
	for i, s := range shift {
		if d.d[i] = 1 / math.Sqrt(d.d[i]+s); !positiveFinite(d.d[i]) {
			return false
		}
	}
	d.rotated = d.rotated[:0]
	for _, c := range d.variables {
		untold := 0
		for _, u := range d.untold[c.first:][:len(c.roots)] {
			if u {
				untold++
			}
		}
		// What is left out must be of low rank, which a few more steps make up for.
		if untold <= c.t.Rows && c.factor() {
			d.rotated = append(d.rotated, c)
			for k := range c.roots {
				d.d[c.first+k] = 1
			}
		}
	}
	return true
}

// cost estimates the last Factor, and one Forward or Backward of a vector.
func (d *diagonalMatrix) cost() (factor, solve float64) {
	solve = VectorCost * float64(len(d.d))
	for _, c := range d.rotated {
		factor, solve = factor+c.factorCost(), solve+c.transformCost()
	}
	return factor, solve
}

func (d *diagonalMatrix) Forward(b dense.Matrix) {
	for i := range b.Rows {
		d.apply(b.Row(i), (*congruence).forward)
	}
}

func (d *diagonalMatrix) Backward(v []float64) { d.apply(v, (*congruence).backward) }

func (d *diagonalMatrix) apply(v []float64, transform func(*congruence, []float64)) {
	for i, di := range d.d {
		v[i] *= di
	}
	for _, c := range d.rotated {
		transform(c, c.of(v))
	}
}
