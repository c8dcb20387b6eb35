package lang

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/lmic-lang/lmic/internal/limit"
)

// scanner cuts text into tokens, without regard to what surrounds them.
type scanner struct {
	source *Source
	cursor
	comments []Span
	notes    Diagnostics // warnings, and errors that belong to no statement
}

// cursor is the place of a scanner. It may be moved back, to read the same tokens again.
type cursor struct {
	offset    int
	lineStart int // the offset after the latest newline token
}

func (s *scanner) moveTo(c cursor) { s.cursor = c }

func (s *scanner) rest() string { return s.source.Text[s.offset:] }

func (s *scanner) span(t token) Span { return Span{s.source, int(t.start), int(t.end)} }

func (s *scanner) text(t token) string { return s.source.Text[t.start:t.end] }

// scan returns the next token. One newline stands for any number of empty lines.
func (s *scanner) scan() token {
	startsLine := s.offset == s.lineStart
	t := token{spaced: s.skipSpace() || startsLine}
	t.start = int32(s.offset)
	rest := s.rest()
	size := 0
	switch {
	case rest == "":
	case rest[0] == '\n':
		for strings.HasPrefix(s.rest(), "\n") {
			s.offset++
			s.skipSpace()
		}
		s.lineStart = s.offset
		return token{kind: newline, start: t.start, end: t.start}
	case digits(rest) > 0 || rest[0] == '.' && digits(rest[1:]) > 0:
		t.kind, size = number, numberLength(rest)
	default:
		if size = nameLength(rest); size > 0 {
			t.kind, t.op = keyword(normalName(rest[:size]))
		} else {
			t.kind, t.op, size = scanMark(rest)
		}
	}
	s.offset += size
	t.end = int32(s.offset)
	return t
}

// peek returns the next token without consuming it.
func (s *scanner) peek() token {
	defer s.moveTo(s.cursor)
	return s.scan()
}

// skipSpace moves past white space, comments and continuations, up to a token or
// the end of a line. It reports whether there were any.
func (s *scanner) skipSpace() (spaced bool) {
	for {
		rest := s.rest()
		r, size := utf8.DecodeRuneInString(rest)
		switch {
		case r == '\n':
			return spaced
		case unicode.IsSpace(r):
			s.offset += size
		case r == '#' || r == '%':
			s.skipComment()
		case r == '…' || r == '.' && strings.HasPrefix(rest, "..."):
			s.skipContinuation()
		case invisible(r):
			s.offset += size
			continue
		default:
			return spaced
		}
		spaced = true
	}
}

// invisible reports whether r takes no room, like a zero-width space or a soft hyphen.
func invisible(r rune) bool { return r >= utf8.RuneSelf && unicode.Is(unicode.Cf, r) }

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}

// skipComment moves past a comment: to the end of the line, or of a block comment,
// whose marks %{ and %} stand alone on their lines and nest.
func (s *scanner) skipComment() {
	start, line := s.offset, firstLine(s.rest())
	s.offset += len(line)
	depth := 0
	if blockMark(line) > 0 {
		lineStart, _ := s.source.lineBounds(s.source.lineAt(start))
		depth = blockMark(s.source.Text[lineStart:s.offset])
	}
	for depth > 0 && s.rest() != "" {
		line = firstLine(s.rest()[1:])
		s.offset += 1 + len(line)
		depth += blockMark(line)
	}
	if s.record(start) && depth > 0 {
		s.notes = append(s.notes, Diagnostic{Span: Span{s.source, start, start + len("%{")},
			Message: "this block comment is never closed", Hint: "close it with %} on a line of its own"})
	}
}

// blockMark returns 1 for a line that opens a block comment, -1 for one that closes it, else 0.
func blockMark(line string) int {
	switch strings.TrimSpace(line) {
	case "%{", "#{":
		return 1
	case "%}", "#}":
		return -1
	}
	return 0
}

