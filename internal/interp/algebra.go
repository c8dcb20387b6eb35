package interp

import (
	"slices"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/expr"
)

// The operations of this file serve constants and expressions of the variables alike, real or complex.
// They check nothing: their callers have seen to the shapes.

// folded returns n, or its value if its operands are constant.
func folded(n *expr.Node) *expr.Node { return foldedOn(1, n) }

func foldedOn(t dense.Threads, n *expr.Node) *expr.Node {
	if n.Leaf != nil || slices.ContainsFunc(n.Args, func(a *expr.Node) bool { return a.Op != expr.OpConstant }) {
		return n
	}
	values := make([]dense.Matrix, len(n.Args))
	for k, a := range n.Args {
		values[k] = a.Value
	}
	return expr.Constant(n.Apply(t, values))
}

// linear applies a real linear map to both parts of m.
func (m matrix) linear(f func(*expr.Node) *expr.Node) matrix {
	result := matrix{re: folded(f(m.re))}
	if m.im != nil {
		result.im = folded(f(m.im))
	}
	return result.narrowed()
}

// moved applies a map that only moves entries.
func (m matrix) moved(f func(*expr.Node) *expr.Node) matrix {
	result := m.linear(f)
	result.logical = m.logical
	return result
}

// addParts returns a + b, where nil is zero.
func addParts(a, b *expr.Node) *expr.Node {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	}
	return folded(expr.Add(a, b))
}

func negatePart(a *expr.Node) *expr.Node {
	if a == nil {
		return nil
	}
	return folded(expr.Negate(a))
}

func (m matrix) plus(b matrix) matrix {
	return matrix{re: addParts(m.re, b.re), im: addParts(m.im, b.im)}.narrowed()
}

func (m matrix) negated() matrix   { return m.linear(expr.Negate) }
func (m matrix) conjugate() matrix { return matrix{m.re, negatePart(m.im), m.logical} }
func (m matrix) transpose() matrix { return m.moved(expr.Transpose) }
func (m matrix) adjoint() matrix   { return m.transpose().conjugate() }
func (m matrix) real() matrix      { return matrix{re: m.re} }

func (m matrix) imaginary() matrix {
	if m.im == nil {
		return zeros(m.rows(), m.cols())
	}
	return matrix{re: m.im}
}

// bilinear extends a product of real matrices, one of them constant, to complex ones.
func bilinear(a, b matrix, f func(x, y *expr.Node) *expr.Node) matrix {
	if a.im == nil && b.im == nil {
		return matrix{re: f(a.re, b.re)}
	}
	part := func(x, y *expr.Node) *expr.Node {
		if x == nil || y == nil {
			return nil
		}
		return f(x, y)
	}
	return matrix{
		re: addParts(part(a.re, b.re), negatePart(part(a.im, b.im))),
		im: addParts(part(a.re, b.im), part(a.im, b.re)),
	}.narrowed()
}

// product returns the matrix product.
func product(t dense.Threads, a, b matrix) matrix {
	return bilinear(a, b, func(x, y *expr.Node) *expr.Node { return foldedOn(t, expr.Product(x, y)) })
}

// times returns the entrywise product. A scalar is spread.
func (m matrix) times(b matrix) matrix {
	if !b.constant() {
		m, b = b, m
	}
	return bilinear(m, b, func(x, y *expr.Node) *expr.Node { return folded(expr.Times(x, y)) })
}

// over returns the entrywise quotient by a constant with no zero, a scalar or of m's shape.
func (m matrix) over(b matrix) matrix {
	if b.im != nil {
		return m.times(mapComplex(b.rows(), b.cols(), func(k int) complex128 { return 1 / b.at(k) }))
	}
	return m.linear(func(x *expr.Node) *expr.Node { return expr.Quotient(x, b.re) })
}

// spread returns m, or the scalar m at every entry of the given shape.
func (m matrix) spread(rows, cols int) matrix {
	if !m.scalar() || rows == 1 && cols == 1 {
		return m
	}
	return m.times(ones(rows, cols))
}

// sized returns the identity at order n.
func (e identity) sized(n int) matrix {
	if n == 1 {
		return e.scale
	}
	return e.scale.times(constant(dense.Identity(n)))
}

