package interp

import (
	"math"
	"slices"

	"github.com/lmic-lang/lmic/internal/expr"
	"github.com/lmic-lang/lmic/internal/plural"
)

func affineBuiltins() []builtin {
	mapping := func(f func(matrix) matrix) func(*call) operand { return func(c *call) operand { return c.mapped(f) } }
	return []builtin{
		{signature: "He(X)", run: hermitianSum, help: "X + X'."},
		{signature: "trace(X)", run: func(c *call) operand { return trace(c.squareMatrix(0)) }, help: "The sum of the diagonal entries."},
		{signature: "dot(A, B)", run: dot, help: "The trace inner product trace(A'*B), of two matrices of one shape or two vectors of one length."},
		{signature: "sum(X[, dim])", run: func(c *call) operand { return sum(c, false) },
			help: "The sum of a vector, or the row of the sums of each column. With dim = 2, the column of the sums of each row. All entries are summed by sum(X(:))."},
		{signature: "mean(X[, dim])", run: func(c *call) operand { return sum(c, true) }, help: "Like sum, divided by the number of terms."},
		{signature: "diag(X[, k])", run: diag,
			help: "The diagonal of a matrix as a column, or the diagonal matrix of a vector. With k, the k-th diagonal above the main one."},
		{signature: "blkdiag(A, …)", run: blockDiagonal, traits: spreadsLists, help: "The block-diagonal matrix of the arguments. A list stands for its items."},
		{signature: "kron(A, B)", run: kronecker, help: "The Kronecker product, whose block (i, j) is A(i,j)*B."},
		{signature: "repmat(X, m[, n])", run: repeat, help: "The matrix of m×n copies of X."},
		{signature: "vec(X)", run: func(c *call) operand { return c.matrix(0).column() }, help: "The columns of X one below another, as X(:)."},
		{signature: "reshape(X, m[, n])", run: reshape, help: "The entries of X, column by column, as an m×n matrix. One size may be [], and follows from the other."},
		{signature: "svec(X)", run: svec,
			help: "The upper triangle of a symmetric matrix by columns, with the entries off the diagonal times √2, so that dot(svec(X), svec(Y)) is dot(X, Y)."},
		{signature: "smat(v)", run: smat, help: "The symmetric matrix X with svec(X) = v."},
		{signature: "toeplitz(c[, r])", run: toeplitz,
			help: "The matrix that is constant along its diagonals, with first column c and first row r. With one argument, the symmetric or Hermitian one with that first row."},
		{signature: "hankel(c[, r])", run: hankel,
			help: "The matrix that is constant along its antidiagonals, with first column c and last row r, or zeros below the antidiagonal."},
		{signature: "triu(X[, k])", run: func(c *call) operand { return triangle(c, 1) }, help: "X with zeros below its diagonal, or below the k-th diagonal."},
		{signature: "tril(X[, k])", run: func(c *call) operand { return triangle(c, -1) }, help: "X with zeros above its diagonal, or above the k-th diagonal."},
		{signature: "real(X)", run: mapping(matrix.real), help: "The real part."},
		{signature: "imag(X)", run: mapping(matrix.imaginary), help: "The imaginary part."},
		{signature: "conj(X)", run: mapping(matrix.conjugate), help: "The complex conjugate of each entry."},
		{signature: "transpose(X)", run: mapping(matrix.transpose), help: "X.', the transpose without conjugation."},
	}
}

func hermitianSum(c *call) operand {
	if _, ok := c.args[0].(identity); !ok {
		c.squareMatrix(0)
	}
	return c.mapped(func(m matrix) matrix { return m.plus(m.adjoint()) })
}

func trace(m matrix) matrix { return diagonalOf(m, 0).reduced(expr.OpSum) }

// diagonalOf returns the k-th diagonal above the main one.
func diagonalOf(m matrix, k int) matrix {
	top, left := max(-k, 0), max(k, 0)
	return m.gathered(max(0, min(m.rows()-top, m.cols()-left)), 1, func(i, _ int) int { return (top+i)*m.cols() + left + i })
}

func dot(c *call) operand {
	a, b, noSize := c.sides()
	switch {
	case noSize:
		panic(unsized(c.span))
	case a.vector() && b.vector() && a.size() == b.size():
		b = b.reshaped(a.rows(), a.cols())
	case !a.sameShape(b):
		panic(c.mismatch())
	}
	if !a.constant() && !b.constant() {
		return c.postpone(1, 1, c.notLinear(a, b))
	}
	// Each real product is summed on its own, which is the form that the lowering knows as an inner product.
	return bilinear(a.conjugate(), b, func(x, y *expr.Node) *expr.Node {
		return matrix{re: x}.times(matrix{re: y}).reduced(expr.OpSum).re
	})
}

func sum(c *call, mean bool) operand {
	m := c.matrix(0)
	var total matrix
	switch down := c.direction(m, 1); {
	case down && m.cols() == 1 || !down && m.rows() == 1 || m.rows()+m.cols() == 0 && !c.has(1):
		total = m.reduced(expr.OpSum)
	case down:
		total = product(1, ones(1, m.rows()), m)
	default:
		total = product(1, m, ones(m.cols(), 1))
	}
	switch {
	case !mean:
		return total
	case m.size() == 0:
		panic(c.wrong(0, "at least one entry"))
	}
	return total.over(number(float64(m.size() / total.size())))
}

func (c *call) offset(k int) int {
	if c.has(k) {
		return c.integer(k)
	}
	return 0
}