// skipContinuation moves past "...", the rest of its line, which is a comment as in
// MATLAB, and any comment lines below it.
func (s *scanner) skipContinuation() {
	line := firstLine(s.rest())
	end := s.offset + len(line)
	if ignored := strings.TrimSpace(strings.TrimLeft(line, ".…")); ignored != "" {
		start := s.offset + strings.Index(line, ignored)
		s.offset = end
		if s.record(start) && strings.ContainsAny(ignored[:1], "+-*,;([{0123456789") {
			s.warn(Span{s.source, start, end}, "the text after ... is a comment",
				"... continues the statement on the next line; for a run of terms use sum, a range or a for loop")
		}
	}
	for s.offset = end; s.rest() != ""; s.skipComment() {
		below := strings.TrimLeft(s.rest()[1:], " \t")
		s.offset = len(s.source.Text) - len(below)
		if below == "" || below[0] != '#' && below[0] != '%' {
			return
		}
	}
}

// record notes the comment from start to the offset, and reports whether it is new.
func (s *scanner) record(start int) bool {
	if n := len(s.comments); n > 0 && s.comments[n-1].Start >= start {
		return false
	}
	comment := Span{s.source, start, s.offset}
	switch n := len(s.comments); {
	case n == limit.Comments:
		s.notes = append(s.notes, Diagnostic{Span: comment, Message: fmt.Sprintf("the model has more than %d comments", limit.Comments)})
	case n > limit.Comments:
		return false
	}
	s.comments = append(s.comments, comment)
	return true
}

// warn notes a warning, unless there are too many to read.
func (s *scanner) warn(at Span, message, hint string) {
	if len(s.notes) < limit.SyntaxErrors {
		s.notes = append(s.notes, Diagnostic{Span: at, Severity: Warning, Message: message, Hint: hint})
	}
}

// digits returns the number of decimal digits at the start of text.
func digits(text string) int {
	n := 0
	for n < len(text) && '0' <= text[n] && text[n] <= '9' {
		n++
	}
	return n
}

// numberLength returns the length of the number at the start of text.
func numberLength(text string) int {
	n := digits(text)
	if rest := text[n:]; strings.HasPrefix(rest, ".") && !strings.HasPrefix(rest, "...") {
		if k, _, _ := scanMark(rest); k == dot { // in 2.*x the point belongs to the operator
			n += 1 + digits(rest[1:])
		}
	}
	if n+1 < len(text) && strings.IndexByte("eEdD", text[n]) >= 0 {
		exponent := n + 1
		if k, _, size := scanMark(text[exponent:]); k == sign {
			exponent += size
		}
		if count := digits(text[exponent:]); count > 0 {
			n = exponent + count
		}
	}
	if rest := text[n:]; nameLength(rest) == 1 && (rest[0] == 'i' || rest[0] == 'j') {
		n++
	}
	return n
}

// mark is one spelling of a symbol.
type mark struct {
	text string
	kind kind
	op   Op
}

// marks lists the symbols by their first byte, the longest first.
var marks = sync.OnceValue(func() *[256][]mark {
	var table [256][]mark
	for _, symbol := range symbols {
		for text := range strings.FieldsSeq(symbol.spellings) {
			table[text[0]] = append(table[text[0]], mark{text, symbol.kind, symbol.op})
		}
	}
	for _, list := range table {
		slices.SortFunc(list, func(a, b mark) int { return len(b.text) - len(a.text) })
	}
	return &table
})

// scanMark reads the symbol or string at the start of text, which is not empty.
func scanMark(text string) (k kind, op Op, size int) {
	for _, m := range marks()[text[0]] {
		if strings.HasPrefix(text, m.text) {
			return m.kind, m.op, len(m.text)
		}
	}
	r, size := utf8.DecodeRuneInString(text)
	if strings.ContainsRune(doubleQuotes, r) {
		k, size = scanString(text, size)
		return k, 0, size
	}
	return illegal, 0, size
}

const doubleQuotes = `"“”„`

// scanString reads a string whose opening quote takes size bytes. In it "" is one
// quote, and a backslash is itself, as in a Windows path.
func scanString(text string, size int) (kind, int) {
	for size < len(text) && text[size] != '\n' {
		r, n := utf8.DecodeRuneInString(text[size:])
		switch {
		case strings.HasPrefix(text[size:], `""`):
			n = 2
		case strings.ContainsRune(doubleQuotes, r):
			return quoted, size + n
		}
		size += n
	}
	return illegal, size
}
