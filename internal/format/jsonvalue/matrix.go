package jsonvalue

import (
	"bytes"
	"math"

	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/internal/format/text"
	"github.com/lmic-lang/lmic/internal/limit"
	"github.com/lmic-lang/lmic/internal/value"
)

// shape describes an array of numbers, or of arrays of numbers, before any is converted.
type shape struct {
	rows, cols, entries int
	end                 int // the offset past the closing bracket

	// The first row whose length differs from the first one's, counted from 1; 0 if there is none.
	oddRow, oddLength, oddAt int
}

// measure looks ahead at an array. It is not ok if that is anything but a vector or rows of numbers,
// among which text is a fault. It gives up counting, with ok, once there are too many.
func measure(s scanner) (m shape, ok bool) {
	start := s.at
	if n, texts, ok := s.countEntries(); ok {
		return shape{rows: n, cols: 1, entries: n, end: s.at}, texts == 0 || texts < n
	}
	s.at = start + 1
	for more := true; more && m.entries <= limit.MatrixEntries; {
		s.peek()
		at := s.at
		n, texts, ok := s.countEntries()
		if !ok || n > 0 && texts == n {
			return m, false
		}
		if m.rows, m.entries = m.rows+1, m.entries+n; m.rows == 1 {
			m.cols = n
		} else if n != m.cols && m.oddRow == 0 {
			m.oddRow, m.oddLength, m.oddAt = m.rows, n, at
		}
		if more, ok = s.more(']'); !ok && m.entries <= limit.MatrixEntries {
			return m, false
		}
	}
	m.end = s.at
	return m, true
}

// countEntries consumes an array of words and strings. It counts them, and the strings that are not
// numbers.
func (s *scanner) countEntries() (n, texts int, ok bool) {
	if !s.accept('[') {
		return 0, 0, false
	}
	for more := !s.accept(']'); more && n <= limit.MatrixEntries; n++ {
		entry := s.word()
		if len(entry) == 0 && s.peek() == '"' {
			if entry = s.literal(); !text.Finite(quotedNumber(entry)) {
				texts++
			}
		}
		if more, ok = s.more(']'); !ok || len(entry) == 0 {
			return 0, 0, false
		}
	}
	return n, texts, true
}

// matrix converts the array that measure has described.
func (p *parser) matrix(label string, m shape) (v value.Value, err error) {
	if m.entries > limit.MatrixEntries {
		return nil, p.errorf("%s has more than the limit of %d entries", label, limit.MatrixEntries)
	}
	if err := p.budget.Entries(m.entries); err != nil {
		return nil, p.errorf("%v", err)
	}
	entries := make([]float64, m.entries)
	v = &value.Matrix{Rows: m.rows, Cols: m.cols, Re: entries}
	usable := m.entries > 0 && m.oddRow == 0
	if m.entries == 0 {
		v = p.unusable(p.at, "%s is empty", label)
	} else if m.oddRow > 0 {
		v = p.unusable(m.oddAt, "%s is ragged: row %d has length %d, but row 1 has length %d", label, m.oddRow, m.oddLength, m.cols)
	}
	for k := range entries {
		for c := p.peek(); c == '[' || c == ']' || c == ','; c = p.peek() {
			p.at++
		}
		start := p.at
		if entries[k], err = p.number(); err != nil {
			return nil, err
		}
		if usable && !text.Finite(entries[k]) {
			usable = false
			v = p.unusable(start, "entry (%d,%d) of %s is %s, not a finite number",
				k/m.cols+1, k%m.cols+1, label, format.Quote(bytes.Trim(p.src[start:p.at], `"`)))
		}
	}
	p.at = m.end
	return v, nil
}

// quotedNumber returns the number in a string literal, as spreadsheet converters write it, or NaN.
func quotedNumber(literal []byte) float64 {
	if x, ok := text.ParseNumber(bytes.Trim(literal, `" `)); ok {
		return x
	}
	return math.NaN()
}

// number consumes a number. True and false are 1 and 0, and null, as MATLAB writes NaN, is NaN.
func (s *scanner) number() (float64, error) {
	if s.peek() == '"' {
		return quotedNumber(s.literal()), nil
	}
	word := s.word()
	switch string(word) {
	case "true":
		return 1, nil
	case "false":
		return 0, nil
	case "null":
		return math.NaN(), nil
	}
	x, ok := text.ParseNumber(word)
	if len(word) > 1 && word[0] == '0' && word[1]-'0' <= 9 {
		ok = false // the 05 of a decimal comma, 0,05
	}
	if !ok {
		s.at -= len(word)
		return 0, s.expected("a number, a string in straight double quotes, [ or {")
	}
	return x, nil
}
