package solver

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

var schemes = []Schur{SchurCG, SchurCGProjected}

// solveAlone solves p by conjugate gradients throughout, as if its Schur matrix did not fit in memory.
func solveAlone(ctx context.Context, p *Problem, o Options, capacity int) *Result {
	o = o.withDefaults()
	pl := newPlan(p, o)
	pl.cg.alone, pl.cg.capacity = true, capacity
	return newJob(p, pl, o, false).solve(ctx)
}

// logged returns the result with the rows of its log.
func logged(t *testing.T, p *Problem, o Options) (r *Result, rows []Iteration) {
	t.Helper()
	o.Observe = func(it Iteration) { rows = append(rows, it) }
	r, err := Solve(t.Context(), p, o)
	if err != nil {
		t.Fatal(err)
	}
	return r, rows
}

func mentions(notes []string, text string) bool {
	return slices.ContainsFunc(notes, func(note string) bool { return strings.Contains(note, text) })
}

// theta is the Lovász number of the complete multipartite graph with parts of 1 to n nodes, which has
// a constraint for nearly every entry. The graph is perfect, so the number is the largest part.
func theta(n int) (p *Problem, value float64) {
	var part []int
	for size := 1; size <= n; size++ {
		part = append(part, slices.Repeat([]int{size}, size)...)
	}
	p = &Problem{B: []float64{1}, Blocks: []Block{{Size: len(part)}}}
	b := &p.Blocks[0]
	for i := range part {
		b.A = append(b.A, Coefficient{0, i, i, 1})
		for j := i; j < len(part); j++ {
			b.C = append(b.C, Entry{i, j, -1})
			if part[i] != part[j] {
				b.A, p.B = append(b.A, Coefficient{len(p.B), i, j, 1}), append(p.B, 0)
			}
		}
	}
	return p, -float64(n)
}

func TestSchemesOnEveryCone(t *testing.T) {
	eachSeed(t, 25, func(t *testing.T, g generator) {
		shapes, m := g.shapes()
		p, value := g.plant(Optimal, true, shapes, m)
		g.rescale(p, 1)
		for k, scheme := range slices.Repeat(schemes, 2) {
			q, o := p, Options{Schur: scheme, Method: []Method{HKM, NT}[g.IntN(2)]}
			if k >= len(schemes) {
				q = withOperators(p)
			}
			switching, _ := logged(t, q, o)
			for name, r := range map[string]*Result{"switching": switching, "alone": solveAlone(t.Context(), q, o, m)} {
				if r.Status != Optimal || math.Abs(r.DualObjective-value) > 1e-5*(1+math.Abs(value)) || r.CGIterations == 0 {
					t.Errorf("%s, %s: %s at %g after %d steps, want %g", scheme, name, r.Status, r.DualObjective, r.CGIterations, value)
				}
			}
		}
	})
}

func TestSchemesFindCertificates(t *testing.T) {
	eachSeed(t, 10, func(t *testing.T, g generator) {
		for _, want := range []Status{PrimalInfeasible, DualInfeasible} {
			shapes, m := g.shapes()
			p, _ := g.plant(want, false, shapes, m)
			for _, scheme := range schemes {
				o := Options{Schur: scheme, DoubleOnly: true}
				switching, _ := logged(t, p, o)
				if alone := solveAlone(t.Context(), p, o, m); switching.Status != want || alone.Status != want {
					t.Errorf("%s: %s, and %s alone, want %s", scheme, switching.Status, alone.Status, want)
				}
			}
		}
	})
}

// A full primal step leaves the residual of conjugate gradients as infeasibility, unless it is projected away.
func TestProjectionKeepsPrimalFeasibility(t *testing.T) {
	for name, density := range map[string]float64{"dense": 1, "sparse": 0.02} {
		g := newGenerator(3)
		g.density = density
		p, _ := g.plant(Optimal, true, []shape{{Semidefinite, 30}, {SecondOrder, 9}}, 80)
		worst := map[Schur]float64{}
		for _, scheme := range schemes {
			feasible := false
			solveAlone(t.Context(), p, Options{Schur: scheme, Observe: func(it Iteration) {
				if feasible = feasible || it.PrimalStep == 1; feasible {
					worst[scheme] = max(worst[scheme], it.PrimalInfeasibility)
				}
			}}, 80)
		}
		if worst[SchurCG] < 1e-6 || worst[SchurCGProjected] > 1e-8 {
			t.Errorf("%s: the infeasibility after a full step is %v", name, worst)
		}
	}
}

// These constraint matrices are large enough for the steps to read them in single precision.
func TestRoundedProductsCostNoAccuracy(t *testing.T) {
	for seed := range uint64(3) {
		g := newGenerator(seed)
		g.density = 1
		p, _ := g.plant(Optimal, true, []shape{{Semidefinite, 90}, {SecondOrder, 9}, {Free, 3}}, 140)
		for _, scheme := range schemes {
			r, rows := logged(t, p, Options{Schur: scheme})
			if r.Status != Optimal || r.worst() > 1e-8 || rows[len(rows)/2].CGIterations == 0 {
				t.Errorf("seed %d, %s: %s with errors %.0e, notes %q", seed, scheme, r.Status, r.DIMACS, r.Notes)
			}
			feasible := false
			for _, it := range rows {
				feasible = feasible || it.PrimalStep == 1
				if feasible && scheme == SchurCGProjected && it.PrimalInfeasibility > 1e-8 {
					t.Errorf("seed %d: the infeasibility is %g in iteration %d", seed, it.PrimalInfeasibility, it.Number)
				}
			}
		}
	}
}

