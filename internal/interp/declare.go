package interp

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/expr"
	"github.com/lmic-lang/lmic/internal/limit"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/lang"
)

// checkSettings reports the names that were set from outside but are no params.
func (in *interpreter) checkSettings(file *lang.File) {
	names := slices.Sorted(maps.Keys(in.config.Set))
	for _, f := range in.config.Values {
		names = append(names, f.Name)
	}
	if len(names) == 0 {
		return
	}
	var params []string
	others := map[string]lang.Span{}
	statements(file.Stmts, func(s lang.Stmt) {
		for _, name := range Targets(s) {
			switch s.(type) {
			case *lang.Param, *lang.Bad:
				params = append(params, name.Name)
			default:
				if _, seen := others[name.Name]; !seen {
					others[name.Name] = name.Span()
				}
			}
		}
	})
	for _, name := range names {
		if slices.Contains(params, name) {
			continue
		}
		f := faultAt(others[name], "%s is set from outside, but the model has no param %[1]s", name)
		switch near := nearest(name, params); {
		case f.span.Source != nil:
			f.withHint("declare it here as param %s = …", name)
		case near != "":
			f.withHint("did you mean %s?", near)
		case len(params) > 0:
			f.withHint("its params are %s", strings.Join(params, ", "))
		default:
			f.withHint("declare it with param %s", name)
		}
		in.report(f)
	}
}

func (in *interpreter) param(p lang.Binding) {
	name, span := p.Name.Name, p.Name.Span()
	if in.function != nil {
		panic(faultAt(span, "a param cannot be declared inside a function").withHint("make %s an argument", name))
	}
	given, supplied := in.config.Values.Get(name)
	if !supplied {
		given, supplied = in.config.Data.Get(name)
	}
	var x operand = invalid{}
	switch setting, set := in.config.Set[name]; {
	case set:
		x = in.setting(name, setting)
	case supplied:
		x = importValue(given, span, "the data for "+name)
		if m, ok := x.(matrix); ok && m.size() == 0 && (p.Value == nil || p.Value.Span().Text() != "[]") {
			panic(faultAt(span, "the data for %s is an empty matrix (%s)", name, m.describe()).
				withHint("if it may be empty, declare it as param %s = []", name))
		}
	case p.Value != nil:
		x = in.eval(p.Value)
	case !in.config.Editing:
		f := faultAt(span, "the param %s has no value", name).
			withHint("give it one with --set %s=… or --data FILE, or a default with param %[1]s = …", name)
		if len(in.config.Data) > 0 {
			f.hint += "; the data has " + (&record{fields: in.config.Data}).fieldNames()
		}
		panic(f)
	}
	in.bind(p.Name, x)
}

// setting evaluates the text that was given for a param.
func (in *interpreter) setting(name, text string) operand {
	e, diagnostics := lang.ParseExpr("--set "+name, text)
	for _, d := range diagnostics {
		in.model.Report(d)
	}
	if e == nil {
		return invalid{}
	}
	return in.eval(e)
}

// structure is a kind of matrix variable.
type structure struct {
	name, help  string
	parts       []conic.Structure // real and imaginary
	rectangular bool              // it takes two sizes
}

var structures = [...]structure{
	{"symmetric", "A real n×n variable with X = X'.", []conic.Structure{conic.Symmetric}, false},
	{"vector", "A real column of n entries.", []conic.Structure{conic.Full}, false},
	{"matrix", "A real m×n variable with no structure.", []conic.Structure{conic.Full}, true},
	{"diagonal", "A real n×n variable that is zero off its diagonal.", []conic.Structure{conic.Diagonal}, false},
	{"skew", "A real n×n variable with X = -X'.", []conic.Structure{conic.Skew}, false},
	{"hermitian", "A complex n×n variable with X = X'.", []conic.Structure{conic.Symmetric, conic.Skew}, false},
	{"complex", "A complex m×n variable with no structure.", []conic.Structure{conic.Full, conic.Full}, true},
}

func (t structure) signature() string {
	if t.rectangular {
		return t.name + "(m, n)"
	}
	return t.name + "(n)"
}

