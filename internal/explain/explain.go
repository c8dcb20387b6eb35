// Package explain shows how a model becomes the standard form: its unknowns, its blocks, their
// data, and what is done to the problem before the solver sees it.
package explain

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/document"
	"github.com/lmic-lang/lmic/internal/plural"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/solver"
)

// mostRows is how many unknowns, variables or blocks are listed one by one.
const mostRows = 40

// Model returns the explanation of a model. With full set it leaves nothing out, however large.
func Model(p *program.Program, o solver.Options, full bool) document.Document {
	e := explanation{Program: p, full: full}
	e.unknowns()
	e.blocks()
	e.standardForm()
	e.data()
	e.steps(OverviewOfModel(p, o))
	return e.Document
}

type explanation struct {
	*program.Program
	document.Document
	full bool
}

// listed returns how many of n things are listed.
func (e *explanation) listed(n int) int {
	if e.full {
		return n
	}
	return min(n, mostRows)
}

func (e *explanation) addTable(t document.Table, total int, noun string) {
	e.Add(t)
	if rest := total - len(t.Rows); rest > 0 {
		e.Printf("And %s.", plural.Count(rest, "more "+noun))
	}
}

func (e *explanation) unknowns() {
	m := len(e.Problem.Cost)
	e.Add(document.Heading("Unknowns"))
	e.Printf("The variables are laid out in one vector y of %s. Matrices go by columns, and of a symmetric "+
		"matrix only the upper triangle counts. Each unknown is the entry itself, without the factor √2 of svec.",
		plural.Count(m, "unknown"))
	if b := e.Bisection; b != nil {
		e.Printf("%s is no unknown: the bisection fixes it for each solve.", b.Name)
	}
	t := document.Table{Columns: []document.Column{{Title: "unknown"}, {Title: "entry", Kind: document.Source}, {Title: "of"}}}
	if e.listed(m) == m {
		for k := range m {
			owner, description := e.VariableOf(k), ""
			if k == 0 || owner != e.VariableOf(k-1) {
				description = describe(owner)
			}
			t.Add(unknown(k), e.UnknownName(k), description)
		}
		e.Add(t)
		return
	}
	for k := range e.listed(len(e.Variables)) {
		v := &e.Variables[k]
		last := v.Parts[len(v.Parts)-1]
		switch first, end := v.Parts[0].Offset, last.Offset+last.Len(); end - first {
		case 0:
			t.Add("none", "", describe(v))
		case 1:
			t.Add(unknown(first), e.UnknownName(first), describe(v))
		default:
			t.Add(unknown(first)+" … "+unknown(end-1), e.UnknownName(first)+" … "+e.UnknownName(end-1), describe(v))
		}
	}
	e.addTable(t, len(e.Variables), "variable")
}

func unknown(k int) string { return "y" + strconv.Itoa(k+1) }

func describe(v *program.Variable) string {
	part := v.Parts[0]
	kind := [...]string{conic.Full: "matrix", conic.Symmetric: "symmetric", conic.Diagonal: "diagonal", conic.Skew: "skew"}[part.Structure]
	switch {
	case v.Auxiliary:
		return "added to bound a convex function"
	case len(v.Parts) == 2 && part.Structure == conic.Symmetric:
		kind = "Hermitian"
	case len(v.Parts) == 2:
		kind = "complex"
	case part.Rows == 1 && part.Cols == 1:
		return v.Name + ", scalar"
	case part.Cols == 1:
		return fmt.Sprintf("%s, vector of %d", v.Name, part.Rows)
	}
	return fmt.Sprintf("%s, %d×%d %s", v.Name, part.Rows, part.Cols, kind)
}

