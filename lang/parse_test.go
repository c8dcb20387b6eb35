package lang_test

import (
	"testing"

	"github.com/lmic-lang/lmic/lang"
)

var expressionCases = []struct{ text, want string }{
	// Precedence.
	{"-2^2", "(- (2 ^ 2))"},
	{"2^-1", "(2 ^ (- 1))"},
	{"2^3^2", "((2 ^ 3) ^ 2)"},
	{"2^-3^2", "((2 ^ (- 3)) ^ 2)"},
	{"a^b'", "(' (a ^ b))"},
	{"a'^b(1)", "((' a) ^ b(1))"},
	{"-a'*b", "((- (' a)) * b)"},
	{"a - b + c*d/e", "(a - b + (c * d / e))"},
	{`a\b.*c./d`, `(a \ b .* c ./ d)`},
	{"a*-b - -c", "((a * (- b)) - (- c))"},
	{"a.''", "(' (.' a))"},
	{"1:n-1", "(1:_:(n - 1))"},
	{"n:-1:1", "(n:(- 1):1)"},
	{"a < 1:3", "(a < (1:_:3))"},
	{"not a == b and c or d ~= e", "(((not (a == b)) and c) or (d != e))"},
	{"a || b && not c", "(a or (b and (not c)))"},

	// Numbers and strings.
	{"[2 .5 5. 1e-3 1.0D+00 3i 1j 1.e2 1E2i 007]", "[2, 0.5, 5, 0.001, 1, 3i, 1i, 100, 100i, 7]"},
	{"1./x + 2.*x + 2.^x + 2.' + 2. * x", "((1 ./ x) + (2 .* x) + (2 .^ x) + (.' 2) + (2 * x))"},
	{"1...\n+ 2", "(1 + 2)"},
	{`{"a""b", "C:\data\p.mat", "50% # [", ""}`, `{«a"b», «C:\data\p.mat», «50% # [», «»}`},

	// Spacing in brackets.
	{"[1 -2]", "[1, (- 2)]"},
	{"[1 - 2]", "[(1 - 2)]"},
	{"[1-2 1- 2 1 + -2]", "[(1 - 2), (1 - 2), (1 + (- 2))]"},
	{"[k (k+1) k(k +1)]", "[k, (k + 1), k((k + 1))]"},
	{"[M' M' -M']", "[(' M), (' M), (- (' M))]"},
	{"[a [b c] a[1, 2] P{i -1}]", "[a, [b, c], a[1, 2], P{(i - 1)}]"},
	{"[1 2\n 3 4]", "[1, 2; 3, 4]"},
	{"[\n1, 2,; % first\n\n 3, 4,\n;]", "[1, 2; 3, 4]"},
	{"[1 2 ... more\n % a remark\n 3 -4]", "[1, 2, 3, (- 4)]"},
	{"[1 ...\n-2 - ...\n3]", "[1, ((- 2) - 3)]"},
	{"[a +\n b, c]", "[(a + b), c]"},
	{"[f(a,\n b) c]", "[f(a, b), c]"},
	{"[1 : 3 5]", "[(1:_:3), 5]"},
	{"[]", "[]"},
	{"[ ; ]", "[]"},
	{"{}", "{}"},
	{"{A + E, A -E,\n B\n C; D,\n}", "{(A + E), A, (- E), B, C, D}"},
	{"{A\n-B\n- C}", "{A, ((- B) - C)}"},

	// Lone stars.
	{"[w L; * Q]", "[w, L; *, Q]"},
	{"[a b c; * -d e; * * -f]", "[a, b, c; *, (- d), e; *, *, (- f)]"},
	{"[a * *; b c *\n d e f]", "[a, *, *; b, c, *; d, e, f]"},
	{"[a, *; b * c, d *e]", "[a, *; (b * c), (d * e)]"},
	{"[a ⋆; b ∗]", "[a, *; b, *]"},

	// Indices and fields.
	{"Y(1:2, :)", "Y((1:_:2), :)"},
	{"x([1 end-1], end)", "x([1, (end - 1)], end)"},
	{"x(1,\nend\n)", "x(1, end)"},
	{"As{end}(1)'", "(' As{end}(1))"},
	{"plant.output.A*f()", "(plant.output.A * f())"},
	{"s.t.*x", "(s.t .* x)"},

	// Pasted text.
	{"F0ᵀ + x1·F1’ − x2×F2′ ⪯ λ*I", "(((' F0) + (x1 * (' F1)) - (x2 * (' F2))) <= (λ * I))"},
	{"a ≤ b ≼ c ≺ d ≥ e ⪰ f ≽ g ≻ h", "(a <= b <= c < d >= e >= f >= g > h)"},
	{"[1\u00a0–2\u20091e−3 A ᵀ]", "[1, (- 2), 0.001, (' A)]"},
	{"[1 -\u200b2]", "[1, (- 2)]"},
	{"norm(X, “fro”) + norm(x, ∞)", "(norm(X, «fro») + norm(x, inf))"},
	{"[coeﬃcient de\u0301cay de\u00adcay 𝐴 x₁ µ ∆ 𝒜 ϕ]", "[coefficient, décay, decay, A, x1, μ, Δ, 𝒜, ϕ]"},
	{"f（a，b）", "f(a, b)"},
}

