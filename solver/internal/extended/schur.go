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

// half is U/2 without its zero rows and columns.
type half struct {
	rows, cols []int
	u          dd.Matrix
}

type schurScratch struct{ left, right, gathered, product, transposed dd.Matrix }

// selection is a set of indices in the order in which they came.
type selection struct {
	indices []int
	places  []int // 1 + the place of each index among them, or 0
}

func (s *selection) add(i int) {
	if s.places[i] == 0 {
		s.indices = append(s.indices, i)
		s.places[i] = len(s.indices)
	}
}

// split returns the entries of U, each of them an entry of A or its mirror image, and the rows and
// columns that they lie in. An entry goes to a row that is in use, or else to the fuller one.
func split(n int, a []Entry) (u []Entry, rows, cols selection) {
	degree := make([]int, n)
	for _, e := range a {
		degree[e.Row]++
		degree[e.Col]++
	}
	u, rows.places, cols.places = make([]Entry, len(a)), make([]int, n), make([]int, n)
	for k, e := range a {
		switch {
		case e.Row == e.Col:
			e.Value /= 2
		case rows.places[e.Row] == 0 && (rows.places[e.Col] > 0 || degree[e.Col] > degree[e.Row]):
			e.Row, e.Col = e.Col, e.Row
		}
		rows.add(e.Row)
		cols.add(e.Col)
		u[k] = e
	}
	return u, rows, cols
}

func planSchur(n int, groups [][]Entry) schurPlan {
	p := schurPlan{groups: groups, halves: make([]half, len(groups))}
	for j, entries := range groups {
		u, rows, cols := split(n, entries)
		h := half{rows.indices, cols.indices, dd.New(len(rows.indices), len(cols.indices))}
		for _, e := range u {
			h.u.Add(rows.places[e.Row]-1, cols.places[e.Col]-1, dd.Of(e.Value/2))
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
		p.scratch = append(p.scratch, schurScratch{dd.New(2*n, n), dd.New(2*n, n), dd.New(n, n), dd.New(n, n), dd.New(n, n)})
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
	gather(s.left.View(0, 0, k, n), x, h.rows)
	gather(s.right.View(k, 0, k, n), inverse, h.rows)
	rows := s.gathered.View(0, 0, len(h.cols), n)
	dd.Gemm(1, dd.Assign, dense.N, h.u, gather(rows, inverse, h.cols), s.right.View(0, 0, k, n))
	dd.Gemm(1, dd.Assign, dense.N, h.u, gather(rows, x, h.cols), s.left.View(k, 0, k, n))
	dd.Gemm(1, dd.Assign, dense.T, s.left.View(0, 0, 2*k, n), s.right.View(0, 0, 2*k, n), s.product)
	s.transposed.CopyTransposed(s.product)
	dd.Axpy(dd.Increase, dd.Of(1), s.transposed, s.product)
	return &s.product
}

// gather overwrites the compact matrix to with the given rows of from, and returns it.
func gather(to, from dd.Matrix, rows []int) dd.Matrix {
	n := to.Cols
	for place, row := range rows {
		copy(to.Hi[place*n:][:n], from.Hi[row*n:])
		copy(to.Lo[place*n:][:n], from.Lo[row*n:])
	}
	return to
}
