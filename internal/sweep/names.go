package sweep

import (
	"slices"

	"github.com/lmic-lang/lmic/lang"
)

// The columns of a sweep come from the model's text and not from a solve, so that they are known
// before the first row, are the same in every shard, and survive points that do not compile.

// Params returns the names of a model's params.
func Params(file *lang.File) []string {
	return names(file, func(s lang.Node) []lang.Binding {
		if p, ok := s.(*lang.Param); ok {
			return p.Params
		}
		return nil
	})
}

// reported returns the names of the scalar variables and the outputs.
func reported(file *lang.File) []string {
	return names(file, func(s lang.Node) []lang.Binding {
		switch s := s.(type) {
		case *lang.Var:
			if s.Structure == nil {
				return slices.DeleteFunc(slices.Clone(s.Vars), func(b lang.Binding) bool { return b.Value != nil })
			}
		case *lang.Output:
			return s.Outputs
		}
		return nil
	})
}

// names returns each name that pick finds in the statements outside functions, once.
func names(file *lang.File, pick func(lang.Node) []lang.Binding) []string {
	var found []string
	seen := map[string]bool{}
	for _, stmt := range file.Stmts {
		lang.Inspect(stmt, func(n lang.Node) bool {
			for _, b := range pick(n) {
				if !seen[b.Name.Name] {
					found, seen[b.Name.Name] = append(found, b.Name.Name), true
				}
			}
			switch n.(type) {
			case *lang.For, *lang.If:
				return true
			}
			return false
		})
	}
	return found
}
