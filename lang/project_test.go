package lang_test

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/lmic-lang/lmic/compile"
	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/lang"
)

// TestFormatProject formats every model of the project. Each compiles to the very same
// problem afterwards, and the examples and the library are formatted already.
func TestFormatProject(t *testing.T) {
	const enough = 50
	compiled := 0
	for _, path := range projectModels(t) {
		src, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		published := slices.Contains([]string{"examples", "stdlib"}, strings.Split(filepath.ToSlash(path), "/")[1])
		if _, diagnostics := lang.Parse(path, src); diagnostics.Err() != nil && !published {
			continue
		}
		formatted := checkFormat(t, src)
		if bytes.Equal(formatted, src) {
			src = bytes.ReplaceAll(src, []byte(", "), []byte(" ,\t")) // so that there is something to format
			formatted = checkFormat(t, src)
		} else if published {
			t.Errorf("%s is not formatted: run lmic fmt -w on it", path)
		}
		before, after := problem(t, path, src), problem(t, path, formatted)
		if !reflect.DeepEqual(before, after) {
			t.Errorf("formatting changes the problem of %s", path)
		}
		if before != nil {
			compiled++
		}
	}
	if compiled < enough {
		t.Errorf("only %d models compile", compiled)
	}
}

func projectModels(t *testing.T) (paths []string) {
	err := filepath.WalkDir("..", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
		case entry.Name() == "errors", entry.Name() == "node_modules", entry.Name() == ".git":
			return fs.SkipDir
		case filepath.Ext(path) == ".lmi":
			paths = append(paths, path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return paths
}

// problem returns nil for a model that does not compile, such as one that needs data.
func problem(t *testing.T, path string, src []byte) *conic.Problem {
	file, _ := lang.Parse(path, src)
	p, err := compile.Compile(t.Context(), file, compile.Config{})
	if err != nil {
		return nil
	}
	return p.Problem
}
