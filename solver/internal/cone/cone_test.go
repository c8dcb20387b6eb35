package cone

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/lmic-lang/lmic/internal/dense"
)

// specimen is a cone with a way to draw a random direction on each side.
type specimen struct {
	Cone
	random func(s Side) []float64
}

func normal(r *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = r.NormFloat64()
	}
	return v
}

func vectorSpecimen(r *rand.Rand, c Cone) specimen {
	return specimen{c, func(s Side) []float64 { return normal(r, c.Len(s)) }}
}

// matrixSpecimen draws symmetric matrices, on the pattern p for the dual side unless that is nil.
func matrixSpecimen(r *rand.Rand, c Cone, p *Pattern) specimen {
	n := c.Degree()
	return specimen{c, func(s Side) []float64 {
		a := dense.Over(n, n, normal(r, n*n))
		dense.Symmetrize(a)
		if s == Primal || p == nil {
			return a.Data
		}
		v := make([]float64, p.Len())
		for i := range n {
			cols, values := p.Row(i, v)
			for k, j := range cols {
				values[k] = a.At(i, int(j))
			}
		}
		return v
	}}
}

func randomPattern(r *rand.Rand, n, entries int) *Pattern {
	positions := make([]Position, entries)
	for k := range positions {
		positions[k] = Position{r.Int32N(int32(n)), r.Int32N(int32(n))}
	}
	return NewPattern(n, positions[:entries/2], positions[entries/2:])
}

// specimens has every cone, at sizes on both sides of each threshold.
func specimens() map[string]specimen {
	r, w := rand.New(rand.NewPCG(1, 2)), &Workspace{Threads: 2}
	all := map[string]specimen{"orthant": vectorSpecimen(r, NewOrthant(7))}
	for d, name := range []string{"HKM", "NT"} {
		for _, n := range []int{1, 2, 9} {
			all[fmt.Sprint("second-order ", name, n)] = vectorSpecimen(r, NewSecondOrder(n, Direction(d)))
		}
		for _, n := range []int{1, 3, lanczosOrder + 1, trialOrder + 9} {
			all[fmt.Sprint("semidefinite ", name, n)] = matrixSpecimen(r, NewSemidefinite(n, Direction(d), w), nil)
		}
	}
	for _, size := range [][2]int{{30, 200}, {90, 60}, {threadedOrder + 3, 300}} {
		p := randomPattern(r, size[0], size[1])
		all[fmt.Sprint("sparse ", size[0])] = matrixSpecimen(r, NewSparse(p, w), p)
	}
	var product Product
	product.Add(NewOrthant(2), 0)
	product.Add(NewSecondOrder(4, NT), 0)
	all["product"] = vectorSpecimen(r, &product)
	return all
}

func plus(v []float64, alpha float64, d []float64) []float64 {
	return floats.AddScaledTo(make([]float64, len(v)), v, alpha, d)
}

// inside makes a random interior point the side's current one, and returns it.
func (c specimen) inside(t *testing.T, s Side) []float64 {
	t.Helper()
	e := make([]float64, c.Len(s))
	c.Diagonal(s, e, slices.Repeat([]float64{2}, c.Degree()))
	d := c.random(s)
	c.Factor(s, e)
	v := plus(e, 0.7*c.MaxStep(s, d, 1, 1e-3), d)
	if !c.Factor(s, v) {
		t.Fatal("a point short of the boundary is not interior")
	}
	return v
}

func (c specimen) apply(f func(dx, dz []float64, e Extent), dz []float64) []float64 {
	dx := make([]float64, c.Len(Primal))
	f(dx, dz, Whole)
	return dx
}

func same(t *testing.T, what string, got, want []float64) {
	t.Helper()
	if off := floats.Distance(got, want, 2); !(off <= 1e-10*(1+dense.Norm(want))) {
		t.Errorf("%s fails by %g", what, off)
	}
}

