package data

import (
	"fmt"
	"slices"

	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/internal/format/text"
	"github.com/lmic-lang/lmic/internal/limit"
	"github.com/lmic-lang/lmic/internal/value"
)

// converter turns the arrays of one binary file into values.
type converter struct {
	file   string
	budget format.Budget
	fault  *format.Error // of the last unusable value
}

// axis is one index of an array: how far it runs, and how far apart its entries are stored.
type axis struct{ size, stride int }

// axes returns the axes of an array stored with its first index fastest, or else with its last.
func axes(dims []int, firstFastest bool) []axis {
	axes, stride := make([]axis, len(dims)), 1
	for i := range dims {
		if !firstFastest {
			i = len(dims) - 1 - i
		}
		axes[i] = axis{dims[i], stride}
		stride *= dims[i]
	}
	return axes
}

// array returns the matrix that the last two axes span, within a list for each axis before them.
// Messages call it name.
func (c *converter) array(name string, axes []axis, re, im []float64) value.Value {
	if len(re) == 0 {
		return c.unusable("%s is empty", name)
	}
	if len(axes) > 2 {
		return c.list(name, axes[0].size, func(name string, k int) value.Value {
			skip := k * axes[0].stride
			return c.array(name, axes[1:], re[skip:], im[min(skip, len(im)):])
		})
	}
	rows, cols := axes[0], axes[1]
	m, err := c.newMatrix(name, rows.size, cols.size, len(im) > 0)
	if err != nil {
		return c.unusable("%v", err)
	}
	for i := range m.Rows {
		for j := range m.Cols {
			from := i*rows.stride + j*cols.stride
			if m.Re[i*m.Cols+j] = re[from]; m.Im != nil {
				m.Im[i*m.Cols+j] = im[from]
			}
		}
	}
	return c.finite(name, m)
}

// list returns n items, which messages call name{1} and so on.
func (c *converter) list(name string, n int, item func(name string, k int) value.Value) value.Value {
	if n == 0 {
		return c.unusable("%s is empty", name)
	}
	if err := c.budget.Items(n); err != nil {
		return c.unusable("%s cannot be read: %v", name, err)
	}
	list := make(value.List, n)
	for k := range list {
		list[k] = item(fmt.Sprintf("%s{%d}", shorten(name), k+1), k)
	}
	return list
}

// shorten keeps the names of deeply nested entries from growing without bound.
func shorten(name string) string {
	const longest = 80
	if len(name) <= longest {
		return name
	}
	return fmt.Sprintf("%.*s…", longest/2, name)
}

func (c *converter) newMatrix(name string, rows, cols int, isComplex bool) (*value.Matrix, error) {
	switch {
	case rows == 0 || cols == 0:
		return nil, fmt.Errorf("%s is empty", name)
	case !limit.MatrixFits(rows, cols):
		return nil, fmt.Errorf("%s is %d×%d, past the limit of %d entries", name, rows, cols, limit.MatrixEntries)
	}
	m, parts := &value.Matrix{Rows: rows, Cols: cols}, 1
	if isComplex {
		parts = 2
	}
	if err := c.budget.Entries(parts * rows * cols); err != nil {
		return nil, fmt.Errorf("%s cannot be read: %w", name, err)
	}
	if m.Re = make([]float64, rows*cols); isComplex {
		m.Im = make([]float64, rows*cols)
	}
	return m, nil
}

// finite returns m, unless it holds a NaN or an infinity.
func (c *converter) finite(name string, m *value.Matrix) value.Value {
	for _, part := range [][]float64{m.Re, m.Im} {
		if k := slices.IndexFunc(part, func(x float64) bool { return !text.Finite(x) }); k >= 0 {
			return c.unusable("entry (%d,%d) of %s is %g, not a finite number", k/m.Cols+1, k%m.Cols+1, name, part[k])
		}
	}
	return m
}

func (c *converter) unusable(message string, args ...any) value.Unsupported {
	c.fault = format.Errorf(c.file, message, args...)
	return value.Unsupported(c.fault.Error())
}

// transpose returns by columns what is stored by rows. It keeps nil as nil.
func transpose(entries []float64, rows, cols int) []float64 {
	byColumns := slices.Clone(entries)
	for k, x := range entries {
		byColumns[k/cols+k%cols*rows] = x
	}
	return byColumns
}
