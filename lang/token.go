package lang

// kind is the role of a token in the grammar.
type kind uint8

const (
	eof kind = iota
	newline
	illegal

	identifier
	label // a name at the start of a statement, before a colon
	number
	quoted
	tilde
	star // a lone * in a matrix

	sign     // + -
	tail     // for the grammar, a sum or a product from its first operator on
	operator // any other binary operator but a power or a colon
	power
	transpose
	colon
	dot
	assign
	comma
	semicolon
	nextEntry // between the entries of a row; empty if only space parts them
	nextRow   // empty if only a line break parts them

	openParen
	openSquare // of an index
	openMatrix
	openBrace // of an index
	openList
	closeParen
	closeSquare
	closeBrace

	// Keywords that start a statement.
	kwParam
	kwVar
	kwMinimize
	kwMaximize
	kwSubjectTo
	kwOutput
	kwFor
	kwIf
	kwElseif
	kwElse
	kwDef
	kwReturn
	kwImport

	kwEnd
	kwNot

	// Words that are names anywhere else than in their one place.
	kwBy
	kwBisection
	kwIn

	kindCount
)

// terminals spells the kinds for the grammar: a class in capitals, or the token itself.
var terminals = [kindCount]string{
	identifier: "Name", label: "Label", number: "Number", quoted: "String", openMatrix: "Matrix", openList: "OpenList",
	sign: "Sign", tail: "Tail", operator: "Operator", power: "Power", transpose: "Transpose",
	tilde: "~", colon: ":", dot: ".", assign: "=", comma: ",",
	openParen: "(", openSquare: "[", openBrace: "{", closeParen: ")", closeSquare: "]", closeBrace: "}",
	kwParam: "param", kwVar: "var", kwMinimize: "minimize", kwMaximize: "maximize", kwSubjectTo: "subject to",
	kwOutput: "output", kwFor: "for", kwIf: "if", kwElseif: "elseif", kwElse: "else", kwDef: "def",
	kwReturn: "return", kwImport: "import", kwEnd: "end", kwNot: "not",
	kwBy: "by", kwBisection: "bisection", kwIn: "in",
}

func (k kind) opens() bool           { return openParen <= k && k <= openList }
func (k kind) closes() bool          { return closeParen <= k && k <= closeBrace }
func (k kind) startsStatement() bool { return kwParam <= k && k <= kwImport }

// startsOperand reports whether k can be the first token of an operand, signs aside.
func (k kind) startsOperand() bool {
	return identifier <= k && k <= star || k.opens() || k == kwEnd || k == kwNot
}

// endsOperand reports whether k can be the last token of an operand.
func (k kind) endsOperand() bool {
	return identifier <= k && k <= star || k.closes() || k == kwEnd || k == transpose
}

// closer returns the bracket that closes k.
func (k kind) closer() kind {
	switch k {
	case openParen:
		return closeParen
	case openSquare, openMatrix:
		return closeSquare
	}
	return closeBrace
}

// token is small, as a matrix literal has millions.
type token struct {
	kind       kind
	op         Op
	spaced     bool // white space stands before it
	start, end int32
	closer     int32 // of an opening bracket: the index of the closing one
}

// keyword returns the kind of a word, and its Op if it is one.
func keyword(word string) (kind, Op) {
	switch word {
	case "and":
		return operator, And
	case "or":
		return operator, Or
	case "not":
		return kwNot, Not
	case "minimise":
		return kwMinimize, 0
	case "maximise":
		return kwMaximize, 0
	}
	for k := kwParam; k <= kwEnd; k++ {
		if word == terminals[k] {
			return k, 0
		}
	}
	return identifier, 0
}

// symbols lists the marks in groups that mean the same: first as typed, then as
// pasted from a paper or left by a word processor.
var symbols = [...]struct {
	kind      kind
	op        Op
	spellings string
}{
	{openParen, 0, "( （"}, {closeParen, 0, ") ）"},
	{openSquare, 0, "[ ［"}, {closeSquare, 0, "] ］"},
	{openBrace, 0, "{ ｛"}, {closeBrace, 0, "} ｝"},
	{comma, 0, ", ，"}, {semicolon, 0, "; ； \u037e"}, {colon, 0, ": ： ∶"},
	{dot, 0, "."}, {assign, 0, "= ＝"}, {tilde, 0, "~"}, {identifier, 0, "∞"}, {kwIn, 0, "∈"},
	{sign, Add, "+ ＋"},
	{sign, Sub, "- − – — ‐ ‑ ‒ －"},
	{operator, Mul, "* × · ⋅ ∙ • ∗ ⋆ ★ ＊"},
	{operator, Div, "/ ∕ ⁄ ÷"},
	{operator, LeftDiv, `\`},
	{operator, DotMul, ".* .∗"},
	{operator, DotDiv, "./"},
	{power, Pow, "^ ˆ"},
	{power, DotPow, ".^ .ˆ"},
	{transpose, Adjoint, "' ’ ′ ᵀ ⊤ ⊺ ᴴ ´ ʼ ʹ"},
	{transpose, Transpose, ".' .’ .′"},
	{operator, Equal, "=="},
	{operator, NotEqual, "!= ~= ≠"},
	{operator, Less, "< ≺"},
	{operator, LessEqual, "<= ≤ ⪯ ≼ ⩽ ≦"},
	{operator, Greater, "> ≻"},
	{operator, GreaterEqual, ">= ≥ ⪰ ≽ ⩾ ≧"},
	{operator, DotLess, ".<"},
	{operator, DotLessEqual, ".<= .≤"},
	{operator, DotGreater, ".>"},
	{operator, DotGreaterEqual, ".>= .≥"},
	{operator, And, "&&"},
	{operator, Or, "||"},
	// The marks of other languages are read whole, for foreignMark to explain.
	{illegal, 0, `** >> << >>= <<= =< => <> += -= *= /= := // /* \\ .\ === .==`},
}
