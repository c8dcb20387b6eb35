// Package expr is the graph of a model's non-constant expressions, as they were written.
//
// Every node is a real matrix, possibly with no rows or no columns. The compiler folds whatever is
// constant in floating point, so the leaves are the data of the model, and it writes a complex
// expression as two graphs, for its real and imaginary parts. Nodes are never changed once built.
package expr

import (
	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
)

// Op is the operation of a node. Each has an exact meaning over the real numbers, given below in
// terms of its operands a = Args[0] and b = Args[1]. Indices count from 0.
type Op uint8

// The affine operations.
const (
	// OpConstant is the matrix Value, whose entries are finite.
	OpConstant Op = iota
	// OpVariable is the matrix Variable.Value(y).
	OpVariable
	// OpAdd is a + b, of equal shapes.
	OpAdd
	// OpNegate is −a.
	OpNegate
	// OpProduct is the matrix product a·b. One operand is an OpConstant.
	OpProduct
	// OpTimes has the entries a(i, j)·b(i, j), where b is an OpConstant. Either operand may be 1×1,
	// and then stands for a matrix of the node's shape filled with its value.
	OpTimes
	// OpQuotient has the entries a(i, j)/b(i, j), where b is an OpConstant with no zero entry, either
	// 1×1 or of a's shape.
	OpQuotient
	// OpTranspose is a'.
	OpTranspose
	// OpSelect has the entries a(RowIndex[i], ColIndex[j]).
	OpSelect
	// OpGather has the entries a(k / a.Cols, k % a.Cols) with k = Index[i·Cols + j], or 0 where k < 0.
	OpGather
	// OpBlocks is zero but for each Args[k], whose first entry stands at Origins[k]. They do not overlap.
	OpBlocks
	// OpSum is the sum of all entries of a. It is 1×1.
	OpSum
)

// The convex operations, and the concave OpLogDet. Their operand is not empty. The first two give a
// row with an entry for each column of a; the others are 1×1.
const (
	// OpColumnMax is the largest entry of each column.
	OpColumnMax Op = OpSum + 1 + iota
	// OpColumnNorm is the Euclidean norm of each column.
	OpColumnNorm
	// OpSumSquares is the sum of the squares of all entries.
	OpSumSquares
	// OpSpectralNorm is the largest singular value.
	OpSpectralNorm
	// OpNuclearNorm is the sum of the singular values.
	OpNuclearNorm
	// OpLambdaMax is the largest eigenvalue of (a + a')/2.
	OpLambdaMax
	// OpLogDet is log det((a + a')/2), or −∞ if that matrix is not positive definite. It occurs in no
	// constraint.
	OpLogDet
)

// Affine reports whether the operation is affine in its operands.
func (op Op) Affine() bool { return op <= OpSum }

// Node is one operation on the values of other nodes. Only the fields that its Op names may be read.
// A graph may be hundreds of thousands of nodes deep and share nodes freely, so walk it with a Fold.
type Node struct {
	Op        Op
	Curvature Curvature
	// Nonnegative says that no entry is ever negative, and HasLogDet that an OpLogDet lies at or below the node.
	Nonnegative, HasLogDet bool

	Rows, Cols int
	Args       []*Node
	*Leaf      // nil unless the node is a constant or a variable
	*Layout    // nil unless the operation moves entries
}

// Leaf is the content of a node without operands.
type Leaf struct {
	Value    dense.Matrix
	Variable conic.Variable
}

// Layout says where an operation takes entries from or puts them.
type Layout struct {
	RowIndex, ColIndex []int
	Index              []int
	Origins            []conic.Position
}

// Scalar reports whether the node is 1×1.
func (n *Node) Scalar() bool { return n.Rows == 1 && n.Cols == 1 }

// WithArgs returns the same operation on other operands of the same shapes.
func (n *Node) WithArgs(args []*Node) *Node { return build(n.Op, n.Rows, n.Cols, n.Layout, args...) }

func build(op Op, rows, cols int, l *Layout, args ...*Node) *Node {
	n := &Node{Op: op, Rows: rows, Cols: cols, Args: args, Layout: l}
	n.classify()
	return n
}

