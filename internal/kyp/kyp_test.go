package kyp

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/verdict"
	"github.com/lmic-lang/lmic/solver"
)

func solve(t *testing.T, p *conic.Problem) (*Reduction, conic.Point, *solver.Result) {
	t.Helper()
	r, why := Recognize(p, solver.Options{})
	if r == nil {
		t.Fatalf("not recognised: %s", why)
	}
	point, result, err := r.Solve(t.Context(), solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return r, point, result
}

// general returns the optimum that the solver finds without the reduction.
func general(t *testing.T, p *conic.Problem) float64 {
	t.Helper()
	q, _ := p.Lower(true)
	result, err := solver.Solve(t.Context(), q, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if result.Status != solver.Optimal {
		t.Fatalf("the general path ends %s: %s", result.Status, result.Reason)
	}
	return -result.DualObjective
}

// expectOptimum checks the value, the multipliers, and that the point is strictly feasible.
func expectOptimum(t *testing.T, p *conic.Problem, want float64, note string) {
	t.Helper()
	r, point, result := solve(t, p)
	if got := -result.DualObjective; result.Status != solver.Optimal || !(math.Abs(got/want-1) < 1e-6) {
		t.Fatalf("%s (%s) with %.9g, want %.9g", result.Status, result.Reason, got, want)
	}
	multiplier := 1.0 // its errors are relative to its size
	for _, x := range point.X {
		multiplier = max(multiplier, dense.MaxAbs(x.Data))
	}
	if dense.MaxAbs(result.DIMACS[:2]) > 1e-8*multiplier || dense.MaxAbs(result.DIMACS[2:]) > 1e-6 {
		t.Errorf("DIMACS errors %.1e", result.DIMACS)
	}
	if r.leastDepth(one, r.allBlocks(), point.Y) == outside {
		t.Error("the point is not strictly feasible")
	}
	if !strings.Contains(result.Notes[0], note) {
		t.Errorf("took the route %q, want %q", result.Notes, note)
	}
}

// mixed returns p with each block under a congruence.
func mixed(p *conic.Problem, by func(n int) dense.Matrix) *conic.Problem {
	q := &conic.Problem{Cost: p.Cost}
	for _, b := range p.Blocks {
		f := &frame{threads: one, t: by(b.Size)}
		c := conic.Block{Size: b.Size, Strict: b.Strict, Constant: b.Entries(f.transform(b.Constant))}
		for _, m := range b.Matrices() {
			for _, e := range b.Entries(f.transform(m.Entries)) {
				c.Coefficients = append(c.Coefficients, solver.Coefficient{Var: m.Unknown, Row: e.Row, Col: e.Col, Value: e.Value})
			}
		}
		for _, term := range b.Terms {
			c.Terms = append(c.Terms, conic.Term{V: term.V, L: one.Mul(dense.N, dense.N, f.t, term.L), R: one.Mul(dense.N, dense.N, f.t, term.R)})
		}
		q.Blocks = append(q.Blocks, c)
	}
	return q
}

// shuffle permutes the rows of a block and scales them by up to 10^±decades.
func shuffle(rng *rand.Rand, decades float64) func(int) dense.Matrix {
	return func(n int) dense.Matrix {
		a := dense.New(n, n)
		for i, j := range rng.Perm(n) {
			a.Set(i, j, math.Pow(10, decades*(2*rng.Float64()-1)))
		}
		return a
	}
}

func TestAgreesWithTheGeneralPath(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 24 {
		s := randomPlant(rng, 3+trial/2, -1)
		if trial%2 == 1 {
			s = randomPlant(rng, 3+trial/2, 0)
			s.discrete = true
		}
		for _, p := range []*conic.Problem{s.hinf(), s.lqr()} {
			want := general(t, p)
			expectOptimum(t, p, want, "modal")
			expectOptimum(t, mixed(p, shuffle(rng, 3)), want, "modal")
		}
	}
}

func TestObjectiveIsRelativelyAccurateAtAnySize(t *testing.T) {
	s := randomPlant(rand.New(rand.NewPCG(3, 4)), 8, -1)
	gain := general(t, s.hinf())
	for _, scale := range []float64{1e-9, 1e-4, 1e4, 1e9} {
		expectOptimum(t, plant{a: s.a, b: placed(8, 0, scale, s.b), c: s.c}.hinf(), scale*gain, "modal")
	}
}

// chain returns n equal lags or integrators in a row, whose state matrix is one Jordan block.
func chain(n int, pole float64) plant {
	s := plant{a: dense.New(n, n), b: dense.New(n, 1), c: dense.New(1, n)}
	for i := range n {
		s.a.Set(i, i, pole)
		if i > 0 {
			s.a.Set(i-1, i, 1)
		}
	}
	s.b.Set(n-1, 0, 1)
	s.c.Set(0, 0, 1)
	return s
}

func TestDefectiveAndSingularPlants(t *testing.T) {
	expectOptimum(t, chain(12, -1).hinf(), 1, "Schur form")
	expectOptimum(t, chain(2, 0).lqr(), -2*math.Sqrt(3), "feedback")
	expectOptimum(t, chain(5, 0).lqr(), general(t, chain(5, 0).lqr()), "feedback")

	oscillator := plant{a: dense.Over(2, 2, []float64{0, 1, -4, 0}), b: dense.Over(2, 1, []float64{0, 1})}
	expectOptimum(t, oscillator.lqr(), general(t, oscillator.lqr()), "feedback")
	saddle := plant{a: dense.Over(2, 2, []float64{0, 1, 1, 0}), b: oscillator.b}
	expectOptimum(t, saddle.lqr(), general(t, saddle.lqr()), "feedback")

	const damping = 1e-6
	oscillator.a.Set(1, 1, -4*damping)
	oscillator.c = dense.Over(1, 2, []float64{0, 1})
	expectOptimum(t, oscillator.hinf(), 1/(4*damping), "modal")
}

func TestSeveralPartsAndOtherCones(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	// minimize y₂ − 3·log y₄ for gains y₀ ≤ 1000 and y₁, with y₃ = 2y₀ + 1, y₂ ≥ ‖(y₃, y₁)‖ and y₄ ≤ y₂
	p := &conic.Problem{Cost: []float64{0, 0, 1, 0, 0}}
	first, second := randomPlant(rng, 6, -1), randomPlant(rng, 9, -1)
	first.addGainBound(p, 0)
	second.addGainBound(p, 1)
	c := func(unknown, row int, value float64) solver.Coefficient {
		return solver.Coefficient{Var: unknown, Row: row, Value: value}
	}
	p.Blocks = append(p.Blocks,
		conic.Block{Cone: solver.SecondOrder, Size: 3, Coefficients: []solver.Coefficient{c(2, 0, 1), c(3, 1, 1), c(1, 2, 1)}},
		conic.Block{Cone: solver.Free, Size: 1, Constant: []solver.Entry{{Value: 1}}, Coefficients: []solver.Coefficient{c(0, 0, 2), c(3, 0, -1)}},
		conic.Block{Cone: solver.Nonnegative, Size: 2, Constant: []solver.Entry{{Value: 1e3}}, Coefficients: []solver.Coefficient{c(0, 0, -1), c(2, 1, 1), c(4, 1, -1)}},
		conic.Block{Size: 2, LogDet: 3, Constant: []solver.Entry{{Value: 1}}, Coefficients: []solver.Coefficient{{Var: 4, Row: 1, Col: 1, Value: 1}}})
	norm := math.Hypot(2*general(t, first.hinf())+1, general(t, second.hinf()))
	expectOptimum(t, p, norm-3*math.Log(norm), "modal")
}

func TestCostOfALyapunovInequality(t *testing.T) {
	s := randomPlant(rand.New(rand.NewPCG(7, 8)), 6, -1)
	p := s.stability().Closure()
	p.Blocks[1].Terms[0].V.AddGradient(p.Cost, 1, dense.Identity(6))
	p.Blocks[1].Constant = p.Blocks[1].Entries(placed(6, 0, -1, dense.Identity(6)))
	expectOptimum(t, p, general(t, p), "modal")
}

func expectCertificate(t *testing.T, p *conic.Problem) {
	t.Helper()
	_, point, result := solve(t, p)
	if result.Status != solver.DualInfeasible {
		t.Fatalf("status %s (%s), want a certificate", result.Status, result.Reason)
	}
	residual, constant, size := make([]float64, len(p.Cost)), 0.0, 0.0
	for k, x := range point.X {
		b := &p.Blocks[k]
		b.AddAdjoint(one, residual, x)
		constant, size = constant+b.ConstantDot(x), max(size, dense.MaxAbs(x.Data))
		if b.Excess(one, x) > 1e-12*dense.MaxAbs(x.Data) {
			t.Errorf("multiplier %d is outside its cone", k)
		}
	}
	if size == 0 || dense.MaxAbs(residual) > 1e-8*size || constant > 0 || constant == 0 && !p.HasStrict() {
		t.Errorf("certificate of size %g has residual %g and ⟨F(0), X⟩ = %g", size, dense.MaxAbs(residual), constant)
	}
}

func TestRays(t *testing.T) {
	s := randomPlant(rand.New(rand.NewPCG(9, 10)), 6, -1)
	p := s.hinf()
	p.Blocks = append(p.Blocks, conic.Block{
		Cone: solver.Nonnegative, Size: 1,
		Constant: []solver.Entry{{Value: general(t, p) / 2}}, Coefficients: []solver.Coefficient{{Value: -1}},
	})
	expectCertificate(t, p)

	p = s.hinf()
	p.Cost[0] = -1
	_, point, result := solve(t, p)
	if result.Status != solver.PrimalInfeasible || math.Abs(dense.Dot(p.Cost, point.Y)+1) > 1e-12 {
		t.Fatalf("status %s (%s), want a ray", result.Status, result.Reason)
	}
	for _, b := range p.Blocks {
		if b.Constant = nil; b.Excess(one, b.Value(one, point.Y)) > 1e-9 {
			t.Error("the ray leaves a cone")
		}
	}
}

// Without P ⪰ 0, the bounded real lemma gives the L∞ norm of an unstable plant.
func TestDroppedBoundIsChecked(t *testing.T) {
	s := randomPlant(rand.New(rand.NewPCG(11, 12)), 6, -1)
	s.a.Set(0, 0, 2)
	if _, _, result := solve(t, s.hinf()); result.Status != solver.Inaccurate || result.Reason != sideFails {
		t.Errorf("status %s (%s)", result.Status, result.Reason)
	}
}

// A cost on one entry leaves most of P free, and the centre of the optimal set misses the bound.
func TestGreatestSolutionMeetsTheBound(t *testing.T) {
	s := randomPlant(rand.New(rand.NewPCG(23, 24)), 8, -1)
	p := s.lqr()
	v := p.TermVariables()[0]
	_, riccati, _ := solve(t, p)
	clear(p.Cost[1:])
	p.Blocks = append(p.Blocks, nonnegative(v))
	p.Blocks[1].Constant = p.Blocks[1].Entries(placed(8, 0, -0.99, v.Value(riccati.Y)))
	expectOptimum(t, p, -riccati.Y[0], "modal")
}

func TestUncontrollableIntegratorIsRefused(t *testing.T) {
	s := chain(3, 0)
	s.b = dense.Over(3, 1, []float64{1, 0, 0})
	r, _ := Recognize(s.lqr(), solver.Options{})
	if _, _, err := r.Solve(t.Context(), solver.Options{}); !errors.Is(err, errSingular) {
		t.Errorf("got the error %v", err)
	}
}

func TestLyapunovInequalitiesAreDecidedDirectly(t *testing.T) {
	rng := rand.New(rand.NewPCG(13, 14))
	bounded := func(s plant) *conic.Problem { // P ⪰ 1000·I, not strictly
		p := s.stability().Closure()
		p.Blocks[0].Constant = p.Blocks[0].Entries(placed(s.a.Rows, 0, -1000, dense.Identity(s.a.Rows)))
		return p
	}
	discrete := func(s plant) plant { return plant{a: s.a, discrete: true} }
	for _, s := range []plant{randomPlant(rng, 30, -1), discrete(randomPlant(rng, 30, 0)), chain(10, -0.3), chain(1, -1e-30)} {
		for _, p := range []*conic.Problem{s.stability(), bounded(s), mixed(s.stability(), shuffle(rng, 6))} {
			r, point, result := solve(t, p)
			if result.Status != solver.Optimal || result.Iterations > 0 || r.leastDepth(one, r.allBlocks(), point.Y) != safelyInside {
				t.Errorf("%d states: status %s (%s), or not safely feasible", s.a.Rows, result.Status, result.Reason)
			}
		}
	}
	for _, s := range []plant{randomPlant(rng, 30, -0.2), discrete(randomPlant(rng, 30, 0.8)), chain(3, 1e-3), chain(1, 2)} {
		expectCertificate(t, s.stability())
		expectCertificate(t, bounded(s))
	}
	expectCertificate(t, chain(3, 0).stability())
	expectCertificate(t, discrete(chain(3, 1)).stability())
	expectCertificate(t, plant{a: dense.Over(2, 2, []float64{0, 1, -4, 0})}.stability())
}

// An unstable pair drives a chain of lags so weakly that its eigenvector spans 40 orders of magnitude.
func TestCertificateIsRightEntryByEntry(t *testing.T) {
	const n = 14
	s := chain(n, -1)
	for i := 1; i < n; i++ {
		s.a.Set(i-1, i, 1e-3)
		s.a.Set(i, i-1, 1e-3)
	}
	s.a.View(n-2, n-2, 2, 2).CopyFrom(dense.Over(2, 2, []float64{0.1, 2, -2, 0.1}))
	p := mixed(s.stability(), shuffle(rand.New(rand.NewPCG(21, 22)), 9))
	_, point, _ := solve(t, p)
	if defect := verdict.Infeasible(one, p, point.X); defect.Shortfall() > 1 {
		t.Errorf("the certificate has the defect %+v", defect)
	}
}

func TestPlanGivesItsReason(t *testing.T) {
	rng := rand.New(rand.NewPCG(15, 16))
	large := func(change func(p *conic.Problem)) *conic.Problem {
		p := randomPlant(rng, 30, -1).hinf()
		change(p)
		return p
	}
	for want, p := range map[string]*conic.Problem{
		"leaves 130 unknowns in place of 466": large(func(*conic.Problem) {}),
		"would not pay":                       randomPlant(rand.New(rand.NewPCG(1, 1)), 4, -1).hinf(),
		"enters 2 matrix inequalities":        large(func(p *conic.Problem) { p.Blocks = append(p.Blocks, p.Blocks[1]) }),
		"enters a log det":                    large(func(p *conic.Problem) { p.Blocks[0].LogDet = 1 }),
		"one by one":                          large(func(p *conic.Problem) { p.Blocks[1].Coefficients[0].Var = 1 }),
		"does not enter through":              large(func(p *conic.Problem) { p.Blocks[1].Terms[0].R = gaussian(rng, 34, 30, 1) }),
		"no symmetric matrix":                 {Cost: []float64{1}},
	} {
		if r, why := Plan(p, solver.Options{}); !strings.Contains(why, want) || (r != nil) != strings.HasPrefix(want, "leaves") {
			t.Errorf("planned: %t, as %q; want %q", r != nil, why, want)
		}
	}
}

func TestLimitsStopTheSolve(t *testing.T) {
	r, _ := Recognize(randomPlant(rand.New(rand.NewPCG(17, 18)), 6, -1).hinf(), solver.Options{})
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for ctx, o := range map[context.Context]solver.Options{cancelled: {}, t.Context(): {MaxIterations: 2}} {
		if _, result, err := r.Solve(ctx, o); err != nil || result.Status != solver.Stopped || result.Iterations > 2 {
			t.Errorf("got %+v, %v", result, err)
		}
	}
}

// Both bases must annihilate the adjoint of the operator, and agree with their own dense form.
func TestBases(t *testing.T) {
	const first = 3
	rng := rand.New(rand.NewPCG(19, 20))
	p := randomPlant(rng, 27, -1).hinf()
	parts, _ := findParts(p)
	for _, way := range []route{{}, {stored: true, contrary: true}} {
		s, err := newSystem(t.Context(), 2, p, &parts[0], way)
		if err != nil {
			t.Fatal(err)
		}
		basis, m, size := s.basis(t.Context(), first), first+s.unknowns(), s.size()
		u, v := gaussian(rng, size, size, 1), gaussian(rng, size, size, 1)
		dense.Symmetrize(u)
		dense.Symmetrize(v)
		schur, d := dense.New(m, m), make([]float64, m)
		basis.AddSchur(blas64.General(schur), blas64.General(u), blas64.General(v), 2)
		basis.AddSchurDiagonal(d, blas64.General(u), blas64.General(v), 2)
		if !floats.EqualApprox(d, diagonal(schur), 1e-9) {
			t.Errorf("%+v: the diagonal differs from that of the Schur matrix", way)
		}
		for k := range m {
			e, want, onP := dense.New(size, size), make([]float64, m), make([]float64, len(p.Cost))
			basis.Apply(blas64.General(e), dense.Identity(m).Row(k), 2)
			p.Blocks[1].AddAdjoint(one, onP, congruence(one, dense.T, s.t, e))
			uev := one.Mul(dense.N, dense.N, one.Mul(dense.N, dense.N, u, e), v)
			dense.Symmetrize(uev)
			basis.Adjoint(want, blas64.General(uev), 2)
			want = slices.Concat(want[:k+1], make([]float64, m-k-1))
			if dense.MaxAbs(onP[1:]) > 1e-11*dense.MaxAbs(e.Data) || floats.Distance(schur.Row(k), want, 2) > 1e-11*dense.MaxAbs(want) {
				t.Fatalf("%+v: element %d is no multiplier, or its Schur row is wrong", way, k)
			}
		}
	}
}
