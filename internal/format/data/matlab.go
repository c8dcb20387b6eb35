package data

import (
	"io"
	"slices"
	"strings"

	"github.com/lmic-lang/lmic/internal/format/matfile"
	"github.com/lmic-lang/lmic/internal/limit"
	"github.com/lmic-lang/lmic/internal/value"
)

func (c *converter) readMAT(content []byte) (value.Value, error) {
	variables, err := matfile.Parse(c.file, content)
	if err != nil {
		return nil, err
	}
	record := make(value.Record, len(variables))
	for i, v := range variables {
		record[i] = value.Field{Name: v.Name, Value: c.fromMATLAB(shorten(v.Name), v.Array)}
	}
	return record, nil
}

func (c *converter) fromMATLAB(name string, a *matfile.Array) value.Value {
	switch a.Kind {
	case matfile.Dense:
		// A(:,:,k) is item k of a list, so the axes after the second come first, last one outermost.
		order := axes(a.Dims, true)
		slices.Reverse(order[2:])
		return c.array(name, append(order[2:], order[:2]...), a.Re, a.Im)
	case matfile.Sparse:
		return c.fromSparse(name, a)
	case matfile.Char:
		if len(a.Text) == 1 {
			return value.String(a.Text[0])
		}
		return c.list(name, len(a.Text), func(_ string, k int) value.Value {
			return value.String(strings.TrimRight(a.Text[k], " "))
		})
	case matfile.Cell:
		return c.list(name, len(a.Items), func(name string, k int) value.Value { return c.fromMATLAB(name, a.Items[k]) })
	case matfile.Struct:
		return c.fromStruct(name, a)
	case matfile.Oversize:
		return c.unusable("%s is %s, past the limit of %d entries", name, a.Shape(), limit.MatrixEntries)
	}
	if slices.Contains([]string{"ss", "tf", "zpk"}, a.Class) {
		return c.unusable("%s is a MATLAB %s object; save its matrices instead: [A, B, C, D] = ssdata(%[1]s)", name, a.Class)
	}
	return c.unusable("%s is a MATLAB %s object; save its numbers as plain matrices", name, shorten(a.Class))
}

func (c *converter) fromSparse(name string, a *matfile.Array) value.Value {
	m, err := c.newMatrix(name, a.Dims[0], a.Dims[1], a.Im != nil)
	if err != nil {
		return c.unusable("%v", err)
	}
	for k, x := range a.Re {
		at := int(a.Row[k])*m.Cols + int(a.Col[k])
		if m.Re[at] += x; m.Im != nil {
			m.Im[at] += a.Im[k]
		}
	}
	return c.finite(name, m)
}

// fromStruct returns a record, or a list of them for an array of structs.
func (c *converter) fromStruct(name string, a *matfile.Array) value.Value {
	element := func(name string, k int) value.Value {
		record := make(value.Record, len(a.Fields))
		for i, field := range a.Fields {
			record[i] = value.Field{Name: field, Value: c.fromMATLAB(shorten(name+"."+field), a.Items[k*len(a.Fields)+i])}
		}
		return record
	}
	if len(a.Items) == len(a.Fields) {
		return element(name, 0)
	}
	return c.list(name, len(a.Items)/len(a.Fields), element)
}

// WriteMAT writes a record as a MAT-file: lists as cell arrays and records as structs, under names
// that MATLAB accepts.
func WriteMAT(w io.Writer, record value.Record) error { return matfile.Write(w, toVariables(record)) }

func toVariables(record value.Record) []matfile.Variable {
	variables := make([]matfile.Variable, len(record))
	for i, name := range usableNames(record, matlabName) {
		variables[i] = matfile.Variable{Name: name, Array: toMATLAB(record[i].Value)}
	}
	return variables
}

func toMATLAB(v value.Value) *matfile.Array {
	switch v := v.(type) {
	case *value.Matrix:
		return &matfile.Array{
			Kind: matfile.Dense, Dims: []int{v.Rows, v.Cols},
			Re: transpose(v.Re, v.Rows, v.Cols), Im: transpose(v.Im, v.Rows, v.Cols),
		}
	case value.List:
		cell := &matfile.Array{Kind: matfile.Cell, Dims: []int{1, len(v)}}
		for _, item := range v {
			cell.Items = append(cell.Items, toMATLAB(item))
		}
		return cell
	case value.Record:
		return matfile.NewStruct(toVariables(v)...)
	case value.String:
		return matfile.String(string(v))
	}
	return matfile.Column() // [], for what has no value
}
