package lang

// File is a parsed model or library module.
type File struct {
	Source   *Source
	Help     string // the comment at its top, without the comment marks
	Stmts    []Stmt
	Comments []Span // each with its mark, in order

	// Diagnostics is what Parse returned with the tree, for the compiler to report with its own.
	Diagnostics Diagnostics
}

// Stmt is a statement. Only this package implements it.
type Stmt interface {
	Node
	isStmt()
}

type stmt struct{ span Span }

// Span returns the text that the statement was parsed from, with the body of a block.
func (s *stmt) Span() Span { return s.span }
func (*stmt) isStmt()      {}

type (
	// Assign is A = Value, Q, L = Value or [Q, L] = Value. A target written ~ has the name "~".
	Assign struct {
		stmt
		Label *Name // may be nil; if not, Value is a call, and this names the constraints that it adds
		Names []*Name
		Value Expr
	}

	// Update is A(i, j) = Value or As{i} = Value: Target is a Call or an Item of a Name.
	// A mistyped equality such as trace(X) = 1 has this form too.
	Update struct {
		stmt
		Target, Value Expr
	}

	// Param is param A, n = 4.
	Param struct {
		stmt
		Params []Binding
	}

	// Var is var P, Q{1:N}: symmetric(n).
	Var struct {
		stmt
		Vars      []Binding // a Value is the range of a list of variables
		Structure *Name     // nil for scalars
		Args      []Expr
	}

	// Objective is minimize X or maximize X, perhaps by bisection in Lo:Hi.
	Objective struct {
		stmt
		Maximize  bool
		X         Expr
		Bisection bool
		Lo, Hi    Expr // both nil without bounds
	}

	// SubjectTo is subject to or s.t., which means nothing.
	SubjectTo struct{ stmt }

	// Constraint is label: a <= b <= c. No operator of its Chain is NotEqual.
	Constraint struct {
		stmt
		Label *Name // may be nil
		Chain *Chain
	}

	// CallStmt is label: f(x), a call made for the constraints that it adds.
	CallStmt struct {
		stmt
		Label *Name // may be nil
		Call  *Call
	}

	// Output is output K = L/Q, P.
	Output struct {
		stmt
		Outputs []Binding
	}

	// For is for Name in Over … end.
	For struct {
		stmt
		Name *Name
		Over Expr
		Body []Stmt
	}

	// If is if … elseif … else … end.
	If struct {
		stmt
		Branches []Branch
	}

	// Def is def Name(Params) … end. It stands only at the top level of a file.
	Def struct {
		stmt
		Help   string // the comment above it, without the comment marks
		Name   *Name
		Params []Binding
		Body   []Stmt
	}

	// Return is return x, y. It stands only inside a Def.
	Return struct {
		stmt
		Values []Expr
	}

	// Import is import control, or import "mine.lmi" if Quoted.
	Import struct {
		stmt
		Path   string
		Quoted bool
	}

	// Bad stands for a statement with an error that Parse has reported. Names are those
	// that it seems to declare: their uses need no further error. If it opened a block,
	// Body holds the statements up to the block's end.
	Bad struct {
		stmt
		Names []*Name
		Body  []Stmt
	}
)

// Binding is a name with an optional expression.
type Binding struct {
	Name  *Name
	Value Expr // may be nil
}

// Branch is one arm of an If.
type Branch struct {
	Span Span // of its if, elseif or else line
	Cond Expr // nil for else
	Body []Stmt
}
