package interp

import (
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/numeric"
)

// shapeRule gives the shape of a result from that of the first argument.
type shapeRule func(rows, cols int) (int, int)

func scalarShape(_, _ int) (int, int)           { return 1, 1 }
func transposedShape(rows, cols int) (int, int) { return cols, rows }
func spectrumShape(rows, cols int) (int, int)   { return min(rows, cols), 1 }
func openShape(_, _ int) (int, int)             { return unknownSize, unknownSize }

// routine is a numerical function of one matrix.
type routine struct {
	f      func(*numeric.Matrix) (*numeric.Matrix, error)
	square bool
	shape  shapeRule
	// empty gives the result for a matrix without entries; by default it is zeros of the result's shape.
	empty func(rows, cols int) matrix
}

func algebraBuiltins() []builtin {
	onSquare := func(f func(*numeric.Matrix) (*numeric.Matrix, error)) func(*call) operand {
		return routine{f: f, square: true, shape: transposedShape}.run
	}
	return []builtin{
		{signature: "inv(A)", run: inverse, help: "The inverse. A matrix that is singular to working precision, whatever its scaling, is an error."},
		{signature: "pinv(A)", run: routine{f: numeric.PseudoInverse, shape: transposedShape}.run, help: "The Moore–Penrose pseudo-inverse."},
		{signature: "det(A)", run: routine{numeric.Determinant, true, scalarShape, func(_, _ int) matrix { return number(1) }}.run, help: "The determinant."},
		{signature: "rank(A)", run: routine{f: numeric.Rank, shape: scalarShape}.run,
			help: "The number of singular values above max(size(A))*eps times the largest."},
		{signature: "cond(A)", run: routine{f: numeric.Condition, shape: scalarShape}.run, help: "The largest singular value over the smallest."},
		{signature: "null(A)", run: routine{numeric.Null, false, openShape, func(_, cols int) matrix { return constant(dense.Identity(cols)) }}.run,
			help: "An orthonormal basis of the null space, as columns. It may have none."},
		{signature: "orth(A)", run: routine{numeric.Range, false, openShape, func(rows, _ int) matrix { return zeros(rows, 0) }}.run,
			help: "An orthonormal basis of the column space, as columns."},
		{signature: "V, D = eig(A)", run: eigen,
			help: "With one result, the column of eigenvalues, ascending by real part and then by imaginary part. With two, the eigenvectors as columns and " +
				"the diagonal matrix of the eigenvalues: A*V = V*D."},
		{signature: "U, S, V = svd(A)", run: singular,
			help: "With one result, the column of singular values, largest first. With three, the square unitary U and V and the diagonal S with A = U*S*V'."},
		{signature: "chol(A)", run: onSquare(numeric.Cholesky), help: "The upper triangular R with R'*R = A, for a positive definite A."},
		{signature: "sqrtm(A)", run: onSquare(numeric.SquareRoot), help: "The principal square root of a matrix."},
		{signature: "expm(A)", run: onSquare(numeric.Exponential), help: "The matrix exponential."},
		{signature: "lyap(A, Q)", run: func(c *call) operand { return lyapunov(c, false) }, help: "The solution X of A*X + X*A' + Q = 0."},
		{signature: "dlyap(A, Q)", run: func(c *call) operand { return lyapunov(c, true) }, help: "The solution X of A*X*A' - X + Q = 0."},
		{signature: "lmifun(G[, H])", run: lmiFunction, help: "The matrix K with K*svec(Y) = svec(G*Y*H' + H*Y*G'). Without H, that of G*Y + Y*G'."},
	}
}

