package solver

import (
	"math"
	"slices"
)

func filled(n int, v float64) []float64 { return slices.Repeat([]float64{v}, n) }

// maxAbs is dense.MaxAbs, but a NaN wins over an infinity.
func maxAbs(v []float64) (largest float64) {
	for _, x := range v {
		largest = max(largest, math.Abs(x))
	}
	return largest
}

// weightedNorm returns ‖w∘v‖.
func weightedNorm(w, v []float64) float64 {
	sum := 0.0
	for i, x := range v {
		sum += (w[i] * x) * (w[i] * x)
	}
	return math.Sqrt(sum)
}

// addScaled computes dst = x + alpha·y. Either may be dst.
func addScaled(dst, x []float64, alpha float64, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	for i := range dst {
		dst[i] = x[i] + alpha*y[i]
	}
}

func scaleBy(alpha float64, v []float64) {
	for i := range v {
		v[i] *= alpha
	}
}

// reciprocals returns 1/vᵢ, with zeros left as they are.
func reciprocals(v []float64) []float64 {
	r := slices.Clone(v)
	for i, x := range r {
		if x != 0 {
			r[i] = 1 / x
		}
	}
	return r
}
