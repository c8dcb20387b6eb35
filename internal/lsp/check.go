package lsp

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"go.lsp.dev/protocol"

	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/internal/interp"
	"github.com/lmic-lang/lmic/internal/limit"
	"github.com/lmic-lang/lmic/internal/lower"
	"github.com/lmic-lang/lmic/lang"
)

const (
	// typingPause is how long a text must stand before it is checked.
	typingPause = 40 * time.Millisecond

	// grace is how long a compilation may take to notice that its budget is spent. One
	// factorisation of a large constant cannot be interrupted, and is left to end alone.
	grace = 250 * time.Millisecond

	// maxCompilers bounds the cores and the memory that such leftovers can take.
	maxCompilers = 2
)

// findings is what compiling a document tells.
type findings struct {
	diagnostics lang.Diagnostics
	symbols     map[int]interp.Symbol
	caveat      string // why they may be incomplete
}

const tooLarge = `this model takes too long to check in full as you type; "lmic check" checks all of it`

// check compiles a document and publishes its diagnostics, unless an edit overtakes it.
func (s *server) check(ctx context.Context, d *document) {
	defer close(d.checked)
	select {
	case <-time.After(typingPause):
	case <-ctx.Done():
		return
	}
	limited, cancel := context.WithTimeout(ctx, s.Budget)
	defer cancel()
	done := make(chan findings, 1)
	go func() { done <- s.compile(limited, d) }()
	var found findings
	select {
	case found = <-done:
	case <-time.After(s.Budget + grace):
		found = findings{diagnostics: d.file().Diagnostics, caveat: tooLarge}
	case <-ctx.Done():
		return
	}
	d.symbols = found.symbols

	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.documents[d.uri] == d {
		s.send(protocol.PublishDiagnosticsParams{URI: d.uri, Version: protocol.NewOptional(d.version), Diagnostics: d.present(found)})
	}
}

func (s *server) compile(ctx context.Context, d *document) (found findings) {
	defer func() {
		if cause := recover(); cause != nil {
			found.caveat = fmt.Sprintf("internal error: %v; this is a fault in lmic, not in your model", cause)
		}
	}()
	found.diagnostics = d.file().Diagnostics
	select {
	case s.compilers <- struct{}{}:
		defer func() { <-s.compilers }()
	case <-ctx.Done():
		found.caveat = tooLarge
		return found
	}
	model, err := interp.Run(ctx, d.file(), interp.Config{Editing: true, Files: interp.NewFiles(d.read)})
	if err == nil {
		_, err = lower.Program(ctx, 1, model) // only the coefficients show whether an LMI is symmetric
	} else if model.Halted { // its last fault is the interruption
		model.Diagnostics = model.Diagnostics[:len(model.Diagnostics)-1]
	}
	if err != nil {
		found.caveat = tooLarge
	}
	found.diagnostics, found.symbols = model.Sorted(), map[int]interp.Symbol{}
	for name, symbol := range model.Names {
		found.symbols[name.Span().Start] = symbol
	}
	return found
}

// readRegular refuses pipes and devices: reading one may never end, or take the editor's messages.
func readRegular(path string) ([]byte, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return nil, errors.New("it is not a regular file")
	}
	return format.ReadFile(path, limit.FileBytes)
}

// symbolAt returns what the name at an offset stands for. It does not wait for a long check.
func (d *document) symbolAt(offset int) interp.Symbol {
	const patience = 500 * time.Millisecond
	select {
	case <-d.checked:
		return d.symbols[offset]
	case <-time.After(patience):
		return interp.Symbol{}
	}
}

func (s *server) send(params protocol.PublishDiagnosticsParams) {
	if message, err := encode(&params); err == nil {
		// A failure to write ends the connection, which Serve reports.
		_ = s.conn.Notify(s.ctx, protocol.MethodTextDocumentPublishDiagnostics, message)
	}
}

// present returns findings in the protocol's terms.
func (d *document) present(found findings) []protocol.Diagnostic {
	list := []protocol.Diagnostic{}
	for _, diagnostic := range found.diagnostics {
		list = append(list, d.diagnostic(diagnostic))
	}
	if found.caveat != "" {
		list = append(list, protocol.Diagnostic{Severity: protocol.DiagnosticSeverityInformation, Message: protocol.String(found.caveat)})
	}
	for i := range list {
		list[i].Source = protocol.NewOptional("lmic")
	}
	return list
}

// diagnostic marks the innermost place of a fault that lies in the document: a fault in
// an imported function is shown at its call. The other places are linked.
func (d *document) diagnostic(fault lang.Diagnostic) protocol.Diagnostic {
	out := protocol.Diagnostic{Severity: protocol.DiagnosticSeverityError, Message: protocol.String(fault.Message)}
	if fault.Severity == lang.Warning {
		out.Severity = protocol.DiagnosticSeverityWarning
	}
	if fault.Hint != "" {
		out.Message = protocol.String(fault.Message + "\nhint: " + fault.Hint)
	}
	places := append([]lang.Span{fault.Span}, fault.Calls...)
	marked := slices.IndexFunc(places, func(s lang.Span) bool { return s.Source == d.file().Source })
	for i, place := range places {
		if i == marked {
			out.Range = rangeOf(place)
		} else if location, ok := d.locate(place); ok {
			message := "called from here"
			if i == 0 {
				message = "the fault arises here"
			}
			out.RelatedInformation = append(out.RelatedInformation, protocol.DiagnosticRelatedInformation{Location: location, Message: message})
		}
	}
	return out
}
