package typeset

import "github.com/lmic-lang/lmic/lang"

// builtin returns the name of the function that c calls, unless the model has hidden that name.
func (s *setter) builtin(c *lang.Call) string {
	if n, ok := c.X.(*lang.Name); ok && !s.values[n.Name] && !s.functions[n.Name] {
		return n.Name
	}
	return ""
}

// call sets an index as a subscript, and a function in its customary notation if it has one.
func (s *setter) call(c *lang.Call) string {
	n, ok := c.X.(*lang.Name)
	if !ok || s.values[n.Name] {
		return s.scripts(s.operand(c.X), s.list(s.exprs(c.Args)), "")
	}
	if set := s.customary(s.builtin(c), c.Args); set != "" {
		return set
	}
	return s.row(s.function(s.builtin(c), n.Name), s.fenced(parentheses, s.list(s.exprs(c.Args))))
}

func (s *setter) function(builtin, name string) string {
	switch builtin {
	case "trace":
		return s.upright("tr")
	case "real":
		return s.upright("Re")
	case "imag":
		return s.upright("Im")
	case "logdet":
		return s.row(s.upright("log"), s.symbol(juxtapose), s.upright("det"))
	case "lambda_max", "lambda_min":
		return s.scripts(s.italic("λ"), s.upright(builtin[len("lambda_"):]), "")
	}
	return s.upright(name)
}

// customary returns the notation of a call that is not written with its name, or "".
func (s *setter) customary(builtin string, args []lang.Expr) string {
	type signature struct {
		name string
		args int
	}
	switch (signature{builtin, len(args)}) {
	case signature{"inv", 1}:
		return s.raised(args[0], s.row(s.symbol(minus), s.number("1")))
	case signature{"sqrt", 1}:
		return s.root(s.expr(args[0]))
	case signature{"abs", 1}:
		return s.fenced(bars, s.expr(args[0]))
	case signature{"eye", 1}:
		return s.scripts(s.italic("I"), s.expr(args[0]), "")
	case signature{"dot", 2}:
		return s.fenced(angles, s.list(s.exprs(args)))
	case signature{"kron", 2}:
		return s.fenced(parentheses, s.row(s.operand(args[0]), s.symbol(kronecker), s.operand(args[1])))
	case signature{"norm", 1}:
		return s.fenced(doubleBars, s.expr(args[0]))
	case signature{"norm", 2}:
		return s.scripts(s.fenced(doubleBars, s.expr(args[0])), s.normKind(args[1]), "")
	}
	return ""
}

func (s *setter) normKind(x lang.Expr) string {
	if kind, ok := x.(*lang.String); ok {
		switch kind.Value {
		case "fro":
			return s.upright("F")
		case "nuc":
			return s.symbol(star)
		}
	}
	return s.expr(x)
}
