package kyp

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/lyapunov"
)

// An interior-point method is blind to a diagonal congruence, but for its starting point and its
// stopping test. Both suit a solution whose slack S and multiplier X have diagonals near 1, so
// this file estimates those diagonals from the data. It takes each mode at its resonance, where
// input a moves state i by reach(i, a) ≈ |B(i, a)| / |Re λᵢ|.

// weakShare is the least coupling that a mode is taken to have, relative to those that share its
// states. A mode that is coupled by rounding errors alone would otherwise get a scale at which it
// swamps them in P.
const weakShare = 1e-3

// profile is the size of a transformed coefficient M.
type profile struct {
	states []float64    // |M(i, i)|
	cross  dense.Matrix // |M(i, n+a)|
	popov  dense.Matrix // the entries of [G; I]*·M·[G; I] at their peak, for G = (iω − A)⁻¹·B
	cost   float64      // of its unknown
}

// overModes replaces the two values of each complex mode by their sum, since a state turns into
// its partner as the mode oscillates.
func overModes(modes []lyapunov.Mode, x []float64) []float64 {
	for _, m := range modes {
		if i := m.First; m.Size == 2 {
			x[i] += x[i+1]
			x[i+1] = x[i]
		}
	}
	return x
}

func decays(modes []lyapunov.Mode) []float64 {
	var rates []float64
	for _, m := range modes {
		for range m.Size {
			rates = append(rates, math.Abs(real(m.Eigenvalue)))
		}
	}
	return rates
}

// reach returns the transposed reach, from the diagonal of the Gramian of each input.
func (f *frame) reach(modes []lyapunov.Mode) dense.Matrix {
	n, rates := f.states(), decays(modes)
	reach := f.b.Transpose()
	for a := range f.inputs() {
		if dense.MaxAbs(reach.Row(a)) == 0 {
			continue
		}
		b := reach.View(a, 0, 1, n)
		gramian := f.threads.Mul(dense.T, dense.N, b, b)
		lyapunov.Solve(f.threads, f.a, gramian)
		for i, w := range overModes(modes, diagonal(dense.Abs(gramian))) {
			reach.Set(a, i, math.Sqrt(w/rates[i]))
		}
	}
	return reach
}

func newProfile(m, reach dense.Matrix, modes []lyapunov.Mode, cost float64) profile {
	inputs, n := reach.Rows, reach.Cols
	m = dense.Abs(m)
	p := profile{overModes(modes, diagonal(m)[:n]), m.View(n, 0, inputs, n).Clone(), m.View(n, n, inputs, inputs).Clone(), cost}
	for a := range inputs {
		overModes(modes, p.cross.Row(a))
	}
	for a := range inputs {
		for c := range inputs {
			ra, rc, peak := reach.Row(a), reach.Row(c), 0.0
			for i, s := range p.states {
				peak = max(peak, ra[i]*p.cross.At(c, i)+rc[i]*p.cross.At(a, i)+ra[i]*rc[i]*s)
			}
			p.popov.Add(a, c, peak)
		}
	}
	return p
}

// against returns the largest entry of the Popov matrix in units in which s is 1, over the inputs with s > 0.
func (p profile) against(s []float64) float64 {
	ratio := 0.0
	for a, sa := range s {
		for c, sc := range s {
			if sa > 0 && sc > 0 {
				ratio = max(ratio, p.popov.At(a, c)/(math.Sqrt(sa)*math.Sqrt(sc)))
			}
		}
	}
	return ratio
}

// inputSlack estimates the diagonal of S on the inputs: each unknown grows until it covers the
// constant, and the diagonal until it covers the entries off it.
func inputSlack(constant profile, unknowns []profile) []float64 {
	s := diagonal(constant.popov)
	for _, u := range unknowns {
		d := diagonal(u.popov)
		for a, size := 0, constant.against(d); a < len(s); a++ {
			s[a] = max(s[a], size*d[a])
		}
	}
	for a := range s {
		for c, sc := range s {
			if off := constant.popov.At(a, c); sc > 0 {
				s[a] = max(s[a], off*(off/sc))
			}
		}
	}
	unknown := cmp.Or(dense.MaxAbs(s), dense.MaxAbs(constant.popov.Data), 1)
	for a := range s {
		s[a] = cmp.Or(s[a], unknown)
	}
	return s
}

