package typeset

import (
	"encoding/xml"
	"strings"
	"testing"

	"github.com/lmic-lang/lmic/compile"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/lang"
)

const declarations = "A = [1 2; 3 4]; A1 = A; As = {A}; k = 2; var P: symmetric(2); var v: vector(2); var gamma\n"

// statements pairs a statement with how it is set.
var statements = [][2]string{
	{"decay: A1'*P + P*A1 < 0", `A_{1}^{\mathsf{T}} \, P + P \, A_{1} \prec 0 && \text{(decay)}`},
	{"0 <= v <= 1e-6", `0 \leq v \leq 10^{- 6}`},
	{"P .>= 0", `P \geq 0`},
	{"[P v; * gamma] >= 0", `\begin{bmatrix} P & v \\ \ast & \gamma \end{bmatrix} \succeq 0`},
	{"P12 + P(1, 2) == 2*3", `P_{12} + P_{1, 2} = 2 \cdot 3`},
	{"gamma/k*k >= trace(P)", `\gamma / k \cdot k \geq \operatorname{tr} (P)`},
	{"B = inv(A + A)'", `B = {({(A + A)}^{- 1})}^{\mathsf{T}}`},
	{"B = As{1}' + A^2^3", `\mathit{As}_{1}^{\mathsf{T}} + {(A^{2})}^{3}`},
	{`minimize norm(P, "fro")`, `\text{minimize} \quad & {\lVert P \rVert}_{\operatorname{F}}`},
	{"var Q{1:k}: hermitian(k)", `Q_{1}, \dots, Q_{k} \in \mathbb{H}^{k}`},
	{"var Δ_max: matrix(2, 3)", `\Delta_{\mathit{max}} \in \mathbb{R}^{2 \times 3}`},
	{"norm = [1 2]; B = norm(2)", `B = \mathit{norm}_{2}`},
	{"for i in 1:k; v(i) >= 0; end", `\text{subject to} \quad & \text{for } i \in \{1, \dots, k\} \text{:} \\` + "\n" + `  & \quad v_{i} \geq 0`},
	{`s = "</math>\input{x} 5% & $_^~"`, `\textless{}/math\textgreater{}\textbackslash{}input\{x\} 5\% \& \$\_\textasciicircum{}\textasciitilde{}`},
}

func model(t *testing.T, src string) *program.Program {
	t.Helper()
	file, _ := lang.Parse("m.lmi", []byte(declarations+src))
	p, err := compile.Compile(t.Context(), file, compile.Config{})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestLaTeX(t *testing.T) {
	for _, s := range statements {
		if got := LaTeX(model(t, s[0])); !strings.Contains(got, s[1]) {
			t.Errorf("%s\nis not set as\n%s\nin\n%s", s[0], s[1], got)
		}
	}
}

type node struct {
	XMLName  xml.Name
	Children []node `xml:",any"`
}

func (n node) check(t *testing.T) {
	if want, ok := map[string]int{"msub": 2, "msup": 2, "msubsup": 3, "mtext": 0, "mi": 0}[n.XMLName.Local]; ok && len(n.Children) != want {
		t.Errorf("%s has %d children", n.XMLName.Local, len(n.Children))
	}
	for _, child := range n.Children {
		child.check(t)
	}
}

func TestMathMLIsWellFormed(t *testing.T) {
	for _, s := range statements {
		var root node
		if err := xml.Unmarshal([]byte(MathML(model(t, s[0]))), &root); err != nil {
			t.Errorf("%s: %v", s[0], err)
		}
		root.check(t)
	}
}
