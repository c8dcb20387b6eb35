package compile_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/program"
)

const plant = `n = 12
A = sin((1:n)'*(2:n+1)); B = A(:, 1:2); C = A(3:4, :); b = B(:, 1)
var P, Q: symmetric(n)
var L: matrix(2, n)
var H: hermitian(n)
var x: vector(n)
var g
def lemma(P, A, B)
  return [He(P*A), P*B; *, -g*I]
end
`

// outline describes the blocks: the size of each, its terms by variable, and the number of its coefficients.
func outline(p *program.Program) string {
	var blocks []string
	for _, b := range p.Problem.Blocks {
		var names []string
		for _, term := range b.Terms {
			names = append(names, p.VariableOf(term.V.Offset).Name)
		}
		slices.Sort(names)
		kind := [...]string{"sdp", "linear", "soc", "rotated", "free"}[b.Cone]
		blocks = append(blocks, fmt.Sprintf("%s %d %v %d", kind, b.Size, names, len(b.Coefficients)))
	}
	return strings.Join(blocks, ", ")
}

func TestMatrixVariablesStayTerms(t *testing.T) {
	for text, want := range map[string]string{
		"[A'*P + P*A, P*B, C'; *, -g*I, 0; *, *, -g*I] <= 0": "sdp 16 [P] 4",
		"[A'*P + P*A + 0.6*P, P*B; B'*P, -I] <= 0":           "sdp 14 [P] 0",
		"-A'*P - P*A >= 0":                                       "sdp 12 [P] 0",
		"[A'*P*A - P, A'*P*b; *, b'*P*b - g] < 0":                "sdp 13 [P P] 1",
		"[He(A*Q + B*L), Q*C', L'; *, -g*I, 0; *, *, -g*I] <= 0": "sdp 16 [L Q] 4",
		"lemma({P, Q}{2}, A, B) <= 0":                            "sdp 14 [Q] 2",
		"blkdiag(P, Q/3)(2:end, 2:end) >= 0":                     "sdp 23 [P Q] 0",
		"kron([2 1; 1 2], P) + He(kron(A*Q, [0 1; 0 0])) >= 0":   "sdp 24 [P P Q] 0",
		"He(A*H) <= 0": "sdp 24 [H H H H] 0",
		"M = zeros(2*n); M(1:n, 1:n) = He(P*A); M(n+1:end, n+1:end) = Q; M >= 0": "sdp 24 [P Q] 0",
		"P(2:3, 2:3) >= 0":       "sdp 2 [] 3",
		"P(1, 2) == 1":           "free 1 [] 1",
		"diag(P) == 1":           "free 12 [] 12",
		"trace(P) <= 1":          "linear 1 [] 12",
		"P == Q":                 "free 78 [] 156",
		"H == I":                 "free 144 [] 144",
		"P .>= 0":                "linear 78 [] 78",
		"P - P == 0":             "",
		"norm(x) + sumsq(x) < g": "linear 1 [] 3, rotated 14 [] 13, soc 13 [] 13",
	} {
		if got := outline(mustCompile(t, plant+text)); got != want {
			t.Errorf("%s\n\tgives %s\n\twant  %s", text, got, want)
		}
	}
}

func TestDataStaysExact(t *testing.T) {
	p := mustCompile(t, "var P: symmetric(2)\nP >= 0\nA = [0.1 0; 1/3 0.7]\nA*P + P*A' <= 0")
	for k, want := range [][]float64{{0.5, 0, 0, 0.5}, {-0.1, 0, -1.0 / 3, -0.7}} {
		terms := p.Problem.Blocks[k].Terms
		if len(terms) != 1 || !slices.Equal(terms[0].L.Data, want) || !slices.Equal(terms[0].R.Data, dense.Identity(2).Data) {
			t.Errorf("block %d has the terms %v, want L = %v and R = I", k, terms, want)
		}
	}
}

func TestBlocksKnowTheirConstraints(t *testing.T) {
	p := mustCompile(t, plant+"import control\nbound = norm(x)\nfirst: bound < 1\nbound <= 2\nstable(A)\nminimize bound - 3*logdet(P)")
	var got []string
	for _, b := range p.Problem.Blocks {
		name := "objective"
		if b.Owner >= 0 {
			name = p.Constraints[b.Owner].Name
		}
		if b.Owner < 0 || p.Constraints[b.Owner].Line != 15 {
			got = append(got, fmt.Sprint(name, " ", b.Strict, " ", b.LogDet))
		}
	}
	want := []string{"first true 0", "first false 0", "line 14 false 0", "line 14 false 0", "objective false 3", "objective false 0"}
	if !slices.Equal(got, want) {
		t.Errorf("blocks %q, want %q", got, want)
	}
	if last := p.Constraints[len(p.Constraints)-1]; last.Line != 15 || last.Text != "stable(A)" {
		t.Errorf("a constraint of the library is shown as line %d: %s", last.Line, last.Text)
	}
}

func TestUnknownNames(t *testing.T) {
	p := mustCompile(t, "var t\nvar x: vector(2)\nvar S{1:1}: symmetric(2)\nvar K: skew(3)\nvar D: diagonal(2)\nvar H: hermitian(2)\nvar M: matrix(1, 2)")
	var names []string
	for k := range p.Problem.Cost {
		names = append(names, p.UnknownName(k))
	}
	want := "t x(1) x(2) S{1}(1,1) S{1}(1,2) S{1}(2,2) K(1,2) K(1,3) K(2,3) D(1,1) D(2,2) " +
		"real(H(1,1)) real(H(1,2)) real(H(2,2)) imag(H(1,2)) M(1,1) M(1,2)"
	if got := strings.Join(names, " "); got != want {
		t.Errorf("names %s, want %s", got, want)
	}
}
