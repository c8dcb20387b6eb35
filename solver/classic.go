package solver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver/internal/classic"
)

const (
	// The classic methods store every Aᵢ as a dense matrix. These limits keep an iteration, which
	// cannot be interrupted, to a few seconds.
	classicUnknowns = 2000
	classicEntries  = 30_000_000
	// classicCopies is how many sets of dense Aᵢ can be in memory at once, garbage included.
	classicCopies = 8

	// classicIterations is the default limit. It covers phase one, and the short steps of Projective.
	classicIterations = 500
	// A run ends after that many iterations without progress, or the fewer once it is acceptable.
	classicPatience, classicFinalPatience = 40, 10
)

// solveClassic runs the method aho, q or projective on a valid problem. The options have their
// defaults, and ctx carries the time limit. Limited says whether the caller chose the iteration limit.
func solveClassic(ctx context.Context, p *Problem, o Options, limited bool) (*Result, error) {
	if err := p.suitsClassic(o); err != nil {
		return nil, err
	}
	if !limited {
		o.MaxIterations = classicIterations
	}
	inf := math.Inf(1)
	r := &referee{ctx: ctx, options: o, began: time.Now(), scaling: equilibrate(p, o.Threads), iterations: -1, least: inf, leastGap: inf}
	var err error
	if r.embedding, err = embed(p, dense.Threads(o.Threads)); err != nil {
		return nil, err
	}
	method := map[Method]classic.Method{AHO: classic.AHO, Q: classic.Q, Projective: classic.Projective}[o.Method]
	end := method(&r.Problem, r.visit)

	result := r.best
	switch {
	case r.ray != nil:
		result = r.ray
	case ctx.Err() != nil:
		result.Status, result.Reason = Stopped, stopReason(ctx)
	case limited && r.iterations == o.MaxIterations:
		result.Status, result.Reason = Stopped, "the iteration limit was reached"
	case errors.Is(end, classic.ErrDismissed):
		result.Reason = fmt.Sprintf("progress ended at an error of %.1e", r.least)
	default:
		result.Reason = fmt.Sprintf("%v; the best point has an error of %.1e", end, r.least)
	}
	p.recheck(result, o)
	result.Method, result.Iterations, result.Notes = o.Method, r.iterations, r.notes()
	return result, nil
}

// suitsClassic says why the classic methods cannot take p, if they cannot.
func (p *Problem) suitsClassic(o Options) error {
	const advice = "use the method auto, hkm or nt"
	m, entries := float64(len(p.B)), p.embeddedEntries()
	switch {
	case slices.ContainsFunc(p.Blocks, func(b Block) bool { return b.LogDet > 0 }):
		return fmt.Errorf("the method %s cannot optimise a logdet term; %s", o.Method, advice)
	case o.Schur == SchurCG || o.Schur == SchurCGProjected:
		return fmt.Errorf("the method %s cannot solve its equations by %s; %s", o.Method, o.Schur, advice)
	case m > classicUnknowns || (m+workingMatrices)*entries > classicEntries:
		return fmt.Errorf("the method %s is for small problems: it stores a dense matrix for each unknown, and %.0f unknowns "+
			"with %.0f entries each are past its limit of %d unknowns and %d million entries in all; %s",
			o.Method, m, entries, classicUnknowns, classicEntries/1_000_000, advice)
	case o.MemoryLimit > 0 && p.classicMemory() > o.MemoryLimit:
		return fmt.Errorf("the method %s needs about %.3g MB of memory, and the limit is %.3g MB",
			o.Method, float64(p.classicMemory())/1e6, float64(o.MemoryLimit)/1e6)
	}
	return nil
}

// workingMatrices is about the number of matrices that a classic method holds beside the Aᵢ.
const workingMatrices = 30

func (p *Problem) embeddedEntries() (entries float64) {
	for _, b := range p.Blocks {
		entries += float64(b.Size)
		if b.Cone != Free && b.Cone != Nonnegative {
			entries += float64(b.Size) * float64(b.Size-1)
		}
	}
	return entries
}

