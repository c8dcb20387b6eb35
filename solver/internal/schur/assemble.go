package schur

import (
	"context"

	"github.com/lmic-lang/lmic/internal/dense"
)

// The assembly follows Fujisawa, Kojima and Nakata (1997). Constraint i pairs itself with the
// sparser constraints j through Mᵢⱼ = ⟨Aⱼ, U·Aᵢ·V⟩, and forms U·Aᵢ·V whole or only at the entries
// that they need, whichever costs less.

// batchRows packed constraints take their inner products in one matrix product.
const batchRows = 96

// Workspace is the scratch memory that the semidefinite maps of one solve share.
type Workspace struct {
	Threads dense.Threads

	workers         []worker
	batch, products []float64
}

// worker is the scratch memory of one thread.
type worker struct {
	factors []float64 // the rows lₜ, then rₜ, then lₜ again; or two n×n matrices
	whole   []float64 // U·A·V + V·A·U
	row     []float64
}

func grow(v *[]float64, n int) {
	if len(*v) < n {
		*v = make([]float64, n)
	}
}

// fullCost is the cost of U·A·V by two matrix products, and starsCost that of its factors.
func fullCost(n int) float64 { return 4*float64(n)*float64(n)*float64(n+storeCost) + 3*callCost }

func starsCost(n, entries int) float64 {
	return 2 * float64(entries) * float64(VectorCost*n+callCost/4)
}

func starsMayPay(n, entries int) bool { return starsCost(n, entries) < fullCost(n) }

// plan chooses the formula of each constraint and makes room for them.
func (s *semidefinite) plan() {
	n, factors, whole, work := s.n, 0, 0, 0.0
	for k := range s.constraints {
		c := &s.constraints[k]
		needed := 0.0
		if paired := s.pairedByEntries(k); paired > 0 {
			needed = float64(s.ends[paired-1])
		}
		byEntry := 2 * gatherCost * needed * float64(c.terms)
		product := float64(n*n)*float64(2*c.terms+storeCost) + callCost
		if c.class == packedClass && (c.stars == nil || starsCost(n, len(c.stars))+product > fullCost(n)) {
			c.stars, c.terms, product = nil, 0, fullCost(n)
			factors = max(factors, 2*n*n)
		}
		cost := product + gatherCost*needed
		if c.byEntry = c.class != packedClass && byEntry < cost; c.byEntry {
			cost = byEntry
		} else {
			whole = n * n
		}
		factors = max(factors, 3*c.terms*n)
		work += cost + starsCost(n, len(c.stars)) + gatherCost*float64(k)
	}
	s.parallel = work > parallelCost
	s.cost = work + float64(s.packed.Rows*s.packed.Rows)*float64(s.triangle())
	if s.workers == nil {
		s.workers = make([]worker, max(1, s.Threads))
	}
	for k := range s.workers {
		if w := &s.workers[k]; k == 0 || s.parallel {
			grow(&w.factors, factors)
			grow(&w.whole, whole)
			grow(&w.row, len(s.vars))
		}
	}
	rows := min(batchRows, s.packed.Rows)
	grow(&s.batch, rows*s.triangle())
	grow(&s.products, rows*s.packed.Rows)
}

func (s *semidefinite) Cost() (apply, assemble float64) {
	packed := 2 * VectorCost * float64(len(s.packed.Data))
	if s.single != nil {
		packed /= 2
	}
	return 2*gatherCost*float64(len(s.entries)) + packed, s.cost
}

// pairedByEntries returns how many leading constraints meet constraint k through their entries.
func (s *semidefinite) pairedByEntries(k int) int {
	switch s.constraints[k].class {
	case sparseClass:
		return k + 1
	case lowRankClass:
		return s.sparse
	}
	return s.unpacked
}

func (s *semidefinite) AddTo(ctx context.Context, m Matrix) {
	s.each(ctx, s.unpacked, func(w *worker, k int) { s.addUnpacked(m, w, k) })
	for from := 0; from < s.packed.Rows && ctx.Err() == nil; from += batchRows {
		s.addPacked(ctx, m, from, min(from+batchRows, s.packed.Rows))
	}
}

// each calls f for 0 ≤ k < n, on all threads if the block is worth it.
func (s *semidefinite) each(ctx context.Context, n int, f func(w *worker, k int)) {
	if !s.parallel {
		for k := range n {
			f(&s.workers[0], k)
		}
		return
	}
	s.Threads.For(n, func(worker, k int) {
		if ctx.Err() == nil {
			f(&s.workers[worker], n-1-k) // the longest rows first
		}
	})
}

