package schur

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/blas/blas64"

	"github.com/lmic-lang/lmic/internal/dense"
)

// diagonalEntryCost is the cost of one entry in Operator.AddSchurDiagonal.
const diagonalEntryCost = 3e4

// Summand is a block's part of a Matrix.
type Summand interface {
	// AddTo adds the part to m. It may leave off once ctx is done.
	AddTo(ctx context.Context, m Matrix)
}

// Approximation is a cheap stand-in for the Schur matrix, to precondition it. It is assembled and
// factored as the Schur matrix is, from a semidefinite summand for each block.
type Approximation struct {
	Matrix   Matrix
	Summands []Summand

	order    int
	assembly float64 // its cost
}

// Approximate returns the approximation for maps on m variables. It is a dense matrix if most
// constraint matrices of some block are dense and its factorisation costs less than affordable.
// Otherwise it is diagonal.
func Approximate(maps []Map, m int, affordable float64, t dense.Threads) *Approximation {
	a := &Approximation{order: m}
	factor, _ := DenseLayout(m).Cost()
	full := factor < affordable && slices.ContainsFunc(maps, func(b Map) bool {
		s, ok := b.(*semidefinite)
		return ok && s.worthCoupling() && 2*s.packed.Rows >= m
	})
	if full {
		a.Matrix = newDense(m, t)
	} else {
		a.Matrix = newDiagonal(m, t)
	}
	diagonal := make([]float64, m)
	for _, b := range maps {
		var summand Summand = b // a vector block is exact in whatever the matrix keeps
		cost, assemble := b.Cost()
		switch b := b.(type) {
		case implicit:
			summand, cost = implicitDiagonal{b, diagonal}, 2*cost+diagonalEntryCost*float64(m)
		case *semidefinite:
			summand, cost = newSketch(b, full && b.worthCoupling())
		default:
			if full {
				cost = assemble
			}
		}
		a.Summands, a.assembly = append(a.Summands, summand), a.assembly+cost
	}
	return a
}

// Diagonal reports whether the approximation is diagonal, in some basis.
func (a *Approximation) Diagonal() bool {
	_, ok := a.Matrix.(*diagonalMatrix)
	return ok
}

// Cost estimates the last assembly and factorisation, and one solve with the factor.
func (a *Approximation) Cost() (factor, solve float64) {
	if d, ok := a.Matrix.(*diagonalMatrix); ok {
		factor, solve = d.cost()
		return a.assembly + factor, solve
	}
	factor, entries := DenseLayout(a.order).Cost()
	return a.assembly + factor, VectorCost * entries
}

// kronecker is an Operator that can list its part of M on each symmetric matrix of unknowns as products.
type kronecker interface {
	Products(u, v blas64.General, threads int, yield func(first int, weight float64, f, g blas64.General, definite bool))
}

// implicitDiagonal is the diagonal of an Operator's part, with its products if it has any.
type implicitDiagonal struct {
	implicit
	d []float64 // scratch
}

func (a implicitDiagonal) AddTo(_ context.Context, m Matrix) {
	left, right := a.cone.Kronecker()
	u, v := blas64.General(left), blas64.General(right)
	d, isDiagonal := m.(*diagonalMatrix)
	if k, ok := a.operator.(kronecker); ok && isDiagonal {
		a.operator.AddSchurDiagonal(d.d, u, v, a.threads)
		k.Products(u, v, a.threads, func(first int, weight float64, f, g blas64.General, definite bool) {
			d.addProduct(first, product{weight, dense.Matrix(f), dense.Matrix(g), definite})
		})
		return
	}
	clear(a.d)
	a.operator.AddSchurDiagonal(a.d, u, v, a.threads)
	at := []int32{0}
	for i := range a.d {
		at[0] = int32(i)
		m.AddRow(at[0], at, a.d[i:i+1])
	}
}
