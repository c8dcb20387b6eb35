package engine

import (
	"fmt"
	"math"
	"slices"

	"github.com/lmic-lang/lmic/internal/plural"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/internal/result"
)

const (
	// The search for a bracket gives up at farthest. A model that still has one answer at
	// farEnough or beyond is taken to have it everywhere, and the report says how far that was checked.
	farthest, farEnough = 1e30, 1e9
	// bracketWidth is the relative width, in tolerances, below which the solves cannot tell the ends apart.
	bracketWidth = 10
	// nearest is the absolute width at which a bracket around zero is closed.
	nearest = 1e-12
	// maxUndecided is the number of inconclusive solves after which the bracket is left as it is.
	maxUndecided = 12
	// wideBracket is the ratio of the ends from which a bracket is split at its geometric mean.
	wideBracket = 16
)

// bisection looks for the largest feasible u, where u is the scalar if it is maximised and its
// negative otherwise.
type bisection struct {
	inquiry
	spec *program.Bisection
	sign float64

	good, bad trial     // the largest u known to be feasible, and the least known not to be
	undecided []float64 // between them
	last      trial
	trials    int
}

type trial struct {
	u float64
	p *program.Program
	Outcome
	proved bool     // all inequalities are
	notes  []string // only those of the trial that is reported are kept
}

// bisect returns the program and outcome at the best feasible value, and puts the bracket into res.
func (s inquiry) bisect(res *result.Result, p *program.Program) (*program.Program, Outcome, error) {
	b := &bisection{inquiry: s.hastened(), spec: p.Bisection, sign: 1, good: trial{u: math.Inf(-1)}, bad: trial{u: math.Inf(1)}}
	lo, hi := b.spec.Lo, b.spec.Hi
	if !b.spec.Maximize {
		b.sign, lo, hi = -1, -hi, -lo
	}
	if err := b.bracket(lo, hi); err != nil {
		return nil, Outcome{}, err
	}
	if err := b.narrow(); err != nil {
		return nil, Outcome{}, err
	}
	if err := b.retreat(lo); err != nil {
		return nil, Outcome{}, err
	}
	s.note(fmt.Sprintf("Bisection tried %s of %s.", plural.Count(b.trials, "value"), b.spec.Name))
	if b.good.p != nil && b.bad.p != nil {
		ends := [2]float64{b.value(b.good.u), b.value(b.bad.u)}
		slices.Sort(ends[:])
		res.Bracket = &ends
	} else if b.good.u == hi {
		res.Warnings = append(res.Warnings, fmt.Sprintf("the best %s is the end of its range; a wider range may hold a better one", b.spec.Name))
	}
	final := b.conclude(lo, hi)
	s.notes = append(s.notes, final.notes...)
	return final.p, final.Outcome, nil
}

func (b *bisection) value(u float64) float64 { return b.sign*u + 0 } // + 0 turns −0 into 0

func (b *bisection) halted() bool {
	return b.last.Status == result.Stopped && b.ctx.Err() != nil || len(b.undecided) >= maxUndecided
}

// try solves the model at u and moves the bracket.
func (b *bisection) try(u float64) error {
	b.trials++
	p, err := b.spec.At(b.value(u))
	if err != nil {
		// The model may be undefined at a single value, such as 1/a at 0.
		if b.undecided = append(b.undecided, u); b.last.p == nil && len(b.undecided) > 2 {
			return err
		}
		return nil
	}
	s, notes := b.on(p), len(b.notes)
	out, err := s.solve(p.Problem)
	if err != nil {
		return err
	}
	proved := false
	if out.Status == result.Feasible {
		var holds bool
		if holds, proved = s.bearsOut(p, out.Point.Y); !holds {
			out.Status = result.Inaccurate
		}
	}
	b.last = trial{u, p, out, proved, slices.Clone(b.notes[notes:])}
	b.notes = b.notes[:notes]
	switch out.Status {
	case result.Feasible:
		b.good = b.last
	case result.Infeasible:
		b.bad = b.last
	default:
		b.undecided = append(b.undecided, u)
	}
	b.undecided = slices.DeleteFunc(b.undecided, func(v float64) bool { return v < b.good.u || v > b.bad.u })
	return nil
}