func diag(c *call) operand {
	m, k := c.matrix(0), c.offset(1)
	if !m.vector() && m.rows()+m.cols() > 0 {
		return diagonalOf(m, k)
	}
	n := m.size() + max(k, -k)
	c.fit(n, n)
	return m.gathered(n, n, func(i, j int) int {
		if j-i != k {
			return -1
		}
		return min(i, j)
	})
}

func blockDiagonal(c *call) operand {
	var s assembly
	rows, cols := 0, 0
	for k := range c.args {
		m := c.matrix(k)
		s.place(m, rows, cols)
		rows, cols = rows+m.rows(), cols+m.cols()
		c.fit(rows, cols)
	}
	return s.matrix(rows, cols)
}

func kronecker(c *call) operand {
	a, b := c.matrix(0), c.matrix(1)
	if !a.constant() && !b.constant() {
		return c.postpone(a.rows()*b.rows(), a.cols()*b.cols(), c.notLinear(a, b))
	}
	return c.kronecker(a, b)
}

// kronecker returns a ⊗ b, where one is constant.
func (c *call) kronecker(a, b matrix) matrix {
	// fewBlocks is the size up to which a constant factor makes a block of the other for each entry, which keeps
	// the terms of a matrix variable.
	const fewBlocks = 400
	rows, cols := a.rows()*b.rows(), a.cols()*b.cols()
	c.fit(rows, cols)
	switch {
	case a.constant() && !b.constant() && a.size() <= max(fewBlocks, b.size()):
		var s assembly
		for k := range a.size() {
			if z := a.at(k); z != 0 {
				s.place(b.times(mapComplex(1, 1, func(int) complex128 { return z })), k/a.cols()*b.rows(), k%a.cols()*b.cols())
			}
		}
		return s.matrix(rows, cols)
	case !a.constant() && b.size() <= max(fewBlocks, a.size()):
		return c.kronecker(b, a).selected(shuffle(a.rows(), b.rows()), shuffle(a.cols(), b.cols()))
	}
	left := a.gathered(rows, cols, func(i, j int) int { return i/b.rows()*a.cols() + j/b.cols() })
	return left.times(b.gathered(rows, cols, func(i, j int) int { return i%b.rows()*b.cols() + j%b.cols() }))
}

// shuffle returns for each row of a ⊗ b the row of b ⊗ a, where a has m rows and b has n.
func shuffle(m, n int) []int {
	index := make([]int, m*n)
	for k := range index {
		index[k] = k%n*m + k/n
	}
	return index
}

func repeat(c *call) operand {
	m := c.matrix(0)
	down, across := c.shape(1)
	c.fit(down*m.rows(), across*m.cols())
	return m.selected(slices.Repeat(count(0, m.rows()), down), slices.Repeat(count(0, m.cols()), across))
}

func reshape(c *call) operand {
	m := c.matrix(0)
	var rows, cols int
	switch {
	case c.has(2) && c.matrix(1).size() == 0:
		cols = c.extent(2)
		rows = m.size() / max(cols, 1)
	case c.has(2) && c.matrix(2).size() == 0:
		rows = c.extent(1)
		cols = m.size() / max(rows, 1)
	default:
		rows, cols = c.shape(1)
	}
	if rows*cols != m.size() {
		panic(c.fault("%s is %s, and its %s do not fill a %d×%d matrix", c.text(0), m.describe(), plural.Count(m.size(), "entry"), rows, cols))
	}
	return m.reshaped(rows, cols)
}

// svecWeight is the factor of the entry (i, j) in svec.
func svecWeight(i, j int) float64 {
	if i == j {
		return 1
	}
	return math.Sqrt2
}

func svec(c *call) operand {
	c.hermitian(0)
	m := c.real(0)
	var index []int
	for j := range m.rows() {
		for i := range j + 1 {
			index = append(index, i*m.cols()+j)
		}
	}
	weights := tabulate(len(index), 1, func(k, _ int) float64 { return svecWeight(index[k]/m.cols(), index[k]%m.cols()) })
	return m.gathered(len(index), 1, func(k, _ int) int { return index[k] }).times(weights)
}

func smat(c *call) operand {
	v := c.vector(0)
	n := int(math.Sqrt(float64(2 * v.size())))
	if n*(n+1)/2 != v.size() {
		panic(c.wrong(0, "a vector of length n(n+1)/2"))
	}
	c.fit(n, n)
	return v.gathered(n, n, func(i, j int) int { return max(i, j)*(max(i, j)+1)/2 + min(i, j) }).over(tabulate(n, n, svecWeight))
}

func toeplitz(c *call) operand {
	column, row := c.vector(0).column(), c.vector(len(c.args)-1).column()
	m, n := column.size(), row.size()
	c.fit(m, n)
	if !c.has(1) {
		column = column.conjugate()
	}
	return concatenate(column, row, true).gathered(m, n, func(i, j int) int {
		if i > j || i == j && c.has(1) {
			return i - j
		}
		return m + j - i
	})
}

func hankel(c *call) operand {
	column := c.vector(0).column()
	m, row := column.size(), zeros(column.size(), 1)
	if c.has(1) {
		row = c.vector(1).column()
	}
	c.fit(m, row.size())
	return concatenate(column, row, true).gathered(m, row.size(), func(i, j int) int {
		if i+j < m {
			return i + j
		}
		return i + j + 1
	})
}

// triangle keeps the part above a diagonal if side is 1, and below it if side is −1.
func triangle(c *call, side int) operand {
	m, k := c.matrix(0), c.offset(1)
	return m.gathered(m.rows(), m.cols(), func(i, j int) int {
		if side*(j-i-k) < 0 {
			return -1
		}
		return i*m.cols() + j
	})
}
