package lang_test

import (
	"fmt"
	"strings"

	"github.com/lmic-lang/lmic/lang"
)

// dump writes an expression with every grouping shown, and no trace of its layout.
func dump(e lang.Expr) string {
	switch e := e.(type) {
	case nil:
		return "_"
	case *lang.Name:
		return e.Name
	case *lang.Number:
		if e.Imaginary {
			return fmt.Sprint(e.Value, "i")
		}
		return fmt.Sprint(e.Value)
	case *lang.String:
		return "«" + e.Value + "»"
	case *lang.Paren:
		return dump(e.X)
	case *lang.Unary:
		return fmt.Sprintf("(%s %s)", e.Op, dump(e.X))
	case *lang.Chain:
		parts := []string{dump(e.Operands[0])}
		for k, op := range e.Operators {
			parts = append(parts, op.Op.String(), dump(e.Operands[k+1]))
		}
		return "(" + strings.Join(parts, " ") + ")"
	case *lang.Range:
		return fmt.Sprintf("(%s:%s:%s)", dump(e.From), dump(e.Step), dump(e.To))
	case *lang.Matrix:
		return "[" + join(e.Rows, "; ", dumpList) + "]"
	case *lang.List:
		return "{" + dumpList(e.Items) + "}"
	case *lang.Call:
		if e.Square {
			return dump(e.X) + "[" + dumpList(e.Args) + "]"
		}
		return dump(e.X) + "(" + dumpList(e.Args) + ")"
	case *lang.Item:
		return dump(e.X) + "{" + dump(e.Index) + "}"
	case *lang.Field:
		return dump(e.X) + "." + e.Name.Name
	case *lang.Star:
		return "*"
	case *lang.Colon:
		return ":"
	case *lang.End:
		return "end"
	}
	panic(fmt.Sprintf("unknown expression %T", e))
}

func dumpStmt(s lang.Stmt) string {
	switch s := s.(type) {
	case *lang.Assign:
		if s.Label != nil {
			return dumpName(s.Label) + ": " + join(s.Names, ", ", dumpName) + " = " + dump(s.Value)
		}
		return join(s.Names, ", ", dumpName) + " = " + dump(s.Value)
	case *lang.Update:
		return "update " + dump(s.Target) + " = " + dump(s.Value)
	case *lang.Param:
		return "param " + dumpBindings(s.Params)
	case *lang.Var:
		return fmt.Sprintf("var %s: %s(%s)", dumpBindings(s.Vars), dumpName(s.Structure), dumpList(s.Args))
	case *lang.Objective:
		text := map[bool]string{false: "min ", true: "max "}[s.Maximize] + dump(s.X)
		if s.Bisection {
			text += fmt.Sprintf(" bisect %s %s", dump(s.Lo), dump(s.Hi))
		}
		return text
	case *lang.SubjectTo:
		return "st"
	case *lang.Constraint:
		return dumpName(s.Label) + ": " + dump(s.Chain)
	case *lang.CallStmt:
		return dumpName(s.Label) + ": " + dump(s.Call)
	case *lang.Output:
		return "output " + dumpBindings(s.Outputs)
	case *lang.For:
		return fmt.Sprintf("for %s %s {%s}", s.Name.Name, dump(s.Over), dumpStmts(s.Body))
	case *lang.If:
		return join(s.Branches, " ", func(b lang.Branch) string { return fmt.Sprintf("if %s {%s}", dump(b.Cond), dumpStmts(b.Body)) })
	case *lang.Def:
		return fmt.Sprintf("def %s(%s) {%s}", s.Name.Name, dumpBindings(s.Params), dumpStmts(s.Body))
	case *lang.Return:
		return "return " + dumpList(s.Values)
	case *lang.Import:
		return fmt.Sprintf("import %s %t", s.Path, s.Quoted)
	case *lang.Bad:
		return fmt.Sprintf("bad %s {%s}", join(s.Names, ", ", dumpName), dumpStmts(s.Body))
	}
	panic(fmt.Sprintf("unknown statement %T", s))
}

func dumpStmts(list []lang.Stmt) string { return join(list, " | ", dumpStmt) }
func dumpList(list []lang.Expr) string  { return join(list, ", ", dump) }

func dumpName(n *lang.Name) string {
	if n == nil {
		return "_"
	}
	return n.Name
}

func dumpBindings(list []lang.Binding) string {
	return join(list, ", ", func(b lang.Binding) string { return b.Name.Name + "=" + dump(b.Value) })
}

func join[T any](items []T, separator string, show func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = show(item)
	}
	return strings.Join(texts, separator)
}
