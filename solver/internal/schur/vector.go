package schur

import (
	"context"
	"slices"

	"github.com/lmic-lang/lmic/solver/internal/cone"
)

// Rows is the map of a vector block: entry k of Σ yᵢAᵢ is the product of row k with y.
type Rows struct {
	rows   []sparseVector
	padded []sparseVector // the same, perhaps with zeros in their holes
}

// NewRows returns the n rows with the coefficients a, which are distinct and ascend by variable.
func NewRows(n int, a []Coefficient) Rows {
	counts := make([]int, n)
	for _, c := range a {
		counts[c.Row]++
	}
	rows, index, value := make([]sparseVector, n), make([]int32, len(a)), make([]float64, len(a))
	for k, count := range counts {
		rows[k] = sparseVector{index[:0:count], value[:0:count]}
		index, value = index[count:], value[count:]
	}
	for _, c := range a {
		r := &rows[c.Row]
		r.index, r.value = append(r.index, c.Var), append(r.value, c.Value)
	}
	return Rows{rows, rows}
}

// pad fills the holes of the rows that have few, so that their products run on the vector kernels.
func (a *Rows) pad() {
	const span = 3 // against the number of entries
	a.padded = slices.Clone(a.rows)
	for k, r := range a.rows {
		n := len(r.index)
		if n < shortestRun {
			continue
		}
		if width := int(r.index[n-1]-r.index[0]) + 1; n < width && width <= span*n {
			p := sparseVector{make([]int32, width), make([]float64, width)}
			for e := range p.index {
				p.index[e] = r.index[0] + int32(e)
			}
			for e, i := range r.index {
				p.value[i-r.index[0]] = r.value[e]
			}
			a.padded[k] = p
		}
	}
}

// Len is the number of rows.
func (a Rows) Len() int { return len(a.rows) }

// Row returns the nonzero entries of row k.
func (a Rows) Row(k int) (vars []int32, values []float64) { return a.rows[k].index, a.rows[k].value }

func (a Rows) Apply(z, y []float64) {
	for k, r := range a.padded {
		z[k] += r.dot(y)
	}
}

func (a Rows) Adjoint(y, x []float64) {
	for k, r := range a.padded {
		r.addTo(y, x[k])
	}
}

// AddTo adds nothing: rows alone have no H. NewVector gives them one.
func (Rows) AddTo(context.Context, Matrix) {}

func (a Rows) Cost() (apply, assemble float64) {
	for _, r := range a.rows {
		k := float64(len(r.index))
		apply, assemble = apply+gatherCost*(k+4), assemble+VectorCost*k*k
	}
	return apply, assemble
}

// vector is Rows under a cone with H = D + Σ wvv', so that AHA' = Σ Dₖaₖaₖ' + Σ w(Av)(Av)'.
type vector struct {
	Rows
	cone cone.Vector

	// Only if H has outer products:
	vars  []int32 // the variables of all rows
	local Rows    // the rows, indexed by position in vars
	av    []float64
}

// NewVector returns the map of the cone c, for coefficients as NewRows takes them.
func NewVector(c cone.Vector, a []Coefficient) Map {
	n := c.Len(cone.Dual)
	v := &vector{Rows: NewRows(n, a), cone: c}
	v.pad()
	if _, outer := c.Terms(); len(outer) == 0 {
		return v
	}
	v.vars, a = Variables(a), slices.Clone(a)
	position := int32(0)
	for k, e := range a {
		if e.Var != v.vars[position] {
			position++
		}
		a[k].Var = position
	}
	v.local, v.av = NewRows(n, a), make([]float64, len(v.vars))
	v.local.pad()
	return v
}

func (a *vector) AddTo(_ context.Context, m Matrix) {
	diagonal, outer := a.cone.Terms()
	for k, r := range a.rows {
		m.AddOuter(diagonal[k], r.index, r.value)
	}
	for _, o := range outer {
		clear(a.av)
		a.local.Adjoint(a.av, o.V)
		m.AddOuter(o.Weight, a.vars, a.av)
	}
}