// addUnpacked adds the row of the sparse or low-rank constraint k.
func (s *semidefinite) addUnpacked(m Matrix, w *worker, k int) {
	c := &s.constraints[k]
	row, paired := w.row[:k+1], s.pairedByEntries(k)
	f := s.factor(w, c)
	clear(row)
	if !c.byEntry {
		s.gather(row[:paired], s.multiply(w, f).Data)
	}
	for t := range c.terms {
		l, r := f.Row(t), f.Row(c.terms+t)
		if c.byEntry {
			s.addEntries(row[:paired], l, r)
		}
		for j := paired; j <= k; j++ {
			for _, o := range s.constraints[j].outers {
				row[j] += o.weight * o.dot(l) * o.dot(r)
			}
		}
	}
	m.AddRow(c.variable, s.vars[:k+1], row)
}

// addEntries adds ⟨Aⱼ, lr'⟩ to dst for the first constraints.
func (s *semidefinite) addEntries(dst, l, r []float64) {
	r = r[:len(l)]
	from := 0
	for j, to := range s.ends[:len(dst)] {
		sum := dst[j]
		for _, e := range s.entries[from:to] {
			sum += e.half * (l[e.row]*r[e.col] + l[e.col]*r[e.row])
		}
		dst[j], from = sum, to
	}
}

// addPacked adds the rows of the packed constraints from ≤ k < to.
func (s *semidefinite) addPacked(ctx context.Context, m Matrix, from, to int) {
	batch := dense.Over(to-from, s.triangle(), s.batch)
	s.each(ctx, to-from, func(w *worker, k int) {
		c := &s.constraints[s.unpacked+from+k]
		var g dense.Matrix
		if c.stars != nil {
			g = s.multiply(w, s.factor(w, c))
		} else {
			g = s.multiplyFull(w, s.packed.Row(from+k))
		}
		pack(batch.Row(k), g)
		s.gather(w.row[:s.unpacked], g.Data)
		m.AddRow(c.variable, s.vars[:s.unpacked], w.row[:s.unpacked])
	})
	products := dense.Over(to-from, to, s.products)
	s.Threads.Gemm(dense.N, dense.T, 1, batch, s.packed.View(0, 0, to, s.triangle()), 0, products)
	vars := s.vars[s.unpacked:]
	for k := from; k < to; k++ {
		m.AddRow(vars[k], vars[:k+1], products.Row(k-from))
	}
}

// factor returns the rows lₜ and then rₜ of U·A·V = Σ lₜrₜ'.
func (s *semidefinite) factor(w *worker, c *constraint) dense.Matrix {
	u, v := s.cone.Kronecker()
	f := dense.Over(2*c.terms, s.n, w.factors)
	clear(f.Data)
	for t, o := range c.outers {
		for k, i := range o.index {
			dense.Axpy(o.weight*o.value[k], u.Row(int(i)), f.Row(t))
			dense.Axpy(o.value[k], v.Row(int(i)), f.Row(c.terms+t))
		}
	}
	for t, rest := 0, c.stars; len(rest) > 0; t++ {
		var star []entry
		star, rest = nextStar(rest)
		centre := int(star[0].row)
		copy(f.Row(t), u.Row(centre))
		if isPoint(star) {
			dense.Axpy(2*star[0].half, v.Row(centre), f.Row(c.terms+t))
			continue
		}
		va, ua := f.Row(c.terms+t), f.Row(t+1)
		for _, e := range star {
			dense.Axpy(e.half, v.Row(int(e.col)), va)
			dense.Axpy(e.half, u.Row(int(e.col)), ua)
		}
		t++
		copy(f.Row(c.terms+t), v.Row(centre))
	}
	return f
}

// multiply returns the lower triangle of Σ (lₜrₜ' + rₜlₜ') for the worker's factors f.
func (s *semidefinite) multiply(w *worker, f dense.Matrix) dense.Matrix {
	half := len(f.Data) / 2
	copy(w.factors[2*half:], f.Data[:half])
	g := dense.Over(s.n, s.n, w.whole)
	dense.Threads(1).GemmLower(dense.T, dense.N, 1, f, dense.Over(f.Rows, s.n, w.factors[half:]), 0, g)
	return g
}

// multiplyFull returns the lower triangle of U·A·V + V·A·U for a packed A.
func (s *semidefinite) multiplyFull(w *worker, halves []float64) dense.Matrix {
	n := s.n
	u, v := s.cone.Kronecker()
	a, ua, g := dense.Over(n, n, w.factors), dense.Over(n, n, w.factors[n*n:]), dense.Over(n, n, w.whole)
	for i := range n { // 2A, so that the symmetric part is the sum
		row := a.Row(i)
		for j, h := range halves[:i+1] {
			row[j] = 2 * h
		}
		row[i] *= 2
		halves = halves[i+1:]
	}
	dense.MirrorLower(a)
	dense.Threads(1).Gemm(dense.N, dense.N, 1, u, a, 0, ua)
	dense.Threads(1).Gemm(dense.N, dense.N, 1, ua, v, 0, g)
	dense.Symmetrize(g)
	return g
}
