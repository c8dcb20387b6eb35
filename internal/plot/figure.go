package plot

import (
	"html"
	"image/color"
	"io"
	"strings"
	"unicode"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Figure is a picture that can be written as SVG or PNG.
type Figure struct {
	Title, Caption string

	x, y    axis
	square  bool     // the view has equal width and height
	series  []series // drawn in this order
	message []string // lines shown in place of axes and series
}

// The page, in points.
const (
	pageWidth, pageHeight = 480, 390
	margin                = 14
	headHeight            = 48 // for the title and caption
	legendHeight          = 28
	titleSize, textSize   = 13, 9.5
)

// SVG returns the figure as an svg element, which is both a file and a fragment of a page. Its text stays text.
func (f *Figure) SVG() string {
	c := vgsvg.New(pageWidth, pageHeight)
	f.draw(draw.New(c))
	var b strings.Builder
	_, _ = c.WriteTo(&b) // a Builder cannot fail
	_, element, _ := strings.Cut(b.String(), "<svg")
	title := "<title>" + html.EscapeString(graphic(f.Title+". "+f.Caption)) + "</title>"
	// Helvetica and Arial have the widths of Liberation Sans, which few readers have installed.
	element = strings.ReplaceAll(element, `"font-family:Liberation Sans;`, `"font-family:Liberation Sans,Helvetica,Arial,sans-serif;`)
	return `<svg role="img"` + strings.Replace(element, ">", ">\n"+title, 1)
}

// WritePNG writes the figure as an image, fine enough for a slide.
func (f *Figure) WritePNG(w io.Writer) error {
	const dotsPerInch = 192
	c := vgimg.NewWith(vgimg.UseWH(pageWidth, pageHeight), vgimg.UseDPI(dotsPerInch))
	f.draw(draw.New(c))
	_, err := vgimg.PngCanvas{Canvas: c}.WriteTo(w)
	return err
}

func (f *Figure) draw(page draw.Canvas) {
	page.SetColor(color.White)
	page.Fill(page.Path())
	centre(page, f.Title, pageHeight-margin-6, titleSize, black)
	centre(page, f.Caption, pageHeight-margin-23, textSize, grey)
	body := draw.Crop(page, margin, -margin, legendHeight, -headHeight)
	if f.message != nil {
		const leading = 18
		frame(body)
		for k, line := range f.message {
			centre(page, line, body.Center().Y+leading*vg.Length(len(f.message)-1-2*k)/2, textSize+1, black)
		}
		return
	}
	p := gonum.New()
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = faint, faint
	p.Add(grid)
	for _, s := range f.series {
		p.Add(s)
	}
	f.x.apply(&p.X)
	f.y.apply(&p.Y)
	if f.square {
		size := p.DataCanvas(body).Size()
		body = draw.Crop(body, (size.X-size.Y)/2, -(size.X-size.Y)/2, 0, 0)
	}
	p.Draw(body)
	frame(p.DataCanvas(body))
	f.legend(draw.Crop(page, 0, 0, margin/2, legendHeight-pageHeight))
}

// legend sets the named series in one row under the axes, where they hide nothing.
func (f *Figure) legend(strip draw.Canvas) {
	const sample, gap = 18, 16
	var named []series
	for _, s := range f.series {
		if s.name != "" {
			named = append(named, s)
		}
	}
	letters := lettering(textSize, black)
	room := func(s series) vg.Length { return sample + letters.Width(" "+s.name) + gap }
	x := vg.Length(pageWidth+gap) / 2
	for k := range named {
		named[k].name = fit(named[k].name, 1.4*pageWidth/vg.Length(len(named))-sample-gap, letters)
		x -= room(named[k]) / 2
	}
	for _, s := range named {
		entry := gonum.NewLegend()
		entry.TextStyle, entry.Left, entry.ThumbnailWidth = letters, true, sample
		entry.Add(s.name, s)
		entry.Draw(draw.Crop(strip, x, 0, 0, 0))
		x += room(s)
	}
}

func frame(c draw.Canvas) {
	c.SetLineStyle(draw.LineStyle{Color: grey, Width: 0.5})
	c.Stroke(c.Path())
}

func lettering(size vg.Length, c color.Color) text.Style {
	return text.Style{Color: c, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}, Handler: gonum.DefaultTextHandler}
}

// centre writes a line across the page.
func centre(page draw.Canvas, line string, y, size vg.Length, c color.Color) {
	letters := lettering(size, c)
	letters.XAlign, letters.YAlign = text.XCenter, text.YCenter
	page.FillText(letters, vg.Point{X: pageWidth / 2, Y: y}, fit(line, pageWidth-margin, letters))
}

// fit cuts a line short if it is wider than width.
func fit(line string, width vg.Length, letters text.Style) string {
	const longest = 200 // more characters than a page holds
	line = graphic(line)
	runes := []rune(line)
	for n := min(len(runes), longest); n > 1 && letters.Width(line) > width; n-- {
		line = string(runes[:n-1]) + "…"
	}
	return line
}

// graphic replaces line breaks, and the characters that XML forbids.
func graphic(s string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, s)
}
