package interp

import (
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/plural"
	"github.com/lmic-lang/lmic/lang"
)

// builtin is a function or a constant of the language.
type builtin struct {
	// signature gives the name and the numbers of arguments and results, as in "V, D = eig(A)",
	// "sum(X[, dim])" and "blkdiag(A, …)".
	signature string
	help      string
	traits    traits
	run       func(*call) operand // of a function
	value     func() operand      // of a constant

	name, group          string
	least, most, results int // most is −1 for any number
}

// table holds the built-ins from their first use on.
var table struct {
	once   sync.Once
	all    []*builtin // in the order of the manual
	byName map[string]*builtin
}

func builtins() map[string]*builtin {
	table.once.Do(func() {
		table.byName = map[string]*builtin{}
		add := func(group string, members []builtin) {
			for k := range members {
				b := members[k].parsed()
				b.group, table.byName[b.name], table.all = group, b, append(table.all, b)
			}
		}
		add("Affine functions", affineBuiltins())
		add("Convex and concave functions", convexBuiltins())
		add("Shapes and data", shapeBuiltins())
		add("Linear algebra", algebraBuiltins())
		add("Functions of entries", entryBuiltins())
		add("Constants", constantBuiltins())
	})
	return table.byName
}

func (b *builtin) parsed() *builtin {
	head, params, _ := strings.Cut(b.signature, "(")
	required, _, _ := strings.Cut(params, "[")
	b.name, b.results = head[strings.LastIndexByte(head, ' ')+1:], strings.Count(head, ",")+1
	b.least, b.most = strings.Count(required, ",")+1, strings.Count(params, ",")+1
	if strings.Contains(params, "…") {
		b.least, b.most = b.least-1, -1
	}
	return b
}

func (*builtin) describe() string { return "a function" }

func (b *builtin) topic() Topic {
	return Topic{Name: b.name, Signature: b.signature, Text: b.help, Group: b.group}
}

func (b *builtin) invoke(in *interpreter, e *lang.Call, results int) operand {
	checkArity(b, e, b.least, b.most)
	switch {
	case results == 0 && b.name != "error":
		panic(faultAt(e.Span(), "%s only gives a value, so this line does nothing", b.name).
			withHint("compare it in a constraint, name it with x = …, or report it with output x = …"))
	case results > b.results:
		panic(faultAt(e.Span(), "%s gives %s, but %d are needed here", b.name, plural.Count(b.results, "value"), results).
			withHint("it is called as %s", b.signature))
	case b.name == "dual":
		return in.dual(e)
	}
	c := &call{run: b.run, name: b.name, span: e.Span(), results: results, traits: b.traits}
	for _, arg := range e.Args {
		var x operand
		if b.traits&inspects != 0 && len(e.Args) == 1 {
			x = in.peek(arg)
		} else {
			x = in.eval(arg)
		}
		items := []operand{x}
		if l, ok := x.(*list); ok && b.traits&spreadsLists != 0 {
			items = l.items
		}
		c.args, c.spans = append(c.args, items...), append(c.spans, slices.Repeat([]lang.Span{arg.Span()}, len(items))...)
	}
	return in.apply(c)
}

// first returns as many of the values as the call asks for.
func (c *call) first(values ...operand) operand {
	if c.results <= 1 {
		return values[0]
	}
	return tuple(values[:c.results])
}

func constantBuiltins() []builtin {
	is := func(x float64) func() operand { return func() operand { return number(x) } }
	return []builtin{
		{signature: "I", value: func() operand { return identity{scale: number(1)} },
			help: "The identity matrix. It takes its size from the other operand or side, or from its row and column in a block matrix."},
		{signature: "pi", value: is(math.Pi), help: "The number π."},
		{signature: "inf", value: is(math.Inf(1)), help: "Infinity, for norm(x, inf) and for an open end of a bisection."},
		{signature: "Inf", value: is(math.Inf(1)), help: "The same as inf."},
		{signature: "eps", value: is(dense.Epsilon), help: "The distance from 1 to the next floating-point number, 2.2e-16."},
		{signature: "true", value: func() operand { return truth(true) }, help: "The number 1, as a condition."},
		{signature: "false", value: func() operand { return truth(false) }, help: "The number 0, as a condition."},
	}
}
