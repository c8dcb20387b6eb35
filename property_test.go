package lmic_test

import (
	"context"
	"encoding/json"
	"math"
	"math/rand/v2"
	"regexp"
	"sync"
	"testing"

	"github.com/lmic-lang/lmic"
	"github.com/lmic-lang/lmic/solver"
	"gonum.org/v1/gonum/mat"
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

const condition = `
	param A
	var Y: symmetric(rows(A))
	var eta
	minimize eta
	He(A*Y) <= 0
	I <= Y <= eta*I
`

func plant() map[string]mat.Matrix {
	return map[string]mat.Matrix{"A": withSpectrum(rand.New(rand.NewPCG(3, 4)), 14, -0.05)}
}

func TestConcurrentSolvesRepeatExactly(t *testing.T) {
	model, err := lmic.Parse("model.lmi", []byte(condition))
	if err != nil {
		t.Fatal(err)
	}
	model.Set("A", plant()["A"])
	seconds := regexp.MustCompile(`"seconds":[^,]*`)
	texts := make([]string, 4)
	var group sync.WaitGroup
	for i := range texts {
		group.Go(func() {
			result, err := model.Solve(t.Context(), lmic.Options{Threads: 2})
			if err != nil || result.Status != lmic.Optimal {
				t.Errorf("got %+v, %v", result, err)
				return
			}
			text, _ := json.Marshal(result)
			texts[i] = seconds.ReplaceAllString(string(text), "")
		})
	}
	group.Wait()
	for _, text := range texts {
		if text != texts[0] {
			t.Error("two runs differ")
		}
	}
}

func TestLimitsReturnTheBestPoint(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for name, o := range map[string]lmic.Options{
		"iterations": {MaxIterations: 3},
		"cancellation": {Observe: func(it solver.Iteration) {
			if it.Number == 3 {
				cancel()
			}
		}},
	} {
		own := t.Context()
		if o.Observe != nil {
			own = ctx
		}
		if result := solveText(t, own, condition, o, plant()); result.Status != lmic.Stopped || result.Matrix("Y") == nil || result.Reason == "" {
			t.Errorf("%s: got %s (%s), Y = %v", name, result.Status, result.Reason, result.Matrix("Y"))
		}
	}
}

func TestResultByName(t *testing.T) {
	model, err := lmic.Parse("model.lmi", []byte(`
		param floor
		param z = 1
		var X{1:2}: symmetric(2)
		var t
		minimize t + trace(X{1} + X{2})
		low: t >= floor
		for k in 1:2
			X{k} >= k*I
		end
		output turned = z*t
	`))
	if err != nil {
		t.Fatal(err)
	}
	model.SetExpr("floor", "7")
	model.SetScalar("floor", 2)
	model.SetExpr("z", "1i")
	result, err := model.Solve(t.Context(), lmic.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for name, pair := range map[string][2]float64{
		"objective": {result.Objective, 8},
		"scalar":    {result.Scalar("t"), 2},
		"list":      {result.List("X")[1].At(1, 1), 2},
		"complex":   {imag(result.Complex("turned").At(0, 0)), 2},
		"dual":      {result.Constraints[0].Dual.At(0, 0), 1},
	} {
		if !(math.Abs(pair[0]-pair[1]) < 1e-6) {
			t.Errorf("%s: got %v, want %v", name, pair[0], pair[1])
		}
	}
	if result.Matrix("turned") != nil || result.Matrix("missing") != nil || !math.IsNaN(result.Scalar("X")) {
		t.Error("a value of another kind was returned")
	}
	model.SetScalar("flor", 1)
	if _, err := model.Solve(t.Context(), lmic.Options{}); err == nil {
		t.Error("a name that is no param was accepted")
	}
}
