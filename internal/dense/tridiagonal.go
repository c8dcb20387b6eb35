package dense

import (
	"math"

	"github.com/lmic-lang/lmic/internal/dense/kernel"
)

// tridiagonal is a symmetric tridiagonal matrix whose entries can be squared safely. off[i] couples
// i and i+1, and its last entry is zero.
type tridiagonal struct{ diagonal, off []float64 }

// sweepsPerEigenvalue bounds the QR iteration, which needs fewer than two on average.
const sweepsPerEigenvalue = 30

// diagonalize runs the implicit QR iteration with Wilkinson's shift until the diagonal holds the
// eigenvalues, and reports whether it converged. It hands the rotations of each sweep to apply.
func (t tridiagonal) diagonalize(apply func(first int, chain []kernel.Rotation)) bool {
	n := len(t.diagonal)
	chain := make([]kernel.Rotation, n)
	budget := sweepsPerEigenvalue * n
	for last := n - 1; last > 0; {
		first := last
		for first > 0 && !t.splitsAfter(first-1) {
			first--
		}
		if first == last {
			last--
			continue
		}
		if budget--; budget < 0 {
			return false
		}
		t.chase(first, chain[:last-first])
		apply(first, chain[:last-first])
	}
	return true
}

// splitsAfter reports whether off[i] is negligible beside its neighbours, and then makes it zero.
func (t tridiagonal) splitsAfter(i int) bool {
	// The floor keeps the products of a sweep from underflowing; it is far below rounding.
	const floor = 0x1p-250
	if math.Abs(t.off[i]) > Epsilon/2*(math.Abs(t.diagonal[i])+math.Abs(t.diagonal[i+1]))+floor {
		return false
	}
	t.off[i] = 0
	return true
}

// chase makes one QR sweep over the rows from first on, and records its rotations.
func (t tridiagonal) chase(first int, chain []kernel.Rotation) {
	n := len(chain)
	d, e := t.diagonal[first:first+n+1], t.off[first:first+n]
	half, corner := (d[n-1]-d[n])/2, e[n-1]*e[n-1]
	shift := d[n] - corner/(half+math.Copysign(math.Sqrt(half*half+corner), half))
	// The rotation of rows i and i+1 turns (x, bulge) into (r, 0). moved is what the rotation before
	// took from d[i].
	x, c, s, moved := d[0]-shift, 1.0, 1.0, 0.0
	for i := range chain {
		bulge, coupling := s*e[i], c*e[i]
		r := math.Sqrt(x*x + bulge*bulge)
		if r < 0x1p-450 { // the squares have lost digits
			r = math.Hypot(x, bulge)
		}
		if c, s = 1, 0; r > 0 {
			c, s = x/r, bulge/r
		}
		chain[i] = kernel.Rotation{C: c, S: s}
		if i > 0 {
			e[i-1] = r
		}
		top := d[i] - moved
		slope := (d[i+1]-top)*s + 2*c*coupling
		moved = s * slope
		d[i], x = top+moved, c*slope-coupling
	}
	d[n] -= moved
	e[n-1] = x
}

// smallest returns the least eigenvalue λ₁, to within rounding of the norm.
//
// At x < λ₁, the sums g = Σ 1/(λᵢ−x) and h = Σ 1/(λᵢ−x)² bound λ₁ on both sides: Laguerre's step
// stays below it, and x + g/h lies above. That converges cubically to a simple eigenvalue; near a
// cluster, bisection keeps the bracket shrinking.
func (t tridiagonal) smallest() float64 {
	lo, hi, norm, before := math.Inf(1), math.Inf(1), 0.0, 0.0
	for i, d := range t.diagonal {
		after := math.Abs(t.off[i])
		lo, hi, norm = min(lo, d-before-after), min(hi, d), max(norm, math.Abs(d)+before+after)
		before = after
	}
	n, tolerance := float64(len(t.diagonal)), 2*Epsilon*norm
	for x := lo - tolerance; hi-lo > tolerance; {
		width := hi - lo
		g, h, below := t.resolventSums(x)
		if below {
			lo = max(lo, x+n/(g+math.Sqrt((n-1)*max(0, n*h-g*g))))
			hi = min(hi, x+g/h)
		} else {
			hi = x
		}
		if x = lo; hi-lo > width/2 {
			x = (lo + hi) / 2
		}
	}
	return min(lo, hi)
}

// resolventSums returns g and h at x, and whether x < λ₁. The pivots q of t − x·I multiply to its
// determinant, so g and h are sums over their logarithmic derivatives.
func (t tridiagonal) resolventSums(x float64) (g, h float64, below bool) {
	// A pivot this small puts x within rounding of λ₁, and would overflow h.
	const floor = 0x1p-300
	var pull, slope, bend float64 // off²/q, −q'/q and −q''/q of the row before
	for i, d := range t.diagonal {
		q := d - x - pull
		if q <= floor {
			return 0, 0, false
		}
		inverse := 1 / q
		slope, bend = (1+pull*slope)*inverse, pull*(bend+2*slope*slope)*inverse
		g, h = g+slope, h+slope*slope+bend
		pull = t.off[i] * t.off[i] * inverse
	}
	return g, h, h <= math.MaxFloat64
}
