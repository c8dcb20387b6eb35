package lang

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// The habits that people bring from MATLAB, YALMIP, CVX, Python and LaTeX.

// failForeign explains a token that is not part of the language.
func (b *builder) failForeign(t token) {
	text := b.quote(t)
	first, size := utf8.DecodeRuneInString(text)
	message, hint := text+" is not part of the language", foreignMark(text)
	switch k, _, _ := scanMark(text); {
	case strings.ContainsRune(doubleQuotes, first):
		message, hint = "this string is never closed", `add the missing "`
	case (first == '\'' || first == '‘' || first == '’') && len(text) > size:
		message, hint = "a string takes double quotes", fmt.Sprintf(`write "%s"`, strings.Trim(text, "'‘’"))
	case k == transpose:
		message, hint = "this transpose follows no value", "inside [ ] write it without a space before it: A'"
	case first == '\x1b':
		message, hint = "this is a colour code from a terminal", "copy the text without its colours"
	case first == utf8.RuneError:
		message, hint = "a character was lost here when the text was copied or saved", "type it again"
	case !unicode.IsGraphic(first) || unicode.IsMark(first):
		message, hint = fmt.Sprintf("the character %U is not part of the language", first), "delete it, and type again what stood here"
	}
	b.fail(b.span(t), message, hint)
}

// blameForeign replaces a fault of the brackets by a likely cause: a token on its line or
// above that is not part of the language, such as a string that swallows a closing bracket.
func (b *builder) blameForeign() {
	i := slices.IndexFunc(b.tokens, func(t token) bool { return t.kind == illegal })
	if i >= 0 && b.span(b.tokens[i]).Line() <= b.fault.Span.Line() {
		b.fault = nil
		b.failForeign(b.tokens[i])
	}
}

// foreignMark returns the cure for a mark of another language, or "".
func foreignMark(mark string) string {
	switch mark {
	case "@":
		return "the matrix product is A*P; a function is defined with def"
	case "**":
		return "a power is written x^2"
	case ">>", ">>=":
		return "write P >= 0, or P > 0 if strict: between square matrices these are the semidefinite order"
	case "<<", "<<=":
		return "write P <= 0, or P < 0 if strict: between square matrices these are the semidefinite order"
	case "=<":
		return "write <="
	case "=>":
		return "write >="
	case "<>":
		return "write !="
	case "===", ".==":
		return "write ==, which is always entry by entry"
	case "+=", "-=", "*=", "/=":
		return fmt.Sprintf("write x = x %s y", mark[:1])
	case ":=", "≔", "≜":
		return "a value is named with ="
	case "//", "/*":
		return "a comment starts with # or %"
	case "&":
		return "conditions are joined by and; the entries of a matrix are parted by commas"
	case "|", "∣":
		return "conditions are joined by or; the absolute value is abs(x)"
	case "‖", "∥":
		return "write norm(x)"
	case "~", "!", "¬":
		return "a condition is negated with not"
	case `\\`:
		return "the rows of a matrix are parted by a semicolon or a line break"
	case `.\`:
		return "write b./a"
	case "$":
		return "write the formula without LaTeX"
	case "`", "‘":
		return "the transpose is A'"
	case "†":
		return "the conjugate transpose is A' and the pseudo-inverse pinv(A)"
	case "⊗":
		return "write kron(A, B)"
	case "∘", "⊙":
		return "the entrywise product is A.*B"
	case "⟨", "〈":
		return "the inner product is dot(A, B)"
	case "√":
		return "write sqrt(x)"
	case "∑":
		return "write sum(x), or add the terms up in a for loop"
	case "∀":
		return "put a loop around the constraint: for i in 1:N … end"
	}
	if strings.Contains("⁻⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ", mark) {
		return "a power is written x^2, and an inverse inv(A)"
	}
	return ""
}

// explainMisuse explains marks of the language that are used at tokens[i] as elsewhere.
func (b *builder) explainMisuse(i int) bool {
	t, before, head := b.at(i), b.at(i-1), b.head().kind
	opensBlock := head == kwFor || head == kwIf || head == kwElseif || head == kwElse || head == kwDef
	switch {
	case opensBlock && b.last().kind == colon && i >= len(b.tokens)-1:
		b.fail(b.span(b.last()), "the line that opens a block takes no colon", "remove it, and close the block with end")
	case opensBlock && b.text(t) == "then", head == kwFor && i > 3 && b.text(t) == "do":
		b.fail(b.span(t), "the line that opens a block takes no "+b.text(t), "remove it")
	case b.text(t) == "||":
		b.fail(b.span(t), "|| does not enclose a norm", "write norm(x)")
	case t.kind == kwNot && i > 0 && b.isBinary(i-1):
		b.fail(b.span(t), "not cannot stand inside a sum, a product or a comparison", "put it in brackets: (not x)")
	case before.kind == tilde:
		b.failForeign(before)
	case t.kind == kwIn && head != kwFor, t.kind == identifier && b.text(t) == "in" && before.kind.endsOperand() && head != kwFor:
		b.fail(b.span(t), "membership of a set cannot be written with "+b.text(t),
			"declare the variable with var P: symmetric(n), then constrain it with P >= 0")
	default:
		return false
	}
	return true
}

