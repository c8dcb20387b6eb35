package kron

import (
	"gonum.org/v1/gonum/blas/blas64"

	"github.com/lmic-lang/lmic/internal/dense"
)

// Products describes the Schur matrix to the solver's preconditioner. For each symmetric variable P,
// known by its first unknown, it lists the products weight·trace(P·f·P·g) whose sum is the quadratic
// form of the terms on P. A product is definite if f and g are both semidefinite. The matrices are
// valid until the next Schur matrix.
func (o *Operator) Products(u, v blas64.General, threads int, yield func(first int, weight float64, f, g blas64.General, definite bool)) {
	o.prepare(dense.Threads(threads), dense.Matrix(u), dense.Matrix(v))
	for _, p := range o.variables {
		if p.Mirror != 1 || p.Diagonal {
			continue
		}
		var halves []term // Σ weight·l·P·r' is the whole matrix
		for _, t := range p.terms {
			if t.l == t.r {
				halves = append(halves, term{t.l, t.r, 2 * t.weight})
			} else {
				halves = append(halves, t, term{t.r, t.l, t.weight})
			}
		}
		part := func(gram dense.Matrix, a, b *factor) blas64.General {
			return blas64.General(gram.View(a.first, b.first, p.Rows, p.Rows))
		}
		for i, a := range halves { // trace(a·u·b'·v), which is the same with a and b exchanged
			for j, b := range halves[:i+1] {
				weight := a.weight * b.weight
				if j < i {
					weight *= 2
				}
				yield(p.Offset, weight, part(o.schur.gramU, a.r, b.r), part(o.schur.gramV, b.l, a.l), i == j)
			}
		}
	}
}
