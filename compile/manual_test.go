package compile_test

import (
	"os"
	"regexp"
	"testing"

	"github.com/lmic-lang/lmic/compile"
	"github.com/lmic-lang/lmic/internal/engine"
	"github.com/lmic-lang/lmic/internal/result"
	"github.com/lmic-lang/lmic/solver"
)

// An example of the manual gives the errors that stand below it, or else is solved with no warning from the
// compiler and with the outputs that its comments "# is VALUE" state.
func TestManual(t *testing.T) {
	page, err := os.ReadFile("../docs/language.md")
	if err != nil {
		t.Fatal(err)
	}
	examples := regexp.MustCompile("(?s)```lmi\n(.*?)```\n(?:\n```text\n(.*?)\n```)?").FindAllStringSubmatch(string(page), -1)
	if len(examples) == 0 {
		t.Fatal("no examples")
	}
	claim := regexp.MustCompile(`output (\w+).*# is (.*)`)
	for _, example := range examples {
		text, errors := example[1], example[2]
		p, err := compileText(t, text, compile.Config{Dir: "testdata/lib"})
		if err != nil || errors != "" {
			if err == nil || err.Error() != errors {
				t.Errorf("%s\ngives\n%v\nwant\n%s", text, err, errors)
			}
			continue
		}
		r, err := engine.Solve(t.Context(), p, solver.Options{})
		if err != nil || len(p.Warnings) > 0 || r.Status != result.Optimal && r.Status != result.Feasible {
			t.Fatalf("%s\ngives %+v, %v, %v", text, r, p.Warnings, err)
		}
		for _, m := range claim.FindAllStringSubmatch(text, -1) {
			if got, ok := meets(t, r, expectation{key: m[1], text: m[2] + " ± 1e-5"}); !ok {
				t.Errorf("%s\ngives %s = %s", text, m[1], got)
			}
		}
	}
}
