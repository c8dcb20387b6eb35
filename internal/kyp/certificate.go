package kyp

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/lyapunov"
	"github.com/lmic-lang/lmic/internal/verdict"
)

const (
	// triedPoles bounds the eigenvalues from which a certificate is sought.
	triedPoles = 4

	// inverseIterations, each of which gains almost all digits, take a component that should be
	// zero below the range of floating-point numbers.
	inverseIterations = 30
)

// eigenvectorRay returns a certificate of infeasibility from an eigenvalue σ + iω of A with σ ≤ 0
// to within rounding, the leftmost first. Its eigenvector comes from the triangular frame f, and
// is refined in the balanced one if the certificate needs it.
func (r *Reduction) eigenvectorRay(ctx context.Context, pt *part, balanced, f *frame) (best []dense.Matrix, ok bool) {
	t, n := f.threads, f.states()
	rounding, least := float64(n)*dense.Epsilon*dense.MaxAbs(f.a.Data), math.Inf(1)
	modes := slices.DeleteFunc(lyapunov.Modes(f.a), func(m lyapunov.Mode) bool { return real(m.Eigenvalue) > rounding })
	if len(modes) == 0 {
		return nil, false
	}
	slices.SortStableFunc(modes, func(a, b lyapunov.Mode) int { return cmp.Compare(real(a.Eigenvalue), real(b.Eigenvalue)) })
	vectors, _ := lyapunov.Eigenvectors(f.a)
	for _, mode := range modes[:min(triedPoles, len(modes))] {
		v := t.Mul(dense.N, dense.N, f.u, vectors.View(0, mode.First, n, mode.Size))
		for i := range n { // the two frames differ by an orthogonal matrix, and U is diagonal in the first
			floats.Scale(1/balanced.u.At(i, i), v.Row(i))
		}
		for _, refined := range []bool{false, true} {
			if least <= 1 || ctx.Err() != nil {
				break
			}
			if refined {
				v = balanced.refinedEigenvector(v, mode.Eigenvalue)
			}
			if ray, valid := r.rayOf(pt, balanced, v, real(mode.Eigenvalue), rounding); valid {
				if shortfall := verdict.Infeasible(t, r.problem, ray).Shortfall(); !ok || shortfall < least {
					best, least, ok = ray, shortfall, true
				}
			}
		}
	}
	return best, ok
}

// refinedEigenvector applies inverse iteration to v, whose columns are the real and any imaginary
// part. Unlike the Schur form, it keeps the zeros of A, and so gets small components right.
func (f *frame) refinedEigenvector(v dense.Matrix, eigenvalue complex128) dense.Matrix {
	n, parts := v.Rows, v.Cols
	sigma := real(eigenvalue) - dense.Epsilon*cmp.Or(math.Abs(real(eigenvalue)), dense.MaxAbs(f.a.Data)) // not exactly singular
	shifted := dense.New(parts*n, parts*n)
	for p := range parts {
		shifted.View(p*n, p*n, n, n).CopyFrom(f.a)
		for i := range n {
			if shifted.Add(p*n+i, p*n+i, -sigma); parts == 2 {
				shifted.Set(p*n+i, (1-p)*n+i, float64(1-2*p)*imag(eigenvalue))
			}
		}
	}
	inverse, ok := lyapunov.Inverse(shifted)
	if !ok {
		return v
	}
	x, next := v.Transpose(), make([]float64, parts*n)
	for range inverseIterations {
		f.threads.Gemv(dense.N, 1, inverse, x.Data, 0, next)
		floats.ScaleTo(x.Data, 1/dense.MaxAbs(next), next)
	}
	return x.Transpose()
}

// rayOf returns the multipliers for an eigenvector v of the balanced frame f. X = Re(v·v*) has
// AX + XA' = 2σX, which is zero to within rounding or is cancelled by the multiplier of a side block.
func (r *Reduction) rayOf(pt *part, f *frame, v dense.Matrix, sigma, rounding float64) ([]dense.Matrix, bool) {
	t, ray := f.threads, r.problem.ZeroMultipliers()
	w, state := t.Mul(dense.T, dense.N, f.t, v), v.Clone()
	ray[pt.block] = t.Mul(dense.N, dense.T, w, w)
	for i := range state.Rows {
		floats.Scale(1/f.u.At(i, i), state.Row(i))
	}
	for _, s := range pt.sides {
		if sigma >= 0 || s.g.Rows != s.g.Cols {
			continue
		}
		if inverse, ok := lyapunov.Inverse(s.g); ok {
			ws := t.Mul(dense.T, dense.N, inverse, state)
			t.Gemm(dense.N, dense.T, -sigma/s.weight, ws, ws, 0, ray[s.block])
			if r.normaliseRay(ray) {
				return ray, true
			}
			clear(ray[s.block].Data)
		}
	}
	return ray, sigma >= -rounding && r.normaliseRay(ray)
}

// normaliseRay reports whether multipliers that annihilate every unknown are a certificate: if
// ⟨F(0), X⟩ < 0, which it scales to −1, or if it is 0 and a strict block has a multiplier.
func (r *Reduction) normaliseRay(ray []dense.Matrix) bool {
	constant, strict := 0.0, 0.0
	for k, x := range ray {
		b := &r.problem.Blocks[k]
		if constant += b.ConstantDot(x); b.Strict {
			strict += b.Trace(x)
		}
	}
	size := cmp.Or(-constant, strict)
	if !(size > 0) || math.IsInf(size, 0) {
		return false
	}
	for _, x := range ray {
		floats.Scale(1/size, x.Data)
	}
	return true
}
