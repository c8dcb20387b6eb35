package lsp

import (
	"iter"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lmic-lang/lmic/internal/interp"
	"github.com/lmic-lang/lmic/lang"
	"github.com/lmic-lang/lmic/stdlib"
)

// Names are resolved from the tree, not by running the model, so they are found in a
// function that is never called and in a statement that is half typed.

// declaration is a place that gives a name its meaning, or something built in.
type declaration struct {
	name  string
	role  role
	span  lang.Span    // of the name; zero if it is built in
	stmt  lang.Stmt    // nil if it is built in
	topic interp.Topic // if it has help
}

// role is what a declaration makes of a name, in words for the user.
type role string

const (
	value     role = "value"
	variable  role = "variable"
	param     role = "param"
	argument  role = "argument"
	label     role = "constraint label"
	function  role = "function"
	structure role = "structure"
)

// declarations returns those of a block and of the loops and branches in it, in order.
func declarations(block []lang.Stmt) (found []declaration) {
	visit := func(n lang.Node) bool {
		s, isStmt := n.(lang.Stmt)
		if !isStmt {
			return false
		}
		if name := interp.Label(s); name != nil {
			found = append(found, declaration{name: name.Name, role: label, span: name.Span(), stmt: s})
		}
		names, r := declaredBy(s)
		for _, name := range names {
			found = append(found, declaration{name: name.Name, role: r, span: name.Span(), stmt: s})
		}
		def, isDef := s.(*lang.Def)
		if isDef {
			found[len(found)-1].topic = interp.FunctionTopic(def, "")
		}
		return !isDef
	}
	for _, s := range block {
		lang.Inspect(s, visit)
	}
	return found
}

func declaredBy(s lang.Stmt) ([]*lang.Name, role) {
	switch s := s.(type) {
	case *lang.Def:
		return []*lang.Name{s.Name}, function
	case *lang.Var:
		return interp.Targets(s), variable
	case *lang.Param:
		return interp.Targets(s), param
	case *lang.Update: // it changes a value that is declared elsewhere
		return nil, value
	}
	return interp.Targets(s), value
}

// visible yields the declarations that can be seen from an offset, the nearest first:
// those of its function, of its file, of the imports, and what is built in.
func (d *document) visible(offset int) iter.Seq[declaration] {
	return func(yield func(declaration) bool) {
		file := d.file()
		scopes := []func() []declaration{
			func() []declaration { return nearestFirst(locals(file, offset), offset) },
			func() []declaration { return nearestFirst(declarations(file.Stmts), offset) },
			func() []declaration { return d.imported() },
			builtins,
		}
		for _, scope := range scopes {
			for _, found := range scope() {
				if found.name != "~" && !yield(found) {
					return
				}
			}
		}
	}
}

// locals returns the declarations of the function around an offset.
func locals(file *lang.File, offset int) (found []declaration) {
	for _, s := range file.Stmts {
		if def, ok := s.(*lang.Def); ok && def.Name.Span().End < offset && offset <= endOfLine(def.Span()) {
			for _, p := range def.Params {
				found = append(found, declaration{name: p.Name.Name, role: argument, span: p.Name.Span(), stmt: def})
			}
			return append(found, declarations(def.Body)...)
		}
	}
	return nil
}

// endOfLine returns the end of the line on which a span ends.
func endOfLine(s lang.Span) int {
	line, _, _ := strings.Cut(s.Source.Text[s.End:], "\n")
	return s.End + len(line)
}

// nearestFirst puts the declarations that have taken effect at an offset first, the latest
// of them in front. In cost = cost + x the second cost is that of an earlier statement.
func nearestFirst(all []declaration, offset int) []declaration {
	var earlier, later []declaration
	for _, d := range all {
		_, assigns := d.stmt.(*lang.Assign)
		if pending := assigns && d.span.End < offset && offset <= d.stmt.Span().End; d.span.Start <= offset && !pending {
			earlier = append(earlier, d)
		} else {
			later = append(later, d)
		}
	}
	slices.Reverse(earlier)
	return append(earlier, later...)
}

// imported returns the public declarations of the modules that a document imports, the last module first.
func (d *document) imported() (found []declaration) {
	for _, s := range slices.Backward(d.file().Stmts) {
		if s, ok := s.(*lang.Import); ok {
			if module := d.moduleOf(s); module != nil {
				found = append(found, declarations(module.Stmts)...)
			}
		}
	}
	return slices.DeleteFunc(found, func(d declaration) bool { return d.role == label || strings.HasPrefix(d.name, "_") })
}

// moduleOf parses what an import names. It returns nil if that cannot be read.
func (d *document) moduleOf(s *lang.Import) *lang.File {
	name := s.Path + ".lmi"
	src, ok := stdlib.Source(s.Path)
	if s.Quoted {
		if name = filepath.FromSlash(s.Path); !filepath.IsAbs(name) {
			name = filepath.Join(filepath.Dir(s.Span().File()), name)
		}
		var err error
		src, err = d.read(name)
		ok = err == nil
	}
	if !ok {
		return nil
	}
	module, _ := lang.Parse(name, src) // its faults are reported by the check
	return module
}

func builtins() (found []declaration) {
	for _, topic := range interp.Builtins() {
		r := function
		if topic.Group == interp.StructureGroup {
			r = structure
		} else if topic.Signature == topic.Name {
			r = value
		}
		found = append(found, declaration{name: topic.Name, role: r, topic: topic})
	}
	return found
}

// resolve returns the declaration of the name w. An undeclared name such as Y12 is an entry of Y.
func (d *document) resolve(w word) (declaration, bool) {
	var best declaration
	found := false
	context := d.contextAt(w.span.Start)
	for candidate := range d.visible(w.span.Start) {
		suffix, hasPrefix := strings.CutPrefix(w.name, candidate.name)
		switch {
		case candidate.span == w.span, hasPrefix && suffix == "" && context.admits(candidate.role):
			return candidate, true
		case hasPrefix && suffix != "" && strings.Trim(suffix, "0123456789") == "" && len(candidate.name) > len(best.name) &&
			candidate.stmt != nil && candidate.role != function && candidate.role != label:
			best, found = candidate, true
		}
	}
	return best, found
}
