package jsonvalue

import (
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/internal/value"
)

func matrix(rows, cols int, re ...float64) *value.Matrix {
	return &value.Matrix{Rows: rows, Cols: cols, Re: re}
}

var encodings = map[string]value.Value{
	`-1.5`:                             value.Scalar(-1.5),
	`[1, 2e-07]`:                       matrix(2, 1, 1, 2e-7),
	`[[1, 2]]`:                         matrix(1, 2, 1, 2),
	`[[1, 2, 3], [4, 5, 6]]`:           matrix(2, 3, 1, 2, 3, 4, 5, 6),
	`{"re": [1, 2], "im": [3, 4]}`:     &value.Matrix{Rows: 2, Cols: 1, Re: []float64{1, 2}, Im: []float64{3, 4}},
	`[[[1, 2]], 3, "γ\n"]`:             value.List{matrix(1, 2, 1, 2), value.Scalar(3), value.String("γ\n")},
	`{"z": 1, "a": {"re": 2}, "": {}}`: value.Record{{Name: "z", Value: value.Scalar(1)}, {Name: "a", Value: value.Record{{Name: "re", Value: value.Scalar(2)}}}, {Value: value.Record{}}},
}

func TestBothDirections(t *testing.T) {
	for src, v := range encodings {
		if got := string(Append(nil, v)); got != src {
			t.Errorf("wrote %s, want %s", got, src)
		}
		if got, err := Parse("f", []byte(src)); err != nil || !reflect.DeepEqual(got, v) {
			t.Errorf("%s: read %v, %v", src, got, err)
		}
	}
}

func TestNumbersRoundTripThroughEncodingJSON(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	m := matrix(100, 50, make([]float64, 5000)...)
	for k := range m.Re {
		m.Re[k] = rng.NormFloat64() * math.Pow10(rng.IntN(620)-320)
	}
	src, err := json.Marshal(Value{m})
	if err != nil {
		t.Fatal(err)
	}
	var back Value
	if err := json.Unmarshal(src, &back); err != nil || !reflect.DeepEqual(back.Value, m) {
		t.Errorf("the matrix changed (%v)", err)
	}
}

func TestWhatJSONLacksIsNull(t *testing.T) {
	v := value.List{matrix(3, 1, math.NaN(), math.Inf(-1), 1), value.Unsupported("?"), nil, matrix(0, 3)}
	if got, want := string(Append(nil, v)), "[[null, null, 1], null, null, []]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestHandWrittenFiles(t *testing.T) {
	src := "\ufeff// plant\r\n{\"A\": [ /* first */ [true, +.5,],\r\n [−1, 1D1] ], " +
		`"n": "3", "x": ["1.5", 2], "paths": ["c:\data"], }`
	want := value.Record{
		{Name: "A", Value: matrix(2, 2, 1, 0.5, -1, 10)}, {Name: "n", Value: value.Scalar(3)},
		{Name: "x", Value: matrix(2, 1, 1.5, 2)}, {Name: "paths", Value: value.List{value.String(`c:\data`)}},
	}
	if got, err := Parse("f", []byte(src)); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestUnusableEntriesNameTheirPlace(t *testing.T) {
	got, err := Parse("f", []byte(`{"γ": [[1, 2], [NaN, 4]], "B": [[1, 2], [3]],
"C": [], "D": null, "E": 1, "E": 2,
"F": {"re": [1, 2], "im": 0}, "G": 5}`))
	if err != nil {
		t.Fatal(err)
	}
	want := []value.Value{
		value.Unsupported(`f:1:17: entry (2,1) of "γ" is "NaN", not a finite number`),
		value.Unsupported(`f:1:41: "B" is ragged: row 2 has length 1, but row 1 has length 2`),
		value.Unsupported(`f:2:6: "C" is empty`),
		value.Unsupported(`f:2:15: "D" is "null", not a finite number`),
		value.Unsupported(`f:2:29: "E" is given twice`),
		value.Unsupported(`f:3:28: "F" has a 2×1 part "re" but a 1×1 part "im"`),
		value.Scalar(5),
	}
	for i, w := range want {
		if f := got.(value.Record)[i]; !reflect.DeepEqual(f.Value, w) {
			t.Errorf("%s: got %v, want %v", f.Name, f.Value, w)
		}
	}
}

var faults = map[string]string{
	" \n":                       "f: the file is empty",
	"[[1, 2], [3]]":             "f:1:10: the data is ragged",
	"[1, Infinity]":             `f:1:5: entry (2,1) of the data is "Infinity"`,
	"{\"A\": [[1, 2],\n [3, ":   "f:2:5: the file ends where",
	`{"A": 1`:                   "f:1:8: the file ends where a comma or } should be",
	`{"A`:                       "f:1:2: this string has no closing quote",
	`[[1, 2], ["n/a", 4]]`:      `f:1:11: entry (2,1) of the data is "n/a", not a finite number`,
	`{'A': 1}`:                  `f:1:2: expected a name in straight double quotes`,
	`{"A" 1}`:                   `f:1:6: expected a colon, but found "1"`,
	`{"A": [1 2]}`:              `f:1:10: expected a comma or ], but found "2"`,
	`{"A": [1, two]}`:           `f:1:11: expected a number`,
	`{"A": [0,05]}`:             `f:1:10: expected a number`,
	`{"A": 1} {"A": 2}`:         "f:1:10: expected the end of the file",
	strings.Repeat("[", 100000): "f:1:202: the data is nested deeper than the limit",
}

func TestFaultsAreNamed(t *testing.T) {
	for src, want := range faults {
		if _, err := Parse("f", []byte(src)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.40q:\n got %v\nwant %s", src, err, want)
		}
	}
}

// FuzzParse checks that whatever is read is written as valid JSON.
func FuzzParse(f *testing.F) {
	for src := range encodings {
		f.Add([]byte(src))
	}
	for src := range faults {
		f.Add([]byte(src[:min(len(src), 300)]))
	}
	f.Fuzz(func(t *testing.T, src []byte) {
		v, err := Parse("f", src)
		if _, ok := errors.AsType[*format.Error](err); ok {
			return
		}
		if out := Append(nil, v); err != nil || !json.Valid(out) {
			t.Fatalf("wrote %s, %v", out, err)
		}
	})
}
