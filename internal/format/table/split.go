package table

import (
	"bytes"
	"iter"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/lmic-lang/lmic/internal/format/text"
	"github.com/lmic-lang/lmic/internal/limit"
)

// piece is a line or a cell, with its offset in the file.
type piece struct {
	text []byte
	at   int
}

// blanks is the separator of tables whose cells lie between runs of spaces and tabs.
const blanks = ' '

// separators are the candidates, in the order of preference when several fit.
const separators = ",;\t| "

// lines yields the lines that hold something, from an offset on and without their comments.
func lines(src []byte, from int) iter.Seq[piece] {
	return func(yield func(piece) bool) {
		at := from
		for line := range bytes.Lines(src[from:]) {
			p := piece{withoutComment(bytes.TrimRight(line, "\n")), at}
			at += len(line)
			if slices.ContainsFunc(p.text, isContent) && !yield(p) {
				return
			}
		}
	}
}

func isContent(c byte) bool { return c != '"' && strings.IndexByte(separators, c) < 0 }

// withoutComment cuts a comment that fills a line or is set off by spaces. The marks have other
// uses, which must not vanish: 5% and a spreadsheet's #N/A.
func withoutComment(line []byte) []byte {
	if bytes.IndexByte(line, '#') < 0 && bytes.IndexByte(line, '%') < 0 {
		return line // the usual case, which IndexAny would take far longer to find
	}
	for from := 0; ; {
		i := bytes.IndexAny(line[from:], "#%")
		if i < 0 {
			return line
		}
		before, after := line[:from+i], line[from+i+1:]
		trimmed := bytes.TrimRight(before, " \t")
		if len(trimmed) == 0 && !isMissing(firstWord(line[from+i:])) ||
			len(trimmed) < len(before) && bytes.HasPrefix(after, []byte(" ")) && startsWithLetter(after[1:]) {
			return trimmed
		}
		from += i + 1
	}
}

func firstWord(s []byte) []byte {
	if i := bytes.IndexAny(s, separators); i >= 0 {
		return s[:i]
	}
	return s
}

// split appends the cells of a line to dst, trimmed and unquoted, without empty ones at the end. It
// stops once there are too many.
func split(dst []piece, line piece, separator byte) []piece {
	s := bytes.TrimRight(line.text, separators)
	separates := func(c byte) bool { return c == separator || separator == blanks && c == '\t' }
	for i := 0; i < len(s) && len(dst) <= limit.TableColumns; i++ {
		for i < len(s) && (s[i] == ' ' || s[i] == '\t' && separator != '\t') {
			i++
		}
		start := i
		for quoted := false; i < len(s) && (quoted || !separates(s[i])); i++ {
			quoted = quoted != (s[i] == '"')
		}
		cell := bytes.TrimSpace(s[start:i])
		if n := len(cell); n >= 2 && cell[0] == '"' && cell[n-1] == '"' {
			cell = bytes.TrimSpace(cell[1 : n-1])
		}
		dst = append(dst, piece{cell, line.at + start})
	}
	for len(dst) > 0 && len(dst[len(dst)-1].text) == 0 {
		dst = dst[:len(dst)-1]
	}
	return dst
}

// parseCell reads a number with a decimal point or a decimal comma.
func parseCell(cell []byte) (float64, bool) {
	if len(cell) <= text.LongestNumber && bytes.IndexByte(cell, ',') >= 0 {
		cell = bytes.Replace(cell, []byte(","), []byte("."), 1)
	}
	return text.ParseNumber(cell)
}

func isNumber(cell []byte) bool {
	_, ok := parseCell(cell)
	return ok
}

// isMissing recognises what spreadsheets and statistics programs write in place of a number.
func isMissing(cell []byte) bool {
	const longest = 16
	if len(cell) == 0 || len(cell) > longest {
		return false
	}
	if cell[0] == '#' && bytes.ContainsAny(cell[len(cell)-1:], "!?") && bytes.Equal(cell, bytes.ToUpper(cell)) {
		return true // #VALUE!, #NAME? and their translations
	}
	return slices.Contains([]string{"na", "n/a", "#n/a", "#nv", "null", "none", "missing", "?", "-"}, string(bytes.ToLower(cell)))
}

// isLabel reports whether a cell is a name, and not a number, a damaged one or a missing one.
func isLabel(cell []byte) bool {
	first := bytes.IndexFunc(cell, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) })
	return len(cell) > 0 && (first < 0 || startsWithLetter(cell[first:])) && !isNumber(cell) && !isMissing(cell)
}

func startsWithLetter(s []byte) bool {
	r, _ := utf8.DecodeRune(s)
	return unicode.IsLetter(r)
}
