package result

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/internal/format/jsonvalue"
	"github.com/lmic-lang/lmic/internal/format/text"
	"github.com/lmic-lang/lmic/internal/value"
)

// Format is the version of the JSON encoding. It changes only if a key changes its meaning.
const Format = 1

// JSON returns the result as one JSON object, without the keys that do not apply. It appends the
// text directly: setting up encoding/json's reflection costs as much as solving a small problem.
func (r *Result) JSON() []byte {
	e := &encoder{}
	e.object(func() {
		e.key("format").integer(Format)
		e.text("status", string(r.Status))
		e.text("reason", r.Reason)
		if r.Objective != nil && !math.IsNaN(*r.Objective) && !math.IsInf(*r.Objective, 0) {
			e.key("objective").number(*r.Objective)
		}
		if r.Bracket != nil {
			array(e, "bracket", r.Bracket[:], e.number)
		}
		e.record("variables", r.Variables)
		e.record("outputs", r.Outputs)
		array(e, "constraints", r.Constraints, func(c Constraint) { e.constraint(c, r.Certified != nil) })
		if r.Certified != nil {
			e.key("certified").boolean(*r.Certified)
		}
		array(e, "conflict", r.Conflict, func(c Conflict) { e.quote(c.Name) })
		if len(r.Conflict) > 0 {
			e.key("conflict_minimal").boolean(!r.ConflictIncomplete)
		}
		array(e, "runaway", r.Runaway, e.quote)
		array(e, "warnings", r.Warnings, e.quote)
		array(e, "notes", r.Notes, e.quote)
		array(e, "errors", r.Errors, e.message)
		if r.Solver != nil {
			e.key("solver").solver(r.Solver)
		}
	})
	return e.out
}

// encoder appends JSON text to out.
type encoder struct{ out []byte }

func (e *encoder) constraint(c Constraint, proofTried bool) {
	e.object(func() {
		e.text("name", c.Name)
		e.place("line", c.Line)
		e.key("margin").number(c.Margin)
		if c.Dual != nil {
			e.key("dual").value(c.Dual)
		}
		if proofTried {
			e.key("proved").boolean(c.Proved)
		}
	})
}

func (e *encoder) message(m Message) {
	e.object(func() {
		e.text("file", m.File)
		e.place("line", m.Line)
		e.place("column", m.Column)
		e.text("message", m.Message)
		e.text("hint", m.Hint)
		array(e, "calls", m.Calls, e.quote)
	})
}

func (e *encoder) solver(s *Solver) {
	e.object(func() {
		e.text("method", s.Method)
		e.key("iterations").integer(s.Iterations)
		e.key("cg_iterations").integer(s.CGIterations)
		e.key("seconds").number(s.Seconds)
		array(e, "dimacs", s.DIMACS[:], e.number)
	})
}

func (e *encoder) object(members func()) {
	e.out = append(e.out, '{')
	members()
	e.out = append(e.out, '}')
}

// key starts a member of the open object.
func (e *encoder) key(name string) *encoder {
	if e.out[len(e.out)-1] != '{' {
		e.out = append(e.out, ',')
	}
	e.quote(name)
	e.out = append(e.out, ':')
	return e
}

// array, text, place and record write a member unless it is empty.

func array[T any](e *encoder, name string, items []T, item func(T)) {
	if len(items) == 0 {
		return
	}
	e.key(name)
	separator := byte('[')
	for _, v := range items {
		e.out, separator = append(e.out, separator), ','
		item(v)
	}
	e.out = append(e.out, ']')
}

func (e *encoder) text(name, s string) {
	if s != "" {
		e.key(name).quote(s)
	}
}

func (e *encoder) place(name string, n int) {
	if n > 0 {
		e.key(name).integer(n)
	}
}

func (e *encoder) record(name string, r value.Record) {
	if len(r) > 0 {
		e.key(name).value(r)
	}
}

func (e *encoder) value(v value.Value) { e.out = jsonvalue.Append(e.out, v) }
func (e *encoder) quote(s string)      { e.value(value.String(s)) }
func (e *encoder) number(x float64)    { e.value(value.Scalar(x)) }
func (e *encoder) integer(n int)       { e.out = strconv.AppendInt(e.out, int64(n), 10) }
func (e *encoder) boolean(b bool)      { e.out = strconv.AppendBool(e.out, b) }

// Decode reads back what a saved result claims: its status, objective, variables and outputs, its
// constraints with their multipliers, and whether it is certified. The name is for messages.
func Decode(name string, src []byte) (*Result, error) {
	var saved struct {
		Format             int
		Status             Status
		Objective          *float64
		Variables, Outputs jsonvalue.Value
		Certified          *bool
		Constraints        []struct {
			Name   string
			Line   int
			Margin float64
			Dual   jsonvalue.Value
			Proved bool
		}
	}
	src = text.Decode(src)
	if err := json.Unmarshal(src, &saved); err != nil {
		return nil, decodingError(name, src, err)
	}
	switch {
	case saved.Format > Format:
		return nil, format.Errorf(name, "the result has format %d, and this lmic reads format %d", saved.Format, Format).
			WithHint("use a newer lmic")
	case saved.Status == "":
		return nil, format.Errorf(name, `the file is not a result: it has no "status"`).WithHint(howToSave)
	}
	r := &Result{Status: saved.Status, Objective: saved.Objective, Certified: saved.Certified}
	r.Variables, _ = saved.Variables.Value.(value.Record)
	r.Outputs, _ = saved.Outputs.Value.(value.Record)
	for _, c := range saved.Constraints {
		r.Constraints = append(r.Constraints, Constraint{c.Name, c.Line, c.Margin, c.Dual.Value, c.Proved})
	}
	return r, nil
}

const howToSave = "save a result with: lmic solve MODEL -o RESULT.json"

func decodingError(name string, src []byte, err error) error {
	if len(bytes.TrimSpace(src)) == 0 {
		return format.Errorf(name, "the file is empty").WithHint(howToSave)
	}
	if e, ok := errors.AsType[*json.SyntaxError](err); ok {
		return format.ErrorAt(name, src, max(0, int(e.Offset)-1), "the file is not valid JSON: %v", e).WithHint(howToSave)
	}
	if e, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && e.Field != "" {
		return format.Errorf(name, "the file is not a result: %q cannot be a JSON %s", strings.ToLower(e.Field), e.Value).
			WithHint(howToSave)
	}
	if e, ok := errors.AsType[*format.Error](err); ok {
		return format.Errorf(name, "%s", e.Message)
	}
	return format.Errorf(name, "the file is not a result").WithHint(howToSave)
}
