package numeric

import (
	"cmp"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/mat"

	"github.com/lmic-lang/lmic/internal/dense"
)

// Eigen returns the eigenvalues as a column, ascending by real and then imaginary part, and if they are
// wanted the eigenvectors as columns of unit length.
func Eigen(a *Matrix, wantVectors bool) (values, vectors *Matrix, err error) {
	var lambda []complex128
	var v grid
	switch selfAdjoint := hermitian(a); {
	case a.Im != nil:
		lambda, v, err = complexEigen(a, selfAdjoint)
	case selfAdjoint:
		return symmetricEigen(a, wantVectors)
	default:
		lambda, v, err = realEigen(a, wantVectors)
	}
	if err != nil {
		return nil, nil, err
	}
	order := make([]int, a.Rows)
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, func(p, q int) int {
		return cmp.Or(cmp.Compare(real(lambda[p]), real(lambda[q])), cmp.Compare(imag(lambda[p]), imag(lambda[q])))
	})
	sortedValues, sortedVectors := newGrid(a.Rows, 1), newGrid(a.Rows, len(v))
	for k, source := range order {
		sortedValues[k][0] = lambda[source]
		for i := range v {
			sortedVectors[i][k] = v[i][source]
		}
	}
	return sortedValues.matrix(), sortedVectors.matrix(), nil
}

func symmetricEigen(a *Matrix, wantVectors bool) (values, vectors *Matrix, err error) {
	s, decompose := realForm(a, false), dense.Threads(1).SymEigenvalues
	dense.Symmetrize(s)
	if wantVectors {
		decompose = dense.Threads(1).SymEigen
	}
	lambda, ok := decompose(s)
	if !ok {
		return nil, nil, errNoConvergence
	}
	return column(lambda), fromDense(s), nil
}

func realEigen(a *Matrix, wantVectors bool) ([]complex128, grid, error) {
	var eigen mat.Eigen
	kind := mat.EigenNone
	if wantVectors {
		kind = mat.EigenRight
	}
	if !eigen.Factorize(realForm(a, false).Gonum(), kind) {
		return nil, nil, errNoConvergence
	}
	var v grid
	if wantVectors {
		v = newGrid(a.Rows, a.Rows)
		eigen.VectorsTo(mat.NewCDense(a.Rows, a.Rows, v[0][:a.Rows*a.Rows]))
	}
	return eigen.Values(nil), v, nil
}

func complexEigen(a *Matrix, selfAdjoint bool) ([]complex128, grid, error) {
	u, t, err := schur(a)
	if err != nil {
		return nil, nil, err
	}
	lambda := make([]complex128, a.Rows)
	for k := range lambda {
		if lambda[k] = t[k][k]; selfAdjoint {
			lambda[k] = complex(real(lambda[k]), 0)
		}
	}
	if selfAdjoint {
		return lambda, toGrid(u), nil
	}
	// Column k of x solves (t − λₖ)·x = 0 with xₖ = 1. A repeated eigenvalue is moved by a rounding error.
	x, least := newGrid(a.Rows, a.Rows), dense.Epsilon*cmplxs.Norm(slices.Concat(t...), 2)
	for k := range t {
		vector := make([]complex128, k+1)
		vector[k] = 1
		for i := k - 1; i >= 0; i-- {
			for j := i + 1; j <= k; j++ {
				vector[i] += t[i][j] * vector[j]
			}
			gap := lambda[k] - lambda[i]
			if cmplx.Abs(gap) < least {
				gap = complex(least, 0)
			}
			vector[i] /= gap
			cmplxs.ScaleReal(1/cmplxs.Norm(vector, 2), vector)
		}
		for i, z := range vector {
			x[i][k] = z
		}
	}
	return lambda, toGrid(product(u, x.matrix())), nil
}
