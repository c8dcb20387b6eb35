package interp

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
)

func entryBuiltins() []builtin {
	byParts := func(f func(float64) float64) func(*call) operand {
		return entrywise(f, func(z complex128) complex128 { return complex(f(real(z)), f(imag(z))) })
	}
	logarithm := func(f func(float64) float64, base float64) func(*call) operand {
		return entrywise(f, func(z complex128) complex128 { return cmplx.Log(z) / complex(math.Log(base), 0) })
	}
	return []builtin{
		{signature: "sqrt(X)", run: entrywise(math.Sqrt, cmplx.Sqrt), help: "The square root of each entry, which is complex for a negative one. See also sqrtm."},
		{signature: "exp(X)", run: entrywise(math.Exp, cmplx.Exp), help: "The exponential of each entry. See also expm."},
		{signature: "log(X)", run: entrywise(math.Log, cmplx.Log), help: "The natural logarithm of each entry."},
		{signature: "log10(X)", run: logarithm(log10, 10), help: "The logarithm to the base 10."},
		{signature: "log2(X)", run: logarithm(math.Log2, 2), help: "The logarithm to the base 2."},
		{signature: "sin(X)", run: entrywise(math.Sin, cmplx.Sin), help: "The sine, of radians."},
		{signature: "cos(X)", run: entrywise(math.Cos, cmplx.Cos), help: "The cosine."},
		{signature: "tan(X)", run: entrywise(math.Tan, cmplx.Tan), help: "The tangent."},
		{signature: "asin(X)", run: entrywise(math.Asin, cmplx.Asin), help: "The inverse sine."},
		{signature: "acos(X)", run: entrywise(math.Acos, cmplx.Acos), help: "The inverse cosine."},
		{signature: "atan(X)", run: entrywise(math.Atan, cmplx.Atan), help: "The inverse tangent."},
		{signature: "atan2(Y, X)", run: pairwise(math.Atan2), help: "The angle of the point (X, Y), from -pi to pi."},
		{signature: "sinh(X)", run: entrywise(math.Sinh, cmplx.Sinh), help: "The hyperbolic sine."},
		{signature: "cosh(X)", run: entrywise(math.Cosh, cmplx.Cosh), help: "The hyperbolic cosine."},
		{signature: "tanh(X)", run: entrywise(math.Tanh, cmplx.Tanh), help: "The hyperbolic tangent."},
		{signature: "angle(X)", run: entrywise(nil, func(z complex128) complex128 { return complex(cmplx.Phase(z), 0) }), help: "The argument of each complex entry."},
		{signature: "sign(X)", run: entrywise(nil, sign), help: "Each entry over its absolute value, and 0 for 0."},
		{signature: "floor(X)", run: byParts(math.Floor), help: "Each entry rounded down."},
		{signature: "ceil(X)", run: byParts(math.Ceil), help: "Each entry rounded up."},
		{signature: "round(X)", run: byParts(math.Round), help: "Each entry rounded to the nearest whole number, halves away from zero."},
		{signature: "mod(X, m)", run: pairwise(modulo), help: "The remainder of X over m, with the sign of m."},
		{signature: "prod(X[, dim])", run: columnwise(1, func(p, z complex128) complex128 { return p * z }), help: "Like sum, for products."},
		{signature: "any(X[, dim])", run: quantifier(false), help: "Whether a vector has an entry that is not zero; of a matrix, for each column."},
		{signature: "all(X[, dim])", run: quantifier(true), help: "Whether no entry of a vector is zero; of a matrix, for each column."},
		{signature: "i, j = find(X)", run: find,
			help: "The positions of the entries that are not zero, counted down the columns. With two results, their rows and columns."},
		{signature: "y, k = sort(x)", run: sorted, help: "The entries of a real vector in ascending order, and the positions that they came from."},
	}
}

// entrywise returns the function that applies onReal, which may be nil, to each real entry in its domain, and
// onComplex to the others.
func entrywise(onReal func(float64) float64, onComplex func(complex128) complex128) func(*call) operand {
	return func(c *call) operand {
		m := c.matrix(0)
		if !m.constant() {
			return c.postpone(m.rows(), m.cols(), c.notAffine())
		}
		return mapComplex(m.rows(), m.cols(), func(k int) complex128 {
			z := m.at(k)
			if onReal != nil && imag(z) == 0 {
				if y := onReal(real(z)); !math.IsNaN(y) {
					return complex(y, 0)
				}
			}
			return onComplex(z + 0) // adding 0 clears a negative zero, which would pick the other branch
		})
	}
}

