package engine

import (
	"context"
	"slices"
	"time"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/internal/result"
)

// The search for a conflict gets conflictFactor times as long as the solve took, and at least
// conflictTime. Dropping constraints can destroy the structure that made the model cheap, so
// its solves are held to conflictMemory.
const (
	conflictTime   = 5 * time.Second
	conflictFactor = 4
	conflictMemory = 1 << 30
)

// explainer looks for constraints that conflict. Those of one name count as one.
type explainer struct {
	inquiry
	p          *program.Program
	group      []int // by constraint: the first constraint of its name
	incomplete bool  // some subset could not be decided
}

// explain fills in the reason and the conflict of an infeasible model, whose solve took the given time.
func (s inquiry) explain(res *result.Result, p *program.Program, out Outcome, took time.Duration) {
	ctx, cancel := context.WithTimeout(s.ctx, max(conflictTime, conflictFactor*took))
	defer cancel()
	e := &explainer{inquiry: s.aside(), p: p}
	e.ctx, e.options.MaxIterations = ctx, 0
	if limit := e.options.MemoryLimit; limit == 0 || limit > conflictMemory {
		e.options.MemoryLimit = conflictMemory
	}

	conflict := e.candidates(out.suspects)
	conflict = e.shrink(nil, false, conflict)
	slices.Sort(conflict)
	for _, k := range conflict {
		c := p.Constraints[k]
		res.Conflict = append(res.Conflict, result.Conflict{Name: c.Name, Line: c.Line, Text: c.Text})
	}
	res.ConflictIncomplete = e.incomplete

	res.Reason = "a checked certificate shows that the constraints cannot all hold"
	if out.contradiction != nil {
		res.Reason = describeContradiction(p, out.contradiction)
	} else if out.report.eigenvector {
		res.Reason = "no Lyapunov matrix exists, because the system matrix has an eigenvalue outside the stable region " +
			"that the inequality describes. Its eigenvector gives a checked certificate"
	}
	if q := p.Problem.Constraints(); q.HasStrict() {
		if q.Homogeneous() {
			res.Reason += ". Only the non-strict version can be met: zero meets it, and proves nothing"
		} else if relaxed, err := e.solve(q.Closure()); err == nil && relaxed.Status == result.Feasible {
			res.Reason += ". Only the non-strict version can be met"
		}
	}
}

// candidates returns groups that are infeasible together: those of the suspect blocks if they are, else all.
func (e *explainer) candidates(suspects []int) []int {
	var all, few []int
	first := map[string]int{}
	for k, c := range e.p.Constraints {
		if _, seen := first[c.Name]; !seen {
			first[c.Name] = k
			all = append(all, k)
		}
		e.group = append(e.group, first[c.Name])
	}
	for _, k := range suspects {
		if owner := e.p.Problem.Blocks[k].Owner; owner != conic.NoOwner {
			few = append(few, e.group[owner])
		}
	}
	slices.Sort(few)
	if few = slices.Compact(few); len(few) > 0 && len(few) < len(all) && e.status(few) == result.Infeasible {
		return few
	}
	return all
}

// shrink returns an irreducible part of groups that is infeasible together with kept, given that all
// of groups is. It is Junker's QuickXplain: k conflicting groups among n take O(k·log(n/k)) solves.
func (e *explainer) shrink(kept []int, grew bool, groups []int) []int {
	if grew {
		switch e.status(kept) {
		case result.Infeasible:
			return nil
		case result.Feasible:
		default:
			e.incomplete = true
		}
	}
	if len(groups) <= 1 {
		return groups
	}
	if e.ctx.Err() != nil {
		e.incomplete = true
		return groups
	}
	front, back := groups[:len(groups)/2], groups[len(groups)/2:]
	back = e.shrink(slices.Concat(kept, front), true, back)
	front = e.shrink(slices.Concat(kept, back), len(back) > 0, front)
	return slices.Concat(front, back)
}

// status decides the groups alone, with the domain of the objective.
func (e *explainer) status(groups []int) result.Status {
	if e.ctx.Err() != nil {
		return result.Stopped
	}
	chosen := make([]bool, len(e.group))
	for _, k := range groups {
		chosen[k] = true
	}
	q := e.p.Problem.Constraints()
	q.Blocks = slices.DeleteFunc(q.Blocks, func(b conic.Block) bool {
		if b.Owner == conic.NoOwner {
			return !b.Strict
		}
		return !chosen[e.group[b.Owner]]
	})
	if alwaysFeasible(q) {
		return result.Feasible
	}
	out, err := e.solve(q)
	if err != nil {
		return result.Inaccurate
	}
	return out.Status
}

// alwaysFeasible spares the solve of a problem that zero meets, or that is one bound on a matrix variable.
func alwaysFeasible(p *conic.Problem) bool {
	return p.Homogeneous() && !p.HasStrict() || len(p.Blocks) == 1 && p.Blocks[0].BoundsVariable()
}
