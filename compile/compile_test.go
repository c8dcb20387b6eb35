package compile_test

import (
	"context"
	"errors"
	"io/fs"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/lmic-lang/lmic/compile"
	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/format/jsonvalue"
	"github.com/lmic-lang/lmic/internal/value"
	"github.com/lmic-lang/lmic/lang"
)

func outputsOf(t *testing.T, text string, data value.Record) value.Record {
	t.Helper()
	p, err := compileText(t, text, compile.Config{Data: data})
	if err != nil {
		t.Fatal(err)
	}
	return p.Evaluate(1, conic.Point{}).Outputs
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	var diagnostics lang.Diagnostics
	if !errors.As(err, &diagnostics) || !strings.Contains(err.Error(), text) {
		t.Errorf("the error is %v, want diagnostics that say %q", err, text)
	}
}

func scalars(names string, x float64) (r value.Record) {
	for name := range strings.FieldsSeq(names) {
		r = append(r, value.Field{Name: name, Value: value.Scalar(x)})
	}
	return r
}

func TestSourcesOfParams(t *testing.T) {
	p, err := compileText(t, "param d = 4\nparam a, b, c = 1/0\noutput all = [a, b, c, d]", compile.Config{
		Set: []compile.Setting{{"a", "0"}, {"a", "d/4"}}, Values: scalars("a b", 2), Data: scalars("a b c other", 3),
	})
	if err != nil {
		t.Fatal(err)
	}
	if got := p.Evaluate(1, conic.Point{}).Outputs[0].Value.(*value.Matrix).Re; !slices.Equal(got, []float64{1, 2, 3, 4}) {
		t.Errorf("the params are %v", got)
	}
}

func TestBadParams(t *testing.T) {
	data := func(v value.Value) compile.Config {
		return compile.Config{Data: value.Record{{Name: "gain", Value: v}}}
	}
	for want, cfg := range map[string]compile.Config{
		"did you mean gain?":        {Set: []compile.Setting{{"gian", "1"}}},
		"declare it here as param":  {Set: []compile.Setting{{"n", "1"}}},
		"its params are gain":       {Values: scalars("other", 1)},
		"--set gain:1:1: x is not":  {Set: []compile.Setting{{"gain", "x"}}},
		"--set gain:1:":             {Set: []compile.Setting{{"gain", "[1 2"}}},
		"gain is NaN at (2,1)":      data(&value.Matrix{Rows: 2, Cols: 1, Re: []float64{0, math.NaN()}}),
		"gain{1} is Inf at (1,1)":   data(value.List{&value.Matrix{Rows: 1, Cols: 2, Re: []float64{math.Inf(1), 0}}}),
		"gain is an empty matrix":   data(&value.Matrix{}),
		"gain is not a matrix":      data(&value.Matrix{Rows: 2, Cols: 2}),
		"cannot be used: an object": data(value.Unsupported("an object")),
	} {
		_, err := compileText(t, "param gain = 1\nn = 2", cfg)
		wantError(t, err, want)
	}
}

