package interp

import (
	"fmt"
	"slices"
	"testing"

	"github.com/lmic-lang/lmic/lang"
)

func TestNamesSurviveFaultsAndMissingParams(t *testing.T) {
	file, _ := lang.Parse("model.lmi", []byte(`param A
var P: symmetric(rows(A))
var Q: symmetric(2)
var z{1:3}: complex(2, 1)
wrong = Q + [1 2 3]
c = [1i, 2]; a = 2*z{1}; n = norm(a); m = -n; K = inv(Q)`))
	m, err := Run(t.Context(), file, Config{Editing: true})
	if err != nil || len(m.Diagnostics) != 1 || m.Diagnostics[0].Span.Line() != 5 {
		t.Fatalf("errors %v and %v, want one on line 5", err, m.Diagnostics)
	}
	var got []string
	for _, s := range file.Stmts {
		for _, name := range Targets(s) {
			got = append(got, fmt.Sprintf("%s: %s, %s", name.Name, m.Names[name].Kind, m.Names[name].Shape))
		}
	}
	want := []string{
		"A: , ", "P: variable, ", "Q: variable, 2×2 symmetric", "z: variable, list of 3 items", "wrong: , ",
		"c: constant, 1×2 complex", "a: affine, 2×1 complex", "n: convex, scalar", "m: concave, scalar",
		"K: worked out at the solution, 2×2",
	}
	if !slices.Equal(got, want) {
		t.Errorf("names\n%q, want\n%q", got, want)
	}
}

func TestHelp(t *testing.T) {
	seen := map[string]bool{}
	topics := Builtins()
	for _, m := range Library() {
		topics = append(topics, m.Topics...)
	}
	for _, topic := range topics {
		if found, _, _ := Help(topic.Name); topic.Text == "" || seen[topic.Name] || found != topic {
			t.Errorf("%s has no help of its own", topic.Name)
		}
		seen[topic.Name] = true
	}
	if _, near, ok := Help("lamda_max"); ok || near != "lambda_max" {
		t.Errorf("a misspelt name gives %q, %v", near, ok)
	}
}
