package solver

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/blas/blas64"

	"github.com/lmic-lang/lmic/internal/dense"
)

// extendAfresh runs the double-double method alone, as if double precision had found nothing.
func extendAfresh(ctx context.Context, p *Problem, o Options) *Result {
	nothing := p.newResult()
	nothing.Status, nothing.DIMACS[0] = Inaccurate, math.Inf(1)
	return solveExtended(ctx, p, o.withDefaults(), nothing)
}

// rootOfTwo is max y subject to [2 y; y 1] ⪰ 0.
var rootOfTwo = Block{Size: 2, C: []Entry{{0, 0, 2}, {1, 1, 1}}, A: []Coefficient{{0, 0, 1, -1}}}

// appliedOnly is an Operator that cannot form a Schur matrix, and takes its diagonal for 1.
type appliedOnly struct {
	Operator
	block Block
}

func (a appliedOnly) Apply(z blas64.General, y []float64, threads int) {
	a.block.apply(dense.Matrix(z), y, threads)
}

func (a appliedOnly) Adjoint(y []float64, x blas64.General, threads int) {
	a.block.adjoint(y, dense.Matrix(x), threads)
}

func (appliedOnly) AddSchurDiagonal(d []float64, _, _ blas64.General, _ int) { d[0]++ }

func (appliedOnly) Cost() (apply, schur float64) { return 1, 1 }

func TestExtendedSolutionsAreRightToTheLastBit(t *testing.T) {
	for name, c := range map[string]struct {
		b      []float64
		blocks []Block
		want   []float64
	}{
		"semidefinite": {[]float64{1}, []Block{rootOfTwo}, []float64{math.Sqrt2}},
		"operator":     {[]float64{1}, []Block{{Size: 2, C: rootOfTwo.C, Operator: appliedOnly{block: rootOfTwo}}}, []float64{math.Sqrt2}},
		"3y ≤ 1": {[]float64{1}, []Block{
			{Cone: Nonnegative, Size: 2, C: []Entry{{0, 0, 1}, {1, 0, 5}}, A: []Coefficient{{0, 0, 0, 1}, {0, 1, 0, -1}, {0, 0, 0, 2}}},
		}, []float64{1.0 / 3}},
		"‖(y, 1)‖ ≤ 2": {[]float64{1}, []Block{
			{Cone: SecondOrder, Size: 3, C: []Entry{{0, 0, 2}, {2, 0, 1}}, A: []Coefficient{{0, 1, 0, 1}}},
		}, []float64{math.Sqrt(3)}},
		"y² ≤ 2·1·2.5": {[]float64{1}, []Block{
			{Cone: RotatedSecondOrder, Size: 3, C: []Entry{{0, 0, 1}, {1, 0, 2.5}}, A: []Coefficient{{0, 2, 0, 1}}},
		}, []float64{math.Sqrt(5)}},
		"repeated equalities, with a variable of their own": {[]float64{0, 1}, []Block{
			rootOfTwo, {Cone: Free, Size: 3, A: []Coefficient{{0, 0, 0, 2}, {1, 0, 0, -1}, {0, 1, 0, 6}, {1, 1, 0, -3}}},
		}, []float64{math.Sqrt2, 2 * math.Sqrt2}},
	} {
		r := extendAfresh(t.Context(), &Problem{B: c.b, Blocks: c.blocks}, Options{Tolerance: 1e-20})
		if r.Status != Optimal || !slices.Equal(r.Y, c.want) || r.worst() > 1e-12 {
			t.Errorf("%s: %s with y = %v and the errors %.1e; want y = %v", name, r.Status, r.Y, r.DIMACS, c.want)
		}
	}
}

// The infimum of y₀ subject to [y₀ 1; 1 y₁] ⪰ 0 is 0, and an error ε needs y₁ ≥ 1/ε.
func TestExtendedKeepsIteratesSmallWhenTheOptimumIsNotAttained(t *testing.T) {
	p := &Problem{B: []float64{-1, 0}, Blocks: []Block{{Size: 2, C: []Entry{{0, 1, 1}}, A: []Coefficient{{0, 0, 0, -1}, {1, 1, 1, -1}}}}}
	for _, tolerance := range []float64{1e-8, 1e-20} {
		r := extendAfresh(t.Context(), p, Options{Tolerance: tolerance})
		if r.Status != Optimal || math.Abs(r.Y[0]) > 1e-5 || r.Y[1] > 1e10 {
			t.Errorf("tolerance %g: %s at y = %v", tolerance, r.Status, r.Y)
		}
	}
}

