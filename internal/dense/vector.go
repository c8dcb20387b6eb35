package dense

import (
	"math"

	"github.com/lmic-lang/lmic/internal/dense/kernel"
)

// Dot returns x'y, over the length of x.
func Dot(x, y []float64) float64 {
	mustFit(len(y) >= len(x))
	return kernel.Dot(x, y)
}

// Axpy computes y += alpha·x, over the length of x.
func Axpy(alpha float64, x, y []float64) {
	mustFit(len(y) >= len(x))
	if alpha != 0 {
		kernel.Axpy(alpha, x, y)
	}
}

// rescale computes x = beta·x, and does not read x if beta is zero.
func rescale(beta float64, x []float64) {
	switch beta {
	case 0:
		clear(x)
	case 1:
	default:
		for i := range x {
			x[i] *= beta
		}
	}
}

// flopsPerEntry is the arithmetic that could be done in the time of fetching one entry of a matrix.
const flopsPerEntry = 16

// Gemv computes y = alpha·op(a)·x + beta·y. If beta is zero, y is not read.
func (t Threads) Gemv(op Op, alpha float64, a Matrix, x []float64, beta float64, y []float64) {
	rows, cols := a.shape(op)
	mustFit(len(x) >= cols && len(y) >= rows)
	x, y = x[:cols], y[:rows]
	rescale(beta, y)
	if t = t.worth(flopsPerEntry * float64(rows) * float64(cols)); t > 1 {
		t.addProductParallel(op, alpha, a, x, y)
	} else {
		addProduct(op, alpha, &a, 0, 0, x, y)
	}
}

func (t Threads) addProductParallel(op Op, alpha float64, a Matrix, x, y []float64) {
	share := roundUp(ceilDiv(len(y), int(t)), grain)
	t.For(ceilDiv(len(y), share), func(_, i int) {
		part := y[i*share : min((i+1)*share, len(y))]
		view := a.part(op, i*share, 0, len(part), len(x))
		addProduct(op, alpha, &view, 0, 0, x, part)
	})
}

// addProduct computes y += alpha·op(v)·x, where v is the part of a from a(i, j) on that fits x and y.
func addProduct(op Op, alpha float64, a *Matrix, i, j int, x, y []float64) {
	if len(x) == 0 || len(y) == 0 {
		return
	}
	if op == N {
		kernel.Dots(alpha, a.ptr(i, j), a.Stride, x, y)
		return
	}
	var p kernel.Panel
	p.Rows, p.Cols, p.Alpha, p.Beta, p.ACol, p.BRow, p.C = 1, len(y), alpha, 1, 1, a.Stride, &y[0]
	_, p.BTile = kernel.Tile()
	for k := 0; k < len(x); k += streamDepth {
		p.Depth, p.A, p.B = min(streamDepth, len(x)-k), &x[k], a.ptr(i+k, j)
		p.Multiply()
	}
}

// Symv computes y = alpha·a·x + beta·y for the symmetric matrix in the lower triangle of a.
// If beta is zero, y is not read.
func (t Threads) Symv(alpha float64, a Matrix, x []float64, beta float64, y []float64) {
	n := a.order()
	mustFit(len(x) >= n && len(y) >= n)
	rescale(beta, y[:n])
	if t = t.worth(flopsPerEntry * float64(n) * float64(n) / 2); t > 1 {
		t.addSymmetricParallel(alpha, a, x, y)
	} else {
		addSymmetric(alpha, &a, 0, n, x, y)
	}
}

// bandTop returns the first row of band i, when a lower triangle of order n is cut into bands of equal area.
func bandTop(n, bands, i int) int {
	return min(n, roundUp(int(float64(n)*math.Sqrt(float64(i)/float64(bands))), 4))
}

// addSymmetricParallel gives each band of the triangle a sum of its own.
func (t Threads) addSymmetricParallel(alpha float64, a Matrix, x, y []float64) {
	s := getScratch()
	defer s.release()
	n := a.Rows
	bands := min(int(t), 1+len(s.b)/n)
	sums := Over(bands-1, n, s.b[:])
	clear(sums.Data)
	t.For(bands, func(_, i int) {
		sum, a := y, a
		if i > 0 {
			sum = sums.Row(i - 1)
		}
		addSymmetric(alpha, &a, bandTop(n, bands, i), bandTop(n, bands, i+1), x, sum)
	})
	for i := range sums.Rows {
		kernel.Axpy(1, sums.Row(i), y)
	}
}

// addSymmetric adds to y what rows [top, bottom) of the lower triangle contribute to alpha·a·x.
func addSymmetric(alpha float64, a *Matrix, top, bottom int, x, y []float64) {
	for ; top < bottom; top += 4 {
		left := 0
		if top+4 <= bottom {
			kernel.Band(alpha, a.ptr(top, 0), a.Stride, top, &x[0], &y[0])
			left = top
		}
		for i := top; i < min(top+4, bottom); i++ {
			xi, sum := alpha*x[i], a.At(i, i)*x[i]
			for j := left; j < i; j++ {
				v := a.At(i, j)
				sum += v * x[j]
				y[j] += v * xi
			}
			y[i] += alpha * sum
		}
	}
}

// vectorBlock is the order of the diagonal blocks that Trsv and Trmv handle in plain loops.
const vectorBlock = 8

// Trsv overwrites x with op(l)⁻¹·x. Only the lower triangle of l is read.
func Trsv(op Op, l Matrix, x []float64) {
	n := l.order()
	mustFit(len(x) >= n)
	if op == N {
		for top := 0; top < n; top += vectorBlock {
			block := x[top:min(top+vectorBlock, n)]
			addProduct(N, -1, &l, top, 0, x[:top], block)
			for i, sum := range block {
				row := l.Row(top + i)[top:]
				for j, v := range block[:i] {
					sum -= row[j] * v
				}
				block[i] = sum / row[i]
			}
		}
		return
	}
	for top := roundUp(n, vectorBlock) - vectorBlock; top >= 0; top -= vectorBlock {
		block := x[top:min(top+vectorBlock, n)]
		for i := len(block) - 1; i >= 0; i-- {
			row := l.Row(top + i)[top:]
			v := block[i] / row[i]
			block[i] = v
			for j := range i {
				block[j] -= row[j] * v
			}
		}
		addProduct(T, -1, &l, top, 0, block, x[:top])
	}
}

// Trmv overwrites x with op(l)·x. Only the lower triangle of l is read.
func Trmv(op Op, l Matrix, x []float64) {
	n := l.order()
	mustFit(len(x) >= n)
	if op == T {
		for top := 0; top < n; top += vectorBlock {
			block := x[top:min(top+vectorBlock, n)]
			addProduct(T, 1, &l, top, 0, block, x[:top])
			for i, v := range block {
				row := l.Row(top + i)[top:]
				for j := range i {
					block[j] += row[j] * v
				}
				block[i] = row[i] * v
			}
		}
		return
	}
	for top := roundUp(n, vectorBlock) - vectorBlock; top >= 0; top -= vectorBlock {
		block := x[top:min(top+vectorBlock, n)]
		for i := len(block) - 1; i >= 0; i-- {
			row, sum := l.Row(top + i)[top:], 0.0
			for j, v := range block[:i+1] {
				sum += row[j] * v
			}
			block[i] = sum
		}
		addProduct(N, 1, &l, top, 0, x[:top], block)
	}
}
