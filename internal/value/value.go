// Package value holds the data that passes between files, models and results.
package value

// Value is a *Matrix, a List, a Record, a String or an Unsupported.
type Value interface{ isValue() }

// Matrix is a dense row-major matrix. A scalar is 1×1. Im is nil if the matrix is real.
type Matrix struct {
	Rows, Cols int
	Re, Im     []float64
}

// List is a sequence of values: `{A1, A2}`, a MATLAB cell array, the pages of a 3-D array.
type List []Value

// Record is a sequence of named values: a data file, a MATLAB struct, a JSON object.
type Record []Field

// Field is one named value of a Record.
type Field struct {
	Name  string
	Value Value
}

// String is text.
type String string

// Unsupported stands for an entry of a data file that a model cannot use, and says why. It is an
// error only if the model asks for that entry.
type Unsupported string

func (*Matrix) isValue()     {}
func (List) isValue()        {}
func (Record) isValue()      {}
func (String) isValue()      {}
func (Unsupported) isValue() {}

// Scalar returns x as a 1×1 matrix.
func Scalar(x float64) *Matrix { return &Matrix{Rows: 1, Cols: 1, Re: []float64{x}} }

// Get returns the value of the last field with that name.
func (r Record) Get(name string) (Value, bool) {
	for i := len(r) - 1; i >= 0; i-- {
		if r[i].Name == name {
			return r[i].Value, true
		}
	}
	return nil, false
}
