package solver

import (
	"math"
	"slices"

	"github.com/lmic-lang/lmic/solver/internal/cone"
)

const (
	// The first X and Z are that many times the size of the data. Starting too large costs an
	// iteration or two, and starting too small costs dozens. Z is the larger because an optimum of
	// (D) that is not attained is approached as closely as the first Z is large.
	primalMargin = 10
	dualMargin   = 1e3
	// logDetMargin replaces dualMargin under a log det term, which pushes Z outwards by itself.
	logDetMargin = 10
)

// prescaled is an Operator whose maker has scaled the problem, and knows where best to start.
type prescaled interface{ Start() (x, z float64) }

// start writes the first iterate: y = 0, and X and Z multiples of the identity in equilibrated units.
func (r *run) start() {
	sizeB, sizeC := r.scaling.largestB(r.b), r.scaledC
	primal, dual, unit := primalMargin*sizeB, dualMargin*sizeC, r.scaling.row
	if r.weighted {
		dual = logDetMargin * sizeC
	}
	known := false
	for _, pt := range r.parts {
		if op, ok := pt.operator.(prescaled); ok {
			primal, dual = op.Start()
			known, unit = true, func(place) float64 { return 1 }
		}
	}
	var x, z []float64
	for _, pt := range r.parts {
		xi, eta := r.strategy.enlarge*primal, r.strategy.enlarge*dual
		if pt.cone == Semidefinite && !known {
			xi *= math.Sqrt(float64(pt.size()))
		}
		c := pt.member.Of(cone.Dual, r.c)
		for i, at := range pt.origin[:pt.member.Degree()] {
			square := unit(at) * unit(at)
			zi := eta / square
			if pt.cone == Nonnegative {
				zi = max(zi, c[i]) // a remote bound
			}
			x, z = append(x, xi*eta/zi), append(z, zi)
		}
	}
	r.cones.Diagonal(cone.Primal, r.now.x, x)
	r.cones.Diagonal(cone.Dual, r.now.z, z)
	if r.split != nil {
		r.splitting = splitting{unit: x[len(x)-r.split.size():], mu: x[len(x)-1] * z[len(z)-1]}
	}
}

// largestB returns the largest entry of b̂, or 1 if there is none.
func (s *scaling) largestB(b []float64) (size float64) {
	for i, bi := range b {
		size = max(size, math.Abs(bi)*s.vars[i])
	}
	if size == 0 {
		return 1
	}
	return size
}

// sizeOfC returns the largest norm of Ĉ on a cone. Linear bounds that y = 0 meets count by their
// median, since a few may be arbitrarily remote.
func (j *job) sizeOfC() (size float64) {
	var bounds []float64
	for _, pc := range j.pieces {
		entries, _ := pc.parts()
		norm := 0.0
		for _, e := range entries {
			row := j.scaling.row(pc.origin[e.Row])
			switch {
			case pc.cone == Semidefinite:
				norm = math.Hypot(norm, e.Value*row*j.scaling.row(pc.origin[e.Col]))
			case pc.cone == Nonnegative && e.Value > 0:
				bounds = append(bounds, e.Value*row*row)
			case pc.cone == Nonnegative, pc.cone == Free:
				norm = max(norm, math.Abs(e.Value)*row*row)
			default:
				norm = math.Hypot(norm, e.Value*row*row)
			}
		}
		size = max(size, norm)
	}
	if len(bounds) > 0 {
		slices.Sort(bounds)
		median := bounds[(len(bounds)-1)/2]
		if size > 0 {
			median = min(median, dualMargin*size)
		}
		size = max(size, median/primalMargin)
	}
	if size == 0 {
		return 1
	}
	return size
}
