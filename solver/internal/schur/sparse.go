package schur

import (
	"context"
	"math"
	"slices"

	"github.com/lmic-lang/lmic/internal/cholesky"
	"github.com/lmic-lang/lmic/internal/dense"
)

// sparseMatrix is a Matrix S + Σ wvv' with S sparse and a few long v, the "dense columns". Its
// factor has the product form of Goldfarb and Scheinberg (2004), L·L₁⋯Lₖ·√D, with LL' = S. Unlike
// the Sherman-Morrison formula, that stays accurate when S alone is nearly singular.
type sparseMatrix struct {
	Layout
	values []float64
	factor *cholesky.Factor

	updates []update // room for all; the first used are set
	used    int
	d       []float64 // D during Factor, then 1/√D
}

// update is a long outer product. Factor turns it into Lₖ, the identity plus the strict lower
// triangle of pβ'.
type update struct {
	weight  float64
	p, beta []float64
}

func newSparse(l Layout, t dense.Threads) *sparseMatrix {
	s := &sparseMatrix{Layout: l, values: make([]float64, len(l.pattern.Rows)), factor: l.analysis.NewFactor(t)}
	s.d = make([]float64, l.order)
	for range l.long {
		s.updates = append(s.updates, update{p: make([]float64, l.order), beta: make([]float64, l.order)})
	}
	return s
}

func (s *sparseMatrix) Reset() {
	clear(s.values)
	s.used = 0
}

// find returns the place of row i in column j, which is not before from.
func (s *sparseMatrix) find(i, j int32, from int) int {
	if s.pattern.Rows[from] == i {
		return from
	}
	k, _ := slices.BinarySearch(s.pattern.Rows[from:s.pattern.Start[j+1]], i)
	return from + k
}

func (s *sparseMatrix) AddRow(i int32, cols []int32, values []float64) {
	for k, j := range cols {
		s.values[s.find(max(i, j), min(i, j), s.pattern.Start[min(i, j)])] += values[k]
	}
}

func (s *sparseMatrix) AddOuter(weight float64, vars []int32, v []float64) {
	if len(vars) > s.longest {
		u := &s.updates[s.used]
		s.used++
		u.weight = weight
		clear(u.p)
		sparseVector{vars, v}.addTo(u.p, 1)
		return
	}
	for k, j := range vars {
		at, scale := s.pattern.Start[j], weight*v[k]
		for e := k; e < len(vars); e++ {
			at = s.find(vars[e], j, at)
			s.values[at] += scale * v[e]
			at++
		}
	}
}

func (s *sparseMatrix) Diagonal(d []float64) {
	for j := range d {
		d[j] = s.values[s.pattern.Start[j]]
	}
	for _, u := range s.updates[:s.used] {
		for j, v := range u.p {
			d[j] += u.weight * v * v
		}
	}
}

func (s *sparseMatrix) Factor(_ context.Context, shift []float64) bool {
	for j, v := range shift {
		s.values[s.pattern.Start[j]] += v
		s.d[j] = 1
	}
	if _, ok := s.factor.Factorize(s.values, cholesky.Guard{}); !ok {
		return false
	}
	// The negative terms come last, so that every partial sum is positive definite.
	updates := s.updates[:s.used]
	slices.SortStableFunc(updates, func(a, b update) int {
		return int(math.Copysign(1, b.weight) - math.Copysign(1, a.weight))
	})
	for k, u := range updates {
		s.forward(u.p, updates[:k])
		if !u.absorb(s.d) {
			return false
		}
	}
	for j, d := range s.d {
		s.d[j] = 1 / math.Sqrt(d)
	}
	return true
}

// absorb factors D + weight·pp' as Lₖ·D·Lₖ' with a new D, and reports whether that is positive.
func (u update) absorb(d []float64) bool {
	weight := u.weight
	for j, p := range u.p {
		pivot := d[j] + weight*p*p
		if !(pivot > 0) {
			return false
		}
		u.beta[j] = weight * p / pivot
		weight *= d[j] / pivot
		d[j] = pivot
	}
	return true
}

// forward solves with L and then with the factors of the updates.
func (s *sparseMatrix) forward(v []float64, updates []update) {
	s.factor.Forward(v)
	for _, u := range updates {
		sum := 0.0
		for j, p := range u.p {
			v[j] -= p * sum
			sum += u.beta[j] * v[j]
		}
	}
}

func (s *sparseMatrix) Forward(b dense.Matrix) {
	for i := range b.Rows {
		v := b.Row(i)
		s.forward(v, s.updates[:s.used])
		for j, d := range s.d {
			v[j] *= d
		}
	}
}

func (s *sparseMatrix) Backward(v []float64) {
	for j, d := range s.d {
		v[j] *= d
	}
	for _, u := range slices.Backward(s.updates[:s.used]) {
		sum := 0.0
		for j, p := range slices.Backward(u.p) {
			v[j] -= u.beta[j] * sum
			sum += p * v[j]
		}
	}
	s.factor.Backward(v)
}
