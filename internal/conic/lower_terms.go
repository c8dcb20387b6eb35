package conic

import (
	"slices"

	"github.com/lmic-lang/lmic/internal/kron"
)

// sparseSchurShare is the share of nonzeros under which the Schur matrix is worth factorising as a
// sparse matrix, which the solver can do only if it sees the coefficients.
const sparseSchurShare = 0.1

// Compressed returns the terms of b by variable, in the order of the unknowns, each variable's at
// their least Kronecker rank. Variables whose terms cancel are left out.
func (b *Block) Compressed() []kron.Variable {
	var variables []kron.Variable
	for _, terms := range ByVariable(b.Terms) {
		v := terms[0].V
		k := kron.Variable{Offset: v.Offset, Rows: v.Rows, Cols: v.Cols, Mirror: v.Mirror(), Diagonal: v.Structure == Diagonal}
		for _, t := range terms {
			k.Terms = append(k.Terms, kron.Term{L: t.L, R: t.R, Weight: 1})
		}
		if k.Compress(); len(k.Terms) > 0 {
			variables = append(variables, k)
		}
	}
	return variables
}

// operator returns the solver's map y ↦ F(0) − F(y) in term form.
func (b *Block) operator() *kron.Operator {
	variables := b.Compressed()
	for _, v := range variables {
		for i := range v.Terms {
			v.Terms[i].Weight *= -1
		}
	}
	coefficients := canonical(slices.Clone(b.Coefficients))
	for i := range coefficients {
		coefficients[i].Value *= -1
	}
	return kron.New(b.Size, variables, coefficients)
}

// operators returns the term form of each block for which it is the cheaper one, and nil for the others.
func (p *Problem) operators() []*kron.Operator {
	operators := make([]*kron.Operator, len(p.Blocks))
	saved, coupled := 0.0, 0.0
	for k := range p.Blocks {
		b := &p.Blocks[k]
		if len(b.Terms) == 0 || b.Size < 2 {
			continue
		}
		o := b.operator()
		_, cost := o.Cost()
		unknowns, expanded := o.Expansion()
		coupled += unknowns * unknowns
		if cost < expanded {
			operators[k], saved = o, saved+expanded-cost
		}
	}
	if m := float64(len(p.Cost)); coupled < sparseSchurShare*m*m && saved < m*m*m/3 {
		clear(operators)
	}
	return operators
}
