package lang

import (
	"fmt"
	"slices"
)

// statement builds the statement in the reader; that of a block is only its first line.
// For else and end it returns nil. After a fault it returns a Bad.
func (b *builder) statement() Stmt {
	var s Stmt
	if b.fault == nil {
		s = parseRun(b, b.statements, 0, len(b.tokens), b.statementOf)
	} else if !b.halted {
		b.blameForeign()
	}
	if b.fault == nil {
		return s
	}
	if !b.halted {
		b.explainHabit()
	}
	return &Bad{stmt: stmt{b.whole()}, Names: b.declared()}
}

// whole returns the span of the statement.
func (b *builder) whole() Span { return b.span(b.head()).To(b.span(b.last())) }

func (b *builder) statementOf(r *statementRule) Stmt {
	at := stmt{b.whole()}
	switch b.head().kind {
	case kwParam:
		return &Param{at, b.bindings(r.Bindings)}
	case kwVar:
		return b.variables(at, r.Var)
	case kwMinimize, kwMaximize:
		return b.objective(at, r.Objective)
	case kwSubjectTo:
		return &SubjectTo{at}
	case kwOutput:
		return &Output{at, b.bindings(r.Bindings)}
	case kwFor:
		return &For{stmt: at, Name: b.name(b.token(r.For.Name)), Over: b.expression(r.For.Over)}
	case kwIf, kwElseif:
		return &If{at, []Branch{{Span: at.span, Cond: b.expression(r.Values[0])}}}
	case kwDef:
		return b.def(at, r.Def)
	case kwReturn:
		return &Return{at, b.expressionList(r.Values)}
	case kwImport:
		module := b.token(r.Module)
		if module.kind == quoted {
			return &Import{at, stringValue(b.text(module)), true}
		}
		return &Import{at, b.name(module).Name, false}
	case kwElse, kwEnd:
		return nil
	}
	if r.Plain.Value != nil {
		return b.assignment(at, r.Plain)
	}
	return b.constraint(at, r.Plain)
}

func (b *builder) bindings(rules []*bindingRule) []Binding {
	bindings := make([]Binding, len(rules))
	for i, r := range rules {
		bindings[i] = Binding{b.name(b.token(r.Name)), b.optional(r.Value)}
	}
	return bindings
}

func (b *builder) variables(at stmt, r *varRule) *Var {
	v := &Var{stmt: at, Vars: make([]Binding, len(r.Names))}
	for i, n := range r.Names {
		v.Vars[i] = Binding{b.name(b.token(n.Name)), b.optional(n.Range)}
	}
	if present(r.Structure) {
		v.Structure, v.Args = b.name(b.token(r.Structure)), b.expressionList(r.Args)
	}
	return v
}

func (b *builder) objective(at stmt, r *objectiveRule) *Objective {
	o := &Objective{stmt: at, Maximize: b.head().kind == kwMaximize, X: b.expression(r.X), Bisection: r.Bisection}
	if relation, ok := asRelation(o.X); ok {
		b.fail(relation.Operators[0].Span, "an objective cannot be a relation", "write the constraint on a line of its own")
	}
	if bounds := b.optional(r.Bounds); bounds != nil {
		if interval, ok := bounds.(*Range); ok && interval.Step == nil {
			o.Lo, o.Hi = interval.From, interval.To
		} else {
			b.fail(bounds.Span(), "a bisection takes a lower and an upper bound", "write by bisection in lo:hi")
		}
	}
	return o
}

func (b *builder) def(at stmt, r *defRule) *Def {
	d := &Def{stmt: at, Name: b.name(b.token(r.Name)), Params: b.bindings(r.Params), Help: b.helpAbove(at.span)}
	seen := map[string]bool{}
	for i, p := range d.Params {
		switch {
		case seen[p.Name.Name]:
			b.fail(p.Name.span, fmt.Sprintf("%s has two arguments named %s", d.Name.Name, p.Name.Name), "")
		case p.Value == nil && i > 0 && d.Params[i-1].Value != nil:
			b.fail(p.Name.span, p.Name.Name+" has no default, but an argument before it has", "put the arguments with defaults last")
		}
		seen[p.Name.Name] = true
	}
	return d
}

