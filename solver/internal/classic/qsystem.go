package classic

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// qSystem is the Newton system of the Q method, for the data Bᵢ = Q'·Aᵢ·Q and H = Σ yᵢBᵢ − Q'·C·Q:
//
//	(11)  Bᵢ•(ΔX + S·X − X·S)          = primalᵢ
//	(12)  Σ ΔyᵢBᵢ + H·S − S·H + ΔZ     = dual
//	(13)  X·ΔZ + Z·ΔX                  = centring
type qSystem struct {
	schur
	at commuting

	// H = P·Diag(λ)·P', and the factors of the blocks of P'∘P'.
	lambda   []float64
	p        matrix
	hadamard []lu
	noise    []float64 // the rounding error of each λ
}

const (
	// rounding is the error of an entry of H, relative to the terms that it is the sum of.
	rounding = 1e-15
	// tie is the relative distance at which two eigenvalues count as one. Rounding errors that break a
	// symmetry grow from step to step, so it is well above them.
	tie = 1e-9
)

func newQSystem(b *Problem, at commuting, h matrix) (*qSystem, error) {
	s := &qSystem{at: at, noise: make([]float64, len(at.z))}
	for k := range h.blocks() {
		size := floats.Norm(k.of(h).Data, 2) + floats.Norm(k.of(b.c()).Data, 2)
		floats.AddConst(rounding*size, k.part(s.noise))
	}
	// Rounding errors alone would turn the eigenvectors of a tie by 45°, which makes P'∘P' singular.
	var err error
	s.lambda, s.p, err = h.entrywise(func(i, j int, v float64) float64 {
		if i != j && math.Abs(v) <= s.noise[i]+tie*min(at.z[i], at.z[j]) {
			return 0
		}
		return v
	}).eigen()
	if err != nil {
		return nil, err
	}
	squares := s.p.transposed().entrywise(func(_, _ int, v float64) float64 { return v * v })
	for k := range h.blocks() {
		f, err := factorLU(k.of(squares))
		if err != nil {
			return nil, err
		}
		s.hadamard = append(s.hadamard, f)
	}
	none := make([]float64, len(at.z))
	s.schur, err = newSchur(b, func(bj matrix) matrix { return s.changeInX(s.eliminate(bj.scaled(-1), none)) })
	return s, err
}

// step solves the system for the given right-hand sides.
func (s *qSystem) step(primal []float64, dual matrix, centring []float64) qStep {
	given := func(dy []float64) qStep { return s.eliminate(dual.plus(-1, s.combine(dy)), centring) }
	dy := s.multipliers(primal, func(dy []float64) matrix { return s.changeInX(given(dy)) })
	d := given(dy)
	d.y = dy
	return d
}

// eliminate solves H·S − S·H + ΔZ = m, and then (13) for ΔX.
//
// In the basis P the commutator has the entries (λᵢ − λⱼ)·Sᵢⱼ. Its diagonal is zero, which leaves
// (P'∘P')·Δz = diag(P'·m·P), and the other entries give S.
func (s *qSystem) eliminate(m matrix, centring []float64) qStep {
	dz, next := m.inBasis(s.p).diagonal(), 0
	for k := range m.blocks() {
		s.hadamard[next].solve(k.part(dz))
		next++
	}
	inP := m.plusDiagonal(-1, dz).inBasis(s.p)
	skew := inP.entrywise(func(i, j int, v float64) float64 {
		if s.tied(i, j) {
			return 0
		}
		return v / (s.lambda[i] - s.lambda[j])
	})
	skew = s.p.times(skew).times(s.p.transposed())
	unmet := inP.entrywise(func(i, j int, v float64) float64 {
		if i != j && s.tied(i, j) {
			return v
		}
		return 0
	}).fromBasis(s.p)

	dx := make([]float64, len(dz))
	for i := range dx {
		dx[i] = (centring[i] - s.at.x[i]*dz[i]) / s.at.z[i]
	}
	return qStep{x: dx, z: dz, s: skew.plus(-1, skew.symmetric()), unmet: unmet}
}

func (s *qSystem) tied(i, j int) bool {
	return math.Abs(s.lambda[i]-s.lambda[j]) <= s.noise[i]+tie*math.Abs(s.lambda[i])
}

// changeInX returns ΔX + S·X − X·S. Where eigenvalues are tied, as symmetry in a problem makes them, S is
// undefined, and X answers to the change in Z as it does on the diagonal. That keeps the Schur matrix regular.
func (s *qSystem) changeInX(d qStep) matrix {
	x, z := s.at.x, s.at.z
	turned := d.s.entrywise(func(i, j int, v float64) float64 { return v * (x[j] - x[i]) })
	tied := d.unmet.entrywise(func(i, j int, v float64) float64 { return v * (x[i] + x[j]) / (z[i] + z[j]) })
	return turned.plus(-1, tied).plusDiagonal(1, d.x)
}
