package kyp

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/lyapunov"
)

const (
	// singular is the condition number at which a Lyapunov operator counts as singular.
	singular = 1e13

	// lightlyDamped is the resonance beyond which a feedback may be called for.
	lightlyDamped = 1e3

	// dampingShare is the shift of the poles that a feedback aims at, relative to their typical
	// size, if the model suggests no weights. More would make the eigenvectors lean together.
	dampingShare = 0.1

	// leastWeight, relative to the largest, stands for a weight of zero, to keep every state observable.
	leastWeight = 1e-6
)

// resonance returns max |λᵢ| / min |λᵢ + λⱼ| over the poles of a triangular frame. It is huge if
// there are integrators, imaginary poles or poles that mirror each other.
func (f *frame) resonance() float64 {
	modes, radius, separation := lyapunov.Modes(f.a), 0.0, math.Inf(1)
	for i, m := range modes {
		radius = max(radius, cmplx.Abs(m.Eigenvalue))
		for _, other := range modes[:i+1] {
			separation = min(separation, cmplx.Abs(m.Eigenvalue+cmplx.Conj(other.Eigenvalue)))
		}
	}
	if separation == 0 {
		return math.Inf(1)
	}
	return radius / separation
}

// needsFeedback reports whether the Lyapunov operator of a triangular frame is singular, or too
// nearly so. Rounding scatters a chain of integrators into small poles, which only the growth of
// a solution gives away. And with a cost on P, light damping makes the particular solution X₀ so
// much larger than the optimal X that the objective, a difference of the two, loses its digits.
func (f *frame) needsFeedback(hasCost bool) bool {
	r := f.resonance()
	return r > singular || r > lightlyDamped && (hasCost || f.growth() > singular)
}

// growth estimates the condition number of the Lyapunov operator of a triangular frame.
func (f *frame) growth() float64 {
	n := f.states()
	x := dense.New(n, n)
	for i := range x.Data {
		x.Data[i] = math.Sin(float64(i*i + 1)) // anything without a pattern
	}
	if lyapunov.Sylvester(f.threads, f.a, f.a, x); !dense.Finite(x) {
		return math.Inf(1)
	}
	return dense.MaxAbs(x.Data) * dense.MaxAbs(f.a.Data)
}

// damped returns the balanced frame f after an LQR feedback, which moves the poles off the axis.
// The weights are the diagonal of the block's constant, which for a control problem gives the
// closed loop that the multiplier describes.
func (f *frame) damped(ctx context.Context, constant dense.Matrix) (*frame, bool) {
	t, n := f.threads, f.states()
	a, inputs := f.a.Clone(), f.b.Transpose()
	if dense.MaxAbs(inputs.Data) == 0 {
		return nil, false
	}
	// Either half-plane will do, so take the one where most of the spectrum is already.
	side := 1.0
	if floats.Sum(diagonal(a)) > 0 {
		side = -1
	}
	floats.Scale(side, a.Data)
	q, r := feedbackWeights(a, inputs, diagonal(dense.Abs(constant)))
	weighted := inputs.Clone()
	for i, ri := range r {
		floats.Scale(1/ri, weighted.Row(i))
	}
	x, ok := lyapunov.Riccati(ctx, t, a, t.Mul(dense.T, dense.N, inputs, weighted), diagonalMatrix(q))
	if !ok {
		return nil, false
	}
	gain, closed := dense.New(f.inputs(), n), f.clone()
	t.Gemm(dense.N, dense.N, -side, weighted, x, 0, gain)
	if closed.feedBack(gain); !dense.Finite(closed.a) {
		return nil, false
	}
	closed.balance()
	return closed, true
}

// feedbackWeights returns positive weights of the states and inputs: those suggested, if they
// weigh some state and every input that acts.
func feedbackWeights(a, inputs dense.Matrix, suggested []float64) (q, r []float64) {
	q, r = suggested[:a.Rows], suggested[a.Rows:]
	usable := dense.MaxAbs(q) > 0
	for i := range r {
		if dense.MaxAbs(inputs.Row(i)) == 0 {
			r[i] = 1
		}
		usable = usable && r[i] > 0
	}
	if usable {
		for i, floor := 0, leastWeight*dense.MaxAbs(q); i < len(q); i++ {
			q[i] = cmp.Or(q[i], floor)
		}
		return q, r
	}
	for i := range r {
		if size := floats.Norm(inputs.Row(i), 2); size > 0 {
			r[i] = size * size
		}
	}
	return slices.Repeat([]float64{math.Pow(dampingShare*typicalRate(a), 2)}, len(q)), r
}

// typicalRate returns the median size of the nonzero rows of a, or 1.
func typicalRate(a dense.Matrix) float64 {
	var sizes []float64
	for i := range a.Rows {
		if size := floats.Norm(a.Row(i), 2); size > 0 {
			sizes = append(sizes, size)
		}
	}
	if len(sizes) == 0 {
		return 1
	}
	slices.Sort(sizes)
	return sizes[len(sizes)/2]
}
