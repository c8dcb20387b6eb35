package schur

import (
	"context"

	"gonum.org/v1/gonum/blas/blas64"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver/internal/cone"
)

// Operator is the part of solver.Operator that an iteration uses.
type Operator interface {
	Apply(z blas64.General, y []float64, threads int)
	Adjoint(y []float64, x blas64.General, threads int)
	AddSchur(m, u, v blas64.General, threads int)
	AddSchurDiagonal(d []float64, u, v blas64.General, threads int)
	Cost() (apply, schur float64)
}

// implicit is the map of a semidefinite block that an Operator gives.
type implicit struct {
	operator Operator
	cone     cone.Matrix
	threads  int
}

// NewImplicit returns the map op of the cone c, which stores both sides whole. It can only be
// added to a matrix with a DenseLayout.
func NewImplicit(c cone.Dense, op Operator, t dense.Threads) Map {
	return implicit{op, c, int(t)}
}

func (a implicit) matrix(v []float64) blas64.General {
	n := a.cone.Degree()
	return blas64.General(dense.Over(n, n, v))
}

func (a implicit) Apply(z, y []float64)   { a.operator.Apply(a.matrix(z), y, a.threads) }
func (a implicit) Adjoint(y, x []float64) { a.operator.Adjoint(y, a.matrix(x), a.threads) }

func (a implicit) AddTo(_ context.Context, m Matrix) {
	u, v := a.cone.Kronecker()
	a.operator.AddSchur(blas64.General(m.(*denseMatrix).array), blas64.General(u), blas64.General(v), a.threads)
}

// Cost takes the operations of AddSchur to run at the speed of a pass over a vector.
func (a implicit) Cost() (apply, assemble float64) {
	apply, assemble = a.operator.Cost()
	return apply, VectorCost / 2 * assemble
}
