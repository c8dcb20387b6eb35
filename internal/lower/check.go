package lower

import (
	"fmt"
	"math"
	"slices"

	"github.com/lmic-lang/lmic/internal/affine"
	"github.com/lmic-lang/lmic/internal/expr"
	"github.com/lmic-lang/lmic/internal/interp"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/lang"
	"github.com/lmic-lang/lmic/solver"
)

// checkedNodes returns for each check the affine node whose coefficients settle it.
func checkedNodes(checks []interp.Check) []*expr.Node {
	// A real part only gives the scale, so its convex functions can be left out.
	affinePart := expr.NewFold(func(n *expr.Node, args []*expr.Node) *expr.Node {
		switch {
		case n.Curvature == expr.Affine:
			return n
		case n.Op.Affine():
			return n.WithArgs(slices.Clone(args))
		}
		return expr.Zero(n.Rows, n.Cols)
	})
	nodes := make([]*expr.Node, len(checks))
	for k, c := range checks {
		switch {
		case c.Real:
			nodes[k] = expr.Stack(affinePart.Value(c.Re), c.Im)
		case c.Im != nil:
			nodes[k] = expr.Embed(c.Re, c.Im)
		default:
			nodes[k] = c.Re
		}
	}
	return nodes
}

func (l *lowering) check(c interp.Check, n *expr.Node) error {
	d := lang.Diagnostic{Span: c.Span, Calls: c.Calls}
	text := interp.Quote(c.Span)
	if !c.Real {
		asymmetry, err := l.blocks.Asymmetry(n)
		if err == nil && asymmetry.Relative > affine.RoundingAsymmetry {
			d.Hint = fmt.Sprintf("%s needs a symmetric matrix; the symmetric part is He(%s)/2", c.Reason, text)
			l.reportAsymmetry(d, text, asymmetry, c.Re.Rows, c.Im != nil, c.Re)
		}
		return err
	}
	// An imaginary part passes for rounding if it is as small, beside the real part of its entry, as an asymmetry may be.
	b, err := l.blocks.Vector(n, solver.Free)
	if err != nil {
		return err
	}
	size := make([]float64, b.Size)
	for _, e := range b.Constant {
		size[e.Row] = max(size[e.Row], math.Abs(e.Value))
	}
	for _, e := range b.Coefficients {
		size[e.Row] = max(size[e.Row], math.Abs(e.Value))
	}
	for k, im := range size[b.Size/2:] {
		if im > affine.RoundingAsymmetry*size[k] {
			d.Message = fmt.Sprintf("%s needs real numbers, but %s can be complex", c.Reason, text)
			d.Hint = fmt.Sprintf("write real(%s) or abs(%[1]s)", text)
			l.model.Report(d)
			break
		}
	}
	return nil
}

func (l *lowering) reportConstraint(c *program.Constraint, a affine.Asymmetry) {
	if a.Relative <= affine.RoundingAsymmetry {
		return
	}
	d, n := lang.Diagnostic{Span: c.Span, Calls: c.Calls}, c.Greater.Rows
	greater, lesser := c.Greater, c.Lesser
	if c.Complex {
		n, greater, lesser = n/2, greater.Args[0], lesser.Args[0]
	}
	switch {
	case a.Unknown < 0:
		d.Hint = "check the data, or write He(M)/2 for the symmetric part of M"
	case l.program.VariableOf(a.Unknown).Parts[0].Mirror() == 0 && isVariable(greater, lesser):
		d.Hint = "declare the variable as symmetric(n)"
	default:
		d.Hint = "is a transpose missing? He(X) is X + X', and a * in a block matrix mirrors the block across the diagonal"
	}
	d.Hint += "; between square matrices an inequality is the semidefinite order, and .<= or .>= compares entries"
	l.reportAsymmetry(d, "the difference of the two sides", a, n, c.Complex, greater, lesser)
}

func isVariable(sides ...*expr.Node) bool {
	return slices.ContainsFunc(sides, func(n *expr.Node) bool { return n.Op == expr.OpVariable })
}

// reportAsymmetry completes and reports the diagnostic that a matrix of order n, made from the sides, is not symmetric.
func (l *lowering) reportAsymmetry(d lang.Diagnostic, subject string, a affine.Asymmetry, n int, isComplex bool, sides ...*expr.Node) {
	word, i, j := "symmetric", min(a.Row%n, a.Col%n), max(a.Row%n, a.Col%n)
	if isComplex {
		word = "Hermitian"
	}
	where := fmt.Sprintf("entries (%d,%d) and (%[2]d,%[1]d)", i+1, j+1)
	if i == j {
		where = fmt.Sprintf("entry (%d,%[1]d) and its conjugate", i+1)
	}
	for _, side := range sides {
		if row, col, ok := blockOf(side, i, j); ok {
			if row == col {
				where += fmt.Sprintf(", in block (%d,%[1]d),", row+1)
			} else {
				where += fmt.Sprintf(", in blocks (%d,%d) and (%[2]d,%[1]d),", row+1, col+1)
			}
			break
		}
	}
	if a.Relative <= affine.PrintedAsymmetry {
		d.Severity, d.Hint = lang.Warning, "give the data with all its digits, or write He(M)/2 for the symmetric part of M"
		amount := fmt.Sprintf("%.0e of their size", a.Relative)
		if a.Faint {
			amount = "very little beside the largest in their row or column"
		}
		d.Message = fmt.Sprintf("%s is not quite %s, and its symmetric part is used: %s differ by %s", subject, word, where, amount)
	} else {
		d.Message = fmt.Sprintf("%s is not %s: %s %s", subject, word, where, l.difference(a, isComplex))
	}
	l.model.Report(d)
}

// difference says how two entries differ.
func (l *lowering) difference(a affine.Asymmetry, isComplex bool) string {
	switch {
	case a.Unknown < 0 && isComplex:
		return "do not match in their constant parts"
	case a.Unknown < 0:
		return fmt.Sprintf("have the constant parts %.10g and %.10g", a.Upper, a.Lower)
	case a.Probed || isComplex:
		return "depend differently on " + l.program.VariableOf(a.Unknown).Name
	}
	return fmt.Sprintf("hold %s with the coefficients %.10g and %.10g", l.program.UnknownName(a.Unknown), a.Upper, a.Lower)
}

// blockOf returns the block that holds the entry (i, j), if n is a block matrix with a block larger than 1×1.
func blockOf(n *expr.Node, i, j int) (row, col int, ok bool) {
	for n.Op == expr.OpNegate {
		n = n.Args[0]
	}
	if n.Op != expr.OpBlocks {
		return 0, 0, false
	}
	cuts := []int{0}
	for k, origin := range n.Origins {
		cuts = append(cuts, origin.Row, origin.Col, origin.Row+n.Args[k].Rows, origin.Col+n.Args[k].Cols)
	}
	slices.Sort(cuts)
	cuts = slices.Compact(cuts)
	row, _ = slices.BinarySearch(cuts, i+1)
	col, _ = slices.BinarySearch(cuts, j+1)
	return row - 1, col - 1, len(cuts) > 2 && len(cuts) <= n.Rows
}
