package lsp_test

import (
	"os"
	"slices"
	"strings"
	"testing"
)

const preamble = `import control
𝒜 = [0 1; -2 -3]  # the plant
param n = 2
var P: symmetric(n)
var L: matrix(1, 2)
# Scales A*x.
#
#   y = k*x
def scale(x, k = [1, 2], m = 3)
  return k*x
end
decay: He(P*𝒜) <= 0
`

func TestHover(t *testing.T) {
	c := start(t, ample)
	for _, test := range []struct{ text, want string }{
		{"W = 𝒜*𝒜‸", "𝒜: 2×2, constant\n```\n\nthe plant"},
		{"W = 𝒜*‸P", "P: 2×2 symmetric, variable"},
		{"‸W = 𝒜*P", "W: 2×2, affine"},
		{"‸K = L/P", "K: 1×2, worked out at the solution"},
		{"W = ‸n", "n: scalar, constant param"},
		{"W = P1‸2", "P12: scalar, affine\n```\n\nAn entry of P."},
		{"W = (2*‸P +", "P: 2×2 symmetric, variable"},
		{"param A\nW = ‸A", "A: param"},
		{"output Z = dual(de‸cay)", "decay: constraint label"},
		{"W = sca‸le(1)", "scale(x, k = [1, 2], m = 3)\n```\n\nScales A\\*x.\n\n```lmi\n  y = k*x\n```"},
		{"W = tr‸ace(P)", "trace(X)"},
		{"trace = 1\nW = tr‸ace", "trace: scalar, constant"},
		{"sta‸ble(𝒜)", "Lyapunov"},
		{"var S: sk‸ew(2)", "skew(n)"},
		{"W = 1  # ‸P", ""},
		{`W = load("‸P")`, ""},
		{"W = plant.‸P", ""},
		{"W = unk‸nown", ""},
	} {
		var got struct{ Contents struct{ Value string } }
		c.ask("hover", preamble+test.text, &got)
		if text := got.Contents.Value; !strings.Contains(text, test.want) || test.want == "" && text != "" {
			t.Errorf("%q: got %q, want %q", test.text, text, test.want)
		}
	}
}

func TestDefinition(t *testing.T) {
	c := start(t, ample)
	for _, test := range []struct {
		text string
		want position
	}{
		{"𝒜 = 1; γ = 2\nx = 𝒜 + γ‸", position{0, 8}},
		{"c = 0\nc = 1\nc = ‸c + 1\nc = 3", position{1, 0}},
		{"x = 1\ndef f(x)\n  return ‸x\nend", position{1, 6}},
		{"x = 1\ndef f(x)\nend\ny = ‸x", position{0, 0}},
		{"def f()\n  y = 1\n  if y > 0\n    z = 2*(‸y", position{1, 2}},
		{"y = ‸f(1)\ndef f(x)\nend", position{1, 4}},
		{"for i in 1:2\n  x = ‸i\nend", position{0, 4}},
		{"var Y, Y1: vector(3)\nY1‸2 == 0", position{0, 7}},
		{"var a\n  a: a >= 0\noutput z = dual(‸a)", position{1, 2}},
		{"A = [1 2]\nA(1) = 0\nB = ‸A", position{0, 0}},
	} {
		var got location
		if c.ask("definition", test.text, &got); got.URI != c.model() || got.Range.Start != test.want {
			t.Errorf("%q: got %+v, want %v", test.text, got, test.want)
		}
	}
	for text, want := range map[string]string{"import control\nsta‸ble(1)": "stable", "import con‸trol": ""} {
		var got location
		c.ask("definition", text, &got)
		module, err := os.ReadFile(got.URI.FsPath())
		if err != nil || slice(string(module), got.Range) != want {
			t.Errorf("%q: got %+v, %v", text, got, err)
		}
	}
}

func TestCompletion(t *testing.T) {
	c := start(t, ample)
	for _, test := range []struct{ text, with, without string }{
		{"‸", "𝒜 P scale stable trace minimize", "x symmetric decay"},
		{"W = [1, s‸", "scale stable sum", "trace subject symmetric"},
		{"def g(inner)\n  y = in‸", "inner inv", ""},
		{"var Q: ‸", "symmetric matrix", "P trace"},
		{"var Q{1:‸", "n", "symmetric"},
		{"import ‸", "control", "P trace"},
		{"output Z = dual(‸", "decay", "P"},
		{"var fresh‸", "", "fresh"},
		{"# ‸", "", "P var"},
	} {
		var got struct{ Items []struct{ Label string } }
		c.ask("completion", preamble+test.text, &got)
		for _, name := range strings.Fields(test.with + " " + test.without) {
			offered := slices.Contains(got.Items, struct{ Label string }{name})
			if offered != slices.Contains(strings.Fields(test.with), name) {
				t.Errorf("%q: %s is offered: %t", test.text, name, offered)
			}
		}
	}
}

func TestSignatureHelp(t *testing.T) {
	c := start(t, ample)
	for _, test := range []struct{ text, call, parameter string }{
		{"W = scale(‸", "scale(", "x"},
		{"W = scale([1, 2], ‸)", "scale(", "k"},
		{"W = scale(1, # a, b\n  \"c, d\", (2 + ‸", "scale(", "m"},
		{"W = scale(1, 𝒜(1, ‸", "scale(", "k"},
		{"W = scale(1, [2, 3, ‸", "scale(", "k"},
		{"W = scale(max(1, 2, ‸", "max(", "dim"},
		{"W = blkdiag(1, 2, 3, ‸", "blkdiag(", "…"},
		{"var Q: matrix(2, ‸", "matrix(", "n"},
		{"W = scale(1) ‸", "", ""},
	} {
		var got struct {
			ActiveParameter int
			Signatures      []struct {
				Label      string
				Parameters []struct{ Label [2]int }
			}
		}
		c.ask("signatureHelp", preamble+test.text, &got)
		label, parameter := "", ""
		for _, s := range got.Signatures {
			bounds := s.Parameters[got.ActiveParameter].Label
			label, parameter = s.Label, slice(s.Label, span{position{0, bounds[0]}, position{0, bounds[1]}})
		}
		if !strings.Contains(label, test.call) || parameter != test.parameter {
			t.Errorf("%q: got %q in %q", test.text, parameter, label)
		}
	}
}
