package interp

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/lmic-lang/lmic/internal/expr"
	"github.com/lmic-lang/lmic/lang"
)

// Kind says how a value depends on the variables, in words for the user.
type Kind string

// The kinds. That of a value which a fault or a missing param hides is empty.
const (
	Constant   Kind = "constant"
	Variable   Kind = "variable"
	Affine     Kind = "affine"
	Convex     Kind = "convex"
	Concave    Kind = "concave"
	AtSolution Kind = "worked out at the solution"
	Function   Kind = "function"
)

// Symbol is what a name stands for at one place.
type Symbol struct {
	Name       string
	Kind       Kind
	Shape      string    // "scalar", "3×3 symmetric", "2×1 complex", "list of 4 items"; empty if not known
	Definition lang.Span // where it got its value; zero if it is built in
	Help       Topic     // of a function or a built-in constant
}

// Occurrence is a name in the text of the model, with its meaning the first time that it was reached.
type Occurrence struct {
	Span lang.Span
	Symbol
}

// Names is what an editor needs to know of a model. It covers code that did not run, though without shapes.
type Names struct {
	Occurrences []Occurrence // in the order of the text

	file    *lang.File
	found   map[int]Occurrence // by offset
	globals []Symbol
}

func newNames(file *lang.File) *Names { return &Names{file: file, found: map[int]Occurrence{}} }

// At returns the name that holds or ends at a byte offset of the text.
func (n *Names) At(offset int) (Occurrence, bool) {
	k, _ := slices.BinarySearchFunc(n.Occurrences, offset, func(o Occurrence, offset int) int { return cmp.Compare(o.Span.End, offset) })
	if k == len(n.Occurrences) || n.Occurrences[k].Span.Start > offset {
		return Occurrence{}, false
	}
	return n.Occurrences[k], true
}

// InScope returns each name that can be used at a byte offset of the text: those of the function around it,
// then the model's, the imported and the built-in ones.
func (n *Names) InScope(offset int) []Symbol {
	var symbols []Symbol
	for _, s := range n.file.Stmts {
		if def, ok := s.(*lang.Def); ok && def.Span().Start <= offset && offset <= def.Span().End {
			for _, o := range n.Occurrences {
				if o.Definition == o.Span && o.Span.Start > def.Name.Span().Start && o.Span.End < offset {
					symbols = append(symbols, o.Symbol)
				}
			}
		}
	}
	seen := map[string]bool{}
	return slices.DeleteFunc(append(symbols, n.globals...), func(s Symbol) bool {
		hidden := seen[s.Name]
		seen[s.Name] = true
		return hidden
	})
}

// noteName records what a name means, if an editor wants to know and does not know it yet.
func (in *interpreter) noteName(name *lang.Name, b *binding) {
	if n, span := in.model.Names, name.Span(); n != nil && span.Source == in.source {
		if before, seen := n.found[span.Start]; !seen || before.Kind == "" && !isInvalid(b.value) {
			n.found[span.Start] = Occurrence{span, symbol(name.Name, b)}
		}
	}
}

func symbol(name string, b *binding) Symbol {
	s := Symbol{Name: name, Kind: kindOf(b.value), Definition: b.span}
	switch x := b.value.(type) {
	case callable:
		s.Help = x.topic()
	case invalid:
	default:
		s.Shape = strings.TrimPrefix(x.describe(), "a ")
		if m, ok := x.(matrix); ok && m.im != nil && b.structure == "" {
			s.Shape += " complex"
		}
	}
	if b.variable {
		if s.Kind = Variable; b.structure != "" && b.structure != "matrix" && b.structure != "vector" {
			s.Shape = strings.TrimSpace(s.Shape + " " + b.structure)
		}
	}
	return s
}

func kindOf(x operand) Kind {
	switch x := x.(type) {
	case invalid:
		return ""
	case *builtin:
		if x.value != nil {
			return Constant
		}
		return Function
	case *function:
		return Function
	case *deferred:
		return AtSolution
	case identity:
		return kindOf(x.scale)
	case *list:
		kind := Constant
		for _, item := range x.items[:min(len(x.items), maxDiagnostics)] {
			if k := kindOf(item); kind == Constant || kind == Affine && k != Constant {
				kind = k
			}
		}
		return kind
	case matrix:
		if !x.constant() {
			return [...]Kind{expr.Affine: Affine, expr.Convex: Convex, expr.Concave: Concave}[x.curvature()]
		}
	}
	return Constant
}

// quietly runs code only to learn its names: it reports nothing and adds no constraint.
func (in *interpreter) quietly(f func()) {
	faults := in.faults
	in.muted++
	f()
	in.muted, in.faults = in.muted-1, faults
}

// finishNames looks into the functions that were never called, and puts the names in order.
func (in *interpreter) finishNames(file *lang.File) {
	n, variables, unknowns := in.model.Names, in.model.Variables, in.model.Unknowns
	for s := in.scope; s != nil; s = s.parent {
		for _, name := range slices.Sorted(maps.Keys(s.names)) {
			n.globals = append(n.globals, symbol(name, s.names[name]))
		}
	}
	for _, t := range Builtins() {
		n.globals = append(n.globals, symbol(t.Name, &binding{value: builtins()[t.Name]}))
	}
	for _, s := range file.Stmts {
		if def, ok := s.(*lang.Def); ok {
			f, args := &function{def: def, scope: in.scope}, slices.Repeat([]operand{invalid{}}, len(def.Params))
			in.quietly(func() { in.guarded(def.Span(), func() { f.run(in, &callSite{span: def.Span()}, args) }) })
		}
	}
	in.model.Variables, in.model.Unknowns = variables, unknowns
	// What is left stands in a branch that was not taken, or beyond a limit: it can only be looked up.
	for _, s := range file.Stmts {
		lang.Inspect(s, func(node lang.Node) bool {
			if name, ok := node.(*lang.Name); ok && n.found[name.Span().Start].Name == "" {
				if b := in.scope.find(name.Name); b != nil {
					in.noteName(name, b)
				} else if f := builtins()[name.Name]; f != nil {
					in.noteName(name, &binding{value: f})
				}
			}
			_, isField := node.(*lang.Field)
			return !isField
		})
	}
	n.Occurrences = slices.SortedFunc(maps.Values(n.found), func(a, b Occurrence) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
}
