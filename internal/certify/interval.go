package certify

import (
	"math"

	"github.com/lmic-lang/lmic/internal/dd"
	"github.com/lmic-lang/lmic/internal/dense"
)

// interval is the real numbers within radius of mid. After an overflow some part is not finite, and
// it is the whole line. A result that needs no rounding keeps radius 0, so that zeros stay zeros.
type interval struct {
	mid    dd.Float
	radius float64
}

// intervals is the arithmetic of intervals. It rounds to nearest, and bounds the errors afterwards.
type intervals struct{ threads dense.Threads }

const (
	// roundUp outweighs up to 15 roundings to nearest in a sum or product of nonnegative numbers.
	roundUp = 1 + 0x1p-49
	// tiny outweighs the errors of underflow, 2⁻¹⁰⁷⁵ for each operation.
	tiny = 0x1p-1000
	// safeProduct is the size from which dd.Product is exact, and underflow is far below mulError.
	safeProduct = 0x1p-900
	// mulError is twice the relative error of dd.Float.Mul.
	mulError = 16 * 0x1p-106
)

// addUp returns at least a + b, for a, b ≥ 0. Sums do not underflow.
func addUp(a, b float64) float64 { return (a + b) * roundUp }

// mulUp returns at least a·b, for a, b ≥ 0.
func mulUp(a, b float64) float64 {
	if a == 0 || b == 0 {
		return 0
	}
	return max(a*b*roundUp, tiny)
}

// divUp returns at least a/b, for a ≥ 0 and b > 0.
func divUp(a, b float64) float64 {
	if a == 0 {
		return 0
	}
	return max(a/b*roundUp, tiny)
}

func point(x dd.Float) interval { return interval{mid: x} }
func wholeLine() interval       { return interval{radius: math.Inf(1)} }

// magnitude returns at least the largest absolute value in a.
func (a interval) magnitude() float64 {
	return addUp(math.Abs(a.mid.Hi)+math.Abs(a.mid.Lo), a.radius)
}

func (a interval) bounded() bool { return a.magnitude() <= math.MaxFloat64 }

func (intervals) number(x float64) interval { return point(dd.Of(x)) }
func (intervals) neg(a interval) interval   { return interval{a.mid.Neg(), a.radius} }
func (intervals) affords(int) bool          { return true }

func (intervals) add(a, b interval) interval {
	high, low := dd.Sum(a.mid.Hi, b.mid.Hi), dd.Sum(a.mid.Lo, b.mid.Lo)
	middle := dd.Sum(high.Lo, low.Hi)
	return interval{dd.Sum(high.Hi, middle.Hi), addUp(a.radius+b.radius, math.Abs(low.Lo)+math.Abs(middle.Lo))}
}

func (s intervals) sub(a, b interval) interval { return s.add(a, s.neg(b)) }

func (intervals) mul(a, b interval) interval {
	c := interval{a.mid.Mul(b.mid), addUp(mulUp(a.magnitude(), b.radius), mulUp(a.radius, b.magnitude()))}
	size := math.Abs(c.mid.Hi)
	if a.mid.Lo != 0 || b.mid.Lo != 0 {
		c.radius = addUp(c.radius, mulUp(size, mulError))
	}
	if size < safeProduct && a.mid.Hi != 0 && b.mid.Hi != 0 {
		c.radius = addUp(c.radius, tiny)
	}
	return c
}

// div uses |a/b − q| = |a − q·b|/|b|.
func (s intervals) div(a interval, b float64) interval {
	q := a.mid.Div(dd.Of(b))
	return interval{q, divUp(s.sub(a, s.mul(point(q), s.number(b))).magnitude(), math.Abs(b))}
}

// sqrt uses |√a − r| = |a − r²|/(√a + r).
func (s intervals) sqrt(a interval) interval {
	if !(a.mid.Hi > a.radius) {
		return interval{radius: math.Sqrt(a.magnitude()) * roundUp}
	}
	r := a.mid.Mul(a.mid.InvSqrt())
	return interval{r, divUp(s.sub(a, s.mul(point(r), point(r))).magnitude(), r.Hi/roundUp)}
}

func (s intervals) max(a, b interval) interval {
	switch order := s.signs(s.sub(a, b)); {
	case !a.bounded() || !b.bounded():
		return wholeLine()
	case order&negative == 0:
		return a
	case order&positive == 0:
		return b
	}
	if b.mid.Hi > a.mid.Hi || b.mid.Hi == a.mid.Hi && b.mid.Lo > a.mid.Lo {
		a.mid = b.mid
	}
	return interval{a.mid, max(a.radius, b.radius)}
}

func (intervals) signs(a interval) signs {
	switch doubt := addUp(math.Abs(a.mid.Lo), a.radius); {
	case !a.bounded():
		return anySign
	case a.mid.Hi > doubt:
		return positive
	case a.mid.Hi < -doubt:
		return negative
	case doubt == 0:
		return zero
	}
	return anySign
}

// product uses |ã·b̃ − fl(a·b)| ≤ (γ·|a| + radius(a))·|b̃| + |ã|·radius(b), where γ·|a| may
// change sides. When one operand is exact, as a constant is, a single term remains.
func (s intervals) product(a, b matrix[interval]) matrix[interval] {
	mid, radius := dd.New(a.rows, b.cols), dense.New(a.rows, b.cols)
	if len(a.data) > 0 && len(b.data) > 0 {
		dd.Gemm(s.threads, dd.Assign, dense.N, midpoints(a), midpoints(b), mid)
		gammaA, gammaB := dd.GemmError(a.cols), 0.0
		if !isExact(b) {
			gammaA, gammaB = gammaB, gammaA
		}
		if gammaA > 0 || !isExact(a) {
			s.threads.Gemm(dense.N, dense.N, 1, bounds(a, gammaA), bounds(b, 1), 1, radius)
		}
		if gammaB > 0 {
			s.threads.Gemm(dense.N, dense.N, 1, bounds(a, 1), bounds(b, gammaB), 1, radius)
		}
	}
	// The radii are sums of 2·a.cols nonnegative products, in any order. The factor covers their
	// rounding, and by the floor in bounds also any underflow in the midpoints.
	inflate := 1 + float64(a.cols+4)*0x1p-51
	return tabulate(a.rows, b.cols, func(i, j int) interval { return interval{mid.At(i, j), radius.At(i, j) * inflate} })
}

func isExact(a matrix[interval]) bool {
	for _, x := range a.data {
		if x.radius != 0 {
			return false
		}
	}
	return true
}

func midpoints(a matrix[interval]) dd.Matrix {
	m := dd.New(a.rows, a.cols)
	for k, x := range a.data {
		m.Hi[k], m.Lo[k] = x.mid.Hi, x.mid.Lo
	}
	return m
}

// bounds returns at least weight·|mid| + radius for each entry. What is not zero is at least √tiny,
// so that the product of two bounds does not underflow.
func bounds(a matrix[interval], weight float64) dense.Matrix {
	const floor = 0x1p-500
	m := dense.New(a.rows, a.cols)
	for k, x := range a.data {
		if x != (interval{}) {
			m.Data[k] = max(addUp(mulUp(weight, math.Abs(x.mid.Hi)), x.radius), floor)
		}
	}
	return m
}
