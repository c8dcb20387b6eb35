package lsp

import (
	"cmp"
	"fmt"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/lmic-lang/lmic/internal/interp"
)

var statementKeywords = [...]string{
	"param", "var", "minimize", "maximize", "subject to", "output", "for", "if", "elseif", "else", "end", "def", "return", "import",
}

// maxCompletions bounds an answer. A generated model can declare a million names.
const maxCompletions = 1000

// complete offers what can stand at the cursor, the nearest declarations first. The editor
// narrows the list as the user types.
func complete(d *document, p protocol.Position) *protocol.CompletionList {
	text, offset := d.file().Source.Text, d.offset(p)
	start := wordStart(text, offset)
	context := d.contextAt(start)
	list := &protocol.CompletionList{Items: []protocol.CompletionItem{}}
	offered := map[string]bool{}
	offer := func(name string, kind protocol.CompletionItemKind, detail, help string) {
		if offered[name] || !startsAlike(name, text[start:offset]) {
			return
		}
		if list.IsIncomplete = len(offered) == maxCompletions; list.IsIncomplete {
			return
		}
		item := protocol.CompletionItem{
			Label: name, Kind: kind, Detail: protocol.NewOptional(detail),
			SortText: protocol.NewOptional(fmt.Sprintf("%04d", len(offered))),
		}
		if help != "" {
			item.Documentation = markdown("", help)
		}
		list.Items, offered[name] = append(list.Items, item), true
	}
	for found := range d.visible(start) {
		if beingTyped := found.span.Source == d.file().Source && found.span.Start == start; context.admits(found.role) && !beingTyped {
			offer(found.name, found.role.icon(), cmp.Or(found.topic.Signature, string(found.role)), found.topic.Text)
		}
	}
	switch context {
	case atStatement:
		for _, keyword := range statementKeywords {
			offer(keyword, protocol.CompletionItemKindKeyword, "keyword", "")
		}
	case atModule:
		for _, module := range interp.Library() {
			offer(module.Name, protocol.CompletionItemKindModule, "module", module.Text)
		}
	}
	return list
}

// startsAlike reports whether a name starts with what is typed, whatever the case.
func startsAlike(name, typed string) bool {
	return strings.HasPrefix(strings.ToLower(name), strings.ToLower(typed))
}

func (r role) icon() protocol.CompletionItemKind {
	switch r {
	case function:
		return protocol.CompletionItemKindFunction
	case structure:
		return protocol.CompletionItemKindStruct
	case label:
		return protocol.CompletionItemKindReference
	}
	return protocol.CompletionItemKindVariable
}
