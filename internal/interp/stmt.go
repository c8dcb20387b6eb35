package interp

import (
	"slices"

	"github.com/lmic-lang/lmic/internal/limit"
	"github.com/lmic-lang/lmic/lang"
)

func (in *interpreter) execBlock(block []lang.Stmt) {
	for _, s := range block {
		if in.returned {
			return
		}
		in.exec(s)
	}
}

// exec runs a statement, and reports its faults.
func (in *interpreter) exec(s lang.Stmt) {
	if in.model.Halted {
		return
	}
	mark := len(in.held)
	in.guarded(s.Span(), func() { in.dispatch(s) })
	in.release(mark)
}

func (in *interpreter) dispatch(s lang.Stmt) {
	switch s := s.(type) {
	case *lang.Assign:
		in.labelled(s.Label, func() { in.assign(s) })
	case *lang.Update:
		in.update(s)
	case *lang.For:
		in.loop(s)
	case *lang.If:
		in.branch(s)
	case *lang.Return:
		in.results, in.returned = in.evalAll(s.Values), true
	case *lang.Import:
		in.importModule(s)
	case *lang.Bad:
		in.poison([]lang.Stmt{s})
	case *lang.Def, *lang.SubjectTo:
	default:
		in.dispatchModel(s)
	}
}

// dispatchModel runs a statement that adds to the optimisation problem.
func (in *interpreter) dispatchModel(s lang.Stmt) {
	if _, isCall := s.(*lang.CallStmt); !isCall && in.importing() {
		in.poison([]lang.Stmt{s})
		panic(faultAt(s.Span(), "an imported file may only define functions and constants").withHint("put this line inside a def"))
	}
	switch s := s.(type) {
	case *lang.Param:
		for _, p := range s.Params {
			in.declaring(p.Name, func() { in.param(p) })
		}
	case *lang.Var:
		in.declareVariables(s)
	case *lang.Objective:
		in.setObjective(s)
	case *lang.Constraint:
		in.constrain(s)
	case *lang.CallStmt:
		in.labelled(s.Label, func() { in.evalFor(s.Call, 0) })
	case *lang.Output:
		for _, o := range s.Outputs {
			in.guarded(o.Name.Span(), func() { in.addOutput(o) })
		}
	}
}

// declaring runs f, which should bind the name, and poisons the name if f fails.
func (in *interpreter) declaring(name *lang.Name, f func()) {
	if !in.guarded(name.Span(), f) {
		in.poisonName(name)
	}
}

func (in *interpreter) assign(s *lang.Assign) {
	x := in.evalFor(s.Value, len(s.Names))
	values, ok := x.(tuple)
	switch {
	case len(s.Names) == 1 || isInvalid(x):
		values = slices.Repeat(tuple{x}, len(s.Names))
	case !ok:
		in.poison([]lang.Stmt{s})
		panic(faultAt(s.Value.Span(), "%s is one value, but %d names wait for it", Quote(s.Value.Span()), len(s.Names)).
			withHint("only a call can give several values; write one assignment for each name"))
	}
	for k, name := range s.Names {
		if name.Name == "~" {
			continue
		}
		if m, ok := values[k].(matrix); ok && m.scalar() && m.constant() && in.scope.find(name.Name) == nil {
			if b, _ := in.entryName(name.Name); b != nil && b.variable && !isInvalid(b.value) {
				panic(faultAt(name.Span(), "%s is an entry of the variable %s, and cannot be given a value", name.Name, b.span.Text()).
					withHint("an equality constraint is written with ==: %s == %s", name.Name, Quote(s.Value.Span())))
			}
		}
		in.guarded(name.Span(), func() { in.bind(name, values[k]) })
	}
}

func (in *interpreter) branch(s *lang.If) {
	for k, b := range s.Branches {
		switch holds, known := in.test(b.Cond); {
		case !known:
			for _, b := range s.Branches[k:] {
				in.poison(b.Body)
			}
			return
		case holds:
			in.execBlock(b.Body)
			return
		}
	}
}

// test evaluates the condition of a branch, which is nil for else.
func (in *interpreter) test(condition lang.Expr) (holds, known bool) {
	if condition == nil {
		return true, true
	}
	x := in.eval(condition)
	if v, _, ok := realScalars(x, x); ok {
		return v != 0, true
	}
	c := &call{in: in, name: "a condition", span: condition.Span(), args: []operand{x}, spans: []lang.Span{condition.Span()}}
	known = !isInvalid(x) && in.guarded(c.span, func() {
		if isDeferred(x) {
			panic(c.fault("a condition must be constant, but %s is not known until the solution", c.text(0)))
		}
		holds = c.condition(0)
	})
	return holds, known
}

func (in *interpreter) loop(s *lang.For) {
	// A loop that keeps failing has shown its faults.
	const patience = 20
	var n int
	var item func(k int) operand
	if !in.guarded(s.Over.Span(), func() { n, item = in.sequence(s.Over) }) || item == nil {
		in.poison([]lang.Stmt{s})
		in.execBlock(s.Body)
		in.poison([]lang.Stmt{s})
		return
	}
	in.loops++
	defer func(f *frame) { f.loops-- }(in.frame)
	pace := in.newPace()
	for k, faults := 0, in.faults; k < n && !in.returned && !in.model.Halted; k++ {
		if in.faults > faults+patience {
			in.poison([]lang.Stmt{s})
			return
		}
		in.step(s.Over.Span())
		in.bind(s.Name, item(k))
		in.execBlock(s.Body)
		in.forecast(&pace, n-k-1, s.Over.Span())
	}
}

// sequence returns what a loop runs over: the items of a list, the entries of a vector or the columns of a
// matrix. The function is nil if the expression is invalid.
func (in *interpreter) sequence(over lang.Expr) (n int, item func(k int) operand) {
	var x operand
	if r, ok := over.(*lang.Range); ok {
		c := in.rangeCall(r)
		if !slices.ContainsFunc(c.args, func(x operand) bool { return !isConstant(x) }) {
			if _, _, n := rangeLength(c); n > limit.Steps {
				panic(c.fault("this loop has %.7g steps, and a model may take %d", n, limit.Steps).halting())
			}
		}
		x = in.apply(c)
		in.held = append(in.held, x)
	} else {
		x = in.eval(over)
	}
	switch x := x.(type) {
	case invalid:
		return 0, nil
	case *list:
		return len(x.items), func(k int) operand { return x.items[k] }
	case matrix:
		if x.cols() == 1 {
			x = x.transpose()
		}
		rows := count(0, x.rows())
		return min(x.cols(), x.size()), func(k int) operand {
			if x.rows() == 1 && x.im == nil && x.constant() {
				return number(x.data()[k])
			}
			column := x.selected(rows, []int{k})
			in.charge(column, over.Span())
			return column
		}
	case *deferred:
		panic(faultAt(over.Span(), "a loop cannot run over %s, which is not known until the solution", Quote(over.Span())))
	}
	panic(faultAt(over.Span(), "a loop runs over a range, a matrix or a list, but %s is %s", Quote(over.Span()), x.describe()))
}
