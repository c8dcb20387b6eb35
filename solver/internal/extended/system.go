package extended

import (
	"github.com/lmic-lang/lmic/internal/dd"
	"github.com/lmic-lang/lmic/internal/dense"
)

// regularizations are the shares by which the diagonal of a matrix is raised, until it factors. The
// first is just above the rounding errors, which would otherwise decide the step along the
// directions in which the constraints are dependent, or nearly so.
var regularizations = [...]float64{1e-29, 1e-26, 1e-22}

// cholesky factors the semidefinite a, whose diagonal it changes.
func cholesky(t dense.Threads, f *dd.Factor, a dd.Matrix) bool {
	for _, share := range regularizations {
		for i := range a.Rows {
			if diagonal := a.At(i, i).Hi; diagonal == 0 {
				a.Set(i, i, dd.Of(1)) // the whole row is zero
			} else {
				a.Add(i, i, dd.Of(share*diagonal))
			}
		}
		if f.Cholesky(t, a) == a.Rows {
			return true
		}
	}
	return false
}

// system is the reduced Newton equations, with the rows E of all the Free blocks:
//
//	M·dy + E'·dx = r,  E·dy = s.
//
// M alone is singular if a variable occurs only in E. So E'·W·(E·dy − s) = 0 is added to the first
// equation, for a diagonal W that makes the two parts alike in size.
type system struct {
	threads dense.Threads
	schur   dd.Matrix  // M + E'WE, in its upper triangle
	factor  *dd.Factor // R'R of that

	equalities [][]Entry
	weights    []float64  // W
	solved     dd.Matrix  // V = R'⁻¹·E'
	gram       dd.Matrix  // V'V
	gramFactor *dd.Factor // of that
}

func newSystem(t dense.Threads, m int, equalities [][]Entry) *system {
	p := len(equalities)
	return &system{
		threads: t, schur: dd.New(m, m), factor: dd.NewFactor(m),
		equalities: equalities, weights: make([]float64, p), solved: dd.New(m, p), gram: dd.New(p, p), gramFactor: dd.NewFactor(p),
	}
}

func (s *system) factorize(cones []cone) bool {
	clearMatrix(s.schur)
	for _, c := range cones {
		c.addSchur(s.schur)
	}
	for k, row := range s.equalities {
		s.weights[k] = s.weight(row)
	}
	clearMatrix(s.solved)
	for k, row := range s.equalities {
		addOuter(s.schur, dd.Of(s.weights[k]), row)
		for _, e := range row {
			s.solved.Set(e.Var, k, dd.Of(e.Value))
		}
	}
	if !cholesky(s.threads, s.factor, s.schur) {
		return false
	}
	if len(s.equalities) == 0 {
		return true
	}
	s.factor.SolveTransposed(s.threads, s.solved)
	dd.Gemm(s.threads, dd.Assign, dense.T, s.solved, s.solved, s.gram)
	return cholesky(s.threads, s.gramFactor, s.gram)
}

// weight returns 1/(e'·diag(M)⁻¹·e), with which an equality e swamps no diagonal entry of M.
func (s *system) weight(row []Entry) float64 {
	sum := 0.0
	for _, e := range row {
		if diagonal := s.schur.At(e.Var, e.Var).Hi; diagonal > 0 {
			sum += e.Value * e.Value / diagonal
		}
	}
	if sum == 0 {
		return 1
	}
	return 1 / sum
}

// solve overwrites w = (r, s) with (dy, dx).
func (s *system) solve(w dd.Matrix) {
	m, p := s.schur.Rows, len(s.equalities)
	top, bottom := w.View(0, 0, m, 1), w.View(m, 0, p, 1)
	for k, row := range s.equalities {
		weighted := bottom.At(k, 0).Scale(s.weights[k])
		for _, e := range row {
			top.Add(e.Var, 0, weighted.Scale(e.Value))
		}
		bottom.Set(k, 0, bottom.At(k, 0).Neg())
	}
	s.factor.SolveTransposed(1, top)
	dd.Gemm(1, dd.Increase, dense.T, s.solved, top, bottom)
	s.gramFactor.SolveTransposed(1, bottom)
	s.gramFactor.Solve(1, bottom)
	dd.Gemm(1, dd.Decrease, dense.N, s.solved, bottom, top)
	s.factor.Solve(1, top)
}
