// Package plot makes the pictures of a model: its feasible set, the solver's convergence, and the
// level sets of a Lyapunov function over a phase portrait.
package plot

import (
	"fmt"

	"github.com/lmic-lang/lmic/solver"
)

// Convergence returns the gap and the infeasibilities of each iteration, on a log scale. Several
// runs of the solver, as in a bisection, follow one another.
func Convergence(log []solver.Iteration) *Figure {
	const (
		mostIterations = 400   // more would blur
		mostDots       = 80    // likewise
		floor          = 1e-17 // a residual of exactly 0 is drawn here
		ceiling        = 1e100 // beyond it the method has diverged
	)
	f := &Figure{
		Title: "Convergence",
		x:     axis{label: "iteration", whole: true},
		y:     axis{log: true, lo: 0.1, hi: 1},
		series: []series{
			{name: "gap", style: style{stroke: blue}},
			{name: "primal infeasibility", style: style{stroke: red}},
			{name: "dual infeasibility", style: style{stroke: green}},
		},
	}
	if len(log) == 0 {
		f.message = []string{"The answer was found without iterating."}
		return f
	}
	shown := log[:min(len(log), mostIterations)]
	for k, it := range shown {
		for j, size := range []float64{it.Gap, it.PrimalInfeasibility, it.DualInfeasibility} {
			s := &f.series[j]
			if k == 0 || it.Number == 0 {
				s.paths = append(s.paths, nil)
			}
			if s.width = 1.2; len(shown) <= mostDots {
				s.radius = 2
			}
			if y := max(size, floor); y < ceiling {
				s.paths[len(s.paths)-1] = append(s.paths[len(s.paths)-1], vector{float64(k), y})
				f.y.lo, f.y.hi = min(f.y.lo, y/2), max(f.y.hi, 2*y)
			}
		}
	}
	last := float64(max(1, len(shown)-1))
	f.x.lo, f.x.hi = -last/40, last+last/40
	if runs := len(f.series[0].paths); runs > 1 {
		f.Caption = fmt.Sprintf("%d runs of the solver, one after another", runs)
	}
	if len(shown) < len(log) {
		f.Caption = fmt.Sprintf("the first %d of %d iterations, over all runs of the solver", len(shown), len(log))
	}
	return f
}
