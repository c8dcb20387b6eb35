package lang_test

import (
	"bytes"
	"flag"
	"math/rand/v2"
	"os"
	"regexp"
	"strings"
	"testing"
	"unicode"

	"github.com/lmic-lang/lmic/lang"
)

var update = flag.Bool("update", false, "write the .golden files")

func TestFormat(t *testing.T) {
	for name, src := range readModels(t, "testdata/format/*.lmi") {
		got := checkFormat(t, src)
		golden := strings.TrimSuffix(name, ".lmi") + ".golden"
		if *update {
			if err := os.WriteFile(golden, got, 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if want, err := os.ReadFile(golden); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s: %v; got\n%s", golden, err, got)
		}
	}
}

func TestFormatRefusesErrors(t *testing.T) {
	if out, err := lang.Format("m.lmi", []byte("x = 1\ny = (2")); out != nil || err == nil || !strings.Contains(err.Error(), "m.lmi:2:5") {
		t.Errorf("got %q and %v", out, err)
	}
}

// checkFormat formats a model that has no errors, and checks that the result is a fixed
// point with the same tree, comments and help.
func checkFormat(t *testing.T, src []byte) []byte {
	t.Helper()
	before, _ := lang.Parse("before", src)
	once, err := lang.Format("before", src)
	if err != nil {
		t.Fatal(err)
	}
	twice, err := lang.Format("after", once)
	if err != nil || !bytes.Equal(once, twice) {
		t.Fatalf("%q\nbecomes\n%q\nand then\n%q\n%v", src, once, twice, err)
	}
	after, _ := lang.Parse("after", once)
	if a, b := dumpStmts(before.Stmts), dumpStmts(after.Stmts); a != b {
		t.Fatalf("%q\nbecomes\n%q\nso that\n%s\nbecomes\n%s", src, once, a, b)
	}
	if a, b := commentWords(before), commentWords(after); a != b {
		t.Fatalf("%q\nbecomes\n%q\nso that the comments\n%s\nbecome\n%s", src, once, a, b)
	}
	return once
}

func commentWords(f *lang.File) string {
	blank := func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }
	return join(f.Comments, "|", func(c lang.Span) string {
		return strings.Join(strings.FieldsFunc(strings.TrimLeft(c.Text(), "#"), blank), "")
	})
}

// TestFormatProperties formats random models, laid out in every way that the reader allows.
func TestFormatProperties(t *testing.T) {
	g := generator{rand.New(rand.NewPCG(1, 2))}
	const models, enough = 2000, 400
	valid := 0
	for range models {
		src := []byte(g.model())
		if _, diagnostics := lang.Parse("random", src); diagnostics.Err() == nil {
			checkFormat(t, src)
			valid++
		}
	}
	if valid < enough {
		t.Errorf("only %d of %d random models were valid", valid, models)
	}
}

// generator writes models with white space, breaks and comments between any two tokens.
// Where these matter the model changes its meaning or is invalid.
type generator struct{ *rand.Rand }

func (g generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g generator) spread(tokens ...string) string {
	var b strings.Builder
	for _, token := range tokens {
		b.WriteString(token)
		if g.IntN(12) == 0 {
			b.WriteString(g.pick("\n", " # c\n", "...\n", " ... c\n % d\n", "\n\n # e\n"))
		} else {
			b.WriteString(g.pick("", "", " "))
		}
	}
	return b.String()
}

func (g generator) expr(depth int) string {
	if depth == 0 {
		return g.pick("a", "γ", "1", "5.", ".5e−3", "2i", "s.t")
	}
	x, y := g.expr(g.IntN(depth)), g.expr(depth-1)
	switch g.IntN(8) {
	case 0:
		return g.spread(g.pick("-", "+", "−"), y)
	case 1:
		return g.spread(y, g.pick("'", ".'", "ᵀ"))
	case 2:
		return g.spread(g.pick("(", "f(", "f(:,"), y, ")")
	case 3:
		return g.spread("{", x, g.pick(",", " ", ";"), y, "}")
	case 4, 5:
		return g.spread("[", x, g.pick(",", " ", ";", "\n", "; * ", " *\n"), y, g.pick("", ";", " 1", "\n*, a"), "]")
	}
	return g.spread(x, g.pick("+", "-", "*", ".*", "/", "^", ":", " and "), y)
}

func (g generator) model() string {
	e := g.expr(1 + g.IntN(3))
	return g.pick("", "# top\n", "s.t. ", "b = 1;") + g.pick(
		g.spread("x", "=", e), g.spread("l", ":", e, "<=", "0"), g.spread("output ", "a", "=", e, ",", "b"),
		g.spread("for ", "i", "=", e, ";", "f(i)", ";", "end"), g.spread("var ", "P", "{", e, "}", ":", "skew", "(", e, ")"))
}

// TestFormatManual runs the example in the manual: its first two blocks of text.
func TestFormatManual(t *testing.T) {
	page, err := os.ReadFile("../docs/editors.md")
	if err != nil {
		t.Fatal(err)
	}
	blocks := regexp.MustCompile("(?s)```text\n(.*?)```").FindAllSubmatch(page, 2)
	if got := checkFormat(t, blocks[0][1]); !bytes.Equal(got, blocks[1][1]) {
		t.Errorf("got\n%s", got)
	}
}
