package lower

import (
	"context"
	"fmt"

	"github.com/lmic-lang/lmic/internal/affine"
	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/expr"
	"github.com/lmic-lang/lmic/internal/interp"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/internal/value"
	"github.com/lmic-lang/lmic/solver"
)

// scope is the program.Scope of a model.
type scope struct {
	model   *interp.Model
	problem *conic.Problem
}

func (s scope) Outputs(at *program.Solution) (value.Record, []string) { return s.model.OutputsAt(at) }

func (s scope) Value(text string, at *program.Solution) (value.Value, error) {
	return s.model.ValueAt(text, at)
}

func (s scope) Linear(text string) (cost []float64, offset float64, err error) {
	n, err := s.model.AffineScalar(text)
	if err != nil {
		return nil, 0, err
	}
	b, err := affine.NewLowerer(context.Background(), 1, s.model.Room, []*expr.Node{n}).Vector(n, solver.Free)
	if err != nil {
		return nil, 0, fmt.Errorf("%s: %w", text, err)
	}
	cost = make([]float64, len(s.problem.Cost))
	for _, c := range b.Coefficients {
		cost[c.Var] = c.Value
	}
	for _, c := range b.Constant {
		offset = c.Value
	}
	return cost, offset, nil
}
