package plot

import (
	"math"
	"slices"

	"github.com/lmic-lang/lmic/internal/result"
)

// resolution is the relative size below which a length is the solver's error.
const resolution = 1e-6

func (w window) finite() bool { return !math.IsInf(w.hi[0]-w.lo[0]+w.hi[1]-w.lo[1], 0) }

// include grows the window to hold v.
func (w *window) include(v vector) {
	for i := range v {
		w.lo[i], w.hi[i] = min(w.lo[i], v[i]), max(w.hi[i], v[i])
	}
}

// place returns the point whose coordinates, from 0 to 1 across the window, are v.
func (w window) place(v vector) vector {
	for i := range v {
		v[i] = w.lo[i] + v[i]*(w.hi[i]-w.lo[i])
	}
	return v
}

// across returns the length of a step as a share of the window.
func (w window) across(step vector) float64 {
	return math.Hypot(step[0]/(w.hi[0]-w.lo[0]), step[1]/(w.hi[1]-w.lo[1]))
}

// holds reports whether the window, grown by so many widths on each side, holds v.
func (w window) holds(v vector, widths float64) bool {
	for i := range v {
		if slack := widths * (w.hi[i] - w.lo[i]); !(v[i] >= w.lo[i]-slack && v[i] <= w.hi[i]+slack) {
			return false
		}
	}
	return true
}

// bordered returns the window with room around it. A flat one is given some width.
func (w window) bordered() window {
	const share = 0.08
	for i := range 2 {
		width, size := w.hi[i]-w.lo[i], math.Abs(w.lo[i])
		border := share * width
		if width < resolution*(0.1+size) {
			border = max(1, size) / 2
		}
		w.lo[i], w.hi[i] = w.lo[i]-border, w.hi[i]+border
	}
	return w
}

// cut returns a finite part of the extent e, with the optimum if there is one. The part of an open
// set that has a shape is where it comes nearest to its corner, or to the origin if it has none;
// its distance from there gives the scale on which to go past it.
func (p *projection) cut(e window, optimum *vector) (window, error) {
	const (
		beyond  = 3
		runaway = 1e3 // an optimum this many times farther out would hide the shape
	)
	if e.finite() {
		return e, nil
	}
	var corner vector
	for i := range corner {
		corner[i] = firstFinite(e.lo[i], e.hi[i])
	}
	w := window{corner, corner}
	near, status, err := p.nearest(corner)
	if status == result.Optimal {
		w.include(near)
	}
	var scale vector
	for i := range scale {
		scale[i] = max(w.hi[i]-w.lo[i], math.Abs(corner[i])/2, firstFinite(e.hi[i]-e.lo[i])/2)
	}
	if optimum != nil {
		way := optimum.minus(corner)
		if math.Hypot(way[0], way[1]) < runaway*max(1, scale[0], scale[1]) {
			w.include(*optimum)
			scale = vector{max(scale[0], math.Abs(way[0])/beyond), max(scale[1], math.Abs(way[1])/beyond)}
		}
	}
	for i, own := range scale {
		// An axis with no scale of its own takes the other's, or 1: a cone looks the same on every scale.
		if math.Abs(corner[i]) < resolution && own < math.Sqrt(resolution)*max(1, scale[1-i]) {
			if own = scale[1-i]; own < math.Sqrt(resolution) {
				own = 1
			}
		}
		w.lo[i], w.hi[i] = firstFinite(e.lo[i], w.lo[i]-beyond*own), firstFinite(e.hi[i], w.hi[i]+beyond*own)
	}
	return w, err
}

// firstFinite returns the first of the numbers that is finite, or else 0.
func firstFinite(numbers ...float64) float64 {
	if k := slices.IndexFunc(numbers, func(x float64) bool { return !math.IsInf(x, 0) }); k >= 0 {
		return numbers[k]
	}
	return 0
}
