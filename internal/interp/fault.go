package interp

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/lang"
)

const (
	// maxDiagnostics is the number of faults and warnings that a reader can still use.
	maxDiagnostics = 100
	// maxCalls is the number of call sites that a diagnostic shows.
	maxCalls = 8
)

// fault is an error in the model on its way to a report.
type fault struct {
	span          lang.Span
	message, hint string
	site          *callSite // the calls that led to span, if hasSite; otherwise those in progress
	hasSite       bool
	needsConstant bool // the fault is only that a value depends on the variables
	fatal         bool // a limit was passed, so the run ends
}

func faultAt(span lang.Span, format string, args ...any) *fault {
	return &fault{span: span, message: fmt.Sprintf(format, args...)}
}

func (f *fault) withHint(format string, args ...any) *fault {
	f.hint = fmt.Sprintf(format, args...)
	return f
}

func (f *fault) from(site *callSite) *fault {
	f.site, f.hasSite = site, true
	return f
}

func (f *fault) halting() *fault {
	f.fatal = true
	return f
}

// fileFault reports at span why a file cannot be used.
func fileFault(span lang.Span, err error) *fault {
	message, hint, _ := strings.Cut(err.Error(), "\n")
	if e, ok := errors.AsType[*format.Error](err); ok {
		hint = e.Hint
	}
	return &fault{span: span, message: message, hint: hint}
}

// asFault turns the value of a panic into a fault. The numerical libraries panic on some extreme data.
func asFault(recovered any, span lang.Span) *fault {
	if f, ok := recovered.(*fault); ok {
		return f
	}
	return faultAt(span, "%s cannot be worked out", Quote(span)).withHint("the computation ended with: %v", recovered)
}

// callSite is a call in progress, or the import of a file.
type callSite struct {
	span   lang.Span
	parent *callSite
}

// spans returns the calls, innermost first. Of a deep recursion it keeps both ends.
func (s *callSite) spans() []lang.Span {
	var spans []lang.Span
	for ; s != nil; s = s.parent {
		if len(spans) == maxCalls {
			spans = slices.Delete(spans, maxCalls/2, maxCalls/2+1)
		}
		spans = append(spans, s.span)
	}
	return spans
}

// guarded runs f, and reports whether it raised no fault.
func (in *interpreter) guarded(span lang.Span, f func()) (ok bool) {
	defer func() {
		if r := recover(); r != nil {
			in.report(asFault(r, span))
		}
	}()
	f()
	return true
}

func (in *interpreter) report(f *fault) {
	if in.model.Halted {
		return
	}
	in.work += faultWork
	in.faults++
	if !f.hasSite {
		f.site = in.site
	}
	in.model.Report(lang.Diagnostic{Span: f.span, Message: f.message, Hint: f.hint, Calls: f.site.spans()})
	in.model.Halted = in.model.Halted || f.fatal
}

// faultKey identifies a diagnostic, so that a loop reports it once.
type faultKey struct {
	span, call lang.Span
	severity   lang.Severity
}

// Report adds a diagnostic, unless there is one for the same place and outermost call. One from inside the
// library moves to the user's call.
func (m *Model) Report(d lang.Diagnostic) {
	in := m.in
	if in.inLibrary(d.Span) {
		if k := slices.IndexFunc(d.Calls, func(s lang.Span) bool { return !in.inLibrary(s) }); k >= 0 {
			name, _, _ := strings.Cut(d.Calls[k].Text(), "(")
			where := fmt.Sprintf("%s:%d has %s", d.Span.File(), d.Span.Line(), Quote(d.Span))
			d.Message = fmt.Sprintf("in %s: %s", name, d.Message)
			d.Hint = strings.TrimPrefix(fmt.Sprintf("%s; %s; see lmic doc %s", d.Hint, where, name), "; ")
			d.Span, d.Calls = d.Calls[k], d.Calls[k+1:]
		}
	}
	key := faultKey{span: d.Span, severity: d.Severity}
	if len(d.Calls) > 0 {
		key.call = d.Calls[len(d.Calls)-1]
	}
	full := len(m.Diagnostics) >= maxDiagnostics
	if d.Span.Source != nil && in.reported[key] || m.Halted || full && d.Severity == lang.Warning {
		return
	}
	in.reported[key] = true
	m.Diagnostics = append(m.Diagnostics, d)
	m.Halted = full
}

// Sorted returns the diagnostics in the order of the places in the model that led to them.
func (m *Model) Sorted() lang.Diagnostics {
	place := func(d lang.Diagnostic) int {
		if len(d.Calls) > 0 {
			d.Span = d.Calls[len(d.Calls)-1]
		}
		if d.Span.Source != m.in.source {
			return -1
		}
		return d.Span.Start
	}
	return slices.SortedStableFunc(slices.Values(m.Diagnostics), func(a, b lang.Diagnostic) int { return cmp.Compare(place(a), place(b)) })
}

// Quote returns the text of a span on one line, cut short if it is long.
func Quote(span lang.Span) string {
	const longest = 48
	text := span.Text()
	cut := len(text) > 8*longest
	if cut {
		text = strings.ToValidUTF8(text[:8*longest], "")
	}
	text = strings.Join(strings.Fields(text), " ")
	if cut || utf8.RuneCountInString(text) > longest {
		runes := []rune(text)
		return string(runes[:min(len(runes), longest-8)]) + "…"
	}
	return text
}
