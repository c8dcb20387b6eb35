package kron

import (
	"gonum.org/v1/gonum/blas/blas64"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

// Operator is a block in term form. It holds its own workspace, so it serves one solve at a time.
type Operator struct {
	size      int
	variables []variable
	explicit  []explicit
	factors   []*factor
	identity  *factor // among the factors if there are explicit coefficients
	width     int     // of all the factors, side by side

	sum, left, right []float64 // workspace of Apply and Adjoint
	schur            assembly
}

type variable struct {
	Variable
	terms []term
}

type term struct {
	l, r   *factor
	weight float64
}

// explicit is the sparse part of the matrix of one unknown, sorted by rows.
type explicit struct {
	unknown int
	entries []solver.Coefficient
	rows    int // that hold an entry
}

// New returns the operator of a block of the given size. The variables come in the order of their
// unknowns, and the coefficients are sorted by unknown and row. An unknown may have both.
func New(size int, variables []Variable, coefficients []solver.Coefficient) *Operator {
	o := &Operator{size: size}
	for _, v := range variables {
		terms := make([]term, len(v.Terms))
		for i, t := range v.Terms {
			terms[i] = term{o.factor(t.L), o.factor(t.R), t.Weight}
		}
		o.variables = append(o.variables, variable{v, terms})
	}
	for len(coefficients) > 0 {
		e, n := explicit{unknown: coefficients[0].Var}, 0
		for ; n < len(coefficients) && coefficients[n].Var == e.unknown; n++ {
			if n == 0 || coefficients[n].Row != coefficients[n-1].Row {
				e.rows++
			}
		}
		e.entries, coefficients = coefficients[:n], coefficients[n:]
		o.explicit = append(o.explicit, e)
	}
	if len(o.explicit) > 0 {
		o.identity = o.factor(dense.Identity(size))
	}
	return o
}

func (o *Operator) factor(a dense.Matrix) *factor {
	for _, f := range o.factors {
		if same(f.Matrix, a) {
			return f
		}
	}
	f := newFactor(a, o.width)
	o.factors, o.width = append(o.factors, f), o.width+a.Cols
	return f
}

// reserve allocates the workspace of Apply and Adjoint on first use, since an operator may be
// built only to ask its cost.
func (o *Operator) reserve() {
	if o.sum != nil {
		return
	}
	n := o.size
	for _, f := range o.factors {
		n = max(n, f.Cols)
	}
	o.sum, o.left, o.right = make([]float64, o.size*o.size), make([]float64, n*n), make([]float64, n*n)
}

// Apply adds Σ yᵢ Aᵢ to both triangles of z.
func (o *Operator) Apply(z blas64.General, y []float64, threads int) {
	o.reserve()
	t, out, half := dense.Threads(threads), dense.Matrix(z), dense.Over(o.size, o.size, o.sum)
	clear(o.sum)
	for _, v := range o.variables {
		for _, term := range v.terms {
			value, lv := dense.Over(v.Rows, v.Cols, o.left), dense.Over(o.size, v.Cols, o.right)
			v.unpack(value, term.weight, y)
			term.l.multiply(t, dense.N, value, 0, lv)
			term.r.multiply(t, dense.N, transposeInto(o.left, lv), 1, half)
		}
	}
	for _, e := range o.explicit {
		for _, c := range e.entries {
			half.Add(c.Row, c.Col, halved(c)*y[e.unknown])
		}
	}
	mirror := transposeInto(o.left, half)
	dense.Axpy(1, half.Data, mirror.Data)
	for i := range o.size {
		dense.Axpy(1, mirror.Row(i), out.Row(i))
	}
}

// halved returns the entry of H for which a coefficient stands in H + H'.
func halved(c solver.Coefficient) float64 {
	if c.Row == c.Col {
		return c.Value / 2
	}
	return c.Value
}

// Adjoint adds ⟨Aᵢ, x⟩ to every yᵢ.
func (o *Operator) Adjoint(y []float64, x blas64.General, threads int) {
	o.reserve()
	t, in := dense.Threads(threads), dense.Matrix(x)
	for _, v := range o.variables {
		for _, term := range v.terms { // ⟨L·V·R' + R·V'·L', X⟩ = 2⟨V, L'·X·R⟩
			rx, lxr := dense.Over(v.Cols, o.size, o.left), dense.Over(v.Rows, v.Cols, o.left)
			term.r.multiply(t, dense.T, in, 0, rx)
			term.l.multiply(t, dense.T, transposeInto(o.right, rx), 0, lxr)
			v.addGradient(y, 2*term.weight, lxr)
		}
	}
	for _, e := range o.explicit {
		for _, c := range e.entries {
			y[e.unknown] += 2 * halved(c) * in.At(c.Row, c.Col)
		}
	}
}
