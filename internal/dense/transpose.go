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
func Symmetrize(a Matrix) {
	n := a.order()
	for top := 0; top < n; top += transposeBlock {
		bottom := min(top+transposeBlock, n)
		for left := 0; left <= top; left += transposeBlock {
			for i := top; i < bottom; i++ {
				row, mirror := a.Row(i)[left:min(left+transposeBlock, i)], left*a.Stride+i
				for j, v := range row {
					mean := (v + a.Data[mirror]) / 2
					row[j], a.Data[mirror] = mean, mean
					mirror += a.Stride
				}
			}
		}
	}
}
