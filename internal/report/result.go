// Package report presents a result to a person: as text, as a fragment of HTML, or as a page that
// stands alone. It also prints the iteration log.
package report

import (
	"cmp"
	"fmt"
	"html"
	"math"
	"slices"
	"strings"

	"github.com/lmic-lang/lmic/internal/document"
	"github.com/lmic-lang/lmic/internal/plural"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/internal/result"
)

// How many constraints are listed, on a terminal and on a page. Of more, those with the smallest margins are.
const (
	mostPrinted = 20
	mostListed  = 200
)

// Text returns the result for a terminal. The program is nil for a problem in a standard format.
// Large matrices and long lists are summarised unless full is set.
func Text(r *result.Result, p *program.Program, full bool) string {
	head := string(r.Status)
	if r.Reason != "" {
		head += ": " + r.Reason
	}
	if line := objective(r); line != "" {
		head += "\n" + line
	}
	d := document.Document{document.Verbatim(head)}
	d.Add(findings(r)...)
	values := document.Values{Record: r.Values(), Full: full}
	d.Add(values)
	if full {
		d.Add(margins(r, p, len(r.Constraints))...)
	} else {
		d.Add(margins(r, p, mostPrinted)...)
	}
	remarks := remarks(r)
	if values.Summarises() {
		remarks = append(remarks, "every entry is shown by --full and --json, and saved by -o")
	}
	if len(remarks) > 0 {
		d.Add(document.Verbatim(strings.Join(remarks, "\n")))
	}
	return d.Text()
}

// HTML returns the result as a fragment of a page that has document.Style.
func HTML(r *result.Result, p *program.Program) string {
	d := verdict(r)
	d.Add(answer(r, p)...)
	d.Add(document.List(remarks(r)))
	return d.HTML()
}

// verdict is the status in a coloured box, with what causes it.
func verdict(r *result.Result) document.Document {
	box := "<strong>" + string(r.Status) + "</strong>"
	if r.Reason != "" {
		box += ": " + html.EscapeString(r.Reason)
	}
	if line := objective(r); line != "" {
		box += "<br>" + line
	}
	return append(document.Document{document.Markup(`<p class="verdict ` + string(r.Status) + `">` + box + "</p>")}, findings(r)...)
}

// answer is the variables, outputs and margins, each under its heading.
func answer(r *result.Result, p *program.Program) (d document.Document) {
	if len(r.Variables) > 0 {
		d.Add(document.Heading("Variables"), document.Values{Record: r.Variables})
	}
	if len(r.Outputs) > 0 {
		d.Add(document.Heading("Outputs"), document.Values{Record: r.Outputs})
	}
	if len(r.Constraints) > 0 {
		d.Add(document.Heading("Constraints"))
		d.Add(margins(r, p, mostListed)...)
	}
	return d
}

func objective(r *result.Result) string {
	var parts []string
	if r.Objective != nil {
		parts = append(parts, "objective = "+document.Number(*r.Objective))
		if r.Status != result.Optimal {
			parts[0] += " at the best point found, which may not be feasible"
		}
	}
	if r.Bracket != nil {
		const digits = 10 // enough to tell the ends of a bracket apart
		parts = append(parts, fmt.Sprintf("the optimum lies between %s and %s",
			document.Rounded(r.Bracket[0], digits), document.Rounded(r.Bracket[1], digits)))
	}
	return strings.Join(parts, "; ")
}

// findings says what lies behind a verdict that has no point to show.
func findings(r *result.Result) (d document.Document) {
	for _, m := range r.Errors {
		d.Add(document.Verbatim(m.String() + "\n" + m.Hint))
	}
	if len(r.Conflict) > 0 {
		switch {
		case r.ConflictIncomplete:
			d.Printf("These constraints cannot hold together; a smaller conflict may exist:")
		case len(r.Conflict) == 1:
			d.Printf("This constraint cannot hold:")
		default:
			d.Printf("These constraints cannot hold together:")
		}
		t := document.Table{Columns: []document.Column{{Title: "constraint"}, {Title: "source", Kind: document.Source}}}
		for _, c := range r.Conflict {
			t.Add(place(c.Name, c.Line), document.Excerpt(c.Text))
		}
		d.Add(t)
	}
	if len(r.Runaway) > 0 {
		d.Printf("Growing without bound: %s.", strings.Join(r.Runaway, ", "))
	}
	if r.Status == result.Unbounded && len(r.Variables) > 0 {
		d.Printf("The values below are a feasible point.")
	}
	return d
}

// place names a constraint by its line, after its label if it has one.
func place(name string, line int) string {
	at := fmt.Sprintf("line %d", line)
	if name == at || line == 0 {
		return name
	}
	return name + " (" + at + ")"
}

// tightest returns the indices of the constraints to list, in the model's order.
func tightest(constraints []result.Constraint, most int) []int {
	order := make([]int, len(constraints))
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(constraints[i].Margin, constraints[j].Margin) })
	order = order[:min(most, len(order))]
	slices.Sort(order)
	return order
}

func margins(r *result.Result, p *program.Program, most int) (d document.Document) {
	t := document.Table{Columns: []document.Column{{Title: "constraint"}, {Title: "margin", Kind: document.Numbers}}}
	withSource := p != nil && len(p.Constraints) == len(r.Constraints)
	if r.Certified != nil {
		t.Columns = append(t.Columns, document.Column{Title: "proved"})
	}
	if withSource {
		t.Columns = append(t.Columns, document.Column{Title: "source", Kind: document.Source})
	}
	for _, k := range tightest(r.Constraints, most) {
		c := r.Constraints[k]
		row := []string{place(c.Name, c.Line), document.Rounded(c.Margin, 3)}
		if r.Certified != nil {
			row = append(row, yesNo(c.Proved))
		}
		if withSource {
			row = append(row, document.Excerpt(p.Constraints[k].Text))
		}
		t.Add(row...)
	}
	if len(r.Constraints) > most {
		d.Printf("Of %d constraints, the %d with the smallest margins:", len(r.Constraints), most)
	}
	return append(d, t)
}

func yesNo(b bool) string {
	if b {
		return "yes"
	}
	return "no"
}

// remarks returns the proof status, the warnings, the notes and the solver's account, a line each.
func remarks(r *result.Result) (lines []string) {
	if r.Certified != nil && len(r.Constraints) > 0 {
		lines = append(lines, proof(r))
	}
	for _, w := range r.Warnings {
		lines = append(lines, "warning: "+w)
	}
	for _, n := range r.Notes {
		lines = append(lines, "note: "+n)
	}
	if s := r.Solver; s != nil && s.Iterations > 0 {
		work := plural.Count(s.Iterations, "iteration")
		if s.CGIterations > 0 {
			work += fmt.Sprintf(" (%d of conjugate gradients)", s.CGIterations)
		}
		worst := 0.0
		for _, e := range s.DIMACS {
			worst = max(worst, math.Abs(e))
		}
		lines = append(lines, fmt.Sprintf("solver: %s, %s, %.3f s, largest DIMACS error %.0e", s.Method, work, s.Seconds, worst))
	}
	return lines
}

func proof(r *result.Result) string {
	if *r.Certified {
		return "certified: every constraint is proved at this point, rounding errors included"
	}
	unproved := 0
	for _, c := range r.Constraints {
		if !c.Proved {
			unproved++
		}
	}
	share := fmt.Sprintf("%d of %s", unproved, plural.Count(len(r.Constraints), "constraint"))
	if r.Status == result.Optimal || r.Status == result.Feasible {
		return "not certified: " + share + " met only to within the tolerance"
	}
	return "not certified: " + share + " not proved at this point"
}
