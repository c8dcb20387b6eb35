package classic

import (
	"errors"
	"math"

	"github.com/lmic-lang/lmic/internal/dense"
)

// Projective is Alizadeh's potential reduction method, after Ye's for linear programs, as
// corrected in the paper that gives it a line search on the derivative of Lemma 1. Each step lowers
//
//	ψ(X, y) = (n + r)·log X•Z − log det XZ,   Z = C − Σ yᵢAᵢ,
//
// by a move of X or a move of y, and both stay strictly feasible.
func Projective(p *Problem, visit Visit) error {
	search, err := newPhaseOne(p, visit)
	if err != nil {
		return err
	}
	start, err := search.centre(anyGap, "")
	if err != nil {
		return err
	}
	return reducePotential(p, start, gapWeight*start.x.order(), visit)
}

const (
	// gapWeight is r/n. The theory's r = √n would lower the gap by a factor of only n/(n + r) at each move of y.
	gapWeight = 4
	// switchOver is the paper's α. Below 1, it makes y(z) strictly feasible whenever X stays.
	switchOver = 0.9
)

var errNoDescent = errors.New("rounding errors keep the potential from falling")

func reducePotential(p *Problem, pt point, r int, visit Visit) error {
	l, err := pt.x.cholesky()
	if err != nil {
		return err
	}
	for it := (Iterate{Note: "the projective method starts"}); ; it = (Iterate{}) {
		t, err := transform(p, l, pt, float64(r))
		if err != nil {
			return err
		}
		if d := t.project(); d.norm() >= switchOver*t.mu {
			l, it.PrimalStep, err = t.primalStep(d)
			pt.x = l.times(l.transposed()).symmetric()
		} else {
			var dy []float64
			if dy, err = t.dualStep(d); err == nil {
				pt, it.DualStep = point{pt.x, plus(pt.y, 1, dy), pt.z.plus(-1, p.combine(dy))}, 1
			}
		}
		if err == nil {
			err = visit.show(pt, it)
		}
		if err != nil {
			return err
		}
	}
}

// transformed is the problem (TSDP) after the projective transform that maps X = L·L' to (I, e):
//
//	minimize C̄•X̄ − z·x̄   subject to  Āᵢ•X̄ = bᵢ·x̄,  tr X̄ + r·x̄ = n + r,  X̄ ⪰ 0,  x̄ ≥ 0,
//
// with Āᵢ = L'·Aᵢ·L. The paper's r added variables are always equal, so one x̄ stands for them.
type transformed struct {
	*Problem              // with the data Āᵢ
	l, z     matrix       // L, and Z̄ = L'·Z·L
	r, mu    float64      // mu is X•Z/(n + r)
	gram     dense.Matrix // the Cholesky factor of ĀĀ' + bb'/r
}

func transform(p *Problem, l matrix, pt point, r float64) (*transformed, error) {
	t := &transformed{Problem: p.inBasis(l), l: l, z: pt.z.inBasis(l), r: r, gram: dense.New(len(p.B), len(p.B))}
	t.mu = t.z.trace() / (float64(l.order()) + r)
	p.Threads.Syrk(dense.N, 1, t.A, 0, t.gram)
	p.Threads.Syrk(dense.N, 1/r, dense.Over(len(p.B), 1, p.B), 1, t.gram)
	if !p.Threads.Cholesky(t.gram) {
		return nil, errSingular
	}
	return t, nil
}

// projection is a vector (P, p·e) of the transformed space with the multipliers that took it there.
type projection struct {
	matrix matrix
	scalar float64
	r      float64
	y      []float64
}

func (d projection) norm() float64 { return math.Hypot(d.matrix.norm(), math.Sqrt(d.r)*d.scalar) }

// ontoConstraints projects (m, s·e) on the null space of the constraints Āᵢ•X̄ = bᵢ·x̄.
func (t *transformed) ontoConstraints(m matrix, s float64) projection {
	d := projection{m, s, t.r, make([]float64, len(t.B))}
	for range 1 + refinements {
		dy := plus(t.apply(d.matrix), -d.scalar, t.B)
		dense.Trsv(dense.N, t.gram, dy)
		dense.Trsv(dense.T, t.gram, dy)
		d = projection{d.matrix.plus(-1, t.combine(dy)), d.scalar + dense.Dot(t.B, dy)/t.r, t.r, plus(d.y, 1, dy)}
	}
	return d
}

// project returns p(z) for the current bound z = b'y, and y(z) − y.
//
// The objective (C̄, −z·e/r) differs from (Z̄, 0) by a combination of the constraints. Projecting the
// latter gives the same p(z) without the cancellation.
func (t *transformed) project() projection { return t.ontoConstraints(t.z.shifted(-t.mu), -t.mu) }

// primalLine returns ψ along (X̄, x̄) = (I, 1) − β·d, mapped back to X = L·X̄·L'/x̄. It is the function g of
// Lemma 1, less r·log x̄ for the division.
func (t *transformed) primalLine(d projection) (line, error) {
	rates, _, err := d.matrix.eigen()
	return line{r: t.r, gapRate: d.matrix.dot(t.z) / t.z.trace(), rates: rates, scalarRate: d.scalar}, err
}

// primalStep moves X along −p(z), and returns its new factor and the radius β of the step.
func (t *transformed) primalStep(d projection) (l matrix, beta float64, err error) {
	g, err := t.primalLine(d)
	if err != nil {
		return t.l, 0, err
	}
	step, err := g.search()
	if err != nil {
		return t.l, 0, err
	}
	factor, err := d.matrix.scaled(-step).shifted(1).scaled(1 / (1 - step*d.scalar)).cholesky()
	if err != nil {
		return t.l, 0, err
	}
	return t.l.times(factor), step * d.norm(), nil
}

// dualStep raises the bound: it returns y(z) − y for the z that minimises ψ(X, y(z)).
func (t *transformed) dualStep(d projection) ([]float64, error) {
	// y(z) is affine in z, with the slope (ĀĀ' + bb'/r)⁻¹·b/r.
	slope := t.ontoConstraints(t.z.zero(), -1/t.r)
	z, fall := d.matrix.shifted(t.mu), slope.matrix.scaled(-1)
	rates, err := relativeEigenvalues(fall, z)
	if err != nil {
		return nil, err
	}
	g := line{r: t.r, gapRate: fall.trace() / z.trace(), rates: rates}
	step, err := g.search()
	if err != nil { // the current z is the best
		return d.y, nil
	}
	return plus(d.y, step, slope.y), nil
}
