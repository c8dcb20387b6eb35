package extended

import (
	"github.com/lmic-lang/lmic/internal/dd"
	"github.com/lmic-lang/lmic/internal/dense"
)

// schurPlan forms one semidefinite block's part of the Schur matrix. It writes Aⱼ = U + U', with U
// zero outside a few rows S, so that
//
//	X·Aⱼ·Z⁻¹ = X(S,:)'·(U(S,:)·Z⁻¹) + (U(S,:)·X)'·Z⁻¹(S,:)
//
// takes O(|S|·n²) work. The coefficients of a matrix variable often have |S| = 1 or 2.
type schurPlan struct {
	groups  [][]Entry
	halves  []half
	scratch []schurScratch // for each worker
}

// half is the nonzero rows of U.
type half struct {
	rows []int
	u    dd.Matrix
}

type schurScratch struct{ left, right, product dd.Matrix }

// cover returns rows that hold each entry or its mirror image, and the place of each among them.
// An entry goes to the fuller of its row and its column.
func cover(n int, entries []Entry) (rows []int, owner func(Entry) (place, col int)) {
	degree, places := make([]int, n), make([]int, n)
	for _, e := range entries {
		degree[e.Row]++
		degree[e.Col]++
	}
	owner = func(e Entry) (int, int) {
		row, col := e.Row, e.Col
		if places[row] == 0 && (places[col] > 0 || degree[col] > degree[row]) {
			row, col = col, row
		}
		if places[row] == 0 {
			rows = append(rows, row)
			places[row] = len(rows)
		}
		return places[row] - 1, col
	}
	for _, e := range entries {
		owner(e)
	}
	return rows, owner
}

func planSchur(n int, groups [][]Entry) schurPlan {
	p := schurPlan{groups: groups, halves: make([]half, len(groups))}
	for j, entries := range groups {
		rows, owner := cover(n, entries)
		h := half{rows, dd.New(len(rows), n)}
		for _, e := range entries {
			if e.Row == e.Col {
				e.Value /= 2
			}
			place, col := owner(e)
			h.u.Add(place, col, dd.Of(e.Value))
		}
		p.halves[j] = h
	}
	return p
}

// threadedSchur is the size, in entries of all the products X·Aⱼ·Z⁻¹, from which threads pay.
const threadedSchur = 10_000

func (p *schurPlan) add(t dense.Threads, m, x, inverse dd.Matrix) {
	n := x.Rows
	if n*n*len(p.groups) < threadedSchur {
		t = 1
	}
	for len(p.scratch) < max(int(t), 1) {
		p.scratch = append(p.scratch, schurScratch{dd.New(2*n, n), dd.New(2*n, n), dd.New(n, n)})
	}
	t.For(len(p.groups), func(worker, j int) {
		g, row := p.scratch[worker].sandwich(&p.halves[j], x, inverse), p.groups[j][0].Var
		for _, entries := range p.groups[j:] {
			m.Add(row, entries[0].Var, inner(entries, g))
		}
	})
}

// sandwich returns the symmetric part of X·(U + U')·Z⁻¹.
func (s *schurScratch) sandwich(h *half, x, inverse dd.Matrix) *dd.Matrix {
	n, k := x.Rows, len(h.rows)
	for place, row := range h.rows {
		left, right := s.left.View(place, 0, 1, n), s.right.View(k+place, 0, 1, n)
		left.CopyFrom(x.View(row, 0, 1, n))
		right.CopyFrom(inverse.View(row, 0, 1, n))
	}
	dd.Gemm(1, dd.Assign, dense.N, h.u, inverse, s.right.View(0, 0, k, n))
	dd.Gemm(1, dd.Assign, dense.N, h.u, x, s.left.View(k, 0, k, n))
	dd.Gemm(1, dd.Assign, dense.T, s.left.View(0, 0, 2*k, n), s.right.View(0, 0, 2*k, n), s.product)
	symmetrize(&s.product)
	return &s.product
}
