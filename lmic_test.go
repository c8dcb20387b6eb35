package lmic_test

import (
	"context"
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/lmic-lang/lmic"
	"github.com/lmic-lang/lmic/solver"
)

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

func TestDataFileAndSetValues(t *testing.T) {
	path := filepath.Join(t.TempDir(), "plant.json")
	if err := os.WriteFile(path, []byte(`{"a": 1, "b": 20, "other": "ignored"}`), 0o644); err != nil {
		t.Fatal(err)
	}
	model, err := lmic.Parse("model.lmi", []byte("param a\nparam b\nvar t\nminimize t\nt >= a + b"))
	if err != nil {
		t.Fatal(err)
	}
	model.SetScalar("a", 3)
	if err := model.LoadData(path); err != nil {
		t.Fatal(err)
	}
	if result, err := model.Solve(t.Context(), lmic.Options{}); err != nil || !(math.Abs(result.Objective-23) < 1e-5) {
		t.Errorf("got %+v, %v", result, err)
	}
	if err := model.LoadData(path + ".missing"); err == nil {
		t.Error("a missing file was accepted")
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

func TestANamedMethodIsTheOneThatRuns(t *testing.T) {
	const stability = "A = [0 1; -2 -3]\nvar P: symmetric(2)\nP > 0\nHe(P*A) < 0"
	for _, method := range []solver.Method{solver.HKM, solver.NT, solver.AHO, solver.Q, solver.Projective} {
		iterations := 0
		o := lmic.Options{Method: method, Observe: func(solver.Iteration) { iterations++ }}
		result := solveText(t, t.Context(), stability, o, nil)
		text, _ := json.Marshal(result)
		if !result.Certified || iterations < 2 || !strings.Contains(string(text), `"method":"`+string(method)+`"`) {
			t.Errorf("%s: %d iterations, %s", method, iterations, text)
		}
	}
}