// bracket steps outwards from a start in [lo, hi], ever faster, until it has seen both answers.
func (b *bisection) bracket(lo, hi float64) error {
	start := max(lo, min(0, hi))
	if !math.IsInf(hi-lo, 0) {
		start = lo + (hi-lo)/2
	}
	if err := b.try(start); err != nil {
		return err
	}
	below, above := start, start
	for step := 1.0; step < farthest && !b.halted(); step *= max(4, math.Sqrt(step)) {
		reach := step * max(1, math.Abs(start))
		if b.good.p == nil && below > lo {
			below = max(lo, start-reach)
			if err := b.try(below); err != nil {
				return err
			}
		}
		if b.bad.p == nil && above < hi && !b.halted() {
			above = min(hi, start+reach)
			if err := b.try(above); err != nil {
				return err
			}
		}
	}
	return nil
}

// narrow shrinks the bracket. Around inconclusive values it closes in from both sides.
func (b *bisection) narrow() error {
	for !b.halted() {
		lo, hi, zone := b.good.u, b.bad.u, 0.0
		if len(b.undecided) > 0 {
			first, last := slices.Min(b.undecided), slices.Max(b.undecided)
			if zone = last - first; b.bad.p == nil || b.good.p != nil && first-lo >= hi-last {
				hi = first
			} else {
				lo = last
			}
		}
		u := split(lo, hi)
		if target := bracketWidth * b.options.Tolerance * max(math.Abs(lo), math.Abs(hi)); !(hi-lo > max(nearest, target, zone/4) && lo < u && u < hi) {
			break
		}
		if err := b.try(u); err != nil {
			return err
		}
	}
	return nil
}

// retreat moves the feasible end back a little if that gives a proof. An end that holds only to
// within the tolerance may lie just beyond the optimum.
func (b *bisection) retreat(lo float64) error {
	good, bad := b.good, b.bad
	u := good.u - b.allowedError()/4*math.Abs(good.u)
	if good.p == nil || bad.p == nil || good.proved || u < lo || u == good.u || b.ctx.Err() != nil {
		return nil
	}
	err := b.try(u)
	if !b.good.proved {
		b.good = good
	}
	b.bad = bad
	return err
}

// split returns a point between lo and hi that halves the digits still unknown.
func split(lo, hi float64) float64 {
	near, far := lo, hi
	if math.Abs(lo) > math.Abs(hi) {
		near, far = hi, lo
	}
	switch {
	case near == 0:
		return far / wideBracket
	case far/near > wideBracket:
		return near * math.Sqrt(far/near)
	default:
		return lo + (hi-lo)/2
	}
}

// conclude returns the trial to report, with the status of the whole search.
func (b *bisection) conclude(lo, hi float64) trial {
	name, t := b.spec.Name, b.good
	if t.p == nil {
		t = b.last
	}
	t.Status, t.Reason = result.Inaccurate, ""
	good, bad := b.good.u, b.bad.u
	switch {
	case good == hi || b.good.p != nil && b.bad.p != nil && bad-good <= b.allowedError()*(1+math.Abs(good)+math.Abs(bad)):
		t.Status = result.Optimal
	case b.ctx.Err() != nil:
		t.Status, t.Reason = result.Stopped, stopReason(b.ctx)
	case b.good.p == nil && (bad == lo || math.IsInf(lo, 0) && bad <= -farEnough):
		t = b.bad
		t.Reason = fmt.Sprintf("no value of %s is feasible, as far as %.3g", name, b.value(bad))
	case b.bad.p == nil && math.IsInf(hi, 0) && good >= farEnough:
		t.Status, t.Reason = result.Unbounded, fmt.Sprintf("the model is feasible at every %s tried, as far as %.3g", name, b.value(good))
	case b.good.p == nil:
		t.Reason = fmt.Sprintf("no value of %s could be shown to be feasible", name)
	default:
		t.Reason = fmt.Sprintf("%s = %.7g is feasible, but the solves just beyond it gave no verdict", name, b.value(good))
	}
	return t
}
