package classic

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"
)

// AHO is the XZ + ZX method of Alizadeh, Haeberly and Overton, with Mehrotra's predictor-corrector.
// It starts from a point that need not be feasible.
//
// Equation numbers here and in Q are those of their "A New Primal-Dual Interior-Point Method for
// Semidefinite Programming" (1994).
func AHO(p *Problem, visit Visit) error {
	pt, alpha, beta := p.infeasibleStart(), 0.0, 0.0
	for {
		if err := visit.show(pt, Iterate{PrimalStep: alpha, DualStep: beta}); err != nil {
			return err
		}
		newton, err := linearize(p, pt)
		if err != nil {
			return err
		}
		predictor := newton.direction(pt.x.zero())
		if alpha, beta, err = pt.stepLengths(1, predictor); err != nil {
			return err
		}
		// A short predictor calls for more centring, and for more distance from the boundary.
		reach := min(alpha, beta)
		sigma := math.Pow(min(1, pt.moved(alpha, beta, predictor).gap()/pt.gap()), max(1, 3*reach*reach))
		secondOrder := jordan(predictor.x, predictor.z).scaled(min(1, reach/trustedReach))
		corrector := newton.direction(secondOrder.scaled(-1).shifted(sigma * pt.mu()))
		if alpha, beta, err = pt.stepLengths(cautiousTau+(boldTau-cautiousTau)*reach, corrector); err != nil {
			return err
		}
		pt = pt.moved(alpha, beta, corrector)
	}
}

// trustedReach is the predictor step below which its second-order term says little, and is damped.
const trustedReach = 0.5

// The fractions τ of the way to the boundary that a step may go.
const (
	cautiousTau = 0.9
	boldTau     = 0.99
)

// infeasibleStart returns multiples of the identity that are likely to dominate the solution.
func (p *Problem) infeasibleStart() point {
	const least = 10
	c := p.c()
	x, z := float64(least), max(least, c.norm())
	for i, b := range p.B {
		size := floats.Norm(p.A.Row(i), 2)
		x, z = max(x, float64(c.order())*(1+math.Abs(b))/(1+size)), max(z, size)
	}
	return point{c.zero().shifted(x), make([]float64, len(p.B)), c.zero().shifted(z)}
}

// stepLengths returns the primal and dual steps that go the fraction τ of the way to the boundary, at most 1.
func (pt point) stepLengths(tau float64, d point) (alpha, beta float64, err error) {
	primal, primalErr := relativeEigenvalues(d.x, pt.x)
	dual, dualErr := relativeEigenvalues(d.z, pt.z)
	return stepLength(tau, primal), stepLength(tau, dual), cmp.Or(primalErr, dualErr)
}

// linearization is the Newton system (9) at one point. In the basis of the eigenvectors of Z, the block
// E = Z⊗I + I⊗Z is diagonal.
type linearization struct {
	schur
	basis  matrix
	z      []float64 // the eigenvalues of Z
	x      matrix    // X in that basis
	primal []float64 // the residuals
	dual   matrix
}

func linearize(p *Problem, pt point) (*linearization, error) {
	z, basis, err := pt.z.eigen()
	if err != nil {
		return nil, err
	}
	l := &linearization{basis: basis, z: z, x: pt.x.inBasis(basis)}
	l.primal, l.dual = p.residuals(pt)
	l.schur, err = newSchur(p, func(a matrix) matrix { return l.solveE(jordan(l.x, a.inBasis(basis))).fromBasis(basis) })
	return l, err
}

// solveE solves the Lyapunov equation (U·Z + Z·U)/2 = r for U, in the basis of the eigenvectors.
func (l *linearization) solveE(r matrix) matrix {
	return r.entrywise(func(i, j int, v float64) float64 { return 2 * v / (l.z[i] + l.z[j]) })
}

// direction solves (9), with the target in the place of μI. By (8), ΔX = E⁻¹(2·target − F·ΔZ) − X.
func (l *linearization) direction(target matrix) point {
	target = target.inBasis(l.basis)
	dz := func(dy []float64) matrix { return l.dual.plus(-1, l.combine(dy)) }
	dx := func(dy []float64) matrix {
		return l.solveE(target.plus(-1, jordan(l.x, dz(dy).inBasis(l.basis)))).plus(-1, l.x).fromBasis(l.basis)
	}
	dy := l.multipliers(l.primal, dx)
	return point{dx(dy), dy, dz(dy)}
}