func TestExpressions(t *testing.T) {
	for _, c := range expressionCases {
		e, diagnostics := lang.ParseExpr("e", c.text)
		if diagnostics != nil {
			t.Errorf("%q: %v", c.text, diagnostics)
		} else if got := dump(e); got != c.want {
			t.Errorf("%q:\n got %s\nwant %s", c.text, got, c.want)
		}
	}
}

func TestExpressionErrors(t *testing.T) {
	for _, text := range []string{"", " # nothing", "1,5", "1; 2", "x = 1", "[1 2", "1 +", "var", "a, b", "%{\n1"} {
		if e, diagnostics := lang.ParseExpr("e", text); e != nil || diagnostics.Err() == nil {
			t.Errorf("%q: got %s and %v, want an error", text, dump(e), diagnostics)
		}
	}
}

var statementCases = []struct{ text, want string }{
	{"", ""},
	{"a = 1; b = 2, c = 3;;\n", "a = 1 | b = 2 | c = 3"},
	{"a: P = f(x); a: Q, L = f(x); a: [Q, L] = f(x)", "a: P = f(x) | a: Q, L = f(x) | a: Q, L = f(x)"},
	{"n = norm(X', 'fro')", "n = norm((' X), «fro»)"},
	{"Q, L = f(x); [Q, L] = f(x); [~ L] = f(x)", "Q, L = f(x) | Q, L = f(x) | ~, L = f(x)"},
	{"A(1, :) = 0; As{2} = B", "update A(1, :) = 0 | update As{2} = B"},
	{"param A, n = 4", "param A=_, n=4"},
	{"var t, s", "var t=_, s=_: _()"},
	{"var P{1:N},\n Q: matrix(m, n)", "var P=(1:_:N), Q=_: matrix(m, n)"},
	{"minimise(t)\nmaximize [1 2]*x", "min t | max ([1, 2] * x)"},
	{"maximize a by bisection\nminimize a by bisection in -1:2*b", "max a bisect _ _ | min a bisect (- 1) (2 * b)"},
	{"subject to\ns.t.\nsubject to: x >= 0", "st | st | st | _: (x >= 0)"},
	{"minimize t s.t. t >= 0, t <= 1", "min t | st | _: (t >= 0) | _: (t <= 1)"},
	{"decay:\n I <= Y <=\n\n eta*I", "decay: (I <= Y <= (eta * I))"},
	{"(P .>= 0)", "_: (P .>= 0)"},
	{"gain: bound(A, g); f()", "gain: bound(A, g) | _: f()"},
	{"x =\n 1 + # one\n 2", "x = (1 + 2)"},
	{"output K = L/Q,\n P = Q, R", "output K=(L / Q), P=Q, R=_"},
	{"for i in 1:N\n for A = {B} ; f(A) ; end\nend", "for i (1:_:N) {for A {B} {_: f(A)}}"},
	{"for i = 1:3, x(i) >= x(end) end", "for i (1:_:3) {_: (x(i) >= x(end))}"},
	{"if a\n x = 1\nelseif b\nelse x = 2\nend", "if a {x = 1} if b {} if _ {x = 2}"},
	{"def f(a,\n b = 1)\n if a; return; end\n return a, b\nend", "def f(a=_, b=1) {if a {return } | return a, b}"},
	{"import control\nimport \"mine.lmi\"", "import control false | import mine.lmi true"},
	{"to = by + in*subject; bisection = s.t", "to = (by + (in * subject)) | bisection = s.t"},
	{"for in in in\nend\nminimize by by bisection", "for in in {} | min by bisect _ _"},
	{"a = 1\n%{\n b = [\n %{\n %}\n c\n%}\n%{ no block\nd = 2", "a = 1 | d = 2"},
	{"A = [1 2\u20283 4]", "A = [1, 2; 3, 4]"},
}

