// Package document lays out prose, tables and matrices, as text for a terminal or as HTML.
// Whatever an element holds is text, and is shown as text in both; Markup alone is not.
package document

import (
	"fmt"
	"html"
	"strings"
	"unicode"
)

// Document is a sequence of elements.
type Document []Element

// Element is a Heading, Paragraph, List, Verbatim, Table, Values, Formula or Markup.
type Element interface {
	// text returns whole lines, or nothing.
	text() string
	html() string
}

// Add appends elements.
func (d *Document) Add(elements ...Element) { *d = append(*d, elements...) }

// Printf appends a paragraph.
func (d *Document) Printf(format string, args ...any) { d.Add(Paragraph(fmt.Sprintf(format, args...))) }

// Text returns the document for a terminal, with a blank line between elements.
func (d Document) Text() string {
	var parts []string
	for _, e := range d {
		if s := e.text(); s != "" {
			parts = append(parts, s)
		}
	}
	return Printable(strings.Join(parts, "\n"))
}

// HTML returns the document as a fragment of a page that has Style.
func (d Document) HTML() string {
	var b strings.Builder
	b.WriteString("<div class=\"lmic\">\n")
	for _, e := range d {
		b.WriteString(e.html())
	}
	b.WriteString("</div>\n")
	return Printable(b.String())
}

// Printable replaces the control characters with which a user's text could steer a terminal.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' {
			return ' '
		}
		return r
	}, s)
}

// Heading starts a section.
type Heading string

func (h Heading) text() string {
	return string(h) + "\n" + strings.Repeat("-", width(string(h))) + "\n"
}
func (h Heading) html() string { return element("h2", string(h)) + "\n" }

// Paragraph is prose. As text it is wrapped.
type Paragraph string

func (p Paragraph) text() string { return wrap(string(p), "", "") }
func (p Paragraph) html() string { return element("p", string(p)) + "\n" }

// List is a list of sentences.
type List []string

func (l List) text() string {
	var b strings.Builder
	for _, item := range l {
		b.WriteString(wrap(item, "- ", "  "))
	}
	return b.String()
}

func (l List) html() string {
	var b strings.Builder
	for _, item := range l {
		b.WriteString(element("li", item))
	}
	return "<ul>" + b.String() + "</ul>\n"
}

// Verbatim is text that keeps its lines and spaces.
type Verbatim string

func (v Verbatim) text() string { return strings.TrimRight(string(v), "\n") + "\n" }
func (v Verbatim) html() string { return element("pre", string(v)) + "\n" }

// Markup is HTML that lmic itself made, such as a picture or a formula. Text leaves it out.
type Markup string

func (Markup) text() string   { return "" }
func (m Markup) html() string { return string(m) + "\n" }

func element(tag, text string) string {
	return "<" + tag + ">" + html.EscapeString(text) + "</" + tag + ">"
}

// lineWidth is the column at which prose is wrapped.
const lineWidth = 100

// wrap breaks s between words. The first line starts with first, and the others with rest.
func wrap(s, first, rest string) string {
	var b strings.Builder
	b.WriteString(first)
	column := len(first)
	for k, word := range strings.Fields(s) {
		switch {
		case k == 0:
		case column+1+width(word) > lineWidth:
			b.WriteString("\n" + rest)
			column = len(rest)
		default:
			b.WriteByte(' ')
			column++
		}
		b.WriteString(word)
		column += width(word)
	}
	return b.String() + "\n"
}

// Excerpt returns source text on one line, cut short if it is long.
func Excerpt(source string) string {
	const longest = 60
	line := []rune(strings.Join(strings.Fields(source), " "))
	if len(line) <= longest {
		return string(line)
	}
	return string(line[:longest-1]) + "…"
}
