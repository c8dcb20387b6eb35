// Package table reads a matrix from a table as spreadsheets, scripts and old programs write it. It
// works out the separator and the decimal mark, skips titles, headers and row names, and refuses
// what could be read in two ways.
package table

import (
	"bytes"

	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/internal/format/text"
	"github.com/lmic-lang/lmic/internal/limit"
	"github.com/lmic-lang/lmic/internal/value"
)

type reader struct {
	name string
	src  []byte
	layout
	marks
}

// Parse reads a table. The name is for messages.
func Parse(name string, src []byte) (*value.Matrix, error) {
	r := reader{name: name, src: text.DecodeData(src)}
	m, err := r.read()
	if err != nil {
		return nil, err
	}
	return m, nil
}

func (r *reader) read() (*value.Matrix, *format.Error) {
	if err := r.checkKind(); err != nil {
		return nil, err
	}
	if err := r.findLayout(); err != nil {
		return nil, err
	}
	if r.width > limit.TableColumns {
		return nil, r.errorf(r.start, "this row has more than the limit of %d cells", limit.TableColumns).
			WithHint("write a long vector as a column")
	}
	m := &value.Matrix{Cols: r.width - r.margin}
	for line := range lines(r.src, r.start) {
		if m.Rows++; !limit.MatrixFits(m.Rows, m.Cols) {
			return nil, r.errorf(line.at, "the table has more than the limit of %d entries", limit.MatrixEntries)
		}
	}
	m.Re = make([]float64, 0, min(m.Rows*m.Cols, len(r.src)))
	var cells []piece
	for line := range lines(r.src, r.start) {
		if cells = split(cells[:0], line, r.separator); r.remarks {
			cells = withoutRemark(cells)
		}
		for _, cell := range cells[min(r.margin, len(cells)):] {
			x, err := r.number(cell)
			if err != nil {
				return nil, err
			}
			m.Re = append(m.Re, x)
		}
		if err := r.checkRow(line, cells); err != nil {
			return nil, err
		}
	}
	if len(m.Re) == 0 {
		return nil, format.Errorf(r.name, "the table holds no numbers")
	}
	return m, r.checkMarks()
}

// checkKind refuses files of other kinds, some of which would pass for a table of other numbers.
func (r *reader) checkKind() *format.Error {
	switch {
	case bytes.HasPrefix(r.src, []byte("%%MatrixMarket")):
		return format.Errorf(r.name, "this is a Matrix Market file, not a table").WithHint("save the matrix as .mat, .npy or CSV")
	case bytes.HasPrefix(r.src, []byte("# Created by Octave")):
		return format.Errorf(r.name, "this file is in Octave's own format, not a table").WithHint("save it as .mat with -v7")
	case bytes.IndexByte(r.src, 0) >= 0:
		return format.Errorf(r.name, "this is a binary file, not a table").
			WithHint("lmic reads .mat, .npy, .npz, .json and text tables; save a spreadsheet as CSV")
	}
	return nil
}

func (r *reader) number(cell piece) (float64, *format.Error) {
	x, ok := parseCell(cell.text)
	switch {
	case len(cell.text) == 0:
		return 0, r.errorf(cell.at, "this cell is empty").WithHint("write 0 if that is meant")
	case ok && !text.Finite(x):
		return 0, r.errorf(cell.at, "%s is not a finite number", format.Quote(cell.text))
	case ok:
		return x, r.noteMark(cell)
	}
	err := r.errorf(cell.at, "%s is not a number", format.Quote(cell.text))
	switch {
	case isNumber(bytes.Map(dropMark, cell.text)):
		err.Hint = ungroupHint + ", and one separator between cells"
	case isLabel(cell.text):
		err.Hint = "if the line is a note, start it with #; a first or last column of text needs a header row"
	}
	return 0, err
}

func dropMark(r rune) rune {
	if bytes.ContainsRune([]byte(".,'’ "), r) {
		return -1
	}
	return r
}

func (r *reader) checkRow(line piece, cells []piece) *format.Error {
	if len(cells) != r.width {
		err := r.errorf(line.at, "the table is ragged: this row has length %d, but line %d has length %d",
			max(len(cells)-r.margin, 0), r.errorf(r.start, "").Line, r.width-r.margin)
		if r.separator == ',' {
			err.Hint = "commas separate the cells here; if some are decimal commas, write points instead"
		}
		return err
	}
	for _, cell := range cells[:r.margin] {
		// The margin was told from the first rows; a number in it further down must not be lost.
		if !r.numbered && isNumber(cell.text) {
			return r.errorf(cell.at, "%s stands in a column that starts without numbers", format.Quote(cell.text))
		}
	}
	if r.separator == ',' {
		return r.checkCommas(line, cells)
	}
	return nil
}

func (r *reader) errorf(offset int, message string, args ...any) *format.Error {
	return format.ErrorAt(r.name, r.src, offset, message, args...)
}
