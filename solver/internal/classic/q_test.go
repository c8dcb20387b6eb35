package classic

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestQStepSolvesEquations11To13(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	p, _ := randomProblem(rng, 9, 4, 1, 3)
	_, pt := randomProblem(rng, 9, 4, 1, 3)
	c, err := diagonalized(pt)
	if err != nil {
		t.Fatal(err)
	}
	b, own := p.inBasis(c.q), c.inOwnBasis()
	h := b.slack(c.y).scaled(-1)
	newton, err := newQSystem(b, c, h)
	if err != nil {
		t.Fatal(err)
	}
	primal, dual := b.residuals(own)
	centring := randomVector(rng, len(c.x))
	d := newton.step(primal, dual, centring)

	for i := range primal {
		bi := matrix{b.Orders, b.A.Row(i)}
		primal[i] -= floats.Dot(bi.diagonal(), d.x) + commutator(bi, d.s).dot(own.x)
	}
	dual = b.combine(d.y).plus(1, commutator(h, d.s)).plusDiagonal(1, d.z).plus(1, h).plus(1, own.z)
	for i := range centring {
		centring[i] -= c.x[i]*d.z[i] + c.z[i]*d.x[i]
	}
	if !isZero(primal) || !isZero(dual.data) || !isZero(centring) || !isZero(d.s.symmetric().data) {
		t.Errorf("residuals %g, %g, %g", floats.Norm(primal, 2), dual.norm(), floats.Norm(centring, 2))
	}
}

// nearlyFeasibleStart returns a central point at a relative gap of about 1e-2, disturbed by a hundredth.
func nearlyFeasibleStart(t *testing.T, rng *rand.Rand, p *Problem) commuting {
	t.Helper()
	search, _ := newPhaseOne(p, func(Iterate) bool { return true })
	pt, err := search.centre(1e-2, "")
	if err != nil {
		t.Fatal(err)
	}
	c, err := diagonalized(pt)
	if err != nil {
		t.Fatal(err)
	}
	for i := range c.x {
		c.x[i] *= 1 + 0.01*rng.NormFloat64()
		c.z[i] *= 1 + 0.01*rng.NormFloat64()
	}
	return c
}

// The paper's Table 1 has n = 15 and m = 50. It takes ten iterations to lower the gap by seven orders of
// magnitude, in the end a hundredfold at each step. Convergence is local, and not every start has it.
func TestQBehavesAsInTable1(t *testing.T) {
	const problems = 10
	converged := 0
	for seed := range uint64(problems) {
		rng := rand.New(rand.NewPCG(seed, 15))
		p, _ := randomProblem(rng, 50, 15)
		start := nearlyFeasibleStart(t, rng, p)
		path := []point{start.point()}
		err := start.converge(p, func(it Iterate) bool {
			path = append(path, p.pointOf(it))
			return p.relativeGap(p.pointOf(it)) > 1e-10
		})
		if t.Logf("seed %d: %v", seed, err); errors.Is(err, ErrDismissed) {
			converged++
			checkTable1(t, p, path)
		}
	}
	if converged < problems/3 {
		t.Errorf("%d of %d runs converged", converged, problems)
	}
}

func checkTable1(t *testing.T, p *Problem, path []point) {
	t.Helper()
	n := len(path)
	for i, pt := range path {
		primal, dual := p.residuals(pt)
		t.Logf("%2d  %.3e  %.3e  %.3e", i+1, floats.Norm(primal, 2), dual.norm(), pt.gap())
		if commutator(pt.x, pt.z).norm() > 1e-12 {
			t.Errorf("X and Z do not commute at iteration %d", i+1)
		}
		if i >= n-2 && math.Abs(path[i-1].gap()/pt.gap()-100) > 5 {
			t.Errorf("the gap shrinks %.1f-fold at iteration %d", path[i-1].gap()/pt.gap(), i+1)
		}
	}
	if last := p.infeasibility(path[n-1]); n < 7 || n > 13 || last > 1e-8 {
		t.Errorf("%d iterations to an infeasibility of %g", n, last)
	}
}

// Minimise trace Y subject to Y ⪰ I: along the whole central path, X and Z are multiples of I.
func TestQWithTiedEigenvalues(t *testing.T) {
	p := newProblem([]int{2}, []float64{-1, 0, 0, -1}, []float64{-1, 0, -1},
		[]float64{-1, 0, 0, 0}, []float64{0, -1, -1, 0}, []float64{0, 0, 0, -1})
	path := follow(t, p, 1e-8, Q)
	if y := path[len(path)-1].y; !floats.EqualApprox(y, []float64{1, 0, 1}, 1e-7) {
		t.Errorf("y = %v", y)
	}
}
