package result

import (
	"errors"

	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/lang"
)

// Failure returns the result that reports an error, with its places in a model or a file.
func Failure(err error) *Result {
	r := &Result{Status: Error}
	if diagnostics, ok := errors.AsType[lang.Diagnostics](err); ok {
		for _, d := range diagnostics {
			if d.Severity == lang.Warning {
				r.Warnings = append(r.Warnings, messageOf(d).String())
			} else {
				r.Errors = append(r.Errors, messageOf(d))
			}
		}
	} else if e, ok := errors.AsType[*format.Error](err); ok {
		r.Errors = []Message{{File: e.File, Line: e.Line, Column: e.Column, Message: e.Message, Hint: e.Hint}}
	} else {
		r.Errors = []Message{{Message: err.Error()}}
	}
	return r
}

func messageOf(d lang.Diagnostic) Message {
	m := Message{Message: d.Message, Hint: d.Hint}
	if d.Span.Source != nil {
		m.File, m.Line, m.Column = d.Span.File(), d.Span.Line(), d.Span.Column()
	}
	for _, call := range d.Calls {
		m.Calls = append(m.Calls, call.String())
	}
	return m
}

// String returns "file:line:column: message" on one line, without the parts that are unknown.
func (m Message) String() string {
	if m.File == "" {
		return m.Message
	}
	return (&format.Error{File: m.File, Line: m.Line, Column: m.Column, Message: m.Message}).Error()
}
