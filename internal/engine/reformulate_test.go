package engine

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lmic-lang/lmic/internal/balance"
	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/dualize"
	"github.com/lmic-lang/lmic/internal/presolve"
	"github.com/lmic-lang/lmic/internal/recenter"
	"github.com/lmic-lang/lmic/internal/verdict"
	"github.com/lmic-lang/lmic/solver"
)

func randomMatrix(rng *rand.Rand, rows, cols int) dense.Matrix {
	a := dense.New(rows, cols)
	for i := range a.Data {
		a.Data[i] = rng.NormFloat64()
	}
	return a
}

// randomProblem has a symmetric variable with a lower bound, three scalars, and a block of each cone.
// A random y is strictly feasible and the cones' axes are multipliers, so there is an optimum.
func randomProblem(rng *rand.Rand) *conic.Problem {
	const n = 10
	v := conic.Variable{Rows: n, Cols: n, Structure: conic.Symmetric}
	p := &conic.Problem{Cost: make([]float64, v.Len()+3), Blocks: []conic.Block{
		{Cone: solver.Semidefinite, Size: n, Terms: []conic.Term{{V: v, L: dense.Identity(n), R: dense.Identity(n)}}},
		{Cone: solver.Semidefinite, Size: 3, Terms: []conic.Term{{V: v, L: randomMatrix(rng, 3, n), R: randomMatrix(rng, 3, n)}}},
		{Cone: solver.Nonnegative, Size: 3},
		{Cone: solver.SecondOrder, Size: 3},
		{Cone: solver.RotatedSecondOrder, Size: 3},
		{Cone: solver.Free, Size: 2},
	}}
	y := randomMatrix(rng, 1, len(p.Cost)).Data
	for k := range p.Blocks {
		b := &p.Blocks[k]
		for _, at := range b.Positions() {
			for _, i := range []int{rng.IntN(v.Len()), v.Len() + rng.IntN(3)} {
				if k > 0 {
					b.Coefficients = append(b.Coefficients, solver.Coefficient{Var: i, Row: at.Row, Col: at.Col, Value: rng.NormFloat64()})
				}
			}
		}
		b.Constant = b.Entries(b.Value(1, y))
		for i := range b.Constant {
			b.Constant[i].Value *= -1
		}
		b.Constant = append(b.Constant, b.Center()...)
		axis := b.Zero()
		for _, e := range b.Center() {
			axis.Set(e.Row, e.Col, e.Value)
		}
		b.AddAdjoint(1, p.Cost, axis)
	}
	return p
}

func solveDirectly(t *testing.T, p *conic.Problem, o solver.Options) conic.Point {
	t.Helper()
	lowered, lowering := p.Lower(false)
	res, err := solver.Solve(t.Context(), lowered, o)
	if err != nil {
		t.Fatal(err)
	}
	return lowering.Point(res)
}

func TestReformulationsKeepTheOptimum(t *testing.T) {
	for name, reformulate := range map[string]func(*conic.Problem) (conic.Reformulation, bool){
		"balance": func(p *conic.Problem) (conic.Reformulation, bool) { return balance.Balance(p).Reformulation, true },
		"dualize": dualize.Dual,
		"recenter": func(p *conic.Problem) (conic.Reformulation, bool) {
			return recenter.Around(1, p, solveDirectly(t, p, solver.Options{MaxIterations: 6}))
		},
		"presolve": func(p *conic.Problem) (conic.Reformulation, bool) {
			// A repeated equality, and a row of the linear block forced to zero by its negative.
			linear := conic.Block{Cone: solver.Nonnegative, Size: 2}
			free := p.Blocks[5]
			for sign, row := 1.0, 0; row < 2; sign, row = -3, row+1 {
				for _, c := range free.Coefficients {
					if c.Row == 0 {
						linear.Coefficients = append(linear.Coefficients, solver.Coefficient{Var: c.Var, Row: row, Value: sign * c.Value})
					}
				}
				linear.Constant = append(linear.Constant, solver.Entry{Row: row, Value: sign * free.Constant[0].Value})
			}
			p.Blocks = append(p.Blocks, free, linear)
			r := presolve.Reduce(1, p)
			return r.Reformulation, r.Redundant == 2 && len(r.ZeroRows[7]) == 2
		},
	} {
		rng := rand.New(rand.NewPCG(5, 6))
		for trial := range 10 {
			p := randomProblem(rng)
			r, ok := reformulate(p)
			if !ok {
				t.Fatalf("%s, trial %d: did not apply", name, trial)
			}
			o := verdict.Optimal(1, p, r.Back(solveDirectly(t, r.Problem, solver.Options{})))
			if !(max(o.Violation, o.Residual, o.Uncertainty/(1+math.Abs(o.Objective))) < 1e-6) {
				t.Errorf("%s, trial %d: violation %.1e, residual %.1e, uncertainty %.1e", name, trial, o.Violation, o.Residual, o.Uncertainty)
			}
		}
	}
}

