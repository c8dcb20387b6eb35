package lang

// inLiteral applies MATLAB's spacing rule to a token directly inside [ ] or { }: white
// space parts two entries if what follows it could start one. It returns the token in
// its role, or false if the token has been dealt with.
func (r *reader) inLiteral(t token, literal kind) (token, bool) {
	last := r.last()
	between := comma
	if literal == openMatrix {
		between = nextEntry
	}
	switch {
	case t.kind == semicolon && literal == openMatrix:
		r.endRow(t)
		return t, false
	case t.kind == comma, t.kind == semicolon:
		t.kind = between
		return t, true
	case t.kind.closes():
		if (last.kind == between || last.kind == nextRow) && r.at(len(r.tokens)-2).kind.endsOperand() {
			r.tokens = r.tokens[:len(r.tokens)-1]
		}
		return t, true
	case t.op == Mul && literal == openMatrix && r.loneStar(t):
		t.kind, t.op = star, 0
	}
	if last.kind == star || last.kind.endsOperand() && r.startsEntry(t) {
		r.tokens = append(r.tokens, token{kind: between, start: last.end, end: last.end})
	}
	return t, true
}

// endRow ends a row. Empty rows and a comma at the end of a row count for nothing.
func (r *reader) endRow(t token) {
	t.kind = nextRow
	switch last := r.last().kind; {
	case last == openMatrix, last == nextRow:
	case last == nextEntry && r.at(len(r.tokens)-2).kind.endsOperand():
		r.tokens[len(r.tokens)-1] = t
	default:
		r.tokens = append(r.tokens, t)
	}
}

// startsEntry reports whether t, which follows an operand, starts another: [a -b] and
// [a (b)] have two entries, [a - b] and [a-b] one.
func (r *reader) startsEntry(t token) bool {
	switch {
	case !t.spaced:
		return false
	case t.kind == sign:
		next := r.peek()
		return !next.spaced && next.kind != newline
	case t.kind == transpose:
		return r.text(t) == "'" // as in MATLAB, the start of a string
	}
	return t.kind.startsOperand()
}

// loneStar reports whether a * is a block of its own: it is if it lacks an operand on either side.
func (r *reader) loneStar(t token) bool {
	switch r.last().kind {
	case openMatrix, nextEntry, nextRow, star:
		return true
	}
	if !t.spaced || !r.last().kind.endsOperand() {
		return false
	}
	next := r.peek()
	return next.kind == comma || next.kind == semicolon || next.kind == newline || next.kind.closes() || next.op == Mul
}
