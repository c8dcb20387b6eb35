// Package manual lays out the help of the built-in and library functions: for a terminal, and as
// the page docs/stdlib.md.
package manual

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lmic-lang/lmic/internal/document"
	"github.com/lmic-lang/lmic/internal/interp"
)

// Index lists every name that has help.
func Index() string {
	var d document.Document
	d.Add(document.Heading("Statements"), document.Paragraph(strings.Join(statementWords(), ", ")))
	for _, group := range groups() {
		d.Add(document.Heading(group[0].Group), document.Paragraph(strings.Join(names(group), ", ")))
	}
	for _, m := range interp.Library() {
		d.Add(document.Heading("import "+m.Name), document.Paragraph(strings.Join(names(m.Topics), ", ")))
	}
	d.Printf("Run \"lmic doc NAME\" for any of these, or for a module.")
	return d.Text()
}

// Names returns every word that Lookup knows.
func Names() []string {
	all := append(statementWords(), names(interp.Builtins())...)
	for _, m := range interp.Library() {
		all = append(append(all, m.Name), names(m.Topics)...)
	}
	return all
}

// Lookup returns the help of a statement, a module or a function. A function may be named as module.function.
func Lookup(name string) (string, error) {
	if help, ok := statementHelp(name); ok {
		return help, nil
	}
	for _, m := range interp.Library() {
		if m.Name == name {
			return module(m), nil
		}
		name = strings.TrimPrefix(name, m.Name+".")
	}
	t, near, ok := interp.Help(name)
	switch {
	case !ok && near != "":
		return "", fmt.Errorf("there is no function or module %q; did you mean %q?", name, near)
	case !ok:
		return "", fmt.Errorf("there is no function or module %q; \"lmic doc\" lists them all", name)
	case t.Module != "":
		return "import " + t.Module + "\n" + t.Signature + "\n\n" + indented(t.Text), nil
	}
	return t.Signature + "\n\n" + indented(t.Text), nil
}

func module(m interp.ModuleHelp) string {
	var b strings.Builder
	b.WriteString("import " + m.Name + "\n\n" + indented(m.Text))
	for _, t := range m.Topics {
		b.WriteString("\n" + t.Signature + "\n" + indented(opening(t.Text)))
	}
	return b.String()
}

// opening returns the first paragraph of a help, without the formula that it may lead up to.
func opening(text string) string {
	text, _, _ = strings.Cut(text, "\n\n")
	if lead, ok := strings.CutSuffix(text, ":"); ok {
		return lead + "."
	}
	return text
}

func indented(text string) string {
	var b strings.Builder
	for line := range strings.SplitSeq(strings.TrimRight(text, "\n"), "\n") {
		b.WriteString(strings.TrimRight("    "+line, " ") + "\n")
	}
	return b.String()
}

func names(topics []interp.Topic) []string {
	names := make([]string, len(topics))
	for k, t := range topics {
		names[k] = t.Name
	}
	return names
}

// groups returns the built-in topics under each heading.
func groups() (groups [][]interp.Topic) {
	for _, t := range interp.Builtins() {
		k := slices.IndexFunc(groups, func(g []interp.Topic) bool { return g[0].Group == t.Group })
		if k < 0 {
			k, groups = len(groups), append(groups, nil)
		}
		groups[k] = append(groups[k], t)
	}
	return groups
}
