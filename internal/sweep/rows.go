package sweep

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lmic-lang/lmic/internal/document"
	"github.com/lmic-lang/lmic/internal/format/jsonvalue"
	"github.com/lmic-lang/lmic/internal/result"
	"github.com/lmic-lang/lmic/internal/value"
	"github.com/lmic-lang/lmic/lang"
)

// Layout turns rows into lines of text, each without knowing the others.
type Layout interface {
	Header() string
	Line(Row) string
}

// JSONLines is a line for each row: the object that a solve prints, with "index" and "params".
type JSONLines struct{}

// Header returns nothing, since each line names its own keys.
func (JSONLines) Header() string { return "" }

// Line returns the row as a JSON object.
func (JSONLines) Line(r Row) string {
	return fmt.Sprintf(`{"index":%d,"params":%s,%s`+"\n", r.Index, jsonvalue.Append(nil, r.Params), r.Result.JSON()[1:])
}

// columns are the index, the params, the status, the objective if the model has one, the scalar
// variables and outputs, and a message for a point that has no verdict.
type columns struct {
	titles    []string
	objective bool
	reported  []string
}

func columnsOf(file *lang.File, g Grid) columns {
	c := columns{titles: []string{"index"}}
	for _, axis := range g {
		c.titles = append(c.titles, axis.Name)
	}
	c.reported = slices.DeleteFunc(reported(file), func(name string) bool { return slices.Contains(c.titles[1:], name) })
	c.titles = append(c.titles, "status")
	for _, stmt := range file.Stmts {
		lang.Inspect(stmt, func(n lang.Node) bool {
			_, isObjective := n.(*lang.Objective)
			_, isExpr := n.(lang.Expr)
			c.objective = c.objective || isObjective
			return !isExpr
		})
	}
	if c.objective {
		c.titles = append(c.titles, "objective")
	}
	c.titles = append(append(c.titles, c.reported...), "message")
	return c
}

// cells returns a row with each value written by cell, which is given nil where there is none.
func (c columns) cells(r Row, cell func(value.Value) string) []string {
	cells := []string{strconv.Itoa(r.Index)}
	for _, f := range r.Params {
		cells = append(cells, cell(f.Value))
	}
	cells = append(cells, string(r.Result.Status))
	if c.objective {
		var objective value.Value
		if r.Result.Objective != nil {
			objective = value.Scalar(*r.Result.Objective)
		}
		cells = append(cells, cell(objective))
	}
	values := slices.Concat(r.Result.Variables, r.Result.Outputs)
	for _, name := range c.reported {
		v, _ := values.Get(name)
		cells = append(cells, cell(v))
	}
	return append(cells, cell(value.String(message(r.Result))))
}

func message(r *result.Result) string {
	text := ""
	switch r.Status {
	case result.Error:
		text = r.Errors[0].String()
	case result.Inaccurate, result.Stopped:
		text = r.Reason
	}
	return strings.Join(strings.Fields(text), " ")
}

// table is aligned columns for a person. Its widths cannot wait for the rows, so they are those of a number.
type table struct {
	columns
	document.Table
	widths []int
}

// Table returns the layout for a person.
func Table(file *lang.File, g Grid) Layout {
	const numberWidth = len("-1.234567e-08")
	t := table{columns: columnsOf(file, g)}
	status := len(g) + 1
	for j, title := range t.titles {
		kind, width := document.Numbers, numberWidth
		switch {
		case j == 0:
			width = len(strconv.Itoa(g.Size()))
		case j < status:
			width = 0
			for _, v := range g[j-1].Values {
				width = max(width, len([]rune(brief(v))))
			}
		case j == status || j == len(t.titles)-1:
			kind, width = document.Words, len(result.Infeasible)
		}
		t.Columns = append(t.Columns, document.Column{Title: title, Kind: kind})
		t.widths = append(t.widths, max(width, len([]rune(title))))
	}
	return t
}

func (t table) Header() string { return t.Table.Line(t.titles, t.widths) }

func (t table) Line(r Row) string {
	return document.Printable(t.Table.Line(t.cells(r, brief), t.widths))
}

func brief(v value.Value) string {
	switch v := v.(type) {
	case nil:
		return "-"
	case value.String:
		return string(v)
	}
	return document.Excerpt(literal(v, document.Number))
}

type spreadsheet struct{ columns }

// CSV returns the layout for a spreadsheet or a script. Numbers round-trip.
func CSV(file *lang.File, g Grid) Layout { return spreadsheet{columnsOf(file, g)} }

func (s spreadsheet) Header() string { return record(s.titles) }

func (s spreadsheet) Line(r Row) string {
	return record(s.cells(r, func(v value.Value) string {
		if text, ok := v.(value.String); ok {
			return asText(string(text))
		}
		return literal(v, func(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) })
	}))
}

func record(cells []string) string {
	var b strings.Builder
	_ = csv.NewWriter(&b).WriteAll([][]string{cells}) // a Builder cannot fail
	return b.String()
}

// asText marks with an apostrophe the text that a spreadsheet would take for a formula or a number.
// Where the list separator is a semicolon or a tab, a cell starts after those too.
func asText(text string) string {
	var b strings.Builder
	if _, err := strconv.ParseFloat(strings.TrimSpace(text), 64); err == nil && !strings.ContainsAny(text[:1], "+-") {
		b.WriteByte('\'')
	}
	starts := true
	for _, r := range text {
		if starts && strings.ContainsRune("=+-@", r) {
			b.WriteByte('\'')
		}
		starts = strings.ContainsRune(";\t\r\n", r) || starts && (r == ' ' || r == '"')
		b.WriteRune(r)
	}
	return b.String()
}

// literal writes a value as the language does. A complex number is in brackets, so that it is no formula.
func literal(v value.Value, number func(float64) string) string {
	var parts []string
	switch v := v.(type) {
	case *value.Matrix:
		if len(v.Re) == 1 && v.Im == nil {
			return number(v.Re[0])
		}
		for i := range v.Rows {
			row := make([]string, v.Cols)
			for j := range row {
				if row[j] = number(v.Re[i*v.Cols+j]); v.Im != nil {
					row[j] += strings.Replace("+"+number(v.Im[i*v.Cols+j]), "+-", "-", 1) + "i"
				}
			}
			parts = append(parts, strings.Join(row, " "))
		}
		return "[" + strings.Join(parts, "; ") + "]"
	case value.List:
		for _, item := range v {
			parts = append(parts, literal(item, number))
		}
	case value.Record:
		for _, f := range v {
			parts = append(parts, f.Name+": "+literal(f.Value, number))
		}
	case value.String:
		return `"` + asText(string(v)) + `"`
	default:
		return ""
	}
	return "{" + strings.Join(parts, ", ") + "}"
}
