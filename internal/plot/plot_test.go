package plot

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lmic-lang/lmic/compile"
	"github.com/lmic-lang/lmic/internal/value"
	"github.com/lmic-lang/lmic/lang"
	"github.com/lmic-lang/lmic/solver"
)

func setOf(t *testing.T, model string, req Request) *Figure {
	t.Helper()
	file, _ := lang.Parse("m.lmi", []byte("var x, y, z\n"+model))
	p, err := compile.Compile(t.Context(), file, compile.Config{})
	if err != nil {
		t.Fatal(err)
	}
	req.Axes = [2]string{"x", "y"}
	f, _, err := FeasibleSet(t.Context(), p, req)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// area is positive for a polygon that runs anticlockwise.
func area(polygon []vector) (sum float64) {
	for k, a := range polygon {
		b := polygon[(k+1)%len(polygon)]
		sum += (a[0]*b[1] - a[1]*b[0]) / 2
	}
	return sum
}

func TestFeasibleSetsHaveTheirAreas(t *testing.T) {
	for _, c := range []struct {
		name, model string
		window      [2]*[2]float64
		area        float64
		caption     string
		arrows      int
	}{
		{name: "disc", model: "[1+x, y; y, 1-x] >= 0", area: math.Pi, caption: "bounded"},
		{name: "shadow of a ball", model: "norm([x; 1000*y; z]) <= 2", area: 4 * math.Pi / 1000, caption: "bounded"},
		{name: "triangle", model: "x >= 0; y >= 0; x + y <= 2", area: 2, caption: "bounded"},
		{name: "segment", model: "x + y == 1; x >= 0; y >= 0", caption: "bounded"},
		{name: "point", model: "x == 1; y == 2", caption: "bounded"},
		{name: "strict", model: "0 < x < 1; 0 < y < 1", area: 1, caption: "bounded; drawn with <"},
		{name: "parabola", model: "[y x; x 1] >= 0", window: [2]*[2]float64{{-2, 2}, {-1, 1}}, area: 4.0 / 3, caption: "unbounded", arrows: 1},
		{name: "plane", model: "z >= 0", window: [2]*[2]float64{{0, 1}, {0, 3}}, area: 3, caption: "unbounded", arrows: 4},
		{name: "cut disc", model: "norm([x; y]) <= 1", window: [2]*[2]float64{{0, 2}, {-2, 2}}, area: math.Pi / 2, caption: "it goes on", arrows: 1},
		{name: "missed disc", model: "norm([x; y]) <= 1", window: [2]*[2]float64{{2, 3}}, caption: "no feasible point lies in this window"},
	} {
		f := setOf(t, c.model, Request{Ranges: c.window})
		got, arrows := area(f.series[0].paths[0]), len(f.series[2].paths)
		if math.Abs(got-c.area) > 3e-3*c.area+1e-6 || arrows != c.arrows || !strings.HasPrefix(f.Caption, c.caption) {
			t.Errorf("%s: area %g, want %g; %d arrows; caption %q", c.name, got, c.area, arrows, f.Caption)
		}
	}
}

func TestAnOpenSetIsFramedAroundItsShape(t *testing.T) {
	f := setOf(t, "minimize x; [x 100; 100 y] >= 0", Request{})
	for _, a := range []axis{f.x, f.y} {
		if a.lo > 0 || a.hi < 200 || a.hi > 1000 {
			t.Errorf("the hyperbola through (100, 100) is shown for %s from %g to %g", a.label, a.lo, a.hi)
		}
	}
}

func TestAnEmptySetShowsItsConflict(t *testing.T) {
	f := setOf(t, "low: x >= 1; high: x <= 0; y >= 0", Request{})
	if !slices.Equal(f.message[1:], []string{"low: x >= 1", "high: x <= 0"}) {
		t.Errorf("the message is %q", f.message)
	}
}

func TestIteratesEndAtTheOptimum(t *testing.T) {
	f := setOf(t, "maximize 3*x + 4*y; [5+x, y; y, 5-x] >= 0; z == 0", Request{Iterates: true, Options: solver.Options{Method: solver.NT}})
	iterates, optimum := f.series[3], f.series[len(f.series)-1]
	last := iterates.paths[0][len(iterates.paths[0])-1]
	if !strings.HasSuffix(iterates.name, "of nt") || optimum.name != "optimum (3, 4)" || math.Hypot(last[0]-3, last[1]-4) > 1e-3 {
		t.Errorf("%q ends at %v, and the mark is %q", iterates.name, last, optimum.name)
	}
}

func TestPhaseFindsTheReadingThatHolds(t *testing.T) {
	planar := func(x ...float64) *value.Matrix { return &value.Matrix{Rows: 2, Cols: 2, Re: x} }
	shear := planar(-1, 10, 0, -1)
	for _, c := range []struct {
		p, a *value.Matrix
		want string
	}{
		{planar(1, 0, 0, 100), shear, "x′ P x: in continuous"},
		{planar(100, 0, 0, 1), shear, "inv(P) x: in continuous"},
		{planar(1, 0, 0, 100), planar(0.5, 2, 0, 0.5), "x′ P x: in discrete"},
		{planar(1, 0, 0, 1), shear, "V grows"},
	} {
		f, err := Phase(value.Field{Name: "P", Value: c.p}, value.Record{{Name: "A", Value: c.a}})
		if err != nil {
			t.Fatal(err)
		}
		if got := f.Title + ": " + f.Caption; !strings.Contains(got, c.want) {
			t.Errorf("got %q, want %q", got, c.want)
		}
		if got := area(f.series[0].paths[0]); math.Abs(got-math.Pi) > 0.01 {
			t.Errorf("the outer level set has the area %g", got)
		}
	}
	if _, err := Phase(value.Field{Name: "P", Value: planar(1, 2, 2, 1)}, value.Record{{Name: "A", Value: shear}}); err == nil {
		t.Error("an indefinite matrix has no ellipses")
	}
}
