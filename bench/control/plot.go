package main

import (
	"errors"
	"image/color"
	"maps"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"
)

// curves holds seconds by model and number of states.
type curves map[string]map[int]float64

func (c curves) add(model string, states int, seconds float64) {
	if c[model] == nil {
		c[model] = map[int]float64{}
	}
	c[model][states] = seconds
}

func (c curves) points(model string) plotter.XYs {
	var points plotter.XYs
	for _, states := range slices.Sorted(maps.Keys(c[model])) {
		points = append(points, plotter.XY{X: float64(states), Y: c[model][states]})
	}
	return points
}

// draw plots time against states on logarithmic axes: a colour for each model, dashed for the fastest peer.
func draw(path string, ours, peers curves) error {
	if len(ours) == 0 {
		return errors.New("nothing was measured, so there is nothing to plot")
	}
	// The colours of Okabe and Ito, which colour-blind readers can tell apart.
	palette := []color.RGBA{{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255}, {230, 159, 0, 255}}
	dashed := []vg.Length{vg.Points(4), vg.Points(3)}
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = "states", "seconds, whole process"
	p.X.Scale, p.Y.Scale = plot.LogScale{}, plot.LogScale{}
	p.X.Tick.Marker, p.Y.Tick.Marker = decades(1, 2, 5), decades(1)
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{225}, color.Gray{225}
	p.Add(grid)
	for k, model := range slices.Sorted(maps.Keys(ours)) {
		for side, c := range []curves{ours, peers} {
			if len(c[model]) == 0 {
				continue
			}
			line, marks, err := plotter.NewLinePoints(c.points(model))
			if err != nil {
				return err
			}
			line.Color, line.Width = palette[k%len(palette)], vg.Points(1.4)
			marks.Color, marks.Shape = line.Color, vgdraw.CircleGlyph{}
			if p.Add(line, marks); side == 0 {
				p.Legend.Add("lmic: "+model, line, marks)
			} else {
				line.Dashes, marks.Shape = dashed, vgdraw.RingGlyph{}
			}
		}
	}
	if len(peers) > 0 {
		p.Legend.Add("fastest peer", &plotter.Line{LineStyle: vgdraw.LineStyle{Color: color.Black, Width: vg.Points(1.4), Dashes: dashed}})
	}
	p.Legend.Padding, p.Legend.XOffs, p.Legend.YOffs = vg.Points(3), -vg.Points(8), vg.Points(4)
	const room = 1.15 // around the outermost points
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = p.X.Min/room, p.X.Max*room, p.Y.Min/room, p.Y.Max*room
	return p.Save(18*vg.Centimeter, 12*vg.Centimeter, path)
}

// decades puts a labelled tick at the given multiples of each power of ten.
func decades(multiples ...float64) plot.TickerFunc {
	return func(lo, hi float64) (ticks []plot.Tick) {
		for e := int(math.Floor(math.Log10(lo))); math.Pow10(e) <= hi; e++ {
			for _, m := range multiples {
				if x := m * math.Pow10(e); lo <= x && x <= hi {
					ticks = append(ticks, plot.Tick{Value: x, Label: strconv.FormatFloat(x, 'f', max(0, -e), 64)})
				}
			}
		}
		return ticks
	}
}
