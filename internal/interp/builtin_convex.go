package interp

import (
	"math"
	"math/cmplx"

	"github.com/lmic-lang/lmic/internal/expr"
)

func convexBuiltins() []builtin {
	return []builtin{
		{signature: "norm(X[, p])", run: norm, traits: takesInf,
			help: `Convex. Of a vector, the Euclidean norm, or with p = 1 or inf the sum or the largest of the absolute values; a constant may have any p ≥ 1. ` +
				`Of a matrix, the largest singular value, or with p = 1 or inf the largest absolute column or row sum, with "fro" the Frobenius norm, ` +
				`and with "nuc" the sum of the singular values.`},
		{signature: "sumsq(X)", run: sumOfSquares, help: "Convex. The sum of the squared absolute values of all entries."},
		{signature: "abs(X)", run: func(c *call) operand { return absolute(c.matrix(0)) }, help: "Convex. The absolute value of each entry."},
		{signature: "m, k = max(X[, Y, dim])", run: func(c *call) operand { return extreme(c, 1) },
			help: "Convex. The largest entry of a vector, or the row of the largest in each column; max(X, [], 2) is the column of the largest in each row, " +
				"and max(X, Y) the larger at each entry. The second result is the position. Complex constants are compared by absolute value."},
		{signature: "m, k = min(X[, Y, dim])", run: func(c *call) operand { return extreme(c, -1) }, help: "Concave. Like max, for the smallest entries."},
		{signature: "lambda_max(X)", run: func(c *call) operand { return c.spectral().reduced(expr.OpLambdaMax) },
			help: "Convex. The largest eigenvalue of a symmetric or Hermitian matrix."},
		{signature: "lambda_min(X)", run: func(c *call) operand { return c.spectral().negated().reduced(expr.OpLambdaMax).negated() },
			help: "Concave. The smallest eigenvalue of a symmetric or Hermitian matrix."},
		{signature: "logdet(X)", run: logDeterminant,
			help: "Concave. The logarithm of the determinant of a symmetric or Hermitian matrix, which it requires to be positive definite. " +
				"It may stand in the objective and in outputs, but in no constraint."},
	}
}

func absolute(m matrix) matrix {
	switch {
	case m.constant():
		return mapComplex(m.rows(), m.cols(), func(k int) complex128 { return complex(cmplx.Abs(m.at(k)), 0) })
	case m.size() == 0:
		return zeros(m.rows(), m.cols())
	case m.im != nil:
		return m.row().stacked().reduced(expr.OpColumnNorm).reshaped(m.rows(), m.cols())
	case m.re.Nonnegative:
		return m
	}
	row := m.row()
	return concatenate(row, row.negated(), true).reduced(expr.OpColumnMax).reshaped(m.rows(), m.cols())
}

func sumOfSquares(c *call) operand {
	if m := c.matrix(0); m.size() > 0 {
		return m.stacked().reduced(expr.OpSumSquares)
	}
	return number(0)
}

// normKind reads the second argument of norm as a word or an exponent.
func (c *call) normKind() (word text, p float64) {
	if !c.has(1) {
		return "", 2
	}
	word, isText := c.args[1].(text)
	switch {
	case word == "inf" || word == "Inf":
		return "", math.Inf(1)
	case word == "fro" || word == "nuc":
		return word, 2
	case !isText && c.number(1) >= 1:
		return "", c.number(1)
	}
	panic(faultAt(c.spans[1], "there is no norm %s", c.text(1)).withHint(`choose 1, 2, inf, "fro" or "nuc"`))
}

