package solver

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/lmic-lang/lmic/internal/dense"
)

// solved solves p in double precision and insists on the status.
func solved(t *testing.T, p *Problem, o Options, want Status) *Result {
	t.Helper()
	o.DoubleOnly = true
	r, err := Solve(t.Context(), p, o)
	if err != nil {
		t.Fatal(err)
	}
	if r.Status != want {
		t.Fatalf("status %s (%s) with errors %.0e after %d iterations, want %s", r.Status, r.Reason, r.DIMACS, r.Iterations, want)
	}
	return r
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*(1+math.Abs(want))) {
		t.Errorf("%s is %.15g, want %.15g", what, got, want)
	}
}

// leastEigenvalue is computed without the solver's own routines.
func leastEigenvalue(b *Block, v *mat.Dense) float64 {
	x := v.RawMatrix().Data
	switch b.Cone {
	case Nonnegative:
		return slices.Min(x)
	case SecondOrder:
		return x[0] - dense.Norm(x[1:])
	case RotatedSecondOrder:
		return (x[0]+x[1])/math.Sqrt2 - math.Hypot((x[0]-x[1])/math.Sqrt2, dense.Norm(x[2:]))
	case Free:
		return math.Inf(1)
	}
	var e mat.EigenSym
	e.Factorize(mat.NewSymDense(b.Size, x), false)
	return e.Values(nil)[0]
}

// slackOf returns weight·C − Σ yᵢAᵢ.
func slackOf(b *Block, weight float64, y []float64) *mat.Dense {
	z := dense.New(b.Size, b.columns())
	for _, e := range b.C {
		b.add(z, e.Row, e.Col, weight*e.Value)
	}
	for _, c := range b.A {
		b.add(z, c.Row, c.Col, -y[c.Var]*c.Value)
	}
	return z.Gonum()
}

func eachSeed(t *testing.T, n uint64, test func(t *testing.T, g generator)) {
	t.Helper()
	for seed := range n {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { test(t, newGenerator(seed)) })
	}
}

func TestPlantedOptima(t *testing.T) {
	eachSeed(t, 40, func(t *testing.T, g generator) {
		shapes, m := g.shapes()
		p, value := g.plant(Optimal, true, shapes, m)
		for _, method := range []Method{Auto, HKM, NT} {
			r := solved(t, p, Options{Method: method}, Optimal)
			near(t, "the optimum by "+string(method), r.DualObjective, value, 1e-7)
			if r.worst() > 1e-8 || method != Auto && r.Method != method {
				t.Errorf("%s ran as %s, with errors %.0e", method, r.Method, r.DIMACS)
			}
		}
		near(t, "the optimum with operators", solved(t, withOperators(p), Options{}, Optimal).DualObjective, value, 1e-7)
		g.rescale(p, 6)
		near(t, "the optimum in other units", solved(t, p, Options{}, Optimal).DualObjective, value, 1e-6)
	})
}

func TestTightTolerance(t *testing.T) {
	eachSeed(t, 20, func(t *testing.T, g generator) {
		shapes, m := g.shapes()
		p, value := g.plant(Optimal, true, shapes, m)
		near(t, "the optimum", solved(t, p, Options{Tolerance: 1e-13}, Optimal).DualObjective, value, 1e-10)
	})
}

func TestDualRays(t *testing.T) {
	eachSeed(t, 60, func(t *testing.T, g generator) {
		shapes, m := g.shapes()
		p, _ := g.plant(PrimalInfeasible, g.IntN(2) == 0, shapes, m)
		r := solved(t, p, Options{}, PrimalInfeasible)
		near(t, "b'y", dense.Dot(p.B, r.Y), 1, 1e-12)
		for k := range p.Blocks {
			b := &p.Blocks[k]
			if z := slackOf(b, 0, r.Y); leastEigenvalue(b, z) < -1e-8 || !mat.EqualApprox(z, r.Z[k], 1e-8) {
				t.Errorf("block %d of the ray is outside its cone", k)
			}
		}
		g.rescale(p, 5)
		solved(t, withOperators(p), Options{}, PrimalInfeasible)
	})
}

func TestPrimalRays(t *testing.T) {
	eachSeed(t, 60, func(t *testing.T, g generator) {
		shapes, m := g.shapes()
		p, _ := g.plant(DualInfeasible, g.IntN(2) == 0, shapes, m)
		r := solved(t, p, Options{}, DualInfeasible)
		cx, ax := 0.0, make([]float64, m)
		for k := range p.Blocks {
			b := &p.Blocks[k]
			cx += inner(slackOf(b, 1, make([]float64, m)), r.X[k])
			b.adjoint(ax, dense.FromGonum(r.X[k]), 1)
			if leastEigenvalue(b, r.X[k]) < -1e-12 {
				t.Errorf("block %d of the ray is outside its cone", k)
			}
		}
		near(t, "⟨C, X⟩", cx, -1, 1e-12)
		near(t, "‖A(X)‖", dense.Norm(ax), 0, 1e-8)
		g.rescale(p, 5)
		solved(t, withOperators(p), Options{}, DualInfeasible)
	})
}

