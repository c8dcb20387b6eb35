package kyp

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/lyapunov"
	"github.com/lmic-lang/lmic/solver"
)

// rightSides is the number of right sides that are tried for a Lyapunov matrix that is safely feasible.
const rightSides = 4

var errUndecided = errors.New("the Lyapunov equation gives neither a solution nor a proof that there is none")

// solveDirect decides a problem whose blocks are A'P + PA + M ⪰ 0 and lower bounds on P. If all
// eigenvalues of A lie to the right of the axis, a large multiple of the solution of
// A'P + PA = I is feasible. If one does not, its eigenvector may prove that nothing is.
func (r *Reduction) solveDirect(ctx context.Context, t dense.Threads) (conic.Point, solver.Status, error) {
	point := conic.Point{Y: make([]float64, len(r.problem.Cost)), X: r.zeroMultipliers()}
	var failure error
	for k := range r.parts {
		pt := &r.parts[k]
		balanced, err := newFrame(t, pt)
		if err != nil {
			failure = err
			continue
		}
		f := balanced.clone()
		if err := cmp.Or(f.triangularise(), ctx.Err()); err != nil {
			return point, solver.Inaccurate, err
		}
		if r.findLyapunovMatrix(pt, balanced, f, point.Y) {
			continue
		}
		if ray, ok := r.eigenvectorRay(pt, f); ok {
			return conic.Point{Y: make([]float64, len(point.Y)), X: ray, Ray: true}, solver.DualInfeasible, nil
		}
		failure = errUndecided
	}
	if failure != nil {
		return point, solver.Inaccurate, failure
	}
	return point, solver.Optimal, nil
}

func (pt *part) blocks() []int {
	blocks := []int{pt.block}
	for _, s := range pt.sides {
		blocks = append(blocks, s.block)
	}
	return blocks
}

// findLyapunovMatrix stores a strictly feasible P in y, if it finds one. The first right side is
// the identity in the balanced frame. Each next one is as large as the rounding errors of the
// last solution were, row by row, which is the shape that is easiest to prove.
func (r *Reduction) findLyapunovMatrix(pt *part, balanced, f *frame, y []float64) bool {
	t, trial, found := f.threads, slices.Clone(y), false
	back, _ := lyapunov.Inverse(balanced.t)
	right := t.Mul(dense.N, dense.T, back, back)
	for range rightSides {
		clear(trial)
		pt.p.Store(trial, f.lyapunovMatrix(congruence(t, dense.N, f.t, right)))
		if r.outweighConstants(t, pt, trial) {
			depth := r.leastDepth(t, pt.blocks(), trial)
			if depth >= inside {
				pt.p.Store(y, pt.p.Value(trial))
				found = true
			}
			if depth == safelyInside {
				break
			}
		}
		sizes := diagonal(r.problem.Blocks[pt.block].Magnitude(t, trial))
		floats.Scale(1/largest(sizes), sizes)
		right = diagonalMatrix(sizes)
	}
	return found
}

// lyapunovMatrix returns the P for which the leading block of the operator, in this frame, is c.
func (f *frame) lyapunovMatrix(c dense.Matrix) dense.Matrix {
	p := c.View(0, 0, f.states(), f.states()).Clone()
	lyapunov.SolveTransposed(f.threads, f.a, p)
	return congruence(f.threads, dense.N, f.u, p)
}

// outweighConstants scales y by a power of two until the linear part of each block of pt is twice
// its constant. It reports false if a linear part that must outweigh one is not definite.
func (r *Reduction) outweighConstants(t dense.Threads, pt *part, y []float64) bool {
	factor := 1.0
	for _, k := range pt.blocks() {
		b := &r.problem.Blocks[k]
		if len(b.Constant) == 0 {
			continue
		}
		linear, constant := b.Zero(), b.ConstantValue()
		if b.AddLinear(t, linear, y); !t.Cholesky(linear) {
			return false
		}
		t.Trsm(dense.Left, dense.N, linear, constant)
		t.Trsm(dense.Right, dense.T, linear, constant)
		factor = max(factor, -2*b.Depth(t, constant))
	}
	floats.Scale(math.Exp2(math.Ceil(math.Log2(factor))), y)
	return true
}

// eigenvectorRay returns the certificate of infeasibility from the leftmost eigenvalue σ + iω of
// A, if σ ≤ 0 to within rounding. For its eigenvector v, X = Re(v·v*) has AX + XA' = 2σX, which
// the multiplier of a side block cancels.
func (r *Reduction) eigenvectorRay(pt *part, f *frame) ([]dense.Matrix, bool) {
	t, n := f.threads, f.states()
	mode := slices.MinFunc(lyapunov.Modes(f.a), func(a, b lyapunov.Mode) int {
		return cmp.Compare(real(a.Eigenvalue), real(b.Eigenvalue))
	})
	sigma, rounding := real(mode.Eigenvalue), float64(n)*epsilon*largest(f.a.Data)
	if sigma > rounding {
		return nil, false
	}
	vectors, _ := lyapunov.Eigenvectors(f.a)
	v := vectors.View(0, mode.First, n, mode.Size)
	w, ray := t.Mul(dense.T, dense.N, f.t, v), r.zeroMultipliers()
	ray[pt.block] = t.Mul(dense.N, dense.T, w, w)
	uInverse, regular := lyapunov.Inverse(f.u)
	for _, s := range pt.sides {
		if sigma >= 0 || s.g.Rows != n {
			continue
		}
		if gInverse, ok := lyapunov.Inverse(s.g); ok && regular {
			ws := t.Mul(dense.T, dense.N, gInverse, t.Mul(dense.T, dense.N, uInverse, v))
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
