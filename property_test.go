package lmic_test

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/lmic-lang/lmic"
)

func solveText(t *testing.T, ctx context.Context, text string, o lmic.Options, params map[string]mat.Matrix) *lmic.Result {
	t.Helper()
	model, err := lmic.Parse("model.lmi", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	for name, a := range params {
		model.Set(name, a)
	}
	result, err := model.Solve(ctx, o)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// withSpectrum returns a dense matrix whose rightmost eigenvalues have the given real part.
func withSpectrum(rng *rand.Rand, n int, rightmost float64) *mat.Dense {
	a, basis := mat.NewDense(n, n, nil), mat.NewDense(n, n, nil)
	for i := 0; i < n; i++ {
		re := rightmost
		if i > 0 {
			re = min(rightmost, 0) - 2*rng.Float64()
		}
		a.Set(i, i, re)
		if i+1 < n && rng.IntN(2) == 0 {
			im := 3 * rng.Float64()
			a.Set(i, i+1, im)
			a.Set(i+1, i, -im)
			a.Set(i+1, i+1, re)
			i++
		}
	}
	basis.Apply(func(i, j int, _ float64) float64 {
		if i == j {
			return 2
		}
		return rng.NormFloat64() / math.Sqrt(float64(n))
	}, basis)
	var inverse mat.Dense
	if err := inverse.Inverse(basis); err != nil {
		panic(err)
	}
	a.Product(basis, mat.DenseCopyOf(a), &inverse)
	return a
}

// inOtherUnits returns time·D·a·D⁻¹ for a random diagonal D. Each factor lies within 1e±6.
func inOtherUnits(rng *rand.Rand, a *mat.Dense) *mat.Dense {
	factor := func() float64 { return math.Pow(10, 12*rng.Float64()-6) }
	d, time := make([]float64, a.RawMatrix().Rows), factor()
	for i := range d {
		d[i] = factor()
	}
	var scaled mat.Dense
	scaled.Apply(func(i, j int, v float64) float64 { return time * d[i] * v / d[j] }, a)
	return &scaled
}

func TestStabilityVerdictIgnoresUnits(t *testing.T) {
	const head = "param A\nvar P: symmetric(rows(A))\n"
	for name, text := range map[string]string{
		"Lyapunov equation": head + "P > 0\nHe(P*A) < 0",
		"two vertices":      head + "P > 0\nHe(P*A) < 0\nHe(P*(2*A)) < 0",
		"slack variable":    head + "var Q: symmetric(rows(A))\nP > 0\nQ > 0\nHe(P*A) + Q <= 0",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			rng := rand.New(rand.NewPCG(1, 2))
			for trial := range 60 {
				rightmost := math.Copysign(math.Pow(10, -5*rng.Float64()), rng.NormFloat64())
				a := inOtherUnits(rng, withSpectrum(rng, 2+rng.IntN(6), rightmost))
				result := solveText(t, t.Context(), text, lmic.Options{}, map[string]mat.Matrix{"A": a})
				want := lmic.Infeasible
				if rightmost < 0 {
					want = lmic.Feasible
				}
				if result.Status != want || result.Certified != (rightmost < 0) {
					t.Errorf("trial %d, rightmost pole %.1e: %s (%s), certified %v", trial, rightmost, result.Status, result.Reason, result.Certified)
				}
			}
		})
	}
}
