package cone

import (
	"math"
	"math/rand/v2"

	"github.com/lmic-lang/lmic/internal/dense"
)

const (
	// minLanczosSteps gives an outlying eigenvalue time to show when the start vector barely holds it.
	minLanczosSteps = 6
	// maxLanczosSteps bounds the basis. A step from an unfinished estimate is verified like any other.
	maxLanczosSteps = 50
	// bisections locates a Ritz value to a millionth of its first bracket.
	bisections = 20
	// ritzWidth is the relative width to which a very wide first bracket is bisected further.
	ritzWidth = 1e-6
	// invariantShare: a new basis vector this far below the accuracy asked for cannot move the estimate.
	invariantShare = 1e-3
)

// lanczos estimates the least eigenvalue of a symmetric operator (Toh, 2002).
type lanczos struct {
	start, basis []float64
	alpha, beta  [maxLanczosSteps]float64
}

// reserve makes room for operators of order n.
func (l *lanczos) reserve(n int) {
	if n <= len(l.start) {
		return
	}
	l.start, l.basis = make([]float64, n), make([]float64, n*(min(n, maxLanczosSteps)+1))
	random := rand.New(rand.NewPCG(1, 1))
	for i := range l.start {
		l.start[i] = random.NormFloat64()
	}
}

// maxStep returns the largest α ≤ limit with I + αB semidefinite, where apply computes dst = Bv.
func (l *lanczos) maxStep(n int, apply func(dst, v []float64), limit, accuracy float64) float64 {
	steps := min(n, maxLanczosSteps)
	q := dense.Over(steps+1, n, l.basis)
	copy(q.Row(0), l.start)
	length, theta := dense.Norm(q.Row(0)), 0.0
	for k := 0; ; k++ {
		v, w := q.Row(k), q.Row(k+1)
		for i := range v {
			v[i] /= length
		}
		apply(w, v)
		l.alpha[k] = dense.Dot(v, w)
		for j := k; j >= 0; j-- {
			dense.Axpy(-dense.Dot(q.Row(j), w), q.Row(j), w)
		}
		length = dense.Norm(w)
		l.beta[k] = length
		theta = l.ritzValue(k, theta)

		scale := max(-theta, 1/limit)
		exhausted := k+1 == steps || !(length > invariantShare*accuracy*scale)
		if !exhausted && k+1 < minLanczosSteps {
			continue
		}
		residual := l.ritzResidual(k, theta)
		if exhausted || residual <= accuracy*scale || theta-4*residual > -1/limit {
			return stepTo(theta-residual/2, limit)
		}
	}
}

// ritzValue returns the least eigenvalue of the tridiagonal matrix of steps 0 to k, given that of
// the steps before. Interlacing and Weyl's inequality bracket it, and Sturm's test bisects.
func (l *lanczos) ritzValue(k int, previous float64) float64 {
	if k == 0 {
		return l.alpha[0]
	}
	hi := min(previous, l.alpha[k])
	lo := hi - l.beta[k-1]
	for i := 0; i < bisections || i < 3*bisections && hi-lo > ritzWidth*(1+math.Abs(hi)); i++ {
		mid := (lo + hi) / 2
		pivot := l.alpha[0] - mid
		for j := 1; j <= k && pivot > 0; j++ {
			pivot = l.alpha[j] - mid - l.beta[j-1]*l.beta[j-1]/pivot
		}
		if pivot > 0 {
			lo = mid
		} else {
			hi = mid
		}
	}
	return hi
}

// ritzResidual returns ‖Bu − θu‖ for the Ritz vector u: βₖ times the last entry of the tridiagonal
// matrix's eigenvector, whose recurrence is stable from the bottom up.
func (l *lanczos) ritzResidual(k int, theta float64) float64 {
	entry, below, squares := 1.0, 0.0, 1.0
	for j := k; j > 0; j-- {
		entry, below = ((theta-l.alpha[j])*entry-l.beta[j]*below)/l.beta[j-1], entry
		squares += entry * entry
	}
	return l.beta[k] / math.Sqrt(squares)
}
