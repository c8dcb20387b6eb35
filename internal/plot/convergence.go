// Package plot makes the pictures of a model: its feasible set, the solver's convergence, and the
// level sets of a Lyapunov function over a phase portrait.
package plot

import (
	"fmt"
	"math"

	"github.com/lmic-lang/lmic/internal/chart"
	"github.com/lmic-lang/lmic/solver"
)

// Convergence returns the gap and the infeasibilities of each iteration, on a log scale. Several
// runs of the solver, as in a bisection, follow one another.
func Convergence(log []solver.Iteration) *chart.Figure {
	const (
		mostIterations = 400   // more would blur
		mostDots       = 80    // likewise
		floor          = 1e-17 // a residual of exactly 0 is drawn here
	)
	f := &chart.Figure{
		Title: "Convergence",
		X:     chart.Axis{Label: "iteration", Whole: true},
		Y:     chart.Axis{Log: true, Min: -1, Max: 0},
		Series: []chart.Series{
			{Name: "gap ⟨X, Z⟩", Style: chart.Style{Stroke: chart.Blue}},
			{Name: "primal infeasibility", Style: chart.Style{Stroke: chart.Red}},
			{Name: "dual infeasibility", Style: chart.Style{Stroke: chart.Green}},
		},
	}
	if len(log) == 0 {
		f.Message = []string{"The answer was found without iterating."}
		return f
	}
	shown := log[:min(len(log), mostIterations)]
	for k, it := range shown {
		for j, size := range []float64{it.Gap, it.PrimalInfeasibility, it.DualInfeasibility} {
			s := &f.Series[j]
			if k == 0 || it.Number == 0 {
				s.Paths = append(s.Paths, nil)
			}
			if s.Width = 1.5; len(shown) <= mostDots {
				s.Radius = 2.5
			}
			if y := math.Log10(max(size, floor)); y < math.Inf(1) {
				s.Paths[len(s.Paths)-1] = append(s.Paths[len(s.Paths)-1], chart.Point{X: float64(k), Y: y})
				f.Y.Min, f.Y.Max = min(f.Y.Min, y-0.5), max(f.Y.Max, y+0.5)
			}
		}
	}
	last := float64(max(1, len(shown)-1))
	f.X.Min, f.X.Max = -last/40, last+last/40
	if runs := len(f.Series[0].Paths); runs > 1 {
		f.Caption = fmt.Sprintf("%d runs of the solver, one after another", runs)
	}
	if len(shown) < len(log) {
		f.Caption = fmt.Sprintf("the first %d of %d iterations, over all runs of the solver", len(shown), len(log))
	}
	return f
}
