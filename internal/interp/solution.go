package interp

import (
	"fmt"
	"math"
	"slices"

	"github.com/lmic-lang/lmic/internal/expr"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/internal/value"
	"github.com/lmic-lang/lmic/lang"
)

// resolver turns operands into constants at a solution.
type resolver struct {
	solution *program.Solution
	done     map[*deferred]operand
}

// OutputsAt returns the outputs that can be worked out at a solution, and a warning for each of the others.
func (m *Model) OutputsAt(s *program.Solution) (outputs value.Record, warnings []string) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	r := resolver{s, map[*deferred]operand{}}
	for _, o := range m.in.outputs {
		x := o.values[0]
		if o.repeated {
			x = &list{items: o.values}
		}
		if v, f := r.value(x, o.span); f != nil {
			warnings = append(warnings, fmt.Sprintf("the output %s cannot be worked out at the solution: %s (%s)", o.name, f.message, f.span))
		} else {
			outputs = append(outputs, value.Field{Name: o.name, Value: v})
		}
	}
	return outputs, warnings
}

// ValueAt returns the value at a solution of an expression in the model's names.
func (m *Model) ValueAt(text string, s *program.Solution) (v value.Value, err error) {
	err = m.evaluate(text, func(x operand, span lang.Span) {
		var f *fault
		if v, f = (resolver{s, map[*deferred]operand{}}).value(x, span); f != nil {
			panic(f)
		}
	})
	return v, err
}

// AffineScalar returns the node of a real affine scalar expression in the model's names.
func (m *Model) AffineScalar(text string) (n *expr.Node, err error) {
	err = m.evaluate(text, func(x operand, span lang.Span) {
		a, ok := x.(matrix)
		switch {
		case isDeferred(x) || ok && a.curvature() != expr.Affine:
			panic(faultAt(span, "%s is not affine in the variables", Quote(span)))
		case !ok || !a.scalar():
			panic(faultAt(span, "%s is %s, not a scalar", Quote(span), x.describe()).withHint("take an entry or a trace"))
		case a.im != nil:
			panic(faultAt(span, "%s is complex", Quote(span)).withHint("write real(%s)", Quote(span)))
		}
		requireFinite(a, span, Quote(span))
		n = a.re
	})
	return n, err
}

// evaluate passes the value of an expression to use, and leaves the model as it was.
func (m *Model) evaluate(text string, use func(operand, lang.Span)) error {
	e, diagnostics := lang.ParseExpr("expression", text)
	if e == nil {
		return diagnostics
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	in, top := *m.in, *m.in.frames[0]
	top.scope, top.inOutput, top.labels = newScope(top.scope), true, nil
	in.model = &Model{File: m.File, Room: m.Room, Variables: slices.Clip(m.Variables), Unknowns: m.Unknowns, Constraints: slices.Clip(m.Constraints), in: &in}
	in.frames, in.frame, in.outputs, in.duals = []*frame{&top}, &top, nil, nil
	in.outputNamed, in.declared, in.reported, in.budget = map[string]*output{}, map[string]int{}, map[faultKey]bool{}, budget{}
	for name, l := range m.in.labels {
		*top.label(name) = label{name, l.defined, slices.Clip(l.constraints)}
	}
	x := in.eval(e)
	in.checkDuals()
	in.guarded(e.Span(), func() {
		if len(in.model.Variables) > len(m.Variables) || len(in.model.Constraints) > len(m.Constraints) {
			panic(faultAt(e.Span(), "%s would add to the model", Quote(e.Span())))
		}
		if in.model.Diagnostics.Err() == nil {
			use(x, e.Span())
		}
	})
	return in.model.Diagnostics.Err()
}

// value returns x at the solution, or why it has no value there.
func (r resolver) value(x operand, span lang.Span) (v value.Value, f *fault) {
	defer func() {
		if recovered := recover(); recovered != nil {
			f = asFault(recovered, span)
		}
	}()
	return export(r.resolve(x), span), nil
}

func export(x operand, span lang.Span) value.Value {
	switch x := x.(type) {
	case matrix:
		if _, where, found := x.find(math.IsNaN); found {
			panic(faultAt(span, "it is NaN%s", where))
		}
		v := x.value()
		v.Re, v.Im = slices.Clone(v.Re), slices.Clone(v.Im)
		return v
	case *list:
		items := make(value.List, len(x.items))
		for k, item := range x.items {
			items[k] = export(item, span)
		}
		return items
	case *record:
		return x.fields
	case text:
		return value.String(x)
	}
	panic(unsized(span))
}

func (r resolver) resolve(x operand) operand {
	switch x := x.(type) {
	case matrix:
		if x.constant() {
			return x
		}
		return x.linear(func(n *expr.Node) *expr.Node { return expr.Constant(r.solution.Nodes.Value(n)) })
	case identity:
		x.scale = r.resolve(x.scale).(matrix)
		return x
	case *list:
		l := *x
		l.items, l.spare = r.resolveAll(x.items), false
		return &l
	case *deferred:
		return r.run(x)
	}
	return x
}

func (r resolver) resolveAll(xs []operand) []operand {
	resolved := make([]operand, len(xs))
	for k, x := range xs {
		resolved[k] = r.resolve(x)
	}
	return resolved
}

// run works out a deferred value after those that it depends on. A loop can make that chain too long for recursion.
func (r resolver) run(root *deferred) operand {
	for stack := []*deferred{root}; len(stack) > 0; {
		top := len(stack) - 1
		d := stack[top]
		if r.done[d] == nil {
			for _, arg := range d.call.args {
				if before, ok := arg.(*deferred); ok && r.done[before] == nil {
					stack = append(stack, before)
				}
			}
			if len(stack) > top+1 {
				continue
			}
			c := d.call
			c.args, c.solution = r.resolveAll(c.args), r.solution
			r.done[d] = c.checked(c.run(&c))
		}
		stack = stack[:top]
	}
	return r.done[root]
}