func (b *builder) assignment(at stmt, r *plainRule) Stmt {
	b.targets = true
	targets := b.expressionList(r.Left)
	b.targets = false
	value := b.expression(r.Value)
	label := b.label(r)
	if len(targets) == 1 {
		if label == nil && isPart(targets[0]) {
			return &Update{at, targets[0], value}
		}
		if m, ok := targets[0].(*Matrix); ok && len(m.Rows) == 1 {
			targets = m.Rows[0]
		}
	}
	s := &Assign{stmt: at, Label: label, Value: value}
	for _, target := range targets {
		if n, ok := target.(*Name); ok {
			s.Names = append(s.Names, n)
		}
	}
	if _, isCall := value.(*Call); len(s.Names) < len(targets) || label != nil && !isCall {
		equals := b.span(b.tokens[slices.IndexFunc(b.tokens, func(t token) bool { return t.kind == assign })])
		message, hint := "= gives a value to a name, and its left side is not a name", "for an equality constraint write =="
		if _, ok := targets[0].(*Field); ok {
			message, hint = "a field of a record cannot be assigned", "give the value a name of its own; "+hint
		} else if label != nil {
			message = "a label names a constraint, and = does not make one"
		}
		b.fail(equals, message, hint)
	}
	return s
}

// isPart reports whether e is an indexed name.
func isPart(e Expr) bool {
	var base Expr
	switch e := e.(type) {
	case *Call:
		base = e.X
	case *Item:
		base = e.X
	}
	_, ok := base.(*Name)
	return ok
}

// asRelation returns e as a chain of relations, if it is one.
func asRelation(e Expr) (*Chain, bool) {
	chain, ok := e.(*Chain)
	return chain, ok && chain.Operators[0].Op.IsRelation()
}

// label returns the label of a statement, or nil.
func (b *builder) label(r *plainRule) *Name {
	if !present(r.Label) {
		return nil
	}
	return b.name(b.token(r.Label))
}

func (b *builder) constraint(at stmt, r *plainRule) Stmt {
	label, list := b.label(r), b.expressionList(r.Left)
	e := list[len(list)-1]
	for paren, ok := e.(*Paren); ok; paren, ok = e.(*Paren) {
		e = paren.X
	}
	if chain, ok := asRelation(e); ok {
		if len(list) > 1 {
			b.fail(list[0].Span(), "a relation takes one value on each side", "write a constraint for each: P >= 0; Q >= 0")
		}
		if k := slices.IndexFunc(chain.Operators, func(o Operator) bool { return o.Op == NotEqual }); k >= 0 {
			b.fail(chain.Operators[k].Span, "\"not equal\" cannot be a constraint: it is not convex", "solve once with < and once with >")
		}
		return &Constraint{at, label, chain}
	}
	if call, ok := e.(*Call); ok && len(list) == 1 && !call.Square {
		return &CallStmt{at, label, call}
	}
	b.explainIdle(e)
	return nil
}

// declared guesses the names that a faulty statement was meant to declare.
func (b *builder) declared() (names []*Name) {
	head := b.head()
	declaration := head.kind == kwParam || head.kind == kwVar || head.kind == kwOutput
	foreign := head.kind == identifier && declaresElsewhere(b.text(head))
	depth := 0
	for i, t := range b.tokens {
		before := b.at(i - 1).kind
		switch {
		case t.kind == label, t.kind == identifier && (before == kwDef || before == kwFor):
			return []*Name{b.name(t)}
		case t.kind.opens() && (i > 0 || t.kind != openMatrix):
			depth++
		case t.kind.closes():
			depth = max(0, depth-1)
		case depth > 0:
		case t.kind == assign && !declaration:
			return names
		case t.kind == identifier && (!declaration || i == 1 || before == comma || head.kind == kwVar && before == identifier):
			names = append(names, b.name(t))
		case t.op != 0 && !declaration:
			return nil
		}
	}
	switch {
	case declaration:
		return names
	case foreign:
		return names[1:]
	}
	return nil
}
