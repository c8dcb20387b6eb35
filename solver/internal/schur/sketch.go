package schur

import (
	"context"
	"math"

	"github.com/lmic-lang/lmic/internal/dense"
)

const (
	// eigenCost·n³ is the cost of a symmetric eigendecomposition.
	eigenCost = 40
	// rankMargin is the dimension of the exact part over the greatest that the optimal X can have.
	rankMargin = 1.4
	// leastSpread is the ratio of the eigenvalues of U below which the Gram matrix alone does better.
	leastSpread = 8
	// leastRest is the share of a diagonal entry that is left to the rest however large the dominant
	// part seems: below it their difference is rounding.
	leastRest = 1e-13
)

// sketch approximates the Mᵢⱼ = ⟨Aᵢ, U·Aⱼ·V⟩ of an explicit semidefinite block. A sparse or low-rank
// constraint gets its exact diagonal entry. For a packed one that would cost as much as its whole
// row, so its entries are taken to be uncorrelated, with variances ρₐρᵦ/Σρ from its row norms ρ:
//
//	Mᵢᵢ ≈ (ρ'diag U)(ρ'diag V) / Σρ.
//
// A full sketch also couples the packed constraints. M is ill conditioned because U and V grow large
// on one subspace, the range of the optimal X, whose dimension k has k(k+1)/2 ≤ m. The part of M on
// the leading eigenvectors of U is therefore formed exactly, for about k/2n of the cost of M. The
// rest gets the diagonal above and the correlations of the Gram matrix ⟨Aᵢ, Aⱼ⟩.
type sketch struct {
	*semidefinite
	rest []float64 // the square roots of the diagonal that is not formed exactly

	// Only if full:
	rank       int
	columns    dense.Matrix // the exact part is columns·columns'
	sum, eigen dense.Matrix
}

// gram is what the sketches of a block share.
type gram struct {
	rowNorms    dense.Matrix // ρ, a row for each packed constraint
	correlation dense.Matrix // the Gram matrix with a unit diagonal
}

func newSketch(s *semidefinite, full bool) (*sketch, float64) {
	k := &sketch{semidefinite: s, rest: make([]float64, s.packed.Rows)}
	n, m, cost := float64(s.n), float64(s.packed.Rows), 0.0
	for _, c := range s.constraints[:s.unpacked] {
		cost += starsCost(s.n, len(c.stars)+len(c.outers)) + gatherCost*float64(c.terms*(len(c.stars)+s.n))
	}
	if full {
		k.rank = min(int(math.Ceil(rankMargin*math.Sqrt(2*m))), s.n/3)
		k.sum, k.eigen = dense.New(s.packed.Rows, s.packed.Rows), dense.New(s.n, s.n)
		k.columns = dense.New(s.packed.Rows, k.rank*(k.rank+1)/2)
		r := float64(k.rank)
		cost += eigenCost*n*n*n + m*(n*n*(2*r+2*VectorCost)+m*r*r/2)
	}
	return k, cost + 4*VectorCost*m*n
}

// worthCoupling reports whether a full sketch is small beside the packed constraints themselves.
func (s *semidefinite) worthCoupling() bool {
	return s.packed.Rows > 0 && s.triangle() >= 4*s.packed.Rows
}

func (s *sketch) AddTo(ctx context.Context, m Matrix) {
	s.each(ctx, s.unpacked, func(w *worker, k int) {
		w.row[0] = s.diagonalEntry(w, k)
		m.AddRow(s.vars[k], s.vars[k:k+1], w.row[:1])
	})
	if s.packed.Rows == 0 {
		return
	}
	if s.gram.rowNorms.Data == nil {
		s.measureRows(ctx)
	}
	vars := s.vars[s.unpacked:]
	if s.rank == 0 {
		s.setRest(dense.New(s.n, 0), nil)
		for k, r := range s.rest {
			m.AddOuter(r*r, vars[k:k+1], []float64{1})
		}
		return
	}
	if s.gram.correlation.Data == nil {
		s.correlate()
	}
	g, theta := s.dominant()
	if s.setRest(g, theta); g.Cols > 0 {
		s.project(ctx, g, theta)
	}
	s.Threads.Syrk(dense.N, 1, s.columns.View(0, 0, len(vars), g.Cols*(g.Cols+1)/2), 0, s.sum)
	for i, ri := range s.rest {
		row := s.sum.Row(i)[:i+1]
		for j, c := range s.gram.correlation.Row(i)[:i+1] {
			row[j] += ri * c * s.rest[j]
		}
		m.AddRow(vars[i], vars[:i+1], row)
	}
}

// diagonalEntry returns ⟨A, U·A·V⟩ for the unpacked constraint k.
func (s *sketch) diagonalEntry(w *worker, k int) (sum float64) {
	c, from := &s.constraints[k], 0
	if k > 0 {
		from = s.ends[k-1]
	}
	f := s.factor(w, c)
	for t := range c.terms {
		l, r := f.Row(t), f.Row(c.terms+t)
		for _, o := range c.outers {
			sum += o.weight * o.dot(l) * o.dot(r)
		}
		if c.outers == nil {
			for _, e := range s.entries[from:s.ends[k]] {
				sum += e.half * (l[e.row]*r[e.col] + l[e.col]*r[e.row])
			}
		}
	}
	return sum
}

