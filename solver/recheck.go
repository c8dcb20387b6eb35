package solver

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"

	"github.com/lmic-lang/lmic/internal/dense"
)

// acceptable is the DIMACS error down to which a point is optimal when the tolerance is out of reach.
const acceptable = 1e-6

// newResult returns a result whose X, Y and Z are zero.
func (p *Problem) newResult() *Result {
	r := &Result{Y: make([]float64, len(p.B)), X: make([]*mat.Dense, len(p.Blocks)), Z: make([]*mat.Dense, len(p.Blocks))}
	for k, b := range p.Blocks {
		r.X[k], r.Z[k] = mat.NewDense(b.Size, b.columns(), nil), mat.NewDense(b.Size, b.columns(), nil)
	}
	return r
}

// worst returns the largest DIMACS error, or +Inf if one is not a number.
func (r *Result) worst() float64 {
	if worst := maxAbs(r.DIMACS[:]); !math.IsNaN(worst) {
		return worst
	}
	return math.Inf(1)
}

// recheck gives r its verdict, from its X, Y and Z and the problem as given. A method proposes a
// status. An infeasibility stands if the ray passes, and Stopped stands unless the point meets the
// tolerance. Anything else becomes Optimal or Inaccurate by its DIMACS errors, which recheck fills
// in with the objectives. The options have their defaults.
func (p *Problem) recheck(r *Result, o Options) {
	if r.Status == PrimalInfeasible || r.Status == DualInfeasible {
		if p.measureRay(r, equilibrate(p, o.Threads), o.Threads).passes() {
			r.Reason = ""
			return
		}
		r.Status, r.Reason = Inaccurate, "a certificate of infeasibility failed its check"
	}
	p.measurePoint(r, o.Threads)
	switch worst := r.worst(); {
	case worst <= o.Tolerance, worst <= acceptable && r.Status != Stopped:
		r.Status, r.Reason = Optimal, ""
	case r.Status != Stopped:
		r.Status = Inaccurate
		if r.Reason == "" {
			r.Reason = fmt.Sprintf("the point has an error of %.1e when rechecked", worst)
		}
	}
}

// measurePoint fills in the objectives and the DIMACS errors of r.
func (p *Problem) measurePoint(r *Result, threads int) {
	residual := make([]float64, len(p.B))
	var dualSquares, outsideX, outsideZ, largestC, gap float64
	r.PrimalObjective, r.DualObjective = 0, dense.Dot(p.B, r.Y)
	for k := range p.Blocks {
		b, x, z := &p.Blocks[k], dense.FromGonum(r.X[k]), dense.FromGonum(r.Z[k])
		b.adjoint(residual, x, threads)

		w := dense.New(b.Size, b.columns())
		for _, e := range b.C {
			b.add(w, e.Row, e.Col, -e.Value)
			r.PrimalObjective += b.copies(e.Row, e.Col) * e.Value * x.At(e.Row, e.Col)
		}
		for _, e := range b.C {
			largestC = max(largestC, math.Abs(w.At(e.Row, e.Col)))
		}
		b.apply(w, r.Y, threads)
		for i := range b.Size {
			dense.Axpy(1, z.Row(i), w.Row(i))
			gap += dense.Dot(x.Row(i), z.Row(i))
		}
		dualSquares += dense.Dot(w.Data, w.Data)

		outside, logDetZ := b.outside(w, z, threads)
		outsideZ = max(outsideZ, outside)
		if b.Cone == Free {
			continue
		}
		outside, logDetX := b.outside(w, x, threads)
		outsideX = max(outsideX, outside)
		if b.LogDet > 0 {
			primal, dual := logDetTerms(b.LogDet, b.Size, logDetX, logDetZ)
			r.PrimalObjective, r.DualObjective, gap = r.PrimalObjective+primal, r.DualObjective+dual, gap+primal-dual
		}
	}
	dense.Axpy(-1, p.B, residual)
	sizeB, sizeC, size := 1+maxAbs(p.B), 1+largestC, 1+math.Abs(r.PrimalObjective)+math.Abs(r.DualObjective)
	r.DIMACS = [6]float64{
		dense.Norm(residual) / sizeB, outsideX / sizeB, math.Sqrt(dualSquares) / sizeC, outsideZ / sizeC,
		(r.PrimalObjective - r.DualObjective) / size, gap / size,
	}
}

// logDetTerms returns what w·log det Z on a block of order n adds to the two objectives.
func logDetTerms(w float64, n int, logDetX, logDetZ float64) (primal, dual float64) {
	return w * (float64(n)*(math.Log(w)-1) - logDetX), w * logDetZ
}

// add adds v to an entry of the block's matrix z, and to its mirror image.
func (b *Block) add(z dense.Matrix, row, col int, v float64) {
	z.Add(row, col, v)
	if b.Cone == Semidefinite && row != col {
		z.Add(col, row, v)
	}
}

// apply adds Σ yᵢAᵢ to z.
func (b *Block) apply(z dense.Matrix, y []float64, threads int) {
	if b.Operator != nil {
		b.Operator.Apply(blas64.General(z), y, threads)
	}
	for _, c := range b.A {
		b.add(z, c.Row, c.Col, y[c.Var]*c.Value)
	}
}

// adjoint adds ⟨Aᵢ, x⟩ to every yᵢ.
func (b *Block) adjoint(y []float64, x dense.Matrix, threads int) {
	if b.Operator != nil {
		b.Operator.Adjoint(y, blas64.General(x), threads)
	}
	for _, c := range b.A {
		y[c.Var] += b.copies(c.Row, c.Col) * c.Value * x.At(c.Row, c.Col)
	}
}

// outside returns how far the least eigenvalue of v falls below zero, and for a semidefinite block
// log det v. For a Free block it measures the distance from the dual cone {0}. It overwrites work.
func (b *Block) outside(work, v dense.Matrix, threads int) (distance, logDet float64) {
	work.CopyFrom(v)
	x := work.Data
	switch b.Cone {
	case Free:
		return maxAbs(x), 0
	case Nonnegative:
		for _, xi := range x {
			distance = max(distance, -xi)
		}
		return distance, 0
	case RotatedSecondOrder:
		rotatePair(x)
		fallthrough
	case SecondOrder:
		return max(0, dense.Norm(x[1:])-x[0]), 0
	}
	if dense.Threads(threads).Cholesky(work) {
		for i := range b.Size {
			logDet += 2 * math.Log(work.At(i, i))
		}
		return 0, logDet
	}
	if work.CopyFrom(v); !finite(maxAbs(x)) {
		return math.Inf(1), math.Inf(-1)
	}
	return max(0, -new(dense.EigenWork).MinEigenvalue(work)), math.Inf(-1)
}

// rotatePair applies the reflection that exchanges the rotated and the plain second-order cone.
func rotatePair(v []float64) {
	v[0], v[1] = (v[0]+v[1])/math.Sqrt2, (v[0]-v[1])/math.Sqrt2
}
