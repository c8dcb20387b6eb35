package report

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/document"
	"github.com/lmic-lang/lmic/internal/expr"
	"github.com/lmic-lang/lmic/internal/plot"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/internal/result"
	"github.com/lmic-lang/lmic/internal/value"
)

// reportedPoint returns the model at the point of a result, with the program that it belongs to.
func reportedPoint(r *result.Result, p *program.Program) (*program.Program, *program.Solution, error) {
	if p == nil {
		return nil, nil, errors.New("a problem in a standard format has no named matrices")
	}
	if len(r.Variables) == 0 {
		return nil, nil, errors.New("the verdict is " + string(r.Status) + ", so there is no solution to draw")
	}
	p, y, err := p.Restore(r.Variables)
	if err != nil {
		return nil, nil, err
	}
	return p, p.At(1, conic.Point{Y: y}), nil
}

// spectra returns the eigenvalues of the semidefinite constraints among those whose margins are listed.
func spectra(r *result.Result, p *program.Program) document.Table {
	t := document.Table{Columns: []document.Column{
		{Title: "constraint"}, {Title: "order", Kind: document.Numbers}, {Title: "eigenvalues, ascending"}}}
	p, s, err := reportedPoint(r, p)
	if err != nil || len(p.Constraints) != len(r.Constraints) {
		return t
	}
	for _, k := range tightest(r.Constraints, mostListed) {
		c := &p.Constraints[k]
		if c.Kind != program.Semidefinite {
			continue
		}
		if values := spectrum(s, c); values != nil {
			t.Add(place(c.Name, c.Line), strconv.Itoa(len(values)), series(values))
		}
	}
	return t
}

// spectrum returns the eigenvalues of Greater − Lesser, or nil if they cannot be found.
func spectrum(s *program.Solution, c *program.Constraint) []float64 {
	d := s.Nodes.Value(expr.Subtract(c.Greater, c.Lesser)).Clone()
	if !dense.Finite(d) {
		return nil
	}
	dense.Symmetrize(d)
	values, ok := s.Threads.SymEigenvalues(d)
	if !ok {
		return nil
	}
	if c.Complex { // the real embedding has each eigenvalue twice
		for k := range len(values) / 2 {
			values[k] = values[2*k]
		}
		return values[:len(values)/2]
	}
	return values
}

// series lists numbers, and of many only the first and the last few.
func series(values []float64) string {
	const first, last = 20, 4
	words := make([]string, len(values))
	for k, x := range values {
		words[k] = document.Rounded(x, 4)
	}
	if len(words) > first+last+1 {
		words = slices.Replace(words, first, len(words)-last, "…")
	}
	return strings.Join(words, ",  ")
}

// Portrait returns the ellipses of a Lyapunov matrix over the phase portrait of some systems. All
// are expressions in the model's names. An empty lyapunov means the first variable that could be one.
func Portrait(r *result.Result, p *program.Program, lyapunov string, systems []string) (*plot.Figure, error) {
	p, s, err := reportedPoint(r, p)
	if err != nil {
		return nil, err
	}
	matrices := make(value.Record, len(systems))
	for k, text := range systems {
		matrices[k].Name = text
		if matrices[k].Value, err = p.Scope.Value(text, s); err != nil {
			return nil, err
		}
	}
	if lyapunov != "" {
		v, err := p.Scope.Value(lyapunov, s)
		if err != nil {
			return nil, err
		}
		return plot.Phase(value.Field{Name: lyapunov, Value: v}, matrices)
	}
	k := slices.IndexFunc(r.Variables, func(f value.Field) bool { return plot.IsLyapunovMatrix(f.Value) })
	if k < 0 {
		return nil, errors.New("no variable is a positive definite 2×2 matrix")
	}
	return plot.Phase(r.Variables[k], matrices)
}
