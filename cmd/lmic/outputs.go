package main

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/internal/format/outfile"
)

// outputs are the files that a command will write. They are all opened before the work starts, so
// that a bad path costs nothing, and each replaces its target only once it is complete.
type outputs map[string]*outfile.File

// openOutputs opens the paths that are not empty. None may be an input, or another of them.
func openOutputs(inputs []string, paths ...string) (outputs, error) {
	files := outputs{}
	for k, path := range paths {
		if path == "" {
			continue
		}
		same := func(other string) bool { return other != "" && sameFile(path, other) }
		var err error
		switch {
		case slices.ContainsFunc(inputs, same):
			err = format.Errorf(path, "the output would overwrite an input").WithHint("choose another name")
		case slices.ContainsFunc(paths[:k], same):
			err = format.Errorf(path, "two outputs would go to this one file").WithHint("choose another name")
		default:
			files[path], err = outfile.Create(path)
		}
		if err != nil {
			delete(files, path)
			files.discard()
			return nil, err
		}
	}
	return files, nil
}

// write fills and commits the file at path, unless path is empty.
func (files outputs) write(path string, content func(io.Writer) error) error {
	if path == "" {
		return nil
	}
	if err := content(files[path]); err != nil {
		return inFile(path, err)
	}
	return files[path].Commit()
}

// discard drops the files that were not written, and leaves their targets as they were.
func (files outputs) discard() {
	for _, f := range files {
		f.Discard()
	}
}

// inFile gives an error the name of the file that it is about, unless it has one.
func inFile(path string, err error) error {
	if e, ok := errors.AsType[*format.Error](err); ok {
		if e.File == "" {
			e.File = path
		}
		return e
	}
	return format.Errorf(path, "%v", err)
}

// sameFile sees through links and other spellings of a path, and works before the files exist.
func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return os.SameFile(infoA, infoB)
	}
	absA, errA := filepath.Abs(a)
	absB, errB := filepath.Abs(b)
	return errA == nil && errB == nil && absA == absB
}

// checkExtension refuses the path given to a flag unless it is empty or has one of the extensions.
func checkExtension(flag, path string, extensions ...string) error {
	if path == "" || slices.Contains(extensions, format.Ext(path)) {
		return nil
	}
	return usageErrorf("%s %s: the name must end in %s", flag, path, alternatives(extensions))
}

func writeText(w io.Writer, text string) error {
	_, err := io.WriteString(w, text)
	return err
}
