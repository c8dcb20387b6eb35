package lsp

import (
	"slices"
	"strings"
	"unicode"

	"github.com/lmic-lang/lmic/lang"
)

// What surrounds the cursor is read from the text, as a half-typed statement has no tree.

// word is a name in the text.
type word struct {
	span lang.Span
	name string // in normal form
}

func inWord(r rune) bool {
	return r == '_' || unicode.In(r, unicode.L, unicode.M, unicode.N) && !unicode.Is(unicode.Lm, r)
}

// wordStart returns where the word that reaches up to an offset starts.
func wordStart(text string, offset int) int { return len(strings.TrimRightFunc(text[:offset], inWord)) }

// wordAt returns the name that touches an offset, if it is no field and not part of a comment or a string.
func (d *document) wordAt(offset int) (word, bool) {
	source := d.file().Source
	after := strings.TrimLeftFunc(source.Text[offset:], inWord)
	span := lang.Span{Source: source, Start: wordStart(source.Text, offset), End: len(source.Text) - len(after)}
	e, _ := lang.ParseExpr("", span.Text())
	name, ok := e.(*lang.Name)
	if !ok || d.contextAt(span.Start) == inProse {
		return word{}, false
	}
	return word{span, name.Name}, true
}

// place is the kind of word that belongs at an offset.
type place int

const (
	inExpression place = iota
	inProse            // a comment, a string or a field: nothing that has a declaration
	atStatement
	atModule
	atStructure
	atLabel
)

// admits reports whether a name with a role can stand at p.
func (p place) admits(r role) bool {
	switch r {
	case structure:
		return p == atStructure
	case label:
		return p == atLabel
	}
	return p == inExpression || p == atStatement
}

// contextAt tells what a word that starts at an offset would be.
func (d *document) contextAt(offset int) place {
	line := d.codeBefore(offset)
	line = line[strings.LastIndexByte(line, '\n')+1:]
	statement := strings.TrimSpace(line[strings.LastIndexByte(line, ';')+1:])
	switch {
	case strings.HasSuffix(line, string(blank)), strings.HasSuffix(line, "."):
		return inProse
	case statement == "":
		return atStatement
	case statement == "import":
		return atModule
	case strings.HasPrefix(statement, "var ") && strings.HasSuffix(statement, ":") && strings.Count(statement, "{") == strings.Count(statement, "}"):
		return atStructure
	case strings.HasSuffix(statement, "dual("):
		return atLabel
	}
	return inExpression
}

// blank stands for each byte of a comment or a string in what codeBefore returns.
const blank = '\x00'

// codeBefore returns the last few thousand bytes before an offset, with comments and strings blanked out.
func (d *document) codeBefore(offset int) string {
	const reach = 4096
	file := d.file()
	start := max(0, offset-reach)
	code := []byte(file.Source.Text[start:offset])
	first, _ := slices.BinarySearchFunc(file.Comments, start, func(c lang.Span, at int) int { return c.End - at })
	for _, comment := range file.Comments[first:] {
		if comment.Start >= offset {
			break
		}
		for i := max(comment.Start, start); i < min(comment.End, offset); i++ {
			code[i-start] = blank
		}
	}
	inString := false
	for i, c := range code {
		inString = inString != (c == '"') && c != '\n'
		if inString {
			code[i] = blank
		}
	}
	return string(code)
}

// callAt returns the name before the innermost ( that is open at an offset and has one,
// and the number of commas after that bracket.
func (d *document) callAt(offset int) (callee word, commas int, ok bool) {
	code := d.codeBefore(offset)
	depth := 0
	for i := len(code) - 1; i >= 0; i-- {
		switch c := code[i]; {
		case c == ')' || c == ']' || c == '}':
			depth++
		case c == ',' && depth == 0:
			commas++
		case c != '(' && c != '[' && c != '{':
		case depth > 0:
			depth--
		default:
			if callee, ok = d.wordAt(offset - len(code) + i); ok && c == '(' {
				return callee, commas, true
			}
			commas = 0
		}
	}
	return word{}, 0, false
}
