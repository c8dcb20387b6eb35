package report

import (
	"fmt"
	"html"
	"strings"

	"github.com/lmic-lang/lmic/internal/document"
	"github.com/lmic-lang/lmic/internal/plot"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/internal/result"
	"github.com/lmic-lang/lmic/internal/typeset"
	"github.com/lmic-lang/lmic/solver"
)

// Page is all that goes into a report.
type Page struct {
	Title    string
	Result   *result.Result
	Program  *program.Program // nil for a problem in a standard format
	Log      []solver.Iteration
	Portrait *plot.Figure // may be nil
}

// skeleton is a page that can load nothing and run nothing, whatever it comes to hold.
const skeleton = `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>%[1]s</title>
<style>
body { max-width: 52em; margin: 2em auto; padding: 0 1em; font-family: system-ui, sans-serif; color: #222; }
h1 { font-size: 1.5em; overflow-wrap: anywhere; }
%[2]s</style>
</head>
<body>
<h1>%[1]s</h1>
%[3]s</body>
</html>
`

// HTML returns the report as one file that needs no other.
func (p *Page) HTML() string {
	var d document.Document
	if p.Program != nil && p.Program.File.Help != "" {
		d.Add(document.Paragraph(p.Program.File.Help))
	}
	d.Add(verdict(p.Result)...)
	if p.Program != nil {
		d.Add(document.Heading("Model"), document.Markup(typeset.MathML(p.Program)))
	}
	d.Add(answer(p.Result, p.Program)...)
	if t := spectra(p.Result, p.Program); len(t.Rows) > 0 {
		d.Add(document.Heading("Eigenvalues"))
		d.Printf("Of the greater side less the lesser side of each matrix inequality. Where the smallest is zero, the constraint is active.")
		d.Add(t)
	}
	if p.Portrait != nil {
		d.Add(document.Heading("Phase portrait"), document.Markup(p.Portrait.SVG()))
	}
	d.Add(document.Heading("The solve"), document.List(remarks(p.Result)))
	if len(p.Log) > 0 {
		d.Add(document.Markup(plot.Convergence(p.Log).SVG()))
	}
	if p.Program != nil {
		d.Add(document.Heading("Source"), document.Verbatim(opening(p.Program.File.Source.Text)))
	}
	return fmt.Sprintf(skeleton, html.EscapeString(document.Printable(p.Title)), document.Style, d.HTML())
}

// opening cuts short a source that is mostly data.
func opening(source string) string {
	const longest = 50_000
	if len(source) <= longest {
		return source
	}
	return strings.ToValidUTF8(source[:longest], "") + "\n…"
}
