package explain

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lmic-lang/lmic/internal/document"
	"github.com/lmic-lang/lmic/internal/engine"
	"github.com/lmic-lang/lmic/internal/plural"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/solver"
)

// Overview is the sizes of a problem and the path on which it would be solved.
type Overview struct {
	Variables   int      `json:"variables,omitempty"`
	Constraints int      `json:"constraints,omitempty"`
	Unknowns    int      `json:"unknowns"`
	Blocks      []Blocks `json:"blocks,omitempty"`

	Path          string   `json:"path,omitempty"`
	Why           string   `json:"why,omitempty"`
	SchurUnknowns int      `json:"schur_unknowns,omitempty"`
	Memory        int64    `json:"memory,omitempty"` // an estimate, in bytes
	Steps         []string `json:"steps,omitempty"`
	Warnings      []string `json:"warnings,omitempty"`
}

// Blocks is a number of blocks of one cone and size. All linear rows of a kind count as one block.
type Blocks struct {
	Cone  string `json:"cone"`
	Size  int    `json:"size"`
	Count int    `json:"count"`
}

var coneNames = [...]string{
	solver.Semidefinite: "semidefinite", solver.Nonnegative: "nonnegative", solver.Free: "equality",
	solver.SecondOrder: "second-order", solver.RotatedSecondOrder: "rotated second-order",
}

// OverviewOfModel returns the overview of a model. Its warnings are those beyond the compiler's.
func OverviewOfModel(p *program.Program, o solver.Options) Overview {
	plan := engine.Describe(p, o)
	v := Overview{
		Constraints: len(p.Constraints), Unknowns: len(p.Problem.Cost),
		Path: plan.Path, Why: plan.Why, SchurUnknowns: plan.Unknowns, Steps: plan.Steps, Warnings: plan.Warnings,
	}
	for _, variable := range p.Variables {
		if !variable.Auxiliary {
			v.Variables++
		}
	}
	for _, b := range p.Problem.Blocks {
		v.count(b.Cone, b.Size)
	}
	return v
}

// OverviewOfProblem returns the overview of a problem in a standard format.
func OverviewOfProblem(p *solver.Problem, o solver.Options) Overview {
	v := Overview{Unknowns: len(p.B), Memory: solver.Memory(p, o)}
	v.Path, v.Why = "general", "a standard format goes to the solver as it stands"
	for _, b := range p.Blocks {
		v.count(b.Cone, b.Size)
	}
	return v
}

func isLinear(cone string) bool {
	return cone == coneNames[solver.Nonnegative] || cone == coneNames[solver.Free]
}

func (v *Overview) count(cone solver.Cone, size int) {
	name := coneNames[cone]
	k := slices.IndexFunc(v.Blocks, func(b Blocks) bool { return b.Cone == name && (b.Size == size || isLinear(name)) })
	switch {
	case k < 0:
		v.Blocks = append(v.Blocks, Blocks{name, size, 1})
	case isLinear(name):
		v.Blocks[k].Size += size
	default:
		v.Blocks[k].Count++
	}
}

func (b Blocks) String() string {
	switch b.Cone {
	case coneNames[solver.Nonnegative]:
		return plural.Count(b.Size, "linear inequality")
	case coneNames[solver.Free]:
		return plural.Count(b.Size, "equality")
	case coneNames[solver.Semidefinite]:
		return fmt.Sprintf("%d semidefinite %d×%[2]d", b.Count, b.Size)
	}
	return fmt.Sprintf("%d %s of size %d", b.Count, b.Cone, b.Size)
}

// Text returns the overview in a few lines.
func (v Overview) Text() string {
	var b strings.Builder
	line := func(title, text string) { fmt.Fprintf(&b, "%-10s%s\n", title, text) }
	if v.Variables+v.Constraints > 0 {
		line("model", plural.Count(v.Variables, "variable")+", "+plural.Count(v.Constraints, "constraint"))
	}
	line("unknowns", fmt.Sprint(v.Unknowns))
	const mostKinds = 10
	var kinds []string
	for _, blocks := range v.Blocks[:min(len(v.Blocks), mostKinds)] {
		kinds = append(kinds, blocks.String())
	}
	if rest := len(v.Blocks) - mostKinds; rest > 0 {
		kinds = append(kinds, "and "+plural.Count(rest, "more size"))
	}
	line("blocks", cmp.Or(strings.Join(kinds, ", "), "none"))
	if v.Memory > 0 {
		line("memory", fmt.Sprintf("about %.0f MB", math.Ceil(float64(v.Memory)/1e6)))
	}
	line("path", v.path())
	if v.Why != "" {
		line("why", v.Why)
	}
	for _, step := range v.Steps {
		line("step", step)
	}
	return document.Printable(b.String())
}

func (v Overview) path() string {
	if v.SchurUnknowns == 0 {
		return v.Path
	}
	return fmt.Sprintf("%s, with %s in the Schur complement equation", v.Path, plural.Count(v.SchurUnknowns, "unknown"))
}
