package lower

import (
	"fmt"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/expr"
	"github.com/lmic-lang/lmic/internal/limit"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/lang"
	"github.com/lmic-lang/lmic/solver"
)

// firstLogDet is the first of the unknowns that stand for logarithms of determinants while their weights in the
// objective are found. It is beyond every true unknown.
const firstLogDet = 2 * limit.Unknowns

// epigraph is an expression in which each convex function f(x) has been replaced by a variable t with
// t ≥ f(x). The rules of composition make sure that it never pays to have t larger.
//
// Every constraint has its own, so that one can be dropped without loosening another.
type epigraph struct {
	node    *expr.Node // affine
	cones   []cone
	logDets []cone // the operand of the k-th logdet, which node holds as the unknown firstLogDet + k

	lowering *lowering
	span     lang.Span
	tooLarge bool
}

// cone says that an affine node lies in a cone: as a matrix if that is Semidefinite, otherwise as its entries by rows.
type cone struct {
	kind solver.Cone
	node *expr.Node
}

// epigraph returns the epigraph form of root, or reports that it is too large and returns nil.
func (l *lowering) epigraph(root *expr.Node, span lang.Span) *epigraph {
	e := &epigraph{node: root, lowering: l, span: span}
	if root.Curvature == expr.Affine {
		return e
	}
	replaced := map[*expr.Node]*expr.Node{}
	for stack := []*expr.Node{root}; len(stack) > 0 && !e.tooLarge; {
		top := len(stack) - 1
		n := stack[top]
		args := make([]*expr.Node, len(n.Args))
		for k, a := range n.Args {
			if args[k] = a; a.Curvature != expr.Affine {
				if args[k] = replaced[a]; args[k] == nil {
					stack = append(stack, a)
				}
			}
		}
		if len(stack) > top+1 {
			continue
		}
		if stack = stack[:top]; replaced[n] == nil {
			replaced[n] = e.replace(n, args)
		}
		l.rewritten++
		e.tooLarge = l.unknowns > limit.Unknowns || l.rewritten > limit.Steps
	}
	if e.tooLarge {
		l.model.Report(lang.Diagnostic{Span: span, Hint: "bound a convex expression that many constraints share by one variable",
			Message: fmt.Sprintf("the model is too large: its convex functions need more than %d unknowns or operations", limit.Unknowns)})
		return nil
	}
	e.node = replaced[root]
	return e
}

func (e *epigraph) appendRoots(roots []*expr.Node) []*expr.Node {
	roots = append(roots, e.node)
	for _, cones := range [2][]cone{e.cones, e.logDets} {
		for _, c := range cones {
			roots = append(roots, c.node)
		}
	}
	return roots
}

// replace returns the affine stand-in for n, given those for its operands.
func (e *epigraph) replace(n *expr.Node, args []*expr.Node) *expr.Node {
	if n.Op.Affine() {
		return n.WithArgs(args)
	}
	x := args[0]
	switch n.Op {
	case expr.OpLogDet:
		e.logDets = append(e.logDets, cone{solver.Semidefinite, x})
		return expr.Variable(conic.Variable{Offset: firstLogDet + len(e.logDets) - 1, Rows: 1, Cols: 1})
	case expr.OpNuclearNorm: // ‖X‖∗ = min (trace U + trace V)/2 over [U X; X' V] ⪰ 0
		u, v := e.variable("norm", x.Rows, x.Rows, conic.Symmetric), e.variable("norm", x.Cols, x.Cols, conic.Symmetric)
		e.require(solver.Semidefinite, bordered(u, x, v))
		return expr.Times(expr.Add(trace(u), trace(v)), expr.Number(0.5))
	}
	t := e.variable(functionName(n.Op), 1, n.Cols, conic.Full)
	switch n.Op {
	case expr.OpColumnMax:
		e.require(solver.Nonnegative, expr.Subtract(expr.Select(t, make([]int, x.Rows), indices(x.Cols, 1)), x))
	case expr.OpColumnNorm:
		stacked, rows := expr.Stack(t, x), indices(x.Rows+1, 1)
		for j := range x.Cols {
			e.require(solver.SecondOrder, expr.Select(stacked, rows, []int{j}))
		}
	case expr.OpSumSquares: // 2·t·½ ≥ ‖x‖²
		entries := expr.Gather(x, x.Rows*x.Cols, 1, indices(x.Rows*x.Cols, 1))
		e.require(solver.RotatedSecondOrder, expr.Stack(expr.Stack(t, expr.Number(0.5)), entries))
	case expr.OpSpectralNorm:
		e.require(solver.Semidefinite, bordered(timesIdentity(t, x.Rows), x, timesIdentity(t, x.Cols)))
	case expr.OpLambdaMax:
		e.require(solver.Semidefinite, expr.Subtract(timesIdentity(t, x.Rows), x))
	}
	return t
}

func functionName(op expr.Op) string {
	switch op {
	case expr.OpColumnMax:
		return "max"
	case expr.OpSumSquares:
		return "sumsq"
	case expr.OpLambdaMax:
		return "lambda_max"
	}
	return "norm"
}

func (e *epigraph) require(kind solver.Cone, n *expr.Node) { e.cones = append(e.cones, cone{kind, n}) }

// variable adds an auxiliary variable.
func (e *epigraph) variable(function string, rows, cols int, structure conic.Structure) *expr.Node {
	l := e.lowering
	v := conic.Variable{Offset: l.unknowns, Rows: rows, Cols: cols, Structure: structure}
	l.unknowns += v.Len()
	l.program.Variables = append(l.program.Variables, program.Variable{
		Name:  fmt.Sprintf("%s#%d", function, len(l.program.Variables)-len(l.model.Variables)+1),
		Span:  e.span,
		Parts: []conic.Variable{v}, Auxiliary: true,
	})
	return expr.Variable(v)
}

// bordered returns [u x; x' v].
func bordered(u, x, v *expr.Node) *expr.Node {
	m, n := x.Rows, x.Cols
	return expr.Blocks(m+n, m+n, []*expr.Node{u, x, expr.Transpose(x), v}, []conic.Position{{}, {Col: m}, {Row: m}, {Row: m, Col: m}})
}

// timesIdentity returns t·I of order n as a block for each diagonal entry, which takes no n×n constant.
func timesIdentity(t *expr.Node, n int) *expr.Node {
	blocks, origins := make([]*expr.Node, n), make([]conic.Position, n)
	for k := range n {
		blocks[k], origins[k] = t, conic.Position{Row: k, Col: k}
	}
	return expr.Blocks(n, n, blocks, origins)
}

func trace(x *expr.Node) *expr.Node {
	return expr.Reduce(expr.OpSum, expr.Gather(x, x.Rows, 1, indices(x.Rows, x.Rows+1)))
}

// indices returns 0, step, 2·step, …, n numbers in all.
func indices(n, step int) []int {
	index := make([]int, n)
	for k := range index {
		index[k] = k * step
	}
	return index
}
