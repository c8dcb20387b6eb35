package expr

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/lmic-lang/lmic/internal/dense"
)

// At returns the floating-point values of nodes at the point y. The matrices are shared, and must not
// be changed.
func At(t dense.Threads, y []float64) *Fold[dense.Matrix] {
	return NewFold(func(n *Node, args []dense.Matrix) dense.Matrix {
		if n.Op == OpVariable {
			return n.Variable.Value(y)
		}
		return n.Apply(t, args)
	})
}

// Apply returns the value of a node other than a variable, given those of its operands.
func (n *Node) Apply(t dense.Threads, args []dense.Matrix) dense.Matrix {
	switch n.Op {
	case OpConstant:
		return n.Value
	case OpTranspose:
		return args[0].Transpose()
	}
	c := dense.New(n.Rows, n.Cols)
	if len(c.Data) == 0 {
		return c
	}
	switch n.Op {
	case OpAdd:
		fill(c, func(i, j int) float64 { return args[0].At(i, j) + args[1].At(i, j) })
	case OpNegate:
		fill(c, func(i, j int) float64 { return 0 - args[0].At(i, j) })
	case OpProduct:
		if args[0].Cols > 0 {
			t.Gemm(dense.N, dense.N, 1, args[0], args[1], 0, c)
		}
	case OpTimes:
		fill(c, func(i, j int) float64 { return spread(args[0], i, j) * spread(args[1], i, j) })
	case OpQuotient:
		fill(c, func(i, j int) float64 { return args[0].At(i, j) / spread(args[1], i, j) })
	case OpSelect:
		fill(c, func(i, j int) float64 { return args[0].At(n.RowIndex[i], n.ColIndex[j]) })
	case OpGather:
		for at, k := range n.Index {
			if k >= 0 {
				c.Data[at] = args[0].At(k/args[0].Cols, k%args[0].Cols)
			}
		}
	case OpBlocks:
		for k, a := range args {
			if a.Cols > 0 {
				c.View(n.Origins[k].Row, n.Origins[k].Col, a.Rows, a.Cols).CopyFrom(a)
			}
		}
	case OpColumnMax:
		columns := args[0].Transpose()
		fill(c, func(_, j int) float64 { return slices.Max(columns.Row(j)) })
	case OpColumnNorm:
		columns := args[0].Transpose()
		fill(c, func(_, j int) float64 { return floats.Norm(columns.Row(j), 2) })
	default:
		c.Data[0] = reduce(t, n.Op, args[0].Clone())
	}
	return c
}

func fill(c dense.Matrix, entry func(i, j int) float64) {
	for i := range c.Rows {
		for j := range c.Cols {
			c.Set(i, j, entry(i, j))
		}
	}
}

func spread(a dense.Matrix, i, j int) float64 {
	if a.Rows == 1 && a.Cols == 1 {
		return a.Data[0]
	}
	return a.At(i, j)
}

// reduce applies an operation with a 1×1 result to the compact matrix a, which it overwrites.
func reduce(t dense.Threads, op Op, a dense.Matrix) float64 {
	switch {
	case op == OpSum:
		return floats.Sum(a.Data)
	case op == OpSumSquares:
		return dense.Dot(a.Data, a.Data)
	case !dense.Finite(a):
		return math.NaN()
	case op == OpLambdaMax:
		dense.Symmetrize(a)
		if values, ok := t.SymEigenvalues(a); ok {
			return values[a.Rows-1]
		}
		return math.NaN()
	case op == OpLogDet:
		return logDet(t, a)
	}
	var svd mat.SVD
	switch {
	case !svd.Factorize(a.Gonum(), mat.SVDNone):
		return math.NaN()
	case op == OpSpectralNorm:
		return svd.Values(nil)[0]
	}
	return floats.Sum(svd.Values(nil))
}

func logDet(t dense.Threads, a dense.Matrix) float64 {
	dense.Symmetrize(a)
	return t.LogDet(a)
}