func TestYIsStrictlyFeasibleWhenItCanBe(t *testing.T) {
	eachSeed(t, 60, func(t *testing.T, g generator) {
		shapes, m := g.shapes()
		p, _ := g.plant(PrimalInfeasible, false, shapes, m) // y = 0 is interior
		shift, bounded := g.matrix(&Block{Cone: Free, Size: m}, 1).RawMatrix().Data, make([]float64, m)
		scaleBy(100, shift)
		for k := range p.Blocks {
			b := &p.Blocks[k]
			b.C = entriesOf(b, slackOf(b, 1, shift))
			x, _ := g.interior(b)
			b.adjoint(bounded, dense.FromGonum(x), 1)
		}
		for _, p.B = range [][]float64{bounded, make([]float64, m)} {
			r := solved(t, p, Options{}, Optimal)
			for k := range p.Blocks {
				if least := leastEigenvalue(&p.Blocks[k], slackOf(&p.Blocks[k], 1, r.Y)); !(least > 0) {
					t.Errorf("block %d has the eigenvalue %g", k, least)
				}
			}
			if maxAbs(p.B) == 0 && (r.Iterations > 6 || mat.Norm(r.X[0], 1) != 0) {
				t.Errorf("a feasibility problem took %d iterations, and has ‖X‖ = %g", r.Iterations, mat.Norm(r.X[0], 1))
			}
		}
	})
}

// vectorBlock returns a block with the rows (c, a₀, a₁, …), each for the entry c − Σ yᵢaᵢ.
func vectorBlock(cone Cone, rows ...[]float64) Block {
	b := Block{Cone: cone, Size: len(rows)}
	for k, row := range rows {
		b.C = append(b.C, Entry{k, 0, row[0]})
		for i, a := range row[1:] {
			b.A = append(b.A, Coefficient{i, k, 0, a})
		}
	}
	return b
}

