package lang

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lmic-lang/lmic/internal/limit"
	"github.com/lmic-lang/lmic/internal/machine"
)

// reader settles all that depends on layout: where a statement ends, which brackets
// pair up, and which spaces and line breaks part the entries of a matrix. The grammar
// sees one statement at a time, and no white space.
type reader struct {
	scanner
	tokens []token     // of the current statement
	open   []bracket   // its brackets that are not yet closed
	fault  *Diagnostic // its first error
	listed bool        // its commas so far part names, as in Q, L = f(x)
	count  int         // of tokens in the statements before it
	room   int         // for tokens in the file; 0 until it is worked out
	halted bool        // a limit was passed, so the rest of the file is not read
}

type bracket struct {
	index    int  // of its token
	relation bool // a relation stands directly inside it
	resume   int  // the end of the line of that relation: where a statement would have ended
}

// maxRewind bounds the text that is read again after a bracket that is never closed,
// so that a file full of them is still read in linear time.
const maxRewind = 64 << 10

// next reads a statement into r.tokens. It reports false at the end of the file.
func (r *reader) next() bool {
	r.count += len(r.tokens)
	r.tokens, r.open, r.fault, r.listed = r.tokens[:0], r.open[:0], nil, true
	for !r.halted {
		t := r.scan()
		switch {
		case t.kind == eof:
			r.abandonBrackets()
			return len(r.tokens) > 0
		case t.kind == newline:
			if len(r.tokens) > 0 && !r.continuesBelow(t) {
				r.abandonBrackets()
				return true
			}
		case len(r.open) > 0:
			r.add(t)
		case r.addOutside(t):
			return true
		}
	}
	return len(r.tokens) > 0
}

func (r *reader) fail(at Span, message, hint string) {
	if r.fault == nil {
		r.fault = &Diagnostic{Span: at, Message: message, Hint: hint}
	}
}

func (r *reader) halt(at Span, message, hint string) {
	r.fault, r.halted = &Diagnostic{Span: at, Message: message, Hint: hint}, true
}

// head and last return the first and the latest token of the statement, or eof.
func (r *reader) head() token { return r.at(0) }
func (r *reader) last() token { return r.at(len(r.tokens) - 1) }

func (r *reader) at(i int) token {
	if i < 0 || i >= len(r.tokens) {
		return token{}
	}
	return r.tokens[i]
}

// isBinary reports whether tokens[i] is a binary operator other than a power or a colon.
func (r *reader) isBinary(i int) bool {
	k := r.tokens[i].kind
	return k == operator || k == sign && r.at(i-1).kind.endsOperand()
}

// inside returns the innermost open bracket, or eof.
func (r *reader) inside() kind {
	if len(r.open) == 0 {
		return eof
	}
	return r.tokens[r.open[len(r.open)-1].index].kind
}

// continuesBelow reports whether the statement goes on after a line break.
func (r *reader) continuesBelow(lineBreak token) bool {
	last := r.last().kind
	if len(r.open) == 0 {
		trailing := last == sign || last == operator || last == power || last == assign || last == kwIn || last == comma ||
			last == colon && !r.head().kind.startsStatement()
		return trailing && !r.statementAhead()
	}
	if b := &r.open[0]; b.relation && b.resume == 0 {
		b.resume = int(lineBreak.start)
	}
	if r.statementAhead() {
		return false
	}
	switch next := r.peek().kind; r.inside() {
	case openMatrix:
		if last != sign && last != operator && last != power && last != colon {
			r.endRow(lineBreak)
		}
	case openList: // the line break is a space
	default: // two operands in a row can only be two statements
		return !last.endsOperand() || !next.startsOperand()
	}
	return true
}

