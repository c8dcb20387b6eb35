package verify

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"text/tabwriter"

	"github.com/lmic-lang/lmic/internal/result"
)

// listed is the number of constraints, and of faults, that the text shows; the JSON has them all.
const listed = 20

// summary is the verdict in one sentence.
func (r *Report) summary() string {
	switch {
	case r.Certified():
		return "verified: every constraint is proved"
	case r.Holds():
		return fmt.Sprintf("verified: %d of %d constraints proved, the rest within the relative tolerance of %g", r.proved(), len(r.Constraints), tolerance)
	}
	return "not verified"
}

// Text returns the report for a reader. Of many constraints it shows those that are not proved.
func (r *Report) Text() string {
	var rows []string
	for _, c := range r.Constraints {
		if !c.Proved || len(r.Constraints) <= listed {
			rows = append(rows, fmt.Sprintf("  %s\tmargin %.3g\t%s", c.title(), c.Margin, c.state()))
		}
	}
	var table strings.Builder
	w := tabwriter.NewWriter(&table, 0, 0, 2, ' ', 0)
	_, _ = w.Write([]byte(lines("", rows))) // a strings.Builder does not fail
	_ = w.Flush()
	return r.summary() + "\n" + lines("fault: ", r.Faults) + table.String() + lines("note: ", r.Notes)
}

func lines(prefix string, items []string) string {
	var b strings.Builder
	for _, item := range items[:min(len(items), listed)] {
		b.WriteString(prefix + item + "\n")
	}
	if len(items) > listed {
		fmt.Fprintf(&b, "  and %d more\n", len(items)-listed)
	}
	return b.String()
}

// JSON returns the report as one JSON object, without the keys that do not apply.
func (r *Report) JSON() ([]byte, error) {
	type constraint struct {
		Name      string   `json:"name"`
		Line      int      `json:"line"`
		Margin    *float64 `json:"margin,omitempty"`
		Proved    bool     `json:"proved"`
		Violation *float64 `json:"violation,omitempty"`
		Holds     bool     `json:"holds"`
	}
	var constraints []constraint
	for _, c := range r.Constraints {
		constraints = append(constraints, constraint{c.Name, c.Line, finite(c.Margin), c.Proved, finite(c.Violation), c.Holds})
	}
	return json.Marshal(struct {
		Format      int          `json:"format"`
		Verified    bool         `json:"verified"`
		Certified   bool         `json:"certified"`
		Constraints []constraint `json:"constraints,omitempty"`
		Faults      []string     `json:"faults,omitempty"`
		Notes       []string     `json:"notes,omitempty"`
	}{result.Format, r.Holds(), r.Certified(), constraints, r.Faults, r.Notes})
}

func finite(x float64) *float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	return &x
}
