package manual

import (
	"fmt"
	"strings"

	"github.com/lmic-lang/lmic/internal/interp"
)

//go:generate go test -run TestPageIsCurrent -update

// Markdown returns the page docs/stdlib.md.
func Markdown() string {
	var b strings.Builder
	b.WriteString("<!-- Generated from the help comments by `go generate ./internal/manual`. Do not edit. -->\n\n" +
		"# Library and built-in functions\n\n`lmic doc NAME` prints the same help. A module is brought in with `import NAME`.\n\n" +
		"| module | functions |\n| --- | --- |\n")
	library := interp.Library()
	for _, m := range library {
		var links []string
		for _, t := range m.Topics {
			links = append(links, fmt.Sprintf("[`%s`](#%s)", t.Name, strings.ToLower(t.Name)))
		}
		fmt.Fprintf(&b, "| [%s](#module-%[1]s) | %s |\n", m.Name, strings.Join(links, ", "))
	}
	b.WriteString("| [built in](#built-in-functions) | Need no import. |\n")
	for _, m := range library {
		fmt.Fprintf(&b, "\n## Module %s\n%s", m.Name, prose(m.Text))
		for _, t := range m.Topics {
			fmt.Fprintf(&b, "\n### %s\n\n`%s`\n%s", t.Name, t.Signature, prose(t.Text))
		}
	}
	b.WriteString("\n## Built-in functions\n")
	for _, group := range groups() {
		fmt.Fprintf(&b, "\n### %s\n\n| function | meaning |\n| --- | --- |\n", group[0].Group)
		for _, t := range group {
			fmt.Fprintf(&b, "| `%s` | %s |\n", t.Signature, escape(strings.Join(strings.Fields(t.Text), " ")))
		}
	}
	return b.String()
}

// prose turns help into paragraphs, and its indented lines into code blocks. Each follows a blank line.
func prose(text string) string {
	var b strings.Builder
	inParagraph, inCode := false, false
	for line := range strings.SplitSeq(text, "\n") {
		blank := strings.TrimSpace(line) == ""
		code := !blank && (line[0] == ' ' || line[0] == '\t')
		if !blank && (!inParagraph || code != inCode) {
			b.WriteByte('\n')
		}
		switch {
		case code:
			b.WriteString("    " + strings.TrimPrefix(line, "  ") + "\n")
		case !blank:
			b.WriteString(escape(line) + "\n")
		}
		inParagraph, inCode = !blank, code
	}
	return b.String()
}

// escape keeps the signs of a formula from being read as emphasis, tags, links or columns.
func escape(text string) string {
	return strings.NewReplacer(`\`, `\\`, "*", `\*`, "<", `\<`, "|", `\|`, "](", `]\(`, " _", ` \_`, "~", `\~`).Replace(text)
}
