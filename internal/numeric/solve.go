package numeric

import (
	"errors"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mat"

	"github.com/lmic-lang/lmic/internal/dense"
)

var (
	errSingular   = errors.New("is singular to working precision")
	errIndefinite = errors.New("is not positive definite")
	errAsymmetric = errors.New("is not symmetric")
)

// Solve returns a\b: the solution of a·x = b, or the least-squares one of least norm if a is not square.
func Solve(a, b *Matrix) (*Matrix, error) {
	if a.Rows != a.Cols {
		inverse, err := PseudoInverse(a)
		if err != nil {
			return nil, err
		}
		return product(inverse, b), nil
	}
	embedded := a.Im != nil || b.Im != nil
	m, x := realForm(a, embedded), realForm(b, embedded)
	rows, cols := equilibrate(m)
	var lu mat.LU
	lu.Factorize(m.Gonum())
	scaleRows(x, rows)
	if lu.Cond() > 2/dense.Epsilon || lu.SolveTo(x.Gonum(), false, x.Clone().Gonum()) != nil {
		return nil, errSingular
	}
	scaleRows(x, cols)
	return fromRealForm(x, embedded), nil
}

// equilibrate scales the rows and columns of a by powers of 2, which it returns, until the largest entry of
// each is near 1. The condition number then speaks of the matrix and not of its units.
func equilibrate(a dense.Matrix) (rows, cols []float64) {
	const sweeps = 12 // each halves the exponents, and an exponent has 11 bits
	rows, cols = make([]float64, a.Rows), make([]float64, a.Cols)
	for i := range rows {
		rows[i], cols[i] = 1, 1
	}
	for range sweeps {
		r, c := make([]float64, a.Rows), make([]float64, a.Cols)
		for i := range r {
			for j, v := range a.Row(i) {
				r[i], c[j] = max(r[i], math.Abs(v)), max(c[j], math.Abs(v))
			}
		}
		settled := true
		for i := range r {
			r[i], c[i] = inverseRoot(r[i]), inverseRoot(c[i])
			rows[i], cols[i] = rows[i]*r[i], cols[i]*c[i]
			settled = settled && r[i] == 1 && c[i] == 1
		}
		if settled {
			break
		}
		for i := range r {
			for j, v := range a.Row(i) {
				a.Set(i, j, v*r[i]*c[j])
			}
		}
	}
	return rows, cols
}

// inverseRoot returns a power of 2 near 1/√x, and 1 for 0.
func inverseRoot(x float64) float64 {
	_, exponent := math.Frexp(x)
	return math.Ldexp(1, -exponent/2)
}

func scaleRows(a dense.Matrix, scales []float64) {
	for i, s := range scales {
		for j := range a.Row(i) {
			a.Row(i)[j] *= s
		}
	}
}

// Inverse returns a⁻¹, exactly Hermitian if a is Hermitian.
func Inverse(a *Matrix) (*Matrix, error) {
	x, err := Solve(a, fromDense(dense.Identity(a.Rows)))
	if err == nil && hermitian(a) {
		x = hermitianPart(x)
	}
	return x, err
}

// Determinant returns det a, by elimination with partial pivoting.
func Determinant(a *Matrix) (*Matrix, error) {
	g, det := toGrid(a), complex(1, 0)
	for k := range g {
		for i := k + 1; i < len(g); i++ {
			if cmplx.Abs(g[i][k]) > cmplx.Abs(g[k][k]) {
				g[i], g[k], det = g[k], g[i], -det
			}
		}
		if det *= g[k][k]; g[k][k] == 0 {
			return column([]float64{0}), nil
		}
		for _, row := range g[k+1:] {
			addMultiple(row[k:], -row[k]/g[k][k], g[k][k:])
		}
	}
	if a.Im == nil {
		det = complex(real(det), 0)
	}
	return grid{{det}}.matrix(), nil
}

// addMultiple computes y += c·x.
func addMultiple(y []complex128, c complex128, x []complex128) {
	for k, v := range x {
		y[k] += c * v
	}
}

// Cholesky returns the upper triangular r with r'·r = a.
func Cholesky(a *Matrix) (*Matrix, error) {
	if !NearlyHermitian(a) {
		return nil, errAsymmetric
	}
	r := toGrid(hermitianPart(a))
	for k, row := range r {
		if !(real(row[k]) > 0) {
			return nil, errIndefinite
		}
		pivot := math.Sqrt(real(row[k]))
		clear(row[:k])
		for j := k + 1; j < len(r); j++ {
			row[j] = complex(real(row[j])/pivot, imag(row[j])/pivot)
		}
		row[k] = complex(pivot, 0)
		for i := k + 1; i < len(r); i++ {
			addMultiple(r[i][i:], -cmplx.Conj(row[i]), row[i:])
		}
	}
	return r.matrix(), nil
}

// Exponential returns the matrix exponential, as (e^(a/2ˢ))^(2ˢ) with the Taylor series of a matrix of norm below ½.
func Exponential(a *Matrix) (*Matrix, error) {
	const degree = 15 // 2⁻¹⁶/16! is below the rounding error
	x := realForm(a, a.Im != nil)
	_, exponent := math.Frexp(mat.Norm(x.Gonum(), 1))
	squarings := max(0, exponent+1)
	// Working with e^x − I keeps the small part from being lost against I.
	t, excess := dense.Threads(1), dense.New(x.Rows, x.Rows)
	for k := degree; k > 0; k-- {
		next, step := x.Clone(), math.Ldexp(1/float64(k), -squarings)
		t.Gemm(dense.N, dense.N, step, x, excess, step, next)
		excess = next
	}
	for ; squarings > 0 && mat.Norm(excess.Gonum(), 1) < 0.5; squarings-- {
		next := excess.Clone()
		t.Gemm(dense.N, dense.N, 1, excess, excess, 2, next)
		excess = next
	}
	for i := range x.Rows {
		excess.Add(i, i, 1)
	}
	for range squarings {
		excess = t.Mul(dense.N, dense.N, excess, excess)
	}
	return fromRealForm(excess, a.Im != nil), nil
}
