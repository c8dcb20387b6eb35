package answer

import (
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/internal/report"
	"github.com/lmic-lang/lmic/internal/result"
	"github.com/lmic-lang/lmic/internal/value"
)

// lastEntries returns the names of the last two unknowns that the model can speak of, or nothing.
// Those of a library function are out of its scope. The first are often fixed, to set a scale.
func lastEntries(p *program.Program) []string {
	const mostTried = 200
	var names []string
	for k := len(p.Problem.Cost) - 1; k >= max(0, len(p.Problem.Cost)-mostTried); k-- {
		name := p.UnknownName(k)
		if _, _, err := p.Scope.Linear(name); err != nil {
			continue
		}
		if names = append([]string{name}, names...); len(names) == 2 {
			return names
		}
	}
	return nil
}

// usualSystem returns the first customary name of a system matrix whose portrait can be drawn, if any.
// With several matrix variables, as in a synthesis, the Lyapunov function is seldom that of A itself.
func usualSystem(r *result.Result, p *program.Program) string {
	systems := []string{"A + B*K"}
	if countMatrices(r.Variables) == 1 {
		systems = append(systems, "A", "{A1, A2}", "G")
	}
	for _, system := range systems {
		if _, err := report.Portrait(r, p, "", []string{system}); err == nil {
			return system
		}
	}
	return ""
}

// countMatrices returns how many values are more than a scalar.
func countMatrices(values value.Record) (count int) {
	for _, f := range values {
		if m, ok := f.Value.(*value.Matrix); !ok || m.Rows*m.Cols > 1 {
			count++
		}
	}
	return count
}