// classicMemory estimates the bytes that a classic method needs.
func (p *Problem) classicMemory() int64 {
	m := float64(len(p.B))
	return int64(8 * classicCopies * (m + workingMatrices) * (p.embeddedEntries() + m))
}

// referee judges the iterates of a classic method by the measures of the recheck.
type referee struct {
	*embedding
	ctx     context.Context
	options Options
	scaling *scaling
	began   time.Time

	iterations, phaseOne, starts int
	inPhaseOne                   bool

	best, ray       *Result
	least, leastGap float64 // the error of the best point, and the least gap of any
	idle            int
}

// visit reports an iterate, keeps it if it is the best, and decides whether to go on.
func (r *referee) visit(it classic.Iterate) bool {
	r.count(it)
	now := r.result(it)
	r.source.measurePoint(now, r.options.Threads)
	gap := dense.Dot(it.X, it.Z)
	r.observe(it, now, gap)
	if now.worst() > acceptable && r.least > acceptable && r.refutes(it, now) {
		return false
	}
	if maxAbs(r.source.B) == 0 { // X = 0 is optimal if any y is feasible
		for _, x := range now.X {
			x.Zero()
		}
		r.source.measurePoint(now, r.options.Threads)
	}

	r.idle++
	if now.worst() < r.least || r.best == nil {
		r.best, r.least, r.idle = now, now.worst(), 0
	}
	// While the gap is far above the objectives, the relative gap hides its fall.
	if gap < improvement*r.leastGap && math.Abs(now.DIMACS[5]) > acceptable {
		r.leastGap, r.idle = gap, 0
	}
	patient := r.idle < classicFinalPatience || r.idle < classicPatience && r.least > acceptable
	return patient && r.least > r.options.Tolerance && r.iterations < r.options.MaxIterations && r.ctx.Err() == nil
}

func (r *referee) count(it classic.Iterate) {
	if r.iterations++; it.PhaseOne && r.iterations > 0 {
		r.phaseOne++
	}
	if r.inPhaseOne && !it.PhaseOne {
		r.starts++
	}
	r.inPhaseOne = it.PhaseOne
}

// refutes reports whether the iterate is a certificate of infeasibility, and keeps it if so. The side
// that diverges takes its objective far past the other.
func (r *referee) refutes(it classic.Iterate, now *Result) bool {
	if now.DualObjective <= now.PrimalObjective {
		return false
	}
	for _, status := range []Status{PrimalInfeasible, DualInfeasible} {
		ray := r.result(it)
		if ray.Status = status; r.source.measureRay(ray, r.scaling, r.options.Threads).passes() {
			r.ray = ray
			return true
		}
	}
	return false
}

func (r *referee) observe(it classic.Iterate, now *Result, gap float64) {
	if r.options.Observe != nil {
		r.options.Observe(Iteration{
			Number: r.iterations, PrimalStep: it.PrimalStep, DualStep: it.DualStep,
			PrimalInfeasibility: now.DIMACS[0], DualInfeasibility: now.DIMACS[2], Gap: gap,
			PrimalObjective: now.PrimalObjective, DualObjective: now.DualObjective,
			Elapsed: time.Since(r.began), Note: it.Note, Y: now.Y,
		})
	}
}

// notes says how much of the work was phase one.
func (r *referee) notes() []string {
	const phaseOne = "phase one (centring steps on XZ + ZX = 2μI)"
	switch method := r.options.Method; {
	case r.phaseOne == 0:
		return nil
	case r.starts == 0:
		return []string{fmt.Sprintf("all %d iterations were %s: the method %s did not start", r.phaseOne, phaseOne, method)}
	case r.starts == 1:
		return []string{fmt.Sprintf("%d of the %d iterations were %s, to find a start for the method %s", r.phaseOne, r.iterations, phaseOne, method)}
	default:
		return []string{fmt.Sprintf("%d of the %d iterations were %s, to find %d starts for the method %s", r.phaseOne, r.iterations, phaseOne, r.starts, method)}
	}
}