func (e *explanation) blocks() {
	e.Add(document.Heading("Blocks"))
	if len(e.Problem.Blocks) == 0 {
		e.Printf("The model has no constraints.")
		return
	}
	e.Printf("Each constraint becomes a block Z: its greater side less its lesser side, which must lie in a cone.")
	t := document.Table{Columns: []document.Column{
		{Title: "block"}, {Title: "cone"}, {Title: "size"}, {Title: "line", Kind: document.Numbers}, {Title: "source", Kind: document.Source}}}
	for k := range e.listed(len(e.Problem.Blocks)) {
		b := &e.Problem.Blocks[k]
		cone, size := coneNames[b.Cone], strconv.Itoa(b.Size)
		if b.Cone == solver.Semidefinite {
			size += "×" + size
		}
		if b.Strict {
			cone += ", strict"
		}
		line, source := e.origin(k)
		t.Add(block(k), cone, size, line, source)
	}
	e.addTable(t, len(e.Problem.Blocks), "block")
	if slices.ContainsFunc(e.Constraints, func(c program.Constraint) bool { return c.Complex && c.Kind == program.Semidefinite }) {
		e.Printf("A Hermitian matrix R + iS is semidefinite exactly when the real matrix [R −S; S R] is, so its block has twice its size.")
	}
}

func block(k int) string { return "Z" + strconv.Itoa(k+1) }

// origin returns the line and the text that block k comes from.
func (e *explanation) origin(k int) (line, source string) {
	owner := e.Problem.Blocks[k].Owner
	if owner == conic.NoOwner {
		if e.Objective == nil {
			return "", ""
		}
		return strconv.Itoa(e.Objective.Span.Line()), "for " + document.Excerpt(e.Objective.Span.Text())
	}
	c := &e.Constraints[owner]
	source = document.Excerpt(c.Text)
	if len(c.Calls) > 0 {
		source += " → " + document.Excerpt(c.Span.Text())
	}
	if line = strconv.Itoa(c.Line); c.Name != "line "+line {
		source = c.Name + ": " + source
	}
	if c.Blocks[0] != k {
		source = "for " + source
	}
	return line, source
}

func (e *explanation) standardForm() {
	e.Add(document.Heading("Primal and dual"))
	e.Printf("The model is the dual (D) of a pair of problems in standard form. C, the Aᵢ, X and Z have one part for each block.")
	e.Add(document.Verbatim(
		"(D)  maximize  b'y      subject to  Z = C − Σ yᵢ Aᵢ,        Z in its cones\n" +
			"(P)  minimize  ⟨C, X⟩   subject to  ⟨Aᵢ, X⟩ = bᵢ for all i,  X in its cones"))
	e.Printf("%s", e.objective())
	e.Printf("X holds the multipliers of the constraints; its part for an equality is free in sign. " +
		"For any feasible pair, ⟨C, X⟩ − b'y = ⟨X, Z⟩ ≥ 0, so every feasible X bounds the model's optimum.")
	if slices.ContainsFunc(e.Problem.Blocks, func(b conic.Block) bool { return b.LogDet != 0 }) {
		e.Printf("Here logdet adds a multiple of log det Z of its block to the objective of (D), and the same " +
			"multiple of −log det X, with a constant, to that of (P).")
	}
}

func (e *explanation) objective() string {
	if e.Objective == nil {
		return "The model only asks for feasibility, so b = 0."
	}
	sense, sign, offset := "minimises", "−b'y", e.Problem.Offset
	if e.Objective.Maximize {
		sense, sign, offset = "maximises", "b'y", -offset
	}
	var gain linear
	for k, cost := range e.Problem.Cost {
		gain.add(-cost, unknown(k))
	}
	objective := linear{terms: []string{sign}}
	objective.add(offset, "")
	return fmt.Sprintf("The model %s %s, where b'y = %s.", sense, objective.text(2), gain.text(e.listed(len(gain.terms))))
}

func (e *explanation) steps(v Overview) {
	e.Add(document.Heading("Before the solve"))
	if len(v.Steps) == 0 {
		e.Printf("Presolve finds nothing to remove, and the problem is not reformulated.")
	} else {
		e.Add(document.List(v.Steps))
	}
	e.Printf("Path: %s.", v.path())
	if v.Why != "" {
		e.Printf("Why: %s.", strings.TrimSuffix(v.Why, "."))
	}
}
