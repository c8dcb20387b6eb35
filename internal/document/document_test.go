package document

import (
	"strings"
	"testing"

	"github.com/lmic-lang/lmic/internal/value"
)

func row(x ...float64) *value.Matrix { return &value.Matrix{Rows: 1, Cols: len(x), Re: x} }

func TestValuesAsText(t *testing.T) {
	for want, v := range map[string]value.Value{
		"x = 4.565976\n":                         value.Scalar(4.56597590),
		"x =\n  1  -20  0\n":                     row(1, -20, 0),
		"x =\n  0.50  0.25\n":                    row(0.5, 0.25),
		"x =\n  12.34568  0.00000  0\n":          row(12.3456789, -1e-12, 0),
		"x =\n  1.000000e+06  1.000000e-02\n":    row(1e6, 0.01),
		"x =\n  1.234568e-05  -1.000000e-09\n":   row(1.23456789e-5, -1e-9),
		"x =\n  -1 - 2i\n  -1 + 2i\n":            &value.Matrix{Rows: 2, Cols: 1, Re: []float64{-1, -1}, Im: []float64{-2, 2}},
		"x = 1×11, entries from 0 to 7\n":        row(append(make([]float64, 10), 7)...),
		"x = empty 0×3\n":                        &value.Matrix{Cols: 3},
		"x{1} = 1\nx{2}.name = \"\\x1b[2J\"\n":   value.List{value.Scalar(1), value.Record{{Name: "name", Value: value.String("\x1b[2J")}}},
		"x{1} =\n  1  2\n\nx{2} = 3\nx{3} = 4\n": value.List{row(1, 2), value.Scalar(3), value.Scalar(4)},
	} {
		if got := (Document{Values{Record: value.Record{{Name: "x", Value: v}}}}).Text(); got != want {
			t.Errorf("got\n%swant\n%s", got, want)
		}
	}
}

func TestSmallEntriesThatTell(t *testing.T) {
	for want, entries := range map[string][]float64{
		"x =\n  2.000000  1.00e-09\n  1.00e-09  3.00e-08\n":   {2, 1e-9, 1e-9, 3e-8}, // definite
		"x =\n  2.000000   0.500000\n  0.500000  -3.00e-08\n": {2, 0.5, 0.5, -3e-8},
		"x =\n  2.000000  0\n  1.00e-09  0\n":                 {2, 0, 1e-9, 0},     // a row
		"x =\n  2.000000  0.000000\n  0.000000  1.000000\n":   {2, 1e-9, -1e-9, 1}, // neither
		"x =\n  2.000000  1.000000\n  1.000000  0.000000\n":   {2, 1, 1, -1e-16},   // rounding
	} {
		x := &value.Matrix{Rows: 2, Cols: 2, Re: entries}
		if got := (Document{Values{Record: value.Record{{Name: "x", Value: x}}}}).Text(); got != want {
			t.Errorf("got\n%swant\n%s", got, want)
		}
	}
}

func TestTextStaysText(t *testing.T) {
	const text = "<script>\x1b"
	d := Document{
		Heading(text), Paragraph(text), List{text}, Verbatim(text),
		Table{Columns: []Column{{Title: text}}, Rows: [][]string{{text}}},
		Values{Record: value.Record{{Name: text, Value: value.String(text)}}},
		Formula{Name: text, Cells: [][]string{{text, text}}},
	}
	if got := d.HTML(); strings.Contains(got, "<script") || strings.Count(got, "&lt;script&gt;") != 11 {
		t.Errorf("as HTML:\n%s", got)
	}
	if got := d.Text(); strings.Contains(got, "\x1b") || strings.Count(got, "<script>") != 11 {
		t.Errorf("as text:\n%q", got)
	}
}
