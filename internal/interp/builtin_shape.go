package interp

import (
	"slices"

	"github.com/lmic-lang/lmic/internal/dense"
)

func shapeBuiltins() []builtin {
	measure := func(f func(rows, cols int) int) func(*call) operand {
		return func(c *call) operand { return number(float64(f(c.measured()))) }
	}
	return []builtin{
		{signature: "rows(X)", traits: inspects, run: measure(func(rows, _ int) int { return rows }), help: "The number of rows."},
		{signature: "cols(X)", traits: inspects, run: measure(func(_, cols int) int { return cols }), help: "The number of columns."},
		{signature: "m, n = size(X[, dim])", traits: inspects, run: size, help: "The numbers of rows and columns, as a row or as two results; with dim = 1 or 2, one of them."},
		{signature: "length(X)", traits: inspects, run: measure(func(rows, cols int) int { return min(max(rows, cols), rows*cols) }),
			help: "The number of items of a list or of entries of a vector; of a matrix, its larger size."},
		{signature: "numel(X)", traits: inspects, run: measure(func(rows, cols int) int { return rows * cols }), help: "The number of entries or items."},
		{signature: "isempty(X)", traits: inspects, run: func(c *call) operand { rows, cols := c.measured(); return truth(rows*cols == 0) },
			help: "Whether a matrix has no entries, or a list no items. An optional argument of a function often has the default []."},
		{signature: "islist(X)", traits: inspects | eager, run: func(c *call) operand { _, ok := c.args[0].(*list); return truth(ok) }, help: "Whether X is a list."},
		{signature: "isreal(X)", traits: inspects, run: isReal, help: "Whether X is a real constant, or built from real constants and real variables."},
		{signature: "isconstant(X)", traits: inspects | eager, run: func(c *call) operand { return truth(free(c.args[0])) },
			help: "Whether X is free of variables. The scalar of a bisection counts as a constant."},
		{signature: "isfield(data, name)", run: hasField, help: `Whether a record from load has a field: isfield(plant, "D").`},
		{signature: "eye(m[, n])", run: eye, help: "The identity matrix of order m, or the m×n matrix with ones on its diagonal."},
		{signature: "zeros(m[, n])", run: func(c *call) operand { return zeros(c.shape(0)) }, help: "The m×m or m×n matrix of zeros. A size may be 0."},
		{signature: "ones(m[, n])", run: func(c *call) operand { return ones(c.shape(0)) }, help: "The m×m or m×n matrix of ones."},
		{signature: "linspace(a, b, n)", run: linspace, help: "The row of n equally spaced numbers from a to b."},
		{signature: "logspace(a, b, n)", run: func(c *call) operand { return c.raised(number(10), linspace(c).(matrix)) },
			help: "The row of n numbers from 10^a to 10^b, in a constant ratio."},
		{signature: "load(file)", run: load, traits: picks,
			help: "The content of a file, by a path relative to the model: a record of named values from .mat, .json or .npz, and a matrix from .npy or a text table."},
		{signature: "dual(label)",
			help: "The multiplier of the constraint with that label at the solution, or the list of them if several constraints have the label."},
		{signature: "error(message, …)", run: refuse, traits: eager,
			help: "Refuses the model with a message joined from the arguments: text as it is, a number by its value, and a matrix by its shape. " +
				"Inside a function the error is shown at the call."},
	}
}

// measured returns the shape of the first argument. A list is a row of items.
func (c *call) measured() (rows, cols int) {
	switch x := c.args[0].(type) {
	case *list:
		return 1, len(x.items)
	case text:
		return 1, len([]rune(x))
	case identity:
		if c.name == "isempty" {
			return 1, 1
		}
	}
	return c.matrix(0).rows(), c.matrix(0).cols()
}

func size(c *call) operand {
	rows, cols := c.measured()
	m, n := number(float64(rows)), number(float64(cols))
	switch {
	case c.has(1) && c.results > 1:
		panic(c.fault("size with a dimension gives one value"))
	case c.has(1) && c.direction(m, 1):
		return m
	case c.has(1):
		return n
	case c.results > 1:
		return tuple{m, n}
	}
	return concatenate(m, n, false)
}

func isReal(c *call) operand {
	m, _ := c.scaleOrMatrix(0)
	if c.in.probing {
		return c.postpone(1, 1, c.notAffine())
	}
	return truth(m.narrowed().im == nil)
}

// free reports whether x holds no variable.
func free(x operand) bool {
	switch x := x.(type) {
	case matrix:
		return x.constant()
	case identity:
		return x.scale.constant()
	case *list:
		return !slices.ContainsFunc(x.items, func(item operand) bool { return !free(item) })
	}
	return !isDeferred(x)
}

func hasField(c *call) operand {
	r, isRecord := c.args[0].(*record)
	name, isText := c.args[1].(text)
	switch {
	case !isRecord:
		panic(c.wrong(0, "a record"))
	case !isText:
		panic(c.wrong(1, "a name in double quotes"))
	}
	_, ok := r.fields.Get(string(name))
	return truth(ok)
}

func eye(c *call) operand {
	a := dense.New(c.shape(0))
	for k := range min(a.Rows, a.Cols) {
		a.Set(k, k, 1)
	}
	return constant(a)
}

func linspace(c *call) operand {
	from, to, n := c.number(0), c.number(1), c.extent(2)
	c.fit(1, n)
	return tabulate(1, n, func(_, k int) float64 {
		if k == n-1 {
			return to
		}
		return from + (to-from)*float64(k)/float64(n-1)
	})
}
