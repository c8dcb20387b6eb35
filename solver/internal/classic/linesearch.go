package classic

import "math"

// line is the change in the potential along a line, on which each factor falls at a constant rate:
//
//	g(β) = (n + r)·log(1 − β·gapRate) − Σ log(1 − β·rateᵢ) − r·log(1 − β·scalarRate)
type line struct {
	r                   float64
	gapRate, scalarRate float64
	rates               []float64 // n of them
}

func (g line) weight() float64 { return float64(len(g.rates)) + g.r }

// at returns g(β), or +Inf outside the cone.
func (g line) at(beta float64) float64 {
	sum := g.weight()*math.Log1p(-beta*g.gapRate) - g.r*math.Log1p(-beta*g.scalarRate)
	for _, rate := range g.rates {
		sum -= math.Log1p(-beta * rate)
	}
	if math.IsNaN(sum) || math.IsInf(sum, 0) {
		return math.Inf(1)
	}
	return sum
}

// slope returns g′(0). By Lemma 1, along X − β·L·P·L' it is −(n + r)·tr(L·P·L'·Z)/tr(XZ) + tr P.
func (g line) slope() float64 {
	sum := -g.weight()*g.gapRate + g.r*g.scalarRate
	for _, rate := range g.rates {
		sum += rate
	}
	return sum
}

const (
	// A step must gain between these shares of what the slope promises. The minimum of a parabola gains half.
	leastGain, mostGain = 0.45, 0.55
	// searchTrials is enough halvings to exhaust the digits of a step.
	searchTrials = 60
)

// search returns a step downhill, of either sign, that passes the two tests of Goldstein and Price, or
// else goes the fraction τ of the way to the boundary: the barrier of a single eigenvalue is too weak
// to keep those tests off it.
func (g line) search() (float64, error) {
	slope := g.slope()
	sign := -math.Copysign(1, slope)
	curvature, fastest := g.r*g.scalarRate*g.scalarRate, max(0, sign*g.scalarRate)
	for _, rate := range g.rates {
		curvature, fastest = curvature+rate*rate, max(fastest, sign*rate)
	}
	longest := cautiousTau / fastest
	short, long, beta := 0.0, math.Inf(1), min(math.Abs(slope)/curvature, longest)
	for range searchTrials {
		switch gain := g.at(sign*beta) / (sign * beta * slope); {
		case gain > mostGain && beta < longest:
			short = beta
		case gain >= leastGain:
			return sign * beta, nil
		default:
			long = beta
		}
		beta = min(2*beta, (short+long)/2, longest)
	}
	return 0, errNoDescent
}
