package affine

import (
	"context"
	"errors"
	"slices"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/expr"
	"github.com/lmic-lang/lmic/internal/limit"
	"github.com/lmic-lang/lmic/internal/machine"
)

const (
	// CoefficientEntries is the room that a coefficient takes, in entries of a dense matrix.
	CoefficientEntries = 4
	// coefficientBytes is the memory that a coefficient takes on its way to the solver, with all its copies.
	coefficientBytes = 320
	// modestCoefficients is what any process can spare the memory for, so that a small model need not ask.
	modestCoefficients = 100_000
	// maxWork bounds the coefficients that are ever made, and with them the time.
	maxWork = 4 * limit.TotalEntries
	// fewTerms is how many terms a form may have before they are merged. Until then they stay as
	// written, where the symmetry check can recognise exact pairs.
	fewTerms = 8
)

// The faults of a model that lowering can find, apart from an Asymmetry.
var (
	ErrTooLarge = errors.New("too many coefficients")
	ErrOverflow = errors.New("a coefficient overflows")
)

// Lowerer lowers the affine nodes of one graph. A node with several uses is lowered once and kept until
// the last; sums and block matrices of nodes with one use are added up in a single pass, so that a
// running total over a long loop costs linear time.
type Lowerer struct {
	ctx     context.Context
	threads dense.Threads

	uses       map[*expr.Node]int32
	forms      map[*expr.Node]*form
	identities map[int]*factor
	sums       []float64 // zero between uses

	room, held, work int   // in coefficients
	asked            bool  // how much memory is free
	err              error // ErrTooLarge or that of ctx; once it is set, all results are void
}

// NewLowerer returns a Lowerer for the given roots, each of which may then be lowered as often as it is listed.
// Its forms and blocks together may take the room of so many entries.
func NewLowerer(ctx context.Context, t dense.Threads, entries int, roots []*expr.Node) *Lowerer {
	w := &Lowerer{
		ctx: ctx, threads: t, room: entries / CoefficientEntries,
		uses: make(map[*expr.Node]int32, 2*len(roots)), forms: map[*expr.Node]*form{}, identities: map[int]*factor{},
	}
	for stack := slices.Clone(roots); len(stack) > 0; {
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if leaf(n) {
			continue
		}
		if w.uses[n]++; w.uses[n] == 1 {
			stack = append(stack, operands(n)...)
		}
	}
	return w
}

// Room returns the number of coefficients that may be held, which is smaller with little free memory.
func (w *Lowerer) Room() int { return w.room }

// fits reports whether n more coefficients may be held.
func (w *Lowerer) fits(n int) bool {
	if !w.asked && w.held+n > modestCoefficients {
		w.room, w.asked = int(min(int64(w.room), modestCoefficients+machine.AvailableMemory()/coefficientBytes)), true
	}
	if w.err == nil && w.held+n > w.room {
		w.err = ErrTooLarge
	}
	return w.err == nil
}

// spend accounts for the work of making n coefficients, and reports whether to go on.
func (w *Lowerer) spend(n int) bool {
	const pollShift = 14 // the context is asked once in 2¹⁴ units of work
	before := w.work
	w.work += n
	switch {
	case w.err != nil:
	case w.work > maxWork:
		w.err = ErrTooLarge
	case w.work>>pollShift != before>>pollShift:
		w.err = w.ctx.Err()
	}
	return w.err == nil
}

func (w *Lowerer) reserve(n int) bool { return w.fits(n) && w.spend(n) }

// leaf reports whether n is lowered anew at each use: a constant, a variable or one entry of a variable.
func leaf(n *expr.Node) bool {
	return n.Leaf != nil || n.Op == expr.OpSelect && n.Scalar() && n.Args[0].Op == expr.OpVariable
}

// linear reports whether n only places its operands: adds, scales, transposes or moves them.
func linear(n *expr.Node) bool {
	switch n.Op {
	case expr.OpAdd, expr.OpNegate, expr.OpTranspose, expr.OpBlocks:
		return true
	}
	return n.Op == expr.OpTimes && n.Args[1].Scalar()
}

