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

// tie is the relative distance below which two eigenvalues of H are equal to rounding.
const tie = 1e-14

func newQSystem(b *Problem, at commuting, h matrix) (*qSystem, error) {
	lambda, p, err := h.eigen()
	if err != nil {
		return nil, err
	}
	s := &qSystem{at: at, lambda: lambda, p: p, noise: make([]float64, len(lambda))}
	squares := p.transposed().entrywise(func(_, _ int, v float64) float64 { return v * v })
	for k := range h.blocks() {
		f, err := factorLU(k.of(squares))
		if err != nil {
			return nil, err
		}
		s.hadamard = append(s.hadamard, f)
		floats.AddConst(tie*floats.Norm(k.part(lambda), math.Inf(1)), k.part(s.noise))
	}
	none := make([]float64, len(lambda))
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
	skew := m.plusDiagonal(-1, dz).inBasis(s.p).entrywise(func(i, j int, v float64) float64 {
		if gap := s.lambda[i] - s.lambda[j]; math.Abs(gap) > s.noise[i] {
			return v / gap
		}
		return 0 // any rotation within an eigenspace will do
	})
	skew = s.p.times(skew).times(s.p.transposed())

	dx := make([]float64, len(dz))
	for i := range dx {
		dx[i] = (centring[i] - s.at.x[i]*dz[i]) / s.at.z[i]
	}
	return qStep{x: dx, z: dz, s: skew.plus(-1, skew.symmetric())}
}

// changeInX returns ΔX + S·X − X·S.
func (s *qSystem) changeInX(d qStep) matrix {
	x := s.at.x
	return d.s.entrywise(func(i, j int, v float64) float64 { return v * (x[j] - x[i]) }).plusDiagonal(1, d.x)
}
