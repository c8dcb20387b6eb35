package table

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/lmic-lang/lmic/internal/format"
)

// layout is where the numbers of a table are.
type layout struct {
	separator byte
	start     int  // the offset of the first row of numbers
	width     int  // its cells
	margin    int  // of these, the leading ones that are empty or name the row
	numbered  bool // the names of the rows are their numbers
	remarks   bool // a row may end with a remark
}

// sample returns the first lines, enough to tell the layout from.
func (r *reader) sample() []piece {
	const fewestLines, mostLines, enoughBytes = 10, 200, 1 << 16
	var sample []piece
	for line := range lines(r.src, 0) {
		if sample = append(sample, line); len(sample) == mostLines || len(sample) >= fewestLines && line.at > enoughBytes {
			break
		}
	}
	return sample
}

// findLayout works out the separator, skips titles and headers, and finds the columns of numbers.
func (r *reader) findLayout() *format.Error {
	sample := r.sample()
	if len(sample) == 0 {
		return format.Errorf(r.name, "the table is empty")
	}
	if r.separator = declaredSeparator(sample[0].text); r.separator == 0 {
		r.separator = bestSeparator(sample)
	}
	rows := make([][]piece, len(sample))
	for i, line := range sample {
		rows[i] = split(nil, line, r.separator)
	}
	model := modelRow(rows)
	if model < 0 {
		return format.Errorf(r.name, "the table holds no numbers")
	}
	first := 0
	for first < model && isCaption(sample[first], rows[first], len(withoutRemark(rows[model]))) {
		first++
	}
	if isIndexed(rows[first:]) {
		first++
	}
	r.start, r.width = sample[first].at, len(rows[first])
	var header []piece
	if first > 0 {
		header = rows[first-1]
	}
	return r.findColumns(header, sample[first], rows[first:])
}

// modelRow returns the index of the line that shows best what a row is like, or -1. Numbers alone
// are the best guide, since a title such as "Plant 2" looks like a named row.
func modelRow(rows [][]piece) int {
	for _, fits := range []func([]piece) bool{isPlainRow, isRow, func(cells []piece) bool { return !allLabels(cells) }} {
		if i := slices.IndexFunc(rows, fits); i >= 0 {
			return i
		}
	}
	return -1
}

// findColumns sets aside the columns that hold no data. Text is data gone wrong, unless a header
// gives it a column of its own.
func (r *reader) findColumns(header []piece, firstLine piece, rows [][]piece) *format.Error {
	if width := len(withoutRemark(rows[0])); len(header) == width+1 && r.separator != blanks {
		r.remarks = slices.ContainsFunc(rows, func(cells []piece) bool { return len(cells) > width }) &&
			!slices.ContainsFunc(rows, func(cells []piece) bool { return len(withoutRemark(cells)) > width })
		if r.remarks {
			r.width, header = width, header[:width]
		} else if bytes.HasSuffix(bytes.TrimRight(firstLine.text, " "), []byte{r.separator}) {
			return r.errorf(header[width].at, "the column %s has no values", format.Quote(header[width].text)).
				WithHint("fill it in, or delete its heading")
		}
	}
	if len(header) != r.width {
		header = nil
	}
	r.margin = margin(header, rows)
	r.numbered = r.margin > 0 && isNumber(rows[0][0].text)
	return r.checkNumberedHeader(rows)
}

// declaredSeparator reads the line "sep=;" with which Excel is told the separator, or returns 0.
func declaredSeparator(line []byte) byte {
	if rest, ok := bytes.CutPrefix(bytes.Trim(line, `"`), []byte("sep=")); ok && len(rest) == 1 {
		return rest[0]
	}
	return 0
}

// bestSeparator returns the separator under which the most lines are rows of numbers or, failing
// that, the most cells are numbers.
func bestSeparator(sample []piece) byte {
	var best byte
	var cells []piece
	bestScore := []int{-1}
	for _, separator := range []byte(separators) {
		plain, named, numbers := 0, 0, 0
		for _, line := range sample {
			cells = split(cells[:0], line, separator)
			numbers += countNumbers(cells)
			if isPlainRow(cells) {
				plain++
			} else if isRow(cells) {
				named++
			}
		}
		score := []int{plain, named, 0}
		if plain+named == 0 {
			score[2] = numbers
		}
		if slices.Compare(score, bestScore) > 0 {
			best, bestScore = separator, score
		}
	}
	return best
}

// isIndexed recognises a table as pandas writes it, with an empty corner and numbered rows and columns.
func isIndexed(rows [][]piece) bool {
	return len(rows) > 1 && len(rows[0]) > 1 && len(rows[0][0].text) == 0 && counts(rows[0][1:], 0) && counts(firstCells(rows[1:]), 0)
}

// margin counts the leading columns that hold no data: empty ones and, under a header, the names
// of the rows, or their numbers if the corner is empty.
func margin(header []piece, rows [][]piece) int {
	names := firstCells(rows)
	named := !slices.ContainsFunc(names, func(c piece) bool { return !isLabel(c.text) })
	if header != nil && (named || len(header[0].text) == 0 && (counts(names, 0) || counts(names, 1))) {
		return 1
	}
	n := slices.IndexFunc(rows[0], func(c piece) bool { return len(c.text) > 0 })
	for _, cells := range rows {
		if filled := slices.IndexFunc(cells, func(c piece) bool { return len(c.text) > 0 }); filled >= 0 {
			n = min(n, filled)
		}
	}
	return max(n, 0)
}

// checkNumberedHeader refuses a first row 0, 1, 2, … above numbers that all have decimals: it may
// be data, or the header that pandas gives to unnamed columns.
func (r *reader) checkNumberedHeader(rows [][]piece) *format.Error {
	const fewestColumns = 3 // the row 0, 1 starts many a state matrix
	if len(rows) < 2 || r.width < fewestColumns || !counts(rows[0], 0) ||
		slices.ContainsFunc(slices.Concat(rows[1:]...), func(c piece) bool { return !bytes.ContainsAny(c.text, ".,eE") }) {
		return nil
	}
	return r.errorf(r.start, "this row may be data or may number the columns").
		WithHint("if it is a header, delete it or start it with #; if it is data, write its 0 as 0.0")
}

func firstCells(rows [][]piece) []piece {
	var cells []piece
	for _, row := range rows {
		cells = append(cells, row[:min(1, len(row))]...)
	}
	return cells
}

// counts reports whether the cells are first, first+1, and so on.
func counts(cells []piece, first int) bool {
	for i, c := range cells {
		if string(c.text) != strconv.Itoa(first+i) {
			return false
		}
	}
	return true
}