// operands returns the nodes whose forms make up that of n. A trace or an inner product skips the node
// that picks or weights the entries, which would expand them.
func operands(n *expr.Node) []*expr.Node {
	switch n.Op {
	case expr.OpProduct:
		if n.Args[1].Op != expr.OpConstant {
			return n.Args[1:]
		}
		return n.Args[:1]
	case expr.OpTimes, expr.OpQuotient:
		return n.Args[:1]
	case expr.OpSum:
		if a := n.Args[0]; a.Op == expr.OpGather || a.Op == expr.OpTimes && !a.Args[0].Scalar() && !linear(a) {
			return a.Args[:1]
		}
	}
	return n.Args
}

// shared reports whether n has, or has had, another use.
func (w *Lowerer) shared(n *expr.Node) bool { return w.uses[n] > 1 || w.forms[n] != nil }

// part is a node at its place in a form.
type part struct {
	node *expr.Node
	placement
}

// parts returns what the form of root is made from. If root is linear, that is a sum of placed nodes.
func (w *Lowerer) parts(root *expr.Node) []part {
	if !linear(root) {
		return []part{{node: operands(root)[0]}}
	}
	parts := make([]part, 0, 4)
	for stack := append(make([]part, 0, 8), part{root, placement{scale: 1}}); len(stack) > 0; {
		p := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		n := p.node
		if n != root && (!linear(n) || w.shared(n)) {
			parts = append(parts, p)
			continue
		}
		switch n.Op {
		case expr.OpNegate:
			p.scale = -p.scale
		case expr.OpTimes:
			p.scale *= n.Args[1].Value.Data[0]
		case expr.OpTranspose:
			p.transposed = !p.transposed
		}
		for k, a := range slices.Backward(operands(n)) {
			q := part{a, p.placement}
			if n.Op == expr.OpBlocks {
				q.row, q.col = p.at(int32(n.Origins[k].Row), int32(n.Origins[k].Col))
			}
			stack = append(stack, q)
		}
	}
	return parts
}

// lower returns the form of root for the caller to keep or change.
func (w *Lowerer) lower(root *expr.Node) *form {
	type task struct {
		node  *expr.Node
		parts []part
		ready int // the number of parts whose forms are known
	}
	// A root that is not a sum of its own is placed in one, which copies it.
	whole := root
	if !linear(root) || w.shared(root) {
		whole = expr.Blocks(root.Rows, root.Cols, []*expr.Node{root}, make([]conic.Position, 1))
	}
	stack := append(make([]task, 0, 4), task{node: whole, parts: w.parts(whole)})
	for w.err == nil {
		t := &stack[len(stack)-1]
		if t.ready < len(t.parts) {
			n := t.parts[t.ready].node
			if t.ready++; !leaf(n) && w.forms[n] == nil {
				stack = append(stack, task{node: n, parts: w.parts(n)})
			}
			continue
		}
		f := w.combine(t.node, t.parts)
		if !w.reserve(f.size() + 1) {
			break
		}
		if t.node == whole {
			return f
		}
		w.forms[t.node] = w.tidy(f)
		w.held += f.size()
		stack = stack[:len(stack)-1]
	}
	return &form{rows: root.Rows, cols: root.Cols}
}

// tidy makes f fit to be an operand: its coefficients sorted byEntry, and its terms few if they can be.
func (w *Lowerer) tidy(f *form) *form {
	if len(f.terms) > fewTerms {
		f.terms = slices.DeleteFunc(merge(f.terms), func(t term) bool {
			thin := len(t.l.entries) == 1 || len(t.r.entries) == 1
			if thin {
				f.coefficients = t.appendProducts(f.coefficients, t.l.entries, t.r.entries)
			}
			return thin
		})
	}
	f.coefficients = compact(f.coefficients, byEntry)
	return f
}

