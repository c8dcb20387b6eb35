package expr

// Curvature is what the rules of composition can tell about all entries of a node. The curvature of a
// sum is the union of the bits of its terms.
type Curvature uint8

// The curvatures. No node of a constraint or an objective is Neither.
const (
	Affine  Curvature = 0
	Convex  Curvature = 1
	Concave Curvature = 2
	Neither           = Convex | Concave
)

// negated returns the curvature of −f.
func (c Curvature) negated() Curvature { return c&Convex<<1 | c&Concave>>1 }

// classify derives the node's curvature and sign from those of its operands.
func (n *Node) classify() {
	n.Nonnegative = true
	for _, a := range n.Args {
		n.Curvature |= a.Curvature
		n.Nonnegative = n.Nonnegative && a.Nonnegative
		n.HasLogDet = n.HasLogDet || a.HasLogDet
	}
	if !n.Op.Affine() {
		n.classifyFunction()
		return
	}
	switch n.Op {
	case OpNegate:
		n.Curvature, n.Nonnegative = n.Curvature.negated(), false
	case OpProduct, OpTimes, OpQuotient:
		factor := n.Args[1]
		if factor.Op != OpConstant {
			factor = n.Args[0]
		}
		if n.Curvature == Affine || factor.Nonnegative {
			return
		}
		n.Curvature = n.Curvature.negated()
		if factor.hasSign(1) {
			n.Curvature = Neither
		}
	}
}

// classifyFunction applies the rule that a convex function of an affine operand is convex, and so is
// one of a convex operand if it increases over the operand's range.
func (n *Node) classifyFunction() {
	a := n.Args[0]
	increasing := n.Op == OpColumnMax || a.Nonnegative && (n.Op == OpColumnNorm || n.Op == OpSumSquares)
	switch {
	case a.Curvature != Affine && (a.Curvature != Convex || !increasing || a.HasLogDet):
		n.Curvature = Neither
	case n.Op == OpLogDet:
		n.Curvature, n.HasLogDet = Concave, true
	default:
		n.Curvature = Convex
	}
	switch n.Op {
	case OpColumnMax:
		n.Nonnegative = a.Nonnegative || a.boundsZero()
	case OpLambdaMax, OpLogDet:
		n.Nonnegative = false
	default:
		n.Nonnegative = true
	}
}

// boundsZero recognises the stacked rows whose maximum is never negative, as in max(x, 0) and max(x, −x).
func (n *Node) boundsZero() bool {
	if n.Op != OpBlocks || len(n.Args) != 2 || n.Args[0].Cols != n.Cols {
		return false
	}
	a, b := n.Args[0], n.Args[1]
	return a.Nonnegative && a.Rows > 0 || b.Nonnegative && b.Rows > 0 && b.Cols == n.Cols || b.Op == OpNegate && b.Args[0] == a
}

// hasSign reports whether a constant has an entry of the given sign.
func (n *Node) hasSign(sign float64) bool {
	for i := range n.Rows {
		for _, v := range n.Value.Row(i) {
			if sign*v > 0 {
				return true
			}
		}
	}
	return false
}
