package lang

import (
	"fmt"
	"sort"
	"strings"
	"unicode/utf8"
)

// Source is the text of one file, as UTF-8 with "\n" between lines.
type Source struct {
	Name string
	Text string

	lines []int // the offset at which each line starts
}

func newSource(name, text string) *Source {
	lines := make([]int, 1, strings.Count(text, "\n")+1)
	for i := range len(text) {
		if text[i] == '\n' {
			lines = append(lines, i+1)
		}
	}
	return &Source{Name: name, Text: text, lines: lines}
}

// lineAt returns the number of the line that holds a byte offset.
func (s *Source) lineAt(offset int) int { return sort.SearchInts(s.lines, offset+1) }

// lineBounds returns the offsets at which a line starts and ends, without its "\n".
func (s *Source) lineBounds(line int) (start, end int) {
	if line < len(s.lines) {
		return s.lines[line-1], s.lines[line] - 1
	}
	return s.lines[line-1], len(s.Text)
}

// Span is the text Source.Text[Start:End]. The zero Span is no place at all.
type Span struct {
	Source     *Source
	Start, End int
}

// To returns the span from the start of s to the end of t.
func (s Span) To(t Span) Span { return Span{s.Source, s.Start, t.End} }

// File returns the name of the span's file.
func (s Span) File() string {
	if s.Source == nil {
		return ""
	}
	return s.Source.Name
}

// Text returns the text of the span.
func (s Span) Text() string {
	if s.Source == nil {
		return ""
	}
	return s.Source.Text[s.Start:s.End]
}

// Line returns the line on which the span starts, counted from 1.
func (s Span) Line() int {
	if s.Source == nil {
		return 0
	}
	return s.Source.lineAt(s.Start)
}

// Column returns the column in which the span starts, in characters counted from 1.
func (s Span) Column() int {
	if s.Source == nil {
		return 0
	}
	start, _ := s.Source.lineBounds(s.Line())
	return utf8.RuneCountInString(s.Source.Text[start:s.Start]) + 1
}

// String returns "file:line:column".
func (s Span) String() string {
	if s.Source == nil {
		return ""
	}
	return fmt.Sprintf("%s:%d:%d", s.File(), s.Line(), s.Column())
}
