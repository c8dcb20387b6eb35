// Package matfile reads MATLAB's MAT-files of versions 4, 5, 6 and 7, and writes version 6, which
// every MATLAB since 5, Octave and SciPy can load.
package matfile

import (
	"iter"
	"strconv"
	"strings"
)

// Variable is a named array: a variable of a file, or a field of a struct.
type Variable struct {
	Name string
	*Array
}

// Kind tells which fields of an Array hold its content.
type Kind int

// The kinds of array.
const (
	Dense    Kind = iota // Re and Im by columns, whatever the numeric or logical class
	Sparse               // Re and Im at the places Row and Col; repeated places add up
	Char                 // Text, a string a row
	Cell                 // Items by columns
	Struct               // Items: for each element by columns, a value for each of Fields
	Opaque               // an object or a function handle, of which only Class is known
	Oversize             // a dense array past limit.MatrixEntries, of which only Dims is known
)

// Array is a MATLAB array.
type Array struct {
	Kind     Kind
	Dims     []int     // at least two; exactly two if Sparse
	Re, Im   []float64 // Im is nil if the array is real
	Row, Col []int32   // from 0
	Text     []string
	Items    []*Array
	Fields   []string
	Class    string
}

// Column returns a dense real column.
func Column(values ...float64) *Array {
	return &Array{Kind: Dense, Dims: []int{len(values), 1}, Re: values}
}

// NewSparse returns a sparse real matrix of zeros, to be filled with Add.
func NewSparse(rows, cols int) *Array { return &Array{Kind: Sparse, Dims: []int{rows, cols}} }

// String returns a row of characters.
func String(s string) *Array {
	return &Array{Kind: Char, Dims: []int{1, len([]rune(s))}, Text: []string{s}}
}

// CellColumn returns a cell array of one column.
func CellColumn(items ...*Array) *Array {
	return &Array{Kind: Cell, Dims: []int{len(items), 1}, Items: items}
}

// NewStruct returns a 1×1 struct.
func NewStruct(fields ...Variable) *Array {
	a := &Array{Kind: Struct, Dims: []int{1, 1}}
	for _, f := range fields {
		a.Fields, a.Items = append(a.Fields, f.Name), append(a.Items, f.Array)
	}
	return a
}

// Add adds x to entry (i, j) of a sparse real matrix.
func (a *Array) Add(i, j int, x float64) {
	a.Row, a.Col, a.Re = append(a.Row, int32(i)), append(a.Col, int32(j)), append(a.Re, x)
}

// IsMatrix reports whether a is a two-dimensional array of numbers.
func (a *Array) IsMatrix() bool { return (a.Kind == Dense || a.Kind == Sparse) && len(a.Dims) == 2 }

// Field returns a field of a 1×1 struct, or nil.
func (a *Array) Field(name string) *Array {
	if a.Kind == Struct && len(a.Items) == len(a.Fields) {
		for i, f := range a.Fields {
			if f == name {
				return a.Items[i]
			}
		}
	}
	return nil
}

// Entry is an entry of a matrix, counted from 0.
type Entry struct {
	Row, Col int
	Value    float64
}

// Nonzeros yields the nonzeros of the real part of a matrix.
func (a *Array) Nonzeros() iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		for k, x := range a.Re {
			if x == 0 {
				continue
			}
			e := Entry{Value: x}
			if a.Kind == Sparse {
				e.Row, e.Col = int(a.Row[k]), int(a.Col[k])
			} else {
				e.Row, e.Col = k%a.Dims[0], k/a.Dims[0]
			}
			if !yield(e) {
				return
			}
		}
	}
}

// Shape returns the dimensions as in "3×2".
func (a *Array) Shape() string {
	parts := make([]string, len(a.Dims))
	for i, n := range a.Dims {
		parts[i] = strconv.Itoa(n)
	}
	return strings.Join(parts, "×")
}
