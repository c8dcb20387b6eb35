package solver

import (
	"math"
	"strings"
	"testing"
)

func TestRefusals(t *testing.T) {
	one := func(b Block) *Problem { return &Problem{B: []float64{1}, Blocks: []Block{b}} }
	good := one(vectorBlock(Nonnegative, []float64{1, 1}))
	for want, c := range map[string]struct {
		p *Problem
		o Options
	}{
		"there is no problem":              {p: nil},
		"entry 0 of b is NaN":              {p: &Problem{B: []float64{math.NaN()}}},
		"block 0: there is no cone":        {p: one(Block{Cone: 9, Size: 1})},
		"the size is 0":                    {p: one(Block{})},
		"at least 2 entries":               {p: one(Block{Cone: RotatedSecondOrder, Size: 1})},
		"can have an operator":             {p: one(Block{Cone: Free, Size: 1, Operator: listed{}})},
		"coefficients and an operator":     {p: one(Block{Size: 1, Operator: listed{}, A: []Coefficient{{}}})},
		"weight of log det is -1":          {p: one(Block{Size: 1, LogDet: -1})},
		"can have a log det term":          {p: one(Block{Cone: Nonnegative, Size: 1, LogDet: 1})},
		"in C, entry (0, 1) is outside":    {p: one(Block{Cone: Nonnegative, Size: 2, C: []Entry{{0, 1, 1}}})},
		"(1, 0) is below the diagonal":     {p: one(Block{Size: 2, C: []Entry{{1, 0, 1}}})},
		"variable 0, entry (0, 0) is +Inf": {p: one(Block{Size: 2, A: []Coefficient{{0, 0, 0, math.Inf(1)}}})},
		"variable 1, but there are 1":      {p: one(Block{Size: 2, A: []Coefficient{{Var: 1}}})},
		"EB of memory, but only":           {p: one(Block{Size: 1e9})},
		"but the limit is 100 bytes":       {good, Options{MemoryLimit: 100}},
		`no method "simplex"`:              {good, Options{Method: "simplex"}},
		`no Schur solver "lu"`:             {good, Options{Schur: "lu"}},
		"the tolerance is NaN":             {good, Options{Tolerance: math.NaN()}},
		"iteration limit is negative":      {good, Options{MaxIterations: -1}},
		"threads is negative":              {good, Options{Threads: -1}},
	} {
		if _, err := Solve(t.Context(), c.p, c.o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want %q", err, want)
		}
	}
}

// Data at the ends of the floating-point range may defeat the solver, but not mislead it.
func TestExtremeData(t *testing.T) {
	for _, size := range []float64{5e-324, 1e-300, 1e-170, 1e170, 1e300, math.MaxFloat64} {
		for place := range 3 {
			v := []float64{1, 1, 1}
			v[place] = size
			p := &Problem{B: v[:1], Blocks: []Block{
				{Size: 2, C: []Entry{{0, 0, v[1]}, {1, 1, v[1]}}, A: []Coefficient{{0, 0, 1, v[2]}}},
				vectorBlock(SecondOrder, []float64{v[1]}, []float64{0, v[2]}),
			}}
			for _, method := range []Method{Auto, NT} {
				r, err := Solve(t.Context(), p, Options{Method: method})
				if err != nil || r.Status != Optimal && r.Status != Inaccurate {
					t.Fatalf("b, C, A = %g: %+v, %v", v, r, err)
				}
				if r.Status == Optimal {
					near(t, "the optimum", r.DualObjective, v[0]*v[1]/v[2], 1e-5)
				}
			}
		}
	}
}

func TestRecheckBelievesNothing(t *testing.T) {
	p, _ := newGenerator(5).plant(Optimal, true, []shape{{Semidefinite, 4}, {Free, 1}}, 4)
	for name, spoil := range map[string]func(r *Result){
		"y":          func(r *Result) { r.Y[1] += 1e-3 },
		"X":          func(r *Result) { r.X[0].Scale(1.001, r.X[0]) },
		"Z":          func(r *Result) { r.Z[1].Set(0, 0, 1e-3) },
		"NaN":        func(r *Result) { r.X[0].Set(0, 0, math.NaN()) },
		"primal ray": func(r *Result) { r.Status = DualInfeasible; r.X[0].Scale(2, r.X[0]) },
		"dual ray":   func(r *Result) { r.Status = PrimalInfeasible; scaleBy(2, r.Y) },
	} {
		r := solved(t, p, Options{}, Optimal)
		spoil(r)
		if p.recheck(r, Options{}.withDefaults()); r.Status != Inaccurate || r.Reason == "" {
			t.Errorf("with a wrong %s the status is %s (%s)", name, r.Status, r.Reason)
		}
	}
}
