package plot

import (
	"math"
	"strconv"
	"strings"

	gonum "gonum.org/v1/plot"
)

// axis is one side of the view.
type axis struct {
	label  string
	lo, hi float64
	log    bool
	whole  bool // ticks only at integers
}

func (a axis) apply(to *gonum.Axis) {
	to.Min, to.Max, to.Padding = a.lo, a.hi, 0
	if a.log {
		to.Scale = gonum.LogScale{}
	}
	letters := lettering(textSize+1, black)
	to.Label.Text, to.Label.TextStyle.Font, to.Label.Padding = fit(a.label, pageHeight/2, letters), letters.Font, 5
	to.Tick.Marker, to.Tick.Label.Font, to.Tick.Length = a, lettering(textSize, black).Font, 4
	to.Color, to.Tick.Color, to.Tick.Label.Color = grey, grey, grey
}

// Ticks returns the multiples of a round step, 1, 2 or 5 times a power of ten, or on a log scale
// their powers. The default of gonum/plot labels only about three, too few to read a point from.
func (a axis) Ticks(lo, hi float64) (ticks []gonum.Tick) {
	const most = 9
	if a.log {
		lo, hi = math.Log10(lo), math.Log10(hi)
	}
	least := (hi - lo) / most
	if a.log || a.whole {
		least = max(least, 1)
	}
	decade := math.Pow(10, math.Floor(math.Log10(least)))
	step := 10 * decade
	for _, multiple := range []float64{5, 2, 1} {
		if multiple*decade >= least {
			step = multiple * decade
		}
	}
	for k := range most + 1 {
		at := (math.Ceil(lo/step) + float64(k)) * step
		if !(at <= hi) {
			break
		}
		notation := byte('g')
		if a.log {
			at, notation = math.Pow(10, at), 'e'
		}
		const digits = 12 // hides the rounding error of the product
		at, _ = strconv.ParseFloat(strconv.FormatFloat(at, 'g', digits, 64), 64)
		ticks = append(ticks, gonum.Tick{Value: at, Label: strings.ReplaceAll(strconv.FormatFloat(at, notation, -1, 64), "-", "−")})
	}
	return ticks
}
