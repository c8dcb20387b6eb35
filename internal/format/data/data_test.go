package data

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/internal/format/jsonvalue"
	"github.com/lmic-lang/lmic/internal/format/text"
	"github.com/lmic-lang/lmic/internal/value"
)

// The values that testdata/generate.py and generate.m save, as JSON.
const (
	a     = `[[1.5, -2, 0], [4, 0, 6]]`
	z     = `{"re": ` + a + `, "im": [[4, 0, 6], [1.5, -2, 0]]}`
	mask  = `[[1, 0, 0], [1, 0, 1]]`
	stack = `[[[0, 1, 2], [3, 4, 5]], [[6, 7, 8], [9, 10, 11]]]`
	plain = `{"A": ` + a + `, "Z": ` + z + `, "S": ` + a + `, "SZ": ` + z + `, "i16": [[-300, 7]], "f32": 0.5, "name": "plant"}`
)

var saved = map[string]string{
	"v4.mat":            plain,
	"v5.mat":            plain,
	"v4-big-endian.mat": `{"A": ` + a + `, "i16": [[-300, 7]]}`,
	"v5-big-endian.mat": `{"A": ` + a + `, "i16": [[-300, 7]]}`,
	"v7.mat": `{"mask": ` + mask + `, "u64": 9.223372036854776e+18, "pages": [[[0, 3], [6, 9]], [[1, 4], [7, 10]], [[2, 5], [8, 11]]], ` +
		`"rows": ["ab", "c"], "greek": "γ₁", "plant": {"A": ` + a + `, "inner": {"k": 2}}, "As": [` + a + `, "x"], ` +
		`"plants": [{"k": 1}, {"k": 2}], "bad": null, "none": null}`,
	"octave-v7.mat": `{"A": ` + a + `, "mask": ` + mask + `, "zero": [[0, 0], [0, 0]], "c": [` + a + `, ["γ"], null], "s": {"k": -3}}`,
	"object.mat":    `{"sys": null}`,
	"fortran.npy":   a,
	"plain.npz":     `{"A": ` + a + `, "Z": ` + z + `, "x": [0, 1, 2], "k": 2, "name": "plänt"}`,
	"compressed.npz": `{"mask": ` + mask + `, "half": [0.0999755859375, -5.960464477539063e-08], "i8": -1, "Z": ` + z + `, "pages": ` + stack +
		`, "fortran": ` + stack + `, "bad": null, "none": null, "objects": null, "records": null, "dates": null}`,
}

