package plot

import (
	"image/color"
	"math"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A palette that stays distinct with the common kinds of colour blindness (Okabe and Ito).
var (
	blue   = color.NRGBA{0x00, 0x72, 0xb2, 0xff}
	red    = color.NRGBA{0xd5, 0x5e, 0x00, 0xff}
	green  = color.NRGBA{0x00, 0x9e, 0x73, 0xff}
	purple = color.NRGBA{0xcc, 0x79, 0xa7, 0xff}
	black  = color.NRGBA{0x22, 0x22, 0x22, 0xff}
	grey   = color.NRGBA{0x66, 0x66, 0x66, 0xff}
	faint  = color.NRGBA{0xe0, 0xe0, 0xe0, 0xff}
	pale   = color.NRGBA{0x00, 0x72, 0xb2, 0x30}
)

// series is a set of paths in one style. It appears in the legend if it has a name.
type series struct {
	name  string
	paths [][]vector
	style
}

// style is how a path is drawn. A part whose size or opacity is zero is left out.
type style struct {
	fill, stroke color.NRGBA
	width        vg.Length // of the stroke
	radius       vg.Length // of a dot at each point, in the stroke's colour
	arrow        bool      // an arrowhead at the end
}

// Plot draws the series, as far as its paths are finite and near enough to be clipped accurately.
func (s series) Plot(c draw.Canvas, p *gonum.Plot) {
	const farthest = 1e12
	x, y := p.Transforms(&c)
	for _, path := range s.paths {
		var points []vg.Point
		for _, v := range path {
			if at := (vg.Point{X: x(v[0]), Y: y(v[1])}); math.Hypot(float64(at.X), float64(at.Y)) < farthest {
				points = append(points, at)
			}
		}
		s.draw(c, points)
	}
}

// Thumbnail draws the sample for the legend.
func (s series) Thumbnail(c *draw.Canvas) {
	lo, hi, middle := c.Min, c.Max, c.Center()
	switch {
	case s.fill.A > 0:
		s.draw(*c, []vg.Point{lo, {X: hi.X, Y: lo.Y}, hi, {X: lo.X, Y: hi.Y}, lo})
	case s.width > 0:
		s.draw(*c, []vg.Point{{X: lo.X, Y: middle.Y}, {X: hi.X - s.radius, Y: middle.Y}})
	default:
		s.draw(*c, []vg.Point{{X: hi.X - s.radius, Y: middle.Y}})
	}
}

func (s style) draw(c draw.Canvas, points []vg.Point) {
	n := len(points)
	if s.fill.A > 0 && n > 2 {
		c.FillPolygon(s.fill, c.ClipPolygonXY(points))
	}
	if s.width > 0 && n > 1 {
		c.StrokeLines(draw.LineStyle{Color: s.stroke, Width: s.width}, c.ClipLinesXY(points)...)
	}
	if s.radius > 0 {
		for _, at := range points {
			c.DrawGlyph(draw.GlyphStyle{Color: s.stroke, Radius: s.radius, Shape: draw.CircleGlyph{}}, at)
		}
	}
	if s.arrow && n > 1 {
		c.FillPolygon(s.stroke, c.ClipPolygonXY(arrowhead(points[n-2], points[n-1])))
	}
}

func arrowhead(from, tip vg.Point) []vg.Point {
	const length, spread = 7, 0.4
	back := math.Atan2(float64(from.Y-tip.Y), float64(from.X-tip.X))
	barb := func(angle float64) vg.Point {
		return tip.Add(vg.Point{X: vg.Length(math.Cos(angle)), Y: vg.Length(math.Sin(angle))}.Scale(length))
	}
	return []vg.Point{tip, barb(back - spread), barb(back + spread)}
}