// min y₀ + 2·y₂ subject to [y₀ y₁; y₁ y₂] ⪰ 0, y₀ = 0 and y₂ ≥ 1 has a zero corner, and yet multipliers.
func TestMultipliersAreLiftedOutOfAFace(t *testing.T) {
	v := conic.Variable{Rows: 2, Cols: 2, Structure: conic.Symmetric}
	p := &conic.Problem{Cost: []float64{1, 1, 2}, Blocks: []conic.Block{
		{Cone: solver.Semidefinite, Size: 2, Terms: []conic.Term{{V: v, L: dense.Identity(2), R: dense.Identity(2)}}},
		{Cone: solver.Free, Size: 1, Coefficients: []solver.Coefficient{{Var: 0, Value: 1}}},
		{Cone: solver.Nonnegative, Size: 1, Constant: []solver.Entry{{Value: -1}}, Coefficients: []solver.Coefficient{{Var: 2, Value: 1}}},
	}}
	r := presolve.Reduce(1, p)
	if !slices.Equal(r.ZeroRows[0], []int{0}) || len(r.Problem.Blocks[0].Terms) != 1 {
		t.Fatalf("zero rows %v in %+v", r.ZeroRows, r.Problem)
	}
	pt := solveDirectly(t, r.Problem, solver.Options{})
	pt.Y = r.Settle(pt.Y, false)
	o := verdict.Optimal(1, p, r.Back(pt))
	if !(max(o.DIMACS[0], o.DIMACS[1], math.Abs(o.Objective-2)) < 1e-6) {
		t.Errorf("objective %v, errors %.1e", o.Objective, o.DIMACS)
	}
}

func TestBalancingUndoesAChangeOfUnits(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	const n = 12
	v := conic.Variable{Rows: n, Cols: n, Structure: conic.Symmetric}
	for _, bandwidth := range []int{1, n} {
		a := randomMatrix(rng, n, n)
		units := randomMatrix(rng, 1, n).Data
		for i := range n {
			for j := range n {
				if a.Set(i, j, a.At(i, j)*math.Pow(10, 3*(units[i]-units[j]))); max(i-j, j-i) > bandwidth {
					a.Set(i, j, 0)
				}
			}
		}
		p := &conic.Problem{Cost: make([]float64, v.Len()), Blocks: []conic.Block{
			{Size: n, Terms: []conic.Term{{V: v, L: a, R: dense.Identity(n)}}},
			{Size: n, Terms: []conic.Term{{V: v, L: dense.Identity(n), R: dense.Identity(n)}}},
		}}
		for _, b := range balance.Balance(p).Problem.Blocks {
			for _, c := range b.Expand().Coefficients {
				if math.Abs(c.Value) > 50 {
					t.Fatalf("bandwidth %d: a coefficient is still %.1e", bandwidth, c.Value)
				}
			}
		}
	}
}

func TestRecheckRejectsFalseClaims(t *testing.T) {
	p := randomProblem(rand.New(rand.NewPCG(9, 10)))
	pt := solveDirectly(t, p, solver.Options{})
	if d := verdict.Infeasible(1, p, pt.X); d.Backward < 1e-3 {
		t.Errorf("multipliers pass for a certificate: %+v", d)
	}
	if d := verdict.Unbounded(1, p, pt.Y); d.Backward < 1e-3 {
		t.Errorf("the optimum passes for a ray: %+v", d)
	}
	early := solveDirectly(t, p, solver.Options{MaxIterations: 4})
	optimum, o := verdict.Optimal(1, p, pt).Objective, verdict.Optimal(1, p, early)
	if off := math.Abs(o.Objective - optimum); off < 1e-4 || o.Uncertainty < off/2 {
		t.Errorf("an early iterate is off by %.1e, with uncertainty %.1e", off, o.Uncertainty)
	}
	pt.Y[len(pt.Y)-1] += 1e-3
	if f := verdict.Feasible(1, p, pt.Y); f.Violation < 1e-6 {
		t.Errorf("a moved point has violation %.1e", f.Violation)
	}
}
