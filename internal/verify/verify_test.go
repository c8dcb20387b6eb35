package verify

import (
	"strings"
	"testing"

	"github.com/lmic-lang/lmic/compile"
	"github.com/lmic-lang/lmic/internal/result"
	"github.com/lmic-lang/lmic/lang"
)

func check(t *testing.T, model, claims string) *Report {
	t.Helper()
	file, _ := lang.Parse("model.lmi", []byte(model))
	p, err := compile.Compile(t.Context(), file, compile.Config{})
	if err != nil {
		t.Fatal(err)
	}
	saved, err := result.Decode("result.json", []byte("{"+claims+"}"))
	if err != nil {
		t.Fatal(err)
	}
	return Check(t.Context(), 1, p, saved)
}

func TestTamperedResultsFail(t *testing.T) {
	const model = `var P: symmetric(2)
minimize trace(P)
P > 0
floor: P >= I
output Q = inv(P)`
	const claims = `"status": "optimal", "objective": 6, "certified": true, "variables": {"P": [[2,0],[0,4]]},
"outputs": {"Q": [[0.5,0],[0,0.25]]},
"constraints": [{"name": "line 3", "margin": 2}, {"name": "floor", "margin": 1, "proved": true}]`
	if r := check(t, model, claims); !r.Certified() {
		t.Fatalf("the true result fails:\n%s", r.Text())
	}
	for _, c := range []struct{ old, with, fault string }{
		{`[[2,0],[0,4]]`, `[[2,3],[3,4]]`, "line 3 is strict and is not proved"},
		{`[[2,0],[0,4]]`, `[[0,0],[0,0]]`, "line 3 is strict and is not proved"},
		{`[[2,0],[0,4]]`, `[[0.99,0],[0,4]]`, "floor (line 4) is violated beyond the tolerance"},
		{`[[2,0],[0,4]]`, `[[0.9999999999999999,0],[0,4]]`, "says that it is certified, but floor (line 4) is not proved"},
		{`true, "variables": {"P": [[2,`, `false, "variables": {"P": [[0.999999999,`, "says that floor (line 4) is proved"},
		{`[[2,0],[0,4]]`, `[[2,1e-30],[0,4]]`, "structure"},
		{`[[2,0],[0,4]]`, `[2,4]`, "P is 2×1 in the result"},
		{`[[2,0],[0,4]]`, `[[2,0],[0,null]]`, "P"},
		{`{"P"`, `{"R"`, "no matrix for P"},
		{`{"P"`, `{"R": 1, "P"`, "a variable R"},
		{`"variables"`, `"values"`, "nothing to verify"},
		{`"optimal"`, `"infeasible"`, "nothing to verify"},
		{`"objective": 6`, `"objective": 5.9999999`, "the objective is 5.9999999"},
		{`"margin": 1,`, `"margin": 1.0001,`, "the margin of floor"},
		{`{"name": "line 3", "margin": 2}, `, ``, "lists 1 constraint,"},
		{`0.25]]`, `0.2501]]`, "the output Q"},
		{`[[0.5,0],[0,0.25]]`, `[0.5,0,0,0.25]`, "the output Q"},
		{`{"Q"`, `{"K"`, "an output K"},
	} {
		if r := check(t, model, strings.Replace(claims, c.old, c.with, 1)); r.Holds() || !strings.Contains(r.Text(), c.fault) {
			t.Errorf("with %s, want the fault %q:\n%s", c.with, c.fault, r.Text())
		}
	}
}

func TestToleranceIsRelativeToTheData(t *testing.T) {
	for _, c := range []struct {
		model, variables string
		violation        float64 // the bound of the one constraint
	}{
		{"var x\n3*x == 1", `"x": 0.3333333333333333`, 1e-16},
		{"var x\n3*x == 1", `"x": 0.3333334`, 1e-7},
		{"var x\n3*x == 1", `"x": 0.3334`, 1e-4},
		{"var x\n1e9*x <= 1e9", `"x": 1.00000001`, 1e-8},
		{"var x: vector(2)\nnorm(x) <= 5", `"x": [3, 4.0000001]`, 1e-7},
		// Neither a large variable nor a large entry in another row hides a violation.
		{"var x, y\nx >= y + 1", `"x": 1e12, "y": 1e12`, 1},
		{"var P: symmetric(2)\nP >= 0", `"P": [[1e12, 0], [0, -0.01]]`, 1e-2},
		{"var P: symmetric(2)\nP >= 0", `"P": [[1e12, 1000000000001], [1000000000001, 1e12]]`, 1},
		{"var x\n[1e12 0; 0 x] >= 0", `"x": -0.01`, 1e-2},
		{"var x\n[x; 1e12] >= 0", `"x": -0.01`, 1e-2},
	} {
		r := check(t, c.model, `"status": "feasible", "variables": {`+c.variables+`}`)
		if len(r.Constraints) != 1 || r.Constraints[0].Violation != c.violation || r.Holds() != (c.violation <= 1e-6) || r.Certified() {
			t.Errorf("%s at %s: want the bound %g:\n%s", c.model, c.variables, c.violation, r.Text())
		}
	}
}

func TestBisectedScalarStaysInItsRange(t *testing.T) {
	const model = "var a, x\nmaximize a by bisection in 0:2\nx >= 1\na*x <= 5"
	for a, holds := range map[string]bool{"2": true, "3": false} {
		if r := check(t, model, `"status": "optimal", "variables": {"x": 1, "a": `+a+`}`); r.Holds() != holds {
			t.Errorf("a = %s:\n%s", a, r.Text())
		}
	}
}
