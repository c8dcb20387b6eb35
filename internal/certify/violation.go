package certify

import (
	"context"
	"math"
	"slices"
	"sort"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/program"
)

// The range of the powers of ten that Gauge.Bound tries.
const leastExponent, greatestExponent = -16, 0

// Gauge bounds how far the constraints of a model are from holding at one point.
//
// A violation is relative to the size of a row of the constraint's data: 1 plus the most that an
// entry of Greater − Lesser can be in that row when no unknown is larger than at the point, or than 1.
// So a large variable does not make a violation look small, nor does a large entry in another row.
// Outside semidefinite constraints each entry is a row of its own.
type Gauge struct{ atPoint, inBox *evaluator[interval] }

// NewGauge returns the gauge for the point y.
func NewGauge(ctx context.Context, t dense.Threads, y []float64) *Gauge {
	g := &Gauge{newEvaluator(ctx, intervals{t}, y), newEvaluator(ctx, intervals{t}, y)}
	g.inBox.unknown = func(x float64) interval { return interval{radius: min(math.Abs(x), 1)} }
	return g
}

// Bound returns the least power of ten ε from 1e-16 to 1 for which it proves that c holds when each
// row is relaxed by ε times its size, or +Inf if there is none.
func (g *Gauge) Bound(c *program.Constraint) float64 {
	d, box := g.atPoint.difference(c), g.inBox.difference(c)
	if d.abandoned || box.abandoned {
		return math.Inf(1)
	}
	const count = greatestExponent - leastExponent + 1
	k := sort.Search(count, func(k int) bool { return g.holdsRelaxed(c.Kind, d, box, math.Pow10(leastExponent+k)) })
	if k == count {
		return math.Inf(1)
	}
	return math.Pow10(leastExponent + k)
}

// Within reports whether it proves that c holds when each row is relaxed by epsilon times its size.
func (g *Gauge) Within(c *program.Constraint, epsilon float64) bool {
	d, box := g.atPoint.difference(c), g.inBox.difference(c)
	return !d.abandoned && !box.abandoned && g.holdsRelaxed(c.Kind, d, box, epsilon)
}

func (g *Gauge) holdsRelaxed(kind program.Kind, d, box matrix[interval], epsilon float64) bool {
	e := g.atPoint
	slack := func(row []interval) interval {
		size := 0.0
		for _, x := range row {
			size = max(size, x.magnitude())
		}
		return e.number(epsilon * (1 + size))
	}
	if kind == program.Semidefinite {
		d.data = slices.Clone(d.data)
		for i := range d.rows {
			d.data[i*d.cols+i] = e.add(d.at(i, i), slack(box.data[i*d.cols:][:d.cols]))
		}
		return e.semidefinite(d, false).Proved
	}
	for k, x := range d.data {
		s := slack(box.data[k : k+1])
		if e.signs(e.add(s, x)) != positive || kind == program.Equality && e.signs(e.add(s, e.neg(x))) != positive {
			return false
		}
	}
	return true
}
