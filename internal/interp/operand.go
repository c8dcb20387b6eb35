package interp

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/expr"
	"github.com/lmic-lang/lmic/internal/limit"
	"github.com/lmic-lang/lmic/internal/plural"
	"github.com/lmic-lang/lmic/internal/value"
	"github.com/lmic-lang/lmic/lang"
)

// operand is the value of an expression.
type operand interface {
	// describe continues the sentence "x is …".
	describe() string
}

type (
	// matrix is a constant, or an affine, convex or concave function of the variables. Constants are compact.
	matrix struct {
		re, im  *expr.Node // im is nil if the matrix is real
		logical bool       // it is the result of a comparison, and as an index is a mask
	}
	// identity is a scalar times I, of a size that is not yet known.
	identity struct {
		scale matrix
		// orScalar says that it has been added to a named zero, as in I + D'*D. That zero stretches where it
		// can, and is otherwise 1×1, and so is the sum.
		orScalar bool
	}
	// list is {a, b}.
	list struct {
		items  []operand
		depth  int  // of nesting
		weight int  // the entries and items of all that it holds, counting what is shared each time
		spare  bool // no other list uses the capacity of items beyond its length
	}
	// record is what a data file holds.
	record struct {
		fields    value.Record
		converted map[string]operand
	}
	text string
	// tuple is the results of a call, on their way to an assignment.
	tuple []operand
	// colon is a lone : as an index, and star a lone * in a block matrix.
	colon struct{}
	star  struct{}
	// invalid is the value of an expression whose fault has been reported.
	invalid struct{}
)

func (m matrix) describe() string { return describeShape(m.rows(), m.cols()) }
func (identity) describe() string { return "a multiple of I" }
func (l *list) describe() string  { return "a list of " + plural.Count(len(l.items), "item") }
func (*record) describe() string  { return "a record" }
func (text) describe() string     { return "text" }
func (tuple) describe() string    { return "several values" }
func (colon) describe() string    { return "a lone :" }
func (star) describe() string     { return "a lone *" }
func (invalid) describe() string  { return "not known" }

func describeShape(rows, cols int) string {
	if rows == 1 && cols == 1 {
		return "a scalar"
	}
	return fmt.Sprintf("%d×%d", rows, cols)
}

func isInvalid(x operand) bool {
	_, bad := x.(invalid)
	return bad
}

func number(x float64) matrix { return matrix{re: expr.Number(x)} }

func truth(b bool) matrix {
	if b {
		return matrix{re: expr.Number(1), logical: true}
	}
	return matrix{re: expr.Number(0), logical: true}
}

func constant(a dense.Matrix) matrix { return matrix{re: expr.Constant(a)} }

// tabulate returns the real constant with the given entries.
func tabulate(rows, cols int, entry func(i, j int) float64) matrix {
	a := dense.New(rows, cols)
	for i := range rows {
		for j := range cols {
			a.Data[i*cols+j] = entry(i, j)
		}
	}
	return constant(a)
}

func zeros(rows, cols int) matrix { return constant(dense.New(rows, cols)) }

func ones(rows, cols int) matrix {
	return constant(dense.Over(rows, cols, slices.Repeat([]float64{1}, rows*cols)))
}

// fromValue returns a as a constant, which shares its data.
func fromValue(a *value.Matrix) matrix {
	m := constant(dense.Over(a.Rows, a.Cols, a.Re))
	if a.Im != nil {
		m.im = expr.Constant(dense.Over(a.Rows, a.Cols, a.Im))
	}
	return m.narrowed()
}

// value returns a constant as a value, which shares its data.
func (m matrix) value() *value.Matrix {
	a := &value.Matrix{Rows: m.rows(), Cols: m.cols(), Re: m.data()}
	if m.im != nil {
		a.Im = m.im.Value.Data
	}
	return a
}

func (m matrix) rows() int    { return m.re.Rows }
func (m matrix) cols() int    { return m.re.Cols }
func (m matrix) size() int    { return m.re.Rows * m.re.Cols }
func (m matrix) scalar() bool { return m.re.Scalar() }
func (m matrix) vector() bool { return m.re.Rows == 1 || m.re.Cols == 1 }

// square reports whether m is a square matrix of order 2 or more.
func (m matrix) square() bool { return m.re.Rows == m.re.Cols && m.re.Rows > 1 }

func (m matrix) sameShape(b matrix) bool { return m.rows() == b.rows() && m.cols() == b.cols() }

func (m matrix) constant() bool {
	return m.re.Op == expr.OpConstant && (m.im == nil || m.im.Op == expr.OpConstant)
}

// curvature is that of the real part. An imaginary part must be affine: it may yet turn out to vanish.
func (m matrix) curvature() expr.Curvature {
	if m.im != nil && m.im.Curvature != expr.Affine {
		return expr.Neither
	}
	return m.re.Curvature
}

// data returns the real parts of a constant, by rows.
func (m matrix) data() []float64 { return m.re.Value.Data }

