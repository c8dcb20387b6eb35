package plot

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/lmic-lang/lmic/internal/value"
)

// Phase returns the level sets of a quadratic Lyapunov function over the trajectories of one or
// more systems. Each system is a real 2×2 matrix or a list of them.
//
// A model may hold the matrix of the function or its inverse, and its time may be continuous or
// discrete. The first reading under which the function decreases is drawn, and the caption says which.
func Phase(lyapunov value.Field, systems value.Record) (*Figure, error) {
	p, ok := planar(lyapunov.Value)
	if !ok || !IsLyapunovMatrix(lyapunov.Value) {
		return nil, fmt.Errorf("%s is not a positive definite 2×2 matrix", lyapunov.Name)
	}
	var names []string
	var as []*mat.Dense
	for _, s := range flatten(systems) {
		a, ok := planar(s.Value)
		if !ok {
			return nil, fmt.Errorf("the system matrix %s is not a real 2×2 matrix", s.Name)
		}
		names, as = append(names, s.Name), append(as, a)
	}
	if len(as) == 0 {
		return nil, errors.New("there is no system matrix")
	}
	v, holds := chooseReading(p, as)
	reach := 1.15 * max(v.reach(0), v.reach(1))
	f := &Figure{
		Title: "Level sets of " + v.formula(lyapunov.Name), Caption: v.caption(holds), square: true,
		x: axis{label: "x₁", lo: -reach, hi: reach}, y: axis{label: "x₂", lo: -reach, hi: reach},
	}
	levels := series{name: "V(x) constant", style: style{stroke: blue, width: 1.2, fill: pale}}
	levels.fill.A /= 2
	for _, radius := range []float64{1, 0.75, 0.5, 0.25} {
		levels.paths = append(levels.paths, v.ellipse(radius, 0, 120))
	}
	f.series = append(f.series, levels)
	for k, a := range as {
		f.series = append(f.series, v.trajectories(names[k], a, k, len(as))...)
	}
	return f, nil
}

// IsLyapunovMatrix reports whether v is a real, symmetric, positive definite 2×2 matrix.
func IsLyapunovMatrix(v value.Value) bool {
	const asymmetry = 1e-9 // what inverting a symmetric matrix may leave
	p, ok := planar(v)
	return ok && math.Abs(p.At(0, 1)-p.At(1, 0)) <= asymmetry*mat.Trace(p) && p.At(0, 0) > 0 && mat.Det(p) > 0
}

func planar(v value.Value) (*mat.Dense, bool) {
	m, ok := v.(*value.Matrix)
	if !ok || m.Rows != 2 || m.Cols != 2 || m.Im != nil {
		return nil, false
	}
	a := mat.NewDense(2, 2, m.Re)
	return a, mat.Norm(a, 1) < math.Inf(1) && !math.IsNaN(mat.Sum(a))
}

func flatten(r value.Record) (flat value.Record) {
	for _, f := range r {
		list, ok := f.Value.(value.List)
		if !ok {
			flat = append(flat, f)
		}
		for k, item := range list {
			flat = append(flat, value.Field{Name: fmt.Sprintf("%s{%d}", f.Name, k+1), Value: item})
		}
	}
	return flat
}

// quadratic is V(x) = x'Px, scaled so that its level set V = 1 has area π.
type quadratic struct {
	p                 *mat.Dense
	inverse, discrete bool
}

// chooseReading returns the first reading of m under which V decreases for all the systems, if there is one.
func chooseReading(m *mat.Dense, systems []*mat.Dense) (v quadratic, holds bool) {
	var direct mat.Dense
	direct.Scale(1/math.Sqrt(mat.Det(m)), m)
	inverse := mat.NewDense(2, 2, []float64{direct.At(1, 1), -direct.At(0, 1), -direct.At(0, 1), direct.At(0, 0)})
	readings := []quadratic{{&direct, false, false}, {inverse, true, false}, {&direct, false, true}, {inverse, true, true}}
	for _, v := range readings {
		if !slices.ContainsFunc(systems, v.grows) {
			return v, true
		}
	}
	return readings[0], false
}

// grows reports whether A'P + PA, or A'PA − P, has a positive eigenvalue beyond a solver's error.
func (v quadratic) grows(a *mat.Dense) bool {
	const slack = 1e-6
	var pa, change mat.Dense
	pa.Mul(v.p, a)
	size := mat.Norm(&pa, 2)
	if change.Add(&pa, pa.T()); v.discrete {
		change.Mul(a.T(), &pa)
		change.Sub(&change, v.p)
		size = mat.Norm(v.p, 2)
	}
	largest := mat.Trace(&change)/2 + math.Hypot((change.At(0, 0)-change.At(1, 1))/2, change.At(0, 1))
	return largest > slack*size
}

