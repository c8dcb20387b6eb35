package interp

import (
	"maps"
	"slices"
	"strings"

	"github.com/lmic-lang/lmic/lang"
)

// unknownName raises the fault that a name means nothing, with the likeliest cure.
func (in *interpreter) unknownName(name *lang.Name) operand {
	var visible []string
	for s := in.scope; s != nil; s = s.parent {
		if s.incomplete {
			return invalid{}
		}
		visible = append(visible, slices.Sorted(maps.Keys(s.names))...)
	}
	f := faultAt(name.Span(), "%s is not defined", name.Name)
	if in.function == nil { // one report of a name is enough
		in.scope.names[name.Name] = &binding{value: invalid{}, span: name.Span()}
	}
	if hint := habit(name.Name); hint != "" {
		panic(f.withHint("%s", hint))
	}
	if t, _, ok := Help(name.Name); ok {
		panic(f.withHint("it is in the library: add the line import %s", t.Module))
	}
	if strings.HasPrefix(name.Name, "_") {
		panic(f.withHint("a name that starts with _ is private to its file, and is not imported"))
	}
	if line := in.laterDefinition(name); line > 0 {
		panic(f.withHint("it gets its value only on line %d; move that line up", line))
	}
	if stem := strings.TrimRight(name.Name, "0123456789"); in.holdsList(stem) {
		panic(f.withHint("an item of the list %s is written %[1]s{%s}", stem, name.Name[len(stem):]))
	}
	if near := nearest(name.Name, append(visible, slices.Sorted(maps.Keys(builtins()))...)); near != "" {
		panic(f.withHint("did you mean %s?", near))
	}
	if hint := in.juxtaposed(name.Name); hint != "" {
		panic(f.withHint("a product is written with *: %s", hint))
	}
	if span := name.Span(); len(name.Name) > 2 && strings.HasPrefix(span.Source.Text[span.End:], "(") {
		panic(f.withHint("lmic doc lists the functions; define another with def, or give a matrix a value with %s = …", name.Name))
	}
	panic(f.withHint("give it a value with %s = …, or declare it with param %[1]s or var %[1]s", name.Name))
}

func (in *interpreter) holdsList(name string) bool {
	b := in.scope.find(name)
	if b == nil {
		return false
	}
	_, isList := b.value.(*list)
	return isList
}

// laterDefinition returns the line further down the model's top level that sets a name, or 0.
func (in *interpreter) laterDefinition(name *lang.Name) (line int) {
	if name.Span().Source != in.source {
		return 0
	}
	statements(in.model.File.Stmts, func(s lang.Stmt) {
		for _, target := range Targets(s) {
			if line == 0 && target.Name == name.Name && target.Span().Start > name.Span().Start {
				line = target.Span().Line()
			}
		}
	})
	return line
}

// juxtaposed reads a name such as PA as the product of two that are defined.
func (in *interpreter) juxtaposed(name string) string {
	for cut := range name[:min(len(name), longestName)] {
		if in.scope.find(name[:cut]) != nil && in.scope.find(name[cut:]) != nil {
			return name[:cut] + "*" + name[cut:]
		}
	}
	return ""
}

// longestName is the length beyond which a name is not compared with others.
const longestName = 64

// nearest returns the first of the candidates that are closest to a misspelt name, if any is close.
func nearest(name string, candidates []string) string {
	if len(name) > longestName {
		return ""
	}
	word := []rune(strings.ToLower(name))
	best, least := "", min(len(word)/3, 2)+1
	for _, candidate := range candidates {
		if len(candidate) <= longestName && candidate != name {
			if d := editDistance(word, []rune(strings.ToLower(candidate))); d < least {
				best, least = candidate, d
			}
		}
	}
	return best
}

// editDistance counts the letters to add, drop, change or swap with a neighbour to turn a into b.
func editDistance(a, b []rune) int {
	before, previous, current := count(0, len(b)+1), count(0, len(b)+1), count(0, len(b)+1)
	for i := range a {
		before, previous, current = previous, current, before
		current[0] = i + 1
		for j := range b {
			change := previous[j]
			if a[i] != b[j] {
				change++
			}
			current[j+1] = min(change, previous[j+1]+1, current[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				current[j+1] = min(current[j+1], before[j-1]+1)
			}
		}
	}
	return current[len(b)]
}

// habit returns the cure for a name from MATLAB, YALMIP, CVX, LMI Lab, Python or a paper, or "".
func habit(name string) string {
	switch name {
	case "sdpvar", "lmivar", "variable", "Variable", "semidefinite":
		return "declare a variable with var P: symmetric(n), var K: matrix(m, n), var x: vector(n) or var t"
	case "symmetric", "hermitian", "skew", "diagonal", "matrix", "vector", "complex":
		return "it belongs in a declaration, after a colon: var P: " + name + "(…)"
	case "binvar", "intvar":
		return "variables are continuous; relax an integer one to the interval that holds its values"
	case "optimize", "solvesdp", "solve", "feasp", "mincx", "Problem", "Minimize", "Maximize":
		return "write each constraint on a line of its own and the objective as minimize …; the model is solved when it ends"
	case "gevp":
		return "write minimize a by bisection"
	case "sdpsettings", "setlmis", "getlmis", "newlmi", "cvx_begin", "cvx_end", "yalmip":
		return "delete this line: a model needs no set-up, and options go on the command line"
	case "lmiterm":
		return "write the LMI as a block matrix: [A'*P + P*A, P*B; *, -I] <= 0"
	case "value", "double", "dec2mat", "disp", "display", "print", "fprintf":
		return "to report a value at the solution write output K = L/Q"
	case "np", "cp", "numpy", "cvxpy":
		return "functions need no prefix: eye(n), trace(X)"
	case "tr", "Tr":
		return "write trace(X)"
	case "sym", "Sym", "herm", "Her":
		return "He(X) is X + X'"
	case "log_det", "geomean", "geo_mean", "det_rootn", "rootdet":
		return "write maximize logdet(X); for a vector, logdet(diag(x))"
	case "norm_nuc", "normNuc":
		return `write norm(X, "nuc")`
	case "sum_square", "sum_squares", "sumsqr", "square", "square_pos":
		return "write sumsq(x)"
	case "quad_form":
		return "x'*Q*x is sumsq(chol(Q)*x)"
	case "matrix_frac", "quad_over_lin", "inv_pos", "trace_inv":
		return schurHint
	case "pos":
		return "write max(x, 0)"
	case "sigma_max":
		return "write norm(X)"
	case "cone":
		return "write norm(x) <= t"
	case "bmat", "horzcat", "vertcat", "hstack", "vstack":
		return "a block matrix is written [A, B; C, D]"
	case "block_diag":
		return "write blkdiag(A, B)"
	case "full", "sparse":
		return "leave it out: every matrix is stored in the same way"
	case "ctranspose":
		return "write X'"
	case "fliplr", "flipud", "flip":
		return "reverse the rows with X(end:-1:1, :), and the columns with X(:, end:-1:1)"
	case "len":
		return "write length(x)"
	case "range":
		return "a range is written 1:N, and includes both ends"
	case "cell":
		return "start a list with L = {}, and add to it with L{end+1} = x"
	case "rand", "randn", "rng":
		return "a model always gives the same answer: make random data elsewhere and read it with param or load"
	case "ss", "tf", "ssdata":
		return "a plant is given by its matrices A, B, C and D"
	case "i", "j":
		return "the imaginary unit is written 1i; a loop is written for " + name + " in 1:N"
	case "NaN", "nan":
		return "every entry of a matrix must be a finite number"
	}
	return ""
}
