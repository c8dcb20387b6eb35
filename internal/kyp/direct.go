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
	point := conic.Point{Y: make([]float64, len(r.problem.Cost)), X: r.problem.ZeroMultipliers()}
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
		if ray, ok := r.eigenvectorRay(ctx, pt, balanced, f); ok {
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
		floats.Scale(1/dense.MaxAbs(sizes), sizes)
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
