package solver

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver/internal/classic"
)

// embedding is a problem as the classic methods know it: semidefinite blocks alone, and independent
// constraints. A nonnegative entry is a block of order 1, and a second-order z is the arrow matrix
// [z₀ z̄'; z̄ z₀·I]. The equalities of Free blocks are solved: y = origin + directions'·w.
type embedding struct {
	classic.Problem
	source *Problem

	full       dense.Matrix // the Aᵢ of all the yᵢ
	origin     []float64
	directions dense.Matrix
	inverse    dense.Matrix // gives the free x from what is left of b
}

// embeddedEntries returns the number of entries of a block's embedded matrix.
func (b *Block) embeddedEntries() int {
	switch b.Cone {
	case Free:
		return 0
	case Nonnegative:
		return b.Size
	}
	return b.Size * b.Size
}

func embed(p *Problem, t dense.Threads) (*embedding, error) {
	e := &embedding{source: p, Problem: classic.Problem{Threads: t}}
	m, entries, equalities := len(p.B), 0, 0
	for _, b := range p.Blocks {
		switch entries += b.embeddedEntries(); b.Cone {
		case Free:
			equalities += b.Size
		case Nonnegative:
			e.Orders = append(e.Orders, slices.Repeat([]int{1}, b.Size)...)
		default:
			e.Orders = append(e.Orders, b.Size)
		}
	}
	// The last row of each holds C.
	cones, free := dense.New(m+1, entries), dense.New(m+1, equalities)
	entries, equalities = 0, 0
	for k := range p.Blocks {
		if b := &p.Blocks[k]; b.Cone == Free {
			b.expand(free.View(0, equalities, m+1, b.Size), t)
			equalities += b.Size
		} else {
			b.expand(cones.View(0, entries, m+1, b.embeddedEntries()), t)
			entries += b.embeddedEntries()
		}
	}
	e.full, e.C = cones.View(0, 0, m, entries), cones.Row(m)
	if err := e.solveEqualities(free.View(0, 0, m, equalities), free.Row(m)); err != nil {
		return nil, err
	}
	t.Gemv(dense.T, -1, e.full, e.origin, 1, e.C)
	e.dropDependent()
	e.B = make([]float64, e.directions.Rows)
	t.Gemv(dense.N, 1, e.directions, p.B, 0, e.B)
	return e, nil
}

// expand writes the block's part of each Aᵢ to a row, and its part of C to the last.
func (b *Block) expand(rows dense.Matrix, t dense.Threads) {
	m := rows.Rows - 1
	natural := func(i int) dense.Matrix { return dense.Over(b.Size, b.columns(), rows.Row(i)) }
	for _, c := range b.C {
		b.add(natural(m), c.Row, c.Col, c.Value)
	}
	for _, a := range b.A {
		b.add(natural(a.Var), a.Row, a.Col, a.Value)
	}
	if b.Operator != nil {
		unit := make([]float64, m)
		for i := range unit {
			unit[i] = 1
			b.Operator.Apply(blas64.General(natural(i)), unit, int(t))
			unit[i] = 0
		}
	}
	if b.Cone != SecondOrder && b.Cone != RotatedSecondOrder {
		return
	}
	for i := range rows.Rows {
		arrow := dense.Over(b.Size, b.Size, rows.Row(i))
		z := arrow.Row(0)
		if b.Cone == RotatedSecondOrder {
			rotatePair(z)
		}
		for j := 1; j < b.Size; j++ {
			arrow.Set(j, 0, z[j])
			arrow.Set(j, j, z[0])
		}
	}
}

// dependence is the relative size below which a singular value of the equalities, or a pivot of the
// Gram matrix of the Aᵢ, is rounding error.
const dependence = 1e-13

