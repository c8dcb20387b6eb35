package cg

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// spectrum is a diagonal matrix without a preconditioner.
type spectrum []float64

func (s spectrum) Multiply(dst, v []float64) { floats.MulTo(dst, s, v) }
func (spectrum) Precondition(z, r []float64) { copy(z, r) }

// solve returns the steps to a relative residual of 1e-10 for a random right-hand side.
func solve(t *testing.T, s *Solver, m spectrum, random *rand.Rand) (steps int) {
	t.Helper()
	b, x := make([]float64, len(m)), make([]float64, len(m))
	for i := range b {
		b[i] = random.NormFloat64()
	}
	r := slices.Clone(b)
	energy := func() (sum float64) {
		for i, xi := range x {
			sum += (m[i]*xi - b[i]) * (xi - b[i]/m[i])
		}
		return sum
	}
	s.Start(x, r)
	for first := energy(); floats.Norm(r, 2) > 1e-10*floats.Norm(b, 2); steps++ {
		before := energy()
		if gain, ok := s.Step(x, r); !ok || steps > 100*len(m) || math.Abs(before-energy()-gain) > 1e-8*first {
			t.Fatalf("step %d (%v) claims a gain of %g and makes %g", steps, ok, gain, before-energy())
		}
	}
	if m.Multiply(r, x); floats.Distance(r, b, 2) > 1e-8*floats.Norm(b, 2) {
		t.Errorf("the true residual is %g", floats.Distance(r, b, 2))
	}
	return steps
}

func TestKeptDirectionsSaveSteps(t *testing.T) {
	const order = 60
	m, random := spectrum(floats.LogSpan(make([]float64, order), 1, 1e5)), rand.New(rand.NewPCG(1, 2))
	steps := map[int][2]int{}
	for _, capacity := range []int{0, order / 2, order} {
		s := New(m, order, capacity, 1)
		steps[capacity] = [2]int{solve(t, s, m, random), solve(t, s, m, random)}
	}
	none, half, all := steps[0], steps[order/2], steps[order]
	if all[0] > order || all[1] > 2 || half[1] >= half[0] || half[0] >= none[0] {
		t.Errorf("steps of two solves, by capacity: %v", steps)
	}
}

func TestForgetAllowsANewMatrix(t *testing.T) {
	m, random := spectrum{1, 2, 3, 4}, rand.New(rand.NewPCG(1, 2))
	s := New(m, len(m), len(m), 1)
	solve(t, s, m, random)
	slices.Reverse(m)
	s.Forget()
	solve(t, s, m, random)
}

func TestStepFailsWithoutCurvature(t *testing.T) {
	for _, m := range []spectrum{{0}, {-1}, {math.NaN()}, {math.Inf(1)}} {
		s, x, r := New(m, 1, 1, 1), []float64{0}, []float64{1}
		s.Start(x, r)
		if _, ok := s.Step(x, r); ok || x[0] != 0 {
			t.Errorf("M = %v: a step to %v", m, x)
		}
	}
}
