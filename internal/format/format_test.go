package format

import (
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
)

func compress(t *testing.T, content []byte) []byte {
	var b bytes.Buffer
	z := gzip.NewWriter(&b)
	if _, err := z.Write(content); err != nil || z.Close() != nil {
		t.Fatal("cannot compress")
	}
	return b.Bytes()
}

func TestReadFile(t *testing.T) {
	const most = 1 << 20
	full := bytes.Repeat([]byte("1 2\n"), most/4)
	over := append(bytes.Clone(full), '3')
	zipped := compress(t, full)
	damaged := bytes.Clone(zipped)
	damaged[len(damaged)-6] ^= 1 // in the checksum
	for name, c := range map[string]struct {
		content []byte
		want    string
	}{
		"plain":     {full, ""},
		"gzipped":   {zipped, ""},
		"large":     {over, "the file is larger than the limit of 1 MiB"},
		"bomb":      {compress(t, over), "the file decompresses to more than the limit of 1 MiB"},
		"truncated": {zipped[:len(zipped)/2], "the gzip file is truncated"},
		"damaged":   {damaged, "the gzip file is damaged"},
	} {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, c.content, 0o600); err != nil {
			t.Fatal(err)
		}
		check := func(got []byte, err error) {
			if c.want == "" && (err != nil || !bytes.Equal(got, full)) ||
				c.want != "" && (err == nil || !strings.HasPrefix(err.Error(), path+": "+c.want)) {
				t.Errorf("%s: %d bytes, error %v", name, len(got), err)
			}
		}
		check(ReadFile(path, most))
		check(Read(path, iotest.HalfReader(bytes.NewReader(c.content)), most))
	}
}

func TestDecompressLargeFileOfTwoMembers(t *testing.T) {
	half := bytes.Repeat([]byte("0 1\n"), 9<<18)
	member := compress(t, half)
	got, err := Decompress("f", bytes.Repeat(member, 2), 2*len(half))
	if err != nil || !bytes.Equal(got, bytes.Repeat(half, 2)) {
		t.Errorf("%d bytes, error %v", len(got), err)
	}
}

func TestMissingFileIsNamedOnce(t *testing.T) {
	_, err := ReadFile("absent.csv", 1)
	if err == nil || !strings.HasPrefix(err.Error(), "absent.csv: cannot read the file: ") || strings.Count(err.Error(), "absent") != 1 {
		t.Errorf("got %v", err)
	}
}

func TestErrorAtCountsCharacters(t *testing.T) {
	src := []byte("a\nγδ x")
	got := ErrorAt("f", src, len(src)-1, "found %s", Quote(src[len(src)-1:])).WithHint("remove it").Error()
	if want := "f:2:4: found \"x\"\n  hint: remove it"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestExt(t *testing.T) {
	for path, want := range map[string]string{"a.b/M.DAT-S.GZ": ".dat-s", "A.Csv": ".csv", "a.b/m": "", "m.gz": ""} {
		if got := Ext(path); got != want {
			t.Errorf("Ext(%q) = %q, want %q", path, got, want)
		}
	}
}
