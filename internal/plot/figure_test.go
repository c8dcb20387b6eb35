package plot

import (
	"bytes"
	"encoding/xml"
	"image/color"
	"image/png"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lmic-lang/lmic/solver"
)

// halfRed fills the left half of its view, and has a path that cannot be drawn.
func halfRed(text string) *Figure {
	return &Figure{
		Title: text, x: axis{label: text, hi: 1}, y: axis{hi: 1},
		series: []series{
			{name: text, style: style{fill: red}, paths: [][]vector{{{-5, 0}, {0.5, 0}, {0.5, 1}, {-5, 1}}}},
			{style: style{stroke: blue, width: 1, arrow: true}, paths: [][]vector{{{0.9, 0.9}, {math.NaN(), 0}, {1e300, 1e300}}}},
		},
	}
}

func texts(t *testing.T, f *Figure) []string {
	t.Helper()
	var svg struct {
		Texts  []string `xml:"g>text"`
		Turned []string `xml:"g>g>text"`
	}
	if err := xml.Unmarshal([]byte(f.SVG()), &svg); err != nil {
		t.Fatal(err)
	}
	return append(svg.Texts, svg.Turned...)
}

func TestSVGKeepsTextAsText(t *testing.T) {
	const text = `</text><a & "b">$x^2$`
	if n := len(slices.DeleteFunc(texts(t, halfRed(text+"\x00")), func(s string) bool { return s != text+" " })); n != 3 {
		t.Errorf("the text stands %d times, want 3", n)
	}
}

func TestPNGShowsSeriesInsideTheAxesOnly(t *testing.T) {
	var file bytes.Buffer
	if err := halfRed("title").WritePNG(&file); err != nil {
		t.Fatal(err)
	}
	picture, err := png.Decode(&file)
	if err != nil {
		t.Fatal(err)
	}
	size, white := picture.Bounds().Size(), color.NRGBA{0xff, 0xff, 0xff, 0xff}
	for percent, want := range map[int]color.NRGBA{1: white, 33: red, 85: white} {
		if got := color.NRGBAModel.Convert(picture.At(size.X*percent/100, size.Y/2)); got != want {
			t.Errorf("the colour %d%% across is %v, want %v", percent, got, want)
		}
	}
}

func TestConvergenceSurvivesAnyLog(t *testing.T) {
	log := []solver.Iteration{{Gap: math.MaxFloat64}, {Number: 1, Gap: math.NaN(), DualInfeasibility: math.Inf(1)}, {Gap: -1}}
	if got := texts(t, Convergence(log)); !slices.Contains(got, "2 runs of the solver, one after another") {
		t.Errorf("the texts are %q", got)
	}
}

func TestTicksAreFewDistinctAndInside(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		width := math.Pow(10, 30*random.Float64()-15)
		lo := width * 100 * random.NormFloat64()
		ticks := axis{}.Ticks(lo, lo+width)
		if len(ticks) < 3 || len(ticks) > 10 || ticks[0].Value < lo-1e-9*width || ticks[0].Label == ticks[1].Label {
			t.Fatalf("from %g to %g the ticks are %v", lo, lo+width, ticks)
		}
	}
}