// Constant returns the leaf a, which it keeps.
func Constant(a dense.Matrix) *Node {
	n := &Node{Op: OpConstant, Rows: a.Rows, Cols: a.Cols, Leaf: &Leaf{Value: a}}
	n.Nonnegative = !n.hasSign(-1)
	return n
}

// Number returns the 1×1 leaf x.
func Number(x float64) *Node {
	// Loops make numbers by the million, so the parts share one allocation.
	s := &struct {
		Node
		leaf Leaf
		data [1]float64
	}{data: [1]float64{x}}
	s.leaf.Value = dense.Over(1, 1, s.data[:])
	s.Node = Node{Op: OpConstant, Nonnegative: !(x < 0), Rows: 1, Cols: 1, Leaf: &s.leaf}
	return &s.Node
}

// Zero returns a zero matrix that takes no storage.
func Zero(rows, cols int) *Node { return Blocks(rows, cols, nil, nil) }

// Variable returns the leaf v.
func Variable(v conic.Variable) *Node {
	return &Node{Op: OpVariable, Rows: v.Rows, Cols: v.Cols, Leaf: &Leaf{Variable: v}}
}

// Add returns a + b.
func Add(a, b *Node) *Node { return build(OpAdd, a.Rows, a.Cols, nil, a, b) }

// Negate returns −a.
func Negate(a *Node) *Node { return build(OpNegate, a.Rows, a.Cols, nil, a) }

// Subtract returns a − b.
func Subtract(a, b *Node) *Node { return Add(a, Negate(b)) }

// Product returns a·b.
func Product(a, b *Node) *Node { return build(OpProduct, a.Rows, b.Cols, nil, a, b) }

// Times returns the entrywise product of a and the constant b.
func Times(a, b *Node) *Node {
	if a.Scalar() {
		return build(OpTimes, b.Rows, b.Cols, nil, a, b)
	}
	return build(OpTimes, a.Rows, a.Cols, nil, a, b)
}

// Quotient returns the entrywise quotient of a and the constant b.
func Quotient(a, b *Node) *Node { return build(OpQuotient, a.Rows, a.Cols, nil, a, b) }

// Transpose returns a'.
func Transpose(a *Node) *Node {
	switch {
	case a.Scalar():
		return a
	case a.Op == OpTranspose:
		return a.Args[0]
	}
	return build(OpTranspose, a.Cols, a.Rows, nil, a)
}

// Select returns the given rows and columns of a.
func Select(a *Node, rows, cols []int) *Node {
	return build(OpSelect, len(rows), len(cols), &Layout{RowIndex: rows, ColIndex: cols}, a)
}

// Gather returns the rows×cols matrix of the entries of a that index names.
func Gather(a *Node, rows, cols int, index []int) *Node {
	return build(OpGather, rows, cols, &Layout{Index: index}, a)
}

// Blocks returns the rows×cols matrix with each block at its origin.
func Blocks(rows, cols int, blocks []*Node, origins []conic.Position) *Node {
	return build(OpBlocks, rows, cols, &Layout{Origins: origins}, blocks...)
}

// Stack returns [a; b].
func Stack(a, b *Node) *Node {
	return Blocks(a.Rows+b.Rows, a.Cols, []*Node{a, b}, []conic.Position{{}, {Row: a.Rows}})
}

// Embed returns [re −im; im re], which is positive semidefinite exactly when re + i·im is, and has
// each of its singular values twice.
func Embed(re, im *Node) *Node {
	m, n := re.Rows, re.Cols
	return Blocks(2*m, 2*n, []*Node{re, Negate(im), im, re}, []conic.Position{{}, {Col: n}, {Row: m}, {Row: m, Col: n}})
}

// Reduce returns OpSum or a later operation applied to a.
func Reduce(op Op, a *Node) *Node {
	if op == OpColumnMax || op == OpColumnNorm {
		return build(op, 1, a.Cols, nil, a)
	}
	return build(op, 1, 1, nil, a)
}
