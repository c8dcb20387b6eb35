package dense

import (
	"math"

	"github.com/lmic-lang/lmic/internal/dense/kernel"
)

// Cholesky overwrites the lower triangle of a with l, a = l·l', and reports whether a is positive
// definite and finite. The strict upper triangle is neither read nor written.
func (t Threads) Cholesky(a Matrix) bool {
	var plain pivoting
	return plain.factor(t, a, 0)
}

// CholeskyGuarded is Cholesky for a matrix that may be singular to working precision. A pivot l(i, i)²
// that is not above floor[i] becomes substitute[i] > 0, which amounts to a change of a(i, i). It returns
// the number of such pivots, and whether the factor is finite.
func (t Threads) CholeskyGuarded(a Matrix, floor, substitute []float64) (replaced int, ok bool) {
	mustFit(len(floor) == a.Rows && len(substitute) == a.Rows)
	guard := pivoting{floor: floor, substitute: substitute}
	ok = guard.factor(t, a, 0)
	return guard.replaced, ok
}

// pivoting is the treatment of small pivots in one factorisation. The zero value replaces none.
type pivoting struct {
	floor, substitute []float64
	replaced          int
}

// scalarOrder is the order up to which plain loops beat the set-up of the kernels.
const scalarOrder = 12

// factor factors the diagonal block a, whose first row has the given index in the whole matrix.
func (p *pivoting) factor(t Threads, a Matrix, index int) bool {
	switch n := a.order(); {
	case n <= scalarOrder:
		return n == 0 || p.factorScalar(a.Data, a.Stride, n, index)
	case n <= leafOrder:
		return p.factorLeaf(a, index)
	}
	a11, a21, a22 := a.quarters()
	if !p.factor(t, a11, index) {
		return false
	}
	t.Trsm(Right, T, a11, a21)
	t.Syrk(N, -1, a21, 1, a22)
	return p.factor(t, a22, index+a11.Rows)
}

// factorLeaf computes u = l' in scratch space, where the kernels find its rows contiguous. Each row
// of tiles is updated by all the rows above it, then divided by its diagonal tile.
func (p *pivoting) factorLeaf(a Matrix, index int) bool {
	s := getScratch()
	defer s.release()
	n := a.Rows
	u := s.matrix(n, n)
	height, _ := kernel.Tile()
	for i := 0; i < n; i += height {
		rows := min(height, n-i)
		rest := n - i - rows
		for r := i; r < i+rows; r++ {
			for c, v := range a.Row(r)[i : r+1] {
				u.Data[(i+c)*u.Stride+r], u.Data[r*u.Stride+i+c] = v, v
			}
		}
		if rest > 0 {
			kernel.Transpose(u.ptr(i, i+rows), u.Stride, a.ptr(i+rows, i), a.Stride, rest, rows)
		}
		if i > 0 {
			var update kernel.Panel
			update.Rows, update.Cols, update.Depth, update.Alpha, update.Beta = rows, n-i, i, -1, 1
			update.A, update.ARow, update.ACol = u.ptr(0, i), 1, u.Stride
			multiplyRows(&update, &u, 0, &u, i, i)
		}
		// The diagonal tile is symmetric, so its lower triangle serves.
		if !p.factorScalar(u.Data[i*(u.Stride+1):], u.Stride, rows, index+i) {
			return false
		}
		for r := i; r < i+rows; r++ {
			copy(a.Row(r)[i:r+1], u.Row(r)[i:])
		}
		if rest > 0 {
			diagonalTile(true, N, &u, &u, i, rows, i+rows, rest)
			kernel.Transpose(a.ptr(i+rows, i), a.Stride, u.ptr(i, i+rows), u.Stride, rows, rest)
		}
	}
	return true
}

// factorScalar factors a small matrix column by column.
func (p *pivoting) factorScalar(a []float64, stride, n, index int) bool {
	for j := range n {
		row := a[j*stride : j*stride+j]
		pivot := a[j*stride+j]
		for _, v := range row {
			pivot -= v * v
		}
		if !(math.Abs(pivot) <= math.MaxFloat64) {
			return false
		}
		if p.floor != nil && pivot <= p.floor[index+j] {
			pivot = p.substitute[index+j]
			p.replaced++
		}
		if !(pivot > 0) {
			return false
		}
		root := math.Sqrt(pivot)
		a[j*stride+j] = root
		reciprocal := 1 / root
		for i := j + 1; i < n; i++ {
			other := a[i*stride : i*stride+j+1]
			sum := other[j]
			for k, v := range row {
				sum -= v * other[k]
			}
			other[j] = sum * reciprocal
		}
	}
	return true
}

// LogDet returns log det a, or −Inf unless a is positive definite. It overwrites a as Cholesky does.
func (t Threads) LogDet(a Matrix) (sum float64) {
	if !t.Cholesky(a) {
		return math.Inf(-1)
	}
	for i := range a.Rows {
		sum += 2 * math.Log(a.At(i, i))
	}
	return sum
}
