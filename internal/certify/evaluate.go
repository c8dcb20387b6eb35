package certify

import (
	"context"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/expr"
)

// signs is the set of signs that a number may have.
type signs uint8

const (
	negative signs = 1 << iota
	zero
	positive
	anySign = negative | zero | positive
)

// arithmetic is a way to compute with real numbers that never errs. A T stands for a set of them,
// and the result of each operation holds every value that the operation takes on its operands.
// Where it cannot do better, that set is the whole line.
type arithmetic[T any] interface {
	number(x float64) T
	neg(a T) T
	add(a, b T) T
	mul(a, b T) T
	div(a T, b float64) T
	max(a, b T) T
	sqrt(a T) T // of the part that is not negative
	signs(a T) signs

	// affords reports whether a matrix of that many entries is worth computing.
	affords(entries int) bool
	product(a, b matrix[T]) matrix[T]
	// eigenvalues and leastEigenvalue, which gives its signs, take a symmetric matrix.
	eigenvalues(a matrix[T]) []T
	leastEigenvalue(a matrix[T]) signs
}

// matrix is a row-major matrix. It is not changed once it is the value of a node.
type matrix[T any] struct {
	rows, cols int
	data       []T
	abandoned  bool // it was not computed, and has no data
}

func (a *matrix[T]) at(i, j int) T { return a.data[i*a.cols+j] }

// spread is at, but for a 1×1 matrix, which has its value everywhere.
func (a *matrix[T]) spread(i, j int) T {
	if len(a.data) == 1 {
		return a.data[0]
	}
	return a.at(i, j)
}

func (a *matrix[T]) transpose() matrix[T] {
	return tabulate(a.cols, a.rows, func(i, j int) T { return a.at(j, i) })
}

func tabulate[T any](rows, cols int, entry func(i, j int) T) matrix[T] {
	a := matrix[T]{rows: rows, cols: cols, data: make([]T, rows*cols)}
	for i := range rows {
		for j := range cols {
			a.data[i*cols+j] = entry(i, j)
		}
	}
	return a
}

// evaluator gives the values of nodes at one point in one arithmetic.
type evaluator[T any] struct {
	arithmetic[T]
	nodes   *expr.Fold[matrix[T]]
	y       []float64
	unknown func(x float64) T // the value of an unknown that y gives as x
}

func newEvaluator[T any](ctx context.Context, a arithmetic[T], y []float64) *evaluator[T] {
	e := &evaluator[T]{arithmetic: a, y: y, unknown: a.number}
	e.nodes = expr.NewFold(func(n *expr.Node, args []matrix[T]) matrix[T] {
		abandoned := ctx.Err() != nil || !a.affords(n.Rows*n.Cols)
		for _, arg := range args {
			abandoned = abandoned || arg.abandoned
		}
		if abandoned {
			return matrix[T]{abandoned: true}
		}
		return e.apply(n, args)
	})
	return e
}

func convert[T any](a dense.Matrix, number func(float64) T) matrix[T] {
	return tabulate(a.Rows, a.Cols, func(i, j int) T { return number(a.At(i, j)) })
}

func (e *evaluator[T]) apply(n *expr.Node, args []matrix[T]) matrix[T] {
	switch n.Op {
	case expr.OpConstant:
		return convert(n.Value, e.number)
	case expr.OpVariable:
		return convert(n.Variable.Value(e.y), e.unknown)
	case expr.OpProduct:
		return e.product(args[0], args[1])
	case expr.OpBlocks:
		c := e.zeros(n.Rows, n.Cols)
		for k, a := range args {
			for i := 0; i < a.rows && a.cols > 0; i++ {
				copy(c.data[(n.Origins[k].Row+i)*c.cols+n.Origins[k].Col:], a.data[i*a.cols:][:a.cols])
			}
		}
		return c
	}
	return tabulate(n.Rows, n.Cols, func(i, j int) T { return e.entry(n, args, i, j) })
}

func (e *evaluator[T]) zeros(rows, cols int) matrix[T] {
	z := e.number(0)
	return tabulate(rows, cols, func(_, _ int) T { return z })
}

func (e *evaluator[T]) entry(n *expr.Node, args []matrix[T], i, j int) T {
	a := &args[0]
	switch n.Op {
	case expr.OpAdd:
		return e.add(a.at(i, j), args[1].at(i, j))
	case expr.OpNegate:
		return e.neg(a.at(i, j))
	case expr.OpTimes:
		return e.mul(a.spread(i, j), args[1].spread(i, j))
	case expr.OpQuotient:
		b := n.Args[1].Value
		return e.div(a.at(i, j), b.At(min(i, b.Rows-1), min(j, b.Cols-1)))
	case expr.OpTranspose:
		return a.at(j, i)
	case expr.OpSelect:
		return a.at(n.RowIndex[i], n.ColIndex[j])
	case expr.OpGather:
		if k := n.Index[i*n.Cols+j]; k >= 0 {
			return a.data[k]
		}
		return e.number(0)
	case expr.OpSum:
		return e.sum(a.data)
	case expr.OpColumnMax:
		return e.largest(column(a, j))
	case expr.OpColumnNorm:
		return e.sqrt(e.sumSquares(column(a, j)))
	case expr.OpSumSquares:
		return e.sumSquares(a.data)
	}
	return e.spectral(n.Op, a)
}

// spectral applies a function of the eigenvalues or the singular values.
func (e *evaluator[T]) spectral(op expr.Op, a *matrix[T]) T {
	switch op {
	case expr.OpLambdaMax:
		twice := tabulate(a.rows, a.cols, func(i, j int) T { return e.add(a.at(i, j), a.at(j, i)) })
		return e.div(e.largest(e.eigenvalues(twice)), 2)
	case expr.OpSpectralNorm:
		return e.largest(e.eigenvalues(e.dilation(a)))
	case expr.OpNuclearNorm:
		values := e.eigenvalues(e.dilation(a))
		for k, v := range values {
			values[k] = e.max(v, e.neg(v))
		}
		return e.div(e.sum(values), 2)
	}
	return e.div(e.number(1), 0) // the whole line
}

// dilation returns [0 a; a' 0], whose eigenvalues are zeros and the singular values of a with either sign.
func (e *evaluator[T]) dilation(a *matrix[T]) matrix[T] {
	n := a.rows + a.cols
	d := e.zeros(n, n)
	for k, x := range a.data {
		i, j := k/a.cols, a.rows+k%a.cols
		d.data[i*n+j], d.data[j*n+i] = x, x
	}
	return d
}

func column[T any](a *matrix[T], j int) []T {
	return tabulate(a.rows, 1, func(i, _ int) T { return a.at(i, j) }).data
}

func reduce[T any](first T, rest []T, f func(a, b T) T) T {
	for _, x := range rest {
		first = f(first, x)
	}
	return first
}

func (e *evaluator[T]) sum(x []T) T     { return reduce(e.number(0), x, e.add) }
func (e *evaluator[T]) largest(x []T) T { return reduce(x[0], x[1:], e.max) }

func (e *evaluator[T]) sumSquares(x []T) T {
	return reduce(e.number(0), x, func(s, v T) T { return e.add(s, e.mul(v, v)) })
}
