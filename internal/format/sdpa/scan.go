package sdpa

import (
	"bytes"
	"math"

	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/internal/format/text"
)

// scanner splits a file into words. Punctuation counts as space, and a comment runs from one of
// the marks " * # % = to the end of its line. A scanner is copied to look ahead.
type scanner struct {
	name       string
	src        []byte
	start, end int // of the last word
}

// The classes of bytes.
const (
	inWord = iota
	space
	commentMark
)

var class = [256]uint8{
	' ': space, '\t': space, '\n': space, '\f': space, '\v': space,
	',': space, ';': space, '(': space, ')': space, '{': space, '}': space, '[': space, ']': space,
	'"': commentMark, '*': commentMark, '#': commentMark, '%': commentMark, '=': commentMark,
}

// next returns the next word, which is empty at the end of the file.
func (s *scanner) next() []byte {
	src, i := s.src, s.end
	for i < len(src) && class[src[i]] != inWord {
		if class[src[i]] == commentMark {
			i = s.lineEnd(i)
		} else {
			i++
		}
	}
	s.start = i
	for i < len(src) && class[src[i]] == inWord {
		i++
	}
	s.end = i
	return src[s.start:i]
}

// lineEnd returns the offset of the end of the line that holds offset i.
func (s *scanner) lineEnd(i int) int {
	if n := bytes.IndexByte(s.src[i:], '\n'); n >= 0 {
		return i + n
	}
	return len(s.src)
}

// restOfLine returns a scanner of the words that follow on the current line.
func (s scanner) restOfLine() scanner {
	s.src = s.src[:s.lineEnd(s.end)]
	return s
}

// countWords counts the words that remain.
func (s scanner) countWords() int {
	n := 0
	for len(s.next()) > 0 {
		n++
	}
	return n
}

// number reads a finite number. The error calls it what.
func (s *scanner) number(what string) (float64, *format.Error) {
	word := s.next()
	x, ok := text.ParseNumber(word)
	if !ok || !text.Finite(x) {
		return 0, s.unexpected(word, what)
	}
	if s.end < len(s.src) && (s.src[s.end] == '*' || s.src[s.end] == '%') { // 2*3 and 5% are no comments
		return 0, s.unexpected(s.src[s.start:s.lineEnd(s.end)], what)
	}
	return x, nil
}

// integer reads a whole number in [lo, hi], which may be written as 2.0 or 2e0.
func (s *scanner) integer(what string, lo, hi int) (int, *format.Error) {
	if n, ok := s.plainInteger(lo, hi); ok {
		return n, nil
	}
	word := s.next()
	x, ok := text.ParseNumber(word)
	switch {
	case !ok:
		return 0, s.unexpected(word, what)
	case x != math.Trunc(x):
		return 0, s.errorf("%s must be a whole number, but is %s", what, format.Quote(word))
	case x < float64(lo) || x > float64(hi):
		return 0, s.errorf("%s must be between %d and %d, but is %s", what, lo, hi, format.Quote(word))
	}
	return int(x), nil
}

// plainInteger is the short way through four words in five: blanks, then digits within the range.
// It consumes nothing else.
func (s *scanner) plainInteger(lo, hi int) (int, bool) {
	src, start := s.src, s.end
	for start < len(src) && class[src[start]] == space {
		start++
	}
	n, end := 0, start
	for ; end < len(src) && src[end]-'0' <= 9 && n <= hi; end++ {
		n = 10*n + int(src[end]-'0')
	}
	if end == start || end == len(src) || class[src[end]] != space || n < lo || n > hi {
		return 0, false
	}
	s.start, s.end = start, end
	return n, true
}

func (s *scanner) unexpected(word []byte, what string) *format.Error {
	if len(word) == 0 {
		s.start = len(bytes.TrimRight(s.src, " \t\n"))
		return s.errorf("the file ends where %s should be", what).WithHint("it may be truncated")
	}
	return s.errorf("%s must be a finite number, but is %s", what, format.Quote(word))
}

// errorf returns an error at the last word.
func (s *scanner) errorf(message string, args ...any) *format.Error {
	return format.ErrorAt(s.name, s.src, s.start, message, args...)
}
