// Package kyp solves LMIs of Kalman–Yakubovich–Popov type without the Schur matrix of their
// Lyapunov variable. If a symmetric P enters a block only as
//
//	[A'P + PA, PB; B'P, 0] + M(x) ⪰ 0,
//
// the multiplier X of the block satisfies AX₁₁ + X₁₁A' + BX₂₁ + X₁₂B' = Q, where ⟨Q, P⟩ is the cost
// of P. So X₁₁ follows from X₁₂, and the dual is an LMI in about n·m unknowns for n states and m
// inputs, against n²/2. The solver is given that dual, and P is recovered from its multiplier.
// docs/structure.md has the mathematics.
package kyp

import (
	"fmt"
	"math"
	"slices"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/machine"
	"github.com/lmic-lang/lmic/internal/plural"
	"github.com/lmic-lang/lmic/solver"
)

// Reduction is a problem with the variables that can be eliminated from it.
type Reduction struct {
	problem *conic.Problem
	parts   []part
	others  []int // the blocks without an eliminated variable
	kept    []int // the unknowns that are not eliminated
}

// Plan returns the reduction of p if there is one and it is estimated to be faster than the
// general path. Either way, why gives the reason in words.
func Plan(p *conic.Problem, o solver.Options) (plan *Reduction, why string) {
	r, why := Recognize(p, o)
	if r != nil && !r.Direct() && r.cost() >= generalCost(p) {
		return nil, fmt.Sprintf("eliminating %s would not pay: %s in place of %d", r.subject(), plural.Count(r.Unknowns(), "unknown"), len(p.Cost))
	}
	return r, why
}

// Recognize is Plan without regard to speed. The reduction chooses its own coordinates, so it is
// worth a try on a small plant whose scales defeat the general path.
func Recognize(p *conic.Problem, o solver.Options) (plan *Reduction, why string) {
	parts, why := findParts(p)
	if len(parts) == 0 {
		return nil, why
	}
	r := newReduction(p, parts)
	if r.Direct() {
		return r, fmt.Sprintf("a Lyapunov equation decides the inequalities in %s", r.subject())
	}
	if r.Unknowns() > max(len(p.Cost), manyUnknowns) || r.memory() > memoryLimit(o) {
		return nil, fmt.Sprintf("eliminating %s would still leave %s", r.subject(), plural.Count(r.Unknowns(), "unknown"))
	}
	return r, fmt.Sprintf("the KYP structure lets %s be eliminated, which leaves %s in place of %d",
		r.subject(), plural.Count(r.Unknowns(), "unknown"), len(p.Cost))
}

func newReduction(p *conic.Problem, parts []part) *Reduction {
	r := &Reduction{problem: p, parts: parts}
	blocks, unknowns := make([]bool, len(p.Blocks)), make([]bool, len(p.Cost))
	for _, pt := range parts {
		blocks[pt.block] = true
		for _, s := range pt.sides {
			blocks[s.block] = true
		}
		for k := range pt.p.Unknowns() {
			unknowns[k] = true
		}
	}
	for k, eliminated := range blocks {
		if !eliminated && p.Blocks[k].Size > 0 {
			r.others = append(r.others, k)
		}
	}
	for k, eliminated := range unknowns {
		if !eliminated {
			r.kept = append(r.kept, k)
		}
	}
	return r
}

func (r *Reduction) subject() string {
	if len(r.parts) > 1 {
		return fmt.Sprintf("%d symmetric variables", len(r.parts))
	}
	return fmt.Sprintf("the %d×%[1]d symmetric variable", r.parts[0].p.Rows)
}

// Unknowns returns the order of the Schur matrix of the reduced problem.
func (r *Reduction) Unknowns() int {
	count := 0
	for _, pt := range r.parts {
		count += pt.unknowns()
	}
	for _, k := range r.others {
		count += r.problem.Blocks[k].Len()
	}
	return count
}

// Direct reports whether the problem asks only for Lyapunov matrices, which takes no iterations.
// Such a problem may have strict blocks.
func (r *Reduction) Direct() bool {
	return r.Unknowns() == 0 && !r.problem.HasObjective() &&
		!slices.ContainsFunc(r.parts, func(pt part) bool {
			b := pt.remainder(r.problem)
			return len(b.Terms)+len(b.Coefficients) > 0
		})
}

// Costs are floating-point operations at the speed of Gemm for a whole solve, of typicalIterations.
const (
	typicalIterations = 20
	coneWork          = 60   // n³ for each iteration and block: factors, products and step lengths
	eigenWork         = 1500 // n³ for the Schur form and eigenvectors, which run far below that speed
	generalEntryWork  = 150  // for an entry of the Schur matrix in term form
	reducedEntryWork  = 500  // the same in the low-rank basis

	// manyUnknowns is the size beyond which a reduction that enlarges the problem is not worth even
	// a second attempt: an iteration then takes about a second.
	manyUnknowns = 5000
)

func cube(n int) float64 { return math.Pow(float64(n), 3) }

func conesCost(p *conic.Problem) float64 {
	sum := 0.0
	for _, b := range p.Blocks {
		if b.Cone == solver.Semidefinite {
			sum += coneWork * cube(b.Size)
		}
	}
	return sum
}

// generalCost assumes that the Schur matrix is dense, unless the blocks have too few entries to fill it.
func generalCost(p *conic.Problem) float64 {
	m, entries := float64(len(p.Cost)), 0.0
	for _, b := range p.Blocks {
		entries += math.Pow(min(m, float64(b.Len())), 2)
	}
	entries = min(entries, m*m)
	return typicalIterations * (entries*entries/m/3 + generalEntryWork*entries/2 + conesCost(p))
}

func (r *Reduction) cost() float64 {
	m, equalities := float64(r.Unknowns()), float64(len(r.kept))
	setup, iteration := 0.0, m*m*m/3+m*m*equalities+m*equalities*equalities+cube(len(r.kept))/3+conesCost(r.problem)
	for _, pt := range r.parts {
		free := float64(pt.unknowns())
		setup += eigenWork*cube(pt.p.Rows) + 4*equalities*cube(pt.l.Rows)
		iteration += free * free * (reducedEntryWork/2 + 2*float64(pt.l.Rows))
	}
	return setup + typicalIterations*iteration
}

// memory estimates the bytes that the reduced problem needs in the low-rank basis.
func (r *Reduction) memory() float64 {
	const blockCopies, equalityBytes = 40, 64
	m := float64(r.Unknowns())
	bytes := 8*m*m + equalityBytes*m*float64(len(r.kept))
	for _, pt := range r.parts {
		bytes += 8 * blockCopies * math.Pow(float64(pt.l.Rows), 2)
	}
	return bytes
}

func memoryLimit(o solver.Options) float64 {
	if o.MemoryLimit > 0 {
		return float64(o.MemoryLimit)
	}
	return float64(machine.AvailableMemory())
}
