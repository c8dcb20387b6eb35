package presolve

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

// ridge, relative to its largest diagonal entry, makes a singular multiplier invertible. The lifted
// multiplier is semidefinite to this accuracy.
const ridge = 1e-10

// lift returns multipliers of the original blocks from those of the reduced problem. An equation's
// multiplier goes to the entry that it came from, which may leave the cone. Adding a face's proof
// changes neither stationarity nor the objective, so enough of each is added to get back in.
// Where the original dual optimum is not attained, that is a large amount.
func (s *state) lift(reduced []dense.Matrix, source []int) []dense.Matrix {
	x := s.p.ZeroMultipliers()
	inside := make([][]int, len(x)) // rows on which x is known to be in the cone
	for r, k := range source {
		inside[k] = s.rowsLeft(k)
		x[k] = s.p.Blocks[k].Pad(reduced[r], inside[k])
	}
	add := func(at place, v float64) {
		b := &s.p.Blocks[at.block]
		b.SetEntry(x[at.block], at.Row, at.Col, x[at.block].At(at.Row, at.Col)+v/b.Multiplicity(at.Row, at.Col))
	}
	row := 0
	for _, e := range s.equations {
		if !e.redundant {
			add(e.place, reduced[len(source)].At(row, 0))
			row++
		}
	}
	for _, faces := range slices.Backward(s.rounds) {
		shortfall := s.shortfalls(x, inside, faces)
		for _, f := range faces {
			amount := 0.0
			for _, e := range f.entries {
				amount = max(amount, shortfall[e.place]/e.weight)
			}
			for _, e := range f.entries {
				add(e.place, amount*e.weight)
			}
			for _, m := range f.multiples {
				add(s.equations[m.index].place, -amount*m.value)
			}
		}
	}
	return x
}

// shortfalls returns what each diagonal entry of the faces lacks for x to be in its cone on those
// rows too, and adds the rows to inside.
func (s *state) shortfalls(x []dense.Matrix, inside [][]int, faces []face) map[place]float64 {
	shortfall, fresh := map[place]float64{}, map[int][]int{}
	for _, f := range faces {
		for _, e := range f.entries {
			if _, seen := shortfall[e.place]; !seen {
				shortfall[e.place] = -x[e.block].At(e.Row, e.Col)
				fresh[e.block] = append(fresh[e.block], e.Row)
			}
		}
	}
	for k, rows := range fresh {
		if b := &s.p.Blocks[k]; b.Cone == solver.Semidefinite {
			// By Gershgorin, a diagonally dominant Schur complement is semidefinite.
			complement := schurComplement(s.threads, x[k], inside[k], rows)
			for i, row := range rows {
				radius := floats.Norm(complement.Row(i), 1) - math.Abs(complement.At(i, i))
				shortfall[place{k, diagonal(b, row)}] = radius - complement.At(i, i)
			}
			inside[k] = append(inside[k], rows...)
		}
	}
	return shortfall
}

// schurComplement returns x(j,j) − x(j,k)·x(k,k)⁻¹·x(k,j).
func schurComplement(t dense.Threads, x dense.Matrix, k, j []int) dense.Matrix {
	part := func(rows, cols []int) dense.Matrix { return conic.PickRows(conic.PickRows(x, cols).Transpose(), rows) }
	l, cross, complement := part(k, k), part(k, j), part(j, j)
	size := dense.MaxAbs(cross.Data)
	for i := range k {
		size = max(size, l.At(i, i))
	}
	for i := range k {
		l.Add(i, i, ridge*size)
	}
	if len(k) > 0 && t.Cholesky(l) {
		t.Trsm(dense.Left, dense.N, l, cross)
		t.Gemm(dense.T, dense.N, -1, cross, cross, 1, complement)
	}
	return complement
}
