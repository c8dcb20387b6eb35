package schur

import (
	"context"
	"math"

	"gonum.org/v1/gonum/blas/blas64"

	"github.com/lmic-lang/lmic/internal/dense"
)

// diagonalMatrix is a Matrix that drops whatever is added off its diagonal.
type diagonalMatrix []float64

// NewDiagonal returns a Matrix of order m that keeps only its diagonal.
func NewDiagonal(m int) Matrix { return make(diagonalMatrix, m) }

func (d diagonalMatrix) Reset()                      { clear(d) }
func (d diagonalMatrix) Diagonal(diagonal []float64) { copy(diagonal, d) }

func (d diagonalMatrix) AddRow(i int32, cols []int32, values []float64) {
	for k, j := range cols {
		if j == i {
			d[i] += values[k]
		}
	}
}

func (d diagonalMatrix) AddOuter(weight float64, vars []int32, v []float64) {
	for k, i := range vars {
		d[i] += weight * v[k] * v[k]
	}
}

// Factor leaves L⁻¹ in place of the diagonal.
func (d diagonalMatrix) Factor(_ context.Context, shift []float64) bool {
	for i, s := range shift {
		if d[i] = 1 / math.Sqrt(d[i]+s); !(d[i] > 0) || math.IsInf(d[i], 1) {
			return false
		}
	}
	return true
}

func (d diagonalMatrix) Forward(b dense.Matrix) {
	for i := range b.Rows {
		d.Backward(b.Row(i))
	}
}

func (d diagonalMatrix) Backward(v []float64) {
	for i, di := range d {
		v[i] *= di
	}
}

// Summand is a block's part of a Matrix.
type Summand interface {
	// AddTo adds the part to m. It may leave off once ctx is done.
	AddTo(ctx context.Context, m Matrix)
}

// Approximate returns a cheap semidefinite stand-in for the A·H·A' of a, with the cost of adding it.
// It is good only on the diagonal unless full is set. There are m variables.
func Approximate(a Map, m int, full bool) (approximation Summand, cost float64) {
	apply, assemble := a.Cost()
	switch a := a.(type) {
	case implicit:
		return implicitDiagonal{a, make([]float64, m)}, 2*apply + diagonalRowCost*float64(m)
	case *semidefinite:
		return newSketch(a, full)
	}
	if full {
		return a, assemble
	}
	return a, apply
}

// diagonalRowCost is the cost of one diagonal entry in AddSchurDiagonal.
const diagonalRowCost = 3e4

// implicitDiagonal is the diagonal of an Operator's part.
type implicitDiagonal struct {
	implicit
	d []float64
}

func (a implicitDiagonal) AddTo(_ context.Context, m Matrix) {
	u, v := a.cone.Kronecker()
	clear(a.d)
	a.operator.AddSchurDiagonal(a.d, blas64.General(u), blas64.General(v), a.threads)
	at := []int32{0}
	for i := range a.d {
		at[0] = int32(i)
		m.AddRow(at[0], at, a.d[i:i+1])
	}
}
