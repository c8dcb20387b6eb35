// Package jsonvalue maps values to JSON and back. A scalar is a number, a column a flat array, any
// other matrix an array of rows, a complex matrix {"re", "im"}, a list an array of its items and a
// record an object.
package jsonvalue

import (
	"encoding/json"

	"github.com/lmic-lang/lmic/internal/format/text"
	"github.com/lmic-lang/lmic/internal/value"
)

// Value is a value.Value as a field of a struct that encoding/json handles.
type Value struct{ value.Value }

// MarshalJSON implements json.Marshaler.
func (v Value) MarshalJSON() ([]byte, error) { return Append(nil, v.Value), nil }

// UnmarshalJSON implements json.Unmarshaler. What a model cannot use becomes value.Unsupported.
func (v *Value) UnmarshalJSON(src []byte) (err error) {
	v.Value, err = newParser("JSON value", src).document()
	return err
}

// Append appends v as JSON on one line. Numbers read back exactly; NaN, ±Inf and unsupported values,
// which JSON cannot express, are null.
func Append(dst []byte, v value.Value) []byte {
	switch v := v.(type) {
	case *value.Matrix:
		if v == nil {
			break
		}
		if v.Im == nil {
			return appendMatrix(dst, v.Cols, v.Re)
		}
		dst = appendMatrix(append(dst, `{"re": `...), v.Cols, v.Re)
		dst = appendMatrix(append(dst, `, "im": `...), v.Cols, v.Im)
		return append(dst, '}')
	case value.List:
		return appendEach(dst, "[]", len(v), func(dst []byte, i int) []byte { return Append(dst, v[i]) })
	case value.Record:
		return appendEach(dst, "{}", len(v), func(dst []byte, i int) []byte {
			return Append(append(appendString(dst, v[i].Name), ": "...), v[i].Value)
		})
	case value.String:
		return appendString(dst, string(v))
	}
	return append(dst, "null"...)
}

func appendMatrix(dst []byte, cols int, entries []float64) []byte {
	switch {
	case len(entries) == 1:
		return appendNumber(dst, entries[0])
	case cols <= 1:
		return appendNumbers(dst, entries)
	}
	return appendEach(dst, "[]", len(entries)/cols, func(dst []byte, i int) []byte {
		return appendNumbers(dst, entries[i*cols:(i+1)*cols])
	})
}

func appendNumbers(dst []byte, xs []float64) []byte {
	return appendEach(dst, "[]", len(xs), func(dst []byte, i int) []byte { return appendNumber(dst, xs[i]) })
}

func appendNumber(dst []byte, x float64) []byte {
	if !text.Finite(x) {
		return append(dst, "null"...)
	}
	return text.AppendNumber(dst, x)
}

func appendString(dst []byte, s string) []byte {
	quoted, _ := json.Marshal(s) // a string cannot fail
	return append(dst, quoted...)
}

// appendEach appends n items between a pair of brackets.
func appendEach(dst []byte, brackets string, n int, item func(dst []byte, i int) []byte) []byte {
	dst = append(dst, brackets[0])
	for i := range n {
		if i > 0 {
			dst = append(dst, ", "...)
		}
		dst = item(dst, i)
	}
	return append(dst, brackets[1])
}
