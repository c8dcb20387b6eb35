// Package outfile writes a file whole or not at all, and finds out whether it can before the work
// that fills it begins.
package outfile

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/lmic-lang/lmic/internal/format"
)

// File is an output under construction. What is written goes to a temporary file beside the
// target, which Commit renames into place. A device or pipe is written directly.
type File struct {
	name   string      // as the user gave it
	target string      // the regular file to replace, past any links; empty for a device
	old    fs.FileInfo // of the target, if it exists

	file   *os.File
	buffer *bufio.Writer
	gzip   *gzip.Writer
	err    error // the first failure
}

// Create checks that path can be written. Nothing is on disk until the first write, so a process
// that is killed before then leaves no trace. A path that ends in .gz is compressed.
func Create(path string) (*File, error) {
	f := &File{name: path}
	if err := f.check(); err != nil {
		return nil, f.fail(err)
	}
	return f, nil
}

func (f *File) check() error {
	info, err := os.Stat(f.name)
	switch {
	case f.name == "":
		return errors.New("its name is empty")
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return err
	case info.IsDir():
		return errors.New("it is a folder")
	default:
		if f.file = standardStream(info); f.file != nil {
			return nil
		}
		// Renaming would replace even a read-only file, so ask for permission by opening it.
		file, err := os.OpenFile(f.name, os.O_WRONLY, 0)
		if err != nil || !info.Mode().IsRegular() {
			f.file = file
			return err
		}
		if err := file.Close(); err != nil {
			return err
		}
		f.old = info
	}
	f.target = followLinks(f.name)
	probe, err := f.createTemporary()
	if errors.Is(err, fs.ErrNotExist) {
		return errors.New("its folder does not exist")
	} else if err != nil {
		return err
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}

// standardStream returns standard output or error if it is that file. Replacing the file behind
// /dev/stdout would lose whatever else the process prints.
func standardStream(info fs.FileInfo) *os.File {
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if other, err := stream.Stat(); err == nil && os.SameFile(info, other) {
			return stream
		}
	}
	return nil
}

// followLinks returns where a chain of symbolic links ends, even if nothing is there yet. The
// chain is finite, as os.Stat has been through it.
func followLinks(path string) string {
	for {
		link, err := os.Readlink(path)
		if err != nil {
			return path
		}
		if !filepath.IsAbs(link) {
			folder, _ := filepath.Split(path)
			link = folder + link // not Join, which would cancel ".." against a linked folder
		}
		path = link
	}
}

func (f *File) createTemporary() (*os.File, error) {
	folder, _ := filepath.Split(f.target)
	mode := fs.FileMode(0o666) // less the umask
	if f.old != nil {
		mode = f.old.Mode().Perm()
	}
	name := folder + ".lmic-" + strconv.FormatUint(rand.Uint64(), 36) + ".tmp"
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
}

// Write adds to the content. After a failure, Commit fails too.
func (f *File) Write(p []byte) (int, error) {
	w, err := f.writer()
	if err != nil {
		return 0, err
	}
	n, err := w.Write(p)
	return n, f.fail(err)
}

func (f *File) writer() (w io.Writer, err error) {
	if f.err != nil {
		return nil, f.err
	}
	if f.buffer == nil {
		if f.file == nil {
			if f.file, err = f.createTemporary(); err != nil {
				return nil, f.fail(err)
			}
		}
		const bufferBytes = 64 << 10
		f.buffer = bufio.NewWriterSize(f.file, bufferBytes)
		if strings.EqualFold(filepath.Ext(f.name), ".gz") {
			f.gzip = gzip.NewWriter(f.buffer)
		}
	}
	if f.gzip != nil {
		return f.gzip, nil
	}
	return f.buffer, nil
}

// Commit puts the content in place. If it fails, an existing file is as it was.
func (f *File) Commit() error {
	defer f.Discard()
	if _, err := f.writer(); err != nil {
		return err
	}
	var err error
	if f.gzip != nil {
		err = f.gzip.Close()
	}
	if err := cmp.Or(err, f.buffer.Flush()); err != nil || f.target == "" {
		return f.fail(err)
	}
	if f.old != nil {
		_ = f.file.Chmod(f.old.Mode().Perm()) // undoes the umask, where the file system has modes
	}
	if err := cmp.Or(f.file.Sync(), f.file.Close()); err != nil {
		return f.fail(err)
	}
	if err := os.Rename(f.file.Name(), f.target); err != nil {
		return f.fail(err)
	}
	f.file = nil
	return nil
}

// Discard gives up whatever has not been committed. It may be called any number of times.
func (f *File) Discard() {
	if f.file != nil && f.file != os.Stdout && f.file != os.Stderr {
		_ = f.file.Close()
		if f.target != "" {
			_ = os.Remove(f.file.Name())
		}
	}
	f.file = nil
	_ = f.fail(os.ErrClosed)
}

// fail records err if it is the first failure, and returns the first failure.
func (f *File) fail(err error) error {
	if f.err == nil && err != nil {
		f.err = format.SystemError(f.name, "write", err)
	}
	return f.err
}
