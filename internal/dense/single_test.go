package dense

import (
	"math"
	"math/rand/v2"
	"testing"
)

// The rows are far outside the range of a float32, and each product is to be right to its precision.
func TestMulSingle(t *testing.T) {
	onEachKernel(t, func(t *testing.T, rng *rand.Rand) {
		for _, shape := range [][2]int{{0, 3}, {3, 0}, {1, 1}, {4, 8}, {7, 13}, {263, 2001}} {
			a := random(rng, shape[0], shape[1]).Matrix
			for i := range a.Rows {
				rescale([]float64{1e-100, 1e100, 0}[i%3], a.Row(i))
			}
			single := Threads(2).Round(a)
			for _, op := range []Op{N, T, N} {
				rows, cols := a.shape(op)
				x, got := randomVector(rng, cols), randomVector(rng, rows)
				Threads(3).MulSingle(op, single, x, got)
				for i, g := range got {
					var want, size float64
					for j, xj := range x {
						term := xj * a.part(op, i, j, 1, 1).At(0, 0)
						want, size = want+term, size+math.Abs(term)
					}
					if !(math.Abs(g-want) <= 1e-7*size) {
						t.Fatalf("%v, transposed %v: entry %d is %g, not %g", shape, op, i, g, want)
					}
				}
			}
		}
	})
}
