package lang_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lmic-lang/lmic/lang"
)

// TestErrors parses the models in testdata/errors. A line that ends in "# expect error TEXT" or
// "# expect warning TEXT" must get one such diagnostic, with TEXT in its message or hint,
// and every other line none.
func TestErrors(t *testing.T) {
	expectation := regexp.MustCompile(`# expect (error|warning) (.*)`)
	for name, src := range readModels(t, "testdata/errors/*.lmi") {
		_, diagnostics := lang.Parse(name, src)
		for i, line := range strings.Split(string(src), "\n") {
			want := expectation.FindStringSubmatch(line)
			if want == nil {
				continue
			}
			k := slices.IndexFunc(diagnostics, func(d lang.Diagnostic) bool {
				return d.Span.Line() == i+1 && (d.Severity == lang.Warning) == (want[1] == "warning") &&
					strings.Contains(d.Message+"; "+d.Hint, want[2])
			})
			if k < 0 {
				t.Errorf("%s:%d: no %s with %q", name, i+1, want[1], want[2])
			} else {
				diagnostics = slices.Delete(diagnostics, k, k+1)
			}
		}
		for _, d := range diagnostics {
			t.Errorf("unexpected: %v", d)
		}
	}
}

func readModels(t testing.TB, pattern string) map[string][]byte {
	t.Helper()
	paths, err := filepath.Glob(pattern)
	if err != nil || len(paths) == 0 {
		t.Fatalf("no models match %s: %v", pattern, err)
	}
	models := map[string][]byte{}
	for _, path := range paths {
		if models[path], err = os.ReadFile(path); err != nil {
			t.Fatal(err)
		}
	}
	return models
}

func ExampleParse() {
	_, diagnostics := lang.Parse("model.lmi", []byte("var γ\n\tγ >= (1 + 2]\nminimize 2γ\n"))
	fmt.Println(diagnostics)
	// Output:
	// model.lmi:2:13: expected ) here, not ]
	//   2 |  γ >= (1 + 2]
	//     |             ^
	//   hint: the ( at line 2, column 7 is still open
	// model.lmi:3:10: an operator is missing between 2 and γ
	//   3 | minimize 2γ
	//     |          ^^
	//   hint: for a product write 2*γ
}