func fixture(t testing.TB, name string) []byte {
	content, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func wantJSON(t *testing.T, name string, content []byte, want string) {
	t.Helper()
	v, err := Parse(name, content)
	if got := string(jsonvalue.Append(nil, v)); err != nil || got != want {
		t.Errorf("%s: error %v\n got %s\nwant %s", name, err, got, want)
	}
}

func TestSavedFiles(t *testing.T) {
	for name, want := range saved {
		content := fixture(t, name)
		wantJSON(t, name, content, want)

		var zipped bytes.Buffer
		w := gzip.NewWriter(&zipped)
		if _, err := w.Write(content); err != nil || w.Close() != nil {
			t.Fatal("cannot compress")
		}
		wantJSON(t, strings.ToUpper(name)+".GZ", zipped.Bytes(), want)
	}
}

func TestContentOutranksTheExtension(t *testing.T) {
	wantJSON(t, "pipe", fixture(t, "v5.mat"), plain)
	wantJSON(t, "a.npz", fixture(t, "fortran.npy"), a)
	wantJSON(t, "a.npy", fixture(t, "plain.npz"), saved["plain.npz"])
	wantJSON(t, "a.txt", []byte(plain), plain)
	wantJSON(t, "a.dat", []byte("1.5 -2 0\n4 0 6\n"), a)
}

func TestUnusableEntriesSayWhy(t *testing.T) {
	for _, c := range []struct{ file, entry, want string }{
		{"v7.mat", "bad", "entry (1,2) of bad is NaN, not a finite number"},
		{"v7.mat", "none", "none is empty"},
		{"object.mat", "sys", "sys is a MATLAB ss object; save its matrices instead: [A, B, C, D] = ssdata(sys)"},
		{"compressed.npz", "bad", "entry (2,1) of bad is +Inf, not a finite number"},
		{"compressed.npz", "objects", "objects holds pickled Python objects; save it as an array of floats"},
	} {
		path := filepath.Join("testdata", c.file)
		record, err := ReadRecord(path)
		if got, _ := record.Get(c.entry); err != nil || got != value.Unsupported(path+": "+c.want) {
			t.Errorf("%s of %s: got %v, %v", c.entry, c.file, got, err)
		}
	}
	if _, err := ReadRecord("testdata/fortran.npy"); err == nil || !strings.Contains(err.Error(), "without a name") {
		t.Errorf("got %v", err)
	}
}

func npyFile(descr, shape, body string) []byte {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': %s}", descr, shape)
	return append(binary.LittleEndian.AppendUint16([]byte("\x93NUMPY\x01\x00"), uint16(len(header))), header+body...)
}

func TestFaultsAreNamed(t *testing.T) {
	v5, v7 := fixture(t, "v5.mat"), fixture(t, "v7.mat")
	patched := func(content []byte, at int, with string) []byte {
		content = bytes.Clone(content)
		copy(content[at:], with)
		return content
	}
	const firstDimensions = 160 // of v5.mat
	for _, c := range []struct {
		name    string
		content []byte
		want    string
	}{
		{"f.mat", nil, "the file is empty"},
		{"f.mat", []byte("1 2\n3 4\n"), "this is not a MAT-file"},
		{"f.mat", []byte("# Created by Octave 7.3.0\n"), "this file is in Octave's own format, which lmic does not read: save it with -v7"},
		{"f.mat", patched(v5, 124, "\x00\x02"), "this is a version 7.3 (HDF5) MAT-file, which lmic does not read: save it with -v7"},
		{"f.mat", v5[:200], "the file is truncated, in variable A"},
		{"f.mat", v7[:len(v7)-5], "the file is truncated, after variable bad"},
		{"f.mat", patched(v7, len(v7)-1, "?"), "the file is damaged, after variable bad"},
		{"f.mat", patched(v5, firstDimensions, "\x00\x00\x00\x7f\x00\x00\x00\x7f"), "the file is damaged, in variable A"},
		{"f.mat", patched(fixture(t, "v4.mat"), 4, "\x00\x00\x00\x10"), "the file is truncated, in variable A"},
		{"f.npy", []byte("1 2\n"), "this is not a NumPy array"},
		{"f.npy", npyFile("<f8", "(1000000, 1000000)", ""), "the array is truncated: its header claims the shape (1000000, 1000000), but 0 bytes follow"},
		{"f.npy", npyFile("<f8", "(-1,)", ""), "the array's header is damaged"},
		{"f.npy", npyFile("<f8", "(0, 99999999999)", ""), "the array is empty"},
		{"f.npy", npyFile("|u1", "(5001, 5000)", string(make([]byte, 5001*5000))), "the array holds 25005000 entries, past the limit"},
		{"f.npy", npyFile("|u1", "(1,)", "ab"), "more data follows the array"},
		{"f.npy", npyFile("<f2", "(1,)", "\x01\x7c"), "entry (1,1) of the array is NaN"},
		{"f.npz", fixture(t, "plain.npz")[:500], "the file is truncated"},
		{"f.npz", patched(fixture(t, "plain.npz"), 200, "?"), "A: the array is damaged"},
	} {
		if _, err := Parse(c.name, c.content); err == nil || !strings.HasPrefix(err.Error(), c.name+": "+c.want) {
			t.Errorf("got %v\nwant %s", err, c.want)
		}
	}
}

// A MAT-file has no mark at its end, so one cut between variables reads as a shorter file.
func TestTruncationNeverChangesAValue(t *testing.T) {
	for name, whole := range saved {
		content := fixture(t, name)
		for n := range content {
			v, err := Parse(name, content[:n])
			if got := string(jsonvalue.Append(nil, v)); err == nil && !strings.HasPrefix(whole, strings.TrimSuffix(got, "}")) {
				t.Fatalf("%d bytes of %s read as %s", n, name, got)
			}
		}
	}
}

func TestNamesBecomeUsable(t *testing.T) {
	long := strings.Repeat("n", 70)
	var record value.Record
	for _, name := range []string{"P{2}", "P_2", "f.P", "γ", "Δ_1", "é", "_x", "case", "P(2)", long, long + "n", "{}"} {
		record = append(record, value.Field{Name: name})
	}
	want := []string{"P_2_2", "P_2", "f_P", "gamma", "Delta_1", "u00E9", "x_x", "xcase", "P_2_3", long[:63], long[:61] + "_2", "x"}
	if got := usableNames(record, matlabName); !reflect.DeepEqual(got, want) {
		t.Errorf("got %q", got)
	}
}

// wellFormed reports whether every matrix in v is as large as it says, finite and not empty.
func wellFormed(v value.Value) bool {
	ok := v != nil
	switch v := v.(type) {
	case *value.Matrix:
		ok = len(v.Re) > 0 && len(v.Re) == v.Rows*v.Cols && (v.Im == nil || len(v.Im) == len(v.Re))
		for _, x := range append(v.Im, v.Re...) {
			ok = ok && text.Finite(x)
		}
	case value.List:
		for _, item := range v {
			ok = ok && wellFormed(item)
		}
	case value.Record:
		for _, f := range v {
			ok = ok && wellFormed(f.Value)
		}
	}
	return ok
}

// fuzz checks that a file is refused, or gives values that can be written and read again.
func fuzz(f *testing.F, ext string, write func(io.Writer, value.Record) error) {
	for name := range saved {
		if filepath.Ext(name) == ext {
			f.Add(fixture(f, name))
		}
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		v, err := Parse("f"+ext, content)
		if _, ok := errors.AsType[*format.Error](err); ok {
			return
		}
		if err != nil || !wellFormed(v) {
			t.Fatalf("got %v, %v", v, err)
		}
		var out bytes.Buffer
		if err := write(&out, value.Record{{Name: "v", Value: v}, {Name: "k", Value: value.Scalar(1)}}); err != nil {
			t.Fatal(err)
		}
		if _, err := Parse("f", out.Bytes()); err != nil && !strings.Contains(err.Error(), "the limit") {
			t.Fatal(err)
		}
	})
}

func FuzzMAT(f *testing.F) {
	var nested bytes.Buffer // uncompressed, so that mutations reach inside cells and structs
	if err := WriteMAT(&nested, result(f)); err != nil {
		f.Fatal(err)
	}
	f.Add(nested.Bytes())
	fuzz(f, ".mat", WriteMAT)
}

func FuzzNPY(f *testing.F) {
	f.Add(npyFile("<c8", "(1, 1, 1)", "12345678"))
	f.Add(npyFile(">U1", "()", "\x00\x00\x00a"))
	fuzz(f, ".npy", WriteNPZ)
}

func FuzzNPZ(f *testing.F) { fuzz(f, ".npz", WriteNPZ) }
