package answer

import (
	"errors"
	"html"

	"github.com/lmic-lang/lmic/internal/document"
	"github.com/lmic-lang/lmic/lang"
)

// failure shows an error. A fault in a model comes with its marked line and its hint.
func failure(err error) Response {
	box := func(text string) document.Document {
		return document.Document{document.Markup(`<p class="verdict error"><strong>error</strong>: ` + html.EscapeString(text) + "</p>")}
	}
	faults, ok := errors.AsType[lang.Diagnostics](err)
	if !ok {
		return Response{Failure: box(err.Error()).HTML()}
	}
	var d document.Document
	for _, fault := range faults {
		if fault.Severity == lang.Error {
			d.Add(box(fault.Message)...)
			d.Add(details(fault)...)
		}
	}
	return Response{Failure: d.HTML()}
}

// details is the place of a fault and its cure.
func details(fault lang.Diagnostic) (d document.Document) {
	if fault.Span.Source != nil {
		d.Add(document.Verbatim(lang.Diagnostic{Span: fault.Span, Calls: fault.Calls}.Error()))
	}
	if fault.Hint != "" {
		d.Printf("Hint: %s", fault.Hint)
	}
	return d
}