func TestStatements(t *testing.T) {
	for _, c := range statementCases {
		file, diagnostics := lang.Parse("m.lmi", []byte(c.text))
		if diagnostics != nil {
			t.Errorf("%q: %v", c.text, diagnostics)
		} else if got := dumpStmts(file.Stmts); got != c.want {
			t.Errorf("%q:\n got %s\nwant %s", c.text, got, c.want)
		}
	}
}

// A faulty statement costs only itself, and tells which names it was to declare.
func TestRecovery(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"A = [1 2\nB = 3", "bad A {} | B = 3"},
		{"[Q, L] = f(2x); y >= 0", "bad Q, L {} | _: (y >= 0)"},
		{"x >= (1 + 2\ny >= 0", "bad  {} | _: (y >= 0)"},
		{"[a b\n c d <= 0\ny >= 0", "bad  {} | _: (y >= 0)"},
		{"x >=\nvar y", "bad  {} | var y=_: _()"},
		{"var P, Q: symmetric(n\nP >= 0", "bad P, Q {} | _: (P >= 0)"},
		{"var P:\nP >= 0", "bad P {} | _: (P >= 0)"},
		{"variable X(n, n)\nP = sdpvar(n n)", "bad X {} | bad P {}"},
		{"decay: A @ P <= 0", "bad decay {}"},
		{"for i in\n x = 1\nend\ny = 2", "bad i {x = 1} | y = 2"},
		{"for i in 1:2\n f(a,\nend", "for i (1:_:2) {bad  {}}"},
		{"if a\n x = 1\nelseif b =\n y = 1\nend", "bad  {x = 1 | y = 1}"},
		{"def f(a)\n x = a\ndef g()\nend", "def f(a=_) {x = a} | def g() {}"},
	} {
		file, diagnostics := lang.Parse("m.lmi", []byte(c.text))
		if got := dumpStmts(file.Stmts); got != c.want || diagnostics.Err() == nil {
			t.Errorf("%q:\n got %s\nwant %s\n%v", c.text, got, c.want, diagnostics)
		}
	}
}

func TestHelp(t *testing.T) {
	file, diagnostics := lang.Parse("m.lmi", []byte(`# The module.
# More.

# Not help.

# Is A stable?
#
#   A'P + PA < 0
def f(A)
end # of f
def g()
end
%{
A block.
%}
def h()
end`))
	if diagnostics != nil {
		t.Fatal(diagnostics)
	}
	if want := "The module.\nMore."; file.Help != want {
		t.Errorf("file: got %q, want %q", file.Help, want)
	}
	for i, want := range []string{"Is A stable?\n\n  A'P + PA < 0", "", "A block."} {
		if got := file.Stmts[i].(*lang.Def).Help; got != want {
			t.Errorf("def %d: got %q, want %q", i, got, want)
		}
	}
	if len(file.Comments) != 8 {
		t.Errorf("got %d comments, want 8", len(file.Comments))
	}
}
