package solver

import (
	"fmt"

	"github.com/lmic-lang/lmic/solver/internal/cg"
	"github.com/lmic-lang/lmic/solver/internal/schur"
)

// Costs are in the units of package schur: operations of a large matrix product.
const (
	// streamCost is that of one entry of an array that is read once and is too large for the near caches.
	streamCost = 32
	// vectorPasses are made over a vector in one step, most of them by scalar loops.
	vectorPasses = 30

	// mapSlowdown is how much slower A and A' run than their counts say: one waits for memory, or
	// works on matrices too small for threads.
	mapSlowdown = 1.6
	// denseFactorProducts is the cost, in products, up to which a dense preconditioner is factored.
	denseFactorProducts = 2

	// leastCapacity and greatestCapacity bound the directions that conjugate gradients keep. Between
	// them it is an eighth of the order, which is a quarter of the memory of the Schur matrix.
	leastCapacity, greatestCapacity = 256, 2048
)

// cgPlan is what is decided about conjugate gradients before anything large is allocated.
type cgPlan struct {
	systems  int  // how many they solve: none, the Schur equation, or that and the projection's
	capacity int  // of each
	alone    bool // whether the Schur matrix does not fit in memory
}

// planCG takes the first plan that fits in memory. It gives up kept directions, then conjugate
// gradients if nobody asked for them, and last the Schur matrix. If none fits, it takes the least.
func (pl *plan) planCG(p *Problem, o Options) {
	m, systems, auto := len(p.B), 1, o.Schur == SchurAuto
	switch {
	case o.Schur == SchurDirect, m == 0:
		return
	case o.Schur == SchurCGProjected:
		systems = 2
	}
	fits := func(c cgPlan) bool {
		pl.cg = c
		return admit(pl.memory(p), o) == nil
	}
	if !auto || !pl.layout.Sparse() {
		capacity := min(m, max(leastCapacity, min(m/8, greatestCapacity)))
		if fits(cgPlan{systems, capacity, false}) || fits(cgPlan{systems, 0, false}) {
			return
		}
	}
	if auto && fits(cgPlan{}) {
		return
	}
	if !fits(cgPlan{systems, 0, true}) && pl.has(Free) {
		pl.first.split = true // which needs no border
	}
	capacity := min(m, greatestCapacity)
	for !fits(cgPlan{systems, capacity, true}) && capacity > 0 {
		capacity = capacity * 3 / 4
	}
}

// schurBytes is the memory of the Schur matrix of order m and of conjugate gradients. Their
// preconditioners fit in the margins of the other estimates.
func (pl *plan) schurBytes(m int) float64 {
	bytes := float64(pl.cg.systems) * cg.Bytes(m, pl.cg.capacity)
	if !pl.cg.alone {
		bytes += pl.layout.Bytes()
	}
	return bytes
}

// matrixFreeNote says why the Schur matrix is never formed.
func (pl *plan) matrixFreeNote() string {
	return fmt.Sprintf("the Schur matrix would take %s, which does not fit in memory: conjugate gradients run without it, "+
		"and may reach fewer digits", formatBytes(pl.layout.Bytes()))
}

// directCost estimates the assembly and the factorisation of the Schur matrix, and two solves.
func (f *form) directCost(l schur.Layout) float64 {
	cost, solve := l.Cost()
	for _, pt := range f.parts {
		_, assemble := pt.a.Cost()
		cost += assemble
	}
	return cost + 4*streamCost*solve
}

// mapCost estimates one product with each of A and A'.
func (f *form) mapCost() (cost float64) {
	for _, pt := range f.parts {
		apply, _ := pt.a.Cost()
		cost += 2 * mapSlowdown * apply
	}
	return cost
}

// productCost estimates one product with the Schur matrix.
func (f *form) productCost() float64 {
	const calls = 4e3 // the fixed cost of a cone
	cost := f.mapCost()
	for _, pt := range f.parts {
		switch n := float64(pt.size()); {
		case pt.cone != Semidefinite:
			cost += calls + 4*streamCost*n
		case pt.sparse:
			cost += calls + 3*streamCost*n*float64(pt.pattern.Len())
		default:
			cost += calls + 4*n*n*n + 4*streamCost*n*n
		}
	}
	return cost
}
