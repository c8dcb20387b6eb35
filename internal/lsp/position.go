package lsp

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf16"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/lmic-lang/lmic/internal/format/outfile"
	"github.com/lmic-lang/lmic/lang"
	"github.com/lmic-lang/lmic/stdlib"
)

// The protocol counts lines from 0, and columns from 0 in UTF-16 code units.

// units returns the length of text in UTF-16.
func units(text string) (n uint32) {
	for _, r := range text {
		n += uint32(utf16.RuneLen(r))
	}
	return n
}

// columnIn returns the column of a byte offset.
func columnIn(text string, offset int) uint32 {
	return units(text[strings.LastIndexByte(text[:offset], '\n')+1 : offset])
}

func positionIn(text string, offset int) protocol.Position {
	return protocol.Position{Line: uint32(strings.Count(text[:offset], "\n")), Character: columnIn(text, offset)}
}

// offsetIn is the inverse of positionIn. A position past the end of its line means that end.
func offsetIn(text string, p protocol.Position) int {
	start := 0
	for range p.Line {
		n := strings.IndexByte(text[start:], '\n')
		if n < 0 {
			return len(text)
		}
		start += n + 1
	}
	var column uint32
	for i, r := range text[start:] {
		if r == '\n' || column >= p.Character {
			return start + i
		}
		column += uint32(utf16.RuneLen(r))
	}
	return len(text)
}

func rangeOf(s lang.Span) protocol.Range {
	line := uint32(s.Line() - 1)
	return protocol.Range{
		Start: protocol.Position{Line: line, Character: columnIn(s.Source.Text, s.Start)},
		End:   protocol.Position{Line: line + uint32(strings.Count(s.Text(), "\n")), Character: columnIn(s.Source.Text, s.End)},
	}
}

// locate returns a place that the editor can open: in the document, in a file that it
// imports, or in a copy of a library module.
func (d *document) locate(s lang.Span) (protocol.Location, bool) {
	if s.Source == nil {
		return protocol.Location{}, false
	}
	address, path := d.uri, s.File()
	if s.Source != d.file().Source {
		var err error
		if slices.Contains(stdlib.Modules(), strings.TrimSuffix(path, ".lmi")) {
			path, err = copyOf(s.Source)
		}
		if err != nil {
			return protocol.Location{}, false
		}
		address = uri.File(path)
	}
	return protocol.Location{URI: address, Range: rangeOf(s)}, true
}

// copyOf writes a library module, which is embedded in the program, to the user's cache.
// Its folder is named after its text, so that two versions of lmic do not share a file.
func copyOf(module *lang.Source) (path string, err error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	digest := sha256.Sum256([]byte(module.Text))
	path = filepath.Join(cache, "lmic", fmt.Sprintf("library-%x", digest[:4]), module.Name)
	if old, err := os.ReadFile(path); err == nil && string(old) == module.Text {
		return path, nil
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return "", err
	}
	return path, outfile.Write(path, []byte(module.Text))
}
