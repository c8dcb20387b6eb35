package result

import (
	"encoding/json"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/lmic-lang/lmic/internal/value"
)

func TestJSONRoundTrips(t *testing.T) {
	matrix := &value.Matrix{Rows: 2, Cols: 2, Re: []float64{0.1, 1e-300, -1.0 / 3, 5e22}, Im: []float64{0, 1, -1, 0}}
	want := &Result{
		Status: Optimal, Objective: new(math.Pi), Certified: new(false),
		Variables:   value.Record{{Name: "γ", Value: value.Scalar(math.Nextafter(1, 2))}, {Name: "P", Value: matrix}},
		Outputs:     value.Record{{Name: "both", Value: value.List{matrix, matrix}}},
		Constraints: []Constraint{{Name: "line 3", Line: 3, Margin: 1e-9, Dual: matrix, Proved: true}, {Name: `"a"`, Line: 4}},
	}
	got, err := Decode("r.json", want.JSON())
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("%s\nreads back as %+v, %v", want.JSON(), got, err)
	}
}

func TestJSONLeavesOutWhatDoesNotApply(t *testing.T) {
	if got, want := string((&Result{Status: Infeasible}).JSON()), `{"format":1,"status":"infeasible"}`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestJSONIsAlwaysValid(t *testing.T) {
	r := &Result{
		Status: Inaccurate, Reason: "\x00\xff\"\\\n", Objective: new(math.NaN()), Bracket: &[2]float64{math.Inf(-1), 1},
		Variables:   value.Record{{Name: "x", Value: value.Scalar(math.Inf(1))}, {Name: "none", Value: &value.Matrix{}}},
		Constraints: []Constraint{{Margin: math.Inf(-1)}},
		Errors:      []Message{{}},
		Solver:      &Solver{DIMACS: [6]float64{math.NaN()}},
	}
	if !json.Valid(r.JSON()) {
		t.Errorf("not JSON: %s", r.JSON())
	}
}

func TestDecodeSaysWhatIsWrong(t *testing.T) {
	for src, want := range map[string]string{
		"":                                  "r.json: the file is empty",
		"{\n\"status\": oops}":              "r.json:2:11: the file is not valid JSON",
		`{"A": [1]}`:                        `it has no "status"`,
		`[1, 2]`:                            "not a result",
		`{"format": 2, "status": "x"}`:      "format 2",
		`{"status": "x", "objective": "1"}`: `"objective" cannot be a JSON string`,
	} {
		if _, err := Decode("r.json", []byte(src)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", src, err, want)
		}
	}
}
