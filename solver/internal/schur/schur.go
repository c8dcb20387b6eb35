// Package schur holds the constraint map A of each block, and the Schur matrix M = Σ A·H·A' that
// the blocks add up to: its assembly, and its dense or sparse Cholesky factor.
package schur

import (
	"context"

	"github.com/lmic-lang/lmic/internal/dense"
)

// Coefficient is an entry of the Aᵢ with i = Var. In a matrix it stands for its mirror image too.
// In a vector, Col is 0.
type Coefficient struct {
	Var, Row, Col int32
	Value         float64
}

// Variables returns the variables of coefficients that ascend by variable.
func Variables(a []Coefficient) (vars []int32) {
	for k, c := range a {
		if k == 0 || c.Var != a[k-1].Var {
			vars = append(vars, c.Var)
		}
	}
	return vars
}

// Map is one block's part of A, tied to the cone that gives its H.
type Map interface {
	// Apply adds Σ yᵢAᵢ to z.
	Apply(z, y []float64)
	// Adjoint adds ⟨Aᵢ, x⟩ to every yᵢ.
	Adjoint(y, x []float64)
	// AddTo adds A·H·A' to m. It may leave off once ctx is done.
	AddTo(ctx context.Context, m Matrix)
	// Cost estimates one Apply and one AddTo, in operations of a large matrix product.
	Cost() (apply, assemble float64)
}

// Matrix is a symmetric matrix that is assembled and then factored in place as LL'.
type Matrix interface {
	// Reset makes the matrix zero.
	Reset()
	// AddRow adds values[k] to the entry (i, cols[k]) and its mirror image. Calls that touch
	// different entries may run at the same time.
	AddRow(i int32, cols []int32, values []float64)
	// AddOuter adds weight·vv' on the rows and columns vars, which ascend.
	AddOuter(weight float64, vars []int32, v []float64)
	// Diagonal overwrites d with the diagonal.
	Diagonal(d []float64)

	// Factor adds shift to the diagonal and factors. If it fails, the matrix is lost.
	Factor(ctx context.Context, shift []float64) bool
	// Forward overwrites each row v of b with L⁻¹v.
	Forward(b dense.Matrix)
	// Backward overwrites v with L⁻ᵀv.
	Backward(v []float64)
}

// Costs are counted in the floating-point operations that a large matrix product does in the same time.
const (
	VectorCost   = 8    // of one entry in a pass over a vector
	gatherCost   = 40   // of one multiplication with an indexed operand
	scatterCost  = 400  // of finding an entry of a sparse matrix
	storeCost    = 10   // of one entry of the result of a thin matrix product
	callCost     = 800  // of one call of a kernel
	parallelCost = 16e6 // from which a loop pays for starting threads
)

// shortestRun is the length below which a loop beats a call of the vector kernels.
const shortestRun = 12

// sparseVector is a vector by its nonzero entries, in ascending order.
type sparseVector struct {
	index []int32
	value []float64
}

// run returns the part of the dense x that v covers, if v is long and has no holes.
func (v sparseVector) run(x []float64) ([]float64, bool) {
	n := len(v.index)
	if n < shortestRun || int(v.index[n-1]-v.index[0]) != n-1 {
		return nil, false
	}
	return x[v.index[0]:][:n], true
}

// dot returns v'x.
func (v sparseVector) dot(x []float64) (sum float64) {
	if part, ok := v.run(x); ok {
		return dense.Dot(v.value, part)
	}
	for k, i := range v.index {
		sum += v.value[k] * x[i]
	}
	return sum
}

// addTo computes x += alpha·v.
func (v sparseVector) addTo(x []float64, alpha float64) {
	if part, ok := v.run(x); ok {
		dense.Axpy(alpha, v.value, part)
		return
	}
	for k, i := range v.index {
		x[i] += alpha * v.value[k]
	}
}
