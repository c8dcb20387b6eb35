package lsp_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"go.lsp.dev/uri"

	"github.com/lmic-lang/lmic/internal/lsp"
)

func TestLifeCycle(t *testing.T) {
	c := connect(t, ample)
	refused := func(method string, params object, code int) {
		t.Helper()
		if answer := c.request(method, params); answer.Error == nil || answer.Error.Code != code {
			t.Errorf("%s: got %+v, want error %d", method, answer, code)
		}
	}
	refused("textDocument/hover", c.at(""), -32002)
	var result struct{ Capabilities object }
	c.call("initialize", object{"capabilities": object{}}, &result)
	for _, name := range []string{"hover", "completion", "signatureHelp", "definition", "documentFormatting"} {
		if result.Capabilities[name+"Provider"] == nil {
			t.Errorf("no %s in %v", name, result.Capabilities)
		}
	}
	c.notify("$/unknown", object{})
	c.notify("textDocument/didOpen", object{"textDocument": 7})
	refused("textDocument/rename", object{}, -32601)
	refused("textDocument/hover", c.at(""), -32602)
	refused("textDocument/hover", object{"position": "here"}, -32602)
	c.call("shutdown", nil, new(object))
	refused("textDocument/hover", c.at(""), -32600)
	c.notify("exit", nil)
	c.check(await(c, c.finished))
}

func TestLeavingWithoutShutdown(t *testing.T) {
	for _, leave := range []func(*client){
		func(c *client) { c.notify("exit", nil) },
		func(c *client) { c.check(c.out.Close()) },
	} {
		c := start(t, ample)
		leave(c)
		if err := await(c, c.finished); !errors.Is(err, lsp.ErrNoShutdown) {
			t.Errorf("got %v", err)
		}
	}
}

func TestDiagnostics(t *testing.T) {
	c := start(t, ample)
	for _, test := range []struct {
		text, marked, message string
		severity              int
	}{
		{"var 𝒜, γ\r\n𝒜 + γ >= 𝒜*γ\r\n", "𝒜*γ", "hint: ", 1},
		{"𝒜 = 1 # 😀\n𝒜 ⪯ (𝒜 + 2]", "]", "expected )", 1},
		{"var P: symmetric(2)\n[1 2; 3 4]*P <= 0", "[1 2; 3 4]*P <= 0", "symmetric", 1},
		{"x = [1,5 2,5]", "[1,5 2,5]", "takes a point", 2},
		{"import control\nP = stable([1 2])", "stable([1 2])", "square", 1},
		{`x = load("` + filepath.ToSlash(c.dir) + `")`, "load(", "not a regular file", 1},
	} {
		c.edit(test.text)
		got := c.diagnostics()
		if len(got) != 1 || !strings.HasPrefix(slice(test.text, got[0].Range), test.marked) ||
			!strings.Contains(got[0].Message, test.message) || got[0].Severity != test.severity {
			t.Errorf("%q: got %+v", test.text, got)
		}
	}
	c.edit("x = 2y\nz = nonsense")
	if got := c.diagnostics(); len(got) != 2 {
		t.Errorf("a syntax error and an unknown name give %+v", got)
	}
	c.edit("param A\nvar P: symmetric(rows(A))\nA'*P + P*A < 0")
	if got := c.diagnostics(); got == nil || len(got) != 0 {
		t.Errorf("a param that awaits its data gives %+v", got)
	}
	c.edit("?")
	c.diagnostics()
	c.notify("textDocument/didClose", object{"textDocument": object{"uri": c.model()}})
	if got := c.diagnostics(); len(got) != 0 {
		t.Errorf("closing leaves %+v", got)
	}
}

func TestImportedFile(t *testing.T) {
	c := start(t, ample)
	path := filepath.Join(c.dir, "mine.lmi")
	c.check(os.WriteFile(path, []byte("def twice(x)\n  return 2*y\nend\n"), 0o666))
	c.edit("import \"mine.lmi\"\nz = twice(1)")
	got := c.diagnostics()
	if len(got) != 1 || got[0].Range.Start.Line != 1 || len(got[0].RelatedInformation) != 1 ||
		got[0].RelatedInformation[0].Location != (location{uri.File(path), span{position{1, 11}, position{1, 12}}}) {
		t.Errorf("got %+v", got)
	}
	c.check(os.WriteFile(path, []byte("def twice(x)\n  return 2*x\nend\n"), 0o666))
	c.notify("textDocument/didSave", object{"textDocument": object{"uri": uri.File(path)}})
	if got := c.diagnostics(); len(got) != 0 {
		t.Errorf("after mending: %+v", got)
	}
}

// A model that takes minutes to compile still has its errors shown and its requests answered.
func TestLargeModel(t *testing.T) {
	c := start(t, 200*time.Millisecond)
	const text = "A = ones(300, 300)\nx = 2y\nfor i in 1:100000\n  B = inv(‸A + i*I)\nend"
	var target location
	if c.ask("definition", text, &target); target.Range.End != (position{0, 1}) {
		t.Errorf("got %+v", target)
	}
	got := c.diagnostics()
	if len(got) != 2 || !strings.Contains(got[0].Message, "2*y") || !strings.Contains(got[1].Message, "too long") {
		t.Errorf("got %+v", got)
	}
	c.edit("x = 3y")
	if got := c.diagnostics(); len(got) == 0 || !strings.Contains(got[0].Message, "3*y") {
		t.Errorf("the next text gives %+v", got)
	}
}

// Every request is answered at every keystroke of a model.
func TestTyping(t *testing.T) {
	c := start(t, ample)
	const model = "import control\n# 𝒜 = \"\ndef f(A, b = [1 2])\n  if b{1}: return A.x(end)'\nend\nvar P{1:2}, γ: skew(2)\nl: stable(f(P11, \"a)) ⪯ ...\n dual(l)"
	for i := range model + " " {
		text := model[:i] + cursor
		c.edit(model[:i])
		for _, method := range []string{"completion", "signatureHelp", "definition", "formatting"} {
			c.call("textDocument/"+method, c.at(text), new(any))
		}
		for len(c.notices) > 0 {
			if notice := <-c.notices; strings.Contains(string(notice.Params), "internal error") {
				t.Errorf("%q: %s", text, notice.Params)
			}
		}
	}
	for i := range model {
		c.call("textDocument/hover", c.at(model[:i]+cursor), new(any))
	}
	c.call("textDocument/hover", c.at(model+"\n\n   "), new(any))
}

func TestFormatting(t *testing.T) {
	c := start(t, ample)
	var edits []struct {
		Range   span
		NewText string
	}
	c.ask("formatting", "var  𝒜\r\n𝒜⪰1", &edits)
	if len(edits) != 1 || edits[0].NewText != "var 𝒜\n𝒜 >= 1\n" || edits[0].Range != (span{End: position{1, 4}}) {
		t.Errorf("got %+v", edits)
	}
	for _, text := range []string{"var t\r\n", "var  t\nt >= (1"} {
		if c.ask("formatting", text, &edits); len(edits) != 0 {
			t.Errorf("%q: got %+v", text, edits)
		}
	}
}
