package interp

import (
	"context"
	"math"

	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/lang"
)

// genericFraction picks a trial value that is unlikely to be a pole or a zero of the model.
const genericFraction = 0.6180339887498949

// runBisected runs a model whose text has a bisection of the named scalar. The scalar must be a number from its
// declaration on, but only running the model shows whether that objective is reached and what its bounds are.
// So this guesses, and runs again if the guess was wrong.
func runBisected(ctx context.Context, file *lang.File, config Config, name string) (*Model, error) {
	config.Fixed = &program.Fixed{Name: name, Value: genericFraction}
	m, err := run(ctx, file, config)
	switch b := m.Bisection; {
	case err != nil || m.Halted:
		return m, err
	case b == nil && m.Diagnostics.Err() != nil && m.Objective == nil:
		return m, nil
	case b == nil:
		config.Fixed = nil
	case b.Name != name || genericFraction <= b.Lo || b.Hi <= genericFraction:
		config.Fixed = &program.Fixed{Name: b.Name, Value: between(b.Lo, b.Hi)}
	default:
		return m, nil
	}
	return run(ctx, file, config)
}

// between returns a generic finite number between lo and hi.
func between(lo, hi float64) float64 {
	switch loOpen, hiOpen := math.IsInf(lo, 0), math.IsInf(hi, 0); {
	case loOpen && hiOpen:
		return genericFraction
	case loOpen:
		return hi - genericFraction*(1+math.Abs(hi))
	case hiOpen:
		return lo + genericFraction*(1+math.Abs(lo))
	}
	return lo*(1-genericFraction) + hi*genericFraction
}

// bisected returns the scalar of the first bisection in the text, or "".
func bisected(file *lang.File) (name string) {
	statements(file.Stmts, func(s lang.Stmt) {
		if o, ok := s.(*lang.Objective); ok && o.Bisection && name == "" {
			if x, ok := o.X.(*lang.Name); ok {
				name = x.Name
			}
		}
	})
	return name
}
