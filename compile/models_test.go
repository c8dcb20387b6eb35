package compile_test

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lmic-lang/lmic/compile"
	"github.com/lmic-lang/lmic/internal/engine"
	"github.com/lmic-lang/lmic/internal/format/jsonvalue"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/internal/result"
	"github.com/lmic-lang/lmic/internal/value"
	"github.com/lmic-lang/lmic/lang"
	"github.com/lmic-lang/lmic/solver"
)

func compileText(t testing.TB, text string, cfg compile.Config) (*program.Program, error) {
	file, _ := lang.Parse("model.lmi", []byte(text))
	return compile.Compile(t.Context(), file, cfg)
}

func mustCompile(t testing.TB, text string) *program.Program {
	t.Helper()
	p, err := compileText(t, text, compile.Config{})
	if err != nil {
		t.Fatalf("%v\nin the model\n%s", err, text)
	}
	return p
}

// expectation is a comment "# expect KEY TEXT" in a model.
type expectation struct {
	line      int
	key, text string
}

// forModels compiles each model of a folder and passes on what its comments expect.
func forModels(t *testing.T, folder string, check func(t *testing.T, p *program.Program, err error, wanted []expectation)) {
	paths, _ := filepath.Glob(filepath.Join("testdata", folder, "*.lmi"))
	if len(paths) == 0 {
		t.Fatal("no models")
	}
	comment := regexp.MustCompile(`^(\S+) (.*?)\s*$`)
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			var wanted []expectation
			for k, line := range strings.Split(string(text), "\n") {
				for _, part := range strings.Split(line, "# expect ")[1:] {
					m := comment.FindStringSubmatch(part)
					wanted = append(wanted, expectation{k + 1, m[1], m[2]})
				}
			}
			if len(wanted) == 0 {
				t.Fatal("the model expects nothing")
			}
			file, _ := lang.Parse(path, text)
			p, err := compile.Compile(t.Context(), file, compile.Config{})
			check(t, p, err, wanted)
		})
	}
}

// Each diagnostic must be expected on its line, "# expect error TEXT" or "# expect warning TEXT", and each
// expectation must be met. One from another file counts on the line that led there.
func TestErrors(t *testing.T) {
	forModels(t, "errors", func(t *testing.T, p *program.Program, err error, wanted []expectation) {
		var found lang.Diagnostics
		if err == nil {
			found = p.Warnings
		} else if !errors.As(err, &found) {
			t.Fatal(err)
		}
		for _, d := range found {
			place, key := d.Span, map[lang.Severity]string{lang.Error: "error", lang.Warning: "warning"}[d.Severity]
			if filepath.Base(filepath.Dir(place.File())) != "errors" {
				place = d.Calls[len(d.Calls)-1]
			}
			text := d.Message + " | " + d.Hint
			for _, call := range d.Calls {
				text += " | called on line " + strconv.Itoa(call.Line())
			}
			k := slices.IndexFunc(wanted, func(e expectation) bool {
				return e.line == place.Line() && e.key == key && strings.Contains(text, e.text)
			})
			if k < 0 {
				t.Errorf("unexpected: %v", d)
				continue
			}
			wanted = slices.Delete(wanted, k, k+1)
		}
		for _, e := range wanted {
			t.Errorf("line %d: no %s says %q", e.line, e.key, e.text)
		}
	})
}

// A model expects "status S", "warning TEXT", or a value in JSON with an optional tolerance: the
// "objective", or the variable or output of the given name.
func TestModels(t *testing.T) {
	forModels(t, "models", func(t *testing.T, p *program.Program, err error, wanted []expectation) {
		if err != nil {
			t.Fatal(err)
		}
		r, err := engine.Solve(t.Context(), p, solver.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, e := range wanted {
			if got, ok := meets(t, r, e); !ok {
				t.Errorf("line %d: %s is %s, want %s (status %s, warnings %q)", e.line, e.key, got, e.text, r.Status, r.Warnings)
			}
		}
	})
}

func meets(t *testing.T, r *result.Result, e expectation) (got string, ok bool) {
	named := slices.Concat(r.Variables, r.Outputs)
	switch {
	case e.key == "status":
		return string(r.Status), string(r.Status) == e.text
	case e.key == "warning":
		return "missing", slices.ContainsFunc(r.Warnings, func(w string) bool { return strings.Contains(w, e.text) })
	case r.Objective != nil:
		named = append(named, value.Field{Name: "objective", Value: value.Scalar(*r.Objective)})
	}
	v, found := named.Get(e.key)
	if !found {
		return "missing", false
	}
	text, toleranceText, _ := strings.Cut(e.text, " ± ")
	tolerance, err := strconv.ParseFloat(toleranceText, 64)
	if err != nil {
		tolerance = 1e-6
	}
	got = string(jsonvalue.Append(nil, v))
	return got, sameNumbers(t, got, text, tolerance)
}

// sameNumbers reports whether two texts differ only in spaces and slightly in their numbers.
func sameNumbers(t *testing.T, got, want string, tolerance float64) bool {
	number := regexp.MustCompile(`-?\d[\d.]*(e[-+]?\d+)?`)
	outline := func(s string) string { return strings.ReplaceAll(number.ReplaceAllString(s, "0"), " ", "") }
	return outline(got) == outline(want) && slices.EqualFunc(number.FindAllString(got, -1), number.FindAllString(want, -1), func(a, b string) bool {
		x, errX := strconv.ParseFloat(a, 64)
		y, errY := strconv.ParseFloat(b, 64)
		if err := errors.Join(errX, errY); err != nil {
			t.Fatal(err)
		}
		return math.Abs(x-y) <= tolerance*(1+math.Abs(y))
	})
}
