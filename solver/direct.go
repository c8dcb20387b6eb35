package solver

import (
	"context"
	"math"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver/internal/schur"
)

const (
	// leastShift, times the diagonal, is always added to a matrix before its Cholesky factorisation.
	// It is of the size of rounding, and gives dependent rows a pivot.
	leastShift = 1e-14
	// shiftGrowth multiplies the shift after a failure.
	shiftGrowth = 30
	// greatestShift is where the factor stops being of any use as a preconditioner.
	greatestShift = 1e-3
	// borderShift is the least shift of S. It keeps the multipliers of dependent equalities in bounds.
	borderShift = 1e-13
)

// direct inverts the augmented matrix by its analytic inverse (Toh, Tütüncü and Todd, equation 6).
// M alone may be singular, so the second equation, times Aᵤ·diag(ρ), is first added to the first:
//
//	M + Aᵤ·diag(ρ)·Aᵤ' = LL',    Y = L⁻¹Aᵤ,    S = Y'Y.
type direct struct {
	*form
	threads  dense.Threads
	matrix   schur.Matrix
	summands []schur.Summand // of the matrix: the maps, or approximations of them
	shift    float64
	diagonal []float64
	units    []float64 // the scales of the variables

	equalities schur.Rows
	rho        []float64
	y, s       dense.Matrix // Y' and the Cholesky factor of S
}

func newDirect(f *form, matrix schur.Matrix, s *scaling, t dense.Threads) *direct {
	m := len(f.b)
	d := &direct{form: f, units: s.vars, threads: t, matrix: matrix, shift: leastShift, diagonal: make([]float64, m)}
	for _, pt := range f.parts {
		d.summands = append(d.summands, pt.a)
	}
	if f.free != nil {
		n := f.free.size()
		d.equalities, d.rho, d.y, d.s = f.free.a.(schur.Rows), make([]float64, n), dense.New(n, m), dense.New(n, n)
	}
	return d
}

// factor assembles and factors M. A failure destroys the only copy, so it assembles again, with a
// larger shift. The shift then falls back slowly.
func (d *direct) factor(ctx context.Context) bool {
	for d.shift = max(leastShift, d.shift/2); d.shift <= greatestShift; d.shift *= shiftGrowth {
		d.assemble(ctx)
		if ctx.Err() != nil {
			return false
		}
		d.setShifts()
		if d.matrix.Factor(ctx, d.diagonal) {
			return d.factorBorder()
		}
	}
	return false
}

// setShifts turns the diagonal into what is added to it: a share of each entry, or of the typical
// equilibrated entry if that is more. A variable that only pushes Z outwards has a tiny entry, and
// the shift keeps rounding errors from driving it.
func (d *direct) setShifts() {
	var logs, count float64
	for i, mii := range d.diagonal {
		if scaled := mii * d.units[i] * d.units[i]; scaled > 0 {
			logs, count = logs+math.Log(scaled), count+1
		}
	}
	typical := 1 * math.Exp(logs/max(1, count))
	for i, mii := range d.diagonal {
		if s := d.units[i]; s == 0 {
			d.diagonal[i] = 1 // the variable occurs nowhere
		} else {
			d.diagonal[i] = d.shift*max(mii, typical/(s*s)) + 2*max(0, -mii)
		}
	}
}

// assemble forms M + Aᵤ·diag(ρ)·Aᵤ' and reads its diagonal. Each ρ is the largest with which its
// equality does not outweigh M.
func (d *direct) assemble(ctx context.Context) {
	d.matrix.Reset()
	for _, s := range d.summands {
		if ctx.Err() == nil {
			s.AddTo(ctx, d.matrix)
		}
	}
	d.matrix.Diagonal(d.diagonal)
	for k := range d.rho {
		vars, values := d.equalities.Row(k)
		inverse := 0.0
		for e, i := range vars {
			if mii := d.diagonal[i]; mii > 0 {
				inverse += values[e] * values[e] / mii
			}
		}
		if inverse == 0 {
			inverse = dense.Dot(values, values)
		}
		if d.rho[k] = 0; inverse > 0 {
			d.rho[k] = 1 / inverse
		}
		d.matrix.AddOuter(d.rho[k], vars, values)
	}
	if d.free != nil {
		d.matrix.Diagonal(d.diagonal)
	}
}

func (d *direct) factorBorder() bool {
	if d.free == nil {
		return true
	}
	clear(d.y.Data)
	for k := range d.rho {
		vars, values := d.equalities.Row(k)
		for e, i := range vars {
			d.y.Set(k, int(i), values[e])
		}
	}
	d.matrix.Forward(d.y)
	for shift := borderShift; shift <= greatestShift; shift *= shiftGrowth {
		d.threads.Syrk(dense.N, 1, d.y, 0, d.s)
		for k := range d.rho {
			if d.s.Add(k, k, shift*d.s.At(k, k)); d.s.At(k, k) == 0 {
				d.s.Set(k, k, shift) // the equality has no variable
			}
		}
		if d.threads.Cholesky(d.s) {
			return true
		}
	}
	return false
}

// solve overwrites v = (h, rᵤ) with (Δy, Δxᵤ).
func (d *direct) solve(v []float64) {
	m := len(d.b)
	y, u := v[:m], v[m:]
	for k, rho := range d.rho {
		vars, values := d.equalities.Row(k)
		for e, i := range vars {
			y[i] += rho * u[k] * values[e]
		}
	}
	d.matrix.Forward(dense.Over(1, m, y))
	if d.free != nil {
		d.threads.Gemv(dense.N, 1, d.y, y, -1, u)
		dense.Trsv(dense.N, d.s, u)
		dense.Trsv(dense.T, d.s, u)
		d.threads.Gemv(dense.T, -1, d.y, u, 1, y)
	}
	d.matrix.Backward(y)
}
