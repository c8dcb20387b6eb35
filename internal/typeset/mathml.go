package typeset

import (
	"fmt"
	"html"
	"strings"

	"github.com/lmic-lang/lmic/internal/document"
	"github.com/lmic-lang/lmic/internal/plural"
	"github.com/lmic-lang/lmic/internal/program"
)

// mostLines is how much of a model a page shows: a generated one may have a million statements.
const mostLines = 300

// MathML returns the model as a fragment of a page that has document.Style.
func MathML(p *program.Program) string {
	var b strings.Builder
	lines := set(p, mathML{})
	b.WriteString(`<div class="lmic"><div class="model"><table>` + "\n")
	for _, l := range lines[:min(len(lines), mostLines)] {
		if l.label != "" {
			l.label = "(" + html.EscapeString(l.label) + ")"
		}
		fmt.Fprintf(&b, `<tr><th>%s</th><td>%s<math displaystyle="true">%s</math></td><td>%s</td></tr>`+"\n",
			l.lead, strings.Repeat("\u2003\u2003", l.depth), l.formula, l.label)
	}
	if rest := len(lines) - mostLines; rest > 0 {
		fmt.Fprintf(&b, "<tr><th></th><td>and %s</td><td></td></tr>\n", plural.Count(rest, "more statement"))
	}
	return document.Printable(b.String()) + "</table></div></div>\n"
}

type mathML struct{}

func token(tag, attributes, text string) string {
	return "<" + tag + attributes + ">" + html.EscapeString(text) + "</" + tag + ">"
}

func (mathML) italic(letters string) string { return token("mi", "", letters) }
func (mathML) upright(name string) string   { return token("mi", ` mathvariant="normal"`, name) }
func (mathML) number(digits string) string  { return token("mn", "", digits) }
func (mathML) root(x string) string         { return "<msqrt>" + x + "</msqrt>" }
func (mathML) row(parts ...string) string   { return "<mrow>" + strings.Join(parts, "") + "</mrow>" }

// words keeps spaces, which MathML would trim.
func (mathML) words(text string) string {
	return token("mtext", "", strings.ReplaceAll(text, " ", "\u00a0"))
}

func (n mathML) symbol(s symbol) string {
	switch {
	case s == juxtapose:
		return `<mspace width="0.1em"></mspace>`
	case s.operator:
		return token("mo", "", s.unicode)
	}
	return n.upright(s.unicode)
}

func (mathML) scripts(base, below, above string) string {
	switch {
	case below != "" && above != "":
		return "<msubsup>" + base + below + above + "</msubsup>"
	case below != "":
		return "<msub>" + base + below + "</msub>"
	case above != "":
		return "<msup>" + base + above + "</msup>"
	}
	return base
}

func (n mathML) fenced(f fence, x string) string {
	attributes := fmt.Sprintf(` lspace="0" rspace="0" stretchy="%t"`, strings.Contains(x, "<mtable"))
	return n.row(token("mo", attributes, f.open.unicode), x, token("mo", attributes, f.close.unicode))
}

// matrix leaves the brackets to the style sheet: characters stretch only if a mathematics font is installed.
func (mathML) matrix(cells [][]string) string {
	var b strings.Builder
	for _, row := range cells {
		b.WriteString("<mtr><mtd>" + strings.Join(row, "</mtd><mtd>") + "</mtd></mtr>")
	}
	return `<mtable class="matrix">` + b.String() + "</mtable>"
}
