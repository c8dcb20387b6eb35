// Package limit states how large an input may be. Each limit lies well above real use, yet low
// enough that an input past it is refused within a second or two and within 1 GB of memory.
// docs/limits.md gives the same figures to users.
package limit

const (
	// SourceBytes bounds one model file. A 500×500 literal at full precision takes 6 MiB.
	SourceBytes = 16 << 20

	// Symbols bounds the names, numbers and marks of one model file, each of which costs tens of
	// bytes in the syntax tree. A 1000×1000 literal has 2.5 million.
	Symbols = 5_000_000

	// StatementSymbols bounds those of one statement, in which each term, factor and entry of a
	// matrix counts apart: a list of 50,000 names.
	StatementSymbols = 100_000

	// Comments bounds the comments of one model file, which the formatter needs kept.
	Comments = 1_000_000

	// SyntaxErrors bounds the errors reported for one model file. A file with more is not a model.
	SyntaxErrors = 100

	// Nesting bounds the depth of brackets and blocks in a model, and of lists and records in a
	// data file. Readers recurse once a level, so this bounds their stacks.
	Nesting = 200

	// Recursion bounds the depth of function calls and of imports in a model.
	Recursion = 500

	// Steps bounds the loop iterations and function calls of a model, taken together: twenty times
	// what a model of 100,000 constraints needs.
	Steps = 2_000_000

	// MatrixEntries bounds one dense matrix: 5000×5000, or 200 MB.
	MatrixEntries = 25_000_000

	// TotalEntries bounds the entries of all the matrices that a model or a data file holds: 400 MB.
	TotalEntries = 50_000_000

	// Items bounds the list items and record fields of a data file and the blocks of a problem file,
	// each of which costs about a hundred bytes however little it holds.
	Items = 1_000_000

	// TableColumns bounds the cells in one row of a text table, which are all held while its layout
	// is worked out.
	TableColumns = 100_000

	// Unknowns bounds the scalar unknowns of a problem: a symmetric variable of order 1999.
	Unknowns = 2_000_000

	// ConeOrder bounds the order of a semidefinite block in a problem file; one such matrix takes
	// 20 GB. Whether a smaller problem fits in memory is for the solver to say.
	ConeOrder = 50_000

	// ProblemOrder bounds the sum of the sizes of a problem file's blocks.
	ProblemOrder = 10_000_000

	// FileBytes bounds a data or problem file, both as stored and after decompression. It has
	// room for the largest matrix in binary.
	FileBytes = 200 << 20
)

// MatrixFits reports whether a rows×cols matrix is within MatrixEntries. It cannot overflow.
func MatrixFits(rows, cols int) bool {
	if rows < 0 || cols < 0 || rows > MatrixEntries || cols > MatrixEntries {
		return false
	}
	return int64(rows)*int64(cols) <= MatrixEntries
}
