package solver

import (
	"slices"

	"github.com/lmic-lang/lmic/solver/internal/cone"
	"github.com/lmic-lang/lmic/solver/internal/schur"
)

const (
	// A semidefinite piece keeps Z sparse from this order on, up to this share of nonzeros.
	sparseOrder   = 48
	sparseDensity = 0.1

	// The equalities are kept as such while their border costs less than that many factorisations
	// of the Schur matrix, or less than cheapBorder operations.
	borderFactorisations = 2
	cheapBorder          = 3e8

	// Further correctors pay when the Schur matrix costs that many directions. A direction below
	// trivialDirection operations costs nothing to speak of, and they make the run more accurate.
	correctorPayback = 4
	trivialDirection = 1e6
)

// strategy is the set of choices that tells one run from another.
type strategy struct {
	matrices, vectors cone.Direction // of the semidefinite and of the second-order cones
	split             bool           // whether equalities become two inequalities each
	enlarge           float64        // a factor on the starting point
	note              string         // says how it differs from the first
}

// plan is what is decided about a problem before anything large is allocated.
type plan struct {
	pieces []*piece
	layout schur.Layout
	first  strategy
	cg     cgPlan
}

func newPlan(p *Problem, o Options) *plan {
	pl := &plan{pieces: decompose(p), first: strategy{matrices: cone.HKM, vectors: cone.NT, enlarge: 1}}
	switch {
	case o.Method == HKM:
		pl.first.vectors = cone.HKM
	case o.Method == NT, !pl.has(Semidefinite):
		pl.first.matrices = cone.NT
	}
	for _, pc := range pl.pieces {
		pc.pattern = pc.sparsePattern()
	}
	pl.layout = pl.schurLayout(len(p.B))
	if pl.has(Free) {
		m, n := float64(len(p.B)), float64(pl.pieces[len(pl.pieces)-1].size())
		factor, solve := pl.layout.Cost()
		pl.first.split = 2*n*solve+n*n*(m+n/3) > max(cheapBorder, borderFactorisations*factor)
	}
	pl.planCG(p, o)
	return pl
}

func (pl *plan) has(c Cone) bool {
	return slices.ContainsFunc(pl.pieces, func(pc *piece) bool { return pc.cone == c })
}

// sparsePattern returns the pattern of a semidefinite piece's Z if it is worth keeping, or nil.
func (pc *piece) sparsePattern() *cone.Pattern {
	n := pc.size()
	if pc.cone != Semidefinite || pc.operator != nil || pc.logDet > 0 || n < sparseOrder {
		return nil
	}
	budget, seen := int(sparseDensity*float64(n)*float64(n)/2), map[cone.Position]bool{}
	var c, a []cone.Position
	for _, e := range slices.Backward(pc.data) { // the Aᵢ before C
		switch at := (cone.Position{Row: e.Row, Col: e.Col}); {
		case seen[at]:
		case len(seen) == budget:
			return nil
		case e.Var == constant:
			seen[at], c = true, append(c, at)
		default:
			seen[at], a = true, append(a, at)
		}
	}
	return cone.NewPattern(n, c, a)
}

func (pl *plan) schurLayout(m int) schur.Layout {
	if m < schur.SparseOrder {
		return schur.DenseLayout(m)
	}
	var s schur.Structure
	for _, pc := range pl.pieces {
		_, a := pc.parts()
		switch {
		case pc.operator != nil:
			return schur.DenseLayout(m)
		case pc.cone == Semidefinite:
			s.AddBlock(schur.Variables(a))
			continue
		case pc.cone == SecondOrder, pc.cone == RotatedSecondOrder:
			vars := schur.Variables(a)
			for range cone.OuterProducts(pl.first.vectors) {
				s.AddOuter(vars)
			}
		}
		rows := schur.NewRows(pc.size(), a)
		for k := range rows.Len() {
			vars, _ := rows.Row(k)
			if s.AddOuter(vars); pc.cone == Free {
				s.AddOuter(vars) // in case it is split
			}
		}
	}
	return s.Layout(m)
}

// cheapDirections reports whether a direction costs little beside the Schur matrix.
func (f *form) cheapDirections(l schur.Layout) bool {
	matrix, solve := l.Cost()
	direction := 2 * schur.VectorCost * solve
	for _, pt := range f.parts {
		apply, assemble := pt.a.Cost()
		matrix, direction = matrix+assemble, direction+3*apply+pt.directionCost()
	}
	return matrix > correctorPayback*direction || direction < trivialDirection
}

// directionCost estimates the operations of the cone in a direction and its steps, at dense speed.
func (pt *part) directionCost() float64 {
	const passes, calls = 60, 1e4 // over the entries, mostly in the Lanczos method; and a fixed cost
	n := float64(pt.size())
	switch {
	case pt.cone != Semidefinite:
		return passes*schur.VectorCost*n + calls
	case pt.sparse:
		return 2*n*n*n + passes*schur.VectorCost*n*n
	}
	return 10*n*n*n + 2*passes*schur.VectorCost*n*n + 10*calls
}