func (v quadratic) formula(name string) string {
	if v.inverse {
		return "V(x) = x′ inv(" + name + ") x"
	}
	return "V(x) = x′ " + name + " x"
}

func (v quadratic) caption(holds bool) string {
	switch {
	case !holds:
		return "V grows along some trajectories: it is not a Lyapunov function here"
	case v.discrete:
		return "in discrete time, no step leads out of a level set"
	}
	return "in continuous time, no trajectory leaves a level set"
}

// reach returns the largest coordinate i on V = 1: the root of (P⁻¹)ᵢᵢ, where det P = 1.
func (v quadratic) reach(i int) float64 { return math.Sqrt(v.p.At(1-i, 1-i)) }

// ellipse returns n + 1 points once around V = radius², from a share of one step on. With P = R'R
// they are the images R⁻¹u of equally spaced points u on a circle.
func (v quadratic) ellipse(radius, shift float64, n int) []vector {
	r11 := math.Sqrt(v.p.At(0, 0))
	r12, r22 := v.p.At(0, 1)/r11, 1/r11
	points := make([]vector, n+1)
	for k := range points {
		sin, cos := math.Sincos(2 * math.Pi * (float64(k) + shift) / float64(n))
		y := radius * sin / r22
		points[k] = vector{(radius*cos - r12*y) / r11, y}
	}
	return points
}

// trajectories returns paths of system k of n from the outer level set, and an arrow on each.
func (v quadratic) trajectories(name string, a *mat.Dense, k, n int) []series {
	colours := []color.NRGBA{red, green, purple, grey}
	paths := series{name: "dx/dt = (" + name + ") x", style: style{stroke: colours[k%len(colours)], width: 0.9}}
	arrows := series{style: style{stroke: paths.stroke, arrow: true}}
	if !strings.ContainsAny(name, "+-") {
		paths.name = "dx/dt = " + name + " x"
	}
	starts := max(2, 8/n)
	if v.discrete {
		paths.name, paths.radius = strings.Replace(paths.name, "dx/dt", "next x", 1), 1.5
		starts /= 2 // the chords of an orbit cross, and crowd the picture sooner
	}
	for _, start := range v.ellipse(1, float64(k)/float64(n), starts)[:starts] {
		path := v.orbit(a, start)
		paths.paths, arrows.paths = append(paths.paths, path), append(arrows.paths, v.firstStretch(path))
	}
	return []series{paths, arrows}
}

// norm returns the root of V(x).
func (v quadratic) norm(x vector) float64 { return math.Sqrt(x.dot(apply(v.p, x))) }

func apply(a *mat.Dense, x vector) vector {
	return vector{x.dot(vector(a.RawRowView(0))), x.dot(vector(a.RawRowView(1)))}
}

// orbit follows a system from x until it is too near the origin or too far from it to be seen.
// In continuous time the step doubles whenever it has become short, as after a fast mode has died out.
func (v quadratic) orbit(a *mat.Dense, x vector) []vector {
	const (
		near, far = 0.02, 100
		shortStep = 0.01
		mostSteps = 400
		mostJumps = 30
	)
	step, steps := a, mostJumps
	if !v.discrete {
		step, steps = flow(a), mostSteps
	}
	path := []vector{x}
	for size := 1.0; len(path) <= steps && size > near && size < far; size = v.norm(x) {
		next := apply(step, x)
		if !v.discrete && v.norm(next.minus(x)) < shortStep*size {
			step.Mul(step, step)
		}
		path, x = append(path, next), next
	}
	return path
}

// firstStretch returns the first step of a path that ends well away from its start, for an arrow.
func (v quadratic) firstStretch(path []vector) []vector {
	const away = 0.3
	k := slices.IndexFunc(path, func(x vector) bool { return v.norm(x.minus(path[0])) > away })
	if k < 0 {
		return nil
	}
	return path[k-1 : k+1]
}

// flow returns exp(hA) for a step h in which the fastest mode turns or shrinks by a small share.
func flow(a *mat.Dense) *mat.Dense {
	const share = 0.05
	half := mat.Trace(a) / 2
	root := cmplx.Sqrt(complex(half*half-mat.Det(a), 0))
	fastest := max(cmplx.Abs(complex(half, 0)+root), cmplx.Abs(complex(half, 0)-root))
	var scaled, step mat.Dense
	scaled.Scale(share/cmp.Or(fastest, mat.Norm(a, 2), 1), a)
	step.Exp(&scaled)
	return &step
}
