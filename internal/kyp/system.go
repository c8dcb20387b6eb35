package kyp

import (
	"context"
	"errors"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/lyapunov"
	"github.com/lmic-lang/lmic/solver"
)

// system is a part in a triangular or modal frame whose Lyapunov operator is regular.
type system struct {
	*part
	*frame
	rest         conic.Block // the block without P
	constant     []solver.Entry
	coefficients []conic.Matrix
	q            dense.Matrix // the cost of P
	fedBack      bool
}

// route is a way to choose the frames.
type route struct {
	contrary bool // apply a feedback if none seems needed, and none if one does
	stored   bool // stay in the Schur form even if the eigenvectors are well conditioned
}

var errSingular = errors.New("the Lyapunov operator is singular, and no feedback was found that makes it regular")

func newSystem(ctx context.Context, t dense.Threads, p *conic.Problem, pt *part, way route) (*system, error) {
	s := &system{part: pt, rest: pt.remainder(p), q: pt.cost(p)}
	expanded := s.rest.Expand()
	s.constant, s.coefficients = expanded.Constant, expanded.Matrices()
	balanced, err := newFrame(t, pt)
	if err != nil {
		return nil, err
	}
	s.frame = balanced.clone()
	if err := s.triangularise(); err != nil {
		return nil, err
	}
	if s.needsFeedback(dense.MaxAbs(s.q.Data) > 0) != way.contrary {
		closed, ok := balanced.damped(ctx, balanced.transform(s.constant))
		if ok && closed.triangularise() == nil && closed.resonance() <= singular {
			s.frame, s.fedBack = closed, true
		}
	}
	if s.resonance() > singular {
		return nil, errSingular
	}
	if !way.stored {
		if modal, ok := s.diagonalised(); ok {
			s.frame = modal
		}
	}
	return s, nil
}

// particular returns the multiplier X₀ that meets the cost of P and vanishes outside its leading block.
func (s *system) particular() dense.Matrix {
	n, x := s.a.Rows, dense.New(s.size(), s.size())
	if dense.MaxAbs(s.q.Data) > 0 {
		x.View(0, 0, n, n).CopyFrom(congruence(s.threads, dense.T, s.u, s.q))
		lyapunov.Solve(s.threads, s.a, x.View(0, 0, n, n))
	}
	return x
}

func (s *system) basis(ctx context.Context, first int) solver.Operator {
	if s.modal {
		return newLowRankBasis(s.frame, first)
	}
	return newStoredBasis(ctx, s.frame, first)
}

// recoverP stores in y the P for which the leading block of the transformed block, at the other
// unknowns of y, is that of slack. The second pass corrects for the rounding errors of the frame.
func (s *system) recoverP(b *conic.Block, y []float64, slack dense.Matrix) {
	for range 2 {
		residual := slack.Clone()
		dense.Axpy(-1, congruence(s.threads, dense.N, s.t, b.Value(s.threads, y)).Data, residual.Data)
		p := s.lyapunovMatrix(residual)
		dense.Axpy(1, s.p.Value(y).Data, p.Data)
		s.p.Store(y, p)
	}
}

// corrected returns the multiplier x with its leading block changed so that it meets
// the cost q of P exactly. It may then lie a little outside its cone.
func (s *system) corrected(x, q dense.Matrix) dense.Matrix {
	t, x := s.threads, x.Clone()
	for range 2 {
		lxr, residual := t.Mul(dense.T, dense.N, s.l, t.Mul(dense.N, dense.N, x, s.r)), q.Clone()
		dense.Symmetrize(lxr)
		dense.Axpy(-2, lxr.Data, residual.Data)
		change := congruence(t, dense.T, s.u, residual)
		lyapunov.Solve(t, s.a, change)
		dense.Axpy(1, congruence(t, dense.T, s.t.View(0, 0, s.states(), s.size()), change).Data, x.Data)
	}
	return x
}
