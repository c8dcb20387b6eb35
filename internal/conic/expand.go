package conic

import (
	"cmp"
	"slices"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

// Expand returns the same block without terms. Its constant is sorted by row and column, its
// coefficients by unknown, row and column, and neither holds a zero or a repeated entry.
func (b *Block) Expand() Block {
	e := *b
	e.Terms = nil
	e.Constant = canonicalEntries(b.Constant)
	e.Coefficients = canonical(slices.Clone(b.Coefficients))
	if len(b.Terms) == 0 {
		return e
	}
	var expanded []solver.Coefficient
	for _, terms := range ByVariable(b.Terms) {
		expanded = appendExpansion(expanded, terms)
	}
	e.Coefficients = addSorted(expanded, e.Coefficients)
	return e
}

// Matrix is the explicit coefficient matrix of one unknown in a block.
type Matrix struct {
	Unknown int
	Entries []solver.Entry
}

// Matrices returns the Coefficients of b by unknown, in order. It leaves the terms out.
func (b *Block) Matrices() []Matrix {
	var all []Matrix
	for _, c := range canonical(slices.Clone(b.Coefficients)) {
		if len(all) == 0 || all[len(all)-1].Unknown != c.Var {
			all = append(all, Matrix{Unknown: c.Var})
		}
		last := &all[len(all)-1]
		last.Entries = append(last.Entries, solver.Entry{Row: c.Row, Col: c.Col, Value: c.Value})
	}
	return all
}

// ByVariable groups terms by their variable, in the order of the unknowns. Variables without
// unknowns are left out.
func ByVariable(terms []Term) [][]Term {
	sorted := slices.DeleteFunc(slices.Clone(terms), func(t Term) bool { return t.V.Len() == 0 })
	slices.SortStableFunc(sorted, func(a, b Term) int { return cmp.Compare(a.V.Offset, b.V.Offset) })
	var groups [][]Term
	for len(sorted) > 0 {
		n := 1
		for n < len(sorted) && sorted[n].V == sorted[0].V {
			n++
		}
		groups, sorted = append(groups, sorted[:n:n]), sorted[n:]
	}
	return groups
}

// appendExpansion appends the sorted coefficients of terms that share a variable.
func appendExpansion(out []solver.Coefficient, terms []Term) []solver.Coefficient {
	v, sparse := terms[0].V, make([]sparseTerm, len(terms))
	for i, t := range terms {
		sparse[i] = sparseTerm{columns(t.L), columns(t.R)}
	}
	var products []solver.Coefficient
	for _, p := range touched(v, sparse) {
		k, _ := v.Index(p.Row, p.Col)
		products = products[:0]
		for _, t := range sparse {
			products = appendOuter(products, k, 1, t.l[p.Row], t.r[p.Col])
			if v.Mirror() != 0 && p.Row != p.Col {
				products = appendOuter(products, k, v.Mirror(), t.l[p.Col], t.r[p.Row])
			}
		}
		out = append(out, canonical(products)...)
	}
	return out
}

// sparseTerm holds the nonzeros of a term's factors, by column.
type sparseTerm struct{ l, r [][]nonzero }

type nonzero struct {
	row   int
	value float64
}

func columns(a dense.Matrix) [][]nonzero {
	cols := make([][]nonzero, a.Cols)
	for i := range a.Rows {
		for j, x := range a.Row(i) {
			if x != 0 {
				cols[j] = append(cols[j], nonzero{i, x})
			}
		}
	}
	return cols
}

// touched returns the positions of the unknowns of v on which some term depends, in order.
func touched(v Variable, terms []sparseTerm) []Position {
	var found []Position
	for _, t := range terms {
		rows := occupied(t.l)
		for _, j := range occupied(t.r) {
			for _, i := range rows {
				switch _, sign := v.Index(i, j); {
				case sign == 0:
				case v.Structure == Full:
					found = append(found, Position{i, j})
				default:
					found = append(found, Position{min(i, j), max(i, j)})
				}
			}
		}
	}
	slices.SortFunc(found, func(a, b Position) int { return cmp.Or(a.Col-b.Col, a.Row-b.Row) })
	return slices.Compact(found)
}

func occupied(cols [][]nonzero) []int {
	var indices []int
	for j, c := range cols {
		if len(c) > 0 {
			indices = append(indices, j)
		}
	}
	return indices
}

// appendOuter appends the upper triangle of sign·(l·r' + r·l') as coefficients of unknown k.
func appendOuter(out []solver.Coefficient, k int, sign float64, l, r []nonzero) []solver.Coefficient {
	for _, a := range l {
		for _, b := range r {
			x := sign * a.value * b.value
			if a.row == b.row {
				x *= 2
			}
			out = append(out, solver.Coefficient{Var: k, Row: min(a.row, b.row), Col: max(a.row, b.row), Value: x})
		}
	}
	return out
}

func compareCoefficients(a, b solver.Coefficient) int {
	if a.Var != b.Var {
		return a.Var - b.Var
	}
	if a.Row != b.Row {
		return a.Row - b.Row
	}
	return a.Col - b.Col
}

// canonical sorts cs in place, adds up repeated entries and drops zeros.
func canonical(cs []solver.Coefficient) []solver.Coefficient {
	slices.SortFunc(cs, compareCoefficients)
	return sumRepeats(cs)
}

func canonicalEntries(es []solver.Entry) []solver.Entry {
	cs := make([]solver.Coefficient, len(es))
	for i, e := range es {
		cs[i] = solver.Coefficient{Row: e.Row, Col: e.Col, Value: e.Value}
	}
	var out []solver.Entry
	for _, c := range canonical(cs) {
		out = append(out, solver.Entry{Row: c.Row, Col: c.Col, Value: c.Value})
	}
	return out
}

func sumRepeats(sorted []solver.Coefficient) []solver.Coefficient {
	out := sorted[:0]
	for i := 0; i < len(sorted); {
		c := sorted[i]
		for i++; i < len(sorted) && compareCoefficients(c, sorted[i]) == 0; i++ {
			c.Value += sorted[i].Value
		}
		if c.Value != 0 {
			out = append(out, c)
		}
	}
	return out
}

// addSorted returns the sum of two canonical lists. It may overwrite a.
func addSorted(a, b []solver.Coefficient) []solver.Coefficient {
	i, j := len(a)-1, len(b)-1
	a = append(a, b...)
	for k := len(a) - 1; j >= 0; k-- {
		if i >= 0 && compareCoefficients(a[i], b[j]) > 0 {
			a[k], i = a[i], i-1
		} else {
			a[k], j = b[j], j-1
		}
	}
	return sumRepeats(a)
}