func TestIdentities(t *testing.T) {
	for name, c := range specimens() {
		t.Run(name, func(t *testing.T) {
			x, z := c.inside(t, Primal), c.inside(t, Dual)
			if !c.Scale() {
				t.Fatal("no scaling")
			}
			u, v := c.random(Dual), c.random(Dual)
			hu := c.apply(c.H, u)
			same(t, "H(z) = x", c.apply(c.H, z), x)
			same(t, "⟨Hu, v⟩ = ⟨Hv, u⟩", []float64{c.Dot(hu, v)}, []float64{c.Dot(c.apply(c.H, v), u)})
			if !(c.Dot(hu, u) > 0) {
				t.Error("H is not positive")
			}

			const mu = 0.3
			c.Aim(mu, nil, nil)
			r := c.apply(c.Complete, nil)
			same(t, "⟨r + x, z⟩ = μν", []float64{c.Dot(plus(r, 1, x), z)}, []float64{mu * float64(c.Degree())})
			same(t, "Complete(u) = r − Hu", c.apply(c.Complete, u), plus(r, -1, hu))

			// The second-order term of (dx, z) is dx, and its trace against z is always ⟨dx, dz⟩.
			dx := c.random(Primal)
			c.Aim(mu, dx, z)
			same(t, "the second-order term of (dx, z)", c.apply(c.Complete, u), plus(plus(r, -1, dx), -1, hu))
			c.Aim(mu, dx, v)
			same(t, "its trace", []float64{c.Dot(plus(r, -1, c.apply(c.Complete, nil)), z)}, []float64{c.Dot(dx, v)})
		})
	}
}

func TestMaxStepFindsTheBoundary(t *testing.T) {
	for name, c := range specimens() {
		t.Run(name, func(t *testing.T) {
			for _, s := range []Side{Primal, Dual} {
				v := c.inside(t, s)
				if step := c.MaxStep(s, v, 5, 1e-3); step != 5 {
					t.Errorf("the step away from the boundary is %g", step)
				}
				d := plus(c.random(s), -3, v)
				step := c.MaxStep(s, d, 100, 1e-3)
				if !c.Factor(s, plus(v, 0.995*step, d)) || c.Factor(s, plus(v, 1.005*step, d)) {
					t.Errorf("the boundary is not at %g", step)
				}
				if v[0] = math.NaN(); c.Factor(s, v) {
					t.Error("NaN is interior")
				}
			}
		})
	}
}

// What a cone tells the Schur assembly must be the H that it applies.
func TestFormsOfH(t *testing.T) {
	for name, c := range specimens() {
		t.Run(name, func(t *testing.T) {
			c.inside(t, Primal)
			c.inside(t, Dual)
			c.Scale()
			dz := c.random(Dual)
			want := c.apply(c.H, dz)
			switch form := c.Cone.(type) {
			case Vector:
				diagonal, outer := form.Terms()
				got := floats.MulTo(make([]float64, len(dz)), diagonal, dz)
				for _, o := range outer {
					floats.AddScaled(got, o.Weight*floats.Dot(o.V, dz), o.V)
				}
				same(t, "the sum of terms", got, want)
			case *sparseHKM:
				c.Aim(0.3, c.random(Primal), c.random(Dual))
				for _, f := range []func(dx, dz []float64, e Extent){c.H, c.Complete} {
					whole, part := c.apply(f, dz), make([]float64, len(want))
					f(part, dz, Observed)
					for _, p := range form.observed {
						at := int(p.Row)*form.n + int(p.Col)
						same(t, "an observed entry", part[at:at+1], whole[at:at+1])
					}
				}
			case Dense:
				u, v := form.Kronecker()
				var got mat.Dense
				got.Product(u.Gonum(), mat.NewDense(u.Rows, u.Rows, dz), v.Gonum())
				dense.Symmetrize(dense.FromGonum(&got))
				same(t, "the Kronecker product", got.RawMatrix().Data, want)
			}
		})
	}
}
