package solver

import "github.com/lmic-lang/lmic/solver/internal/cone"

// A split equality has the multiplier x₊ − x₋ and two slacks. Left alone, x₊ and x₋ grow together and
// the slacks vanish early, which ruins the Schur matrix. Two heuristics prevent that (Toh, Tütüncü
// and Todd, section 3). The paper gives them in absolute terms; here the first iterate sets the units.
const (
	splitShrink = 0.8  // the share of min(x₊, x₋) that both give up after each step
	splitLate   = 1e-8 // the fall of μ from which the slacks are tied to it
	splitSlack  = 0.5  // their product with x, in units of μ
)

// splitting holds the units of the heuristics.
type splitting struct {
	unit []float64 // the first x₊ and x₋
	mu   float64   // their product with the first slacks
}

// shrinkSplit lowers x₊ and x₋ alike.
func (r *run) shrinkSplit(next point) {
	x := r.split.member.Of(cone.Primal, next.x)
	plus, minus := x[:len(x)/2], x[len(x)/2:]
	for i := range plus {
		common := splitShrink * min(plus[i], minus[i])
		plus[i], minus[i] = plus[i]-common, minus[i]-common
	}
}

// recentreSplit makes the slacks vanish as fast as μ, and no faster.
func (r *run) recentreSplit(next point) {
	mu := r.measures.mu
	if mu > splitLate*r.splitting.mu {
		return
	}
	x, z := r.split.member.Of(cone.Primal, next.x), r.split.member.Of(cone.Dual, next.z)
	for i := range z {
		z[i] = splitSlack * mu / max(r.splitting.unit[i]/startMargin, x[i])
	}
}
