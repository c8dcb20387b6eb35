package classic

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/dense"
)

func logDet(t *testing.T, a matrix) (sum float64) {
	t.Helper()
	l, err := a.cholesky()
	if err != nil {
		t.Fatal(err)
	}
	for _, v := range l.diagonal() {
		sum += 2 * math.Log(v)
	}
	return sum
}

// potential computes ψ from its definition.
func potential(t *testing.T, x, z matrix, r int) float64 {
	t.Helper()
	return float64(x.order()+r)*math.Log(x.dot(z)) - logDet(t, x) - logDet(t, z)
}

func mustTransform(t *testing.T, p *Problem, pt point, r int) *transformed {
	t.Helper()
	l, err := pt.x.cholesky()
	if err != nil {
		t.Fatal(err)
	}
	transformed, err := transform(p, l, pt, float64(r))
	if err != nil {
		t.Fatal(err)
	}
	return transformed
}

func from(start point, r int) Method {
	return func(p *Problem, visit Visit) error { return reducePotential(p, start, r, visit) }
}

func TestLemma1AgreesWithFiniteDifferences(t *testing.T) {
	const r, h = 3, 1e-5
	rng := rand.New(rand.NewPCG(1, 2))
	p, pt := randomProblem(rng, 6, 4, 1, 2)
	at := mustTransform(t, p, pt, r)
	for name, d := range map[string]projection{
		"any P, as in the lemma": {matrix: randomSymmetric(rng, p.Orders)},
		"the method's own step":  at.project(),
	} {
		g := func(beta float64) float64 {
			x := pt.x.plus(-beta, d.matrix.fromBasis(at.l)).scaled(1 / (1 - beta*d.scalar))
			return potential(t, x, pt.z, r)
		}
		line, err := at.primalLine(d)
		if err != nil {
			t.Fatal(err)
		}
		if difference := (g(h) - g(-h)) / (2 * h); math.Abs(line.slope()-difference) > 1e-7*math.Abs(difference) {
			t.Errorf("%s: the derivative is %g, and the difference quotient %g", name, line.slope(), difference)
		}
		if want := g(0.1) - g(0); math.Abs(line.at(0.1)-want) > 1e-12 {
			t.Errorf("%s: the line has %g for %g", name, line.at(0.1), want)
		}
	}
}

func TestPotentialFallsAtEachStep(t *testing.T) {
	for _, r := range []int{3, 8, 32} {
		p, start := randomProblem(rand.New(rand.NewPCG(uint64(r), 2)), 10, 5, 1, 2)
		before := start
		for i, pt := range follow(t, p, 1e-7, from(start, r)) {
			if fall := potential(t, before.x, before.z, r) - potential(t, pt.x, pt.z, r); fall < 0.01 {
				t.Errorf("r = %d: the potential falls by %g at step %d", r, fall, i+1)
			}
			if p.infeasibility(pt) > 1e-12 {
				t.Errorf("r = %d: step %d is infeasible by %g", r, i+1, p.infeasibility(pt))
			}
			before = pt
		}
	}
}

// checkLemma2 compares the change in φ(X, z) over the steps of radius β with the corrected bound.
func checkLemma2(t *testing.T, p *Problem, pt point, r int) {
	t.Helper()
	z, weight := dense.Dot(p.B, pt.y), float64(pt.x.order()+r)
	phi := func(x matrix) float64 { return weight*math.Log(p.c().dot(x)-z) - logDet(t, x) }
	at := mustTransform(t, p, pt, r)
	d := at.project()
	for beta := 0.01; beta*math.Sqrt2 < 1; beta += 0.01 {
		step := beta / d.norm()
		x := d.matrix.scaled(-step).shifted(1).fromBasis(at.l).scaled(1 / (1 - step*d.scalar))
		bound := -weight*beta*d.norm()/(p.c().dot(pt.x)-z) + beta*beta/(2*(1-beta*math.Sqrt2))
		if change := phi(x) - phi(pt.x); change > bound {
			t.Errorf("r = %d, β = %.2f: φ changes by %g, above the bound %g", r, beta, change, bound)
		}
	}
}

func TestLemma2OnRandomProblems(t *testing.T) {
	for r := 1; r < 10; r++ {
		p, pt := randomProblem(rand.New(rand.NewPCG(uint64(r), 3)), r, 4, 2)
		checkLemma2(t, p, pt, r)
	}
}

// The counter-example is min X₁₁ subject to X₁₁ + X₂₂ = 1, from X = I/2 and y = −1/2.
func TestCounterExample(t *testing.T) {
	p := newProblem([]int{1, 1}, []float64{1, 0}, []float64{1}, []float64{1, 1})
	start := point{p.c().zero().shifted(0.5), []float64{-0.5}, p.slack([]float64{-0.5})}
	for r := 1; r <= 3; r++ {
		// By hand: C̄ = Diag(1/2, 0), and the constraints leave only the direction Diag(1, −1).
		if d := mustTransform(t, p, start, r).project(); !isZero(plus(d.matrix.data, -0.25, []float64{1, -1})) || !isZero([]float64{d.scalar}) {
			t.Errorf("r = %d: p(z) = (%v, %g)", r, d.matrix.data, d.scalar)
		}
		checkLemma2(t, p, start, r)
		path := follow(t, p, 1e-8, from(start, r))
		if last := path[len(path)-1]; !floats.EqualApprox(last.x.data, []float64{0, 1}, 1e-7) || math.Abs(last.y[0]) > 1e-7 {
			t.Errorf("r = %d: X = %v, y = %v", r, last.x.data, last.y)
		}
	}
}

// The paper prints X = Diag(0, 0, 1), which costs 2 and is not optimal. Its y = (1, 0) is one end of the
// segment |y₁| ≤ 1, y₂ = 0 of optimal points; which one a run reaches depends on its start.
func TestExample1(t *testing.T) {
	p := newProblem([]int{3}, []float64{1, -1, 1, -1, 2, -2, 1, -2, 2}, []float64{0, 1},
		[]float64{1, -1, 1, -1, 0, 0, 1, 0, 0}, []float64{1, 0, 0, 0, 1, 0, 0, 0, 1})
	path := follow(t, p, 1e-9, Projective)
	last := path[len(path)-1]
	if math.Abs(p.c().dot(last.x)) > 1e-8 || math.Abs(last.y[0]) > 1 || math.Abs(last.y[1]) > 1e-8 ||
		!floats.EqualApprox(last.x.data, []float64{0, 0, 0, 0, 0.5, 0.5, 0, 0.5, 0.5}, 1e-3) {
		t.Errorf("X = %.4f, y = %.4f", last.x.data, last.y)
	}
	printed := p.slack([]float64{1, 0})
	if values, _, _ := printed.eigen(); values[0] < -1e-15 || math.Abs(printed.dot(last.x)) > 1e-8 {
		t.Errorf("at y = (1, 0), Z has the eigenvalues %g and X•Z = %g", values, printed.dot(last.x))
	}
}
