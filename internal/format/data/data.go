// Package data reads the data files of models and writes results, in the formats of MATLAB, NumPy,
// JSON and spreadsheets.
//
// An entry that a model cannot use (an object, an empty matrix, one with a NaN) becomes a
// value.Unsupported whose text names the file and the place, so that the rest of a file stays usable.
package data

import (
	"bytes"

	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/internal/format/jsonvalue"
	"github.com/lmic-lang/lmic/internal/format/npy"
	"github.com/lmic-lang/lmic/internal/format/table"
	"github.com/lmic-lang/lmic/internal/limit"
	"github.com/lmic-lang/lmic/internal/value"
)

// ReadFile reads a data file: a value.Record from .mat and .npz, a matrix or list from .npy, any
// value from .json, and a matrix from a table. Any of them may be gzipped.
func ReadFile(path string) (value.Value, error) {
	content, err := format.ReadFile(path, limit.FileBytes)
	if err != nil {
		return nil, err
	}
	return Parse(path, content)
}

// ReadRecord reads a data file whose entries have names.
func ReadRecord(path string) (value.Record, error) {
	v, err := ReadFile(path)
	if err != nil {
		return nil, err
	}
	record, ok := v.(value.Record)
	if !ok {
		return nil, format.Errorf(path, "the file holds one value without a name, so it cannot set parameters").
			WithHint(`use a .mat or .npz file or a JSON object, or read it in the model: A = load("` + path + `")`)
	}
	return record, nil
}

// Parse is ReadFile for content at hand.
func Parse(name string, content []byte) (value.Value, error) {
	content, err := format.Decompress(name, content, limit.FileBytes)
	if err != nil {
		return nil, err
	}
	c := &converter{file: name}
	switch kind(name, content) {
	case ".mat":
		return c.readMAT(content)
	case ".npy":
		return c.readNPY(content)
	case ".npz":
		return c.readNPZ(content)
	case ".json":
		return jsonvalue.Parse(name, content)
	}
	m, err := table.Parse(name, content)
	if err != nil {
		return nil, err
	}
	return m, nil
}

// kind returns the usual extension of a file's format. The content decides where it can, since a
// pipe has no extension and a file may have the wrong one.
func kind(name string, content []byte) string {
	starts := func(magic string) bool { return bytes.HasPrefix(content, []byte(magic)) }
	switch ext := format.Ext(name); {
	case starts("MATLAB 5.0 MAT-file"), starts("MATLAB 7.3 MAT-file"):
		return ".mat"
	case starts(npy.Magic):
		return ".npy"
	case starts("PK\x03\x04") && ext != ".xlsx" && ext != ".ods":
		return ".npz"
	case bytes.HasPrefix(bytes.TrimSpace(content), []byte("{")):
		return ".json"
	default:
		return ext
	}
}
