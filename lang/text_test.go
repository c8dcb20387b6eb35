package lang_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"

	"github.com/lmic-lang/lmic/lang"
)

func TestColourCodes(t *testing.T) {
	_, diagnostics := lang.Parse("m.lmi", []byte("\x1b[31mvar t\x1b[0m\n"))
	if text := diagnostics.Error(); !strings.Contains(text, "colour code") || strings.Contains(text, "\x1b") {
		t.Errorf("got %q", text)
	}
}

// A model gives the same tree, and its error the same place, however it was saved.
func TestTextAsSaved(t *testing.T) {
	const model = "# Décroissance\nA = [-1 2\n     0 -3]\nvar P: symmetric(2)\ncoûté: A'*P + ...\n  P*A <= 0\nx = 2y\n"
	encode := func(e encoding.Encoding, text string) string {
		out, err := e.NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		return out
	}
	crlf := strings.ReplaceAll(model, "\n", "\r\n")
	typeset := strings.NewReplacer("-", "–", "'", "’", "*", "×", " ", "\u00a0", "...", "…").Replace(model)
	clean, _ := lang.Parse("m.lmi", []byte(model))
	for name, src := range map[string]string{
		"byte-order mark":      "\ufeff" + model,
		"CRLF":                 crlf,
		"CR":                   strings.ReplaceAll(model, "\n", "\r"),
		"tabs":                 strings.ReplaceAll(model, " ", "\t"),
		"Ctrl-Z":               crlf + "\x1a",
		"no last line end":     strings.TrimSuffix(model, "\n"),
		"decomposed":           norm.NFD.String(model),
		"typeset":              typeset,
		"Windows-1252":         encode(charmap.Windows1252, typeset),
		"UTF-16LE":             encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), crlf),
		"UTF-16BE":             encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), model),
		"UTF-16LE with no BOM": encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), typeset),
	} {
		file, diagnostics := lang.Parse("m.lmi", []byte(src))
		if got, want := dumpStmts(file.Stmts), dumpStmts(clean.Stmts); got != want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, want)
		}
		if len(diagnostics) != 1 || diagnostics[0].Span.String() != "m.lmi:7:5" {
			t.Errorf("%s: got %v, want one error at 7:5", name, diagnostics)
		}
	}
}
