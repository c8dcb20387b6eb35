package limit

const (
	// Symbols bounds the names, numbers and marks of one model file, each of which costs tens of
	// bytes in the syntax tree. A 1000×1000 literal has 2.5 million.
	Symbols = 5_000_000

	// StatementSymbols bounds those of one statement, in which each term of a sum and each
	// entry of a matrix counts apart: a list of 50,000 names.
	StatementSymbols = 100_000

	// SyntaxErrors bounds the errors reported for one model file. A file with more is not a model.
	SyntaxErrors = 100
)
