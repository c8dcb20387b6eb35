package extended

import (
	"math"

	"github.com/lmic-lang/lmic/internal/dd"
	"github.com/lmic-lang/lmic/internal/dense"
)

// roundoff is the relative error of rounding to double.
const roundoff = 0x1p-53

// Run is the method at work on one problem. Its caller decides when to stop.
type Run struct {
	newton *newton
	d      point
	kept   point

	sizeB, sizeC float64 // 1 + the largest entry, as the DIMACS errors are normalised
}

// Measures say how good the iterate (X, y, Z)/τ is.
type Measures struct {
	PrimalObjective, DualObjective float64
	PrimalError, DualError         float64 // relative infeasibilities
	Gap                            float64 // ⟨X, Z⟩
	// Error is the largest DIMACS error, and Rounding about what rounding to double adds to it.
	Error, Rounding float64
	// Divergence is κ/τ. It falls with the gap if there is a solution, and grows without bound if
	// there is a certificate of infeasibility.
	Divergence float64
}

// Rounded estimates the largest DIMACS error of the iterate after rounding to double.
func (m Measures) Rounded() float64 { return m.Error + m.Rounding }

// New returns a run on p, which has yet to be started.
func New(t dense.Threads, p *Problem) *Run {
	m := newMethod(t, p)
	return &Run{newton: newNewton(m), d: p.newPoint(), kept: p.newPoint(), sizeB: 1 + dense.MaxAbs(p.B), sizeC: 1 + dense.MaxAbs(m.c.all.Hi)}
}

// Start moves to X = primal·I and Z = dual·I in the blocks' units, with y = 0. It reports whether
// the method can go on from there.
func (r *Run) Start(primal, dual float64) bool {
	m := r.newton.method
	clearMatrix(m.x.all)
	clearMatrix(m.y)
	clearMatrix(m.z.all)
	return m.begin(primal, dual)
}

// Resume is Start from a point near the central path, which it moves into the interior by about as
// much as changes ⟨X, Z⟩ by gap.
func (r *Run) Resume(from Point, gap float64) bool {
	m := r.newton.method
	m.y.CopyFrom(dd.FromDense(dense.Over(len(from.Y), 1, from.Y)))
	for k := range m.Blocks {
		m.x.blocks[k].CopyFrom(dd.FromDense(from.X[k]))
		m.z.blocks[k].CopyFrom(dd.FromDense(from.Z[k]))
	}
	var traceX, traceZ float64
	m.eachDiagonal(func(x, z *dd.Matrix, i, j int, unit float64) {
		traceX, traceZ = traceX+x.At(i, j).Hi/unit, traceZ+z.At(i, j).Hi*unit
	})
	return m.begin(gap/traceZ, gap/traceX)
}

// eachDiagonal calls f for each diagonal entry (i, j) of X and Z outside the Free blocks, with its unit d².
func (m *method) eachDiagonal(f func(x, z *dd.Matrix, i, j int, unit float64)) {
	for k, b := range m.Blocks {
		for i := 0; i < b.Size && b.Cone != Free; i++ {
			f(&m.x.blocks[k], &m.z.blocks[k], i, min(i, b.cols()-1), b.Units[i]*b.Units[i])
		}
	}
}

// begin adds primal·I to X and dual·I to Z, and centres τ = 1 with κ.
func (m *method) begin(primal, dual float64) bool {
	m.eachDiagonal(func(x, z *dd.Matrix, i, j int, unit float64) {
		x.Add(i, j, dd.Of(primal*unit))
		z.Add(i, j, dd.Of(dual/unit))
	})
	m.tau, m.kappa = dd.Of(1), dd.Of(primal*dual)
	if m.degree > 1 {
		m.kappa = dd.Dot(m.x.all, m.z.all).Scale(1 / (m.degree - 1))
	}
	return m.settle()
}

// Step takes one step and returns its length, which is 0 if the method cannot go on.
func (r *Run) Step() float64 {
	if length := r.newton.step(&r.d); length > 0 && r.newton.settle() {
		return length
	}
	return 0
}

