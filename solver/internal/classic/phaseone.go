package classic

import (
	"errors"
	"math"
)

const (
	// phaseOneSigma is the share of μ that a step aims to keep: enough for long steps to stay central.
	phaseOneSigma = 0.3
	// centred is the ‖(XZ + ZX)/2μ − I‖ below which X and Z commute well enough to start from.
	centred = 1e-2
	// nearlyFeasible is a relative infeasibility that is as good as none at the default tolerance.
	nearlyFeasible = 1e-10
	// leastPhaseOneGap is the relative gap at which phase one stops lowering μ. It is well above an
	// acceptable error, so that an optimum is the work of the method that was asked for.
	leastPhaseOneGap = 1e-5
	// phaseOneSteps is several times what one search takes when there is an interior.
	phaseOneSteps = 60
)

var errNoInterior = errors.New("phase one found no strictly feasible point near the central path")

// phaseOne finds starts for Q and Projective: strictly feasible points with XZ ≈ μI. It takes damped
// Newton steps on XZ + ZX = 2μI, with no predictor.
type phaseOne struct {
	*Problem
	visit    Visit
	point    point
	feasible bool
}

func newPhaseOne(p *Problem, visit Visit) (*phaseOne, error) {
	h := &phaseOne{Problem: p, visit: visit, point: p.infeasibleStart()}
	return h, visit.show(h.point, Iterate{PhaseOne: true, Note: "phase one looks for a strictly feasible, central start"})
}

// anyGap asks for the first central point that is feasible.
const anyGap = math.MaxFloat64

// centre goes on to a central point whose relative gap is about the given one, or less. The note goes
// with its first step.
func (h *phaseOne) centre(gap float64, note string) (point, error) {
	arrived := false
	for range phaseOneSteps {
		pt, reached := h.point, h.relativeGap(h.point)
		if arrived = arrived || h.feasible && reached <= 2*gap; arrived && pt.eccentricity() <= centred {
			return pt, nil
		}
		sigma := 1.0
		if !arrived {
			sigma = min(1, max(phaseOneSigma, leastPhaseOneGap/reached))
		}
		newton, err := linearize(h.Problem, pt)
		if err != nil {
			break
		}
		d := newton.direction(pt.x.zero().shifted(sigma * pt.mu()))
		alpha, beta, err := pt.stepLengths(cautiousTau, d)
		if err != nil {
			break
		}
		h.point = pt.moved(alpha, beta, d)
		h.feasible = h.feasible || min(alpha, beta) == 1 || h.infeasibility(h.point) <= nearlyFeasible
		if err := h.visit.show(h.point, Iterate{PrimalStep: alpha, DualStep: beta, PhaseOne: true, Note: note}); err != nil {
			return point{}, err
		}
		note = ""
	}
	return point{}, errNoInterior
}

// eccentricity is the distance from the central path.
func (pt point) eccentricity() float64 { return jordan(pt.x, pt.z).shifted(-pt.mu()).norm() / pt.mu() }
