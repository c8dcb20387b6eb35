package interp

import (
	"slices"
	"strconv"

	"github.com/lmic-lang/lmic/internal/expr"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/lang"
)

func (in *interpreter) constrain(s *lang.Constraint) {
	all := in.newCall(nil, "", s.Chain, s.Chain.Operands...)
	in.labelled(s.Label, func() {
		for k, operator := range s.Chain.Operators {
			c := &call{in: in, name: "a constraint", span: all.spans[k].To(all.spans[k+1]), args: all.args[k : k+2], spans: all.spans[k : k+2]}
			in.guarded(c.span, func() { c.relate(operator.Op) })
		}
	})
}

// relate adds the constraint between the two arguments.
func (c *call) relate(op lang.Op) {
	in := c.in
	for _, side := range c.args {
		if d, ok := side.(*deferred); ok {
			in.report(d.misplaced("the constraint", c.span.Line()))
		}
	}
	if slices.ContainsFunc(c.args, isDeferred) || slices.ContainsFunc(c.args, isInvalid) {
		return
	}
	r := relationOf(op)
	a, b, _ := c.sides()
	c.requireFinite(a, 0)
	c.requireFinite(b, 1)
	switch {
	case op == lang.Equal:
		c.refuseScalarForIdentity(a, b, "compared with", "")
	case !r.entrywise:
		c.refuseScalarForIdentity(a, b, "compared with", "; ."+op.String()+" compares entry by entry")
	}
	rows, cols := c.common(a, b)
	if rows*cols == 0 {
		if rows == cols && in.function == nil {
			panic(c.fault("this constraint is between empty matrices, so it says nothing"))
		}
		return
	}
	constraint := program.Constraint{Span: c.span, Calls: in.site.spans(), Kind: program.Entrywise, Strict: r.strict}
	switch {
	case op == lang.Equal:
		constraint.Kind = program.Equality
	case rows == cols && rows > 1 && !r.entrywise:
		constraint.Kind = program.Semidefinite
	default:
		c.args, c.name = []operand{a, b}, "an inequality between entries"
		a, b = c.real(0), c.real(1)
	}
	c.checkCurvature(0, a, constraint.Kind, !r.flipped)
	c.checkCurvature(1, b, constraint.Kind, r.flipped)
	if a.constant() && b.constant() && in.function == nil && in.config.Fixed == nil {
		in.model.Report(lang.Diagnostic{Span: c.span, Severity: lang.Warning, Message: "this constraint holds no variable"})
	}
	if r.flipped {
		a, b = b, a
	}
	constraint.Complex = a.im != nil || b.im != nil
	constraint.Greater, constraint.Lesser = side(a, rows, cols, &constraint), side(b, rows, cols, &constraint)
	in.addConstraint(constraint)
}

// side returns the real node that stands for m in a constraint of the given shape.
func side(m matrix, rows, cols int, c *program.Constraint) *expr.Node {
	if m.zeroScalar() && rows*cols > 1 {
		m.re = expr.Zero(rows, cols)
	}
	if m = m.spread(rows, cols); !c.Complex {
		return m.re
	}
	if m.im == nil {
		m.im = expr.Zero(rows, cols)
	}
	if c.Kind == program.Equality {
		return expr.Stack(m.re, m.im)
	}
	return expr.Embed(m.re, m.im)
}

// checkCurvature refuses a side, argument k, that would make the feasible set not convex.
func (c *call) checkCurvature(k int, m matrix, kind program.Kind, greater bool) {
	curvature := m.curvature()
	if curvature == expr.Affine {
		return
	}
	word, bound := "convex", "above"
	if curvature == expr.Concave {
		word, bound = "concave", "below"
	}
	switch {
	case m.re.HasLogDet:
		panic(faultAt(c.spans[k], "logdet can stand only in the objective").withHint("write maximize logdet(X), and bound the other quantity instead"))
	case kind == program.Equality:
		panic(faultAt(c.spans[k], "this equality is not convex: %s is %s, not affine", c.text(k), word).
			withHint("a %s expression can only be bounded from %s", word, bound))
	case kind == program.Semidefinite:
		panic(faultAt(c.spans[k], "a semidefinite constraint needs affine sides, but %s is %s", c.text(k), word).
			withHint("to compare entries write .<= or .>=; otherwise bound the %s part by a new variable, and use that here", word))
	case greater == (curvature == expr.Convex):
		panic(faultAt(c.spans[k], "this constraint is not convex: %s is %s, and can only be bounded from %s", c.text(k), word, bound))
	}
}

