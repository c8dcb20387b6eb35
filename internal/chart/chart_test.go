package chart

import (
	"bytes"
	"encoding/xml"
	"image/color"
	"image/png"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func example(text string) *Figure {
	return &Figure{
		Title: text, X: Axis{Label: text, Max: 1}, Y: Axis{Max: 1},
		Series: []Series{
			{Name: text, Style: Style{Fill: Red}, Paths: [][]Point{{{-5, 0}, {0.5, 0}, {0.5, 1}, {-5, 1}}}},
			{Style: Style{Stroke: Blue, Width: 1, Arrow: true}, Paths: [][]Point{{{0.9, 0.9}, {math.NaN(), 0}, {1e300, 1e300}}}},
		},
	}
}

func TestSVGKeepsTextAsText(t *testing.T) {
	const text = `</text><a & "b">`
	var svg struct {
		Texts []string `xml:"text"`
	}
	if err := xml.Unmarshal([]byte(example(text+"\x00").SVG()), &svg); err != nil {
		t.Fatal(err)
	}
	if n := len(slices.DeleteFunc(svg.Texts, func(s string) bool { return s != text+" " })); n != 3 {
		t.Errorf("the text stands %d times, want 3", n)
	}
}

func TestPNGShowsSeriesInsideTheAxesOnly(t *testing.T) {
	var file bytes.Buffer
	if err := example("title").WritePNG(&file); err != nil {
		t.Fatal(err)
	}
	picture, err := png.Decode(&file)
	if err != nil {
		t.Fatal(err)
	}
	for x, want := range map[int]color.NRGBA{2: white, left + 20: Red, right - 20: white} {
		if got := color.NRGBAModel.Convert(picture.At(resolution*x, resolution*(bottom-20))); got != want {
			t.Errorf("the colour at x = %d is %v, want %v", x, got, want)
		}
	}
}

func TestTicksAreFewDistinctAndInside(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		width := math.Pow(10, 30*random.Float64()-15)
		a := Axis{Min: width * 100 * random.NormFloat64()}
		a.Max = a.Min + width
		ticks := a.ticks()
		if len(ticks) < 3 || len(ticks) > 10 || a.share(ticks[0].at) < -1e-9 || ticks[0].text == ticks[1].text {
			t.Fatalf("%+v has the ticks %v", a, ticks)
		}
	}
	if got := (Axis{Min: -0.05, Max: 1}).ticks()[0].text; got != "0" {
		t.Errorf("zero is written %q", got)
	}
}