// Measure returns the measures of the iterate.
func (r *Run) Measure() Measures {
	m := r.newton.method
	tau := m.tau.Hi
	primal, dual := dd.Dot(m.c.all, m.x.all), dd.Dot(m.b, m.y)
	s := Measures{
		PrimalObjective: primal.Hi / tau, DualObjective: dual.Hi / tau,
		PrimalError: norm(m.primalResidual) / tau / r.sizeB, DualError: norm(m.dualResidual.all) / tau / r.sizeC,
		Gap: dd.Dot(m.x.all, m.z.all).Hi / tau / tau, Divergence: m.kappa.Hi / tau,
	}
	size := 1 + math.Abs(s.PrimalObjective) + math.Abs(s.DualObjective)
	s.Error = max(s.PrimalError, s.DualError, math.Abs(primal.Sub(dual).Hi)/tau/size, s.Gap/size)

	squares := 0.0 // of the terms of ⟨X, Z⟩, whose errors are taken as independent
	for k, x := range m.x.all.Hi {
		term := x * m.z.all.Hi[k]
		squares += term * term
	}
	s.Rounding = roundoff / tau * max(norm(m.x.all)/r.sizeB, norm(m.z.all)/r.sizeC, math.Sqrt(squares)/tau/size)
	return s
}

// Y returns the iterate's y/τ in double.
func (r *Run) Y() []float64 { return rounded(r.newton.y, r.newton.tau).Data }

// Keep remembers the iterate, across starts too.
func (r *Run) Keep() {
	m := r.newton.method
	r.kept.x.all.CopyFrom(m.x.all)
	r.kept.z.all.CopyFrom(m.z.all)
	r.kept.y.CopyFrom(m.y)
	r.kept.tau = m.tau
}

// Kept returns the iterate that was last kept, divided by its τ and rounded to double.
func (r *Run) Kept() Point { return r.kept.rounded(r.kept.tau) }

// Ray returns the iterate as a certificate: rounded to double after scaling to b'y = 1, or to
// ⟨C, X⟩ = −1 if that is the larger part of κ.
func (r *Run) Ray() (ray Point, primalInfeasible bool) {
	m := r.newton.method
	gain, loss := dd.Dot(m.b, m.y), dd.Dot(m.c.all, m.x.all).Neg()
	if gain.Hi > loss.Hi {
		return m.rounded(gain), true
	}
	return m.rounded(loss), false
}

func (p *point) rounded(divisor dd.Float) Point {
	at := Point{Y: rounded(p.y, divisor).Data}
	for k := range p.x.blocks {
		at.X, at.Z = append(at.X, rounded(p.x.blocks[k], divisor)), append(at.Z, rounded(p.z.blocks[k], divisor))
	}
	return at
}

func rounded(a dd.Matrix, divisor dd.Float) dense.Matrix {
	quotient := dd.New(a.Rows, a.Cols)
	dd.Axpy(dd.Assign, dd.Of(1).Div(divisor), a, quotient)
	return quotient.Rounded()
}

// Cost estimates the work of one step, in double-double multiplications at the speed of dd.Gemm.
func (p *Problem) Cost() float64 {
	// Products that are not vectorised cost about this many that are.
	const scalar = 8
	m := float64(len(p.B))
	cost, equalities := m*m*m/6, 0.0
	for k := range p.Blocks {
		b := &p.Blocks[k]
		n := float64(b.Size)
		if b.Cone == Semidefinite {
			groups := b.byVariable()
			cost += 20*n*n*n + float64(len(groups))*(4*n*n+scalar*float64(len(b.A))/2)
			for _, entries := range groups {
				_, rows, cols := split(b.Size, entries)
				cost += 2 * float64(len(rows.indices)) * n * (n + float64(len(cols.indices)))
			}
			continue
		}
		for _, row := range byRow(b) {
			cost += scalar * float64(len(row)+20) * float64(len(row)+20)
		}
		if b.Cone == Free {
			equalities += n
		}
	}
	return cost + equalities*(m*m/2+equalities*m+equalities*equalities/6)
}
