package lang

// Node is a statement or an expression.
type Node interface {
	Span() Span
}

// Expr is an expression. Only this package implements it. The depth of a tree is
// bounded by the limit on nesting, so it is safe to walk it recursively.
type Expr interface {
	Node
	isExpr()
}

type expr struct{ span Span }

// Span returns the text that the expression was parsed from.
func (e *expr) Span() Span { return e.span }
func (*expr) isExpr()      {}

type (
	// Name is an identifier. I, pi and inf are names too.
	Name struct {
		expr
		Name string // in normal form: composed accents, no ligatures
	}

	// Number is a finite number without a sign: 2.5, or 3i if Imaginary.
	Number struct {
		expr
		Value     float64
		Imaginary bool
	}

	// String is "text".
	String struct {
		expr
		Value string
	}

	// Paren is (X).
	Paren struct {
		expr
		X Expr
	}

	// Unary is -X, +X, not X, X' or X.': Op is Sub, Add, Not, Adjoint or Transpose.
	Unary struct {
		expr
		Op Op
		X  Expr
	}

	// Chain is two or more operands joined by operators of one precedence, such as
	// a - b + c. It is worked out from left to right; Operators[k] follows Operands[k].
	Chain struct {
		expr
		Operands  []Expr
		Operators []Operator
	}

	// Range is From:To or From:Step:To.
	Range struct {
		expr
		From, Step, To Expr // Step may be nil
	}

	// Matrix is [a b; c d]. No row is empty, but rows may differ in length.
	Matrix struct {
		expr
		Rows [][]Expr
	}

	// List is {a, b}.
	List struct {
		expr
		Items []Expr
	}

	// Call is X(Args), a call or an index, or X[Args] if Square.
	Call struct {
		expr
		X      Expr
		Args   []Expr
		Square bool
	}

	// Item is X{Index}.
	Item struct {
		expr
		X, Index Expr
	}

	// Field is X.Name.
	Field struct {
		expr
		X    Expr
		Name *Name
	}

	// Star is a lone * as an entry of a Matrix. It stands nowhere else.
	Star struct{ expr }

	// Colon is a lone : as an argument of a Call or the index of an Item.
	Colon struct{ expr }

	// End is the word end, somewhere inside the brackets of a Call or an Item.
	End struct{ expr }
)

// Operator is an Op at its place in the text.
type Operator struct {
	Op   Op
	Span Span
}

// Op is an operator or a relation.
type Op uint8

// The operators, from the loosest to the tightest.
const (
	Or Op = iota + 1
	And
	Not
	Equal
	NotEqual
	Less
	LessEqual
	Greater
	GreaterEqual
	DotLess
	DotLessEqual
	DotGreater
	DotGreaterEqual
	Add
	Sub
	Mul
	Div
	LeftDiv
	DotMul
	DotDiv
	Pow
	DotPow
	Adjoint   // ', the conjugate transpose
	Transpose // .'
)

var opText = [...]string{
	Or: "or", And: "and", Not: "not",
	Equal: "==", NotEqual: "!=", Less: "<", LessEqual: "<=", Greater: ">", GreaterEqual: ">=",
	DotLess: ".<", DotLessEqual: ".<=", DotGreater: ".>", DotGreaterEqual: ".>=",
	Add: "+", Sub: "-", Mul: "*", Div: "/", LeftDiv: `\`, DotMul: ".*", DotDiv: "./",
	Pow: "^", DotPow: ".^", Adjoint: "'", Transpose: ".'",
}

// String returns the operator as it is typed.
func (op Op) String() string { return opText[op] }

// IsRelation reports whether op compares its operands.
func (op Op) IsRelation() bool { return Equal <= op && op <= DotGreaterEqual }
