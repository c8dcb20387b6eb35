package cholesky

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/dense"
)

type edge struct{ i, j int }

// matrix is a sparse symmetric matrix as Factorize takes it.
type matrix struct {
	Pattern
	values []float64
}

// laplacian returns shift·I plus the Laplacian of a graph with random weights. Its entries repeat, and
// lie in both triangles.
func laplacian(rng *rand.Rand, n int, edges []edge, shift float64) matrix {
	rows, values := make([][]int32, n), make([][]float64, n)
	add := func(i, j int, v float64) { rows[j], values[j] = append(rows[j], int32(i)), append(values[j], v) }
	for i := range n {
		add(i, i, shift)
	}
	for _, e := range edges {
		if w := 0.5 + rng.Float64(); e.i != e.j {
			add(e.i, e.j, -w)
			add(e.i, e.i, w)
			add(e.j, e.j, w)
		}
	}
	a := matrix{Pattern{Start: make([]int, n+1), Rows: slices.Concat(rows...)}, slices.Concat(values...)}
	for j := range n {
		a.Start[j+1] = a.Start[j] + len(rows[j])
	}
	return a
}

func (a matrix) times(x []float64) []float64 {
	y := make([]float64, len(x))
	for j := range x {
		for k, i := range a.column(j) {
			v := a.values[a.Start[j]+k]
			if y[i] += v * x[j]; int(i) != j {
				y[j] += v * x[i]
			}
		}
	}
	return y
}

func grid(side, dimensions int) (n int, edges []edge) {
	n = int(math.Pow(float64(side), float64(dimensions)))
	for i := range n {
		for step := 1; step < n; step *= side {
			if i/step%side > 0 {
				edges = append(edges, edge{i, i - step})
			}
		}
	}
	return n, edges
}

// cliques returns random cliques, as in the Schur matrix of many small blocks.
func cliques(rng *rand.Rand, n, count, size int) (edges []edge) {
	for range count {
		members := rng.Perm(n)[:min(n, size)]
		for k, i := range members {
			for _, j := range members[:k] {
				edges = append(edges, edge{i, j})
			}
		}
	}
	return edges
}

func arrow(n int) (edges []edge) {
	for i := range n {
		edges = append(edges, edge{0, i}, edge{i, n / 2})
	}
	return edges
}

func randomVector(rng *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = rng.NormFloat64()
	}
	return x
}

// solveTolerance allows for condition numbers of a few thousand.
const solveTolerance = 1e-10

func checkSolves(t *testing.T, rng *rand.Rand, n int, edges []edge) {
	t.Helper()
	a := laplacian(rng, n, edges, 1)
	f := Analyze(a.Pattern).NewFactor(dense.Threads(rng.IntN(4)))
	for range 2 {
		a = laplacian(rng, n, edges, 1)
		if replaced, ok := f.Factorize(a.values, Guard{}); !ok || replaced != 0 {
			t.Fatalf("order %d: factored %v, %d pivots replaced", n, ok, replaced)
		}
		want := randomVector(rng, n)
		x := a.times(want)
		energy := floats.Dot(x, want)
		if f.Forward(x); math.Abs(floats.Dot(x, x)-energy) > solveTolerance*energy {
			t.Fatalf("order %d: ‖L⁻¹Pb‖² is not b'A⁻¹b", n)
		}
		if f.Backward(x); !floats.EqualApprox(x, want, solveTolerance) {
			t.Fatalf("order %d: wrong solution", n)
		}
	}
	count := 1 + rng.IntN(2*stripCols)
	want, b := dense.Over(count, n, randomVector(rng, count*n)), dense.New(count, n)
	for i := range count {
		copy(b.Row(i), a.times(want.Row(i)))
	}
	b = b.Transpose()
	if f.SolveMatrix(b); !floats.EqualApprox(b.Transpose().Data, want.Data, solveTolerance) {
		t.Fatalf("order %d: wrong solution for %d right-hand sides", n, count)
	}
}

