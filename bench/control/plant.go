package main

import (
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// decay is the distance of a plant's slowest pole from the imaginary axis.
const decay = 0.1

// writePlant writes a random stable plant with three controls, two disturbances and two outputs,
// and two directions of uncertainty.
func writePlant(path string, n int, seed uint64) error {
	rng, unit := rand.New(rand.NewPCG(seed, uint64(n))), 1/math.Sqrt(float64(n))
	gaussian := func(rows, cols int, scale float64) [][]float64 {
		a := make([][]float64, rows)
		for i := range a {
			for range cols {
				a[i] = append(a[i], scale*rng.NormFloat64())
			}
		}
		return a
	}
	a, rightmost := gaussian(n, n, unit), math.Inf(-1)
	var eigen mat.Eigen
	if !eigen.Factorize(mat.NewDense(n, n, slices.Concat(a...)), mat.EigenNone) {
		return errors.New("the poles of the random plant could not be computed")
	}
	for _, pole := range eigen.Values(nil) {
		rightmost = max(rightmost, real(pole))
	}
	for i := range a {
		a[i][i] -= rightmost + decay
	}
	text, err := json.Marshal(struct{ A, B, B1, C1, E1, E2 [][]float64 }{
		a, gaussian(n, 3, 1), gaussian(n, 2, unit), gaussian(2, n, unit), gaussian(n, n, 0.02*unit), gaussian(n, n, 0.02*unit),
	})
	if err != nil {
		return err
	}
	return os.WriteFile(path, text, 0o600)
}