// layout returns the parts of each variable of a declaration, without offsets, or nil if a size is invalid.
func (in *interpreter) layout(s *lang.Var) []conic.Variable {
	if s.Structure == nil {
		return []conic.Variable{{Rows: 1, Cols: 1}}
	}
	word := s.Structure.Name
	k := slices.IndexFunc(structures[:], func(t structure) bool { return t.name == word })
	if k < 0 {
		f := faultAt(s.Structure.Span(), "%s is not a structure of a variable", word).
			withHint("choose symmetric(n), vector(n), matrix(m, n), diagonal(n), skew(n), hermitian(n) or complex(m, n); a scalar needs none")
		for _, t := range structures {
			if nearest(word, []string{t.name}) != "" || len(word) >= 3 && strings.HasPrefix(t.name, word) {
				f.withHint("did you mean %s?", t.name)
			}
		}
		panic(f)
	}
	t, c := structures[k], in.newCall(nil, word, s, s.Args...)
	switch {
	case t.rectangular && len(c.args) != 2:
		panic(faultAt(s.Structure.Span(), "%s takes two sizes", word).withHint("write %s", t.signature()))
	case !t.rectangular && len(c.args) != 1:
		panic(faultAt(s.Structure.Span(), "%s takes one size", word).withHint("write %s", t.signature()))
	case slices.ContainsFunc(c.args, isInvalid):
		return nil
	}
	rows, cols := c.extent(0), c.extent(len(c.args)-1)
	if word == "vector" {
		cols = 1
	}
	if !limit.MatrixFits(rows, cols) {
		panic(c.fault("a %d×%d variable is too large: a model may have %d unknowns", rows, cols, limit.Unknowns).halting())
	}
	if rows*cols == 0 && in.function == nil {
		panic(c.fault("this variable would be empty: %d×%d", rows, cols))
	}
	var parts []conic.Variable
	for _, part := range t.parts {
		parts = append(parts, conic.Variable{Rows: rows, Cols: cols, Structure: part})
	}
	return parts
}

func (in *interpreter) declareVariables(s *lang.Var) {
	var parts []conic.Variable
	in.guarded(s.Span(), func() { parts = in.layout(s) })
	for _, v := range s.Vars {
		in.declaring(v.Name, func() {
			// A declaration in a loop makes a fresh variable each time round.
			if b := in.scope.names[v.Name.Name]; b != nil && b.variable {
				if b.span != v.Name.Span() {
					panic(faultAt(v.Name.Span(), "%s is already a variable, declared on line %d", v.Name.Name, b.span.Line()))
				}
				b.variable = false
			}
			b := in.bind(v.Name, invalid{})
			if b.variable = true; s.Structure != nil {
				b.structure = s.Structure.Name
			}
			if parts != nil {
				b.value = in.declareVariable(v, parts)
			}
			in.noteName(v.Name, b)
		})
	}
}

// owner returns the function whose name a new variable gets: the running one or, inside the library,
// the one that the model called, so that the library's helpers stay out of results.
func (in *interpreter) owner() *function {
	owner := in.function
	for _, f := range slices.Backward(in.frames) {
		if f.function == nil || f.function.module == "" {
			break
		}
		owner = f.function
	}
	return owner
}

func (in *interpreter) declareVariable(v lang.Binding, parts []conic.Variable) operand {
	name := v.Name.Name
	if in.function != nil {
		name = in.owner().def.Name.Name + "." + name
	}
	if in.declared[name]++; in.declared[name] > 1 {
		name += "#" + strconv.Itoa(in.declared[name])
	}
	if v.Value == nil {
		if fixed := in.config.Fixed; fixed != nil && fixed.Name == name && len(parts) == 1 && parts[0].Len() == 1 && parts[0].Rows == 1 {
			return number(fixed.Value)
		}
		return in.newVariable(program.Variable{Name: name, Span: v.Name.Span()}, parts)
	}
	c := in.newCall(nil, "a list of variables", v.Value, v.Value)
	if isInvalid(c.args[0]) {
		return invalid{}
	}
	index := c.constant(0)
	items := make([]operand, index.size())
	for k := range items {
		if index.at(k) != complex(float64(k+1), 0) {
			panic(c.fault("a list of variables is numbered 1:N").withHint("write var %s{1:N}, and shift the index where it is used", v.Name.Name))
		}
		items[k] = in.newVariable(program.Variable{Name: fmt.Sprintf("%s{%d}", name, k+1), List: name, Span: v.Name.Span()}, parts)
	}
	return newList(items, c.span)
}

func (in *interpreter) newVariable(v program.Variable, parts []conic.Variable) matrix {
	var nodes [2]*expr.Node
	for k, part := range parts {
		part.Offset = in.model.Unknowns
		if in.model.Unknowns += part.Len(); in.model.Unknowns > limit.Unknowns {
			panic(faultAt(v.Span, "with %s the model has %d unknowns, and it may have %d", v.Name, in.model.Unknowns, limit.Unknowns).halting())
		}
		v.Parts, nodes[k] = append(v.Parts, part), expr.Variable(part)
	}
	m := matrix{re: nodes[0], im: nodes[1]}
	if m.size() == 0 {
		return zeros(m.rows(), m.cols())
	}
	in.model.Variables = append(in.model.Variables, v)
	in.allocate(constraintWeight, v.Span)
	in.charge(m, v.Span)
	return m
}
