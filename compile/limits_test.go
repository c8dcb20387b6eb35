package compile_test

import (
	"testing"

	"github.com/lmic-lang/lmic/compile"
)

func TestLimits(t *testing.T) {
	for text, want := range map[string]string{
		"A = zeros(1e6, 1e6)":                                     "1:5: zeros(1e6, 1e6) would be 1000000×1000000",
		"A = ones(1e18, 1e18)":                                    "1:10: 1e+18 is too large",
		"A = kron(ones(100), ones(100))":                          "would be 10000×10000",
		"A = (1:1e4)'*(1:1e4)":                                    "would be 10000×10000",
		"A = 1\nA(1e5, 1e5) = 1":                                  "would be 100000×100000",
		"x = 1:1e12":                                              "1e+12 entries",
		"for i in 1:1e12\nend":                                    "1:10: this loop has 1e+12 steps",
		"for i in 1:1e5\nfor j in 1:1e4\nend\nend":                "1:10: this loop would take far more",
		"def f(n)\nreturn f(n + 1) + f(n)\nend\nx = f(1)":         "2:8: calls are nested more than 500 deep",
		"L = {1}\nfor i in 1:100\nL = {L, L}\nend":                "3:5: this list is too large",
		"L = {}\nfor i in 1:1000\nL = {L}\nend":                   "3:5: lists are nested more than 200 deep",
		"var v\nx = v\nfor i in 1:100\nx = [x; x]\nend":           "4:5: [x; x] would be 33554432×1",
		"var X: symmetric(1e5)":                                   "a 100000×100000 variable is too large",
		"var X, Y: symmetric(1500)":                               "1:8: with Y the model has 2251500 unknowns",
		"var P: symmetric(999)\nfor i in 1:1e3\nP >= 0\nend":      "3:1: the model holds more than",
		"var P: symmetric(99)\nA = ones(99)\nA'*P*A == zeros(99)": "3:1: the model is too large",
	} {
		_, err := compileText(t, text, compile.Config{})
		wantError(t, err, want)
	}
}

// Sharing must keep a graph small whose tree would have 2¹⁰⁰ leaves.
func TestSharedNodesAreLoweredOnce(t *testing.T) {
	p := mustCompile(t, "var P: symmetric(3)\nM = P; b = norm(P)\nfor i in 1:100\nM = (M + M')/2; b = (b + b)/2\nend\nM >= 0\nb <= 1")
	if got, want := outline(p), "sdp 3 [P] 0, linear 1 [] 1, sdp 6 [P] 6"; got != want {
		t.Errorf("the blocks are %s, want %s", got, want)
	}
}
