// Package chart draws a two-dimensional figure as SVG or PNG.
//
// It stands in for gonum/plot, which parses twelve fonts and builds its LaTeX and PDF tables when
// the process starts, whether or not anything is drawn: that is as long as a small solve takes.
// PNG comes from gg, the rasteriser that gonum/plot itself uses.
package chart

import (
	"image/color"
	"math"
)

// Point is a place in the units of the axes.
type Point struct{ X, Y float64 }

// Axis is one side of the view. On a Log axis the coordinates are exponents of ten.
type Axis struct {
	Label    string
	Min, Max float64
	Log      bool
	Whole    bool // ticks only at integers
}

// Style is how a Series is drawn. A colour with no opacity is not drawn.
type Style struct {
	Fill, Stroke color.NRGBA
	Width        float64 // of the stroke
	Radius       float64 // of a dot at each point, in the stroke's colour
	Arrow        bool    // an arrowhead at the end of each path
}

// Series is a set of paths in one style. It appears in the legend if it has a name.
type Series struct {
	Name  string
	Paths [][]Point
	Style
}

// Figure is a titled view of some series, drawn in their order.
type Figure struct {
	Title, Caption string
	X, Y           Axis
	Square         bool // the view has equal width and height
	Series         []Series
	Message        []string // lines shown in place of axes and series
}

// A palette that stays distinct with the common kinds of colour blindness (Okabe and Ito).
var (
	Blue   = color.NRGBA{0x00, 0x72, 0xb2, 0xff}
	Red    = color.NRGBA{0xd5, 0x5e, 0x00, 0xff}
	Green  = color.NRGBA{0x00, 0x9e, 0x73, 0xff}
	Purple = color.NRGBA{0xcc, 0x79, 0xa7, 0xff}
	Black  = color.NRGBA{0x22, 0x22, 0x22, 0xff}
	Grey   = color.NRGBA{0x66, 0x66, 0x66, 0xff}
	Pale   = color.NRGBA{0x00, 0x72, 0xb2, 0x30}

	white = color.NRGBA{0xff, 0xff, 0xff, 0xff}
	grid  = color.NRGBA{0xe6, 0xe6, 0xe6, 0xff}
)

// canvas is a surface whose units are pixels, from the top left.
type canvas interface {
	// path fills and strokes a line through the points.
	path(points []Point, s Style)
	dot(at Point, radius float64, c color.NRGBA)
	text(t label)
	// clipped runs draw with everything outside a rectangle hidden.
	clipped(topLeft, bottomRight Point, draw func())
}

// label is a line of text whose baseline passes through a point.
type label struct {
	text    string
	at      Point
	size    float64
	color   color.NRGBA
	anchor  float64 // the share of the text that comes before the point: 0, ½ or 1
	upwards bool
}

// The page, in pixels.
const (
	pageWidth, pageHeight    = 640, 520
	left, right, top, bottom = 80, 616, 66, 432
	titleSize, textSize      = 16, 12
	letterWidth              = 0.54 // of an average letter, as a share of the font size
)

func (f *Figure) draw(c canvas) {
	c.path(rectangle(Point{}, Point{pageWidth, pageHeight}), Style{Fill: white})
	c.text(centred(f.Title, 28, titleSize, Black))
	c.text(centred(f.Caption, 49, textSize, Grey))
	v := view{f: f, lo: Point{left, top}, hi: Point{right, bottom}}
	if f.Square {
		v.lo.X, v.hi.X = (pageWidth-(bottom-top))/2, (pageWidth+(bottom-top))/2
	}
	if f.Message != nil {
		const leading = 24
		c.path(rectangle(Point{pageWidth - right, top}, v.hi), Style{Stroke: Grey, Width: 1})
		for k, line := range f.Message {
			c.text(centred(line, (top+bottom)/2+leading*(float64(k)-float64(len(f.Message)-1)/2), textSize+2, Black))
		}
		return
	}
	v.axes(c)
	c.clipped(v.lo, v.hi, func() {
		for _, s := range f.Series {
			for _, path := range s.Paths {
				paint(c, v.pixels(path), s.Style)
			}
		}
	})
	c.path(rectangle(v.lo, v.hi), Style{Stroke: Grey, Width: 1})
	f.legend(c)
}

// centred returns a line across the page, cut short if it would not fit.
func centred(text string, y, size float64, c color.NRGBA) label {
	return label{text: fit(text, pageWidth-16, size), at: Point{pageWidth / 2, y}, size: size, color: c, anchor: 0.5}
}

func fit(text string, width, size float64) string {
	if letters, most := []rune(text), int(width/(letterWidth*size)); len(letters) > most {
		return string(letters[:most-1]) + "…"
	}
	return text
}

func rectangle(a, b Point) []Point { return []Point{a, {b.X, a.Y}, b, {a.X, b.Y}, a} }

// paint draws one path with its dots and its arrowhead.
func paint(c canvas, points []Point, s Style) {
	n := len(points)
	if n > 1 && (s.Width > 0 || s.Fill.A > 0) {
		c.path(points, s)
	}
	if s.Radius > 0 {
		for _, p := range points {
			c.dot(p, s.Radius, s.Stroke)
		}
	}
	if s.Arrow && n > 1 {
		const length, spread = 9, 0.4
		tip := points[n-1]
		back := math.Atan2(points[n-2].Y-tip.Y, points[n-2].X-tip.X)
		barb := func(angle float64) Point {
			return Point{tip.X + length*math.Cos(angle), tip.Y + length*math.Sin(angle)}
		}
		c.path([]Point{tip, barb(back - spread), barb(back + spread), tip}, Style{Fill: s.Stroke})
	}
}

// legend sets the named series in one row under the axes, where it hides nothing.
func (f *Figure) legend(c canvas) {
	const y, sample, space, gap = pageHeight - 18, 22, 6, 18
	var named []Series
	for _, s := range f.Series {
		if s.Name != "" {
			named = append(named, s)
		}
	}
	room := func(name string) float64 {
		return sample + space + letterWidth*textSize*float64(len([]rune(name))) + gap
	}
	x := float64(pageWidth+gap) / 2
	for k := range named {
		named[k].Name = fit(named[k].Name, max(60, 1.5*pageWidth/float64(len(named))-room("")), textSize)
		x -= room(named[k].Name) / 2
	}
	for _, s := range named {
		switch {
		case s.Fill.A > 0:
			c.path(rectangle(Point{x, y - 6}, Point{x + sample, y + 6}), s.Style)
		case s.Width > 0:
			paint(c, []Point{{x, y}, {x + sample, y}}, s.Style)
		default:
			paint(c, []Point{{x + sample - s.Radius, y}}, s.Style)
		}
		c.text(label{text: s.Name, at: Point{x + sample + space, y + 4}, size: textSize, color: Black})
		x += room(s.Name)
	}
}
