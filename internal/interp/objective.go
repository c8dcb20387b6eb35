package interp

import (
	"math"
	"slices"

	"github.com/lmic-lang/lmic/internal/expr"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/lang"
)

func (in *interpreter) setObjective(s *lang.Objective) {
	switch {
	case in.function != nil:
		panic(faultAt(s.Span(), "a function cannot set the objective").withHint("return the expression, and minimize it in the model"))
	case in.objective.Source != nil:
		panic(faultAt(s.Span(), "the model already has an objective, on line %d", in.objective.Line()).
			withHint("add the objectives up with weights, or turn one into a constraint"))
	}
	in.objective = s.Span()
	c := in.newCall(nil, "the objective", s.X, s.X)
	switch x := c.args[0].(type) {
	case invalid:
		return
	case *deferred:
		panic(x.misplaced("the objective", s.Span().Line()))
	}
	if !c.matrix(0).scalar() {
		panic(c.wrong(0, "a scalar").withHint("reduce it with trace, sum, norm or lambda_max"))
	}
	if s.Bisection {
		in.setBisection(s)
		return
	}
	m := c.real(0)
	c.requireFinite(m, 0)
	switch curvature := m.curvature(); {
	case s.Maximize && curvature == expr.Convex:
		panic(c.fault("maximizing the convex %s is not a convex problem", c.text(0)).withHint("a convex expression can only be minimized"))
	case !s.Maximize && curvature == expr.Concave:
		f := c.fault("minimizing the concave %s is not a convex problem", c.text(0)).withHint("a concave expression can only be maximized")
		if m.re.HasLogDet {
			f.hint += "; to make det(X) small, make the inverse of X the variable"
		}
		panic(f)
	}
	in.model.Objective = &program.Objective{Maximize: s.Maximize, Node: m.re, Span: s.X.Span()}
}

func (in *interpreter) setBisection(s *lang.Objective) {
	name, ok := s.X.(*lang.Name)
	if !ok || !in.searchable(name.Name) {
		panic(faultAt(s.X.Span(), "bisection searches over one real scalar variable, and %s is none", Quote(s.X.Span())).
			withHint("declare var a, write the objective as a by bisection, and use a in the constraints"))
	}
	b := &program.Bisection{Name: name.Name, Span: s.Span(), Maximize: s.Maximize, Lo: math.Inf(-1), Hi: math.Inf(1)}
	in.model.Bisection = b
	if s.Lo == nil {
		return
	}
	c := in.newCall(nil, "a bound of a bisection", s, s.Lo, s.Hi)
	if slices.ContainsFunc(c.args, isInvalid) {
		return
	}
	lo, hi := c.number(0), c.number(1)
	if !(lo < hi) {
		panic(faultAt(s.Lo.Span().To(s.Hi.Span()), "the lower bound %v of the bisection is not below its upper bound %v", lo, hi))
	}
	b.Lo, b.Hi = lo, hi
}

// searchable reports whether a name that holds a scalar is a real variable, declared once.
func (in *interpreter) searchable(name string) bool {
	b := in.scope.names[name]
	return b != nil && b.variable && in.declared[name] == 1 && b.structure != "skew" && b.value.(matrix).im == nil
}

// output is a value to report.
type output struct {
	name     string
	span     lang.Span
	values   []operand
	repeated bool // it stands in a loop or has been reached twice, and is reported as a list
}

func (in *interpreter) addOutput(o lang.Binding) {
	var x operand
	if o.Value == nil {
		x = in.eval(o.Name)
	} else {
		in.inOutput = true
		x = in.eval(o.Value)
		in.inOutput = false
		if b := in.scope.names[o.Name.Name]; b == nil || !b.variable {
			in.bind(o.Name, x)
		}
	}
	if e, ok := x.(identity); ok && e.orScalar {
		x = e.scale
	} else if ok {
		panic(unsized(o.Name.Span()))
	}
	if isInvalid(x) {
		return
	}
	in.allocate(itemWeight, o.Name.Span())
	switch before := in.outputNamed[o.Name.Name]; {
	case before == nil:
		in.outputNamed[o.Name.Name] = &output{name: o.Name.Name, span: o.Name.Span(), values: []operand{x}, repeated: in.loops > 0}
		in.outputs = append(in.outputs, in.outputNamed[o.Name.Name])
		in.model.Outputs = append(in.model.Outputs, program.Output{Name: o.Name.Name, Span: o.Name.Span()})
	case before.span == o.Name.Span() || before.repeated && in.loops > 0:
		before.values, before.repeated = append(before.values, x), true
	default:
		panic(faultAt(o.Name.Span(), "%s is already an output, on line %d", o.Name.Name, before.span.Line()).withHint("choose another name"))
	}
}
