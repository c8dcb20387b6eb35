package solver

import (
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver/internal/cone"
)

// unreduced solves the three Newton equations as one square system, which it builds column by
// column from A, A' and H. A free entry has the equation Δz = 0 in place of the third.
func unreduced(t *testing.T, r *run) point {
	t.Helper()
	nx, m, nz := len(r.d.x), len(r.b), len(r.d.z)
	view := func(v []float64) point { return point{v[:nx], v[nx : nx+m], v[nx+m:]} }
	system := mat.NewDense(nx+m+nz, nx+m+nz, nil)
	for j := range nx + m + nz {
		unit, column := make([]float64, nx+m+nz), make([]float64, nx+m+nz)
		unit[j] = 1
		d, image := view(unit), view(column)
		r.adjoint(image.y, d.x)
		copy(image.z, d.z)
		r.apply(image.z, d.y)
		r.cones.H(image.x, d.z, cone.Whole)
		floats.Add(image.x, d.x)
		copy(r.freePart(image.x), r.freePart(d.z))
		system.SetCol(j, column)
	}
	right := make([]float64, nx+m+nz)
	r.cones.Complete(view(right).x, nil, cone.Whole)
	copy(view(right).y, r.residuals.primal)
	copy(view(right).z, r.residuals.dual)
	var solution mat.VecDense
	if err := solution.SolveVec(system, mat.NewVecDense(len(right), right)); err != nil {
		t.Fatal(err)
	}
	return view(solution.RawVector().Data)
}

func TestDirectionsAgainstTheUnreducedSystem(t *testing.T) {
	eachSeed(t, 12, func(t *testing.T, g generator) {
		shapes, m := g.shapes()
		p, _ := g.plant(Optimal, true, shapes, m)
		for _, method := range []Method{HKM, NT} {
			o := Options{Method: method, MaxIterations: 2, Schur: SchurDirect}.withDefaults()
			j := newJob(p, newPlan(p, o), o, true)
			r := j.newRun(j.first)
			if !r.start() || r.iterate(t.Context()) != exhausted || !r.cones.Scale() || !r.newton.schur.factor(t.Context()) {
				t.Fatal("no third iterate")
			}
			r.cones.Aim(0.3*r.measures.mu, r.d.x, r.d.z)
			want := unreduced(t, r)
			check := func(what string) {
				for k, pair := range [][2][]float64{{r.d.x, want.x}, {r.d.y, want.y}, {r.d.z, want.z}} {
					if off := floats.Distance(pair[0], pair[1], 2); !(off <= 1e-7*(1+dense.Norm(pair[1]))) {
						t.Errorf("%s, %s: Δ%c is off by %g", method, what, "xyz"[k], off)
					}
				}
			}
			r.newton.solve(r.d, r.residuals)
			check("direct")

			// Refinement makes up for a factor that is far from exact.
			r.newton.schur.(*direct).shift, r.newton.target = greatestShift, 1e-12
			r.newton.schur.factor(t.Context())
			r.newton.solve(r.d, r.residuals)
			r.newton.refine(r.d, r.residuals)
			check("refined")
		}
	})
}