// solveEqualities finds all solutions of f'·y = c, from the singular values of f with unit columns.
func (e *embedding) solveEqualities(f dense.Matrix, c []float64) error {
	m := f.Rows
	e.origin, e.directions, e.inverse = make([]float64, m), dense.Identity(m), dense.New(f.Cols, m)
	if m == 0 || f.Cols == 0 {
		return nil
	}
	rows, norms := f.Transpose(), make([]float64, f.Cols)
	for i := range norms {
		if norms[i] = dense.Norm(rows.Row(i)); norms[i] == 0 {
			norms[i] = 1
		}
		scaleBy(1/norms[i], rows.Row(i))
	}
	var svd mat.SVD
	if !finite(maxAbs(norms)) || !svd.Factorize(rows.Gonum(), mat.SVDThinU|mat.SVDFullV) {
		return errors.New("the equalities could not be solved")
	}
	var u, v mat.Dense
	svd.UTo(&u)
	svd.VTo(&v)
	basis, rank := dense.FromGonum(&v).Transpose(), svd.Rank(dependence)
	for k, sigma := range svd.Values(nil)[:rank] {
		for i, norm := range norms {
			dense.Axpy(u.At(i, k)/(sigma*norm), basis.Row(k), e.inverse.Row(i))
		}
	}
	e.Threads.Gemv(dense.T, 1, e.inverse, c, 0, e.origin)
	e.directions = basis.View(rank, 0, m-rank, m)
	return nil
}

// dropDependent sets A, and leaves out each direction whose matrix is a combination of those before.
func (e *embedding) dropDependent() {
	t, n := e.Threads, e.directions.Rows
	e.A = t.Mul(dense.N, dense.N, e.directions, e.full)
	gram, floor := dense.New(n, n), make([]float64, n)
	t.Syrk(dense.N, 1, e.A, 0, gram)
	noise := 0.0
	if e.inverse.Rows > 0 { // a matrix that the equalities cancel is zero only to rounding
		noise = dependence * dense.Norm(e.full.Data)
	}
	for i := range floor {
		floor[i] = max(dependence*gram.At(i, i), noise*noise)
	}
	const dropped = 0x1p800
	t.CholeskyGuarded(gram, floor, filled(n, dropped))
	kept := 0
	for i := range n {
		if pivot := gram.At(i, i); pivot*pivot != dropped {
			copy(e.A.Row(kept), e.A.Row(i))
			copy(e.directions.Row(kept), e.directions.Row(i))
			kept++
		}
	}
	e.A, e.directions = e.A.View(0, 0, kept, e.A.Cols), e.directions.View(0, 0, kept, e.directions.Cols)
}

// result returns an iterate in the terms of the source problem.
func (e *embedding) result(it classic.Iterate) *Result {
	p, t := e.source, e.Threads
	r := p.newResult()
	copy(r.Y, e.origin)
	t.Gemv(dense.T, 1, e.directions, it.Y, 1, r.Y)

	left, free := slices.Clone(p.B), make([]float64, e.inverse.Rows)
	t.Gemv(dense.N, -1, e.full, it.X, 1, left)
	t.Gemv(dense.N, 1, e.inverse, left, 0, free)

	xs, zs := it.X, it.Z
	for k := range p.Blocks {
		b, x, z := &p.Blocks[k], dense.FromGonum(r.X[k]).Data, dense.FromGonum(r.Z[k]).Data
		if b.Cone == Free {
			free = free[copy(x, free):]
			continue
		}
		copy(x, xs)
		copy(z, zs) // of an arrow matrix, the first row
		if b.Cone == SecondOrder || b.Cone == RotatedSecondOrder {
			// The adjoint of the arrow: x₀ is the trace, and x̄ twice the first row.
			for j := 1; j < b.Size; j++ {
				x[0], x[j] = x[0]+xs[j*b.Size+j], 2*x[j]
			}
		}
		if b.Cone == RotatedSecondOrder {
			rotatePair(x)
			rotatePair(z)
		}
		xs, zs = xs[b.embeddedEntries():], zs[b.embeddedEntries():]
	}
	return r
}
