package typeset

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/lmic-lang/lmic/internal/program"
)

// LaTeX returns the model as a complete document, whose one display can be pasted into a paper.
func LaTeX(p *program.Program) string {
	var n latex
	var rows []string
	for _, l := range set(p, n) {
		row := "\n  "
		if l.lead != "" {
			row += n.words(l.lead) + ` \quad `
		}
		row += "& " + strings.Repeat(`\quad `, l.depth) + l.formula
		if l.label != "" {
			row += " && " + n.words("("+l.label+")")
		}
		rows = append(rows, row)
	}
	return `\documentclass{article}
\usepackage{amsmath,amssymb}
\allowdisplaybreaks
\begin{document}
\begin{align*}` + strings.Join(rows, ` \\`) + `
\end{align*}
\end{document}
`
}

type latex struct{}

func (n latex) italic(letters string) string {
	if _, name, ok := greek(letters); ok {
		return `\` + name
	}
	switch {
	case len(letters) == 1 && unicode.IsLetter(rune(letters[0])):
		return letters
	case isPlain(letters):
		return `\mathit{` + escape(letters) + `}`
	}
	return `\textit{` + escape(letters) + `}`
}

func (n latex) upright(name string) string {
	if isPlain(name) {
		return `\operatorname{` + escape(name) + `}`
	}
	return n.words(name)
}

func (latex) number(digits string) string { return digits }
func (latex) words(text string) string    { return `\text{` + escape(text) + `}` }
func (latex) symbol(s symbol) string      { return s.latex }
func (latex) root(x string) string        { return `\sqrt{` + x + `}` }

func (latex) row(parts ...string) string {
	var b strings.Builder
	for _, part := range parts {
		if b.Len() > 0 && part != "" && part != comma.latex {
			b.WriteByte(' ')
		}
		b.WriteString(part)
	}
	return b.String()
}

func (latex) scripts(base, below, above string) string {
	if below+above != "" && strings.ContainsAny(base, "_^ ") {
		base = "{" + base + "}"
	}
	if below != "" {
		base += "_{" + below + "}"
	}
	if above != "" {
		base += "^{" + above + "}"
	}
	return base
}

func (latex) fenced(f fence, x string) string {
	if strings.Contains(x, `\begin{bmatrix}`) {
		return `\left` + f.open.latex + " " + x + ` \right` + f.close.latex
	}
	if strings.HasPrefix(f.open.latex, `\l`) {
		x = " " + x + " "
	}
	return f.open.latex + x + f.close.latex
}

func (latex) matrix(cells [][]string) string {
	rows := make([]string, len(cells))
	for i, row := range cells {
		if rows[i] = strings.Join(row, " & "); strings.HasPrefix(rows[i], "[") {
			rows[i] = "{}" + rows[i] // or \\ would take it for a length
		}
	}
	return `\begin{bmatrix} ` + strings.Join(rows, ` \\ `) + ` \end{bmatrix}`
}

// isPlain reports whether a name can be set in mathematics mode.
func isPlain(name string) bool {
	return !strings.ContainsFunc(name, func(r rune) bool { return r >= utf8.RuneSelf || r == '~' })
}

// escape makes any text stand for itself.
func escape(text string) string {
	var b strings.Builder
	for _, r := range text {
		if strings.ContainsRune("{}$&#%_", r) {
			b.WriteString(`\` + string(r))
		} else if k := strings.IndexRune(`\^~<>|`, r); k >= 0 {
			b.WriteString(`\text` + [...]string{"backslash", "asciicircum", "asciitilde", "less", "greater", "bar"}[k] + "{}")
		} else if _, name, ok := greek(string(r)); ok {
			b.WriteString(`\ensuremath{\` + name + "}")
		} else if !unicode.IsControl(r) {
			b.WriteRune(r)
		}
	}
	return b.String()
}
