package main

import (
	"io"
	"path/filepath"
	"strings"
	"testing"
)

// A file is written back only if its encoding is certain.
func TestFmtEncodings(t *testing.T) {
	const cyrillic = "x=1  # \xc4\xe0\n" // in Windows-1251
	for _, c := range []struct {
		before, after string
		code          int
	}{
		{"\xff\xfex\x00=\x00\xb3\x03\r\x00\n\x00", "x = γ\n", 0},
		{cyrillic, cyrillic, 1},
	} {
		path := filepath.Join(t.TempDir(), "model.lmi")
		writeFile(t, path, c.before)
		var stderr strings.Builder
		code := run(t.Context(), []string{"fmt", "-w", path}, nil, io.Discard, &stderr)
		if got := readFile(t, path); got != c.after || code != c.code {
			t.Errorf("%q: got %q, exit code %d, %s", c.before, got, code, &stderr)
		}
	}
}
