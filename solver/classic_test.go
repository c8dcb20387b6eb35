package solver

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

var classicMethods = []Method{AHO, Q, Projective}

// everyCone returns a problem with a block of each cone, and with an interior on both sides: y = 0 has
// the identity for Z, and b is what the identity gives for X.
func everyCone(seed uint64) *Problem {
	const m = 9
	rng := rand.New(rand.NewPCG(seed, 7))
	p := &Problem{B: make([]float64, m), Blocks: []Block{
		{Cone: Semidefinite, Size: 3, C: []Entry{{0, 0, 1}, {1, 1, 1}, {2, 2, 1}}},
		{Cone: Free, Size: 2},
		{Cone: Nonnegative, Size: 2, C: []Entry{{0, 0, 1}, {1, 0, 1}}},
		{Cone: SecondOrder, Size: 4, C: []Entry{{0, 0, 1}}},
		{Cone: RotatedSecondOrder, Size: 3, C: []Entry{{0, 0, 1}, {1, 0, 1}}},
	}}
	for k := range p.Blocks {
		b := &p.Blocks[k]
		for i := range m {
			for row := range b.Size {
				for col := min(row, b.columns()-1); col < b.columns(); col++ {
					v := rng.NormFloat64()
					if b.A = append(b.A, Coefficient{i, row, col, v}); slices.Contains(b.C, Entry{row, col, 1}) {
						p.B[i] += v
					}
				}
			}
		}
	}
	return p
}

func solveBy(t *testing.T, p *Problem, o Options) *Result {
	t.Helper()
	r, err := Solve(t.Context(), p, o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestClassicMethodsSolveEveryCone(t *testing.T) {
	for seed := range uint64(6) {
		p := everyCone(seed)
		want := solveBy(t, p, Options{Method: NT}).DualObjective
		if matrix := &p.Blocks[0]; seed%2 == 1 {
			matrix.Operator, matrix.A = appliedOnly{block: *matrix}, nil
		}
		for _, method := range classicMethods {
			var log []Iteration
			r := solveBy(t, p, Options{Method: method, Observe: func(it Iteration) { log = append(log, it) }})
			if r.Status != Optimal || r.Method != method || math.Abs(r.DualObjective-want) > 1e-5*(1+math.Abs(want)) {
				t.Errorf("seed %d, %s: %s (%s) with %g, want %g", seed, method, r.Status, r.Reason, r.DualObjective, want)
			}
			if last := log[len(log)-1]; last.Number != r.Iterations || len(log) != r.Iterations+1 || len(last.Y) != len(p.B) {
				t.Errorf("seed %d, %s: %d rows for %d iterations", seed, method, len(log), r.Iterations)
			}
			if told := strings.Contains(strings.Join(r.Notes, ""), "phase one"); told != (method != AHO) {
				t.Errorf("seed %d, %s: notes %q", seed, method, r.Notes)
			}
		}
	}
}

// inequalities returns the problem of maximising b'y with each row's last entry at least its product with y.
func inequalities(b []float64, rows ...[]float64) *Problem {
	block := Block{Cone: Nonnegative, Size: len(rows)}
	for k, row := range rows {
		block.C = append(block.C, Entry{k, 0, row[len(b)]})
		for i, v := range row[:len(b)] {
			block.A = append(block.A, Coefficient{i, k, 0, v})
		}
	}
	return &Problem{B: b, Blocks: []Block{block}}
}

func TestClassicMethodsOnDegenerateProblems(t *testing.T) {
	equalities := inequalities([]float64{1}, []float64{2, 3}, []float64{4, 6})
	equalities.Blocks[0].Cone = Free
	for name, c := range map[string]struct {
		problem *Problem
		status  Status
		optimum float64
	}{
		"dependent unknowns": {inequalities([]float64{1, 1}, []float64{1, 1, 2}, []float64{-1, -1, 0}), Optimal, 2},
		"unused unknown":     {inequalities([]float64{1, 0}, []float64{1, 0, 2}, []float64{-1, 0, 0}), Optimal, 2},
		"no objective":       {inequalities([]float64{0}, []float64{-1, -1}), Optimal, 0},
		"no unknown":         {inequalities(nil, []float64{1}), Optimal, 0},
		"equalities alone":   {equalities, Optimal, 1.5},
		"infeasible":         {inequalities([]float64{1}, []float64{1, 1}, []float64{-1, -2}), DualInfeasible, 0},
		"unbounded":          {inequalities([]float64{1}, []float64{-1, 0}), PrimalInfeasible, 1},
	} {
		for _, method := range classicMethods {
			r := solveBy(t, c.problem, Options{Method: method})
			if r.Status != c.status || math.Abs(r.DualObjective-c.optimum) > 1e-6 {
				t.Errorf("%s, %s: %s (%s) with %g", name, method, r.Status, r.Reason, r.DualObjective)
			}
		}
	}
}

func TestClassicMethodsStop(t *testing.T) {
	for _, method := range classicMethods {
		if r := solveBy(t, everyCone(1), Options{Method: method, MaxIterations: 2}); r.Status != Stopped || r.Iterations != 2 {
			t.Errorf("%s: %s after %d iterations, with a limit of 2", method, r.Status, r.Iterations)
		}
		ctx, cancel := context.WithCancel(t.Context())
		r, err := Solve(ctx, everyCone(1), Options{Method: method, Observe: func(Iteration) { cancel() }})
		if err != nil || r.Status != Stopped || r.Iterations != 0 {
			t.Errorf("%s: cancelled, and got %+v, %v", method, r, err)
		}
	}
}

func TestClassicMethodsRefuse(t *testing.T) {
	for want, c := range map[string]struct {
		problem *Problem
		options Options
	}{
		"logdet":         {&Problem{B: []float64{0}, Blocks: []Block{{Size: 1, LogDet: 1}}}, Options{Method: Q}},
		"small problems": {&Problem{B: []float64{1}, Blocks: []Block{{Size: 5000}}}, Options{Method: AHO}},
		"memory":         {everyCone(1), Options{Method: Projective, MemoryLimit: 1000}},
		"by cg":          {everyCone(1), Options{Method: AHO, Schur: SchurCG}},
	} {
		if _, err := Solve(t.Context(), c.problem, c.options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want an error with %q, got %v", want, err)
		}
	}
}
