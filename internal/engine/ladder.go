package engine

import (
	"cmp"
	"math"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dualize"
	"github.com/lmic-lang/lmic/internal/machine"
	"github.com/lmic-lang/lmic/internal/recenter"
	"github.com/lmic-lang/lmic/internal/result"
	"github.com/lmic-lang/lmic/solver"
)

// search is a problem for the solver, with the judge of the points that come back.
type search struct {
	subject *conic.Problem                // what is to be decided
	problem *conic.Problem                // the subject itself, or its margin problem
	back    func(conic.Point) conic.Point // to the subject
	scale   float64                       // turns the problem's objective into the one to log
	judge   func(conic.Point) claim
}

func (t task) plainSearch(p *conic.Problem) search {
	return search{p, p, conic.Unchanged(p).Back, t.scale, func(pt conic.Point) claim { return t.judge(p, pt) }}
}

func (s search) plain() bool { return s.problem == s.subject }

// Tolerances of the later rungs.
const (
	sharpOptimum     = 1e-11 // three more digits, which still leaves a margin that a proof can confirm
	sharpCertificate = 1e-14 // all that double precision can give
	recentered       = 1e-7  // in local units, which are already small
	extendedOptimum  = 1e-14 // out of reach of double precision where that has failed
	extendedMargin   = 1e-20 // well below anything that survives rounding to double
)

// Limits on the effort of the later rungs.
const (
	typicalIterations = 25
	retryCost         = 2e12 // floating-point operations of one rung: some tens of seconds
	extendedSlowdown  = 100  // of double-double arithmetic against the dense kernels
	maxRecenterings   = 3
	// maxDense bounds the coefficients of a recentred problem, of which each takes denseBytes in all its copies.
	maxDense, denseBytes = 1e7, 120
)

// ladder is the state of a climb.
type ladder struct {
	task
	search
	best    claim
	last    conic.Point // the latest iterate that is no ray
	stalled bool        // the latest run did not reach its tolerance
	stopped string      // why no more may run
	runs    int

	triedStructure bool
	cutShort       bool // a run was ended by untilMarginIsKnown; if that was too soon, the next runs to its end
}

// climb tries ever more costly ways to solve the search, until the judge is content.
func (t task) climb(s search) (claim, error) {
	l := &ladder{task: t, search: s, best: noClaim()}
	p, cost := s.problem, generalCost(s.problem)
	l.tryStructure(false)
	if l.runs > 0 {
		l.tryUnstableModes()
	}

	route, dualized := t.route(p)
	if l.wants(cost) {
		if dualized {
			t.announce(dualizedNote(p, route.Problem))
		}
		if err := l.run(route, t.options.Tolerance, false); err != nil {
			if l.runs == 0 {
				return claim{}, err
			}
			t.note("The general path could not take over: " + err.Error() + ".")
			return l.conclude(), nil
		}
	}
	if !l.triedStructure {
		l.tryUnstableModes()
	}
	if l.wants(0) && t.matrixFree(route.Problem) {
		// Every further rung would be as slow, or need the memory.
		c := l.conclude()
		if c.status == result.Inaccurate {
			c.reason, c.explained = c.reason+". Conjugate gradients got no further; with more memory the Schur matrix could be factored", true
		}
		return c, nil
	}
	if l.wants(generalCost(route.Problem)) && !l.stalled {
		l.retry(route, l.choose(sharpOptimum, sharpCertificate), false, "The problem was solved again to a tighter tolerance.")
	}
	if !dualized {
		l.tryRotation()
	}
	if l.plain() && generalCost(route.Problem) < t.budget {
		l.tryRelaxation(recessionCone)
	}
	if dualized && l.affords(cost) {
		l.retry(conic.Unchanged(p), t.options.Tolerance, false, "The dualised problem gave no verdict, so the model was solved as written.")
	}
	l.tryStructure(true)
	l.tryRecentering()
	if _, flops := recenter.Size(route.Problem); t.automatic() && !t.options.DoubleOnly && l.affords(extendedSlowdown*typicalIterations*flops) {
		l.retry(route, l.choose(extendedOptimum, extendedMargin), true, "")
	}
	return l.conclude(), nil
}

