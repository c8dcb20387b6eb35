package lang

import (
	"fmt"

	"github.com/lmic-lang/lmic/internal/limit"
)

// nester puts statements into their blocks.
type nester struct {
	top    []Stmt
	open   []block
	errors Diagnostics
}

// block is a for, an if or a def that awaits its end.
type block struct {
	role   kind
	header Stmt // a Bad if one of its lines has a fault
	body   []Stmt
	inElse bool
}

func (n *nester) fail(at Span, message, hint string) {
	n.errors = append(n.errors, Diagnostic{Span: at, Message: message, Hint: hint})
}

// add takes the next statement, whose role is its keyword. It reports whether to read on.
func (n *nester) add(s Stmt, role kind, at Span) bool {
	_, bad := s.(*Bad)
	switch role {
	case kwFor, kwIf, kwDef:
		if role == kwDef && !bad {
			s = n.placeDef(s.(*Def))
		}
		if len(n.open) == limit.Nesting {
			n.fail(at, fmt.Sprintf("blocks are nested more than %d deep", limit.Nesting), "move the inner blocks into a function")
			return false
		}
		n.open = append(n.open, block{role: role, header: s})
	case kwElseif, kwElse:
		n.branch(s, role, at)
	case kwEnd:
		if len(n.open) > 0 {
			n.close(at)
		} else if !bad {
			n.fail(at, "this end closes nothing", "only for, if and def take an end")
		}
	default:
		if role == kwReturn && !bad && (len(n.open) == 0 || n.open[0].role != kwDef) {
			n.fail(at, "return stands outside any function", "to report a value write output NAME")
			s = &Bad{stmt: stmt{at}}
		}
		n.append(s)
	}
	if len(n.errors) >= limit.SyntaxErrors {
		n.fail(at, "there are too many errors to read on", "is this file a model?")
		return false
	}
	return true
}

func (n *nester) append(s Stmt) {
	if len(n.open) == 0 {
		n.top = append(n.top, s)
		return
	}
	b := &n.open[len(n.open)-1]
	b.body = append(b.body, s)
}

// placeDef sees that a def stands at the top level. Its indentation tells whether it
// is meant to be inside the open blocks, or they lack their ends.
func (n *nester) placeDef(d *Def) Stmt {
	if len(n.open) == 0 {
		return d
	}
	if d.span.Column() <= n.open[0].header.Span().Column() {
		n.finish(false)
		return d
	}
	n.fail(d.Name.span, "a function cannot be defined inside a block", "move this def to the top level of the file")
	return &Bad{stmt: d.stmt, Names: []*Name{d.Name}}
}

// branch starts another arm of the innermost block, which should be an if.
func (n *nester) branch(s Stmt, role kind, at Span) {
	_, bad := s.(*Bad)
	if len(n.open) == 0 || n.open[len(n.open)-1].role != kwIf {
		if !bad {
			n.fail(at, fmt.Sprintf("this %s belongs to no if", terminals[role]), "look for a missing or an extra end above it")
		}
		return
	}
	b := &n.open[len(n.open)-1]
	if b.inElse && !bad {
		n.fail(at, fmt.Sprintf("this %s comes after the else of its if", terminals[role]), "else is the last branch")
		bad = true
	}
	b.inElse = role == kwElse
	header, ok := b.header.(*If)
	switch {
	case !ok:
	case bad:
		var earlier []Stmt
		for _, branch := range header.Branches {
			earlier = append(earlier, branch.Body...)
		}
		b.header, b.body = &Bad{stmt: header.stmt}, append(earlier, b.body...)
	default:
		next := Branch{Span: at}
		if role == kwElseif {
			next = s.(*If).Branches[0]
		}
		header.Branches[len(header.Branches)-1].Body, b.body = b.body, nil
		header.Branches = append(header.Branches, next)
	}
}

// close ends the innermost block at the end of a span.
func (n *nester) close(end Span) {
	b := n.open[len(n.open)-1]
	n.open = n.open[:len(n.open)-1]
	whole := stmt{b.header.Span().To(end)}
	switch s := b.header.(type) {
	case *For:
		s.stmt, s.Body = whole, b.body
	case *If:
		s.stmt, s.Branches[len(s.Branches)-1].Body = whole, b.body
	case *Def:
		s.stmt, s.Body = whole, b.body
	case *Bad:
		s.stmt, s.Body = whole, b.body
	}
	n.append(b.header)
}

// finish closes the blocks that are open, which is an error unless reading was cut
// short, and returns the statements at the top level.
func (n *nester) finish(cutShort bool) []Stmt {
	for len(n.open) > 0 {
		b := n.open[len(n.open)-1]
		end := b.header.Span()
		if _, bad := b.header.(*Bad); !bad && !cutShort {
			hint := "close the block with end"
			if b.inElse {
				hint += "; else if opens a second block, while elseif does not"
			}
			n.fail(end, fmt.Sprintf("this %s has no end", terminals[b.role]), hint)
		}
		if header, ok := b.header.(*If); ok {
			end = header.Branches[len(header.Branches)-1].Span
		}
		if len(b.body) > 0 {
			end = b.body[len(b.body)-1].Span()
		}
		n.close(end)
	}
	return n.top
}
