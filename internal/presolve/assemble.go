package presolve

import (
	"slices"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/solver"
)

// assemble builds the reduced problem: the rows that are left of each block, then one Free block of
// the independent equations, on the unknowns that still matter.
func (s *state) assemble() {
	q := &conic.Problem{Cost: s.p.Cost, Offset: s.p.Offset}
	var source []int // of each block of q but the equations
	for k := range s.p.Blocks {
		if rows := s.rowsLeft(k); len(rows) > 0 {
			q.Blocks = append(q.Blocks, s.p.Blocks[k].Principal(rows))
			source = append(source, k)
		}
	}
	if equations := s.equationBlock(); equations.Size > 0 {
		q.Blocks = append(q.Blocks, equations)
	}
	kept := compact(q)
	s.Unused = len(s.p.Cost) - len(kept)
	s.ZeroRows = s.zeroRows()

	widen := func(y []float64) []float64 {
		all := make([]float64, len(s.p.Cost))
		for i, k := range kept {
			all[k] = y[i]
		}
		return all
	}
	s.Settle = func(y []float64, ray bool) []float64 {
		all, settled := widen(y), make([]float64, len(y))
		s.solve(all, ray)
		for i, k := range kept {
			settled[i] = all[k]
		}
		return settled
	}
	s.Reformulation = conic.Reformulation{Problem: q, Scale: 1, Back: func(pt conic.Point) conic.Point {
		if pt.Y != nil {
			pt.Y = widen(pt.Y)
		}
		if pt.X != nil {
			pt.X = s.lift(pt.X, source)
		}
		return pt
	}}
}

func (s *state) rowsLeft(k int) (rows []int) {
	for i, gone := range s.removed[k] {
		if !gone {
			rows = append(rows, i)
		}
	}
	return rows
}

func (s *state) zeroRows() map[int][]int {
	rows := map[int][]int{}
	for _, f := range slices.Concat(s.rounds...) {
		for _, e := range f.entries {
			rows[e.block] = append(rows[e.block], e.Row)
		}
	}
	for k, r := range rows {
		slices.Sort(r)
		rows[k] = slices.Compact(r)
	}
	return rows
}

func (s *state) equationBlock() conic.Block {
	b := conic.Block{Cone: solver.Free, Owner: conic.NoOwner}
	for _, e := range s.equations {
		if e.redundant {
			continue
		}
		if e.constant != 0 {
			b.Constant = append(b.Constant, solver.Entry{Row: b.Size, Value: e.constant})
		}
		for _, p := range e.parts {
			b.Coefficients = append(b.Coefficients, solver.Coefficient{Var: p.index, Row: b.Size, Value: p.value})
		}
		b.Size++
	}
	return b
}

// compact renumbers q to the unknowns that a block or the cost depends on, and returns those.
func compact(q *conic.Problem) (kept []int) {
	number := slices.Repeat([]int{-1}, len(q.Cost))
	var cost []float64
	for k, used := range q.Used() {
		if used || q.Cost[k] != 0 {
			number[k] = len(kept)
			kept, cost = append(kept, k), append(cost, q.Cost[k])
		}
	}
	if len(kept) == len(q.Cost) {
		return kept
	}
	q.Cost = cost
	for k := range q.Blocks {
		b := &q.Blocks[k]
		b.Coefficients = slices.DeleteFunc(slices.Clone(b.Coefficients), func(c solver.Coefficient) bool { return c.Value == 0 })
		for i, c := range b.Coefficients {
			b.Coefficients[i].Var = number[c.Var]
		}
		b.Terms = slices.DeleteFunc(slices.Clone(b.Terms), func(t conic.Term) bool { return t.V.Len() == 0 })
		for i, t := range b.Terms {
			b.Terms[i].V.Offset = number[t.V.Offset]
		}
	}
	return kept
}
