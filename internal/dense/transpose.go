package dense

import "github.com/lmic-lang/lmic/internal/dense/kernel"

// transposeBlock is the side of a square that fits in the first-level cache with its transpose.
const transposeBlock = 32

// Transpose returns a' as a new matrix.
func (a Matrix) Transpose() Matrix {
	t := New(a.Cols, a.Rows)
	t.CopyTransposed(a)
	return t
}

// CopyTransposed overwrites a with b'. They must not overlap.
func (a Matrix) CopyTransposed(b Matrix) {
	rows, cols := a.shape(T)
	bRows, bCols := b.shape(N)
	mustFit(rows == bRows && cols == bCols)
	for i := 0; i < rows; i += transposeBlock {
		for j := 0; j < cols; j += transposeBlock {
			kernel.Transpose(a.ptr(j, i), a.Stride, b.ptr(i, j), b.Stride, min(transposeBlock, rows-i), min(transposeBlock, cols-j))
		}
	}
}

// MirrorLower copies the lower triangle of a onto the upper.
func MirrorLower(a Matrix) {
	n := a.order()
	if n > scalarOrder {
		h := roundUp(n/2, 4)
		MirrorLower(a.View(0, 0, h, h))
		a.View(0, h, h, n-h).CopyTransposed(a.View(h, 0, n-h, h))
		MirrorLower(a.View(h, h, n-h, n-h))
		return
	}
	for i := 1; i < n; i++ {
		for j, v := range a.Row(i)[:i] {
			a.Data[j*a.Stride+i] = v
		}
	}
}

// Symmetrize overwrites a with (a + a')/2.
func Symmetrize(a Matrix) { exchange(true, &a) }

// TransposeSquare overwrites a with a'.
func TransposeSquare(a Matrix) { exchange(false, &a) }

// exchange swaps or averages each entry with its mirror image.
func exchange(average bool, a *Matrix) {
	n := a.order()
	whole := n &^ 3
	for top := 0; top < whole; top += transposeBlock {
		rows := min(transposeBlock, whole-top)
		for left := 0; left < top; left += transposeBlock {
			kernel.Exchange(average, a.ptr(top, left), a.ptr(left, top), a.Stride, rows, transposeBlock)
		}
		for i := top; i < top+rows; i += 4 {
			kernel.Exchange(average, a.ptr(i, top), a.ptr(top, i), a.Stride, 4, i+4-top)
		}
	}
	for i := whole; i < n; i++ {
		for j := range i {
			kernel.ExchangePair(average, a.ptr(i, j), a.ptr(j, i))
		}
	}
}