func TestFilesComeThroughTheHookOnce(t *testing.T) {
	var read []string
	cfg := compile.Config{Dir: "folder", ReadFile: func(path string) ([]byte, error) {
		read = append(read, strings.ReplaceAll(path, `\`, "/"))
		if strings.HasSuffix(path, ".csv") {
			return []byte("1,2\n3,4\n"), nil
		}
		return nil, fs.ErrNotExist
	}}
	p, err := compileText(t, "var a, t\nmaximize a by bisection\na*t <= trace(load(\"table.csv\"))", cfg)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := p.Bisection.At(2); err != nil || !slices.Equal(read, []string{"folder/table.csv"}) {
		t.Errorf("read %q, error %v", read, err)
	}
	_, err = compileText(t, `import "gone.lmi"`, cfg)
	wantError(t, err, "gone.lmi")
}

func TestBisectionOnlyWhereItIsReached(t *testing.T) {
	const text = "param search\nvar a, t\nif search\nmaximize a by bisection\nelse\nmaximize a\nend\na <= t"
	for search, unknowns := range []int{2, 1} {
		p, err := compileText(t, text, compile.Config{Values: scalars("search", float64(search))})
		if err != nil || len(p.Problem.Cost) != unknowns || (p.Bisection != nil) != (search == 1) {
			t.Errorf("search = %d gives %+v, %v", search, p, err)
		}
	}
}

func TestRestoreRefusesWhatTheModelCannotHold(t *testing.T) {
	p := mustCompile(t, "var P: symmetric(2)\nvar x{1:2}: vector(2)\nvar a\nmaximize a by bisection\na*P >= 0")
	for text, want := range map[string]string{
		`{"P": [[1, 2], [2, 3]], "x": [[4, 5], [6, 7]], "a": 2}`: "",
		`{"P": [[1, 2], [9, 3]], "x": [[4, 5], [6, 7]], "a": 2}`: "P(2,1) in the result breaks the structure",
		`{"P": [1, 2], "x": [[4, 5], [6, 7]], "a": 2}`:           "P is 2×1 in the result",
		`{"P": [[1, 2], [2, 3]], "x": [[4, 5]], "a": 2}`:         "no list of 2 values for x",
		`{"P": [[1, 2], [2, 3]], "x": [[4, 5], [6, 7]]}`:         "no real number for a",
	} {
		v, err := jsonvalue.Parse("result.json", []byte(text))
		if err != nil {
			t.Fatal(err)
		}
		fixed, y, err := p.Restore(v.(value.Record))
		if want == "" && (err != nil || fixed.Fixed.Value != 2 || !slices.Equal(y, []float64{1, 2, 3, 4, 5, 6, 7})) ||
			want != "" && (err == nil || !strings.Contains(err.Error(), want)) {
			t.Errorf("%s gives %v, %v", text, y, err)
		}
	}
}

func TestConcurrentUseOfTheScope(t *testing.T) {
	p := mustCompile(t, "import control\nvar x: vector(2)\nk = 3\nL = {x}\nc: norm(x) <= 1\noutput q = [L, {x'*x}]")
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			pt := conic.Point{Y: []float64{1, 2, 0}}
			cost, offset, err := p.Scope.Linear("k*x2 - 1")
			if err != nil || !slices.Equal(cost, []float64{0, 3, 0}) || offset != -1 {
				t.Errorf("Linear gives %v, %v, %v", cost, offset, err)
			}
			if v, err := p.Scope.Value("[q, {q{2}/k}]{3}", p.At(1, pt)); err != nil || v.(*value.Matrix).Re[0] != 5.0/3 {
				t.Errorf("Value gives %v, %v", v, err)
			}
			if e := p.Evaluate(1, pt); len(e.Outputs) != 1 || !near(e.Constraints[0].Margin, 1-math.Sqrt(5)) {
				t.Errorf("Evaluate gives %+v", e)
			}
			for text, want := range map[string]string{"x": "not a scalar", "x1*x2": "not affine", "y": "not defined", "stable(-1)": "would add to the model"} {
				_, _, err := p.Scope.Linear(text)
				wantError(t, err, want)
			}
		})
	}
	group.Wait()
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	file, _ := lang.Parse("model.lmi", []byte("A = load(\"a.csv\")\nfor i in 1:1e6\nA = A + 1\nend"))
	_, err := compile.Compile(ctx, file, compile.Config{ReadFile: func(string) ([]byte, error) {
		cancel()
		return []byte("1"), nil
	}})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
}

func TestLongChainsNeedNoDeepStack(t *testing.T) {
	p := mustCompile(t, "n = 30000\nvar x: vector(n)\ncost = 0; late = 1\nfor i in 1:n\ncost = cost + x(i)\nlate = late*x(i)\nend\nminimize cost\noutput late")
	e := p.Evaluate(1, conic.Point{Y: slices.Repeat([]float64{1}, 30000)})
	if *e.Objective != 30000 || slices.Min(p.Problem.Cost) != 1 || e.Outputs[0].Value.(*value.Matrix).Re[0] != 1 {
		t.Errorf("the objective is %v and the outputs are %v", *e.Objective, e.Outputs)
	}
}
