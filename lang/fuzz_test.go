package lang_test

import (
	"slices"
	"testing"

	"github.com/lmic-lang/lmic/lang"
)

// FuzzParse checks that any text gives a sound tree, that a Bad comes with an error, and
// that formatting changes no meaning.
func FuzzParse(f *testing.F) {
	for _, c := range expressionCases {
		f.Add([]byte("x = " + c.text))
	}
	for _, c := range statementCases {
		f.Add([]byte(c.text))
	}
	for _, src := range readModels(f, "testdata/*/*.lmi") {
		f.Add(src)
	}
	f.Fuzz(func(t *testing.T, src []byte) {
		file, diagnostics := lang.Parse("m.lmi", src)
		e, more := lang.ParseExpr("e", string(src))
		for _, d := range slices.Concat(diagnostics, more) {
			if d.Span.Line() == 0 || d.Message == "" || d.Error() == "" {
				t.Errorf("incomplete diagnostic %#v", d)
			}
		}
		if (e == nil) != (more.Err() != nil) {
			t.Errorf("ParseExpr gives %s and %v", dump(e), more)
		}
		for _, s := range file.Stmts {
			checkNode(t, s, lang.Span{End: len(file.Source.Text)}, diagnostics.Err() != nil)
		}
		if diagnostics.Err() == nil {
			checkFormat(t, src)
		}
	})
}

// checkNode checks that each node lies within its parent.
func checkNode(t *testing.T, n lang.Node, parent lang.Span, hasErrors bool) {
	span := n.Span()
	if span.Start < parent.Start || span.Start >= span.End || span.End > parent.End {
		t.Errorf("%T spans %d:%d, in %d:%d", n, span.Start, span.End, parent.Start, parent.End)
	}
	if _, bad := n.(*lang.Bad); bad && !hasErrors {
		t.Errorf("%s: Bad without an error", span)
	}
	lang.Inspect(n, func(child lang.Node) bool {
		if child != n {
			checkNode(t, child, span, hasErrors)
		}
		return child == n
	})
}
