// Package typeset sets a model as mathematics, in LaTeX or in MathML. One walk of the syntax tree
// serves both, through a notation that supplies the few constructs they have in common.
package typeset

import (
	"strings"

	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/lang"
)

// notation builds formulas. Each method returns one formula, and escapes the user's text.
type notation interface {
	italic(letters string) string
	upright(name string) string // of a function
	number(digits string) string
	words(text string) string
	symbol(s symbol) string
	row(parts ...string) string
	scripts(base, below, above string) string // either script may be empty
	root(x string) string
	fenced(f fence, x string) string
	matrix(cells [][]string) string
}

// line is one statement: "lead  formula  (label)", indented by the blocks around it.
type line struct {
	depth                int
	lead, formula, label string
}

// setter walks a model.
type setter struct {
	notation
	semidefinite map[lang.Span]bool // the relations that compare in the semidefinite order
	values       map[string]bool    // the names that the model binds to values: a(i) is an entry
	functions    map[string]bool    // the names that it defines as functions, which hide built-in ones
	lines        []line
}

func set(p *program.Program, n notation) []line {
	s := &setter{notation: n, semidefinite: map[lang.Span]bool{}, values: map[string]bool{}, functions: map[string]bool{}}
	for _, c := range p.Constraints {
		if c.Kind == program.Semidefinite && c.Greater.Rows > 1 {
			s.semidefinite[c.Span] = true
		}
	}
	s.block(p.File.Stmts, 0)
	return withoutRepeats(s.lines)
}

func (s *setter) block(stmts []lang.Stmt, depth int) {
	for k, stmt := range stmts {
		s.statement(stmt, depth)
		if k > 0 && isAssignment(stmt) && isAssignment(stmts[k-1]) && stmt.Span().Line() == stmts[k-1].Span().Line() {
			// What the author put on one line stays on one.
			last := len(s.lines) - 1
			s.lines[last-1].formula = s.row(s.lines[last-1].formula, s.symbol(comma), s.symbol(quad), s.lines[last].formula)
			s.lines = s.lines[:last]
		}
	}
}

func isAssignment(stmt lang.Stmt) bool {
	_, ok := stmt.(*lang.Assign)
	return ok
}

func (s *setter) statement(stmt lang.Stmt, depth int) {
	add := func(lead string, parts ...string) {
		s.lines = append(s.lines, line{depth: depth, lead: lead, formula: s.row(parts...)})
	}
	switch stmt := stmt.(type) {
	case *lang.Assign:
		value := s.expr(stmt.Value)
		add("let", s.list(s.bind(stmt.Names...)), s.symbol(equals), value)
		s.label(stmt.Label)
	case *lang.Update:
		add("let", s.expr(stmt.Target), s.symbol(gets), s.expr(stmt.Value))
	case *lang.Param:
		add("given", s.bindings(stmt.Params))
	case *lang.Var:
		add("variables", s.variables(stmt))
	case *lang.Objective:
		if stmt.Maximize {
			add("maximize", s.goal(stmt))
		} else {
			add("minimize", s.goal(stmt))
		}
	case *lang.Constraint:
		add("subject to", s.expr(stmt.Chain))
		s.label(stmt.Label)
	case *lang.CallStmt:
		add("subject to", s.expr(stmt.Call))
		s.label(stmt.Label)
	case *lang.Output:
		add("output", s.bindings(stmt.Outputs))
	case *lang.Import:
		add("using", s.words(stmt.Path))
	case *lang.Return:
		add("return", s.list(s.exprs(stmt.Values)))
	case *lang.For:
		add("", s.words("for "), s.bind(stmt.Name)[0], s.symbol(in), s.set(stmt.Over), s.words(":"))
		s.block(stmt.Body, depth+1)
	case *lang.If:
		for k, b := range stmt.Branches {
			switch {
			case b.Cond == nil:
				add("", s.words("otherwise:"))
			case k > 0:
				add("", s.words("otherwise, if "), s.expr(b.Cond), s.words(":"))
			default:
				add("", s.words("if "), s.expr(b.Cond), s.words(":"))
			}
			s.block(b.Body, depth+1)
		}
	case *lang.Def:
		s.functions[stmt.Name.Name] = true
		add("define", s.upright(stmt.Name.Name), s.fenced(parentheses, s.bindings(stmt.Params)), s.words(":"))
		s.block(stmt.Body, depth+1)
	}
}