func (s inquiry) automatic() bool { return s.options.Method == "" || s.options.Method == solver.Auto }

func (s inquiry) classic() bool {
	return s.options.Method == solver.AHO || s.options.Method == solver.Q || s.options.Method == solver.Projective
}

// route returns the form in which the general path takes p. The classic methods get it as written.
func (s inquiry) route(p *conic.Problem) (r conic.Reformulation, dualized bool) {
	if !s.classic() {
		if dual, ok := dualize.Dual(p); ok {
			return dual, true
		}
	}
	return conic.Unchanged(p), false
}

// matrixFree reports whether the solver must do without the Schur matrix of p, for want of memory.
func (s inquiry) matrixFree(p *conic.Problem) bool {
	// Half the memory leaves room for all else, and spares the lowering and the question to the system.
	const modest = 64 << 20
	schur := 8 * math.Pow(float64(len(p.Cost)), 2)
	if s.options.Schur == solver.SchurDirect || s.options.MemoryLimit == 0 && schur < modest {
		return false
	}
	limit := cmp.Or(s.options.MemoryLimit, machine.AvailableMemory())
	if 2*schur < float64(limit) {
		return false
	}
	lowered, _ := p.Lower(false)
	return solver.Memory(lowered, solver.Options{Method: s.options.Method, Threads: s.options.Threads, Schur: solver.SchurDirect}) > limit
}

// generalCost estimates the floating-point operations of a run that factors a dense Schur matrix.
func generalCost(p *conic.Problem) float64 {
	flops := math.Pow(float64(len(p.Cost)), 3) / 3
	for _, b := range p.Blocks {
		if b.Cone == solver.Semidefinite {
			flops += 20 * math.Pow(float64(b.Size), 3) // a dozen products and factorisations
		}
	}
	return typicalIterations * flops
}

// wants reports whether a better claim is worth the cost.
func (l *ladder) wants(cost float64) bool {
	return l.stopped == "" && cost < l.best.worth && (!l.hasty || !l.best.holds())
}

// affords is wants for a rung that is tried only on small and medium problems.
func (l *ladder) affords(cost float64) bool { return l.wants(cost) && cost < l.budget }

// confirming reports whether a certificate holds, so that only more digits could tell anything new.
func (l *ladder) confirming() bool { return l.best.holds() && !solved(l.best.status) }

// choose returns the tolerance for an optimum if one is in sight, else that for a certificate.
func (l *ladder) choose(optimum, certificate float64) float64 {
	if l.best.status == result.Optimal {
		return min(optimum, l.options.Tolerance/10)
	}
	return certificate
}

// tryRotation costs no more than the first run did, so it is tried at any size.
func (l *ladder) tryRotation() {
	if l.confirming() || !l.wants(generalCost(l.problem)) || l.last.Y == nil {
		return
	}
	if rotated, ok := recenter.Rotate(l.threads, l.problem, l.last.Y); ok {
		l.retry(rotated, l.options.Tolerance, false, "The problem was rotated into the eigenvectors of the iterate and solved again.")
	}
}

func (l *ladder) tryRecentering() {
	coefficients, flops := recenter.Size(l.problem)
	if limit := l.options.MemoryLimit; coefficients > maxDense || limit > 0 && coefficients*denseBytes > float64(limit) {
		return
	}
	for range maxRecenterings {
		if l.confirming() || !l.affords(typicalIterations*flops) || l.last.Y == nil || l.last.X == nil {
			return
		}
		local, ok := recenter.Around(l.threads, l.problem, l.last)
		if !ok {
			return
		}
		l.last = conic.Point{}
		l.retry(local, recentered, false, "The problem was rescaled around the iterate and solved again.")
	}
}

// conclude returns the best claim, with the status Inaccurate or Stopped if it does not hold.
func (l *ladder) conclude() claim {
	c := l.best
	if c.holds() {
		c.reason = ""
		return c
	}
	if !solved(c.status) {
		c.point = conic.Point{Y: l.back(l.last).Y}
	}
	c.status = result.Inaccurate
	switch {
	case l.stopped != "":
		c.status, c.reason = result.Stopped, l.stopped
	case c.reason == "":
		c.reason = "the solver found neither a solution nor a certificate"
	}
	return c
}
