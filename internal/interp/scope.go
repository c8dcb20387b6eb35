package interp

import (
	"strconv"
	"strings"

	"github.com/lmic-lang/lmic/lang"
)

// scope is the names of one call, of one file, or that a file has imported.
type scope struct {
	names  map[string]*binding
	parent *scope
	// incomplete says that an import has failed, so that an unknown function may be no fault of its own.
	incomplete bool
}

// binding is what a name stands for.
type binding struct {
	value    operand
	span     lang.Span // where it was last given a value
	variable bool      // it was declared by var
	// structure is the word of its declaration, such as symmetric.
	structure string
	// owned says that nothing else refers to the value, so an update may change it in place.
	owned bool
}

func newScope(parent *scope) *scope { return &scope{names: map[string]*binding{}, parent: parent} }

func (s *scope) find(name string) *binding {
	for ; s != nil; s = s.parent {
		if b := s.names[name]; b != nil {
			return b
		}
	}
	return nil
}

// bind gives a name of the current scope a value.
func (in *interpreter) bind(name *lang.Name, x operand) *binding {
	if name.Name == "I" {
		panic(faultAt(name.Span(), "I is the identity matrix, and cannot name anything else").
			withHint("I takes its size from its surroundings, so I = eye(n) is not needed; otherwise choose another name"))
	}
	b := in.scope.names[name.Name]
	switch {
	case b == nil:
		b = new(binding)
		in.scope.names[name.Name] = b
	case b.variable:
		panic(faultAt(name.Span(), "%s is a variable, declared on line %d, and cannot be given a value", name.Name, b.span.Line()).
			withHint("to constrain it write %s == …; otherwise choose another name", name.Name))
	}
	*b = binding{value: x, span: name.Span()}
	in.noteName(name, b)
	return b
}

// poison makes the names that a block of statements would set invalid.
func (in *interpreter) poison(block []lang.Stmt) {
	statements(block, func(s lang.Stmt) {
		for _, name := range Targets(s) {
			in.poisonName(name)
		}
		switch s.(type) {
		case *lang.Return, *lang.Bad:
			in.doubtful = true
		}
		if name := Label(s); name != nil {
			in.label(name.Name).defined = true
		}
	})
}

func (in *interpreter) poisonName(name *lang.Name) {
	if b := in.scope.names[name.Name]; (b == nil || !b.variable) && name.Name != "I" {
		in.bind(name, invalid{})
	}
}

// Label returns the label of a statement, or nil.
func Label(s lang.Stmt) *lang.Name {
	switch s := s.(type) {
	case *lang.Constraint:
		return s.Label
	case *lang.CallStmt:
		return s.Label
	case *lang.Assign:
		return s.Label
	}
	return nil
}

// Targets returns the names that a statement itself sets.
func Targets(s lang.Stmt) []*lang.Name {
	var bindings []lang.Binding
	switch s := s.(type) {
	case *lang.Assign:
		return s.Names
	case *lang.Bad:
		return s.Names
	case *lang.For:
		return []*lang.Name{s.Name}
	case *lang.Update:
		if name, _ := updated(s); name != nil {
			return []*lang.Name{name}
		}
	case *lang.Param:
		bindings = s.Params
	case *lang.Var:
		bindings = s.Vars
	case *lang.Output:
		for _, b := range s.Outputs {
			if b.Value != nil {
				bindings = append(bindings, b)
			}
		}
	}
	names := make([]*lang.Name, len(bindings))
	for k, b := range bindings {
		names[k] = b.Name
	}
	return names
}

// lookup returns the value of a name. Unless the caller only peeks, it may keep the value.
func (in *interpreter) lookup(name *lang.Name, peek bool) operand {
	if b := in.scope.find(name.Name); b != nil {
		b.owned = b.owned && peek
		in.noteName(name, b)
		return b.value
	}
	if f := builtins()[name.Name]; f != nil {
		var x operand = f
		if f.value != nil {
			x = f.value()
		}
		in.noteName(name, &binding{value: x})
		return x
	}
	b, index := in.entryName(name.Name)
	if b == nil {
		return in.unknownName(name)
	}
	c := &call{run: indexed, name: "an index", span: name.Span(), args: []operand{b.value}, spans: []lang.Span{b.span}}
	for _, i := range index {
		c.args, c.spans = append(c.args, number(float64(i))), append(c.spans, name.Span())
	}
	if rows, cols, known := shapeOf(b.value); known && (len(index) == 1 && index[0] > rows*cols || len(index) == 2 && (index[0] > rows || index[1] > cols)) {
		panic(faultAt(name.Span(), "%s is not defined, and it is no entry of %s, which is %s", name.Name, b.span.Text(), b.value.describe()))
	}
	x := in.apply(c)
	in.noteName(name, &binding{value: x})
	return x
}

// shapeOf returns the shape of a matrix, even one that waits for the solution.
func shapeOf(x operand) (rows, cols int, known bool) {
	switch x := x.(type) {
	case matrix:
		return x.rows(), x.cols(), true
	case *deferred:
		return x.rows, x.cols, x.rows != unknownSize && !x.identity
	}
	return 0, 0, false
}

// entryName reads an undeclared name such as Y12 or x3 as a declared name and an index. The longest declared name wins.
func (in *interpreter) entryName(name string) (*binding, []int) {
	const maxDigits = 8
	shortest := max(len(strings.TrimRight(name, "0123456789")), len(name)-maxDigits)
	for cut := len(name) - 1; cut >= shortest; cut-- {
		b, digits := in.scope.find(name[:cut]), name[cut:]
		if b == nil || digits[0] == '0' {
			continue
		}
		k, _ := strconv.Atoi(digits)
		rows, cols, known := shapeOf(b.value)
		isMatrix := rows > 1 && cols > 1 || b.structure != "" && b.structure != "vector"
		switch {
		case isInvalid(b.value):
			return b, nil
		case !known && isDeferred(b.value) && len(digits) == 2:
			return b, []int{k / 10, k % 10}
		case !known && isDeferred(b.value):
			return b, []int{k}
		case !known:
		case isMatrix && len(digits) == 2 && k%10 != 0 && (rows > 1 && cols > 1 || k/10 <= rows && k%10 <= cols):
			return b, []int{k / 10, k % 10}
		case (rows == 1 || cols == 1) && (rows*cols > 1 || b.structure != ""):
			return b, []int{k}
		}
	}
	return nil, nil
}