func TestDegenerateProblems(t *testing.T) {
	type row = []float64
	atMostOne := vectorBlock(Nonnegative, row{1, 1})
	for name, c := range map[string]struct {
		b      []float64
		blocks []Block
		want   Status
		value  float64
	}{
		"nothing":                        {nil, nil, Optimal, 0},
		"no blocks":                      {row{0, 0}, nil, Optimal, 0},
		"no blocks, an objective":        {row{0, 2}, nil, PrimalInfeasible, 0},
		"no variables, true":             {nil, []Block{{Size: 2, C: []Entry{{0, 0, 2}, {0, 1, 1}, {1, 1, 1}}}}, Optimal, 0},
		"no variables, just true":        {nil, []Block{{Size: 2, C: []Entry{{0, 0, 1}, {0, 1, 1}, {1, 1, 1}}}}, Optimal, 0},
		"no variables, false":            {nil, []Block{{Size: 2, C: []Entry{{0, 0, 1}, {0, 1, 2}, {1, 1, 1}}}}, DualInfeasible, 0},
		"empty blocks":                   {row{1}, []Block{{Size: 3}, {Cone: Free, Size: 2}, {Cone: SecondOrder, Size: 2}, atMostOne}, Optimal, 1},
		"a false constant row":           {row{1}, []Block{vectorBlock(Nonnegative, row{-1}, row{1, 1})}, DualInfeasible, 0},
		"a false constant equality":      {row{1}, []Block{vectorBlock(Free, row{2}), atMostOne}, DualInfeasible, 0},
		"an unused variable":             {row{3, 0}, []Block{atMostOne}, Optimal, 3},
		"coefficients that cancel":       {row{3, 1}, []Block{{Cone: Nonnegative, Size: 1, C: []Entry{{0, 0, 1}}, A: []Coefficient{{0, 0, 0, 1}, {1, 0, 0, 1}, {1, 0, 0, -1}}}}, PrimalInfeasible, 0},
		"only equalities":                {row{1, 1}, []Block{vectorBlock(Free, row{3, 1, 2}, row{0, 1, -1})}, Optimal, 2},
		"too few equalities":             {row{1, 1}, []Block{vectorBlock(Free, row{3, 1, 2})}, PrimalInfeasible, 0},
		"a variable only in an equality": {row{0, 1}, []Block{atMostOne, vectorBlock(Free, row{2, -3, 1})}, Optimal, 5},
		"dependent equalities":           {row{0, 1}, []Block{atMostOne, vectorBlock(Free, row{2, -3, 1}, row{0.2, -0.3, 0.1}, row{2, -3, 1})}, Optimal, 5},
		"inconsistent equalities":        {row{0, 1}, []Block{atMostOne, vectorBlock(Free, row{2, -3, 1}, row{4.001, -6, 2})}, DualInfeasible, 0},
		"nearly dependent equalities":    {row{1, 2}, []Block{vectorBlock(Nonnegative, row{5, 1}), vectorBlock(Free, row{2, 1, 1}, row{2.00001, 1, 1.00001})}, Optimal, 3},
		"opposite inequalities":          {row{-1, 1}, []Block{vectorBlock(Nonnegative, row{2, 1, 1}, row{1, 0, 1}, row{-2, -1, -1})}, Optimal, 0},
		"dependent variables":            {row{1, 3}, []Block{vectorBlock(Nonnegative, row{2, 1, 3}, row{0, -1, -3})}, Optimal, 2},
		"inconsistent variables":         {row{1, 3.01}, []Block{vectorBlock(Nonnegative, row{2, 1, 3}, row{0, -1, -3})}, PrimalInfeasible, 0},
		"a cone of one entry":            {row{1}, []Block{vectorBlock(SecondOrder, row{4, 2})}, Optimal, 2},
		"a rotated cone of two":          {row{1, 1}, []Block{vectorBlock(RotatedSecondOrder, row{4, 2}, row{1, 0, 1})}, Optimal, 3},
		"a remote bound":                 {row{1, 1}, []Block{vectorBlock(Nonnegative, row{1e12, -1}, row{1, 1}, row{2, 0, 1})}, Optimal, 3},
		"a narrow gap":                   {row{0}, []Block{vectorBlock(Nonnegative, row{1, 1}, row{-1.0001, -1})}, DualInfeasible, 0},
		"tiny and infeasible":            {row{0}, []Block{vectorBlock(Nonnegative, row{1e-12, 1}, row{-2e-12, -1})}, DualInfeasible, 0},
	} {
		t.Run(name, func(t *testing.T) {
			r := solved(t, &Problem{B: c.b, Blocks: c.blocks}, Options{}, c.want)
			if c.want == Optimal {
				near(t, "the optimum", r.DualObjective, c.value, 1e-7)
			}
		})
	}
}

func TestALargeOptimumIsNoRay(t *testing.T) {
	for _, size := range []float64{1e4, 1e7, 1e9, 1e12} {
		small := 1 / size
		for name, c := range map[string]struct {
			p     Problem
			value float64
		}{
			"a small coefficient": {Problem{[]float64{1}, []Block{vectorBlock(Nonnegative, []float64{1, small}, []float64{0, -1})}}, size},
			"a large constant":    {Problem{[]float64{-1}, []Block{vectorBlock(Nonnegative, []float64{-size, -1}, []float64{0, -1})}}, -size},
			"a large cost":        {Problem{[]float64{size}, []Block{vectorBlock(Nonnegative, []float64{1, 1})}}, size},
			"[y 1; 1 ε]":          {Problem{[]float64{-1}, []Block{{Size: 2, C: []Entry{{0, 1, 1}, {1, 1, small}}, A: []Coefficient{{0, 0, 0, -1}}}}}, -size},
			"[1 y; y 1/ε²]":       {Problem{[]float64{1}, []Block{{Size: 2, C: []Entry{{0, 0, 1}, {1, 1, size * size}}, A: []Coefficient{{0, 0, 1, -1}}}}}, size},
		} {
			t.Run(fmt.Sprint(name, size), func(t *testing.T) {
				r, err := Solve(t.Context(), &c.p, Options{DoubleOnly: true})
				switch {
				case err != nil:
					t.Fatal(err)
				case r.Status == Optimal:
					near(t, "the optimum", r.DualObjective, c.value, 1e-5)
				case r.Status != Inaccurate || size <= 1e7:
					t.Errorf("status %s (%s)", r.Status, r.Reason)
				}
			})
		}
	}
}

