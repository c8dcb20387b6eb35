package typeset

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/lmic-lang/lmic/lang"
)

// largestLiteral is the most rows or columns of a matrix that are set: what amsmath allows.
const largestLiteral = 10

func (s *setter) expr(x lang.Expr) string {
	switch x := x.(type) {
	case *lang.Name:
		return s.name(x.Name)
	case *lang.Number:
		return s.literal(x)
	case *lang.String:
		return s.words("“" + x.Value + "”")
	case *lang.Paren:
		return s.fenced(parentheses, s.expr(x.X))
	case *lang.Unary:
		if x.Op == lang.Adjoint || x.Op == lang.Transpose {
			return s.raised(x.X, s.symbol(transpose))
		}
		return s.row(s.symbol(operators[x.Op]), s.expr(x.X))
	case *lang.Chain:
		return s.chain(x)
	case *lang.Range:
		if x.Step != nil {
			return s.joined(s.exprs([]lang.Expr{x.From, x.Step, x.To}), colon)
		}
		return s.joined(s.exprs([]lang.Expr{x.From, x.To}), colon)
	case *lang.Call:
		return s.call(x)
	case *lang.Item:
		return s.scripts(s.operand(x.X), s.expr(x.Index), "")
	case *lang.Field:
		return s.row(s.expr(x.X), s.words("."), s.name(x.Name.Name))
	case *lang.List:
		return s.fenced(braces, s.list(s.exprs(x.Items)))
	case *lang.Matrix:
		return s.blocks(x)
	case *lang.Star:
		return s.symbol(star)
	case *lang.Colon:
		return s.symbol(colon)
	}
	return s.words(x.Span().Text())
}

func (s *setter) exprs(xs []lang.Expr) []string {
	set := make([]string, len(xs))
	for k, x := range xs {
		set[k] = s.expr(x)
	}
	return set
}

func (s *setter) list(items []string) string { return s.joined(items, comma) }

func (s *setter) joined(items []string, between symbol) string {
	var parts []string
	for k, item := range items {
		if k > 0 {
			parts = append(parts, s.symbol(between))
		}
		parts = append(parts, item)
	}
	return s.row(parts...)
}

func (s *setter) name(name string) string {
	base, below := s.nameParts(name)
	return s.scripts(base, below, "")
}

// nameParts reads gamma as γ, and what follows the letters of A1 or A_cl as a subscript.
func (s *setter) nameParts(name string) (base, below string) {
	letters, rest, _ := strings.Cut(name, "_")
	if rest == "" || letters == "" {
		letters = strings.TrimRight(name, "0123456789")
		rest = name[len(letters):]
	}
	if rest != "" {
		below = s.letters(rest)
	}
	return s.letters(letters), below
}

func (s *setter) letters(text string) string {
	if letter, _, ok := greek(text); ok {
		return s.italic(letter)
	}
	if strings.Trim(text, "0123456789") == "" {
		return s.number(text)
	}
	if strings.EqualFold(text, "inf") {
		return s.symbol(infinity)
	}
	return s.italic(text)
}

func (s *setter) literal(x *lang.Number) string {
	set := s.number(strconv.FormatFloat(x.Value, 'f', -1, 64))
	if scientific(x.Value) {
		mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x.Value, 'e', -1, 64), "e")
		power := s.number(strings.TrimLeft(exponent, "+-0"))
		if exponent[0] == '-' {
			power = s.row(s.symbol(minus), power)
		}
		if set = s.scripts(s.number("10"), "", power); mantissa != "1" {
			set = s.row(s.number(mantissa), s.symbol(times), set)
		}
	}
	if x.Imaginary {
		return s.row(set, s.upright("i"))
	}
	return set
}

// scientific reports whether a number, which has no sign, is set with a power of ten.
func scientific(x float64) bool { return x != 0 && (x < 1e-3 || x >= 1e6) }

// operand returns x in parentheses unless it is set as a single piece.
func (s *setter) operand(x lang.Expr) string {
	compound := false
	switch x := x.(type) {
	case *lang.Chain, *lang.Range, *lang.Unary:
		compound = true
	case *lang.Number:
		compound = x.Imaginary || scientific(x.Value)
	case *lang.Call:
		compound = s.builtin(x) == "inv"
	}
	if compound {
		return s.fenced(parentheses, s.expr(x))
	}
	return s.expr(x)
}

// raised returns x with a superscript, which for a name like A1 stands right over the subscript.
func (s *setter) raised(x lang.Expr, above string) string {
	switch x := x.(type) {
	case *lang.Name:
		base, below := s.nameParts(x.Name)
		return s.scripts(base, below, above)
	case *lang.Item:
		return s.scripts(s.operand(x.X), s.expr(x.Index), above)
	}
	return s.scripts(s.operand(x), "", above)
}

func (s *setter) chain(c *lang.Chain) string {
	if op := c.Operators[0].Op; op == lang.Pow || op == lang.DotPow {
		return s.power(c)
	}
	parts := []string{s.expr(c.Operands[0])}
	for k, operator := range c.Operators {
		left, right, sign := c.Operands[k], c.Operands[k+1], operators[operator.Op]
		switch {
		case operator.Op.IsRelation() && s.semidefinite[left.Span().To(right.Span())]:
			sign = semidefiniteOrder[operator.Op]
		case operator.Op == lang.Mul && (startsWithDigitOrSign(right) || k > 0 && c.Operators[k-1].Op != lang.Mul):
			sign = dot // side by side, 2·3 would read as 23, and a/b·c as a/(bc)
		}
		parts = append(parts, s.symbol(sign), s.expr(right))
	}
	return s.row(parts...)
}

func startsWithDigitOrSign(x lang.Expr) bool {
	return strings.IndexAny(x.Span().Text(), "0123456789.+-−") == 0
}

// power returns a chain of powers, which is worked out from the left.
func (s *setter) power(c *lang.Chain) string {
	var set string
	for k, operator := range c.Operators {
		exponent := c.Operands[k+1]
		if p, ok := exponent.(*lang.Paren); ok {
			exponent = p.X
		}
		above := s.expr(exponent)
		if operator.Op == lang.DotPow {
			above = s.row(s.symbol(hadamard), above)
		}
		if k == 0 {
			set = s.raised(c.Operands[0], above)
		} else {
			set = s.scripts(s.fenced(parentheses, set), "", above)
		}
	}
	return set
}

func (s *setter) blocks(m *lang.Matrix) string {
	widest := 0
	for _, row := range m.Rows {
		widest = max(widest, len(row))
	}
	if widest == 0 {
		return s.fenced(brackets, s.symbol(juxtapose))
	}
	if max(widest, len(m.Rows)) > largestLiteral {
		return s.fenced(brackets, s.words(fmt.Sprintf("%d by %d entries", len(m.Rows), widest)))
	}
	cells := make([][]string, len(m.Rows))
	for i, row := range m.Rows {
		cells[i] = s.exprs(row)
	}
	return s.matrix(cells)
}
