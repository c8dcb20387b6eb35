package conic

import (
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

// Zero returns a zero value of the block: n×n if it is semidefinite, otherwise n×1.
func (b *Block) Zero() dense.Matrix {
	if b.Cone == solver.Semidefinite {
		return dense.New(b.Size, b.Size)
	}
	return dense.New(b.Size, 1)
}

// ZeroMultipliers returns a zero value of each block.
func (p *Problem) ZeroMultipliers() []dense.Matrix {
	x := make([]dense.Matrix, len(p.Blocks))
	for k := range x {
		x[k] = p.Blocks[k].Zero()
	}
	return x
}

// ConstantValue returns F(0).
func (b *Block) ConstantValue() dense.Matrix {
	f := b.Zero()
	for _, e := range b.Constant {
		b.add(f, e.Row, e.Col, e.Value)
	}
	return f
}

// Value returns F(y).
func (b *Block) Value(t dense.Threads, y []float64) dense.Matrix {
	f := b.ConstantValue()
	b.AddLinear(t, f, y)
	return f
}

// AddLinear adds F(y) − F(0) to f.
func (b *Block) AddLinear(t dense.Threads, f dense.Matrix, y []float64) {
	for _, c := range b.Coefficients {
		b.add(f, c.Row, c.Col, c.Value*y[c.Var])
	}
	for _, term := range b.Terms {
		half := t.Mul(dense.N, dense.T, t.Mul(dense.N, dense.N, term.L, term.V.Value(y)), term.R)
		for i := range b.Size {
			for j := range b.Size {
				f.Add(i, j, half.At(i, j)+half.At(j, i))
			}
		}
	}
}

// AddAdjoint adds ⟨Fᵢ, x⟩ to every gᵢ.
func (b *Block) AddAdjoint(t dense.Threads, g []float64, x dense.Matrix) {
	for _, c := range b.Coefficients {
		g[c.Var] += b.Multiplicity(c.Row, c.Col) * c.Value * x.At(c.Row, c.Col)
	}
	for _, term := range b.Terms {
		// ⟨L·V·R' + R·V'·L', X⟩ = 2⟨V, L'·X·R⟩
		term.V.AddGradient(g, 2, t.Mul(dense.T, dense.N, term.L, t.Mul(dense.N, dense.N, x, term.R)))
	}
}

// ConstantDot returns ⟨F(0), x⟩.
func (b *Block) ConstantDot(x dense.Matrix) float64 {
	sum := 0.0
	for _, e := range b.Constant {
		sum += b.Multiplicity(e.Row, e.Col) * e.Value * x.At(e.Row, e.Col)
	}
	return sum
}

// Multiplicity returns the number of entries of the block that a stored entry stands for.
func (b *Block) Multiplicity(row, col int) float64 {
	if b.Cone == solver.Semidefinite && row != col {
		return 2
	}
	return 1
}

func (b *Block) add(f dense.Matrix, row, col int, v float64) {
	f.Add(row, col, v)
	if b.Cone == solver.Semidefinite && row != col {
		f.Add(col, row, v)
	}
}
