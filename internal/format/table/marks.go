package table

import (
	"bytes"

	"github.com/lmic-lang/lmic/internal/format"
)

// marks watches the points and commas in a table's numbers. Either may be the decimal mark or may
// group thousands, and only the table as a whole can tell which.
type marks struct {
	first   piece // the first number with a mark
	mark    byte
	certain bool // some number, such as 0.5, shows that the mark is a decimal one
}

const ungroupHint = "use one decimal mark, and no marks between thousands"

// noteMark takes in a number, and refuses one whose mark is not that of the others.
func (r *reader) noteMark(cell piece) *format.Error {
	at := bytes.IndexByte(cell.text, '.')
	if at < 0 {
		at = bytes.IndexByte(cell.text, ',')
	}
	switch {
	case at < 0:
		return nil
	case r.mark == 0:
		r.first, r.mark = cell, cell.text[at]
	case r.mark != cell.text[at]:
		return r.errorf(cell.at, "%s and %s on line %d disagree on the decimal mark",
			format.Quote(cell.text), format.Quote(r.first.text), r.errorf(r.first.at, "").Line).WithHint(ungroupHint)
	}
	r.certain = r.certain || !mayBeThousands(cell.text[:at], cell.text[at+1:])
	return nil
}

// checkMarks refuses a table whose mark may group thousands in every number. A point is decimal,
// except in the semicolon-separated tables of the countries where the comma is.
func (r *reader) checkMarks() *format.Error {
	usual := byte('.')
	if r.separator == ';' {
		usual = ','
	}
	if r.mark == 0 || r.mark == usual || r.certain {
		return nil
	}
	return r.errorf(r.first.at, "%s is ambiguous: its mark may be a decimal one or may group thousands", format.Quote(r.first.text)).
		WithHint("if it is decimal, add a final 0 to this number; if not, save the table without marks between thousands")
}

func mayBeThousands(before, after []byte) bool {
	before = bytes.TrimLeft(before, "+-−")
	return len(after) == 3 && allDigits(after) && 1 <= len(before) && len(before) <= 3 && before[0] != '0'
}

// checkCommas refuses a comma-separated row whose commas look like the insides of numbers: 0,05 or
// 1,000, or the 1,5; of a single column with decimal commas.
func (r *reader) checkCommas(line piece, cells []piece) *format.Error {
	for i := 1; i < len(cells); i++ {
		before, after := cells[i-1], cells[i]
		padded := len(after.text) > 1 && after.text[0] == '0' && after.text[1]-'0' <= 9
		closed := len(cells) == 2 && bytes.HasSuffix(line.text, []byte(";"))
		if !padded && !closed {
			continue
		}
		if both := r.src[before.at : after.at+len(after.text)]; isNumber(both) {
			return r.errorf(before.at, "%s is ambiguous: it may be one number or two", format.Quote(both)).
				WithHint("for one number, write it with a decimal point and no marks between thousands; for two, put a space after the comma")
		}
	}
	return nil
}

func allDigits(s []byte) bool { return len(bytes.TrimLeft(s, "0123456789")) == 0 }
