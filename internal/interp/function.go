package interp

import (
	"fmt"
	"slices"

	"github.com/lmic-lang/lmic/internal/limit"
	"github.com/lmic-lang/lmic/internal/plural"
	"github.com/lmic-lang/lmic/lang"
)

// callable is a function of the model, of the library or built in.
type callable interface {
	operand
	// invoke evaluates a call that asks for so many results, and returns a tuple if that is above 1.
	invoke(in *interpreter, e *lang.Call, results int) operand
	topic() Topic
}

// function is a def. It sees the names of its own file as they stand when it is called.
type function struct {
	def    *lang.Def
	scope  *scope
	module string // empty unless it is the library's
}

func (*function) describe() string { return "a function" }

func (f *function) topic() Topic { return FunctionTopic(f.def, f.module) }

func (in *interpreter) define(s *lang.Def) {
	if b := in.scope.names[s.Name.Name]; b != nil {
		panic(faultAt(s.Name.Span(), "%s is already defined, on line %d", s.Name.Name, b.span.Line()))
	}
	in.bind(s.Name, &function{def: s, scope: in.scope, module: in.origins[s.Span().Source].module})
}

// checkArity refuses a call with too few or too many arguments. A negative most is no bound.
func checkArity(f callable, e *lang.Call, least, most int) {
	n := len(e.Args)
	if n >= least && (n <= most || most < 0) {
		return
	}
	takes := plural.Count(least, "argument")
	switch {
	case most < 0:
		takes = "at least " + takes
	case most > least:
		takes = fmt.Sprintf("%d to %d arguments", least, most)
	}
	t := f.topic()
	panic(faultAt(e.Span(), "%s takes %s, not %d", t.Name, takes, n).withHint("it is called as %s", t.Signature))
}

func (f *function) invoke(in *interpreter, e *lang.Call, results int) operand {
	params := f.def.Params
	args := in.evalAll(e.Args)
	required := slices.IndexFunc(params, func(p lang.Binding) bool { return p.Value != nil })
	if required < 0 {
		required = len(params)
	}
	checkArity(f, e, required, len(params))
	if k := slices.IndexFunc(args, func(x operand) bool { return x == colon{} }); k >= 0 {
		panic(faultAt(e.Args[k].Span(), "a lone : is an index, but %s is a function", f.def.Name.Name))
	}
	if slices.ContainsFunc(args, isInvalid) {
		return invalid{}
	}
	in.step(e.Span())
	in.spend(operationWork, e.Span())
	if len(in.frames) > limit.Recursion {
		panic(faultAt(e.Span(), "calls are nested more than %d deep", limit.Recursion).
			withHint("does %s reach a case in which it does not call itself?", f.def.Name.Name).halting())
	}
	faults := in.faults
	callee := f.run(in, &callSite{e.Span(), in.site}, args)
	values := callee.results
	switch {
	case callee.doubtful || in.model.Halted || results == 0 || in.faults > faults && len(values) < results:
		return invalid{}
	case len(values) < results:
		panic(faultAt(e.Span(), "%s returns %s, but %s needed here", f.def.Name.Name, plural.Count(len(values), "value"), areNeeded(results)))
	case results == 1:
		return values[0]
	}
	return tuple(values[:results])
}

func areNeeded(n int) string {
	if n == 1 {
		return "one is"
	}
	return fmt.Sprintf("%d are", n)
}

// run runs the body with the first arguments given, and returns its finished frame.
func (f *function) run(in *interpreter, site *callSite, args []operand) *frame {
	in.push(&frame{scope: newScope(f.scope), function: f, site: site, active: in.active, inOutput: in.inOutput})
	defer in.pop()
	for k, p := range f.def.Params {
		if k < len(args) {
			in.bind(p.Name, args[k])
		} else {
			in.bind(p.Name, in.eval(p.Value))
		}
	}
	in.execBlock(f.def.Body)
	return in.frame
}

// refuse is the built-in error. It speaks at the call of the function that it stands in or, if that is in
// another file, at the call that entered the file, and it ends every call up to there.
func refuse(c *call) operand {
	in := c.in
	f := &fault{span: c.span}
	for k := range c.args {
		f.message += c.spelled(k)
	}
	for k := len(in.frames) - 1; in.frames[k].function != nil; k-- {
		callee := in.frames[k]
		callee.returned, callee.doubtful = true, true
		f.from(callee.site.parent).span = callee.site.span
		if f.span.Source != c.span.Source || f.span.Source == in.source {
			break
		}
	}
	// Elsewhere the statements that follow rely on what was checked.
	f.fatal = in.function == nil
	panic(f)
}

// spelled returns argument k as a part of a message: text as it is, a real number, or else its shape.
func (c *call) spelled(k int) string {
	switch x := c.args[k].(type) {
	case text:
		return string(x)
	case matrix:
		if x.scalar() && x.constant() && x.im == nil {
			return fmt.Sprintf("%.10g", x.data()[0])
		}
	}
	return c.args[k].describe()
}