func norm(c *call) operand {
	m := c.matrix(0)
	word, p := c.normKind()
	c.requireFinite(m, 0)
	switch {
	case m.size() == 0:
		return number(0)
	case m.scalar():
		return absolute(m)
	case m.vector():
		m = m.column()
	}
	switch {
	case p == 2 && (m.vector() || word == "fro"):
		return m.column().stacked().reduced(expr.OpColumnNorm)
	case word == "nuc" && m.im != nil:
		return m.embedded().reduced(expr.OpNuclearNorm).times(number(0.5))
	case word == "nuc":
		return m.reduced(expr.OpNuclearNorm)
	case p == 2:
		return m.embedded().reduced(expr.OpSpectralNorm)
	case p == 1 && m.vector():
		return absolute(m).reduced(expr.OpSum)
	case p == 1:
		return product(1, ones(1, m.rows()), absolute(m)).transpose().reduced(expr.OpColumnMax)
	case math.IsInf(p, 1) && m.vector() && m.im == nil && !m.re.Nonnegative:
		return concatenate(m, m.negated(), true).reduced(expr.OpColumnMax)
	case math.IsInf(p, 1):
		return product(1, absolute(m), ones(m.cols(), 1)).reduced(expr.OpColumnMax)
	case !m.vector():
		panic(faultAt(c.spans[1], "a matrix has no norm %s", c.text(1)).withHint(`choose 1, 2, inf, "fro" or "nuc"`))
	case !m.constant():
		return c.postpone(1, 1, c.fault("%s cannot be written with semidefinite and second-order cones here", Quote(c.span)).
			withHint("of variables, a vector has the norms 1, 2 and inf"))
	}
	sizes := absolute(m)
	largest, sum := sizes.reduced(expr.OpColumnMax).data()[0], 0.0
	for _, x := range sizes.data() {
		if x > 0 {
			sum += math.Pow(x/largest, p)
		}
	}
	return number(largest * math.Pow(sum, 1/p))
}

// extreme is max if sign is 1, and min if it is −1.
func extreme(c *call, sign float64) operand {
	m := c.matrix(0)
	if len(c.args) == 2 {
		return extremeOfTwo(c, sign)
	}
	if c.has(2) && c.matrix(1).size() > 0 {
		panic(faultAt(c.span, "%s takes one matrix or two", c.name).withHint("for more, put them in a vector: %s([a, b, c])", c.name))
	}
	if m.size() == 0 {
		panic(c.wrong(0, "at least one entry"))
	}
	turn := func(m matrix) matrix { return m }
	if !c.direction(m, 2) {
		turn = matrix.transpose
	}
	switch {
	case m.constant():
		best, positions := extremeOfConstants(turn(m), sign)
		return c.first(turn(best), turn(positions))
	case c.results > 1:
		return c.postpone(unknownSize, unknownSize, c.notAffine().withHint("ask %s for one result", c.name))
	}
	return turn(extremeOfColumns(turn(c.real(0)), sign))
}

func extremeOfTwo(c *call, sign float64) operand {
	if c.results > 1 {
		panic(c.fault("%s of two matrices gives one value", c.name))
	}
	a, b := c.real(0), c.real(1)
	rows, cols := c.common(a, b)
	if rows*cols == 0 {
		return zeros(rows, cols)
	}
	pair := concatenate(a.spread(rows, cols).row(), b.spread(rows, cols).row(), true)
	return extremeOfColumns(pair, sign).reshaped(rows, cols)
}

func extremeOfColumns(m matrix, sign float64) matrix {
	if sign < 0 {
		return m.negated().reduced(expr.OpColumnMax).negated()
	}
	return m.reduced(expr.OpColumnMax)
}

func extremeOfConstants(m matrix, sign float64) (best, positions matrix) {
	keys := m
	if m.im != nil {
		keys = absolute(m)
	}
	winners := make([]int, m.cols())
	for k, x := range keys.data() {
		if j := k % m.cols(); sign*x > sign*keys.data()[winners[j]*m.cols()+j] {
			winners[j] = k / m.cols()
		}
	}
	best = m.gathered(1, m.cols(), func(_, j int) int { return winners[j]*m.cols() + j })
	return best, tabulate(1, m.cols(), func(_, j int) float64 { return float64(winners[j] + 1) })
}

// spectral returns a real symmetric matrix with the eigenvalues of the first argument.
func (c *call) spectral() matrix {
	m := c.hermitian(0)
	if m.size() == 0 {
		panic(c.wrong(0, "at least one entry"))
	}
	c.requireFinite(m, 0)
	return m.embedded()
}

func logDeterminant(c *call) operand {
	if c.squareMatrix(0).size() == 0 {
		return number(0)
	}
	m := c.spectral().reduced(expr.OpLogDet)
	if m.constant() && math.IsInf(m.data()[0], -1) {
		panic(faultAt(c.spans[0], "%s is not positive definite, so it has no logdet", c.text(0)))
	}
	if c.matrix(0).im != nil {
		return m.times(number(0.5))
	}
	return m
}
