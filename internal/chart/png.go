package chart

import (
	"image/color"
	"io"
	"math"

	"git.sr.ht/~sbinet/gg"
	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
)

// resolution is the number of dots to a pixel of the page: sharp on a dense screen or a slide.
const resolution = 2

// WritePNG writes the figure as an image.
func (f *Figure) WritePNG(w io.Writer) error {
	typeface, err := opentype.Parse(goregular.TTF)
	if err != nil {
		return err
	}
	c := &raster{Context: gg.NewContext(resolution*pageWidth, resolution*pageHeight), typeface: typeface}
	f.draw(c)
	if c.err != nil {
		return c.err
	}
	return c.EncodePNG(w)
}

type raster struct {
	*gg.Context
	typeface *opentype.Font
	err      error
}

func (c *raster) path(points []Point, s Style) {
	for _, p := range points {
		c.LineTo(resolution*p.X, resolution*p.Y)
	}
	if s.Fill.A > 0 {
		c.SetColor(s.Fill)
		c.FillPreserve()
	}
	if s.Width > 0 {
		c.SetColor(s.Stroke)
		c.SetLineWidth(resolution * s.Width)
		c.StrokePreserve()
	}
	c.ClearPath()
}

func (c *raster) dot(at Point, radius float64, fill color.NRGBA) {
	c.DrawCircle(resolution*at.X, resolution*at.Y, resolution*radius)
	c.SetColor(fill)
	c.Fill()
}

func (c *raster) text(t label) {
	const pointsPerInch = 72 // so that a point is a dot
	face, err := opentype.NewFace(c.typeface, &opentype.FaceOptions{Size: resolution * t.size, DPI: pointsPerInch, Hinting: font.HintingNone})
	if err != nil {
		c.err = err
		return
	}
	x, y := resolution*t.at.X, resolution*t.at.Y
	c.Push()
	defer c.Pop()
	if t.upwards {
		c.RotateAbout(-math.Pi/2, x, y)
	}
	c.SetFontFace(face)
	c.SetColor(t.color)
	c.DrawStringAnchored(t.text, x, y, t.anchor, 0)
}

func (c *raster) clipped(lo, hi Point, draw func()) {
	c.DrawRectangle(resolution*lo.X, resolution*lo.Y, resolution*(hi.X-lo.X), resolution*(hi.Y-lo.Y))
	c.Clip()
	draw()
	c.ResetClip()
}
