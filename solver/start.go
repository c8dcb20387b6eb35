package solver

import (
	"math"
	"slices"

	"github.com/lmic-lang/lmic/solver/internal/cone"
)

const (
	// startMargin is the size of the first X and Z against that of the data. Starting too small costs
	// dozens of iterations. Starting too large costs digits if the set of optimal y is unbounded,
	// as it often is in control, since y then stays as large as the first Z.
	startMargin = 10
	// relaxationMargin is that of Z in a problem whose constraints bound X, such as the relaxation of a
	// combinatorial problem. If (D) does not attain its optimum, a larger Z gets closer to it.
	relaxationMargin = 1e3
	// remoteBound is the distance from the rest of the data beyond which linear bounds do not count.
	remoteBound = 1e3

	// Steps below crampedStep, at the outset or after crampedIdle iterations without progress, show
	// that the start is too small by about that step. It is enlarged at most maxRestarts times.
	crampedStep = 0.02
	crampedIdle = 2
	maxRestarts = 2
)

// prescaled is an Operator whose maker has scaled the problem, and knows where best to start.
type prescaled interface{ Start() (x, z float64) }

// start writes the first iterate: y = 0, and X and Z multiples of the identity in equilibrated units.
// It reports whether floating point can hold them.
func (r *run) start() bool {
	sizeB, sizeC := r.scaling.largestB(r.b), r.scaledC
	primal, dual, unit := startMargin*sizeB, startMargin*sizeC, r.scaling.row
	if r.boundsX() {
		dual = relaxationMargin * sizeC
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
	return r.cones.Factor(cone.Primal, r.now.x) && r.cones.Factor(cone.Dual, r.now.z)
}

// startAgain goes back to a larger first iterate if the steps are cramped from the outset, or lead
// nowhere while the point is still far off, and reports whether it has. Growing by such steps would
// take dozens of iterations.
func (r *run) startAgain(s steps) bool {
	p := r.progress
	stuck := p.iterations == 0 || p.idle >= crampedIdle && p.least > farOff && p.ray == nil
	if !stuck || r.restarts == maxRestarts || !(max(s.primal, s.dual) < crampedStep) {
		return false
	}
	r.restarts++
	r.strategy.enlarge /= max(s.least(), 1/enlargement)
	r.progress, r.residuals.exact = newProgress(), false
	r.progress.iterations, r.progress.best, r.note = p.iterations, p.best, "started again from a larger point"
	clear(r.now.y)
	return r.start()
}

// boundsX guesses whether the constraints bound X: whether it has matrices, and each of their diagonal
// entries occurs in a constraint with a right-hand side.
func (j *job) boundsX() bool {
	for _, pc := range j.pieces {
		if pc.cone != Semidefinite {
			continue
		}
		occurs := make([]bool, pc.size())
		_, a := pc.parts()
		for _, c := range a {
			occurs[c.Row] = occurs[c.Row] || c.Row == c.Col && j.problem.B[c.Var] != 0
		}
		if pc.logDet > 0 || slices.Contains(occurs, false) {
			return false
		}
	}
	return j.has(Semidefinite)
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
			median = min(median, remoteBound*size)
		}
		size = max(size, median)
	}
	if size == 0 {
		return 1
	}
	return size
}
