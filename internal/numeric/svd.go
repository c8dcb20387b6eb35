package numeric

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/mat"

	"github.com/lmic-lang/lmic/internal/dense"
)

// SingularValues returns the singular values as a column, largest first.
func SingularValues(a *Matrix) (*Matrix, error) {
	var svd mat.SVD
	if !svd.Factorize(realForm(a, a.Im != nil).Gonum(), mat.SVDNone) {
		return nil, errNoConvergence
	}
	s := svd.Values(nil)
	if a.Im != nil {
		for k := range len(s) / 2 {
			s[k] = s[2*k]
		}
		s = s[:len(s)/2]
	}
	return column(s), nil
}

// SVD returns the square unitary u and v and the singular values s, largest first, with a = u·diag(s)·v'.
func SVD(a *Matrix) (u *Matrix, s []float64, v *Matrix, err error) {
	switch {
	case a.Im == nil:
		return realSVD(a, mat.SVDFull)
	case a.Rows < a.Cols:
		v, s, u, err = SVD(adjoint(a))
		return u, s, v, err
	}
	return jacobiSVD(a)
}

func realSVD(a *Matrix, kind mat.SVDKind) (u *Matrix, s []float64, v *Matrix, err error) {
	var svd mat.SVD
	if !svd.Factorize(realForm(a, false).Gonum(), kind) {
		return nil, nil, nil, errNoConvergence
	}
	var left, right mat.Dense
	svd.UTo(&left)
	svd.VTo(&right)
	return fromDense(dense.FromGonum(&left)), svd.Values(nil), fromDense(dense.FromGonum(&right)), nil
}

// jacobiSVD rotates pairs of rows of a', and of v' with them, until all rows are orthogonal. They are then
// those of diag(s)·u'. It needs no fewer rows than columns.
func jacobiSVD(a *Matrix) (u *Matrix, s []float64, v *Matrix, err error) {
	const maxSweeps = 60 // convergence is quadratic, and takes about ten
	w, right := toGrid(adjoint(a)), unitGrid(a.Cols)
	negligible := dense.Epsilon * dense.Epsilon * cmplxs.Norm(slices.Concat(w...), 2)
	for sweep, rotated := 0, true; rotated; sweep++ {
		if sweep == maxSweeps {
			return nil, nil, nil, errNoConvergence
		}
		rotated = false
		for p := range w {
			for q := range p {
				np, nq, inner := cmplxs.Norm(w[p], 2), cmplxs.Norm(w[q], 2), cmplxs.Dot(w[q], w[p])
				size := cmplx.Abs(inner)
				if min(np, nq) <= negligible || size <= float64(a.Rows)*dense.Epsilon*np*nq {
					continue
				}
				zeta := (np - nq) * (np + nq) / (2 * size)
				t := math.Copysign(1, zeta) / (math.Abs(zeta) + math.Hypot(1, zeta))
				c := 1 / math.Hypot(1, t)
				r := rotation{c, complex(c*t/size, 0) * inner}
				r.rows(w[p], w[q])
				r.rows(right[p], right[q])
				rotated = true
			}
		}
	}
	order := make([]int, len(w))
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, func(p, q int) int { return cmp.Compare(cmplxs.Norm(w[q], 2), cmplxs.Norm(w[p], 2)) })
	var left, sorted grid
	for _, k := range order {
		norm := cmplxs.Norm(w[k], 2)
		s, sorted = append(s, norm), append(sorted, right[k])
		if norm > negligible {
			cmplxs.ScaleReal(1/norm, w[k])
			left = append(left, w[k])
		}
	}
	return adjoint(completeBasis(left, a.Rows).matrix()), s, adjoint(sorted.matrix()), nil
}

// completeBasis adds rows to orthonormal rows until there are n, each from the unit vector least in their span.
func completeBasis(rows grid, n int) grid {
	for len(rows) < n {
		weights := make([]float64, n)
		for _, row := range rows {
			for j, z := range row {
				weights[j] += real(z * cmplx.Conj(z))
			}
		}
		next := make([]complex128, n)
		next[slices.Index(weights, slices.Min(weights))] = 1
		for range 2 { // twice is enough for orthogonality to working precision
			for _, row := range rows {
				addMultiple(next, -cmplxs.Dot(row, next), row)
			}
		}
		cmplxs.ScaleReal(1/cmplxs.Norm(next, 2), next)
		rows = append(rows, next)
	}
	return rows
}

// rank counts the singular values above the rounding error of the largest.
func rank(a *Matrix, s []float64) int {
	if r := slices.IndexFunc(s, func(x float64) bool { return x <= float64(max(a.Rows, a.Cols))*dense.Epsilon*s[0] }); r >= 0 {
		return r
	}
	return len(s)
}

// Rank returns the numerical rank.
func Rank(a *Matrix) (*Matrix, error) {
	s, err := SingularValues(a)
	if err != nil {
		return nil, err
	}
	return column([]float64{float64(rank(a, s.Re))}), nil
}

// Condition returns the largest singular value over the smallest, which may be +Inf.
func Condition(a *Matrix) (*Matrix, error) {
	s, err := SingularValues(a)
	if err != nil {
		return nil, err
	}
	if s.Re[s.Rows-1] == 0 {
		return column([]float64{math.Inf(1)}), nil
	}
	return column([]float64{s.Re[0] / s.Re[s.Rows-1]}), nil
}

// Null returns an orthonormal basis of the null space, as columns.
func Null(a *Matrix) (*Matrix, error) {
	_, s, v, err := SVD(a)
	if err != nil {
		return nil, err
	}
	return columns(v, rank(a, s), v.Cols), nil
}

// Range returns an orthonormal basis of the column space, as columns.
func Range(a *Matrix) (*Matrix, error) {
	u, s, _, err := SVD(a)
	if err != nil {
		return nil, err
	}
	return columns(u, 0, rank(a, s)), nil
}

func columns(a *Matrix, from, to int) *Matrix {
	g := toGrid(a)
	for i := range g {
		g[i] = g[i][from:to]
	}
	return g.matrix()
}

// PseudoInverse returns the Moore–Penrose inverse.
func PseudoInverse(a *Matrix) (*Matrix, error) {
	e := fromDense(realForm(a, a.Im != nil))
	u, s, v, err := realSVD(e, mat.SVDThin)
	if err != nil {
		return nil, err
	}
	inverses := make([]float64, len(s))
	for k := range rank(e, s) {
		inverses[k] = 1 / s[k]
	}
	scaled := realForm(adjoint(u), false)
	scaleRows(scaled, inverses)
	return fromRealForm(dense.Threads(1).Mul(dense.N, dense.N, realForm(v, false), scaled), a.Im != nil), nil
}