// statementAhead reports whether the next line cannot but start a statement.
func (r *reader) statementAhead() bool {
	defer r.moveTo(r.cursor)
	switch first, second := r.scan().kind, r.scan().kind; first {
	case identifier:
		head := r.head().kind
		bindings := head == kwDef || head == kwParam || head == kwOutput
		last := r.last().kind
		return second == assign && (last != comma && last != openParen || !bindings && len(r.open) > 0)
	case kwEnd:
		return len(r.open) == 0 || second == eof || second == newline && !r.scan().kind.closes()
	default:
		return first.startsStatement()
	}
}

// abandonBrackets reports a bracket that is still open at the end of the statement.
func (r *reader) abandonBrackets() {
	if len(r.open) == 0 {
		return
	}
	t := r.tokens[r.open[len(r.open)-1].index]
	r.fail(r.span(t), fmt.Sprintf("this %s is never closed", r.text(t)), "add the missing "+terminals[t.kind.closer()])
	if resume := r.open[0].resume; resume > 0 && r.offset-resume < maxRewind {
		r.offset = resume
		r.tokens = slices.DeleteFunc(r.tokens, func(t token) bool { return int(t.start) >= resume })
	}
}

// addOutside takes a token outside all brackets, and reports whether the statement has ended.
func (r *reader) addOutside(t token) (ended bool) {
	head, started := r.head().kind, len(r.tokens) > 0
	if t.kind == identifier && (!started || r.last().kind.endsOperand()) {
		t = r.subjectTo(t)
	}
	switch {
	case t.kind == semicolon, t.kind == comma && !r.takesCommas():
		return started
	case started && r.last().kind.endsOperand() && (t.kind == kwSubjectTo || t.kind == kwEnd || t.kind == kwElse || t.kind == kwElseif),
		head == kwElse && t.kind != colon && t.kind != assign:
		r.offset = int(t.start)
		return true
	case t.kind == colon && len(r.tokens) == 1 && head == identifier:
		r.tokens[0].kind = label
	case t.kind == identifier:
		t.kind = r.wordInContext(r.text(t))
	}
	r.listed = r.listed && (t.kind == identifier || t.kind == tilde || t.kind == comma || t.kind == colon && r.last().kind == label)
	r.add(t)
	return t.kind == kwSubjectTo
}

// takesCommas reports whether a comma goes on with the statement. If not it ends it,
// as in MATLAB.
func (r *reader) takesCommas() bool {
	switch r.head().kind {
	case kwParam, kwVar, kwOutput, kwReturn, kwImport:
		return true
	}
	return len(r.tokens) > 0 && (r.listed || !r.last().kind.endsOperand() && r.head().kind != kwElse)
}

// subjectTo joins the name t with what follows if they spell "subject to" or "s.t.".
func (r *reader) subjectTo(t token) token {
	switch rest := r.rest(); {
	case strings.EqualFold(r.text(t), "subject") && strings.EqualFold(r.text(r.peek()), "to"):
		r.scan()
	case r.text(t) == "s" && strings.HasPrefix(rest, ".t."):
		r.offset += len(".t.")
		if next := r.peek(); !next.spaced && next.kind != newline && next.kind != eof && next.kind != colon {
			r.offset = int(t.end) // a field of the record s
			return t
		}
	default:
		return t
	}
	if r.peek().kind == colon {
		r.scan()
	}
	t.kind, t.end = kwSubjectTo, int32(r.offset)
	return t
}

// wordInContext returns the kind of a word that is not reserved.
func (r *reader) wordInContext(word string) kind {
	head, last := r.head().kind, r.last().kind
	switch {
	case word == "by" && (head == kwMinimize || head == kwMaximize) && last.endsOperand():
		return kwBy
	case word == "bisection" && last == kwBy:
		return kwBisection
	case word == "in" && (last == kwBisection || head == kwFor && len(r.tokens) == 2):
		return kwIn
	}
	return identifier
}