// equilibrate scales the frame, and returns the estimated size of the objective, or 0.
func (s *system) equilibrate(cost []float64) float64 {
	f, modes := s.frame, lyapunov.Modes(s.a)
	reach := f.reach(modes)
	constant := newProfile(f.transform(s.constant), reach, modes, 0)
	unknowns := make([]profile, len(s.coefficients))
	for k, c := range s.coefficients {
		unknowns[k] = newProfile(f.transform(c.Entries), reach, modes, cost[c.Unknown])
	}
	inputs := inputSlack(constant, unknowns)

	slack, objective := make([]float64, f.states()), 0.0
	constant.cover(slack, 1, inputs)
	for _, u := range unknowns {
		if ratio := u.against(inputs); ratio > 0 {
			u.cover(slack, 1/ratio, inputs)
			objective = max(objective, math.Abs(u.cost)/ratio)
		}
	}
	multiplier := overModes(modes, diagonal(dense.Abs(s.particular())))[:f.states()]
	if objective = max(objective, floats.Dot(multiplier, slack)); objective > 0 {
		floats.Scale(1/objective, multiplier)
	}
	for a, sa := range inputs {
		for i, r := range reach.Row(a) {
			multiplier[i] += r * r / sa
		}
		inputs[a] = 1 / math.Sqrt(sa)
	}
	f.scale(append(stateScales(slack, multiplier, s.overlap(), modes), inputs...))
	return objective
}

// cover raises the slack of the states to what size times the coefficient needs.
func (p profile) cover(slack []float64, size float64, inputs []float64) {
	for i := range slack {
		slack[i] = max(slack[i], size*p.states[i])
		for a, sa := range inputs {
			slack[i] = max(slack[i], math.Pow(size*p.cross.At(a, i), 2)/sa)
		}
	}
}

// overlap returns |V⁻¹|·|V| for the change of states V that leads to the frame, relative to its
// diagonal: how much of mode j passes into mode i through the states that they share.
func (s *system) overlap() dense.Matrix {
	inverse := s.u.Transpose()
	v, ok := lyapunov.Inverse(inverse)
	if !ok {
		return dense.Identity(s.states())
	}
	overlap := s.threads.Mul(dense.N, dense.N, dense.Abs(inverse), dense.Abs(v))
	d := diagonal(overlap)
	for i := range d {
		for j := range d {
			overlap.Set(i, j, overlap.At(i, j)/math.Sqrt(d[i]*d[j]))
		}
	}
	return overlap
}

// stateScales returns d that makes d²·slack and multiplier/d² alike, and both at most 1 if it can.
func stateScales(slack, multiplier []float64, overlap dense.Matrix, modes []lyapunov.Mode) []float64 {
	n, rates := len(slack), decays(modes)
	leastSlack, leastMultiplier := make([]float64, n), make([]float64, n)
	for i := range n {
		for j := range n {
			in, out := weakShare*overlap.At(i, j)*rates[j]/rates[i], weakShare*overlap.At(j, i)
			leastSlack[i], leastMultiplier[i] = max(leastSlack[i], out*out*slack[j]), max(leastMultiplier[i], in*in*multiplier[j])
		}
	}
	overModes(modes, leastSlack)
	overModes(modes, leastMultiplier)
	d := make([]float64, n)
	for i := range d {
		s, x := max(slack[i], leastSlack[i]), max(multiplier[i], leastMultiplier[i])
		var square float64
		switch {
		case slack[i]*multiplier[i] > 1:
			square = math.Sqrt(multiplier[i] / slack[i])
		case s == 0:
			square = cmp.Or(x, 1)
		case x == 0:
			square = 1 / s
		default:
			square = min(max(math.Sqrt(x/s), multiplier[i]), 1/slack[i])
		}
		d[i] = math.Sqrt(square)
	}
	return d
}
