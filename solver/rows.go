package solver

import (
	"math"
	"slices"

	"github.com/lmic-lang/lmic/solver/internal/schur"
)

// rows returns the entries of each row of a vector piece, with that of C first.
func (pc *piece) rows() schur.Rows { return schur.NewRows(pc.size(), pc.data) }

// appendRow copies row k of from, whose entries are in rows.
func (pc *piece) appendRow(from *piece, rows schur.Rows, k int, sign float64) {
	vars, values := rows.Row(k)
	for e, v := range vars {
		pc.data = append(pc.data, schur.Coefficient{Var: v, Row: int32(pc.size()), Value: sign * values[e]})
	}
	pc.origin = append(pc.origin, from.origin[k])
}

// tidyRows drops the rows that hold for every y, and turns each two inequalities that are one
// another's negative into an equality. Left as they are, those leave (D) without an interior.
func tidyRows(linear, free *piece) (inequalities, equalities *piece) {
	inequalities, equalities = &piece{cone: Nonnegative}, &piece{cone: Free, opposite: map[int32]place{}}
	rows := free.rows()
	for k := range rows.Len() {
		if vars, _ := rows.Row(k); len(vars) > 0 {
			equalities.appendRow(free, rows, k, 1)
		}
	}
	rows = linear.rows()
	partner := oppositeRows(rows)
	for k := range rows.Len() {
		switch vars, values := rows.Row(k); {
		case len(vars) == 0, len(vars) == 1 && vars[0] == constant && values[0] > 0:
		case partner[k] < 0:
			inequalities.appendRow(linear, rows, k, 1)
		case partner[k] > k:
			equalities.opposite[int32(equalities.size())] = linear.origin[partner[k]]
			equalities.appendRow(linear, rows, k, 1)
		}
	}
	return inequalities, equalities
}

// oppositeRows pairs rows with variables that are exact negatives. It returns each row's partner, or −1.
func oppositeRows(rows schur.Rows) []int {
	hash := func(k int, sign float64) (h uint64) {
		const mix = 0x9e3779b97f4a7c15 // 2⁶⁴ over the golden ratio
		vars, values := rows.Row(k)
		for e, v := range vars {
			h = (h^h>>29+uint64(v))*mix + math.Float64bits(sign*values[e])
		}
		return h
	}
	partner, single := slices.Repeat([]int{-1}, rows.Len()), map[uint64]int{}
	for k := range partner {
		vars, values := rows.Row(k)
		if len(vars) == 0 || vars[len(vars)-1] == constant {
			continue
		}
		if j, ok := single[hash(k, -1)]; ok && partner[j] < 0 {
			otherVars, otherValues := rows.Row(j)
			if slices.Equal(vars, otherVars) && slices.EqualFunc(values, otherValues, func(a, b float64) bool { return a == -b }) {
				partner[j], partner[k] = k, j
				continue
			}
		}
		single[hash(k, 1)] = k
	}
	return partner
}

// doubled returns the equalities as inequalities: every row, and then the negative of every row.
func (pc *piece) doubled() *piece {
	both, rows := &piece{cone: Nonnegative}, pc.rows()
	for _, sign := range []float64{1, -1} {
		for k := range rows.Len() {
			both.appendRow(pc, rows, k, sign)
		}
	}
	both.data = canonical(both.data)
	return both
}