func TestSolves(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for n := range 150 {
		checkSolves(t, rng, n, cliques(rng, n, rng.IntN(n+1), 2+rng.IntN(4)))
	}
	for _, g := range [][2]int{{2000, 1}, {50, 2}, {12, 3}} {
		n, edges := grid(g[0], g[1])
		checkSolves(t, rng, n, edges)
	}
	checkSolves(t, rng, 1000, arrow(1000))
	checkSolves(t, rng, 700, cliques(rng, 700, 12, 60))
	checkSolves(t, rng, 200, cliques(rng, 200, 1, 200))
}

func TestColumnCountsMatchElimination(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for n := range 80 {
		g := Analyze(laplacian(rng, n, cliques(rng, n, rng.IntN(2*n+1), 2), 1).Pattern).graph
		filled := dense.Identity(n)
		for j, neighbours := range g.neighbours {
			for _, i := range neighbours {
				filled.Set(int(g.place[j]), int(g.place[i]), 1)
			}
		}
		for j, got := range g.columnCounts(g.eliminationTree()) {
			want := int32(0)
			for i := j; i < n; i++ {
				if filled.At(j, i) != 0 {
					want++
					floats.Add(filled.Row(i), filled.Row(j))
				}
			}
			if got != want {
				t.Fatalf("order %d: column %d has %d entries, not %d", n, j, want, got)
			}
		}
	}
}

func TestOrderingKeepsTheFactorSparse(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	entries := func(n int, edges []edge) (total int) {
		g := Analyze(laplacian(rng, n, edges, 1).Pattern).graph
		for _, c := range g.columnCounts(g.eliminationTree()) {
			total += int(c)
		}
		return total
	}
	const n = 5000
	var tree []edge
	for i := 1; i < n; i++ {
		tree = append(tree, edge{i, rng.IntN(i)})
	}
	if got := entries(n, tree); got != 2*n-1 {
		t.Errorf("a tree needs no fill, but has %d entries", got)
	}
	if got := entries(n, arrow(n)); got != 3*n-3 {
		t.Errorf("an arrow needs no fill, but has %d entries", got)
	}
	// In its natural order this grid fills a band of a million entries.
	if got := entries(grid(100, 2)); got > 220_000 {
		t.Errorf("a 100×100 grid has %d entries", got)
	}
}

func TestGuardReplacesThePivotsOfASingularMatrix(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	n, edges := grid(30, 2)
	const isolated = 2
	a := laplacian(rng, n+isolated, edges, 0) // one zero eigenvalue for each component
	f := Analyze(a.Pattern).NewFactor(2)
	if _, ok := f.Factorize(a.values, Guard{}); ok {
		t.Error("a singular matrix was factored with no guard")
	}
	guard := Guard{Floor: 1e-10, Substitute: 1e100}
	if replaced, ok := f.Factorize(a.values, guard); !ok || replaced != 1+isolated {
		t.Fatalf("factored %v, %d pivots replaced", ok, replaced)
	}
	b := a.times(randomVector(rng, n+isolated))
	x := slices.Clone(b)
	if f.Solve(x); !floats.EqualApprox(a.times(x), b, solveTolerance) {
		t.Error("a consistent system is not solved")
	}
	for range 20 {
		values := slices.Clone(a.values)
		values[rng.IntN(len(values))] = math.NaN()
		if _, ok := f.Factorize(values, guard); ok {
			t.Fatal("NaN was factored")
		}
	}
}

func BenchmarkGrid(b *testing.B) {
	for _, g := range [][2]int{{100_000, 1}, {45, 2}, {300, 2}, {30, 3}} {
		n, edges := grid(g[0], g[1])
		a := laplacian(rand.New(rand.NewPCG(1, 2)), n, edges, 1)
		analysis := Analyze(a.Pattern)
		f, x, sides := analysis.NewFactor(2), make([]float64, n), dense.New(n, 2*stripCols)
		run := func(name string, step func()) {
			b.Run(fmt.Sprintf("%d^%d/%s", g[0], g[1], name), func(b *testing.B) {
				for b.Loop() {
					step()
				}
				b.ReportMetric(analysis.Flops/1e6, "Mflop/factor")
			})
		}
		run("analyze", func() { Analyze(a.Pattern).NewFactor(2) })
		run("factorize", func() { f.Factorize(a.values, Guard{}) })
		run("solve", func() { f.Solve(x) })
		run("solve-matrix", func() { f.SolveMatrix(sides) })
	}
}
