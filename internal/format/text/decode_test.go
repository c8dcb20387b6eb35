package text

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestDecodeUndoesEveryEncoding(t *testing.T) {
	const want = "# Größe – café\nA = [1 2\n     3 4]\n"
	encodings := []encoding.Encoding{unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252}
	encodings = append(append(encodings, unicode.All...), utf32.All...)
	encodings = append(encodings, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM))
	for _, e := range encodings {
		for _, lineEnd := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
			for _, fileEnd := range []string{"", "\x1a", "\x1a\r\n"} {
				src, err := e.NewEncoder().String(strings.ReplaceAll(want, "\n", lineEnd) + fileEnd)
				if err != nil {
					t.Fatal(err)
				}
				if got := string(Decode([]byte(src))); got != want {
					t.Errorf("%v, %q, %q: got %q", e, lineEnd, fileEnd, got)
				}
			}
		}
	}
}

func TestDecodeOddFiles(t *testing.T) {
	for src, want := range map[string]string{
		"":                   "",
		"1\x00":              "1",
		"γ \xe9":             "γ é",
		"\ufeffa\n\ufeffb\n": "a\nb\n",
		"\xff\xfe1\x002":     "1\ufffd",
		"\x00\x00\x00\x00":   "\x00\x00\x00\x00",
		"one\x00two, three":  "one\x00two, three",
	} {
		if got := string(Decode([]byte(src))); got != want {
			t.Errorf("Decode(%q) = %q, want %q", src, got, want)
		}
	}
}

func TestDecodeLeavesCleanTextInPlace(t *testing.T) {
	src := []byte("var γ\nminimize γ\n")
	if got := Decode(src); len(got) != len(src) || &got[0] != &src[0] {
		t.Errorf("clean text was copied: %q", got)
	}
}
