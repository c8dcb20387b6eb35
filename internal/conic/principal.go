package conic

import (
	"slices"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

// Principal returns the principal part of b on the given rows.
func (b *Block) Principal(rows []int) Block {
	if len(rows) == b.Size {
		return *b
	}
	number := slices.Repeat([]int{-1}, b.Size)
	for i, row := range rows {
		number[row] = i
	}
	move := func(row, col int) (int, int, bool) {
		if b.Cone != solver.Semidefinite {
			return number[row], 0, number[row] >= 0
		}
		return number[row], number[col], number[row] >= 0 && number[col] >= 0
	}
	r := Block{Cone: b.Cone, Size: len(rows), Strict: b.Strict, Owner: b.Owner}
	for _, e := range b.Constant {
		if row, col, ok := move(e.Row, e.Col); ok {
			r.Constant = append(r.Constant, solver.Entry{Row: row, Col: col, Value: e.Value})
		}
	}
	for _, c := range b.Coefficients {
		if row, col, ok := move(c.Row, c.Col); ok {
			r.Coefficients = append(r.Coefficients, solver.Coefficient{Var: c.Var, Row: row, Col: col, Value: c.Value})
		}
	}
	for _, t := range b.Terms {
		r.Terms = append(r.Terms, Term{V: t.V, L: PickRows(t.L, rows), R: PickRows(t.R, rows)})
	}
	return r
}

// PickRows returns a new matrix of the given rows of a.
func PickRows(a dense.Matrix, rows []int) dense.Matrix {
	picked := dense.New(len(rows), a.Cols)
	for i, row := range rows {
		copy(picked.Row(i), a.Row(row))
	}
	return picked
}

// Pad returns the value of b that is part on the given rows, and zero elsewhere.
func (b *Block) Pad(part dense.Matrix, rows []int) dense.Matrix {
	x := b.Zero()
	for i, row := range rows {
		if b.Cone != solver.Semidefinite {
			x.Set(row, 0, part.At(i, 0))
			continue
		}
		for j, col := range rows {
			x.Set(row, col, part.At(i, j))
		}
	}
	return x
}
