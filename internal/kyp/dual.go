package kyp

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

// dual is the reduced problem. Its unknowns z give the multipliers of the original: X₀ − Σ zₖ·Eₖ
// for a system with the basis E, and −z entry by entry for any other block. It maximises
// −Σ ⟨F(0), X⟩ over them, with one equality Σ ⟨Fᵢ, X⟩ = Costᵢ for each unknown that is kept.
// The solver's X is then the slack of the original, and on the equalities the kept unknowns.
type dual struct {
	*Reduction
	systems []*system
	reduced solver.Problem // a block for each system, then for each other block, then the equalities

	costScale float64
	offset    float64     // Σ ⟨F(0), X₀⟩
	units     []float64   // by unknown of the original: its value if that of the solver is 1
	rowScales [][]float64 // by other block
	center    []float64   // ⟨Eₖ, e⟩, for the centres e of the cones
}

// dependent is the relative size under which an equality holds by itself, but for rounding: its
// unknown does nothing that P could not do.
const dependent = 1e-13

func newDual(ctx context.Context, r *Reduction, systems []*system, costScale float64) *dual {
	d := &dual{Reduction: r, systems: systems, costScale: costScale, units: make([]float64, len(r.problem.Cost))}
	d.reduced.B, d.center = make([]float64, r.Unknowns()), make([]float64, r.Unknowns())
	equalities := solver.Block{Cone: solver.Free, Size: len(r.kept)}
	first := 0
	for _, s := range systems {
		d.addSystem(ctx, s, first, &equalities)
		first += s.unknowns()
	}
	for _, k := range r.others {
		d.addOther(&r.problem.Blocks[k], first, &equalities)
		first += r.problem.Blocks[k].Len()
	}
	for row, k := range r.kept {
		d.units[k] = cmp.Or(d.units[k], 1)
		equalities.C = append(equalities.C, solver.Entry{Row: row, Value: costScale * r.problem.Cost[k] * d.units[k]})
	}
	if equalities.Size > 0 {
		d.reduced.Blocks = append(d.reduced.Blocks, equalities)
	}
	return d
}

// equality returns the row of a kept unknown and its unit, which the first block that holds the
// unknown sets so that its coefficient there, of the given size, becomes 1.
func (d *dual) equality(unknown int, size float64) (row int, unit float64) {
	if d.units[unknown] == 0 && size > 0 {
		d.units[unknown] = 1 / size
	}
	row, _ = slices.BinarySearch(d.kept, unknown)
	return row, d.units[unknown]
}

func (d *dual) addSystem(ctx context.Context, s *system, first int, equalities *solver.Block) {
	threads, basis, particular := int(s.threads), s.basis(ctx, first), s.particular()
	floats.Scale(d.costScale, particular.Data)
	d.reduced.Blocks = append(d.reduced.Blocks, solver.Block{Size: s.size(), C: s.rest.Entries(particular), Operator: basis})

	constant := s.transform(s.constant)
	d.offset += dense.Dot(constant.Data, particular.Data)
	basis.Adjoint(d.reduced.B, blas64.General(constant), threads)
	basis.Adjoint(d.center, blas64.General(dense.Identity(s.size())), threads)

	products := make([]float64, first+s.unknowns())
	for _, c := range s.coefficients {
		m := s.transform(c.Entries)
		row, unit := d.equality(c.Unknown, dense.MaxAbs(m.Data))
		equalities.C = append(equalities.C, solver.Entry{Row: row, Value: -unit * dense.Dot(m.Data, particular.Data)})
		clear(products)
		if basis.Adjoint(products, blas64.General(m), threads); dense.MaxAbs(products) <= dependent*dense.MaxAbs(m.Data) {
			continue
		}
		for k, x := range products {
			if x != 0 {
				equalities.A = append(equalities.A, solver.Coefficient{Var: k, Row: row, Value: -unit * x})
			}
		}
	}
}

