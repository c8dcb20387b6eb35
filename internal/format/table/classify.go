package table

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
)

// isPlainRow reports whether cells are numbers, perhaps with gaps.
func isPlainRow(cells []piece) bool {
	return len(cells) > 0 && !slices.ContainsFunc(cells, func(c piece) bool { return len(c.text) > 0 && !isNumber(c.text) })
}

// isRow is isPlainRow, but allows a name before the numbers and a remark after them.
func isRow(cells []piece) bool {
	if len(cells) > 1 && isLabel(cells[0].text) && !bytes.ContainsAny(cells[0].text, ";\t|=[") {
		cells = cells[1:]
	}
	return isPlainRow(withoutRemark(cells))
}

func withoutRemark(cells []piece) []piece {
	if last := len(cells) - 1; last > 0 && isLabel(cells[last].text) && isNumber(cells[last-1].text) {
		return cells[:last]
	}
	return cells
}

// allLabels reports whether cells are names or units, where a dash may stand for none.
func allLabels(cells []piece) bool {
	labels := 0
	for _, c := range cells {
		if isLabel(c.text) {
			labels++
		} else if len(c.text) > 0 && string(c.text) != "-" {
			return false
		}
	}
	return labels > 0 || len(cells) == 0
}

func countNumbers(cells []piece) int {
	n := 0
	for _, c := range cells {
		if isNumber(c.text) {
			n++
		}
	}
	return n
}

// isCaption reports whether a line above the numbers is a title or header. A row with a typing
// error is not, nor is a line with enough numbers for a row, as in "A = [1 2".
func isCaption(line piece, cells []piece, width int) bool {
	numbers := 0
	for word := range bytes.FieldsFuncSeq(line.text, func(r rune) bool { return strings.ContainsRune(separators+"=[]", r) }) {
		if isNumber(word) {
			numbers++
		}
	}
	if allLabels(cells) {
		return numbers < width
	}
	if isRow(cells) && len(withoutRemark(cells)) == width {
		return false
	}
	return len(cells) != width && numbers < width && !isNumber(cells[0].text) && bytes.ContainsFunc(line.text, unicode.IsLetter)
}
