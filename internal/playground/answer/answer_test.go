package answer

import (
	"slices"
	"strings"
	"testing"

	"github.com/lmic-lang/lmic/solver"
)

func ask(t *testing.T, task Task, source string) Response {
	return Host{Observe: func(solver.Iteration) {}}.Answer(t.Context(), Request{Task: task, Source: source})
}

func TestSuggestions(t *testing.T) {
	const plant = "import control\nA = [0 1; -2 -3]\nB = [0; 1]\n"
	for _, c := range []struct {
		name, model, system string
		axes                []string
	}{
		{"analysis", "var P: symmetric(2)\nP > 0\nA'*P + P*A < 0", "A", []string{"P(1,2)", "P(2,2)"}},
		{"feedback", "var Q: symmetric(2)\nvar L: matrix(1, 2)\nQ > 0\nHe(A*Q + B*L) < 0\nK = L/Q", "A + B*K", []string{"L(1,1)", "L(1,2)"}},
		{"unnamed gain", "var L: matrix(1, 2)\nvar Q: symmetric(2)\nQ > 0\nHe(A*Q + B*L) < 0", "", []string{"Q(1,2)", "Q(2,2)"}},
		{"library", "var g\nminimize g\nhinf_bound(A, B, B', 0, g)", "A", nil},
	} {
		if got := ask(t, Describe, plant+c.model); got.Failure != "" || !slices.Equal(got.Axes, c.axes) {
			t.Errorf("%s: the axes are %q, want %q %s", c.name, got.Axes, c.axes, got.Failure)
		}
		if got := ask(t, Solve, plant+c.model).System; got != c.system {
			t.Errorf("%s: the system is %q, want %q", c.name, got, c.system)
		}
	}
}

func TestFailureShowsEveryFaultAsText(t *testing.T) {
	got := ask(t, Solve, "var x, y\nx*y < 1\nerror(\"<b>\")").Failure
	for _, want := range []string{"x*y &lt; 1", "Hint: ", "&lt;b&gt;"} {
		if !strings.Contains(got, want) || strings.Contains(got, "<b>") {
			t.Errorf("want %q, and no markup of the model's, in:\n%s", want, got)
		}
	}
}