func (m matrix) selected(rows, cols []int) matrix {
	return m.moved(func(x *expr.Node) *expr.Node { return expr.Select(x, rows, cols) })
}

// gathered returns the matrix whose entry (i, j) is the entry source(i, j) of m, counted by rows, or 0
// where that is negative.
func (m matrix) gathered(rows, cols int, source func(i, j int) int) matrix {
	index := make([]int, rows*cols)
	for k := range index {
		index[k] = source(k/cols, k%cols)
	}
	return m.moved(func(x *expr.Node) *expr.Node { return expr.Gather(x, rows, cols, index) })
}

// byColumns returns the position by rows of the entry that is k-th by columns.
func (m matrix) byColumns(k int) int { return k%m.rows()*m.cols() + k/m.rows() }

// reshaped returns the entries of m, in their order by columns, in another shape.
func (m matrix) reshaped(rows, cols int) matrix {
	switch {
	case rows == m.rows() && cols == m.cols():
		return m
	case m.vector() && rows == m.cols() && cols == m.rows():
		return m.transpose()
	}
	return m.gathered(rows, cols, func(i, j int) int { return m.byColumns(j*rows + i) })
}

func (m matrix) column() matrix { return m.reshaped(m.size(), 1) }
func (m matrix) row() matrix    { return m.reshaped(1, m.size()) }

// reduced applies expr.OpSum to any matrix, or a later operation to a real one.
func (m matrix) reduced(op expr.Op) matrix {
	return m.linear(func(x *expr.Node) *expr.Node { return expr.Reduce(op, x) })
}

// embedded returns a real matrix itself, and [re −im; im re] for a complex one.
func (m matrix) embedded() matrix {
	if m.im == nil {
		return m
	}
	return concatenate(concatenate(m.real(), m.imaginary().negated(), false), concatenate(m.imaginary(), m.real(), false), true)
}

// stacked returns a real matrix itself, and [re; im] for a complex one.
func (m matrix) stacked() matrix {
	if m.im == nil {
		return m
	}
	return concatenate(m.real(), m.imaginary(), true)
}

// concatenate returns [a; b] or [a, b].
func concatenate(a, b matrix, vertically bool) matrix {
	var s assembly
	s.place(a, 0, 0)
	if vertically {
		s.place(b, a.rows(), 0)
		return s.matrix(a.rows()+b.rows(), a.cols())
	}
	s.place(b, 0, a.cols())
	return s.matrix(a.rows(), a.cols()+b.cols())
}

// assembly is a block matrix in the making.
type assembly struct {
	parts   [2][]*expr.Node // real and imaginary
	origins [2][]conic.Position
	numeric bool // some block is not logical
}

func (s *assembly) place(m matrix, row, col int) {
	if m.size() == 0 {
		return
	}
	s.numeric = s.numeric || !m.logical
	for k, part := range [2]*expr.Node{m.re, m.im} {
		if part != nil {
			s.parts[k], s.origins[k] = append(s.parts[k], part), append(s.origins[k], conic.Position{Row: row, Col: col})
		}
	}
}

func (s *assembly) matrix(rows, cols int) matrix {
	m := matrix{re: folded(expr.Blocks(rows, cols, s.parts[0], s.origins[0])), logical: !s.numeric && len(s.parts[0]) > 0}
	if s.parts[1] != nil {
		m.im = folded(expr.Blocks(rows, cols, s.parts[1], s.origins[1]))
	}
	return m
}

// mapComplex returns the constant whose entry k, counted by rows, is entry(k).
func mapComplex(rows, cols int, entry func(k int) complex128) matrix {
	re, im := dense.New(rows, cols), dense.Matrix{}
	for k := range re.Data {
		z := entry(k)
		if re.Data[k] = real(z); imag(z) != 0 {
			if im.Data == nil {
				im = dense.New(rows, cols)
			}
			im.Data[k] = imag(z)
		}
	}
	if im.Data == nil {
		return constant(re)
	}
	return matrix{re: expr.Constant(re), im: expr.Constant(im)}
}

// count returns first, first+1, …, n numbers in all.
func count(first, n int) []int {
	index := make([]int, n)
	for k := range index {
		index[k] = first + k
	}
	return index
}
