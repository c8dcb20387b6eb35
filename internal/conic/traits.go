package conic

import (
	"iter"
	"slices"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

// HasObjective reports whether some feasible points are better than others.
func (p *Problem) HasObjective() bool {
	return slices.ContainsFunc(p.Cost, func(c float64) bool { return c != 0 }) ||
		slices.ContainsFunc(p.Blocks, func(b Block) bool { return b.LogDet != 0 })
}

// HasStrict reports whether some block is strict.
func (p *Problem) HasStrict() bool {
	return slices.ContainsFunc(p.Blocks, func(b Block) bool { return b.Strict })
}

// Homogeneous reports whether F(0) = 0 for every block, so that the feasible set is a cone.
func (p *Problem) Homogeneous() bool {
	return !slices.ContainsFunc(p.Blocks, func(b Block) bool {
		return slices.ContainsFunc(b.Constant, func(e solver.Entry) bool { return e.Value != 0 })
	})
}

// Constraints returns the feasibility problem of p. The argument of a log det must be definite.
func (p *Problem) Constraints() *Problem {
	q := &Problem{Cost: make([]float64, len(p.Cost)), Blocks: slices.Clone(p.Blocks)}
	for k := range q.Blocks {
		b := &q.Blocks[k]
		b.Strict, b.LogDet = b.Strict || b.LogDet != 0, 0
	}
	return q
}

// Closure returns p with every strict block made non-strict.
func (p *Problem) Closure() *Problem {
	q := &Problem{Cost: p.Cost, Offset: p.Offset, Blocks: slices.Clone(p.Blocks)}
	for k := range q.Blocks {
		q.Blocks[k].Strict = false
	}
	return q
}

// Used reports for each unknown whether some block depends on it. A matrix variable in a term
// counts as a whole.
func (p *Problem) Used() []bool {
	used := make([]bool, len(p.Cost))
	for _, v := range p.TermVariables() {
		for k := range v.Unknowns() {
			used[k] = true
		}
	}
	for _, b := range p.Blocks {
		for _, c := range b.Coefficients {
			used[c.Var] = used[c.Var] || c.Value != 0
		}
	}
	return used
}

// TermVariables returns the distinct variables that stand in terms, in order of appearance.
func (p *Problem) TermVariables() []Variable {
	var all []Variable
	seen := map[Variable]bool{}
	for _, b := range p.Blocks {
		for _, t := range b.Terms {
			if !seen[t.V] {
				seen[t.V] = true
				all = append(all, t.V)
			}
		}
	}
	return all
}

// Len returns the number of distinct entries of the block.
func (b *Block) Len() int {
	if b.Cone == solver.Semidefinite {
		return b.Size * (b.Size + 1) / 2
	}
	return b.Size
}

// Positions yields the distinct entries of the block with their number, in the order of svec.
func (b *Block) Positions() iter.Seq2[int, Position] { return b.layout().Unknowns() }

// Index returns the number that Positions gives an entry.
func (b *Block) Index(row, col int) int {
	k, _ := b.layout().Index(row, col)
	return k
}

func (b *Block) layout() Variable {
	if b.Cone == solver.Semidefinite {
		return Variable{Rows: b.Size, Cols: b.Size, Structure: Symmetric}
	}
	return Variable{Rows: b.Size, Cols: 1}
}

// SetEntry sets an entry of a value of the block, with its mirror image.
func (b *Block) SetEntry(f dense.Matrix, row, col int, v float64) {
	f.Set(row, col, v)
	if b.Cone == solver.Semidefinite {
		f.Set(col, row, v)
	}
}

// Entries returns the nonzero entries of a value of the block.
func (b *Block) Entries(f dense.Matrix) []solver.Entry {
	var entries []solver.Entry
	for _, at := range b.Positions() {
		if v := f.At(at.Row, at.Col); v != 0 {
			entries = append(entries, solver.Entry{Row: at.Row, Col: at.Col, Value: v})
		}
	}
	return entries
}

// BoundsVariable reports whether the block is a constant plus one matrix variable, with its rows and
// columns perhaps scaled and permuted: P ⪰ 0, or P ⪯ I.
func (b *Block) BoundsVariable() bool {
	return len(b.Terms) == 1 && len(b.Coefficients) == 0 && isMonomial(b.Terms[0].L) && isMonomial(b.Terms[0].R) &&
		b.Terms[0].V.Structure == Symmetric && b.Terms[0].V.Rows == b.Size && sameSupport(b.Terms[0].L, b.Terms[0].R)
}

// isMonomial reports whether no row of a has two nonzeros.
func isMonomial(a dense.Matrix) bool {
	for i := range a.Rows {
		seen := false
		for _, v := range a.Row(i) {
			if v != 0 && seen {
				return false
			}
			seen = seen || v != 0
		}
	}
	return true
}

func sameSupport(a, b dense.Matrix) bool {
	for i := range a.Rows {
		if !slices.EqualFunc(a.Row(i), b.Row(i), func(x, y float64) bool { return (x == 0) == (y == 0) }) {
			return false
		}
	}
	return true
}