// label gives the latest line a name, which may be nil.
func (s *setter) label(name *lang.Name) {
	if name != nil {
		s.lines[len(s.lines)-1].label = name.Name
	}
}

func (s *setter) goal(o *lang.Objective) string {
	parts := []string{s.expr(o.X)}
	if o.Lo != nil {
		parts = append(parts, s.symbol(in), s.fenced(brackets, s.list([]string{s.expr(o.Lo), s.expr(o.Hi)})))
	}
	if o.Bisection {
		parts = append(parts, s.words(" by bisection"))
	}
	return s.row(parts...)
}

// bind notes that the names are values from here on, and returns them typeset.
func (s *setter) bind(names ...*lang.Name) []string {
	set := make([]string, len(names))
	for k, n := range names {
		s.values[n.Name] = true
		set[k] = s.name(n.Name)
	}
	return set
}

func (s *setter) bindings(bindings []lang.Binding) string {
	set := make([]string, len(bindings))
	for k, b := range bindings {
		if b.Value != nil {
			set[k] = s.row(s.name(b.Name.Name), s.symbol(equals), s.expr(b.Value))
		} else {
			set[k] = s.name(b.Name.Name)
		}
		s.values[b.Name.Name] = true
	}
	return s.list(set)
}

// variables returns a declaration as "P, Q ∈ 𝕊ⁿ".
func (s *setter) variables(v *lang.Var) string {
	var names []string
	for _, b := range v.Vars {
		name := s.bind(b.Name)[0]
		if r, ok := b.Value.(*lang.Range); ok {
			names = append(names, s.scripts(name, s.expr(r.From), ""), s.symbol(ellipsis), s.scripts(name, s.expr(r.To), ""))
		} else {
			names = append(names, name)
		}
	}
	if v.Structure == nil {
		return s.row(s.list(names), s.symbol(in), s.symbol(reals))
	}
	sizes, field, remark := s.exprs(v.Args), reals, ""
	switch v.Structure.Name {
	case "symmetric":
		field = symmetricMatrices
	case "hermitian":
		field = hermitianMatrices
	case "complex":
		field = complexes
	case "diagonal", "skew":
		remark = s.words(", " + strings.Replace(v.Structure.Name, "skew", "skew-symmetric", 1))
	}
	if len(sizes) == 1 && field != symmetricMatrices && field != hermitianMatrices && v.Structure.Name != "vector" {
		sizes = append(sizes, sizes[0])
	}
	return s.row(s.list(names), s.symbol(in), s.scripts(s.symbol(field), "", s.joined(sizes, times)), remark)
}

// set returns what a loop runs over as a set.
func (s *setter) set(x lang.Expr) string {
	if r, ok := x.(*lang.Range); ok && r.Step == nil {
		return s.fenced(braces, s.list([]string{s.expr(r.From), s.symbol(ellipsis), s.expr(r.To)}))
	}
	return s.expr(x)
}

// withoutRepeats moves the lead of a block's first statement up to the line that opens the block,
// and drops each lead that only repeats the last.
func withoutRepeats(lines []line) []line {
	for k := len(lines) - 2; k >= 0; k-- {
		if lines[k].lead == "" {
			lines[k].lead = lines[k+1].lead
		}
	}
	for k := len(lines) - 1; k > 0; k-- {
		if lines[k].lead == lines[k-1].lead {
			lines[k].lead = ""
		}
	}
	return lines
}
