package dense

import (
	"math"

	"github.com/lmic-lang/lmic/internal/dense/kernel"
)

// singleBand is the number of rows that the kernels take at a time, and of columns too.
const singleBand = 4

// Single is a matrix rounded to single precision, which halves the memory that a product with a
// vector has to wait for. The arithmetic stays in double precision. It makes one product at a time.
type Single struct {
	rows, cols int
	data       []float32 // padded with zeros to whole bands
	scales     []float64 // the largest entry of each row, so that no row leaves the range of a float32

	short, long []float64 // scratch: a padded column and row
}

// SinglePays reports whether the processor's kernels are faster on a large Single than on its Matrix.
func SinglePays() bool { return kernel.Active() >= kernel.AVX2 }

// Round returns a in single precision.
func (t Threads) Round(a Matrix) *Single {
	rows, cols := roundUp(a.Rows, singleBand), roundUp(max(1, a.Cols), singleBand)
	s := &Single{
		rows: a.Rows, cols: a.Cols, data: make([]float32, rows*cols), scales: make([]float64, a.Rows),
		short: make([]float64, rows), long: make([]float64, cols),
	}
	t.For(a.Rows, func(_, i int) {
		scale, row := math.SmallestNonzeroFloat64, s.data[i*cols:][:a.Cols]
		for _, v := range a.Row(i) {
			if size := math.Abs(v); size > scale {
				scale = size
			}
		}
		for j, v := range a.Row(i) {
			row[j] = float32(v / scale)
		}
		s.scales[i] = scale
	})
	return s
}

// MulSingle overwrites y with op(a)·x. The two ops go through the rows in opposite orders, so that
// each begins with what the other has left in the cache.
func (t Threads) MulSingle(op Op, a *Single, x, y []float64) {
	t = t.worth(flopsPerEntry * float64(len(a.data)))
	if op == N {
		mustFit(len(x) >= a.cols && len(y) >= a.rows)
		a.multiply(t, x, y)
	} else {
		mustFit(len(x) >= a.rows && len(y) >= a.cols)
		a.multiplyTransposed(t, x, y)
	}
}

func (a *Single) multiply(t Threads, x, y []float64) {
	stride := len(a.long)
	clear(a.long[copy(a.long, x[:a.cols]):])
	clear(a.short)
	t.For(len(a.short)/singleBand, func(_, band int) {
		top := band * singleBand
		kernel.SingleDots(1, &a.data[top*stride], stride, a.long, &a.short[top])
	})
	for i, scale := range a.scales {
		y[i] = scale * a.short[i]
	}
}

func (a *Single) multiplyTransposed(t Threads, x, y []float64) {
	stride := len(a.long)
	clear(a.long)
	clear(a.short)
	for i, scale := range a.scales {
		a.short[i] = scale * x[i]
	}
	share := roundUp(ceilDiv(stride, int(t)), singleBand)
	t.For(ceilDiv(stride, share), func(_, i int) {
		left := i * share
		for top := len(a.short) - singleBand; top >= 0; top -= singleBand {
			kernel.SingleAxpys(&a.data[top*stride+left], stride, &a.short[top], a.long[left:min(left+share, stride)])
		}
	})
	copy(y, a.long[:a.cols])
}
