package lang

// Inspect calls visit for n and, unless it returns false, for the nodes inside n,
// in the order of the text.
func Inspect(n Node, visit func(Node) bool) {
	if n == nil || !visit(n) {
		return
	}
	switch n := n.(type) {
	case Expr:
		inspectExpr(n, visit)
	case Stmt:
		inspectStmt(n, visit)
	}
}

func inspectExpr(e Expr, visit func(Node) bool) {
	switch e := e.(type) {
	case *Paren:
		Inspect(e.X, visit)
	case *Unary:
		Inspect(e.X, visit)
	case *Chain:
		inspectAll(visit, e.Operands...)
	case *Range:
		inspectAll(visit, e.From, e.Step, e.To)
	case *Matrix:
		for _, row := range e.Rows {
			inspectAll(visit, row...)
		}
	case *List:
		inspectAll(visit, e.Items...)
	case *Call:
		Inspect(e.X, visit)
		inspectAll(visit, e.Args...)
	case *Item:
		inspectAll(visit, e.X, e.Index)
	case *Field:
		inspectAll[Expr](visit, e.X, e.Name)
	}
}

func inspectStmt(s Stmt, visit func(Node) bool) {
	switch s := s.(type) {
	case *Assign:
		inspectNamed(visit, s.Label)
		inspectAll(visit, s.Names...)
		Inspect(s.Value, visit)
	case *Update:
		inspectAll(visit, s.Target, s.Value)
	case *Param:
		inspectBindings(visit, s.Params)
	case *Var:
		inspectBindings(visit, s.Vars)
		inspectNamed(visit, s.Structure, s.Args...)
	case *Objective:
		inspectAll(visit, s.X, s.Lo, s.Hi)
	case *Constraint:
		inspectNamed(visit, s.Label, s.Chain)
	case *CallStmt:
		inspectNamed(visit, s.Label, s.Call)
	case *Output:
		inspectBindings(visit, s.Outputs)
	case *For:
		inspectNamed(visit, s.Name, s.Over)
		inspectAll(visit, s.Body...)
	case *If:
		for _, b := range s.Branches {
			Inspect(b.Cond, visit)
			inspectAll(visit, b.Body...)
		}
	case *Def:
		Inspect(s.Name, visit)
		inspectBindings(visit, s.Params)
		inspectAll(visit, s.Body...)
	case *Return:
		inspectAll(visit, s.Values...)
	case *Bad:
		inspectAll(visit, s.Names...)
		inspectAll(visit, s.Body...)
	}
}

func inspectAll[N Node](visit func(Node) bool, nodes ...N) {
	for _, n := range nodes {
		Inspect(n, visit)
	}
}

// inspectNamed inspects a name, which may be nil, and the expressions after it.
func inspectNamed(visit func(Node) bool, name *Name, rest ...Expr) {
	if name != nil {
		Inspect(name, visit)
	}
	inspectAll(visit, rest...)
}

func inspectBindings(visit func(Node) bool, bindings []Binding) {
	for _, b := range bindings {
		inspectNamed(visit, b.Name, b.Value)
	}
}
