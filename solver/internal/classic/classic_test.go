package classic

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/dense"
)

func newProblem(orders []int, c, b []float64, a ...[]float64) *Problem {
	p := &Problem{Orders: orders, A: dense.New(len(a), len(c)), B: b, C: c}
	for i, row := range a {
		copy(p.A.Row(i), row)
	}
	return p
}

func randomVector(rng *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = rng.NormFloat64()
	}
	return v
}

func randomSymmetric(rng *rand.Rand, orders []int) matrix {
	entries := 0
	for _, n := range orders {
		entries += n * n
	}
	return matrix{orders, randomVector(rng, entries)}.symmetric()
}

// randomProblem returns a problem and a strictly feasible point of it, which is not central.
func randomProblem(rng *rand.Rand, m int, orders ...int) (*Problem, point) {
	definite := func() matrix {
		a := randomSymmetric(rng, orders)
		return jordan(a, a).scaled(1 / float64(a.order())).shifted(0.1)
	}
	rows := make([][]float64, m)
	for i := range rows {
		rows[i] = randomSymmetric(rng, orders).data
	}
	pt := point{definite(), randomVector(rng, m), definite()}
	p := newProblem(orders, pt.z.data, make([]float64, m), rows...)
	p.B, p.C = p.apply(pt.x), pt.z.plus(1, p.combine(pt.y)).data
	return p, pt
}

func (p *Problem) pointOf(it Iterate) point {
	return point{matrix{p.Orders, it.X}, it.Y, matrix{p.Orders, it.Z}}
}

// follow runs a method until its point has the given relative error, and returns the points on the way.
func follow(t *testing.T, p *Problem, tolerance float64, method Method) (path []point) {
	t.Helper()
	const limit = 200
	err := method(p, func(it Iterate) bool {
		pt := p.pointOf(it)
		path = append(path, pt)
		return len(path) < limit && max(p.infeasibility(pt), p.relativeGap(pt)) > tolerance
	})
	if !errors.Is(err, ErrDismissed) || len(path) == limit {
		t.Fatalf("after %d iterates: %v", len(path), err)
	}
	return path
}

func TestMethodsAgreeOnRandomProblems(t *testing.T) {
	for seed := range uint64(5) {
		p, _ := randomProblem(rand.New(rand.NewPCG(seed, 1)), 12, 5, 1, 3, 1)
		var optima []float64
		for _, method := range []Method{AHO, Q, Projective} {
			path := follow(t, p, 1e-8, method)
			optima = append(optima, dense.Dot(p.B, path[len(path)-1].y))
		}
		if floats.Max(optima)-floats.Min(optima) > 1e-7*(1+math.Abs(optima[0])) {
			t.Errorf("seed %d: optima %v", seed, optima)
		}
	}
}

// isZero allows for the rounding of a well-conditioned Newton system.
func isZero(v []float64) bool { return floats.Norm(v, 2) < 1e-9 }

func TestAHODirectionSolvesEquation9(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	p, _ := randomProblem(rng, 9, 4, 1, 3)
	_, pt := randomProblem(rng, 9, 4, 1, 3) // not feasible for p
	newton, err := linearize(p, pt)
	if err != nil {
		t.Fatal(err)
	}
	const mu = 0.3
	d := newton.direction(pt.x.zero().shifted(mu))
	primal, dual := p.residuals(pt.moved(1, 1, d))
	centring := jordan(pt.x, d.z).plus(1, jordan(d.x, pt.z)).plus(1, jordan(pt.x, pt.z)).shifted(-mu)
	if !isZero(primal) || !isZero(dual.data) || !isZero(centring.data) {
		t.Errorf("residuals %g, %g, %g", floats.Norm(primal, 2), dual.norm(), centring.norm())
	}
}
