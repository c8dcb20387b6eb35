package jsonvalue

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/internal/format/text"
	"github.com/lmic-lang/lmic/internal/value"
)

// Parse reads a JSON file. An entry that a model cannot use, such as a ragged matrix or one with a
// NaN, becomes a value.Unsupported that names its place; it is an error only if it is the whole file.
func Parse(name string, src []byte) (value.Value, error) {
	p := newParser(name, src)
	v, err := p.document()
	if _, unusable := v.(value.Unsupported); unusable {
		return nil, &p.fault
	}
	return v, err
}

type parser struct {
	scanner
	budget format.Budget

	// The last unusable value and its offset. Counting lines on from there keeps the work linear.
	fault   format.Error
	faultAt int
}

func newParser(name string, src []byte) *parser {
	return &parser{
		scanner: scanner{name: name, src: text.DecodeData(src)},
		fault:   format.Error{File: name, Line: 1, Column: 1},
	}
}

func (p *parser) document() (value.Value, error) {
	if p.peek(); p.at == len(p.src) {
		return nil, format.Errorf(p.name, "the file is empty")
	}
	v, err := p.value("the data", 0)
	if err != nil {
		return nil, err
	}
	if p.peek(); p.at < len(p.src) {
		return nil, p.expected("the end of the file").WithHint("a JSON file holds one value; put several in { } or [ ]")
	}
	return v, nil
}

// value reads any value. Messages call it label.
func (p *parser) value(label string, depth int) (value.Value, error) {
	first := p.peek()
	if err := p.budget.Depth(depth); err != nil {
		return nil, p.errorf("%v", err)
	}
	if err := p.budget.Items(1); err != nil {
		return nil, p.errorf("%v", err)
	}
	switch first {
	case '{':
		return p.object(label, depth)
	case '"':
		if ahead := p.scanner; !text.Finite(quotedNumber(ahead.literal())) {
			s, err := p.quoted()
			return value.String(s), err
		}
	case '[':
		if shape, ok := measure(p.scanner); ok {
			return p.matrix(label, shape)
		}
		return p.list(label, depth)
	}
	start := p.at
	x, err := p.number()
	if err != nil {
		return nil, err
	}
	if !text.Finite(x) {
		return p.unusable(start, "%s is %s, not a finite number", label, format.Quote(p.src[start:p.at])), nil
	}
	return value.Scalar(x), nil
}

func (p *parser) list(label string, depth int) (value.Value, error) {
	var list value.List
	p.at++
	for more := true; more; {
		item, err := p.value(label, depth+1)
		if err != nil {
			return nil, err
		}
		list = append(list, item)
		if more, err = p.goesOn(']'); err != nil {
			return nil, err
		}
	}
	return list, nil
}

func (p *parser) object(label string, depth int) (value.Value, error) {
	record, places := value.Record{}, map[string]int{}
	p.at++
	for more := !p.accept('}'); more; {
		if p.peek() != '"' {
			return nil, p.expected(`a name in straight double quotes, as in "A"`)
		}
		start := p.at
		name, err := p.quoted()
		if err != nil {
			return nil, err
		}
		quoted := format.Quote([]byte(name))
		place, repeated := places[name]
		if repeated {
			record[place].Value = p.unusable(start, "%s is given twice", quoted)
		}
		if !p.accept(':') {
			return nil, p.expected("a colon")
		}
		v, err := p.value(quoted, depth+1)
		if err != nil {
			return nil, err
		}
		if !repeated {
			places[name], record = len(record), append(record, value.Field{Name: name, Value: v})
		}
		if more, err = p.goesOn('}'); err != nil {
			return nil, err
		}
	}
	return p.complexOr(record, label), nil
}

// goesOn is scanner.more with an error.
func (p *parser) goesOn(closing byte) (bool, error) {
	more, ok := p.more(closing)
	if !ok {
		return false, p.expected("a comma or " + string(closing))
	}
	return more, nil
}

// complexOr returns the complex matrix that a record {"re", "im"} stands for, or else the record.
func (p *parser) complexOr(record value.Record, label string) value.Value {
	rePart, hasRe := record.Get("re")
	imPart, hasIm := record.Get("im")
	if len(record) != 2 || !hasRe || !hasIm {
		return record
	}
	for _, part := range record {
		if fault, ok := part.Value.(value.Unsupported); ok {
			return fault
		}
	}
	re, _ := rePart.(*value.Matrix)
	im, _ := imPart.(*value.Matrix)
	if re == nil || im == nil || re.Im != nil || im.Im != nil {
		return record
	}
	if re.Rows != im.Rows || re.Cols != im.Cols {
		return p.unusable(p.at-1, `%s has a %d×%d part "re" but a %d×%d part "im"`, label, re.Rows, re.Cols, im.Rows, im.Cols)
	}
	re.Im = im.Re
	return re
}

// unusable returns the stand-in for a value with a fault at an offset, which lies past earlier ones.
func (p *parser) unusable(offset int, message string, args ...any) value.Unsupported {
	between := p.src[p.faultAt:offset]
	if last := bytes.LastIndexByte(between, '\n'); last >= 0 {
		p.fault.Line += bytes.Count(between, []byte{'\n'})
		p.fault.Column, between = 1, between[last+1:]
	}
	p.fault.Column += utf8.RuneCount(between)
	p.fault.Message, p.faultAt = fmt.Sprintf(message, args...), offset
	return value.Unsupported(p.fault.Error())
}
