package jsonvalue

import (
	"bytes"
	"encoding/json"

	"github.com/lmic-lang/lmic/internal/format"
)

// scanner reads the tokens of JSON. It is ours because encoding/json stops at the NaN that Python
// writes, even in an entry that nobody asks for, and is slow token by token on large matrices. It
// also takes the comments and trailing commas of files written by hand.
type scanner struct {
	name string
	src  []byte
	at   int
}

// endOfFile is what peek returns past the last token.
const endOfFile = 0

var endsWord = [256]bool{
	' ': true, '\t': true, '\n': true, ',': true, ':': true, '"': true, '/': true,
	'[': true, ']': true, '{': true, '}': true,
}

// peek moves to the next token and returns its first byte.
func (s *scanner) peek() byte {
	for s.at < len(s.src) {
		switch c := s.src[s.at]; {
		case c == ' ' || c == '\t' || c == '\n':
			s.at++
		case c == '/' && s.skipComment("//", "\n"), c == '/' && s.skipComment("/*", "*/"):
		default:
			return c
		}
	}
	return endOfFile
}

func (s *scanner) skipComment(opening, closing string) bool {
	rest, found := bytes.CutPrefix(s.src[s.at:], []byte(opening))
	if found {
		_, rest, _ = bytes.Cut(rest, []byte(closing))
		s.at = len(s.src) - len(rest)
	}
	return found
}

// accept consumes the next token if it is c.
func (s *scanner) accept(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.at++
	return true
}

// word consumes a number or a keyword. It is empty before any other token.
func (s *scanner) word() []byte {
	s.peek()
	start := s.at
	for s.at < len(s.src) && !endsWord[s.src[s.at]] {
		s.at++
	}
	return s.src[start:s.at]
}

// more consumes what follows an item of an array or object, and reports whether another comes. It
// is not ok if that is neither a comma nor the closing bracket.
func (s *scanner) more(closing byte) (more, ok bool) {
	comma := s.accept(',')
	if s.accept(closing) {
		return false, true
	}
	return comma, comma
}

// literal consumes the string that starts at the current token, and returns it with its quotes. It
// is empty if the string does not end on its line.
func (s *scanner) literal() []byte {
	start := s.at
	for end := start + 1; end < len(s.src) && s.src[end] != '\n'; end++ {
		switch s.src[end] {
		case '\\':
			end++
		case '"':
			s.at = end + 1
			return s.src[start:s.at]
		}
	}
	return nil
}

// quoted is literal, unquoted. A string with a bad escape, such as a Windows path, is taken as typed.
func (s *scanner) quoted() (string, error) {
	literal := s.literal()
	if literal == nil {
		return "", s.errorf("this string has no closing quote").WithHint("the file may be truncated")
	}
	var unquoted string
	if json.Unmarshal(literal, &unquoted) != nil {
		return string(literal[1 : len(literal)-1]), nil
	}
	return unquoted, nil
}

// expected reports that the current token is not the one described.
func (s *scanner) expected(what string) *format.Error {
	if s.peek(); s.at == len(s.src) {
		s.at = len(bytes.TrimRight(s.src, " \t\n"))
		return s.errorf("the file ends where %s should be", what).WithHint("it may be truncated")
	}
	ahead := *s
	found := ahead.word()
	if len(found) == 0 {
		found = s.src[s.at : s.at+1]
	}
	return s.errorf("expected %s, but found %s", what, format.Quote(found))
}

func (s *scanner) errorf(message string, args ...any) *format.Error {
	return format.ErrorAt(s.name, s.src, s.at, message, args...)
}
