package chart

import (
	"math"
	"strconv"
	"strings"
)

// view maps the axes of a figure onto the rectangle of pixels from lo to hi.
type view struct {
	f      *Figure
	lo, hi Point
}

func (v view) pixel(p Point) Point {
	return Point{v.lo.X + (v.hi.X-v.lo.X)*v.f.X.share(p.X), v.hi.Y - (v.hi.Y-v.lo.Y)*v.f.Y.share(p.Y)}
}

// pixels maps a path, without the points that are not finite. A point far outside the view is
// drawn in along its line from the centre, since rasterisers work in fixed point.
func (v view) pixels(path []Point) []Point {
	const farthest = 1e5
	var points []Point
	for _, p := range path {
		p = v.pixel(p)
		if size := math.Hypot(p.X, p.Y); !math.IsNaN(size) && !math.IsInf(size, 0) {
			scale := farthest / max(farthest, size)
			points = append(points, Point{scale * p.X, scale * p.Y})
		}
	}
	return points
}

func (a Axis) share(x float64) float64 { return (x - a.Min) / (a.Max - a.Min) }

// axes draws the grid, the numbers beside it and the labels.
func (v view) axes(c canvas) {
	rule := Style{Stroke: grid, Width: 1}
	for _, t := range v.f.X.ticks() {
		x := v.pixel(Point{X: t.at}).X
		c.path([]Point{{x, v.lo.Y}, {x, v.hi.Y}}, rule)
		c.text(label{text: t.text, at: Point{x, v.hi.Y + 18}, size: textSize, color: Grey, anchor: 0.5})
	}
	for _, t := range v.f.Y.ticks() {
		y := v.pixel(Point{Y: t.at}).Y
		c.path([]Point{{v.lo.X, y}, {v.hi.X, y}}, rule)
		c.text(label{text: t.text, at: Point{v.lo.X - 7, y + 4}, size: textSize, color: Grey, anchor: 1})
	}
	const size = textSize + 2
	c.text(label{text: fit(v.f.X.Label, v.hi.X-v.lo.X, size), at: Point{(v.lo.X + v.hi.X) / 2, v.hi.Y + 42},
		size: size, color: Black, anchor: 0.5})
	c.text(label{text: fit(v.f.Y.Label, v.hi.Y-v.lo.Y, size), at: Point{v.lo.X - 60, (v.lo.Y + v.hi.Y) / 2},
		size: size, color: Black, anchor: 0.5, upwards: true})
}

type tick struct {
	at   float64
	text string
}

// ticks returns the multiples of a round step, 1, 2 or 5 times a power of ten, that lie on the axis.
func (a Axis) ticks() []tick {
	const most = 9
	least := (a.Max - a.Min) / most
	if a.Log || a.Whole {
		least = max(least, 1)
	}
	decade := math.Pow(10, math.Floor(math.Log10(least)))
	step := 10 * decade
	for _, multiple := range []float64{5, 2, 1} {
		if multiple*decade >= least {
			step = multiple * decade
		}
	}
	var ticks []tick
	for k := range most + 1 {
		at := (math.Ceil(a.Min/step) + float64(k)) * step
		if !(at <= a.Max) {
			break
		}
		const digits = 12 // hides the rounding error of the product
		text := strconv.FormatFloat(at, 'g', digits, 64)
		if a.Log && at != 0 {
			text = "1e" + text
		} else if a.Log {
			text = "1"
		} else if math.Abs(at) >= 1e6 {
			rounded, _ := strconv.ParseFloat(text, 64)
			text = strconv.FormatFloat(rounded, 'e', -1, 64)
		}
		ticks = append(ticks, tick{at, strings.ReplaceAll(text, "-", "−")})
	}
	return ticks
}
