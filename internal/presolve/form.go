package presolve

import (
	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

// form is the affine function Σ value·y[index] + constant. An index may repeat.
type form struct {
	parts    []part
	constant float64
}

type part struct {
	index int
	value float64
}

// plus returns f + scale·g.
func (f form) plus(scale float64, g form) form {
	sum := form{append(make([]part, 0, len(f.parts)+len(g.parts)), f.parts...), f.constant + scale*g.constant}
	for _, p := range g.parts {
		sum.parts = append(sum.parts, part{p.index, scale * p.value})
	}
	return sum
}

// place is an entry of a block.
type place struct {
	block int
	conic.Position
}

// diagonal returns the entry of row i that the cone keeps nonnegative.
func diagonal(b *conic.Block, i int) conic.Position {
	if b.Cone == solver.Semidefinite {
		return conic.Position{Row: i, Col: i}
	}
	return conic.Position{Row: i}
}

// entryForms returns n entries of F(y). slot gives the number of an entry among them, or −1.
func entryForms(b *conic.Block, n int, slot func(row, col int) int) []form {
	forms := make([]form, n)
	for _, e := range b.Constant {
		if k := slot(e.Row, e.Col); k >= 0 {
			forms[k].constant += e.Value
		}
	}
	for _, c := range b.Coefficients {
		if k := slot(c.Row, c.Col); k >= 0 {
			forms[k].parts = append(forms[k].parts, part{c.Var, c.Value})
		}
	}
	return forms
}

// addTerms adds the terms' share of entry (i, j): Σ (Lᵢₐ·Rⱼᵦ + Lⱼₐ·Rᵢᵦ)·Vₐᵦ.
func (f *form) addTerms(b *conic.Block, i, j int) {
	for _, t := range b.Terms {
		if i == j {
			f.addProduct(t.V, 2, t.L.Row(i), t.R.Row(i))
		} else {
			f.addProduct(t.V, 1, t.L.Row(i), t.R.Row(j))
			f.addProduct(t.V, 1, t.L.Row(j), t.R.Row(i))
		}
	}
}

// addProduct adds scale·l'·V·r.
func (f *form) addProduct(v conic.Variable, scale float64, l, r []float64) {
	inR := support(r)
	for _, a := range support(l) {
		for _, c := range inR {
			if k, sign := v.Index(a, c); sign != 0 {
				f.parts = append(f.parts, part{k, scale * sign * l[a] * r[c]})
			}
		}
	}
}

// termParts bounds the number of parts that addTerms gives diagonal entry i.
func termParts(b *conic.Block, i int) (n int) {
	for _, t := range b.Terms {
		n += dense.Nonzeros(t.L.View(i, 0, 1, t.L.Cols)) * dense.Nonzeros(t.R.View(i, 0, 1, t.R.Cols))
	}
	return n
}

func support(x []float64) (at []int) {
	for i, v := range x {
		if v != 0 {
			at = append(at, i)
		}
	}
	return at
}