func TestExtendedFindsCertificates(t *testing.T) {
	atLeastTwo := Block{Cone: Nonnegative, Size: 1, C: []Entry{{0, 0, -2}}, A: []Coefficient{{0, 0, 0, -1}}}
	oneAndZero := Block{Cone: Free, Size: 2, C: []Entry{{0, 0, 1}}, A: []Coefficient{{0, 0, 0, 1}, {0, 1, 0, 1}}}
	twice := Block{Size: 2, C: rootOfTwo.C, A: []Coefficient{{0, 0, 1, -1}, {1, 0, 1, -1}}}
	for name, c := range map[string]struct {
		p    Problem
		want Status
	}{
		"2 ≤ y ≤ √2":            {Problem{B: []float64{1}, Blocks: []Block{rootOfTwo, atLeastTwo}}, DualInfeasible},
		"y = 1 and y = 0":       {Problem{B: []float64{1}, Blocks: []Block{rootOfTwo, oneAndZero}}, DualInfeasible},
		"no upper bound":        {Problem{B: []float64{1}, Blocks: []Block{atLeastTwo}}, PrimalInfeasible},
		"a bound on y₀+y₁ only": {Problem{B: []float64{1, 2}, Blocks: []Block{twice}}, PrimalInfeasible},
	} {
		if r := extendAfresh(t.Context(), &c.p, Options{}); r.Status != c.want {
			t.Errorf("%s: %s (%s), want %s", name, r.Status, r.Reason, c.want)
		}
	}
}

func TestExtendedDoesNotCallABarelyInfeasibleProblemSolved(t *testing.T) {
	for _, excess := range []float64{1e-4, 1e-5, 1e-6} {
		beyond := Block{Cone: Nonnegative, Size: 1, C: []Entry{{0, 0, -math.Sqrt2 - excess}}, A: []Coefficient{{0, 0, 0, -1}}}
		r := extendAfresh(t.Context(), &Problem{B: []float64{1}, Blocks: []Block{rootOfTwo, beyond}}, Options{Tolerance: 1e-14})
		if r.Status != DualInfeasible {
			t.Errorf("√2 + %g ≤ y ≤ √2: %s (%s)", excess, r.Status, r.Reason)
		}
	}
}

// plantedProblem returns a problem with every cone but the second-order ones, whose optimum is y.
// All its data are small integers, so that the optimality conditions hold exactly.
func plantedProblem(r *rand.Rand, m, n int) (p *Problem, y []float64) {
	small := func() float64 { return float64(r.IntN(9) - 4) }
	p, y = &Problem{B: make([]float64, m)}, make([]float64, m)
	for i := range y {
		y[i] = small()
	}
	for _, b := range []Block{{Size: n}, {Cone: Nonnegative, Size: m}, {Cone: Free, Size: m / 3}} {
		x, c := dense.New(b.Size, b.columns()), dense.New(b.Size, b.columns())
		for i := range b.Size {
			if i%3 == 0 && b.Cone != Free {
				c.Set(i, min(i, c.Cols-1), 1)
			} else {
				x.Set(i, min(i, c.Cols-1), 1)
			}
			for j := min(i, c.Cols-1); j < c.Cols; j++ {
				for v := range m {
					b.A = append(b.A, Coefficient{v, i, j, small()})
				}
			}
		}
		b.apply(c, y, 1)
		b.adjoint(p.B, x, 1)
		for k, v := range c.Data {
			if i, j := k/c.Cols, k%c.Cols; i <= j || c.Cols == 1 {
				b.C = append(b.C, Entry{i, j, v})
			}
		}
		p.Blocks = append(p.Blocks, b)
	}
	return p, y
}

func TestStrictToleranceResumesInExtendedPrecision(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, size := range [][2]int{{3, 4}, {9, 7}, {40, 20}} {
		p, want := plantedProblem(r, size[0], size[1])
		var notes []string
		got, err := Solve(t.Context(), p, Options{Tolerance: 1e-20, Observe: func(it Iteration) { notes = append(notes, it.Note) }})
		if err != nil {
			t.Fatal(err)
		}
		dense.Axpy(-1, got.Y, want)
		if got.Status != Optimal || maxAbs(want) > 1e-18 || !strings.Contains(strings.Join(got.Notes, ""), "double-double") {
			t.Errorf("sizes %v: %s, y is off by %g, notes %q", size, got.Status, maxAbs(want), got.Notes)
		}
		if !slices.Contains(notes, "resuming in double-double arithmetic") {
			t.Errorf("sizes %v: the log has the notes %q", size, notes)
		}
	}
}

func TestExtendedStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r := extendAfresh(ctx, &Problem{B: []float64{1}, Blocks: []Block{rootOfTwo}}, Options{Observe: func(it Iteration) {
		if it.Number == 2 {
			cancel()
		}
	}})
	if r.Status != Stopped || r.Iterations != 2 {
		t.Errorf("%s after %d iterations", r.Status, r.Iterations)
	}
}

func TestExtendedDeclinesWhatItCannotAfford(t *testing.T) {
	small := &Problem{B: []float64{1}, Blocks: []Block{rootOfTwo}}
	large := &Problem{B: []float64{1}, Blocks: []Block{{Size: 2000, A: rootOfTwo.A}}}
	if r := extendAfresh(t.Context(), large, Options{}); r.Iterations != 0 {
		t.Errorf("a block of order 2000 got %d iterations", r.Iterations)
	}
	if r := extendAfresh(t.Context(), small, Options{MemoryLimit: 100}); r.Iterations != 0 {
		t.Errorf("100 bytes were enough for %d iterations", r.Iterations)
	}
}
