package sdpa

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/lmic-lang/lmic/solver"
)

// restate returns the block sizes and the sorted, merged entries of F₀, …, Fₘ that state the dual
// of p with the only cones that SDPA has: semidefinite and, with a negative size, diagonal.
func restate(p *solver.Problem) (sizes []int, entries []entry, err error) {
	if len(p.B) == 0 {
		return nil, nil, errors.New("an SDPA file cannot state a problem without unknowns")
	}
	for k := range p.Blocks {
		b := &p.Blocks[k]
		switch {
		case b.LogDet != 0:
			return nil, nil, errors.New("an SDPA file cannot state a logdet objective; the SDPT3 format can")
		case b.Size == 0:
			continue
		}
		sizes = append(sizes, restatedSize(b))
		add := func(v, row, col int, x float64) {
			place(b, row, col, func(i, j int, weight float64) {
				entries = append(entries, entry{int32(v + 1), int32(len(sizes)), int32(i + 1), int32(j + 1), -weight * x})
			})
		}
		for _, e := range b.C {
			add(constant, e.Row, e.Col, e.Value)
		}
		for _, e := range b.A {
			add(e.Var, e.Row, e.Col, e.Value)
		}
	}
	sizes, entries = boundUnused(p.B, sizes, merge(entries))
	return sizes, entries, nil
}

func restatedSize(b *solver.Block) int {
	switch b.Cone {
	case solver.Nonnegative:
		return -b.Size
	case solver.Free:
		return -2 * b.Size
	case solver.RotatedSecondOrder:
		return max(b.Size-1, 2)
	}
	return b.Size
}

// place calls put with each position and weight that entry (row, col) of a block's slack z takes:
//
//	z = 0            becomes  z ≥ 0 and −z ≥ 0
//	z₀ ≥ ‖u‖         becomes  [z₀ u'; u z₀I] ⪰ 0
//	2z₀z₁ ≥ ‖u‖²     becomes  [2z₀ u'; u z₁I] ⪰ 0
func place(b *solver.Block, row, col int, put func(i, j int, weight float64)) {
	diagonalFrom := func(first int) {
		for i := first; i < restatedSize(b); i++ {
			put(i, i, 1)
		}
	}
	switch {
	case b.Cone == solver.Semidefinite:
		put(row, col, 1)
	case b.Cone == solver.Nonnegative:
		put(row, row, 1)
	case b.Cone == solver.Free:
		put(2*row, 2*row, 1)
		put(2*row+1, 2*row+1, -1)
	case b.Cone == solver.SecondOrder && row == 0:
		diagonalFrom(0)
	case b.Cone == solver.SecondOrder:
		put(0, row, 1)
	case row == 0:
		put(0, 0, 2)
	case row == 1:
		diagonalFrom(1)
	default:
		put(0, row-1, 1)
	}
}

func compareEntries(a, b entry) int {
	return cmp.Or(int(a.matrix-b.matrix), int(a.block-b.block), int(a.row-b.row), int(a.col-b.col))
}

// merge sorts the entries, adds up those in one place and drops zeros.
func merge(entries []entry) []entry {
	slices.SortStableFunc(entries, compareEntries)
	merged := entries[:0]
	for _, e := range entries {
		if n := len(merged); n > 0 && compareEntries(merged[n-1], e) == 0 {
			merged[n-1].value += e.value
		} else {
			merged = append(merged, e)
		}
	}
	return slices.DeleteFunc(merged, func(e entry) bool { return e.value == 0 })
}

// boundUnused adds a diagonal block for the variables that no constraint mentions, since solvers
// refuse a zero Fᵢ. It keeps the optimal value: |xᵢ| ≤ 1 if xᵢ costs nothing, and otherwise a bound
// only on the side that the objective avoids.
func boundUnused(b []float64, sizes []int, entries []entry) ([]int, []entry) {
	used := make([]bool, len(b)+1)
	for _, e := range entries {
		used[e.matrix] = true
	}
	block, rows := int32(len(sizes)+1), int32(0)
	bound := func(i int, sign float64) { // 1 + sign·xᵢ ≥ 0
		rows++
		entries = append(entries, entry{0, block, rows, rows, -1}, entry{int32(i + 1), block, rows, rows, sign})
	}
	for i, gain := range b {
		switch {
		case used[i+1]:
		case gain == 0:
			bound(i, 1)
			bound(i, -1)
		default:
			bound(i, math.Copysign(1, gain))
		}
	}
	if rows == 0 {
		return sizes, entries
	}
	return append(sizes, -int(rows)), merge(entries)
}
