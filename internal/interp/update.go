package interp

import (
	"slices"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/expr"
	"github.com/lmic-lang/lmic/internal/plural"
	"github.com/lmic-lang/lmic/lang"
)

// updated returns the name that A(i, j) = x or L{i} = x changes, and the indices.
func updated(s *lang.Update) (name *lang.Name, indices []lang.Expr) {
	switch target := s.Target.(type) {
	case *lang.Call:
		name, _ = target.X.(*lang.Name)
		return name, target.Args
	case *lang.Item:
		name, _ = target.X.(*lang.Name)
		return name, []lang.Expr{target.Index}
	}
	return nil, nil
}

// update changes entries of a matrix or an item of a list. The first change copies the value; later ones work
// in place for as long as nothing else has taken hold of it, so that filling a matrix takes linear time.
func (in *interpreter) update(s *lang.Update) {
	name, indices := updated(s)
	_, braces := s.Target.(*lang.Item)
	if name == nil {
		panic(notAssignable(s, "this is not a name"))
	}
	b := in.scope.find(name.Name)
	var base operand = newList(nil, s.Span())
	if b != nil || !braces {
		base = in.lookup(name, true)
	}
	if _, isFunction := base.(callable); isFunction {
		panic(notAssignable(s, name.Name+" is a function"))
	}
	if b != nil && b.variable {
		panic(notAssignable(s, name.Name+" is a variable"))
	}
	x := in.eval(s.Value)
	c := in.indexCall(nil, s.Target, name, base, indices)
	owned := b != nil && b.owned && in.scope.names[name.Name] == b
	var result operand = invalid{}
	defer func() { in.bind(name, result).owned = owned && !isInvalid(result) }()
	switch m, isMatrix := base.(matrix); {
	case isInvalid(x) || slices.ContainsFunc(c.args, isInvalid):
	case braces:
		result, owned = c.withItem(x, owned), true
	case isMatrix && m.constant() && isConstant(x) && !slices.ContainsFunc(c.args, isDeferred):
		c.args, c.spans = append(c.args, x), append(c.spans, s.Value.Span())
		result, owned = c.written(owned), true
	default:
		c.run, c.args, c.spans = replaced, append(c.args, x), append(c.spans, s.Value.Span())
		result, owned = in.apply(c), false
	}
}

func notAssignable(s *lang.Update, why string) *fault {
	return faultAt(s.Target.Span(), "%s cannot be given a value: %s", Quote(s.Target.Span()), why).
		withHint("an equality constraint is written with ==: %s == %s", Quote(s.Target.Span()), Quote(s.Value.Span()))
}

func isConstant(x operand) bool {
	m, ok := x.(matrix)
	return ok && m.constant()
}

// withItem returns the list with one item changed or added.
func (c *call) withItem(x operand, inPlace bool) *list {
	l := c.list()
	if isDeferred(c.args[1]) {
		panic(c.wrong(1, "a constant"))
	}
	positions := c.positions(1, len(l.items))
	c.requireOneItem(positions)
	k := positions[0]
	if k > len(l.items) {
		panic(faultAt(c.spans[1], "item %d would leave a gap: %s has %s", k+1, c.text(0), plural.Count(len(l.items), "item")).
			withHint("add items in order, with %s{end+1} = …", c.text(0)))
	}
	if !inPlace {
		c.in.spend(2*len(l.items), c.span)
		c.in.allocate(2*len(l.items), c.span)
		l = &list{items: slices.Clone(l.items), depth: l.depth, weight: l.weight, spare: true}
	}
	if l.count(x, c.span); k == len(l.items) {
		l.items = append(l.items, x)
	} else {
		l.weight -= weight(l.items[k])
		l.items[k] = x
	}
	return l
}

// target is the part of a matrix that an update changes.
type target struct {
	old, new   matrix // new is a scalar, or has a row for each of rows and a column for each of cols
	rows, cols []int
	// height and width are those of the result, which grows to hold the indices.
	height, width int
	flat          bool // a matrix has a single index, and is treated as the column of its entries
}

