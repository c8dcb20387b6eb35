package conic

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

func sparseFactor(rng *rand.Rand, rows, cols int) dense.Matrix {
	a := dense.New(rows, cols)
	for i := range a.Data {
		if rng.IntN(3) == 0 {
			a.Data[i] = float64(rng.IntN(7) - 3)
		}
	}
	return a
}

// The data are small integers, so the two forms must agree exactly.
func TestExpandKeepsTheValue(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		b, m := Block{Size: 1 + rng.IntN(6)}, 0
		for _, s := range []Structure{Full, Symmetric, Diagonal, Skew} {
			v := Variable{Offset: m, Rows: 1 + rng.IntN(4), Structure: s}
			v.Cols = v.Rows
			if s == Full {
				v.Cols = 1 + rng.IntN(4)
			}
			m += v.Len()
			for range rng.IntN(3) {
				b.Terms = append(b.Terms, Term{v, sparseFactor(rng, b.Size, v.Rows), sparseFactor(rng, b.Size, v.Cols)})
			}
		}
		for range 8 {
			j := rng.IntN(b.Size)
			b.Constant = append(b.Constant, solver.Entry{Row: rng.IntN(j + 1), Col: j, Value: 1})
			b.Coefficients = append(b.Coefficients, solver.Coefficient{Var: rng.IntN(m), Row: rng.IntN(j + 1), Col: j, Value: 2})
		}
		y := make([]float64, m)
		for i := range y {
			y[i] = math.Round(100 * rng.NormFloat64())
		}
		e := b.Expand()
		if got, want := e.Value(1, y), b.Value(1, y); len(e.Terms) > 0 || !slices.Equal(got.Data, want.Data) {
			t.Fatalf("expanded block is %v, want %v", got.Data, want.Data)
		}
		for i, c := range e.Coefficients {
			if c.Value == 0 || c.Row > c.Col || i > 0 && compareCoefficients(e.Coefficients[i-1], c) >= 0 {
				t.Fatalf("coefficient %d of %v is zero, repeated or out of place", i, e.Coefficients)
			}
		}
	}
}

func TestLowerMergesLinearBlocks(t *testing.T) {
	row := func(cone solver.Cone, x float64) Block {
		return Block{Cone: cone, Size: 1, Constant: []solver.Entry{{Value: x}}, Coefficients: []solver.Coefficient{{Value: x}}}
	}
	p := Problem{Cost: []float64{1}, Blocks: []Block{row(solver.Nonnegative, 1), row(solver.Free, 2), {}, row(solver.Semidefinite, 3)}}
	q, l := p.Lower(true)
	if want := []solver.Coefficient{{Value: -1}, {Row: 1, Value: -3}}; len(q.Blocks) != 2 || !slices.Equal(q.Blocks[0].A, want) {
		t.Fatalf("lowered to %+v", q.Blocks)
	}
	pt := l.Point(&solver.Result{X: []*mat.Dense{mat.NewDense(2, 1, []float64{5, 6}), mat.NewDense(1, 1, []float64{7})}})
	if got := []float64{pt.X[0].At(0, 0), pt.X[1].At(0, 0), pt.X[3].At(0, 0)}; !slices.Equal(got, []float64{5, 7, 6}) {
		t.Errorf("multipliers are %v", got)
	}
}
