package limit

const (
	// Symbols bounds the names, numbers and marks of one model file, each of which costs tens of
	// bytes in the syntax tree. A 1000×1000 literal has 2.5 million.
	Symbols = 5_000_000

	// StatementSymbols bounds those of one statement, in which a matrix literal counts as one: a
	// sum of 50,000 terms such as 2*x(7).
	StatementSymbols = 400_000

	// SyntaxErrors bounds the errors reported for one model file. A file with more is not a model.
	SyntaxErrors = 100
)