// measureRows computes the squared row norms of the packed constraints.
func (s *sketch) measureRows(ctx context.Context) {
	m := s.packed.Rows
	s.gram.rowNorms = dense.New(m, s.n)
	s.each(ctx, m, func(_ *worker, k int) {
		rho, halves := s.gram.rowNorms.Row(k), s.packed.Row(k)
		for a := range rho {
			for b, h := range halves[:a] {
				rho[b] += h * h
			}
			rho[a] = dense.Dot(halves[:a], halves) + 4*halves[a]*halves[a]
			halves = halves[a+1:]
		}
	})
}

// correlate computes the Gram matrix. The packed halves count a diagonal entry half as much as they
// should, so the diagonals are added once more.
func (s *sketch) correlate() {
	m := s.packed.Rows
	diagonals := dense.New(m, s.n)
	for k := range m {
		for a := range s.n {
			diagonals.Set(k, a, s.packed.At(k, a*(a+3)/2))
		}
	}
	s.gram.correlation = dense.New(m, m)
	s.Threads.Syrk(dense.N, 1, s.packed, 0, s.gram.correlation)
	s.Threads.Syrk(dense.N, 1, diagonals, 1, s.gram.correlation)
	norms := make([]float64, m)
	for i := range m {
		norms[i] = math.Sqrt(s.gram.correlation.At(i, i))
		for j, c := range s.gram.correlation.Row(i)[:i+1] {
			s.gram.correlation.Set(i, j, c/norms[i]/norms[j])
		}
	}
}

// dominant returns G and θ such that U and V are GG' and G·diag(θ)·G' on the leading eigenvectors of
// U. If none stands out, or rounding forbids it, G has no columns.
func (s *sketch) dominant() (g dense.Matrix, theta []float64) {
	u, v := s.cone.Kronecker()
	s.eigen.CopyFrom(u)
	lambda, ok := s.Threads.SymEigen(s.eigen)
	if !ok || !(lambda[s.n-s.rank] > 0) || lambda[s.n-1] < leastSpread*lambda[0] {
		return dense.New(s.n, 0), nil
	}
	leading := s.eigen.View(0, s.n-s.rank, s.n, s.rank)
	root, inverse := leading.Clone(), leading.Clone() // Q·Λ^(±1/2)
	for a, l := range lambda[s.n-s.rank:] {
		l = math.Sqrt(l)
		for i := range s.n {
			root.Row(i)[a] *= l
			inverse.Row(i)[a] /= l
		}
	}
	rotation := s.Threads.Mul(dense.T, dense.N, inverse, s.Threads.Mul(dense.N, dense.N, v, inverse))
	if theta, ok = s.Threads.SymEigen(rotation); !ok || !(theta[0] > 0) {
		return dense.New(s.n, 0), nil
	}
	return s.Threads.Mul(dense.N, dense.N, root, rotation), theta
}

// setRest estimates the diagonal of M less that of its part on the columns of g.
func (s *sketch) setRest(g dense.Matrix, theta []float64) {
	u, v := s.cone.Kronecker()
	const wholeU, wholeV, partU, partV, one = 0, 1, 2, 3, 4
	diagonals := dense.New(one+1, s.n)
	for i := range s.n {
		diagonals.Set(wholeU, i, u.At(i, i))
		diagonals.Set(wholeV, i, v.At(i, i))
		diagonals.Set(one, i, 1)
		for a, t := range theta {
			diagonals.Add(partU, i, g.At(i, a)*g.At(i, a))
			diagonals.Add(partV, i, g.At(i, a)*g.At(i, a)*t)
		}
	}
	sums := s.Threads.Mul(dense.N, dense.T, s.gram.rowNorms, diagonals)
	for k := range s.rest {
		p := sums.Row(k)
		whole := p[wholeU] * p[wholeV]
		s.rest[k] = math.Sqrt(max(whole-p[partU]*p[partV], leastRest*whole) / p[one])
	}
}

// project sets the row of each constraint in columns to the triangle of G'AG, weighted so that two
// rows have the inner product ⟨Aᵢ, GG'·Aⱼ·G·diag(θ)·G'⟩.
func (s *sketch) project(ctx context.Context, g dense.Matrix, theta []float64) {
	n, r := s.n, g.Cols
	var weights []float64
	for a, ta := range theta {
		for _, tb := range theta[:a] {
			weights = append(weights, math.Sqrt(ta+tb))
		}
		weights = append(weights, math.Sqrt(ta))
	}
	s.each(ctx, s.packed.Rows, func(w *worker, k int) {
		grow(&w.factors, n*r+r*r)
		h, hg, b := dense.Over(n, n, w.whole), dense.Over(n, r, w.factors), dense.Over(r, r, w.factors[n*r:])
		halves := s.packed.Row(k)
		for i := range n { // A = H + H'
			halves = halves[copy(h.Row(i), halves[:i+1]):]
		}
		hg.CopyFrom(g)
		dense.Threads(1).Trmm(dense.Left, dense.N, h, hg)
		dense.Threads(1).Gemm(dense.T, dense.N, 2, g, hg, 0, b)
		dense.Symmetrize(b)
		row := s.columns.Row(k)
		pack(row, b)
		for e, weight := range weights {
			row[e] *= weight
		}
	})
}
