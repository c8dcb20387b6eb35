package chart

import (
	"fmt"
	"html"
	"image/color"
	"strings"
	"unicode"
)

// SVG returns the figure as an svg element, which is both a file and a fragment of a page.
// Its text stays text.
func (f *Figure) SVG() string {
	c := &svg{}
	fmt.Fprintf(c, `<svg xmlns="http://www.w3.org/2000/svg" role="img" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" `+
		`font-family="Helvetica, Arial, sans-serif" stroke-linejoin="round" stroke-linecap="round">`+"\n", pageWidth, pageHeight)
	fmt.Fprintf(c, "<title>%s</title>\n", escape(f.Title+". "+f.Caption))
	f.draw(c)
	return c.String() + "</svg>\n"
}

type svg struct{ strings.Builder }

func (c *svg) path(points []Point, s Style) {
	c.WriteString(`<path d="M`)
	for _, p := range points {
		fmt.Fprintf(c, " %.1f,%.1f", p.X, p.Y)
	}
	c.WriteString(`"` + paintAttributes("fill", s.Fill))
	if s.Width > 0 {
		fmt.Fprintf(c, `%s stroke-width="%g"`, paintAttributes("stroke", s.Stroke), s.Width)
	}
	c.WriteString("/>\n")
}

func (c *svg) dot(at Point, radius float64, fill color.NRGBA) {
	fmt.Fprintf(c, `<circle cx="%.1f" cy="%.1f" r="%g"%s/>`+"\n", at.X, at.Y, radius, paintAttributes("fill", fill))
}

func (c *svg) text(t label) {
	place := fmt.Sprintf(`x="%.1f" y="%.1f"`, t.at.X, t.at.Y)
	if t.upwards {
		place = fmt.Sprintf(`transform="translate(%.1f %.1f) rotate(-90)"`, t.at.X, t.at.Y)
	}
	fmt.Fprintf(c, `<text %s font-size="%g" text-anchor="%s"%s>%s</text>`+"\n",
		place, t.size, [...]string{"start", "middle", "end"}[int(2*t.anchor)], paintAttributes("fill", t.color), escape(t.text))
}

// clipped uses an inner viewport, since a clip path needs an id that is unique in the whole page.
func (c *svg) clipped(lo, hi Point, draw func()) {
	fmt.Fprintf(c, `<svg x="%g" y="%g" width="%g" height="%g" viewBox="%[1]g %[2]g %[3]g %[4]g">`+"\n", lo.X, lo.Y, hi.X-lo.X, hi.Y-lo.Y)
	draw()
	c.WriteString("</svg>\n")
}

func paintAttributes(name string, c color.NRGBA) string {
	if c.A == 0 {
		return fmt.Sprintf(` %s="none"`, name)
	}
	attributes := fmt.Sprintf(` %s="#%02x%02x%02x"`, name, c.R, c.G, c.B)
	if c.A < 0xff {
		attributes += fmt.Sprintf(` %s-opacity="%.2f"`, name, float64(c.A)/0xff)
	}
	return attributes
}

// escape makes any text stand for itself, without the characters that XML forbids.
func escape(text string) string {
	return html.EscapeString(strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, text))
}
