package solver

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/blas/blas64"

	"github.com/lmic-lang/lmic/internal/dense"
)

const (
	// equilibrationPasses halves the exponent of an imbalance that many times.
	equilibrationPasses = 3
	// operatorProbes random combinations of the Aᵢ show the size of an Operator's entries.
	operatorProbes = 2
	// modestScale is the factor on a row's dₖ that is left alone. Equilibration cannot tell a modest
	// imbalance from the structure of the model, whose own units are then the better ones.
	modestScale = 10
)

// scaling equilibrates the problem, after Ruiz: the matrices Âᵢ = sᵢ·D·Aᵢ·D have norm 1 and rows of
// like size. The HKM and NT iterations are invariant under it, so the data is never rewritten. It
// only gives the units in which the starting point is chosen and a certificate is judged.
type scaling struct {
	vars  []float64   // sᵢ, or 0 for a variable that occurs nowhere
	norms []float64   // ‖Aᵢ‖
	rows  [][]float64 // the diagonal of D, by block. In a vector, entry k is scaled by dₖ².

	b       float64 // ‖s∘b‖, the least size of a feasible X̂ up to a factor
	forcing float64 // the norm of those entries of Ĉ that can keep y = 0 from being feasible
}

// weight returns the factor on an entry of the block in Â and Ĉ.
func (b *Block) weight(d []float64, row, col int) float64 {
	if b.Cone != Semidefinite {
		col = row
	}
	return d[row] * d[col]
}

// copies is the number of places that an entry stands for.
func (b *Block) copies(row, col int) float64 {
	if b.Cone == Semidefinite && row != col {
		return 2
	}
	return 1
}

func equilibrate(p *Problem, threads int) *scaling {
	s := &scaling{vars: make([]float64, len(p.B)), rows: make([][]float64, len(p.Blocks))}
	for k, b := range p.Blocks {
		s.rows[k] = filled(b.Size, 1)
	}
	for pass := range equilibrationPasses {
		s.normalizeVariables(p, threads)
		if pass == 0 {
			s.norms = reciprocals(s.vars)
		}
		for k := range p.Blocks {
			s.normalizeRows(&p.Blocks[k], s.rows[k], threads)
		}
	}
	s.spareModestRows()
	s.normalizeVariables(p, threads)
	s.b = weightedNorm(s.vars, p.B)
	for k, b := range p.Blocks {
		for _, e := range b.C {
			if !b.slackens(e) {
				s.forcing = math.Hypot(s.forcing, e.Value*b.weight(s.rows[k], e.Row, e.Col))
			}
		}
	}
	return s
}

func (s *scaling) row(at place) float64 { return s.rows[at.block][at.row] }

// spareModestRows divides the dₖ by their median, and moves each towards 1 by up to modestScale.
func (s *scaling) spareModestRows() {
	all := slices.Concat(s.rows...)
	slices.Sort(all)
	for _, d := range s.rows {
		for k := range d {
			d[k] /= all[len(all)/2]
			d[k] /= min(modestScale, max(1.0/modestScale, d[k]))
		}
	}
}

// slackens reports whether the entry of C lies in the block's dual cone by itself.
func (b *Block) slackens(e Entry) bool {
	switch b.Cone {
	case Semidefinite:
		return e.Value >= 0 && e.Row == e.Col
	case Nonnegative:
		return e.Value >= 0
	case SecondOrder:
		return e.Value >= 0 && e.Row == 0
	case RotatedSecondOrder:
		return e.Value >= 0 && e.Row <= 1
	}
	return false
}

// normalizeVariables sets sᵢ = 1/‖D·Aᵢ·D‖.
func (s *scaling) normalizeVariables(p *Problem, threads int) {
	clear(s.vars)
	for k := range p.Blocks {
		b, d := &p.Blocks[k], s.rows[k]
		for _, c := range b.A {
			v := c.Value * b.weight(d, c.Row, c.Col)
			s.vars[c.Var] += b.copies(c.Row, c.Col) * v * v
		}
		if b.Operator != nil {
			square := dense.New(b.Size, b.Size)
			for i, di := range d {
				square.Set(i, i, di*di)
			}
			b.Operator.AddSchurDiagonal(s.vars, blas64.General(square), blas64.General(square), threads)
		}
	}
	for i, squares := range s.vars {
		if s.vars[i] = 0; squares > 0 {
			s.vars[i] = 1 / math.Sqrt(squares)
		}
	}
}

// normalizeRows moves the largest entry of each row of the Âᵢ towards 1. The rows of a
// second-order cone move together.
func (s *scaling) normalizeRows(b *Block, d []float64, threads int) {
	largest := make([]float64, b.Size)
	see := func(row, col int, v float64) {
		v = math.Abs(v) * b.weight(d, row, col)
		if v > largest[row] {
			largest[row] = v
		}
		if b.Cone == Semidefinite && v > largest[col] {
			largest[col] = v
		}
	}
	for _, c := range b.A {
		see(c.Row, c.Col, c.Value*s.vars[c.Var])
	}
	if b.Operator != nil {
		s.probe(b, see, threads)
	}
	together := maxAbs(largest)
	for i, size := range largest {
		if size == 0 || b.Cone == SecondOrder || b.Cone == RotatedSecondOrder {
			size = together
		}
		if size > 0 && finite(size) {
			d[i] /= math.Sqrt(size)
		}
	}
}

// probe shows the entries of Σ yᵢsᵢAᵢ to see, for a few y with random entries of size near 1.
func (s *scaling) probe(b *Block, see func(row, col int, v float64), threads int) {
	random := rand.New(rand.NewPCG(1, 1))
	y, z := make([]float64, len(s.vars)), dense.New(b.Size, b.Size)
	for range operatorProbes {
		for i, si := range s.vars {
			y[i] = si * (2*random.Float64() - 1)
		}
		clear(z.Data)
		b.Operator.Apply(blas64.General(z), y, threads)
		for i := range b.Size {
			for j, v := range z.Row(i)[:i+1] {
				see(i, j, v)
			}
		}
	}
}
