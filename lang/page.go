package lang

import (
	"bytes"
	"strings"
)

// page gathers the lines of formatted text.
type page struct {
	lines   []line
	current []byte // the line being written
	comment string // at its end
	column  int    // its width
	margin  int    // its indentation
	spaced  bool   // a space is due before more is written on it
}

type line struct{ code, comment string }

func (p *page) started() bool { return len(p.current) > 0 }

func (p *page) space() { p.spaced = true }

func (p *page) write(text string) {
	if p.spaced {
		p.current, p.spaced = append(p.current, ' '), false
		p.column++
	}
	p.current = append(p.current, text...)
	p.column += width(text)
}

// newLine starts a line, perhaps after an empty one.
func (p *page) newLine(margin int, afterEmpty bool) {
	if p.started() {
		p.lines = append(p.lines, line{string(p.current), p.comment})
		if afterEmpty {
			p.lines = append(p.lines, line{})
		}
	}
	*p = page{lines: p.lines, current: p.current[:0], margin: margin}
	p.write(strings.Repeat(" ", margin))
}

// bytes returns the finished lines, with the comments at the ends of successive lines aligned.
func (p *page) bytes() []byte {
	const gap = 2
	var out bytes.Buffer
	column := 0
	for i, l := range p.lines {
		out.WriteString(l.code)
		if l.comment != "" {
			if i == 0 || p.lines[i-1].comment == "" {
				column = commentColumn(p.lines[i:])
			}
			out.WriteString(strings.Repeat(" ", gap+max(0, column-width(l.code))) + l.comment)
		}
		if l.code != "" || i < len(p.lines)-1 {
			out.WriteByte('\n')
		}
	}
	return out.Bytes()
}

// commentColumn returns the width of the code on the leading lines that end in a comment.
func commentColumn(lines []line) (column int) {
	for _, l := range lines {
		if l.comment == "" {
			break
		}
		if w := width(l.code); w <= maxHang {
			column = max(column, w)
		}
	}
	return column
}