// take returns the form of a leaf or a lowered node, which must not be changed, and counts one use of it.
func (w *Lowerer) take(n *expr.Node) *form {
	if leaf(n) {
		return w.leaf(n)
	}
	f := w.forms[n]
	if w.uses[n]--; w.uses[n] == 0 {
		delete(w.forms, n)
		w.held -= f.size()
	}
	return f
}

func (w *Lowerer) leaf(n *expr.Node) *form {
	f := &form{rows: n.Rows, cols: n.Cols}
	switch {
	case n.Op == expr.OpConstant:
		count := dense.Nonzeros(n.Value)
		if !w.fits(count) {
			break
		}
		f.coefficients = make([]coefficient, 0, count)
		for i := range n.Rows {
			for j, v := range n.Value.Row(i) {
				if v != 0 {
					f.coefficients = append(f.coefficients, coefficient{one, int32(i), int32(j), v})
				}
			}
		}
	case n.Op == expr.OpSelect:
		if k, sign := n.Args[0].Variable.Index(n.RowIndex[0], n.ColIndex[0]); sign != 0 {
			f.coefficients = []coefficient{{unknown: int32(k), value: sign}}
		}
	case n.Variable.Len() == 0:
	case n.Scalar():
		f.coefficients = []coefficient{{unknown: int32(n.Variable.Offset), value: 1}}
	default:
		f.terms = []term{{v: n.Variable, scale: 1, l: w.identity(n.Rows), r: w.identity(n.Cols)}}
	}
	return f
}

func (w *Lowerer) identity(n int) *factor {
	if w.identities[n] == nil {
		w.identities[n] = identity(n)
	}
	return w.identities[n]
}

// combine returns the form of n from those of its parts.
func (w *Lowerer) combine(n *expr.Node, parts []part) *form {
	if linear(n) {
		f, size := &form{rows: n.Rows, cols: n.Cols}, 0
		for _, p := range parts {
			g := w.take(p.node)
			if size += g.size(); w.fits(size) && p.scale != 0 {
				f.place(g, p.placement)
			}
		}
		return f
	}
	a := w.take(parts[0].node)
	switch n.Op {
	case expr.OpProduct:
		if parts[0].node != n.Args[0] {
			return w.leftProduct(sparse(n.Args[0].Value), a)
		}
		return w.leftProduct(sparse(n.Args[1].Value).transpose(), a.transpose()).transpose()
	case expr.OpTimes:
		return w.entrywise(a, n.Args[1].Value, func(x, b float64) float64 { return x * b })
	case expr.OpQuotient:
		return w.quotient(a, n.Args[1].Value)
	case expr.OpSelect:
		return w.selection(a, n.RowIndex, n.ColIndex)
	case expr.OpGather:
		return w.gather(a, n.Rows, n.Cols, n.Index)
	}
	if summed := n.Args[0]; !w.fits(summed.Rows * summed.Cols) {
		return &form{rows: 1, cols: 1}
	}
	return w.inner(weights(n.Args[0], parts[0].node), a)
}

func (w *Lowerer) quotient(a *form, b dense.Matrix) *form {
	if b.Rows != 1 || b.Cols != 1 {
		return w.entrywise(a, b, func(x, b float64) float64 { return x / b })
	}
	f := &form{a.rows, a.cols, slices.Clone(a.terms), slices.Clone(a.coefficients)}
	for k := range f.terms {
		f.terms[k].scale /= b.Data[0]
	}
	for k := range f.coefficients {
		f.coefficients[k].value /= b.Data[0]
	}
	return f
}

// weights returns the W for which the entries of summed add up to ⟨W, operand⟩.
func weights(summed, operand *expr.Node) *factor {
	var entries []entry
	add := func(k int) { entries = append(entries, entry{int32(k / operand.Cols), int32(k % operand.Cols), 1}) }
	switch {
	case summed == operand:
		for k := range operand.Rows * operand.Cols {
			add(k)
		}
	case summed.Op == expr.OpTimes:
		return sparse(summed.Args[1].Value)
	default:
		for _, k := range summed.Index {
			if k >= 0 {
				add(k)
			}
		}
	}
	return gathered(operand.Rows, operand.Cols, entries)
}
