// Package stdlib holds the modules that a model can import. They are written in the language itself, and the
// comment above each function is its help.
package stdlib

import (
	"embed"
	"strings"
)

//go:embed *.lmi
var files embed.FS

// Modules returns the names of the modules, in alphabetical order.
func Modules() []string {
	entries, _ := files.ReadDir(".") // the root of an embedded file system always exists
	names := make([]string, len(entries))
	for i, e := range entries {
		names[i] = strings.TrimSuffix(e.Name(), ".lmi")
	}
	return names
}

// Source returns the text of a module, and whether there is one of that name.
func Source(module string) ([]byte, bool) {
	text, err := files.ReadFile(module + ".lmi")
	return text, err == nil
}
