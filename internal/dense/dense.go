// Package dense holds the dense linear algebra that the solver spends its time in.
//
// Everything is blocked for the caches and ends in the loops of package kernel. Small operands are
// used where they lie, on one thread, and nothing is allocated for them. Any matrix may be empty.
// Shapes that do not fit are a programming error, and panic.
package dense

// Op says whether an operand is transposed.
type Op bool

// The operand as it is, and its transpose.
const (
	N Op = false
	T Op = true
)

// Side is the side on which a triangular factor stands.
type Side bool

// The sides.
const (
	Left  Side = false
	Right Side = true
)

// shape returns the shape of op(a). It checks that a's storage holds it, since the kernels do not.
func (a *Matrix) shape(op Op) (rows, cols int) {
	if a.Rows > 0 && a.Cols > 0 && (a.Stride < 0 || len(a.Data) < (a.Rows-1)*a.Stride+a.Cols) {
		panic("dense: a matrix is larger than its storage")
	}
	if op {
		return a.Cols, a.Rows
	}
	return a.Rows, a.Cols
}

// order returns the size of a square matrix.
func (a *Matrix) order() int {
	rows, cols := a.shape(N)
	mustFit(rows == cols)
	return rows
}

func mustFit(ok bool) {
	if !ok {
		panic("dense: shapes do not fit")
	}
}

// steps returns the distances between the rows and between the columns of op(a).
func (a *Matrix) steps(op Op) (row, col int) {
	if op {
		return 1, a.Stride
	}
	return a.Stride, 1
}

// part returns the view v for which op(v) is the rows×cols part of op(a) that starts at (i, j).
func (a *Matrix) part(op Op, i, j, rows, cols int) Matrix {
	if op {
		return a.View(j, i, cols, rows)
	}
	return a.View(i, j, rows, cols)
}

func (a *Matrix) ptr(i, j int) *float64 { return &a.Data[i*a.Stride+j] }

// quarters splits a lower triangular matrix into [l11 0; l21 l22], near the middle and between tiles.
func (a *Matrix) quarters() (l11, l21, l22 Matrix) {
	h := roundUp(a.Rows/2, grain)
	r := a.Rows - h
	return a.View(0, 0, h, h), a.View(h, 0, r, h), a.View(h, h, r, r)
}

// grain is a multiple of the height and of the width of every kernel's tile.
const grain = 24

func ceilDiv(n, d int) int { return (n + d - 1) / d }
func roundUp(n, d int) int { return ceilDiv(n, d) * d }

// evenly returns the size, a multiple of unit, that cuts n into the fewest equal parts of about limit at most.
func evenly(n, limit, unit int) int {
	if n <= limit {
		return roundUp(n, unit)
	}
	return roundUp(ceilDiv(n, ceilDiv(n, limit)), unit)
}