func (r routine) run(c *call) operand {
	m := c.matrix(0)
	if r.square {
		c.squareMatrix(0)
	}
	rows, cols := r.shape(m.rows(), m.cols())
	if rows == unknownSize {
		c.fit(max(m.rows(), m.cols()), max(m.rows(), m.cols()))
	}
	switch {
	case !m.constant():
		return c.postpone(rows, cols, c.notAffine())
	case m.size() == 0 && r.empty != nil:
		return r.empty(m.rows(), m.cols())
	case m.size() == 0:
		return zeros(rows, cols)
	}
	c.requireFinite(m, 0)
	x, err := r.f(m.value())
	return c.computed(0, x, err)
}

func inverse(c *call) operand {
	if e, ok := c.args[0].(identity); ok {
		return timesIdentity(c.over(number(1), e.scale, 0), true)
	}
	return routine{f: numeric.Inverse, square: true, shape: transposedShape}.run(c)
}

// diagonalMatrix returns the matrix of the given shape with the vector v on its diagonal.
func diagonalMatrix(v matrix, rows, cols int) matrix {
	return v.gathered(rows, cols, func(i, j int) int {
		if i != j {
			return -1
		}
		return i
	})
}

func eigen(c *call) operand {
	m := c.squareMatrix(0)
	switch {
	case c.results <= 1:
		return routine{square: true, shape: spectrumShape, f: func(a *numeric.Matrix) (*numeric.Matrix, error) {
			values, _, err := numeric.Eigen(a, false)
			return values, err
		}}.run(c)
	case !m.constant():
		return c.postpone(unknownSize, unknownSize, c.notAffine())
	case m.size() == 0:
		return tuple{m, m}
	}
	c.requireFinite(m, 0)
	values, vectors, err := numeric.Eigen(m.value(), true)
	return tuple{c.computed(0, vectors, err), diagonalMatrix(fromValue(values), m.rows(), m.rows())}
}

func singular(c *call) operand {
	m := c.matrix(0)
	if c.results <= 1 {
		return routine{f: numeric.SingularValues, shape: spectrumShape}.run(c)
	}
	c.fit(max(m.rows(), m.cols()), max(m.rows(), m.cols()))
	switch {
	case !m.constant():
		return c.postpone(unknownSize, unknownSize, c.notAffine())
	case m.size() == 0:
		return c.first(constant(dense.Identity(m.rows())), m, constant(dense.Identity(m.cols())))
	}
	c.requireFinite(m, 0)
	u, s, v, err := numeric.SVD(m.value())
	return c.first(c.computed(0, u, err), diagonalMatrix(constant(dense.Over(len(s), 1, s)), m.rows(), m.cols()), fromValue(v))
}

// twoConstants returns the first two arguments, of one shape, and whether both are constant.
func (c *call) twoConstants() (a, b matrix, ok bool) {
	a, b, noSize := c.sides()
	if noSize {
		panic(unsized(c.span))
	}
	if !a.sameShape(b) {
		panic(c.mismatch())
	}
	c.requireFinite(a, 0)
	c.requireFinite(b, 1)
	return a, b, a.constant() && b.constant()
}

func lyapunov(c *call, discrete bool) operand {
	c.squareMatrix(0)
	a, q, known := c.twoConstants()
	switch {
	case !known:
		return c.postpone(a.rows(), a.rows(), c.notAffine().withHint("make the solution a variable, and write its equation as a constraint"))
	case a.size() == 0:
		return a
	}
	x, err := numeric.Lyapunov(a.value(), q.value(), discrete)
	return c.computed(0, x, err)
}

func lmiFunction(c *call) operand {
	pair := *c
	if !c.has(1) {
		pair.args, pair.spans = []operand{c.squareMatrix(0), identity{scale: number(1)}}, append(c.spans[:1:1], c.span)
	}
	g, h, known := pair.twoConstants()
	rows, cols := g.rows()*(g.rows()+1)/2, g.cols()*(g.cols()+1)/2
	c.fit(rows, cols)
	if !known {
		return c.postpone(rows, cols, c.notAffine())
	}
	pair.args = []operand{g, h}
	return fromValue(numeric.LMIFun(pair.real(0).value(), pair.real(1).value()))
}
