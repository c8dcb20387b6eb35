package answer

import (
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/internal/report"
	"github.com/lmic-lang/lmic/internal/result"
)

// firstEntries returns the names of the first two unknowns that the model can speak of, or nothing.
// Those of a library function are out of its scope.
func firstEntries(p *program.Program) []string {
	const mostTried = 200
	var names []string
	for k := range min(len(p.Problem.Cost), mostTried) {
		name := p.UnknownName(k)
		if _, _, err := p.Scope.Linear(name); err != nil {
			continue
		}
		if names = append(names, name); len(names) == 2 {
			return names
		}
	}
	return nil
}

// usualSystem returns the first customary name of a system matrix whose portrait can be drawn, if any.
func usualSystem(r *result.Result, p *program.Program) string {
	for _, system := range []string{"A + B*K", "A", "{A1, A2}", "G"} {
		if _, err := report.Portrait(r, p, "", []string{system}); err == nil {
			return system
		}
	}
	return ""
}
