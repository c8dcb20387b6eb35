// Package format holds what the readers and writers of all file formats share: the error that
// names a place in a file, and reading within a size limit.
package format

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strconv"
	"unicode/utf8"
)

// Error is a fault in a file. Line and Column count from 1, in characters, and are 0 where they do
// not apply, as in a binary file.
type Error struct {
	File         string
	Line, Column int
	Message      string
	Hint         string
}

// Errorf returns an error about a file as a whole.
func Errorf(file, format string, args ...any) *Error {
	return &Error{File: file, Message: fmt.Sprintf(format, args...)}
}

// ErrorAt returns an error at a byte offset of src, the decoded text of the file.
func ErrorAt(file string, src []byte, offset int, format string, args ...any) *Error {
	e := Errorf(file, format, args...)
	before := src[:min(offset, len(src))]
	e.Line = 1 + bytes.Count(before, []byte{'\n'})
	e.Column = 1 + utf8.RuneCount(before[bytes.LastIndexByte(before, '\n')+1:])
	return e
}

// WithHint sets the hint and returns e.
func (e *Error) WithHint(hint string) *Error {
	e.Hint = hint
	return e
}

// Error returns "file:line:column: message", and the hint on a second line.
func (e *Error) Error() string {
	s := e.File
	if e.Line > 0 {
		s += ":" + strconv.Itoa(e.Line)
		if e.Column > 0 {
			s += ":" + strconv.Itoa(e.Column)
		}
	}
	s += ": " + e.Message
	if e.Hint != "" {
		s += "\n  hint: " + e.Hint
	}
	return s
}

// SystemError reports that the operating system failed an action, such as "read", on a file.
func SystemError(file, action string, err error) *Error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	} else if e, ok := errors.AsType[*os.LinkError](err); ok {
		err = e.Err
	}
	return Errorf(file, "cannot %s the file: %v", action, err)
}

// Quote quotes a piece of a file for a message, cut short if it is long.
func Quote(piece []byte) string {
	const longest = 40
	if piece = piece[:min(len(piece), utf8.UTFMax*(longest+1))]; utf8.RuneCount(piece) <= longest {
		return strconv.Quote(string(piece))
	}
	return fmt.Sprintf("%.*q…", longest, piece)
}
