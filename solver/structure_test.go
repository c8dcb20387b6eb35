package solver

import (
	"math"
	"runtime"
	"slices"
	"testing"
)

func planOf(p *Problem) *plan { return newPlan(p, Options{}.withDefaults()) }

// cycleCut is the max-cut relaxation of an odd cycle, whose value is n·(1 + cos(π/n))/2.
func cycleCut(n int) (p *Problem, value float64) {
	b := Block{Size: n}
	for i := range n {
		j := (i + 1) % n
		b.C = append(b.C, Entry{i, i, -0.5}, Entry{min(i, j), max(i, j), 0.25})
		b.A = append(b.A, Coefficient{i, i, i, 1})
	}
	return &Problem{B: filled(n, 1), Blocks: []Block{b}}, -float64(n) * (1 + math.Cos(math.Pi/float64(n))) / 2
}

func TestSparseZ(t *testing.T) {
	p, value := cycleCut(101)
	if planOf(p).pieces[0].pattern == nil {
		t.Error("Z is not kept sparse")
	}
	for _, method := range []Method{HKM, NT} {
		near(t, "the cut", solved(t, p, Options{Method: method}, Optimal).DualObjective, value, 1e-7)
	}
}

// The constraint e'Xe = 0 of graph partitioning leaves (P) without an interior.
func TestNoPrimalInterior(t *testing.T) {
	const n = 60
	p, _ := cycleCut(n)
	b := &p.Blocks[0]
	for k := range b.C {
		b.C[k].Value *= -1
	}
	for j := range n {
		for i := range j + 1 {
			b.A = append(b.A, Coefficient{n, i, j, 1})
		}
	}
	p.B = append(p.B, 0)
	near(t, "the bisection bound", solved(t, p, Options{}, Optimal).DualObjective, n*(1-math.Cos(2*math.Pi/n))/2, 1e-7)
}

func TestHiddenBlocks(t *testing.T) {
	g := newGenerator(3)
	p, value := g.plant(Optimal, true, []shape{{Semidefinite, 4}, {Nonnegative, 3}, {Semidefinite, 5}}, 9)
	whole, order := Block{Size: 12}, g.Perm(12)
	for _, b := range p.Blocks {
		position := func(row, col int) (int, int) {
			if b.Cone == Nonnegative {
				col = row
			}
			return min(order[row], order[col]), max(order[row], order[col])
		}
		for _, e := range b.C {
			e.Row, e.Col = position(e.Row, e.Col)
			whole.C = append(whole.C, e)
		}
		for _, c := range b.A {
			c.Row, c.Col = position(c.Row, c.Col)
			whole.A = append(whole.A, c)
		}
		order = order[b.Size:]
	}
	p.Blocks = []Block{whole}
	var sizes []int
	for _, pc := range planOf(p).pieces {
		sizes = append(sizes, pc.size())
	}
	if slices.Sort(sizes); !slices.Equal(sizes, []int{3, 4, 5}) {
		t.Errorf("the pieces have sizes %v", sizes)
	}
	near(t, "the optimum", solved(t, p, Options{}, Optimal).DualObjective, value, 1e-7)
}

// chain maximises Σ yᵢ subject to y₀ = 0 and yᵢ − yᵢ₋₁ ≤ 1/n (or = 1/n, for Free).
func chain(n int, cone Cone) (p *Problem, value float64) {
	b := Block{Cone: cone, Size: n - 1}
	for i := range n - 1 {
		b.C = append(b.C, Entry{i, 0, 1 / float64(n)})
		b.A = append(b.A, Coefficient{i + 1, i, 0, 1}, Coefficient{i, i, 0, -1})
	}
	return &Problem{B: filled(n, 1), Blocks: []Block{b, vectorBlock(Free, []float64{0, 1})}}, float64(n-1) / 2
}

func TestSparseSchurMatrix(t *testing.T) {
	p, value := chain(10_000, Nonnegative)
	if bytes := Memory(p, Options{}); bytes > 50<<20 {
		t.Fatalf("the estimate is %d bytes", bytes)
	}
	near(t, "the optimum", solved(t, p, Options{}, Optimal).DualObjective, value, 1e-7)
}

func TestManyEqualitiesAreSplit(t *testing.T) {
	p, value := chain(2000, Free)
	if !planOf(p).first.split {
		t.Error("the equalities are not split")
	}
	near(t, "the optimum", solved(t, p, Options{}, Optimal).DualObjective, value, 1e-6)
	p.Blocks = append(p.Blocks, vectorBlock(Free, []float64{1, 0, 1}))
	solved(t, p, Options{}, DualInfeasible)
}

// A ball and a budget touch every variable, and the last variable occurs in them alone.
func TestDenseColumns(t *testing.T) {
	const n = 3000
	ball, budget, bounds := Block{Cone: SecondOrder, Size: n + 1}, Block{Cone: Nonnegative, Size: 1}, Block{Cone: Nonnegative, Size: n - 1}
	ball.C, budget.C = []Entry{{0, 0, 1}}, []Entry{{0, 0, 0}}
	for i := range n {
		ball.A, budget.A = append(ball.A, Coefficient{i, i + 1, 0, 1}), append(budget.A, Coefficient{i, 0, 0, 1})
		if i < n-1 {
			bounds.C, bounds.A = append(bounds.C, Entry{i, 0, 2}), append(bounds.A, Coefficient{i, i, 0, 1})
		}
	}
	p := &Problem{B: make([]float64, n), Blocks: []Block{ball, budget, bounds}}
	p.B[n-1] = 1
	if !planOf(p).layout.Sparse() {
		t.Fatal("the Schur matrix is dense")
	}
	for _, method := range []Method{HKM, NT} {
		near(t, "the optimum", solved(t, p, Options{Method: method}, Optimal).DualObjective, math.Sqrt(1-1.0/n), 1e-7)
	}
}

func TestMemoryEstimatesWhatIsAllocated(t *testing.T) {
	cut, _ := cycleCut(301)
	sparse, _ := chain(5000, Nonnegative)
	full, _ := newGenerator(4).plant(Optimal, true, []shape{{Semidefinite, 60}, {Free, 3}}, 40)
	for name, p := range map[string]*Problem{"sparse Z": cut, "sparse M": sparse, "dense": full} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		solved(t, p, Options{Threads: 1}, Optimal)
		runtime.ReadMemStats(&after)
		if got, want := float64(after.TotalAlloc-before.TotalAlloc), float64(Memory(p, Options{})); got > 2*want || got < want/2 {
			t.Errorf("%s: allocated %.3g bytes against the estimate %.3g", name, got, want)
		}
	}
}
