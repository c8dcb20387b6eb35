// Package cg is the preconditioned conjugate gradient method for several right-hand sides of one
// matrix. It keeps its directions, as the augmented method of Erhel and Guyomarc'h (2000) does. A
// later solve then starts from the best point in their span, and no eigenvalue that has been found
// once has to be found again, whether for a new right-hand side or because of rounding.
package cg

import (
	"math"

	"github.com/lmic-lang/lmic/internal/dense"
)

const (
	// greatestDrift is the relative change of z'r beyond which the held directions do harm.
	greatestDrift = 0.1
	// maxRestarts is how often a solve may drop them for that. After it, all is rounding.
	maxRestarts = 2
)

// System is a symmetric matrix M, positive definite on the range of its preconditioner.
type System interface {
	// Multiply overwrites dst with Mv.
	Multiply(dst, v []float64)
	// Precondition overwrites z with an approximation of M⁻¹r. It may take from r what is
	// orthogonal to every z.
	Precondition(z, r []float64)
}

// Solver holds the directions p, with p'Mp = 1, and their images Mp. Once it has kept as many as it
// can, one more row holds the latest.
type Solver struct {
	system  System
	threads dense.Threads

	directions, images dense.Matrix
	held, restarts     int
	z, weights         []float64
}

// New returns a solver for a system of order m that keeps so many directions.
func New(s System, m, capacity int, t dense.Threads) *Solver {
	return &Solver{
		system: s, threads: t, directions: dense.New(capacity+1, m), images: dense.New(capacity+1, m),
		z: make([]float64, m), weights: make([]float64, capacity+1),
	}
}

// Bytes is the memory that New takes.
func Bytes(m, capacity int) float64 { return 16 * float64(m+1) * float64(capacity+2) }

// Forget drops the directions, as a change of the matrix requires.
func (s *Solver) Forget() { s.held = 0 }

// Held is the number of directions that a step is made conjugate to.
func (s *Solver) Held() int { return s.held }

// Start moves x to the best point in the span of the kept directions. Here and in Step, r is the
// residual of x and is updated with it.
func (s *Solver) Start(x, r []float64) {
	s.restarts = 0
	s.settle(x, r)
}

// settle makes r orthogonal to the kept directions, and z its preconditioned image.
func (s *Solver) settle(x, r []float64) {
	if s.held = min(s.held, s.directions.Rows-1); s.held > 0 {
		p, mp, w := s.span()
		s.threads.Gemv(dense.N, 1, p, r, 0, w)
		s.threads.Gemv(dense.T, 1, p, w, 1, x)
		s.threads.Gemv(dense.T, -1, mp, w, 1, r)
	}
	s.system.Precondition(s.z, r)
}

// Step moves x along a new direction, and returns the fall of the squared error in the norm of M.
// It fails when rounding leaves no new direction.
func (s *Solver) Step(x, r []float64) (gain float64, ok bool) {
	if !s.conjugate(r) {
		if s.settle(x, r); !s.conjugate(r) {
			if s.restarts++; s.restarts > maxRestarts {
				return 0, false
			}
			s.Forget()
			s.settle(x, r)
		}
	}
	s.held = min(s.held, s.directions.Rows-1)
	p, mp := s.directions.Row(s.held), s.images.Row(s.held)
	s.system.Multiply(mp, s.z)
	scale := 1 / math.Sqrt(dense.Dot(s.z, mp))
	if !(scale > 0) || math.IsInf(scale, 1) {
		return 0, false
	}
	for i, zi := range s.z {
		p[i], mp[i] = scale*zi, scale*mp[i]
	}
	s.held++
	alpha := dense.Dot(p, r)
	dense.Axpy(alpha, p, x)
	dense.Axpy(-alpha, mp, r)
	s.system.Precondition(s.z, r)
	return alpha * alpha, true
}

// conjugate makes z conjugate to the held directions. That leaves z'r as it is, since r is orthogonal
// to them; it reports false if rounding has undone this, and the step would then be of no use.
func (s *Solver) conjugate(r []float64) bool {
	if s.held == 0 {
		return true
	}
	before := dense.Dot(s.z, r)
	p, mp, w := s.span()
	// Only the last direction has a large part in z. Taking it out first keeps the cancellation from the others.
	dense.Axpy(-dense.Dot(mp.Row(s.held-1), s.z), p.Row(s.held-1), s.z)
	s.threads.Gemv(dense.N, 1, mp, s.z, 0, w)
	s.threads.Gemv(dense.T, -1, p, w, 1, s.z)
	return math.Abs(dense.Dot(s.z, r)-before) <= greatestDrift*before
}

func (s *Solver) span() (directions, images dense.Matrix, weights []float64) {
	return s.directions.View(0, 0, s.held, len(s.z)), s.images.View(0, 0, s.held, len(s.z)), s.weights[:s.held]
}