// explainHabit replaces the fault of a statement that is written as for another tool.
func (b *builder) explainHabit() {
	replace := func(at Span, message, hint string) { b.fault = &Diagnostic{Span: at, Message: message, Hint: hint} }
	for i, t := range b.tokens {
		switch word := b.text(t); {
		case word == "sdpvar":
			replace(b.span(t), "sdpvar is YALMIP's way to make a variable", declareHint)
			return
		case t.op == LeftDiv && !b.at(i+1).spaced && slices.Contains(latexCommands[:], b.text(b.at(i+1))):
			replace(b.span(t).To(b.span(b.at(i+1))), "this is LaTeX, which is not part of the language",
				"write relations as <= and >=, a matrix as [a, b; c, d] and a transpose as A'")
			return
		}
	}
	word, ok := b.command()
	if !ok {
		return
	}
	if hint := foreignCommand(word); hint != "" {
		replace(b.span(b.head()), word+" is not a statement of the language", hint)
	} else if k := misspeltKeyword(word); k != identifier {
		replace(b.span(b.head()), word+" is not a statement of the language", fmt.Sprintf("did you mean %s?", terminals[k]))
	}
}

var latexCommands = [...]string{"le", "leq", "ge", "geq", "prec", "preceq", "succ", "succeq", "begin", "end", "top", "cdot", "times"}

const declareHint = "declare a variable with var P: symmetric(n), var K: matrix(m, n), var x: vector(n) or var t"

// command returns the first word of the statement, if that is used as a keyword would be.
func (b *builder) command() (word string, ok bool) {
	second := b.at(1)
	ok = b.head().kind == identifier && (second.kind == eof || second.spaced && second.kind.startsOperand())
	return b.text(b.head()), ok
}

// declaresElsewhere reports whether word declares variables in another tool.
func declaresElsewhere(word string) bool {
	return foreignCommand(word) == declareHint || word == "sdpvar" || misspeltKeyword(word) == kwVar
}

// foreignCommand returns the cure for a statement of another language, or "".
func foreignCommand(word string) string {
	switch word {
	case "variable", "variables", "syms", "find":
		return declareHint
	case "cvx_begin", "cvx_end", "cvx_solver", "cvx_precision", "cvx_quiet":
		return "delete this line of CVX: the whole file is the model"
	case "clear", "clc", "close", "format", "tic", "toc":
		return "delete this line: a model needs no set-up"
	case "dual":
		return "label the constraint, as in decay: X <= 0, then write output Z = dual(decay)"
	case "expression", "expressions", "let", "const":
		return "name a value with =, without declaring it"
	case "function":
		return "define a function with def f(a, b) … return x … end"
	case "while", "break", "continue":
		return "the only loop is for i in 1:N … end; to search over a scalar write maximize a by bisection"
	case "switch":
		return "write if … elseif … else … end"
	case "elif", "elsif":
		return "write elseif"
	case "endfor", "endif", "endfunction", "endwhile":
		return "every block is closed by end"
	case "min":
		return "write minimize"
	case "max":
		return "write maximize"
	case "st", "such", "subject":
		return "write subject to, or leave it out"
	case "load":
		return `write data = load("file.mat"), then data.A`
	case "from", "using", "include":
		return `write import control, or import "mine.lmi"`
	case "print", "disp":
		return "to report a value write output NAME"
	}
	return ""
}

// misspeltKeyword returns the keyword that word is but for its case or one slip, or identifier.
func misspeltKeyword(word string) kind {
	const shortest = 4 // a shorter word is one slip from too many others
	word = strings.ToLower(word)
	if k, _ := keyword(word); k.startsStatement() || k == kwEnd {
		return k
	}
	for k := kwParam; k <= kwImport; k++ {
		if len(word) >= shortest && oneSlip(word, terminals[k]) {
			return k
		}
	}
	return identifier
}

// oneSlip reports whether a becomes b when a letter is added, dropped, changed or swapped with the next.
func oneSlip(a, b string) bool {
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return len(a) <= 1 && len(b) <= 1 || len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
}

// role returns the keyword that the statement has, or was meant to have, so that the
// blocks around a faulty line still pair up with their ends.
func (b *builder) role() kind {
	if b.fault == nil {
		return b.head().kind
	}
	word, ok := b.command()
	if !ok {
		if b.at(1).kind == assign { // a keyword taken for a name
			return identifier
		}
		return b.head().kind
	}
	switch word {
	case "function":
		return kwDef
	case "while", "switch":
		return kwFor
	case "elif", "elsif":
		return kwElseif
	case "endfor", "endif", "endfunction", "endwhile":
		return kwEnd
	}
	return misspeltKeyword(word)
}
