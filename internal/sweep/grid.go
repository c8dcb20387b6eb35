// Package sweep solves a model at every point of a grid of parameter values.
package sweep

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lmic-lang/lmic/compile"
	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/value"
	"github.com/lmic-lang/lmic/lang"
)

// mostPoints bounds a grid: at a millisecond each, a day's work for one core.
const mostPoints = 100_000_000

// Axis is a parameter with the values that it takes.
type Axis struct {
	Name   string
	Values value.List
}

// NewAxis works out a constant expression of the language: a range, a vector, a list, or the items
// of a list without its braces. Any other value is a single point.
func NewAxis(ctx context.Context, name, text string) (Axis, error) {
	source := "--over " + name
	x, diagnostics := lang.ParseExpr(source, text)
	if x == nil {
		if x, _ = lang.ParseExpr(source, "{"+text+"}"); x == nil {
			return Axis{}, diagnostics
		}
	}
	output := &lang.Output{Outputs: []lang.Binding{{Name: &lang.Name{Name: name}, Value: x}}}
	p, err := compile.Compile(ctx, &lang.File{Source: x.Span().Source, Stmts: []lang.Stmt{output}}, compile.Config{Dir: "."})
	if err != nil {
		return Axis{}, err
	}
	e := p.Evaluate(1, conic.Point{})
	if len(e.Outputs) == 0 {
		return Axis{}, fmt.Errorf("%s: %s", source, strings.Join(e.Warnings, "; "))
	}
	axis := Axis{Name: name, Values: points(e.Outputs[0].Value)}
	if len(axis.Values) == 0 {
		return Axis{}, lang.Diagnostics{{Span: x.Span(), Message: "the range is empty",
			Hint: "a range is FROM:TO or FROM:STEP:TO, as in 0:0.1:1"}}
	}
	return axis, nil
}

func points(v value.Value) value.List {
	if list, ok := v.(value.List); ok {
		return list
	}
	m, ok := v.(*value.Matrix)
	if !ok || min(m.Rows, m.Cols) > 1 {
		return value.List{v}
	}
	list := make(value.List, len(m.Re))
	for k := range list {
		point := value.Scalar(m.Re[k])
		if m.Im != nil {
			point.Im = m.Im[k : k+1]
		}
		list[k] = point
	}
	return list
}

// Grid is every combination of the values of its axes. The last axis varies fastest.
type Grid []Axis

// Check refuses a grid that is too large, or that does not fit the params of the model.
func (g Grid) Check(file *lang.File, set []compile.Setting) error {
	params, size := Params(file), 1
	for k, axis := range g {
		switch {
		case len(params) == 0:
			return fmt.Errorf("--over %s: the model has no params; declare one with \"param %[1]s\"", axis.Name)
		case !slices.Contains(params, axis.Name):
			return fmt.Errorf("--over %s: the model has no such param; it has %s", axis.Name, strings.Join(params, ", "))
		case slices.ContainsFunc(g[:k], func(a Axis) bool { return a.Name == axis.Name }),
			slices.ContainsFunc(set, func(s compile.Setting) bool { return s.Name == axis.Name }):
			return fmt.Errorf("--over %s: the param is given twice", axis.Name)
		case len(axis.Values) > mostPoints/size:
			return fmt.Errorf("the grid has more than the limit of %d points", mostPoints)
		}
		size *= len(axis.Values)
	}
	return nil
}

// Size returns the number of points.
func (g Grid) Size() int {
	size := 1
	for _, axis := range g {
		size *= len(axis.Values)
	}
	return size
}

// At returns the point with an index from 1 to Size.
func (g Grid) At(index int) value.Record {
	point, rest := make(value.Record, len(g)), index-1
	for k, axis := range slices.Backward(g) {
		point[k] = value.Field{Name: axis.Name, Value: axis.Values[rest%len(axis.Values)]}
		rest /= len(axis.Values)
	}
	return point
}

// Shard is part K of N of a grid: the points K, K + N, K + 2N and so on. Neighbouring points take
// similar time, so parts dealt out in turn finish together.
type Shard struct{ K, N int }

// ParseShard reads "K/N".
func ParseShard(text string) (Shard, error) {
	part, parts, _ := strings.Cut(text, "/")
	k, errK := strconv.Atoi(part)
	n, errN := strconv.Atoi(parts)
	if errK != nil || errN != nil || k < 1 || k > n || n > mostPoints {
		return Shard{}, errors.New("write K/N with K from 1 to N, such as 2/8")
	}
	return Shard{k, n}, nil
}