func TestProjectionWithASparseSlack(t *testing.T) {
	const n = 2 * sparseOrder // the maximum cut of an even cycle takes every edge
	p := &Problem{B: filled(n, 1), Blocks: []Block{{Size: n}}}
	b := &p.Blocks[0]
	for i := range n {
		j := (i + 1) % n
		b.A, b.C = append(b.A, Coefficient{i, i, i, 1}), append(b.C, Entry{min(i, j), max(i, j), 1 + float64(i%3)})
	}
	r := solveAlone(t.Context(), p, Options{Schur: SchurCGProjected}, n)
	if r.Status != Optimal || math.Abs(r.DualObjective+4*n) > 1e-5 || r.DIMACS[0] > 1e-9 {
		t.Errorf("%s at %g with errors %.0e", r.Status, r.DualObjective, r.DIMACS)
	}
}

func TestTheLogShowsStepsAndTheSwitch(t *testing.T) {
	g := newGenerator(1)
	g.density = 0.02
	p, _ := g.plant(Optimal, true, []shape{{Semidefinite, 30}}, 100)
	r, rows := logged(t, p, Options{Schur: SchurCG})
	at := slices.IndexFunc(rows, func(it Iteration) bool { return strings.Contains(it.Note, "direct solve takes over") })
	if at < 1 || !mentions(r.Notes, rows[at].Note) || r.worst() > 1e-8 {
		t.Fatalf("a switch in row %d, notes %q, error %g", at, r.Notes, r.worst())
	}
	steps := 0
	for k, it := range rows {
		if steps += it.CGIterations; k > at && it.CGIterations > 0 {
			t.Errorf("%d steps in row %d, after the switch", it.CGIterations, k)
		}
	}
	if steps == 0 || steps != r.CGIterations {
		t.Errorf("the log has %d steps and the result %d", steps, r.CGIterations)
	}
}

func TestAutoGoesByCost(t *testing.T) {
	for n, want := range map[int]bool{4: false, 10: true} {
		p, value := theta(n)
		r, _ := logged(t, p, Options{})
		if r.CGIterations > 0 != want || len(r.Notes) > 0 || r.worst() > 1e-8 || math.Abs(r.DualObjective-value) > 1e-6 {
			t.Errorf("n = %d: %g after %d steps with notes %q, want %g", n, r.DualObjective, r.CGIterations, r.Notes, value)
		}
		if again, _ := logged(t, p, Options{}); !floats.Equal(again.Y, r.Y) {
			t.Errorf("n = %d: the solve does not repeat", n)
		}
	}
}

func TestASchurMatrixThatDoesNotFitIsNotFormed(t *testing.T) {
	p, value := theta(11)
	o := Options{MemoryLimit: 8 << 20, Schur: SchurDirect}
	if _, err := Solve(t.Context(), p, o); err == nil || Memory(p, o) <= o.MemoryLimit {
		t.Fatal("the direct solve is not refused")
	}
	for _, o.Schur = range append(schemes, SchurAuto) {
		r, _ := logged(t, p, o)
		if r.Status != Optimal || math.Abs(r.DualObjective-value) > 1e-6 || !mentions(r.Notes, "does not fit in memory") {
			t.Errorf("%s: %s at %g with notes %q", o.Schur, r.Status, r.DualObjective, r.Notes)
		}
		if bytes := Memory(p, o); bytes > o.MemoryLimit {
			t.Errorf("%s: the estimate is %d bytes", o.Schur, bytes)
		}
	}
}

// With constraint matrices that are nearly dependent and no kept directions, the steps run out.
func TestFailureWithoutADirectSolveIsReported(t *testing.T) {
	const m = 150
	g := newGenerator(2)
	p, _ := g.plant(Optimal, true, []shape{{Nonnegative, 3 * m}}, m)
	b, each := &p.Blocks[0], 3*m
	for i := 1; i < m; i++ { // Aᵢ becomes Aᵢ₋₁ plus ever less of itself
		share := math.Pow(1e-7, float64(i)/m)
		p.B[i] = p.B[i-1] + share*p.B[i]
		for k := i * each; k < (i+1)*each; k++ {
			b.A[k].Value = b.A[k-each].Value + share*b.A[k].Value
		}
	}
	r := solveAlone(t.Context(), p, Options{}, 0)
	if r.Status != Inaccurate || !strings.Contains(r.Reason, "conjugate gradients no longer converge") {
		t.Errorf("%s after %d iterations with error %.0e: %s", r.Status, r.Iterations, r.worst(), r.Reason)
	}
}

func TestConjugateGradientsStopWithTheContext(t *testing.T) {
	p, _ := theta(6)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r := solveAlone(ctx, p, Options{Observe: func(it Iteration) {
		if it.Number == 2 {
			cancel()
		}
	}}, 0)
	if r.Status != Stopped || r.Iterations != 2 {
		t.Errorf("%s after %d iterations", r.Status, r.Iterations)
	}
}