// hasRoom reports whether the file may have one more token, t. With little free memory it may have fewer
// than the limit.
func (r *reader) hasRoom(t token) bool {
	const (
		modest      = 200_000 // any process can spare the memory, so that a small model need not ask
		symbolBytes = 128     // of the syntax tree, with its garbage
	)
	n := r.count + len(r.tokens)
	if n < modest {
		return true
	}
	if r.room == 0 {
		r.room = int(min(limit.Symbols, modest+machine.AvailableMemory()/symbolBytes))
	}
	if n < r.room {
		return true
	}
	message := fmt.Sprintf("the model is too long: it has more than %d names, numbers and marks", r.room)
	if r.room < limit.Symbols {
		message += ", which is the limit for the free memory"
	}
	r.halt(r.span(t), message, `keep large data in a file and read it with load("file"), and repeat constraints with a for loop`)
	return false
}

// add appends a token, with the kind that its place gives it.
func (r *reader) add(t token) {
	if !r.hasRoom(t) {
		t.kind, t.op = illegal, 0
		r.tokens = append(r.tokens, t) // the fault needs a statement, even if this token is its first
		return
	}
	if inside := r.inside(); inside == openMatrix || inside == openList {
		var keep bool
		if t, keep = r.inLiteral(t, inside); !keep {
			return
		}
	}
	last := r.last().kind
	switch {
	case last == dot && nameLength(r.text(t)) > 0: // a field may be called output
		t.kind, t.op = identifier, 0
	case t.kind == transpose && !last.endsOperand(), t.kind == illegal && r.text(t) == "‘":
		t = r.singleQuoted(t)
	case t.kind.opens():
		t = r.push(t)
	case t.kind.closes():
		r.pop(t)
	case t.op.IsRelation() && len(r.open) == 1:
		r.open[0].relation = true
	}
	r.tokens = append(r.tokens, t)
}

// singleQuoted extends a quote that transposes nothing to its closing quote, if it has one. Plain words in
// such quotes are a string, as in MATLAB's norm(X, 'fro'), but in a matrix they are a stray transpose.
func (r *reader) singleQuoted(t token) token {
	k := illegal
	if n := strings.IndexAny(r.rest(), "'’\n"); n >= 0 && r.rest()[n] != '\n' {
		if strings.Contains("'‘’", r.text(t)) && r.inside() != openMatrix && !strings.ContainsAny(r.rest()[:n], doubleQuotes+"#%*+") {
			k = quoted
		}
		_, _, size := scanMark(r.rest()[n:])
		r.offset += n + size
	}
	return token{kind: k, spaced: t.spaced, start: t.start, end: int32(r.offset)}
}

func (r *reader) push(t token) token {
	if len(r.open) == limit.Nesting {
		r.halt(r.span(t), fmt.Sprintf("brackets are nested more than %d deep", limit.Nesting), "give names to the inner parts")
	}
	if !r.last().kind.endsOperand() {
		switch t.kind {
		case openSquare:
			t.kind = openMatrix
		case openBrace:
			t.kind = openList
		}
	}
	r.open = append(r.open, bracket{index: len(r.tokens)})
	return t
}

// pop closes the innermost bracket. If t does not fit it, t closes the nearest that it fits.
func (r *reader) pop(t token) {
	if len(r.open) == 0 {
		r.fail(r.span(t), fmt.Sprintf("this %s closes nothing", r.text(t)), "remove it, or add the opening bracket")
		return
	}
	top := len(r.open) - 1
	opener := &r.tokens[r.open[top].index]
	opener.closer = int32(len(r.tokens))
	if want := opener.kind.closer(); want != t.kind && r.fault == nil {
		at := r.span(*opener)
		r.fail(r.span(t), fmt.Sprintf("expected %s here, not %s", terminals[want], r.text(t)),
			fmt.Sprintf("the %s at line %d, column %d is still open", at.Text(), at.Line(), at.Column()))
	}
	for i, b := range slices.Backward(r.open) {
		if r.tokens[b.index].kind.closer() == t.kind {
			top = i
			break
		}
	}
	r.open = r.open[:top]
}
