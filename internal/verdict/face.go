package verdict

import (
	"math"
	"math/rand/v2"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

const (
	// probes is the number of random points at which an entry must vanish to count as constant.
	// Chance passes one of them with a probability near entrywiseError.
	probes = 3
	// substantial is the share of x that a column must have, and of its terms that a constant must keep.
	substantial = 1e-3
)

// exposedConstant serves problems that are infeasible only in the limit, as the bounded real lemma
// of an unstable system is. Their x has Σ ⟨F(y), x⟩ = 0 for all y, which is no contradiction yet. But it
// forces F(y)·x = 0 in every semidefinite block, and an entry of that product may be a nonzero
// constant. It returns the size of the largest, or 0.
func exposedConstant(t dense.Threads, p *conic.Problem, x, bounds []dense.Matrix, size float64) (constant float64) {
	rng := rand.New(rand.NewPCG(1, 1))
	points := make([][]float64, probes)
	for i := range points {
		for range p.Cost {
			points[i] = append(points[i], 1+rng.Float64())
		}
	}
	for k, b := range p.Blocks {
		if b.Cone != solver.Semidefinite || len(b.Constant) == 0 || largest(x[k]) == 0 {
			continue
		}
		product := func(b conic.Block, y []float64) (value, magnitude dense.Matrix) {
			return t.Mul(dense.N, dense.N, b.Value(t, y), x[k]), t.Mul(dense.N, dense.N, b.Magnitude(t, y), bounds[k])
		}
		fixed, terms := product(b, make([]float64, len(p.Cost)))
		b.Constant = nil
		for _, y := range points {
			varying, magnitude := product(b, y)
			for at, v := range varying.Data {
				if math.Abs(v) > entrywiseError*magnitude.Data[at] {
					fixed.Data[at] = 0
				}
			}
		}
		for at, v := range fixed.Data {
			if j := at % b.Size; x[k].At(j, j) > substantial*size && math.Abs(v) > substantial*terms.Data[at] {
				constant = max(constant, math.Abs(v))
			}
		}
	}
	return constant
}
