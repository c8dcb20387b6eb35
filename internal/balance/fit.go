package balance

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/dense"
)

// equation asks that the binary logarithm of a scaled datum,
//
//	r = log + Σ x[factors] + sign(gauge)·x[|gauge|],
//
// be zero, where x holds the logarithms of the scale factors.
type equation struct {
	log, weight float64
	factors     [4]int32
	gauge       int32
}

const (
	// noiseBits: a datum this far (1e-13) below the largest of its row and of its column is taken
	// for rounding noise, such as cos(pi/2), and has no say in the units.
	noiseBits = 43
	// fitTolerance ends the least-squares fit, in bits: factors are rounded to whole bits anyway.
	fitTolerance = 1e-3
	// fitWork bounds the fit's steps times its equations, so that huge problems stay linear in time.
	fitWork = 3e7
	// sweeps of equilibrate; it starts close and only has to undo the pull of small entries.
	sweeps = 8
)

// fit returns the logarithms of the n scale factors. A change of units shifts each log by a sum of
// factors, which the least-squares fit absorbs exactly, so the scaled data does not depend on it.
func fit(equations []equation, n int) []float64 {
	equations = withoutNoise(equations, n)
	x := leastSquares(equations, n)
	equilibrate(equations, x)
	return x
}

// tops returns the largest log under each factor.
func tops(equations []equation, n int) []float64 {
	top := slices.Repeat([]float64{math.Inf(-1)}, n)
	for _, e := range equations {
		for _, f := range e.factors {
			top[f] = max(top[f], e.log)
		}
	}
	return top
}

func withoutNoise(equations []equation, n int) []equation {
	top := tops(equations, n)
	return slices.DeleteFunc(equations, func(e equation) bool {
		return !slices.ContainsFunc(e.factors[:], func(f int32) bool { return f != none && e.log > top[f]-noiseBits })
	})
}

func (e *equation) sum(x []float64) float64 {
	s := x[e.factors[0]] + x[e.factors[1]] + x[e.factors[2]] + x[e.factors[3]]
	if e.gauge < 0 {
		return s - x[-e.gauge]
	}
	return s + x[e.gauge]
}

// spread adds v times the gradient of sum to g.
func (e *equation) spread(g []float64, v float64) {
	for _, f := range e.factors {
		if f != none {
			g[f] += v
		}
	}
	if e.gauge < 0 {
		g[-e.gauge] -= v
	} else if e.gauge > 0 {
		g[e.gauge] += v
	}
}

// leastSquares minimises Σ weight·r² (Curtis and Reid) by conjugate gradients, preconditioned by
// the weight on each factor.
func leastSquares(equations []equation, n int) []float64 {
	vector := func() []float64 { return make([]float64, n) }
	x, r, z, p, q, weight := vector(), vector(), vector(), vector(), vector(), vector()
	for _, e := range equations {
		e.spread(r, -e.weight*e.log)
		e.gauge = max(e.gauge, -e.gauge)
		e.spread(weight, e.weight)
	}
	previous := math.Inf(1)
	for range min(2*n, 20+fitWork/(len(equations)+1)) {
		for i := range z {
			z[i] = r[i] / max(weight[i], 1)
		}
		if dense.MaxAbs(z) < fitTolerance {
			break
		}
		rz := floats.Dot(r, z)
		floats.AddScaledTo(p, z, rz/previous, p)
		previous = rz
		clear(q)
		for i := range equations {
			e := &equations[i]
			e.spread(q, e.weight*e.sum(p))
		}
		step := rz / floats.Dot(p, q)
		floats.AddScaled(x, step, p)
		floats.AddScaled(r, -step, q)
	}
	return x
}

// equilibrate lowers Σ weight·(4ʳ − r·ln 4) one factor at a time, which makes the mean square of
// the data under each factor one. Unlike least squares, it lets a few small entries be small.
func equilibrate(equations []equation, x []float64) {
	square := make([]float64, len(equations))
	under := make([][]int32, len(x)) // the equations of each factor; complemented where it divides
	for i := range equations {
		e := &equations[i]
		square[i] = math.Exp2(2 * max(-maxExponent, min(e.log+e.sum(x), maxExponent)))
		for _, f := range e.factors {
			if f != none {
				under[f] = append(under[f], int32(i))
			}
		}
		if e.gauge < 0 {
			under[-e.gauge] = append(under[-e.gauge], ^int32(i))
		} else if e.gauge > 0 {
			under[e.gauge] = append(under[e.gauge], int32(i))
		}
	}
	for range sweeps {
		for f, members := range under {
			if len(members) > 0 {
				x[f] += relax(equations, square, members)
			}
		}
	}
}

// relax returns the change of one factor's logarithm, and updates the squares under it.
func relax(equations []equation, square []float64, members []int32) float64 {
	var above, below, weight float64
	power := 1.0 // 2 if the factor stands twice in some datum
	for k, i := range members {
		if i < 0 {
			below += equations[^i].weight * square[^i]
			continue
		}
		above += equations[i].weight * square[i]
		weight += equations[i].weight
		if k > 0 && members[k-1] == i {
			power = 2
		}
	}
	if above == 0 {
		return 0
	}
	change := math.Pow(weight/above, 1/power)
	if below > 0 {
		change = math.Sqrt(below / above)
	}
	for _, i := range members {
		if i < 0 {
			square[^i] /= change
		} else {
			square[i] *= change
		}
	}
	return math.Log2(change) / 2
}