func (in *interpreter) addConstraint(c program.Constraint) {
	in.allocate(constraintWeight+nodeWeight(c.Greater)+nodeWeight(c.Lesser), c.Span)
	place := c.Span
	for site := in.site; site != nil && place.Source != in.source; site = site.parent {
		place = site.span
	}
	c.Line, c.Text = place.Line(), place.Text()
	if len(in.active) > 0 {
		c.Name = in.active[0].name
	} else {
		c.Name = "line " + strconv.Itoa(c.Line)
	}
	for _, l := range in.active {
		if k := len(in.model.Constraints); !slices.Contains(l.constraints[max(0, len(l.constraints)-1):], k) {
			l.constraints = append(l.constraints, k)
		}
	}
	if all := in.model.Constraints; len(all) == cap(all) {
		in.model.Constraints = slices.Grow(all, len(all)+4) // doubling copies less than append would
	}
	in.model.Constraints = append(in.model.Constraints, c)
}

// label is the constraints that go by one name.
type label struct {
	name        string
	defined     bool
	constraints []int
}

func (f *frame) label(name string) *label {
	if f.labels[name] == nil {
		if f.labels == nil {
			f.labels = map[string]*label{}
		}
		f.labels[name] = &label{name: name}
	}
	return f.labels[name]
}

// labelled runs f, and gives the name, which may be nil, to the constraints that it adds. Inside a function a
// label means those of the one call; the model sees those of all calls, unless the function is the library's.
func (in *interpreter) labelled(name *lang.Name, f func()) {
	if name == nil {
		f()
		return
	}
	defer func(f *frame, outer []*label) { f.active = outer }(in.frame, in.active)
	labels := []*label{in.label(name.Name)}
	if in.inLibrary(name.Span()) && in.function != nil {
		labels[0].name = in.function.def.Name.Name + "." + name.Name
	} else {
		labels = append(labels, in.frames[0].label(name.Name))
	}
	for _, l := range labels {
		l.defined = true
	}
	in.active = append(slices.Clip(in.active), labels...)
	f()
}

// dualUse is a mention of a label, which may be defined further down.
type dualUse struct {
	label *label
	span  lang.Span
	site  *callSite
}

// dual is the one built-in whose argument is no expression.
func (in *interpreter) dual(e *lang.Call) operand {
	name, ok := e.Args[0].(*lang.Name)
	if !ok {
		panic(faultAt(e.Args[0].Span(), "dual needs the label of a constraint").withHint("write name: X >= 0, and then dual(name)"))
	}
	l := in.frames[0].labels[name.Name]
	if in.labels[name.Name] != nil || l == nil {
		l = in.label(name.Name)
	}
	in.duals = append(in.duals, dualUse{l, name.Span(), in.site})
	c := &call{in: in, name: "dual", span: e.Span()}
	c.run = func(c *call) operand {
		var items []operand
		for _, k := range l.constraints {
			z := c.solution.Dual(k)
			if z == nil {
				panic(c.fault("this result has no multipliers"))
			}
			items = append(items, fromValue(z))
		}
		if len(items) == 1 {
			return items[0]
		}
		return newList(items, c.span)
	}
	in.allocate(constraintWeight, c.span)
	return c.postpone(unknownSize, unknownSize, c.fault("%s is not known until the solution", Quote(c.span)).withHint("a multiplier can only be an output"))
}

func (in *interpreter) checkDuals() {
	for _, use := range in.duals {
		if use.label.defined || in.model.File.Diagnostics.Err() != nil {
			continue
		}
		f := faultAt(use.span, "no constraint has the label %s", use.label.name).withHint("label one by writing %s: before it", use.label.name)
		var defined []string
		for name, l := range in.labels {
			if l.defined {
				defined = append(defined, name)
			}
		}
		slices.Sort(defined)
		if near := nearest(use.label.name, defined); near != "" {
			f.withHint("did you mean %s?", near)
		}
		in.report(f.from(use.site))
	}
}