// at returns entry k of a constant, counted by rows; a scalar stands for every entry.
func (m matrix) at(k int) complex128 {
	if m.scalar() {
		k = 0
	}
	if m.im == nil {
		return complex(m.data()[k], 0)
	}
	return complex(m.data()[k], m.im.Value.Data[k])
}

// zeroScalar reports whether m is the number 0.
func (m matrix) zeroScalar() bool { return m.scalar() && m.constant() && m.at(0) == 0 }

func isZero(n *expr.Node) bool {
	return n.Op == expr.OpConstant && !slices.ContainsFunc(n.Value.Data, func(x float64) bool { return x != 0 })
}

// narrowed drops an imaginary part that is a constant zero.
func (m matrix) narrowed() matrix {
	if m.im != nil && isZero(m.im) {
		m.im = nil
	}
	return m
}

// find returns the first entry of a constant that has a part for which bad holds, and where it is. No finite
// number is bad.
func (m matrix) find(bad func(float64) bool) (x float64, where string, found bool) {
	for _, part := range [2]*expr.Node{m.re, m.im} {
		if part == nil || part.Op != expr.OpConstant || dense.Finite(part.Value) {
			continue
		}
		if k := slices.IndexFunc(part.Value.Data, bad); k >= 0 {
			return part.Value.Data[k], m.where(k), true
		}
	}
	return 0, "", false
}

// where returns " at (2,3)" for entry k, counted by rows, and "" for a scalar.
func (m matrix) where(k int) string {
	if m.scalar() {
		return ""
	}
	return fmt.Sprintf(" at (%d,%d)", k/m.cols()+1, k%m.cols()+1)
}

func notFinite(x float64) bool { return x-x != 0 }

// requireFinite refuses a constant with an entry that is infinite or not a number.
func requireFinite(m matrix, span lang.Span, name string) {
	if x, where, found := m.find(notFinite); found {
		if math.IsNaN(x) {
			panic(faultAt(span, "%s is NaN%s", name, where).withHint("every entry must be a finite number; a missing value is often stored as NaN"))
		}
		panic(faultAt(span, "%s is Inf%s", name, where).withHint("every entry must be a finite number; leave out a bound that is infinite"))
	}
}

// itemWeight is the room that a list item or a node takes, in entries of a matrix.
const itemWeight = 24

func weight(x operand) int {
	switch x := x.(type) {
	case matrix:
		return itemWeight + x.size()
	case *list:
		return itemWeight + x.weight
	}
	return itemWeight
}

// count accounts for an item that has joined the list.
func (l *list) count(item operand, span lang.Span) {
	l.weight += weight(item)
	if inner, ok := item.(*list); ok {
		l.depth = max(l.depth, inner.depth+1)
	}
	if l.depth > limit.Nesting {
		panic(faultAt(span, "lists are nested more than %d deep", limit.Nesting).withHint("add an item with L{end+1} = x").halting())
	}
	if l.weight > limit.TotalEntries {
		panic(faultAt(span, "this list is too large: the limit is %d entries in all, with %d more for each item", limit.TotalEntries, itemWeight).halting())
	}
}

// newList returns the list of the items, and takes the slice over.
func newList(items []operand, span lang.Span) *list {
	l := &list{items: items, spare: true}
	for _, item := range items {
		l.count(item, span)
	}
	return l
}

// joined returns l followed by more items. Building a list by repeated joins takes linear time.
func (l *list) joined(more []operand, span lang.Span) *list {
	longer := *l
	if !l.spare {
		longer.items = slices.Clip(l.items)
	}
	for _, item := range more {
		longer.count(item, span)
	}
	longer.items, longer.spare, l.spare = append(longer.items, more...), true, false
	return &longer
}

// importValue converts data from outside the model, which the user knows by the given name.
func importValue(v value.Value, span lang.Span, name string) operand {
	switch v := v.(type) {
	case *value.Matrix:
		if v == nil || !limit.MatrixFits(v.Rows, v.Cols) || len(v.Re) != v.Rows*v.Cols || v.Im != nil && len(v.Im) != len(v.Re) {
			panic(faultAt(span, "%s is not a matrix of at most %d entries", name, limit.MatrixEntries))
		}
		m := fromValue(v)
		if !m.scalar() || !math.IsInf(v.Re[0], 0) { // a lone inf may choose a norm
			requireFinite(m, span, name)
		}
		return m
	case value.List:
		items := make([]operand, len(v))
		for i, item := range v {
			items[i] = importValue(item, span, fmt.Sprintf("%s{%d}", name, i+1))
		}
		return newList(items, span)
	case value.Record:
		return &record{fields: v, converted: map[string]operand{}}
	case value.String:
		return text(v)
	case value.Unsupported:
		message, hint, _ := strings.Cut(string(v), "\n")
		panic(faultAt(span, "%s cannot be used: %s", name, message).withHint("%s", strings.TrimPrefix(strings.TrimSpace(hint), "hint: ")))
	}
	panic(faultAt(span, "%s has no value", name))
}
