package recenter

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

func TestRotateKeepsTheLagrangian(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	gaussian := func(rows, cols int) dense.Matrix {
		a := dense.New(rows, cols)
		for i := range a.Data {
			a.Data[i] = rng.NormFloat64()
		}
		return a
	}
	turned := conic.Variable{Rows: 4, Cols: 4, Structure: conic.Symmetric}
	pinned := conic.Variable{Offset: 10, Rows: 2, Cols: 2, Structure: conic.Symmetric}
	full := conic.Variable{Offset: 13, Rows: 2, Cols: 3}
	shared := gaussian(5, 4)
	p := &conic.Problem{Cost: gaussian(1, 20).Data, Blocks: []conic.Block{{
		Size: 5, Constant: []solver.Entry{{Row: 1, Col: 3, Value: 2}},
		Coefficients: []solver.Coefficient{{Var: 19, Row: 2, Col: 2, Value: 3}, {Var: 11, Col: 4, Value: -1}},
		Terms: []conic.Term{
			{V: turned, L: gaussian(5, 4), R: shared}, {V: turned, L: shared, R: gaussian(5, 4)},
			{V: pinned, L: gaussian(5, 2), R: gaussian(5, 2)}, {V: full, L: gaussian(5, 2), R: gaussian(5, 3)},
		},
	}, {Cone: solver.Nonnegative, Size: 1, Coefficients: []solver.Coefficient{{Var: 19, Value: 1}}}}}
	r, ok := Rotate(1, p, gaussian(1, 20).Data)
	if !ok || len(r.Problem.Blocks[0].Terms) != 3 {
		t.Fatalf("rotated: %t, to %+v", ok, r.Problem)
	}
	lagrangian := func(p *conic.Problem, pt conic.Point) float64 {
		sum := dense.Dot(p.Cost, pt.Y)
		for k := range p.Blocks {
			sum -= dense.Dot(p.Blocks[k].Value(1, pt.Y).Data, pt.X[k].Data)
		}
		return sum
	}
	local := conic.Point{Y: gaussian(1, 20).Data, X: []dense.Matrix{gaussian(5, 5), gaussian(1, 1)}}
	dense.Symmetrize(local.X[0])
	if got, want := lagrangian(r.Problem, local), lagrangian(p, r.Back(local)); !(math.Abs(got-want) < 1e-11) {
		t.Errorf("the Lagrangian is %g, and %g in the original", got, want)
	}
}
