package engine

import (
	"fmt"
	"math"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/program"
)

const (
	// wideRange is the ratio of coefficients from which half the digits of a double go to the units.
	wideRange = 1e9
	// noise: an entry this small against the largest of its row may be a rounded zero.
	noise = 1e-14
)

// rangeWarnings names the constraint whose coefficients differ most in size, if they differ widely.
func rangeWarnings(p *program.Program) []string {
	var widest extent
	owner := conic.NoOwner
	for _, b := range p.Problem.Blocks {
		if e := extentOf(&b); b.Owner != conic.NoOwner && e.ratio() > widest.ratio() {
			widest, owner = e, b.Owner
		}
	}
	if widest.ratio() < wideRange {
		return nil
	}
	return []string{fmt.Sprintf(
		"the coefficients of %s span %.0f orders of magnitude, from %.0e to %.0e; the solver balances them, but check the units",
		p.Constraints[owner].Name, math.Log10(widest.ratio()), widest.least, widest.most)}
}

// extent is the range of the sizes of some nonzero numbers. The zero value is empty.
type extent struct{ least, most float64 }

func (e *extent) include(v float64) {
	if v = math.Abs(v); e.most == 0 {
		e.least, e.most = v, v
	} else if v != 0 {
		e.least, e.most = min(e.least, v), max(e.most, v)
	}
}

// includeUnlessNoise is include for an entry of a row whose largest is given.
func (e *extent) includeUnlessNoise(v, largest float64) {
	if math.Abs(v) > noise*largest {
		e.include(v)
	}
}

func (e extent) ratio() float64 {
	if e.most == 0 {
		return 1
	}
	return e.most / e.least
}

// extentOf takes only the largest of the constants: a small one is a margin, as in ⪯ −1e-9·I.
func extentOf(b *conic.Block) (e extent) {
	constant, rows := 0.0, make([]float64, b.Size)
	for _, c := range b.Constant {
		constant = max(constant, math.Abs(c.Value))
	}
	for _, c := range b.Coefficients {
		rows[c.Row] = max(rows[c.Row], math.Abs(c.Value))
	}
	for _, c := range b.Coefficients {
		e.includeUnlessNoise(c.Value, rows[c.Row])
	}
	for _, t := range b.Terms {
		l, r := factorExtent(t.L), factorExtent(t.R)
		e.include(l.least * r.least)
		e.include(l.most * r.most)
	}
	if constant > e.least {
		e.include(constant)
	}
	return e
}

func factorExtent(a dense.Matrix) (e extent) {
	for i := range a.Rows {
		largest := dense.MaxAbs(a.Row(i))
		for _, v := range a.Row(i) {
			e.includeUnlessNoise(v, largest)
		}
	}
	return e
}
