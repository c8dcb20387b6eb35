package problem

import (
	"fmt"
	"iter"
	"slices"

	"github.com/lmic-lang/lmic/internal/format/matfile"
	"github.com/lmic-lang/lmic/internal/format/text"
	"github.com/lmic-lang/lmic/internal/limit"
)

// checkMatrix checks that a is a real matrix of finite numbers.
func checkMatrix(name string, a *matfile.Array) error {
	switch {
	case a == nil:
		return fmt.Errorf("the variable %s is missing", name)
	case a.Kind == matfile.Oversize:
		return fmt.Errorf("%s is %s, past the limit of %d entries; make it sparse", name, a.Shape(), limit.MatrixEntries)
	case !a.IsMatrix():
		return fmt.Errorf("%s must be a matrix of numbers", name)
	case slices.ContainsFunc(a.Im, func(x float64) bool { return x != 0 }):
		return fmt.Errorf("%s is complex; a problem file must be real, but a .lmi model may use hermitian variables", name)
	}
	for e := range a.Nonzeros() {
		if !text.Finite(e.Value) {
			return fmt.Errorf("%s(%d,%d) is %g", name, e.Row+1, e.Col+1, e.Value)
		}
	}
	return nil
}

func isEmpty(a *matfile.Array) bool { return slices.Contains(a.Dims, 0) }

// isZero reports whether a is [] or 0, which stand for zeros of any size.
func isZero(a *matfile.Array) bool {
	return a.IsMatrix() && a.Dims[0] <= 1 && a.Dims[1] <= 1 &&
		!slices.ContainsFunc(a.Re, func(x float64) bool { return x != 0 })
}

// vector returns a row or column, dense or sparse, of at most so many entries.
func vector(name string, a *matfile.Array, most int) ([]float64, error) {
	if err := checkMatrix(name, a); err != nil {
		return nil, err
	}
	rows, cols := a.Dims[0], a.Dims[1]
	switch {
	case min(rows, cols) > 1:
		return nil, fmt.Errorf("%s must be a vector, but is %s", name, a.Shape())
	case rows*cols > most:
		return nil, fmt.Errorf("%s has %d entries, past the limit of %d", name, rows*cols, most)
	}
	values := make([]float64, rows*cols)
	for e := range a.Nonzeros() {
		values[e.Row+e.Col] += e.Value
	}
	return values, nil
}

// oriented yields the nonzeros of a rows×cols matrix that may be stored transposed. If both ways
// fit, it is taken as transposed or not as the caller expects.
func oriented(name string, a *matfile.Array, rows, cols int, expectTransposed bool) (iter.Seq[matfile.Entry], error) {
	if err := checkMatrix(name, a); err != nil {
		return nil, err
	}
	straight, transposed := slices.Equal(a.Dims, []int{rows, cols}), slices.Equal(a.Dims, []int{cols, rows})
	if straight && (!transposed || !expectTransposed) {
		return a.Nonzeros(), nil
	}
	if !transposed {
		if expectTransposed {
			rows, cols = cols, rows
		}
		return nil, fmt.Errorf("%s is %s, but the cones and b call for %d×%d", name, a.Shape(), rows, cols)
	}
	return func(yield func(matfile.Entry) bool) {
		for e := range a.Nonzeros() {
			if !yield(matfile.Entry{Row: e.Col, Col: e.Row, Value: e.Value}) {
				return
			}
		}
	}, nil
}

// row returns sizes as a row of numbers.
func row(values []float64) *matfile.Array {
	return &matfile.Array{Dims: []int{min(1, len(values)), len(values)}, Re: values}
}
