package stdlib_test

import (
	"fmt"
	"math"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"gonum.org/v1/gonum/mat"

	"github.com/lmic-lang/lmic"
	"github.com/lmic-lang/lmic/stdlib"
)

const prelude = "import \"reference.lmi\"\nimport control\nimport geometry\nimport graphs\n"

func cases(t *testing.T) *txtar.Archive {
	archive, err := txtar.ParseFile("testdata/cases.txt")
	if err != nil {
		t.Fatal(err)
	}
	return archive
}

func solve(t *testing.T, text string, params map[string]*mat.Dense) (*lmic.Result, error) {
	head := prelude
	for name := range params {
		head += "param " + name + "\n"
	}
	model, err := lmic.Parse("testdata/case.lmi", []byte(head+text))
	if err != nil {
		t.Fatal(err)
	}
	for name, a := range params {
		model.Set(name, a)
	}
	return model.Solve(t.Context(), lmic.Options{})
}

// TestLibrary runs testdata/cases.txt, whose head explains it.
func TestLibrary(t *testing.T) {
	for _, c := range cases(t).Files {
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			first, second, _ := strings.Cut(string(c.Data), "then\n")
			result, err := solve(t, first, nil)
			if strings.HasSuffix(c.Name, "refused") {
				if want, _, _ := strings.Cut(first[2:], "\n"); !strings.Contains(fmt.Sprint(err), want) {
					t.Errorf("want an error with %q, got %v", want, err)
				}
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			if strings.HasSuffix(c.Name, "fails") {
				if result.Status != lmic.Infeasible {
					t.Errorf("got %s: %s", result.Status, result.Reason)
				}
				return
			}
			if result.Status != lmic.Optimal && result.Status != lmic.Feasible {
				t.Fatalf("got %s: %s", result.Status, result.Reason)
			}
			if second != "" {
				if result, err = solve(t, second, handedOver(result)); err != nil {
					t.Fatal(err)
				}
			}
			checkOutputs(t, result)
		})
	}
}

func handedOver(result *lmic.Result) map[string]*mat.Dense {
	params := map[string]*mat.Dense{}
	for _, name := range []string{"K", "F", "G", "H", "J", "bound"} {
		if a := result.Matrix(name); a != nil {
			params[name] = a
		}
	}
	return params
}

func checkOutputs(t *testing.T, result *lmic.Result) {
	checks := 0
	if positive := result.Matrix("positive"); positive != nil {
		if checks++; !(mat.Min(positive) > 0) {
			t.Errorf("not positive: %v", mat.Formatted(positive))
		}
	}
	for name, tolerance := range map[string]float64{"got": 1e-5, "near": 1e-3} {
		if got, want := result.Matrix(name), result.Matrix("want"); got != nil && want != nil {
			var difference mat.Dense
			difference.Sub(got, want)
			if checks++; !(mat.Norm(&difference, math.Inf(1)) <= tolerance*mat.Norm(want, math.Inf(1))) {
				t.Errorf("got %v, want %v", mat.Formatted(got), mat.Formatted(want))
			}
		}
	}
	if checks == 0 || strings.Contains(fmt.Sprint(result.Warnings), "output") {
		t.Errorf("an output is missing: %v", result.Warnings)
	}
}

func TestEveryFunctionHasACase(t *testing.T) {
	text := string(txtar.Format(cases(t)))
	for _, module := range stdlib.Modules() {
		source, _ := stdlib.Source(module)
		for _, def := range regexp.MustCompile(`(?m)^def ([a-z]\w*\()`).FindAllStringSubmatch(string(source), -1) {
			if !regexp.MustCompile(`\b` + regexp.QuoteMeta(def[1])).MatchString(text) {
				t.Errorf("no case calls %s…) of %s", def[1], module)
			}
		}
	}
}