// log10 is exact at the powers of 10.
func log10(x float64) float64 {
	y := math.Log10(x)
	if n := math.Round(y); math.Pow(10, n) == x {
		return n
	}
	return y
}

func sign(z complex128) complex128 {
	if size := cmplx.Abs(z); size > 0 {
		return complex(real(z)/size, imag(z)/size)
	}
	return 0
}

func modulo(x, m float64) float64 {
	if m == 0 {
		return x
	}
	r := math.Mod(x, m)
	if r != 0 && (r < 0) != (m < 0) {
		r += m
	}
	return r + 0
}

func pairwise(f func(x, y float64) float64) func(*call) operand {
	return func(c *call) operand {
		rows, cols := c.common(c.matrix(0), c.matrix(1))
		if !isConstant(c.args[0]) || !isConstant(c.args[1]) {
			return c.postpone(rows, cols, c.notAffine())
		}
		a, b := c.real(0), c.real(1)
		return mapComplex(rows, cols, func(k int) complex128 { return complex(f(real(a.at(k)), real(b.at(k))), 0) })
	}
}

// columnwise returns the function that folds the entries of a vector, or of each column or row, into start.
func columnwise(start complex128, step func(sofar, z complex128) complex128) func(*call) operand {
	return func(c *call) operand {
		m := c.matrix(0)
		if m.rows()+m.cols() == 0 {
			m = zeros(0, 1)
		}
		rows, cols, n, next, stride := 1, m.cols(), m.rows(), 1, m.cols()
		if !c.direction(m, 1) {
			rows, cols, n, next, stride = m.rows(), 1, m.cols(), m.cols(), 1
		}
		if !m.constant() {
			return c.postpone(rows, cols, c.notAffine())
		}
		return mapComplex(rows, cols, func(k int) complex128 {
			result := start
			for i := range n {
				result = step(result, m.at(k*next+i*stride))
			}
			return result
		})
	}
}

// quantifier returns all, or else any.
func quantifier(all bool) func(*call) operand {
	start := truth(all).at(0)
	fold := columnwise(start, func(sofar, z complex128) complex128 {
		if (z != 0) != all {
			return 1 - start
		}
		return sofar
	})
	return func(c *call) operand {
		result := fold(c)
		if m, ok := result.(matrix); ok {
			m.logical = true
			return m
		}
		return result
	}
}

// positionsLike returns f(k) + 1 for each of the positions: as a row if m is one, and otherwise as a column.
func positionsLike(m matrix, positions []int, f func(k int) int) matrix {
	column := tabulate(len(positions), 1, func(i, _ int) float64 { return float64(f(positions[i]) + 1) })
	if m.rows() == 1 {
		return column.transpose()
	}
	return column
}

func find(c *call) operand {
	m := c.matrix(0)
	if !m.constant() {
		return c.postpone(unknownSize, unknownSize, c.notAffine())
	}
	var found []int
	for k := range m.size() {
		if m.at(m.byColumns(k)) != 0 {
			found = append(found, k)
		}
	}
	if c.results <= 1 {
		return positionsLike(m, found, func(k int) int { return k })
	}
	return tuple{positionsLike(m, found, func(k int) int { return k % m.rows() }), positionsLike(m, found, func(k int) int { return k / m.rows() })}
}

func sorted(c *call) operand {
	switch m := c.vector(0); {
	case !m.constant() && c.results > 1:
		return c.postpone(unknownSize, unknownSize, c.notAffine())
	case !m.constant():
		return c.postpone(m.rows(), m.cols(), c.notAffine())
	}
	m := c.real(0)
	order := count(0, m.size())
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(m.data()[a], m.data()[b]) })
	return c.first(m.gathered(m.rows(), m.cols(), func(i, j int) int { return order[i+j] }), positionsLike(m, order, func(k int) int { return k }))
}
