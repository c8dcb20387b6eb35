package classic

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/dense"
)

// Q is the method of Alizadeh, Haeberly and Overton that iterates on the commuting matrices Q·X·Q' and
// Q·Z·Q', with X and Z diagonal.
//
// It converges only locally: where two eigenvalues are about to cross, Newton's method asks for a rotation
// that is far too large for e^S ≈ I + S. So when it goes astray, it starts again further along the central path.
func Q(p *Problem, visit Visit) error {
	search, err := newPhaseOne(p, visit)
	if err != nil {
		return err
	}
	for gap, note := anyGap, ""; ; {
		start, err := search.centre(gap, note)
		if err != nil {
			return err
		}
		c, err := diagonalized(start)
		if err == nil {
			err = c.converge(p, visit)
		}
		reached := p.relativeGap(start)
		if errors.Is(err, ErrDismissed) {
			return err
		}
		if reached <= 2*leastPhaseOneGap {
			return fmt.Errorf("the Q method converged from none of its starts: %w", err)
		}
		gap, note = max(min(gap, reached)/restartFactor, leastPhaseOneGap), fmt.Sprintf("phase one resumes, since %v", err)
	}
}

const (
	// restartFactor is by how much the gap of each start is less than that of the last.
	restartFactor = 10
	// largestTurn is the entry of S, in radians, beyond which e^S is nothing like I + S.
	largestTurn = 1
	// qPatience is the number of steps without a better point after which a run has gone astray.
	qPatience = 4

	// shortSigma is the share of μ that a step keeps until the point is nearly feasible, as in Table 1.
	shortSigma = 0.8
	// Nearly feasible means a relative primal residual below the paper's threshold, and a dual residual
	// R so small that Z + R is well inside the cone, whatever the scale of Z.
	primalThreshold, dualThreshold = 0.01, 0.5
)

var (
	errTurn   = errors.New("a step asked for too large a rotation")
	errAstray = errors.New("the steps made no progress")
)

// commuting is the point Q·Diag(x)·Q', y, Q·Diag(z)·Q'.
type commuting struct {
	q       matrix
	x, y, z []float64
}

// diagonalized returns the commuting point next to a central one.
func diagonalized(pt point) (commuting, error) {
	// Either matrix alone resolves only its large eigenvalues; the difference resolves them all.
	_, q, err := pt.x.scaled(1/pt.x.norm()).plus(-1/pt.z.norm(), pt.z).eigen()
	if err != nil {
		return commuting{}, err
	}
	return commuting{q, pt.x.inBasis(q).diagonal(), pt.y, pt.z.inBasis(q).diagonal()}, nil
}

// inOwnBasis returns the point as the problem with the data Bᵢ = Q'·Aᵢ·Q sees it.
func (c commuting) inOwnBasis() point {
	return point{c.q.zero().plusDiagonal(1, c.x), c.y, c.q.zero().plusDiagonal(1, c.z)}
}

func (c commuting) point() point {
	own := c.inOwnBasis()
	return point{own.x.fromBasis(c.q), c.y, own.z.fromBasis(c.q)}
}

// converge takes steps from c for as long as they make progress.
func (c commuting) converge(p *Problem, visit Visit) error {
	note, least := "the Q method starts", math.Inf(1)
	for idle := 0; idle < qPatience; idle++ {
		d, err := c.direction(p)
		if err != nil {
			return err
		}
		alpha, beta := c.ratioTest(boldTau, d)
		turn := d.s.scaled(math.Sqrt(alpha * beta))
		if !(dense.MaxAbs(turn.data) <= largestTurn) {
			return errTurn
		}
		c = commuting{c.q.times(exp(turn)), plus(c.x, alpha, d.x), plus(c.y, beta, d.y), plus(c.z, beta, d.z)}
		pt := c.point()
		if err := visit.show(pt, Iterate{PrimalStep: alpha, DualStep: beta, Note: note}); err != nil {
			return err
		}
		if note = ""; max(p.infeasibility(pt), p.relativeGap(pt)) < least {
			least, idle = max(p.infeasibility(pt), p.relativeGap(pt)), -1
		}
	}
	return errAstray
}

// qStep is a step: the changes in x, y and z, and the skew-symmetric S of Q ← Q·e^S.
type qStep struct {
	x, y, z []float64
	s       matrix
	unmet   matrix // the change in Z between tied eigenvalues, which no small rotation makes
}

func (c commuting) ratioTest(tau float64, d qStep) (alpha, beta float64) {
	rates := func(change, v []float64) []float64 { return floats.DivTo(make([]float64, len(v)), change, v) }
	return stepLength(tau, rates(d.x, c.x)), stepLength(tau, rates(d.z, c.z))
}

// direction returns a short Newton step, or near feasibility Mehrotra's, whose corrector takes in the
// second-order terms of all three equations.
func (c commuting) direction(p *Problem) (qStep, error) {
	b, own := p.inBasis(c.q), c.inOwnBasis()
	primal, dual := b.residuals(own)
	h := b.slack(c.y).scaled(-1)
	newton, err := newQSystem(b, c, h)
	if err != nil {
		return qStep{}, err
	}
	scaledDual := dual.entrywise(func(i, j int, v float64) float64 { return v / math.Sqrt(c.z[i]*c.z[j]) })
	centring := func(sigma float64) matrix { return own.x.times(own.z).scaled(-1).shifted(sigma * own.mu()) }
	if relative(primal, p.B) > primalThreshold || scaledDual.norm() > dualThreshold {
		return newton.step(primal, dual, centring(shortSigma).diagonal()), nil
	}

	d := newton.step(primal, dual, centring(0).diagonal())
	alpha, beta := c.ratioTest(1, d)
	sigma := math.Pow(min(1, dense.Dot(plus(c.x, alpha, d.x), plus(c.z, beta, d.z))/own.gap()), 2)
	// e^S·(X + ΔX)·e^−S has the second-order part [S, ΔX + ½[S, X]], and likewise for H.
	dx := h.zero().plusDiagonal(1, d.x)
	primal = plus(primal, -1, b.apply(commutator(d.s, dx.plus(0.5, commutator(d.s, own.x)))))
	dual = dual.plus(-1, commutator(b.combine(d.y).plus(0.5, commutator(h, d.s)), d.s).symmetric())
	return newton.step(primal, dual, centring(sigma).plus(-1, dx.times(h.zero().plusDiagonal(1, d.z))).diagonal()), nil
}

// exp returns e^s.
func exp(s matrix) matrix {
	e := s.zero()
	for b := range s.blocks() {
		b.of(e).Gonum().Exp(b.of(s).Gonum())
	}
	return e
}
