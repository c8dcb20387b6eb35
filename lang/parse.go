// Package lang reads and writes the text of .lmi models: the grammar, the syntax
// tree with positions and comments, diagnostics and the formatter.
package lang

// Parse reads a model. It returns a tree even if there are errors, with a Bad in
// place of each statement that has one.
func Parse(name string, src []byte) (*File, Diagnostics) {
	source := newSource(name, string(src))
	return &File{Source: source}, Diagnostics{{Span: Span{Source: source}, Message: "reading models is not supported yet"}}
}

// ParseExpr reads one expression, such as the value of a setting.
// The expression is nil if there are errors.
func ParseExpr(name, text string) (Expr, Diagnostics) {
	_, diagnostics := Parse(name, []byte(text))
	return nil, diagnostics
}
