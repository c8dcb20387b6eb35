package format_test

import (
	"context"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/lmic-lang/lmic/internal/format/data"
	"github.com/lmic-lang/lmic/internal/format/jsonvalue"
	"github.com/lmic-lang/lmic/internal/format/problem"
	"github.com/lmic-lang/lmic/solver"
)

// example returns the block of docs/formats.md that is marked with a language.
func example(t *testing.T, language string) []byte {
	manual, err := os.ReadFile("../../docs/formats.md")
	if err != nil {
		t.Fatal(err)
	}
	_, rest, _ := strings.Cut(string(manual), "```"+language)
	block, _, _ := strings.Cut(rest, "```")
	return []byte(block)
}

func TestManualData(t *testing.T) {
	for language, want := range map[string]string{"csv": "[[1.5, -2], [0.25, 4]]", "json": string(example(t, "json"))} {
		v, err := data.Parse("example."+language, example(t, language))
		got := jsonvalue.Append(nil, v)
		if err != nil || withoutSpace(string(got)) != withoutSpace(want) {
			t.Errorf("%s: got %s, %v", language, got, err)
		}
	}
}

func withoutSpace(s string) string { return strings.Join(strings.Fields(s), "") }

func TestManualSDPA(t *testing.T) {
	file, err := problem.Parse("example.dat-s", example(t, "sdpa"))
	if err != nil {
		t.Fatal(err)
	}
	r, err := solver.Solve(context.Background(), file.Problem, solver.Options{})
	if err != nil || r.Status != solver.Optimal || math.Abs(-r.DualObjective-2.5) > 1e-6 {
		t.Errorf("got %+v, %v", r, err)
	}
}
