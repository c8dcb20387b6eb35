package lsp

import (
	"cmp"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/lmic-lang/lmic/internal/interp"
	"github.com/lmic-lang/lmic/lang"
)

func (d *document) offset(p protocol.Position) int { return offsetIn(d.file().Source.Text, p) }

// declarationAt returns the name at an offset and its declaration.
func (d *document) declarationAt(offset int) (word, declaration, bool) {
	w, ok := d.wordAt(offset)
	if !ok {
		return w, declaration{}, false
	}
	found, ok := d.resolve(w)
	return w, found, ok
}

// hover shows the signature and help of a function, and the shape and kind of a value.
func hover(d *document, p protocol.Position) *protocol.Hover {
	w, found, ok := d.declarationAt(d.offset(p))
	if !ok {
		return nil
	}
	head, text := found.topic.Signature, found.topic.Text
	if head == "" {
		head, text = w.name+": "+d.describe(w, found), found.remark()
		if found.name != w.name {
			text = "An entry of " + found.name + "."
		}
	}
	return &protocol.Hover{Contents: markdown(head, text), Range: new(rangeOf(w.span))}
}

// describe returns the shape and the kind of a value. In a statement that did not compile
// they are those at its declaration.
func (d *document) describe(w word, found declaration) string {
	symbol := d.symbolAt(w.span.Start)
	if symbol.Kind == "" && found.name == w.name && found.span.Source == w.span.Source {
		symbol = d.symbolAt(found.span.Start)
	}
	kind := cmp.Or(string(symbol.Kind), string(found.role))
	if found.role == param && symbol.Kind == interp.Constant {
		kind += " param"
	}
	return strings.TrimPrefix(symbol.Shape+", "+kind, ", ")
}

// remark returns the comment at the end of the line that declares a value.
func (d declaration) remark() string {
	if d.role == argument {
		return ""
	}
	end := d.stmt.Span()
	if loop, ok := d.stmt.(*lang.For); ok {
		end = loop.Over.Span()
	}
	rest := strings.TrimLeft(end.Source.Text[end.End:endOfLine(end)], "; \t")
	if comment := strings.TrimLeft(rest, "#%"); comment != rest {
		return strings.TrimSpace(comment)
	}
	return ""
}

// markdown sets plain help under a line of code. Indented lines are formulas, which Markdown
// must leave alone; in the others, marks such as the * of A*P are escaped.
func markdown(code, help string) *protocol.MarkupContent {
	const fence = "```"
	escape := strings.NewReplacer(`\`, `\\`, "*", `\*`, "_", `\_`, "<", `\<`, "[", `\[`, "`", "\\`")
	var b strings.Builder
	inCode := false
	write := func(line string, isCode bool) {
		switch {
		case isCode && !inCode:
			b.WriteString(fence + "lmi\n")
		case !isCode && inCode:
			b.WriteString(fence + "\n")
		}
		if inCode = isCode; !isCode {
			line = escape.Replace(line)
		}
		b.WriteString(line + "\n")
	}
	if code != "" {
		write(code, true)
		write("", false)
	}
	for line := range strings.SplitSeq(help, "\n") {
		write(line, strings.HasPrefix(line, " "))
	}
	write("", false)
	return &protocol.MarkupContent{Kind: protocol.MarkupKindMarkdown, Value: strings.TrimSpace(b.String())}
}

// definition leads from a name to its declaration, and from an import to its module.
func definition(d *document, p protocol.Position) *protocol.Location {
	offset := d.offset(p)
	var target lang.Span
	if _, found, ok := d.declarationAt(offset); ok {
		target = found.span
	}
	for _, s := range d.file().Stmts {
		if s, ok := s.(*lang.Import); ok && s.Span().Start <= offset && offset <= s.Span().End {
			if module := d.moduleOf(s); module != nil {
				target = lang.Span{Source: module.Source}
			}
		}
	}
	if location, ok := d.locate(target); ok {
		return &location
	}
	return nil
}

// signatureHelp shows the call around the cursor. An index inside a call is passed over.
func signatureHelp(d *document, p protocol.Position) *protocol.SignatureHelp {
	for offset := d.offset(p); ; {
		callee, commas, ok := d.callAt(offset)
		if !ok {
			return nil
		}
		if found, ok := d.resolve(callee); ok && (found.role == function || found.role == structure) {
			return signature(found.topic, commas)
		}
		offset = callee.span.Start
	}
}

func signature(topic interp.Topic, active int) *protocol.SignatureHelp {
	info := protocol.SignatureInformation{Label: topic.Signature, Documentation: markdown("", topic.Text)}
	for _, bounds := range parameters(topic.Signature) {
		info.Parameters = append(info.Parameters, protocol.ParameterInformation{
			Label: protocol.ParameterInformationLabelTuple{units(topic.Signature[:bounds[0]]), units(topic.Signature[:bounds[1]])},
		})
	}
	if strings.HasSuffix(topic.Signature, "…)") {
		active = min(active, len(info.Parameters)-1)
	}
	return &protocol.SignatureHelp{Signatures: []protocol.SignatureInformation{info}, ActiveParameter: protocol.NewNullable(uint32(active))}
}

// parameters returns where the name of each parameter starts and ends in a signature such as
// "m, k = max(X[, Y, dim])" or "f(a, b = [1, 2])".
func parameters(signature string) (bounds [][2]int) {
	depth := 0
	for i := strings.IndexByte(signature, '('); i >= 0 && i < len(signature); i++ {
		switch c := signature[i]; {
		case c == '(' || c == '{' || c == '[' && !strings.HasPrefix(signature[i:], "[,"):
			depth++
		case c == ')' || c == '}' || c == ']' && depth > 1:
			depth--
		}
		if c := signature[i]; depth == 1 && (c == '(' || c == ',') {
			rest := strings.TrimLeft(signature[i+1:], " [")
			if n := strings.IndexAny(rest, " ,[])"); n > 0 {
				start := len(signature) - len(rest)
				bounds = append(bounds, [2]int{start, start + n})
			}
		}
	}
	return bounds
}