// The largest ellipse {Eu : ‖u‖ ≤ 1} in the box |x₀| ≤ 2, |x₁| ≤ 3 has E = diag(2, 3).
func TestLogDet(t *testing.T) {
	type row = []float64
	for _, weight := range []float64{1e-3, 1, 50} {
		p := &Problem{B: make([]float64, 3), Blocks: []Block{
			{Size: 2, LogDet: weight, A: []Coefficient{{0, 0, 0, -1}, {1, 0, 1, -1}, {2, 1, 1, -1}}},
			vectorBlock(SecondOrder, row{2}, row{0, 1}, row{0, 0, 1}),
			vectorBlock(SecondOrder, row{3}, row{0, 0, 1}, row{0, 0, 0, 1}),
		}}
		for _, o := range []Options{{Method: HKM}, {Method: NT}} {
			for _, q := range []*Problem{p, withOperators(p)} {
				r := solved(t, q, o, Optimal)
				near(t, "the dual objective", r.DualObjective, weight*math.Log(6), 1e-7)
				near(t, "the primal objective", r.PrimalObjective, weight*math.Log(6), 1e-7)
				near(t, "E(1,1)", r.Y[2], 3, 1e-5)
			}
		}
	}
	// max −2y₀ − y₁ + log(y₀y₁), on a block that falls apart and with no other cone
	r := solved(t, &Problem{B: row{-2, -1}, Blocks: []Block{{Size: 2, LogDet: 1, A: []Coefficient{{0, 0, 0, -1}, {1, 1, 1, -1}}}}}, Options{}, Optimal)
	near(t, "y₀", r.Y[0], 0.5, 1e-7)
	near(t, "y₁", r.Y[1], 1, 1e-7)
}

func TestLimitsReturnTheBestPoint(t *testing.T) {
	p, _ := newGenerator(1).plant(Optimal, true, []shape{{Semidefinite, 8}, {SecondOrder, 4}}, 12)
	three := solved(t, p, Options{MaxIterations: 3}, Stopped)
	if three.Iterations != 3 || !strings.Contains(three.Reason, "iteration limit") {
		t.Errorf("%d iterations: %s", three.Iterations, three.Reason)
	}
	if r := solved(t, p, Options{TimeLimit: time.Nanosecond}, Stopped); !strings.Contains(r.Reason, "time limit") {
		t.Error(r.Reason)
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r, err := Solve(ctx, p, Options{Observe: func(i Iteration) {
		if i.Number == 3 {
			cancel()
		}
	}})
	if err != nil || r.Status != Stopped || !slices.Equal(r.Y, three.Y) || r.DIMACS != three.DIMACS {
		t.Errorf("cancelled at the third iteration: %+v, %v", r, err)
	}
}

func TestSolvesRepeatAndShareAProblem(t *testing.T) {
	g := newGenerator(2)
	g.density = 0.05
	p, _ := g.plant(Optimal, true, []shape{{Semidefinite, 40}, {Nonnegative, 30}}, 150)
	var results [3]*Result
	var wg sync.WaitGroup
	for k := range results {
		wg.Go(func() { results[k], _ = Solve(t.Context(), p, Options{Threads: 3}) })
	}
	wg.Wait()
	for _, r := range results {
		if r.Status != Optimal || !slices.Equal(r.Y, results[0].Y) {
			t.Errorf("status %s, and y₀ = %v against %v", r.Status, r.Y[0], results[0].Y[0])
		}
	}
}

// Along a chain of equalities, both the multipliers and the slacks of bounds grow far beyond the data.
func TestACrampedStartIsEnlarged(t *testing.T) {
	const n = 3000
	p, value := chain(n, Free)
	bounds := Block{Cone: Nonnegative, Size: n}
	for i := range n {
		bounds.C, bounds.A = append(bounds.C, Entry{i, 0, 1.0 / n}), append(bounds.A, Coefficient{i, i, 0, -1})
	}
	p.Blocks = append(p.Blocks, bounds)
	restarted := false
	r := solved(t, p, Options{Observe: func(i Iteration) { restarted = restarted || strings.Contains(i.Note, "started again") }}, Optimal)
	near(t, "the optimum", r.DualObjective, value, 1e-6)
	if !restarted || r.Iterations > 40 {
		t.Errorf("%d iterations; started again: %v", r.Iterations, restarted)
	}
}

// T'[y 1; 1 0]T ⪰ 0 has no solution and no ray, but comes as near as rounding allows for a huge y.
func TestWeakInfeasibilityHasNoVerdict(t *testing.T) {
	for _, angle := range []float64{0.3, 0.9, 1.2, 2, 2.7} {
		s, c := math.Sincos(angle)
		solved(t, &Problem{B: []float64{0}, Blocks: []Block{{
			Size: 2, C: []Entry{{0, 0, -2 * s * c}, {0, 1, c*c - s*s}, {1, 1, 2 * s * c}},
			A: []Coefficient{{0, 0, 0, -c * c}, {0, 0, 1, -c * s}, {0, 1, 1, -s * s}},
		}}}, Options{}, Inaccurate)
	}
}
