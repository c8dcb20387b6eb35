package typeset

import (
	"strings"
	"unicode/utf8"

	"github.com/lmic-lang/lmic/lang"
)

// symbol is a sign in both notations. An operator has space around it.
type symbol struct {
	latex, unicode string
	operator       bool
}

var (
	equals    = symbol{"=", "=", true}
	gets      = symbol{`\leftarrow`, "←", true}
	in        = symbol{`\in`, "∈", true}
	comma     = symbol{",", ",", true}
	colon     = symbol{":", ":", true}
	minus     = symbol{"-", "−", true}
	times     = symbol{`\times`, "×", true}
	dot       = symbol{`\cdot`, "⋅", true}
	juxtapose = symbol{`\,`, "\u2009", false}
	quad      = symbol{`\quad`, "\u2003", false}
	hadamard  = symbol{`\circ`, "∘", true}
	kronecker = symbol{`\otimes`, "⊗", true}
	ellipsis  = symbol{`\dots`, "…", false}
	star      = symbol{`\ast`, "∗", false}
	transpose = symbol{`\mathsf{T}`, "T", false}
	infinity  = symbol{`\infty`, "∞", false}

	reals             = symbol{`\mathbb{R}`, "ℝ", false}
	complexes         = symbol{`\mathbb{C}`, "ℂ", false}
	symmetricMatrices = symbol{`\mathbb{S}`, "𝕊", false}
	hermitianMatrices = symbol{`\mathbb{H}`, "ℍ", false}
)

// operators holds the sign of each operator, and semidefiniteOrder that of a relation between matrices.
var (
	operators = [...]symbol{
		lang.Or: {`\lor`, "∨", true}, lang.And: {`\land`, "∧", true}, lang.Not: {`\lnot`, "¬", true},
		lang.Equal: equals, lang.NotEqual: {`\neq`, "≠", true},
		lang.Less: {"<", "<", true}, lang.LessEqual: {`\leq`, "≤", true},
		lang.Greater: {">", ">", true}, lang.GreaterEqual: {`\geq`, "≥", true},
		lang.DotLess: {"<", "<", true}, lang.DotLessEqual: {`\leq`, "≤", true},
		lang.DotGreater: {">", ">", true}, lang.DotGreaterEqual: {`\geq`, "≥", true},
		lang.Add: {"+", "+", true}, lang.Sub: minus, lang.Mul: juxtapose,
		lang.Div: {"/", "/", false}, lang.LeftDiv: {`\backslash`, `\`, false},
		lang.DotMul: hadamard, lang.DotDiv: {`\oslash`, "⊘", true},
	}
	semidefiniteOrder = [...]symbol{
		lang.Less: {`\prec`, "≺", true}, lang.LessEqual: {`\preceq`, "⪯", true},
		lang.Greater: {`\succ`, "≻", true}, lang.GreaterEqual: {`\succeq`, "⪰", true},
	}
)

// fence is a pair of brackets.
type fence struct{ open, close symbol }

var (
	parentheses = fence{symbol{latex: "(", unicode: "("}, symbol{latex: ")", unicode: ")"}}
	brackets    = fence{symbol{latex: "[", unicode: "["}, symbol{latex: "]", unicode: "]"}}
	braces      = fence{symbol{latex: `\{`, unicode: "{"}, symbol{latex: `\}`, unicode: "}"}}
	bars        = fence{symbol{latex: `\lvert`, unicode: "|"}, symbol{latex: `\rvert`, unicode: "|"}}
	doubleBars  = fence{symbol{latex: `\lVert`, unicode: "‖"}, symbol{latex: `\rVert`, unicode: "‖"}}
	angles      = fence{symbol{latex: `\langle`, unicode: "⟨"}, symbol{latex: `\rangle`, unicode: "⟩"}}
)

// greekLetters pairs each Greek letter that LaTeX has a command for with that command's name.
const greekLetters = "αalpha βbeta γgamma δdelta ϵepsilon εvarepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa " +
	"λlambda μmu νnu ξxi πpi ρrho σsigma ςvarsigma τtau υupsilon ϕphi φvarphi χchi ψpsi ωomega " +
	"ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega"

// greek returns the letter that is given either by name or as itself, with its name.
func greek(text string) (letter, name string, ok bool) {
	for pair := range strings.FieldsSeq(greekLetters) {
		_, size := utf8.DecodeRuneInString(pair)
		if text == pair[:size] || text == pair[size:] {
			return pair[:size], pair[size:], true
		}
	}
	return "", "", false
}
