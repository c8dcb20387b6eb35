package classic

import (
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/dense"
)

// matrix is a block-diagonal matrix. Operations return new matrices, so formulas read as on paper.
type matrix struct {
	orders []int
	data   []float64
}

// serial does the work on one matrix: threads go to the many constraints instead.
const serial dense.Threads = 1

// block is the place of a diagonal block: its first row, its order and its offset in the data.
type block struct{ first, order, offset int }

func (a matrix) blocks() iter.Seq[block] {
	return func(yield func(block) bool) {
		var b block
		for _, b.order = range a.orders {
			if !yield(b) {
				return
			}
			b.first, b.offset = b.first+b.order, b.offset+b.order*b.order
		}
	}
}

func (b block) of(a matrix) dense.Matrix   { return dense.Over(b.order, b.order, a.data[b.offset:]) }
func (b block) part(v []float64) []float64 { return v[b.first : b.first+b.order] }

func (a matrix) order() (n int) {
	for _, order := range a.orders {
		n += order
	}
	return n
}

// zero returns the zero matrix with the blocks of a.
func (a matrix) zero() matrix  { return matrix{a.orders, make([]float64, len(a.data))} }
func (a matrix) clone() matrix { return matrix{a.orders, slices.Clone(a.data)} }

// entrywise returns the matrix of the f(i, j, aᵢⱼ), within the blocks.
func (a matrix) entrywise(f func(i, j int, v float64) float64) matrix {
	c := a.zero()
	for b := range a.blocks() {
		for i := range b.order {
			row := b.of(c).Row(i)
			for j, v := range b.of(a).Row(i) {
				row[j] = f(b.first+i, b.first+j, v)
			}
		}
	}
	return c
}

// plusDiagonal returns a + alpha·Diag(d).
func (a matrix) plusDiagonal(alpha float64, d []float64) matrix {
	c := a.clone()
	for b := range a.blocks() {
		for i, v := range b.part(d) {
			b.of(c).Add(i, i, alpha*v)
		}
	}
	return c
}

// shifted returns a + s·I.
func (a matrix) shifted(s float64) matrix {
	return a.plusDiagonal(s, slices.Repeat([]float64{1}, a.order()))
}

func (a matrix) diagonal() []float64 {
	d := make([]float64, 0, a.order())
	for b := range a.blocks() {
		for i := range b.order {
			d = append(d, b.of(a).At(i, i))
		}
	}
	return d
}

func (a matrix) trace() float64       { return floats.Sum(a.diagonal()) }
func (a matrix) dot(b matrix) float64 { return dense.Dot(a.data, b.data) }
func (a matrix) norm() float64        { return math.Sqrt(a.dot(a)) }

// plus returns a + alpha·b.
func (a matrix) plus(alpha float64, b matrix) matrix {
	return matrix{a.orders, plus(a.data, alpha, b.data)}
}

func (a matrix) scaled(alpha float64) matrix { return a.zero().plus(alpha, a) }

func (a matrix) transposed() matrix {
	c := a.clone()
	for b := range a.blocks() {
		dense.TransposeSquare(b.of(c))
	}
	return c
}

// symmetric returns (a + a')/2.
func (a matrix) symmetric() matrix {
	c := a.clone()
	for b := range a.blocks() {
		dense.Symmetrize(b.of(c))
	}
	return c
}

func product(opA dense.Op, a, b matrix) matrix {
	c := a.zero()
	for k := range a.blocks() {
		serial.Gemm(opA, dense.N, 1, k.of(a), k.of(b), 0, k.of(c))
	}
	return c
}

func (a matrix) times(b matrix) matrix { return product(dense.N, a, b) }

// jordan returns (ab + ba)/2 for symmetric a and b.
func jordan(a, b matrix) matrix { return a.times(b).symmetric() }

// commutator returns ab − ba.
func commutator(a, b matrix) matrix { return a.times(b).plus(-1, b.times(a)) }

// inBasis returns w'·a·w for a symmetric a, and fromBasis w·a·w'.
func (a matrix) inBasis(w matrix) matrix   { return product(dense.T, w, a.times(w)).symmetric() }
func (a matrix) fromBasis(w matrix) matrix { return a.inBasis(w.transposed()) }

// eigen returns the eigenvalues of a symmetric matrix, block by block, and its eigenvectors as columns.
func (a matrix) eigen() (values []float64, vectors matrix, err error) {
	vectors = a.clone()
	for b := range a.blocks() {
		v, ok := serial.SymEigen(b.of(vectors))
		if !ok {
			return nil, matrix{}, errSingular
		}
		values = append(values, v...)
	}
	return values, vectors, nil
}

// cholesky returns the lower triangular l with a = l·l'.
func (a matrix) cholesky() (matrix, error) {
	l := a.entrywise(func(i, j int, v float64) float64 {
		if j > i {
			return 0
		}
		return v
	})
	for b := range a.blocks() {
		if !serial.Cholesky(b.of(l)) {
			return matrix{}, errBoundary
		}
	}
	return l, nil
}

// relativeEigenvalues returns the eigenvalues of l⁻¹·d·l⁻ᵀ, where a = l·l'.
func relativeEigenvalues(d, a matrix) ([]float64, error) {
	l, err := a.cholesky()
	if err != nil {
		return nil, err
	}
	var values []float64
	w := d.clone()
	for b := range d.blocks() {
		serial.Trsm(dense.Left, dense.N, b.of(l), b.of(w))
		serial.Trsm(dense.Right, dense.T, b.of(l), b.of(w))
		v, ok := serial.SymEigenvalues(b.of(w))
		if !ok {
			return nil, errSingular
		}
		values = append(values, v...)
	}
	return values, nil
}