// addOther adds a block without an eliminated variable, scaled so that its largest entry is 1:
// row by row if it is linear, and otherwise as a whole.
func (d *dual) addOther(b *conic.Block, first int, equalities *solver.Block) {
	expanded, scales := b.Expand(), make([]float64, b.Size)
	for _, e := range expanded.Constant {
		scales[e.Row] = max(scales[e.Row], math.Abs(e.Value))
	}
	for _, c := range expanded.Coefficients {
		scales[c.Row] = max(scales[c.Row], math.Abs(c.Value)*d.units[c.Var])
	}
	whole := dense.MaxAbs(scales)
	for i, size := range scales {
		if b.Cone != solver.Nonnegative && b.Cone != solver.Free {
			size = whole
		}
		scales[i] = 1 / cmp.Or(size, 1)
	}
	d.rowScales = append(d.rowScales, scales)

	if b.Cone != solver.Free { // whose multiplier is in no cone, and only enters the equalities
		block := solver.Block{Cone: b.Cone, Size: b.Size, LogDet: d.costScale * b.LogDet}
		for k, at := range b.Positions() {
			block.A = append(block.A, solver.Coefficient{Var: first + k, Row: at.Row, Col: at.Col, Value: 1})
		}
		d.reduced.Blocks = append(d.reduced.Blocks, block)
	}
	for _, e := range b.Center() {
		d.center[first+b.Index(e.Row, e.Col)] = e.Value
	}
	for _, e := range expanded.Constant {
		d.reduced.B[first+b.Index(e.Row, e.Col)] = b.Multiplicity(e.Row, e.Col) * scales[e.Row] * e.Value
	}
	for _, c := range expanded.Coefficients {
		x := b.Multiplicity(c.Row, c.Col) * scales[c.Row] * c.Value
		row, unit := d.equality(c.Var, math.Abs(x))
		equalities.A = append(equalities.A, solver.Coefficient{Var: first + b.Index(c.Row, c.Col), Row: row, Value: -unit * x})
	}
}

// tightened returns the reduced problem of the constraints F(y) ⪰ margin·e, in their scaled form.
// Unless wide is set, it tells the solver to trust the scaling and start near the solution.
func (d *dual) tightened(margin float64, wide bool) *solver.Problem {
	p := &solver.Problem{B: slices.Clone(d.reduced.B), Blocks: slices.Clone(d.reduced.Blocks)}
	dense.Axpy(-margin, d.center, p.B)
	if !wide {
		p.Blocks[0].Operator = unitScale{p.Blocks[0].Operator}
	}
	return p
}

type unitScale struct{ solver.Operator }

// Start returns the sizes of the solver's first X and Z. Its X is the slack S, which stays as large
// as it starts in the directions that the inputs hardly reach, and P with it: so S starts small.
func (unitScale) Start() (x, z float64) { return 1, 10 }

// unknownsAt returns the unknowns of the original at the solver's point, or along its ray.
func (d *dual) unknownsAt(result *solver.Result, margin float64, ray bool) []float64 {
	y := make([]float64, len(d.problem.Cost))
	for row, k := range d.kept {
		y[k] = d.units[k] * result.X[len(result.X)-1].At(row, 0)
	}
	for i, s := range d.systems {
		b, slack := d.problem.Blocks[s.block], dense.FromGonum(result.X[i]).Clone()
		if ray {
			b.Constant, margin = nil, 0
		}
		for j := range slack.Rows {
			slack.Add(j, j, margin)
		}
		s.recoverP(&b, y, slack)
	}
	return y
}

// multipliersAt returns the multipliers of the original at the solver's point, or along its ray,
// and the sum of their scaled traces.
func (d *dual) multipliersAt(result *solver.Result) (x []dense.Matrix, trace float64) {
	x, first := d.problem.ZeroMultipliers(), 0
	for i, s := range d.systems {
		z := dense.FromGonum(result.Z[i])
		x[s.block] = congruence(s.threads, dense.T, s.t, z)
		floats.Scale(1/d.costScale, x[s.block].Data)
		first, trace = first+s.unknowns(), trace+s.rest.Trace(z)
	}
	at := len(d.systems)
	for i, k := range d.others {
		b := &d.problem.Blocks[k]
		if b.Cone == solver.Free {
			dense.Axpy(-1, result.Y[first:][:b.Size], x[k].Data)
		} else {
			x[k].CopyFrom(dense.FromGonum(result.Z[at]))
			at, trace = at+1, trace+b.Trace(x[k])
		}
		for row, scale := range d.rowScales[i] {
			floats.Scale(scale/d.costScale, x[k].Row(row))
		}
		first += b.Len()
	}
	return x, trace
}

// corrected returns the multipliers, or the ray, without the residual that the solver has left in
// the equations of P.
func (d *dual) corrected(x []dense.Matrix, ray bool) []dense.Matrix {
	x = slices.Clone(x)
	for _, s := range d.systems {
		q := s.q
		if ray {
			q = dense.New(q.Rows, q.Cols)
		}
		x[s.block] = s.corrected(x[s.block], q)
	}
	return x
}

// original returns an iteration of the reduced problem as one of the original, whose primal it is the dual of.
func (d *dual) original(it solver.Iteration) solver.Iteration {
	it.PrimalStep, it.DualStep = it.DualStep, it.PrimalStep
	it.PrimalInfeasibility, it.DualInfeasibility = it.DualInfeasibility, it.PrimalInfeasibility
	it.PrimalObjective, it.DualObjective = (d.offset-it.DualObjective)/d.costScale, (d.offset-it.PrimalObjective)/d.costScale
	it.Gap /= d.costScale
	it.Y = nil
	return it
}
