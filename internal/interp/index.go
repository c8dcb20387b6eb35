package interp

import (
	"slices"
	"strings"

	"github.com/lmic-lang/lmic/internal/plural"
	"github.com/lmic-lang/lmic/lang"
)

// indexing is an index in progress, which gives end its meaning.
type indexing struct {
	base            operand
	span            lang.Span
	position, count int
}

// indexCall evaluates the indices of base, which the expression x gave and which may only have been peeked at.
func (in *interpreter) indexCall(run func(*call) operand, whole lang.Node, x lang.Expr, base operand, indices []lang.Expr) *call {
	c := &call{in: in, run: run, name: "an index", span: whole.Span()}
	c.args = append(make([]operand, 0, len(indices)+1), base)
	c.spans = append(make([]lang.Span, 0, len(indices)+1), x.Span())
	outer := in.indexing
	for k, e := range indices {
		in.indexing = &indexing{base, x.Span(), k, len(indices)}
		c.args, c.spans = append(c.args, in.eval(e)), append(c.spans, e.Span())
	}
	in.indexing = outer
	if name, ok := x.(*lang.Name); ok && slices.ContainsFunc(c.args[1:], isDeferred) && !isInvalid(base) {
		in.lookup(name, false) // the call will be kept, and the base with it
	}
	return c
}

func (in *interpreter) evalEnd(e *lang.End) operand {
	at := in.indexing
	if at == nil {
		panic(faultAt(e.Span(), "end stands for the last index, but nothing is indexed here"))
	}
	last := func(c *call) operand {
		if l, ok := c.args[0].(*list); ok {
			return number(float64(len(l.items)))
		}
		switch m := c.matrix(0); {
		case at.count == 1:
			return number(float64(m.size()))
		case at.position == 0:
			return number(float64(m.rows()))
		default:
			return number(float64(m.cols()))
		}
	}
	return in.apply(&call{run: last, name: "an index", span: e.Span(), args: []operand{at.base}, spans: []lang.Span{at.span}})
}

// positions returns the positions, counted from 0, that argument k picks among n. They may lie beyond n.
func (c *call) positions(k, n int) []int {
	if c.args[k] == (colon{}) {
		return count(0, n)
	}
	if m := c.matrix(k); !m.constant() {
		f := faultAt(c.spans[k], "an index must be constant, but %s depends on the variables", c.text(k))
		f.needsConstant = true
		panic(f.withHint("a product is written with *: %s*(%s)", c.text(0), c.text(k)))
	}
	m := c.real(k)
	positions := make([]int, 0, m.size())
	for at := range m.size() {
		switch x := m.data()[m.byColumns(at)]; {
		case m.logical && x != 0:
			positions = append(positions, at)
		case m.logical:
		case x < 1:
			hint := "the first row, column or item has the index 1"
			if x < 0 {
				hint = "the last is end, and the one before it end-1"
			}
			panic(faultAt(c.spans[k], "indices start at 1, and this one is %v", x).withHint("%s", hint))
		default:
			positions = append(positions, c.whole(k, x)-1)
		}
	}
	return positions
}

// within is positions where none may lie beyond the n rows, columns, entries or items of argument 0.
func (c *call) within(k, n int, noun string) []int {
	positions := c.positions(k, n)
	if at := slices.IndexFunc(positions, func(p int) bool { return p >= n }); at >= 0 {
		f := faultAt(c.spans[k], "the index %d is out of range: %s has %s", positions[at]+1, c.text(0), plural.Count(n, noun))
		if m, ok := c.args[0].(matrix); ok {
			f.withHint("%s is %s", c.text(0), m.describe())
			if builtins()[c.text(0)] != nil {
				f.hint += ", and hides the built-in function of that name"
			}
		}
		panic(f)
	}
	return positions
}

func (c *call) requireIndices(most int) {
	if n := len(c.args) - 1; n < 1 || n > most {
		f := c.fault("%s is %s, and cannot take %d indices", c.text(0), c.args[0].describe(), n)
		if n > 2 {
			f.withHint("a stack of matrices is a list: As{k}(i, j)")
		}
		panic(f)
	}
}

// indexed is A(i, j), A(k) and the sublist L(k).
func indexed(c *call) operand {
	if l, ok := c.args[0].(*list); ok {
		c.requireIndices(1)
		var items []operand
		for _, k := range c.within(1, len(l.items), "item") {
			items = append(items, l.items[k])
		}
		return newList(items, c.span)
	}
	m := c.matrix(0)
	if c.requireIndices(2); c.has(2) {
		rows, cols := c.within(1, m.rows(), "row"), c.within(2, m.cols(), "column")
		c.fit(len(rows), len(cols))
		return m.selected(rows, cols)
	}
	positions := c.within(1, m.size(), "entry")
	rows, cols := len(positions), 1
	if index, ok := c.args[1].(matrix); ok {
		switch {
		case index.vector() && m.vector() && !m.scalar():
			if m.rows() == 1 {
				return m.selected([]int{0}, positions)
			}
			return m.selected(positions, []int{0})
		case !index.logical:
			rows, cols = index.rows(), index.cols()
		case index.rows() == 1:
			rows, cols = 1, len(positions)
		}
	}
	return m.gathered(rows, cols, func(i, j int) int { return m.byColumns(positions[j*rows+i]) })
}

// item is L{k}.
func item(c *call) operand {
	l := c.list()
	k := c.within(1, len(l.items), "item")
	c.requireOneItem(k)
	return l.items[k[0]]
}

func (c *call) list() *list {
	l, ok := c.args[0].(*list)
	if !ok {
		panic(faultAt(c.spans[0], "braces take an item of a list, but %s is %s", c.text(0), c.args[0].describe()).
			withHint("a matrix is indexed with parentheses: %s(i, j)", c.text(0)))
	}
	return l
}

func (c *call) requireOneItem(positions []int) {
	if len(positions) != 1 {
		panic(faultAt(c.spans[1], "braces take one item, but %s picks %d", c.text(1), len(positions)).
			withHint("a part of a list is taken with parentheses: %s(%s)", c.text(0), c.text(1)))
	}
}

// field returns the operation r.name.
func field(name *lang.Name) func(*call) operand {
	return func(c *call) operand {
		r, ok := c.args[0].(*record)
		if !ok {
			f := c.fault("%s is %s, and has no field %s", c.text(0), c.args[0].describe(), name.Name)
			switch name.Name {
			case "T", "H":
				f.withHint("the transpose is written %s'", c.text(0))
			case "shape":
				f.withHint("write size(%s), rows(%[1]s) or cols(%[1]s)", c.text(0))
			case "value":
				f.withHint("to report a value at the solution write output %s", c.text(0))
			}
			panic(f)
		}
		v, ok := r.fields.Get(name.Name)
		switch {
		case !ok:
			panic(faultAt(name.Span(), "%s has no field %s", c.text(0), name.Name).withHint("it has %s", r.fieldNames()))
		case c.solution != nil:
			return importValue(v, c.span, Quote(c.span))
		case r.converted[name.Name] == nil:
			r.converted[name.Name] = importValue(v, c.span, Quote(c.span))
		}
		return r.converted[name.Name]
	}
}

func (r *record) fieldNames() string {
	const most = 20
	var names []string
	for _, f := range r.fields[:min(most, len(r.fields))] {
		names = append(names, f.Name)
	}
	switch {
	case len(r.fields) == 0:
		return "none"
	case len(r.fields) > most:
		names = append(names, "…")
	}
	return strings.Join(names, ", ")
}
