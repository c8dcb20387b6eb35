package interp

import (
	"strings"

	"github.com/lmic-lang/lmic/lang"
	"github.com/lmic-lang/lmic/stdlib"
)

// Topic is the help of a function or a constant.
type Topic struct {
	Name      string
	Signature string // "stable(A)", "V, D = eig(A)", "sum(X[, dim])", "pi"
	Text      string // plain text; in the library's, an indented line is a formula or an example
	Module    string // the module to import, if it is in the library
	Group     string // the heading under which it is listed, if it is built in
}

// StructureGroup is the Group of the words that may follow the colon of a var.
const StructureGroup = "Structures of variables"

// Builtins returns the help of all that is built in, group by group.
func Builtins() []Topic {
	builtins()
	var topics []Topic
	for _, t := range structures {
		topics = append(topics, Topic{Name: t.name, Signature: t.signature(), Text: t.help, Group: StructureGroup})
	}
	for _, b := range table.all {
		topics = append(topics, b.topic())
	}
	return topics
}

// ModuleHelp is the help of a module of the library, with its public functions in the order of its text.
type ModuleHelp struct {
	Name, Text string
	Topics     []Topic
}

// Library returns the help of each module of the library.
func Library() []ModuleHelp {
	var modules []ModuleHelp
	for _, name := range stdlib.Modules() {
		file := library()[name]().file
		m := ModuleHelp{Name: name, Text: file.Help}
		for _, s := range file.Stmts {
			if def, ok := s.(*lang.Def); ok && !strings.HasPrefix(def.Name.Name, "_") {
				m.Topics = append(m.Topics, FunctionTopic(def, name))
			}
		}
		modules = append(modules, m)
	}
	return modules
}

// Help returns the help of a built-in or library name. If there is none, near is a name like it, or empty.
func Help(name string) (t Topic, near string, ok bool) {
	topics := Builtins()
	for _, m := range Library() {
		topics = append(topics, m.Topics...)
	}
	names := make([]string, len(topics))
	for k, t := range topics {
		if names[k] = t.Name; t.Name == name {
			return t, "", true
		}
	}
	return Topic{}, nearest(name, names), false
}

// FunctionTopic returns the help of a function that is written in the language.
func FunctionTopic(def *lang.Def, module string) Topic {
	params := make([]string, len(def.Params))
	for k, p := range def.Params {
		if params[k] = p.Name.Name; p.Value != nil {
			params[k] += " = " + strings.Join(strings.Fields(p.Value.Span().Text()), " ")
		}
	}
	return Topic{Name: def.Name.Name, Signature: def.Name.Name + "(" + strings.Join(params, ", ") + ")", Text: def.Help, Module: module}
}
