package verdict

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

const (
	// spareProbes is the number of random points, beyond those that could fit by construction, at which
	// something must vanish to count as constant. Chance passes one with a probability near entrywiseError.
	spareProbes = 3
	// maxCombined is the largest block in which combinations of rows are tried, at a cost of n⁴.
	maxCombined = 64
	// substantial is the share of x, and of its own terms, that a constant must have.
	substantial = 1e-3
)

// exposedConstant serves problems that are infeasible only in the limit, as the bounded real lemma
// of an unstable system is. Their x has Σ ⟨F(y), x⟩ = 0 for all y, which is no contradiction yet. But it
// forces F(y)·u = 0 for each u in the range of x, and an entry of that vector, or a combination of
// entries, may be a nonzero constant. It returns the size of the largest, or 0.
func exposedConstant(t dense.Threads, p *conic.Problem, x, bounds []dense.Matrix, size float64) (constant float64) {
	rng := rand.New(rand.NewPCG(1, 1))
	random := func(n int) []float64 {
		v := make([]float64, n)
		for i := range v {
			v[i] = 2*rng.Float64() - 1
		}
		return v
	}
	times := func(a dense.Matrix, v []float64) []float64 {
		product := make([]float64, a.Rows)
		t.Gemv(dense.N, 1, a, v, 0, product)
		return product
	}
	for k, b := range p.Blocks {
		if b.Cone != solver.Semidefinite || len(b.Constant) == 0 || largest(x[k]) < substantial*size {
			continue
		}
		ones := make([]float64, b.Size)
		floats.AddConst(1, ones)
		u, bound := times(x[k], random(b.Size)), times(bounds[k], ones)
		fixed, terms := times(b.ConstantValue(), u), times(b.Magnitude(t, make([]float64, len(p.Cost))), bound)

		// Row j of samples is (F(y) − F(0))·u at a random y, and scale is the size of its terms.
		b.Constant = nil
		samples, scale := dense.New(spareProbes, b.Size), make([]float64, b.Size)
		if b.Size <= maxCombined {
			samples = dense.New(b.Size+spareProbes, b.Size)
		}
		for j := range samples.Rows {
			y := random(len(p.Cost))
			copy(samples.Row(j), times(b.Value(t, y), u))
			floats.AddScaled(scale, 1/float64(samples.Rows), times(b.Magnitude(t, y), bound))
		}
		for _, w := range annihilators(t, samples, scale) {
			value, magnitude := math.Abs(floats.Dot(w, fixed)), 0.0
			for i := range w {
				magnitude += math.Abs(w[i]) * terms[i]
			}
			if value > substantial*magnitude {
				constant = max(constant, value/floats.Norm(w, 1))
			}
		}
	}
	return constant
}

// annihilators returns combinations w of the columns of samples that vanish, to within
// entrywiseError of the columns' scales. With few samples it tries each column alone. It overwrites samples.
func annihilators(t dense.Threads, samples dense.Matrix, scale []float64) (found [][]float64) {
	n := samples.Cols
	for i, s := range scale {
		if s == 0 {
			scale[i] = 1
		}
	}
	for j := range samples.Rows {
		floats.Div(samples.Row(j), scale)
	}
	gram := t.Mul(dense.T, dense.N, samples, samples)
	const vanishing = entrywiseError * entrywiseError
	for i := range n {
		if gram.At(i, i) <= vanishing {
			found = append(found, make([]float64, n))
			found[len(found)-1][i] = 1
		}
	}
	if samples.Rows <= n {
		return found
	}
	values, ok := t.SymEigen(gram)
	vectors := gram.Transpose()
	for i := 0; ok && i < n && values[i] <= vanishing; i++ {
		found = append(found, floats.DivTo(make([]float64, n), vectors.Row(i), scale))
	}
	return found
}
