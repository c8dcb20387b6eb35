package solver

import (
	"math"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver/internal/cone"
)

const (
	// An error in a direction is harmless below this share of the tolerance, or of the relative gap.
	// The gap counts only up to gapCeiling, so that early errors are not left for later to remove.
	toleranceShare, gapShare = 0.1, 1e-3
	gapCeiling               = 1e-4
)

// measures say how good an iterate is.
type measures struct {
	mu, gap                        float64
	cx, by                         float64 // ⟨C, X⟩ and b'y
	primalObjective, dualObjective float64 // with the log det terms
	primalError, dualError         float64 // relative infeasibilities
	gapError                       float64 // the largest of the relative gaps
}

// worst is the paper's φ, with the norms of the DIMACS errors.
func (m measures) worst() float64 { return max(m.primalError, m.dualError, m.gapError) }

func (m measures) objectiveSize() float64 {
	return 1 + math.Abs(m.primalObjective) + math.Abs(m.dualObjective)
}

// measure computes the residuals and the measures of the current iterate.
func (r *run) measure() {
	now, res := r.now, r.residuals
	r.adjoint(res.primal, now.x)
	addScaled(res.primal, r.b, -1, res.primal)
	if !res.exact || r.free != nil {
		r.slack(res.dual, r.c, now.y)
		dense.Axpy(-1, now.z, res.dual)
	} else {
		clear(res.dual)
	}

	m := measures{gap: r.cones.Dot(now.x, now.z), cx: r.cones.Dot(now.x, r.c), by: dense.Dot(r.b, now.y)}
	m.primalObjective, m.dualObjective = m.cx, m.by
	m.primalError, m.dualError = dense.Norm(res.primal)/r.sizeB, dense.Norm(res.dual)/r.sizeC
	excess := m.gap
	if r.weighted {
		r.addLogDet(&m)
		excess = r.complementarity(func(m *cone.Member) float64 {
			return m.Dot(m.Of(cone.Primal, now.x), m.Of(cone.Dual, now.z))
		})
	}
	m.mu = excess / float64(max(1, r.cones.Degree()))
	size := m.objectiveSize()
	m.gapError = max(m.gap, excess, math.Abs(m.primalObjective-m.dualObjective)) / size
	r.measures = m
	r.newton.setAccuracy(now, res, size, max(toleranceShare*r.options.Tolerance, gapShare*min(m.gap/size, gapCeiling)))
}

func (r *run) addLogDet(m *measures) {
	for _, pt := range r.parts {
		if pt.logDet > 0 {
			c := pt.member.Cone.(cone.Dense)
			primal, dual := logDetTerms(pt.logDet, pt.size(), c.LogDet(cone.Primal), c.LogDet(cone.Dual))
			m.primalObjective, m.dualObjective, m.gap = m.primalObjective+primal, m.dualObjective+dual, m.gap+primal-dual
		}
	}
}

// complementarity sums ⟨x, z⟩ over the cones, less what their log det terms keep of it at the optimum.
func (r *run) complementarity(dot func(*cone.Member) float64) (sum float64) {
	for _, m := range r.cones.Members {
		sum += max(0, dot(m)-m.Shift*float64(m.Degree()))
	}
	return sum
}
