package program

import (
	"fmt"
	"slices"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/plural"
	"github.com/lmic-lang/lmic/internal/value"
)

// groups returns the reported variables: each alone, or with the rest of its list.
func (p *Program) groups() [][]Variable {
	var groups [][]Variable
	for rest := p.Variables; len(rest) > 0 && !rest[0].Auxiliary; {
		n := 1
		for n < len(rest) && rest[0].List != "" && rest[n].List == rest[0].List {
			n++
		}
		groups, rest = append(groups, rest[:n]), rest[n:]
	}
	return groups
}

func (p *Program) variables(y []float64) value.Record {
	var record value.Record
	for _, group := range p.groups() {
		if group[0].List == "" {
			record = append(record, value.Field{Name: group[0].Name, Value: group[0].Value(y)})
			continue
		}
		list := make(value.List, len(group))
		for i := range group {
			list[i] = group[i].Value(y)
		}
		record = append(record, value.Field{Name: group[0].List, Value: list})
	}
	if p.Fixed != nil {
		record = append(record, value.Field{Name: p.Fixed.Name, Value: value.Scalar(p.Fixed.Value)})
	}
	return record
}

// Value returns the variable at y.
func (v *Variable) Value(y []float64) *value.Matrix {
	m := &value.Matrix{Rows: v.Parts[0].Rows, Cols: v.Parts[0].Cols, Re: v.Parts[0].Value(y).Data}
	if len(v.Parts) == 2 {
		m.Im = v.Parts[1].Value(y).Data
	}
	return m
}

// Restore is the inverse of Evaluation.Variables. It returns the program that the values belong to, which
// has the scalar of a bisection fixed, and its unknowns, with the auxiliary ones zero. It refuses a value
// that is missing, not finite, or of the wrong shape or structure.
func (p *Program) Restore(variables value.Record) (*Program, []float64, error) {
	byName := make(map[string]value.Value, len(variables))
	for _, f := range variables {
		byName[f.Name] = f.Value
	}
	if b := p.Bisection; b != nil {
		a, ok := byName[b.Name].(*value.Matrix)
		if !ok || len(a.Re) != 1 || a.Im != nil || a.Re[0]-a.Re[0] != 0 {
			return nil, nil, fmt.Errorf("the result has no real number for %s", b.Name)
		}
		var err error
		if p, err = b.At(a.Re[0]); err != nil {
			return nil, nil, err
		}
	}
	y := make([]float64, len(p.Problem.Cost))
	for _, group := range p.groups() {
		values := value.List{byName[group[0].Name]}
		if list := group[0].List; list != "" {
			if values = items(byName[list], len(group)); len(values) != len(group) {
				return nil, nil, fmt.Errorf("the result has no list of %s for %s", plural.Count(len(group), "value"), list)
			}
		}
		for i := range group {
			if err := group[i].store(y, values[i]); err != nil {
				return nil, nil, err
			}
		}
	}
	return p, y, nil
}

// items returns the n items of a list. In JSON a list of scalars or vectors looks like a matrix with
// an item in each row.
func items(v value.Value, n int) value.List {
	m, ok := v.(*value.Matrix)
	if !ok || m.Rows != n {
		list, _ := v.(value.List)
		return list
	}
	list := make(value.List, n)
	for i := range list {
		item := &value.Matrix{Rows: m.Cols, Cols: 1, Re: m.Re[i*m.Cols : (i+1)*m.Cols]}
		if m.Im != nil {
			item.Im = m.Im[i*m.Cols : (i+1)*m.Cols]
		}
		list[i] = item
	}
	return list
}

func (v *Variable) store(y []float64, given value.Value) error {
	rows, cols := v.Parts[0].Rows, v.Parts[0].Cols
	m, ok := given.(*value.Matrix)
	switch {
	case rows*cols == 0:
		return nil
	case !ok:
		return fmt.Errorf("the result has no matrix for %s", v.Name)
	case m.Rows != rows || m.Cols != cols:
		return fmt.Errorf("%s is %d×%d in the result but %d×%d in the model", v.Name, m.Rows, m.Cols, rows, cols)
	case len(v.Parts) == 1 && slices.ContainsFunc(m.Im, func(x float64) bool { return x != 0 }):
		return fmt.Errorf("%s is complex in the result but real in the model", v.Name)
	}
	for k, data := range [][]float64{m.Re, m.Im}[:len(v.Parts)] {
		if data == nil {
			continue
		}
		a := dense.Over(rows, cols, data)
		if !dense.Finite(a) {
			return fmt.Errorf("%s is not finite in the result", v.Name)
		}
		v.Parts[k].Store(y, a)
		for at, x := range v.Parts[k].Value(y).Data {
			if x != data[at] {
				return fmt.Errorf("%s(%d,%d) in the result breaks the structure that the model declares for %[1]s",
					v.Name, at/cols+1, at%cols+1)
			}
		}
	}
	return nil
}
