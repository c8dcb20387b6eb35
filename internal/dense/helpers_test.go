package dense

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"

	"github.com/lmic-lang/lmic/internal/dense/kernel"
)

// orders lie on both sides of the tile sizes and of the thresholds for packing, splitting and threads.
var orders = []int{0, 1, 2, 3, 4, 5, 7, 8, 9, 12, 13, 16, 17, 23, 24, 25, 33, 49, 79, 81, 97, leafOrder, leafOrder + 1, 263}

var ops = []Op{N, T}

// onEachKernel runs a test with each instruction set that the processor has. With -short it takes
// only the best, which suits a run under an emulator.
func onEachKernel(t *testing.T, test func(*testing.T, *rand.Rand)) {
	defer kernel.Use(kernel.Active())
	sets := kernel.Available()
	if testing.Short() {
		sets = sets[len(sets)-1:]
	}
	for _, set := range sets {
		kernel.Use(set)
		t.Run(set.String(), func(t *testing.T) { test(t, rand.New(rand.NewPCG(1, uint64(set)))) })
	}
}

// framed is a matrix inside a frame of NaN, which shows any read or write beyond it.
type framed struct {
	Matrix
	frame Matrix
}

func random(rng *rand.Rand, rows, cols int) framed {
	frame := New(rows+2, cols+2+rng.IntN(3))
	for i := range frame.Data {
		frame.Data[i] = math.NaN()
	}
	a := frame.View(1, 1, rows, cols)
	for i := range rows {
		copy(a.Row(i), randomVector(rng, cols))
	}
	return framed{a, frame}
}

func randomVector(rng *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = 2*rng.Float64() - 1
	}
	return x
}

// randomOp returns a matrix a for which op(a) is rows×cols.
func randomOp(rng *rand.Rand, op Op, rows, cols int) framed {
	if op {
		rows, cols = cols, rows
	}
	return random(rng, rows, cols)
}

// randomFactor returns a well-conditioned lower triangle with NaN above it, and a copy with zeros there.
func randomFactor(rng *rand.Rand, n int) (l framed, full Matrix) {
	l = random(rng, n, n)
	for i := range n {
		rescale(1/math.Sqrt(float64(n)), l.Row(i))
		l.Add(i, i, 2)
	}
	fillUpper(l.Matrix, 0)
	full = l.Clone()
	fillUpper(l.Matrix, math.NaN())
	return l, full
}

func fillUpper(a Matrix, v float64) {
	for i := range a.Rows {
		for j := i + 1; j < a.Cols; j++ {
			a.Set(i, j, v)
		}
	}
}

// reference returns op(a)·op(b) as gonum computes it.
func reference(opA, opB Op, a, b Matrix) Matrix {
	rows, depth := a.shape(opA)
	_, cols := b.shape(opB)
	c := New(rows, cols)
	if rows*depth*cols > 0 {
		transposes := map[Op]blas.Transpose{N: blas.NoTrans, T: blas.Trans}
		blas64.Gemm(transposes[opA], transposes[opB], 1, blas64.General(a), blas64.General(b), 0, blas64.General(c))
	}
	return c
}

// testTolerance is a few hundred roundings of entries of size about 1.
const testTolerance = 1e-12

// agree reports whether the matrices are equal up to rounding, with NaN in the same places.
func agree(got, want Matrix) bool {
	for i := range want.Rows {
		for j, w := range want.Row(i) {
			if g := got.At(i, j); math.IsNaN(g) != math.IsNaN(w) || math.Abs(g-w) > testTolerance*(1+math.Abs(w)) {
				return false
			}
		}
	}
	return got.Rows == want.Rows && got.Cols == want.Cols
}

// holds reports whether f agrees with want and its frame is intact.
func (f framed) holds(want Matrix) bool {
	expected := New(f.frame.Rows, f.frame.Cols)
	for i := range expected.Data {
		expected.Data[i] = math.NaN()
	}
	expected.View(1, 1, f.Rows, f.Cols).CopyFrom(want)
	return agree(f.frame, expected)
}

func column(x []float64) Matrix { return Over(len(x), 1, x) }
