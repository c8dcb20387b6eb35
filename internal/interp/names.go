package interp

import (
	"strings"

	"github.com/lmic-lang/lmic/internal/expr"
	"github.com/lmic-lang/lmic/lang"
)

// Kind says how a value depends on the variables, in words for the user.
type Kind string

// The kinds.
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
	Kind  Kind
	Shape string // "scalar", "3×3 symmetric", "2×1 complex", "list of 4 items"; empty if it has none or is not known
}

// noteName records what a name means, if an editor wants to know and does not know it yet.
func (in *interpreter) noteName(name *lang.Name, b *binding) {
	if names := in.model.Names; names != nil && name.Span().Source == in.source {
		if before := names[name]; before.Shape == "" && (b.variable || !isInvalid(b.value)) {
			names[name] = b.symbol()
		}
	}
}

func (b *binding) symbol() Symbol {
	s := Symbol{Kind: kindOf(b.value)}
	if b.variable {
		s.Kind = Variable
	}
	switch x := b.value.(type) {
	case callable, invalid:
		return s
	case *list:
		s.Shape = strings.TrimPrefix(x.describe(), "a ")
		return s
	case matrix:
		if x.im != nil && b.structure == "" {
			s.Shape = " complex"
		}
	}
	if b.structure != "" && b.structure != "matrix" && b.structure != "vector" {
		s.Shape = " " + b.structure
	}
	s.Shape = strings.TrimPrefix(b.value.describe(), "a ") + s.Shape
	return s
}

func kindOf(x operand) Kind {
	switch x := x.(type) {
	case callable:
		return Function
	case *deferred:
		return AtSolution
	case identity:
		return kindOf(x.scale)
	case *list:
		const sample = 100
		kind := Constant
		for _, item := range x.items[:min(len(x.items), sample)] {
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
