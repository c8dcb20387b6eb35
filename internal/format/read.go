package format

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
)

// ErrTooLarge is the error of ReadAtMost for an input past its bound.
var ErrTooLarge = errors.New("too large")

// Ext returns the extension that tells a file's format: in lower case, and looking past ".gz".
func Ext(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
}

// ReadFile returns the content of a file, decompressed if it is gzipped. It refuses more than
// maxBytes, before or after decompression.
func ReadFile(path string, maxBytes int) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, SystemError(path, "read", err)
	}
	defer f.Close() //nolint:errcheck // nothing was written

	size := 0
	if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
		if info.Size() > int64(maxBytes) {
			return nil, tooLarge(path, "is larger than", maxBytes)
		}
		size = int(info.Size())
	}
	return read(path, f, size, maxBytes)
}

// Read is ReadFile for a stream, such as standard input. The name is for messages.
func Read(name string, r io.Reader, maxBytes int) ([]byte, error) {
	return read(name, r, 0, maxBytes)
}

func read(name string, r io.Reader, size, maxBytes int) ([]byte, error) {
	content, err := ReadAtMost(r, size, maxBytes)
	switch {
	case errors.Is(err, ErrTooLarge):
		return nil, tooLarge(name, "is larger than", maxBytes)
	case err != nil:
		return nil, SystemError(name, "read", err)
	}
	return Decompress(name, content, maxBytes)
}

// Decompress undoes gzip compression, and returns any other content as it is.
func Decompress(name string, content []byte, maxBytes int) ([]byte, error) {
	if !bytes.HasPrefix(content, []byte{0x1f, 0x8b}) {
		return content, nil
	}
	content, err := gunzip(content, maxBytes)
	switch {
	case errors.Is(err, ErrTooLarge):
		return nil, tooLarge(name, "decompresses to more than", maxBytes)
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil, Errorf(name, "the gzip file is truncated").WithHint("copy or download it again")
	case err != nil:
		return nil, Errorf(name, "the gzip file is damaged").WithHint("copy or download it again")
	}
	return content, nil
}

// gunzip decompresses a small file in one pass. It measures a larger one first, so that a refusal
// takes no memory and a success no second copy.
func gunzip(compressed []byte, maxBytes int) ([]byte, error) {
	const smallBytes, usualRatio = 16 << 20, 4
	z, err := gzip.NewReader(bytes.NewReader(compressed))
	if err != nil {
		return nil, err
	}
	counted := &io.LimitedReader{R: z, N: int64(maxBytes) + 1}
	content, err := ReadAtMost(counted, usualRatio*len(compressed), min(smallBytes, maxBytes))
	if !errors.Is(err, ErrTooLarge) {
		return content, err
	}
	if _, err := io.Copy(io.Discard, counted); err != nil {
		return nil, err
	}
	if counted.N == 0 {
		return nil, ErrTooLarge
	}
	if err := z.Reset(bytes.NewReader(compressed)); err != nil {
		return nil, err
	}
	return ReadAtMost(z, maxBytes+1-int(counted.N), maxBytes)
}

// ReadAtMost reads r to its end, expecting about size bytes, and fails with ErrTooLarge past
// maxBytes. It gathers pieces instead of growing one buffer, so a refusal costs only maxBytes.
func ReadAtMost(r io.Reader, size, maxBytes int) ([]byte, error) {
	const smallestPiece = 512
	var pieces [][]byte
	piece := make([]byte, 0, min(size, maxBytes)+smallestPiece)
	for total := 0; ; {
		n, err := r.Read(piece[len(piece):cap(piece)])
		piece, total = piece[:len(piece)+n], total+n
		switch {
		case total > maxBytes:
			return nil, ErrTooLarge
		case err == io.EOF && pieces == nil:
			return piece, nil
		case err == io.EOF:
			return bytes.Join(append(pieces, piece), nil), nil
		case err != nil:
			return nil, err
		case len(piece) == cap(piece):
			pieces = append(pieces, piece)
			piece = make([]byte, 0, min(total, maxBytes-total)+smallestPiece)
		}
	}
}

func tooLarge(name, verb string, maxBytes int) *Error {
	return Errorf(name, "the file %s the limit of %d MiB", verb, maxBytes>>20)
}