// target reads the arguments of an update: the matrix, its indices and the new value.
func (c *call) target() target {
	last := len(c.args) - 1
	indices := *c
	indices.args = c.args[:last]
	if _, ok := c.args[0].(*list); ok {
		panic(c.wrong(0, "a matrix").withHint("an item of a list is set with braces: %s{k} = …", c.text(0)))
	}
	indices.requireIndices(2)
	t := target{old: c.matrix(0), rows: []int{0}, cols: []int{0}}
	t.height, t.width = t.old.rows(), t.old.cols()
	switch {
	case last == 3:
		t.rows, t.cols = c.positions(1, t.height), c.positions(2, t.width)
	case t.height == 1 || t.old.size() == 0 && t.width != 1:
		t.cols = c.positions(1, t.old.size())
	case t.width == 1:
		t.rows = c.positions(1, t.height)
	default:
		t.rows, t.height, t.width, t.flat = c.within(1, t.old.size(), "entry"), t.old.size(), 1, true
	}
	if len(t.rows) > 0 && len(t.cols) > 0 {
		t.height, t.width = max(t.height, slices.Max(t.rows)+1), max(t.width, slices.Max(t.cols)+1)
	}
	if t.height*t.width > t.old.size() {
		c.fit(t.height, t.width)
	}
	c.fit(len(t.rows), len(t.cols))
	if e, ok := c.args[last].(identity); ok && len(t.rows) == len(t.cols) {
		t.new = e.sized(len(t.rows))
	} else {
		t.new = c.matrix(last)
	}
	line := len(t.rows) == 1 || len(t.cols) == 1
	switch {
	case t.new.scalar() || t.new.rows() == len(t.rows) && t.new.cols() == len(t.cols):
	case line && t.new.size() == len(t.rows)*len(t.cols) && (t.new.vector() || last == 2):
		t.new = t.new.reshaped(len(t.rows), len(t.cols))
	default:
		panic(faultAt(c.span.To(c.spans[last]), "the shapes do not fit: %s is %s and %s is %s",
			Quote(c.span), describeShape(len(t.rows), len(t.cols)), c.text(last), t.new.describe()))
	}
	return t
}

// written updates a constant with a constant.
func (c *call) written(inPlace bool) matrix {
	t := c.target()
	if t.flat {
		t.height, t.width = t.old.rows(), t.old.cols()
	}
	m := matrix{re: c.writable(t.old.re, t, inPlace)}
	if t.old.im != nil || t.new.im != nil {
		m.im = c.writable(t.old.imaginary().re, t, inPlace)
	}
	c.in.spend(len(t.rows)*len(t.cols), c.span)
	for i, row := range t.rows {
		for j, col := range t.cols {
			k, z := row*t.width+col, t.new.at(i*len(t.cols)+j)
			if t.flat {
				k = m.byColumns(row)
			}
			m.re.Value.Data[k], m.re.Nonnegative = real(z), m.re.Nonnegative && real(z) >= 0
			if m.im != nil {
				m.im.Value.Data[k], m.im.Nonnegative = imag(z), false
			}
		}
	}
	return m
}

// writable returns a constant that may be changed, with the entries of n and the shape of the result.
func (c *call) writable(n *expr.Node, t target, inPlace bool) *expr.Node {
	if inPlace && (n.Cols == t.width || t.height == 1) {
		// The old entries keep their places in the storage.
		more := t.height*t.width - len(n.Value.Data)
		c.in.spend(more, c.span)
		c.in.allocate(more, c.span)
		n.Rows, n.Cols, n.Value = t.height, t.width, dense.Over(t.height, t.width, append(n.Value.Data, make([]float64, more)...))
		return n
	}
	var s assembly
	s.place(matrix{re: n}, 0, 0)
	m := s.matrix(t.height, t.width)
	c.in.charge(m, c.span)
	return m.re
}

// replaced is an update as an expression. It selects from the old and new entries side by side, which keeps
// the terms of matrix variables.
func replaced(c *call) operand {
	t := c.target()
	old := t.old
	if len(t.rows) == 0 || len(t.cols) == 0 {
		return old
	}
	if t.flat {
		old = old.column()
	}
	if old.rows() != t.height || old.cols() != t.width {
		var s assembly
		s.place(old, 0, 0)
		old = s.matrix(t.height, t.width)
	}
	rows, cols := count(0, t.height), count(0, t.width)
	for i, row := range t.rows {
		rows[row] = t.height + i
	}
	for j, col := range t.cols {
		cols[col] = t.width + j
	}
	changed := concatenate(old.selected(t.rows, count(0, t.width)), t.new.spread(len(t.rows), len(t.cols)), false).
		selected(count(0, len(t.rows)), cols)
	result := concatenate(old, changed, true).selected(rows, count(0, t.width))
	if t.flat {
		return result.reshaped(t.old.rows(), t.old.cols())
	}
	return result
}
