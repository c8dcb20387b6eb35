// Package presolve simplifies a problem without changing its feasible set or expanding its terms.
// It drops redundant equalities and unused unknowns, and reduces each cone to the face that
// structurally zero diagonal entries confine it to, which restores the interior that an
// interior-point method needs.
package presolve

import (
	"math"
	"slices"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

// Elimination stops after baseWork parts plus workPerDatum for each coefficient, which is about a
// tenth of a second and then linear. Equations not reached go to the solver as they are.
const (
	baseWork     = 2e7
	workPerDatum = 20
)

// Reduced is a presolved problem, with what was done to it.
type Reduced struct {
	conic.Reformulation
	Contradiction *Contradiction // if set, the problem is infeasible and there is no Reformulation

	Redundant int           // equalities that follow from others
	ZeroRows  map[int][]int // by block, the rows that vanish
	Unused    int           // unknowns that nothing depends on; they are set to 0

	// Settle returns y, a point of the reduced problem, with its equalities holding to rounding.
	Settle func(y []float64, ray bool) []float64
}

// Contradiction is an entry of a block that cannot be what its cone demands.
type Contradiction struct {
	Kind       Kind
	Block, Row int
	Involved   []int // the blocks that the deduction may have used, in any order
}

// Kind is a kind of Contradiction.
type Kind int

// The kinds.
const (
	Inconsistent     Kind = iota // the entry must be zero, and other equalities make it a nonzero constant
	NegativeDiagonal             // the diagonal entry, or its sum with another, is a negative constant
	ZeroDiagonal                 // the diagonal entry vanishes, and must be positive or be added to one that must
	FalseConstant                // the block does not depend on y and lies outside its cone
)

type state struct {
	Reduced
	*echelon
	p       *conic.Problem
	threads dense.Threads
	budget  int
	removed [][]bool // by block and row
	vectors [][]form // by block, made on demand
	rounds  [][]face
}

// Reduce presolves p.
func Reduce(t dense.Threads, p *conic.Problem) Reduced {
	s := &state{echelon: newEchelon(len(p.Cost)), p: p, threads: t, budget: baseWork, vectors: make([][]form, len(p.Blocks))}
	for _, b := range p.Blocks {
		s.budget += workPerDatum * (len(b.Coefficients) + b.Size)
		s.removed = append(s.removed, make([]bool, b.Size))
	}
	for k := range p.Blocks {
		if b := &p.Blocks[k]; b.Cone == solver.Free {
			s.addEqualities(k)
		} else if len(b.Coefficients)+len(b.Terms) == 0 && b.LogDet == 0 {
			s.decideConstant(k)
		}
	}
	for _, e := range s.equations {
		if e.redundant {
			s.Redundant++
		}
	}
	for s.Contradiction == nil {
		faces := s.findFaces()
		if len(faces) == 0 {
			break
		}
		s.rounds = append(s.rounds, faces)
		s.removeRows(faces)
	}
	if s.Contradiction == nil {
		s.assemble()
	}
	return s.Reduced
}

func (s *state) exhausted() bool { return s.work > s.budget }

// contradict records that the entries of the proof cannot be what their cones demand.
func (s *state) contradict(kind Kind, proof face) {
	if s.Contradiction != nil {
		return
	}
	first := proof.entries[0]
	s.Contradiction = &Contradiction{Kind: kind, Block: first.block, Row: first.Row}
	for _, f := range append(slices.Concat(s.rounds...), proof) {
		for _, e := range f.entries {
			s.Contradiction.Involved = append(s.Contradiction.Involved, e.block)
		}
		for _, m := range f.multiples {
			s.Contradiction.Involved = append(s.Contradiction.Involved, s.equations[m.index].block)
		}
	}
}

func (s *state) addEqualities(k int) {
	for i, f := range s.vectorForms(k) {
		s.addEquation(place{k, conic.Position{Row: i}}, f)
		s.removed[k][i] = true
	}
}

// addEquation records f = 0 and eliminates with it. An equation that is nearly, but not clearly,
// dependent on others is kept for the solver and not used for deductions.
func (s *state) addEquation(at place, f form) {
	s.equations = append(s.equations, equation{form: f, place: at})
	if s.exhausted() {
		return
	}
	r := s.reduce(f)
	if !r.shaky {
		s.pivotOn(r)
		return
	}
	multiples := s.combination(r.steps)
	if len(r.parts) > 0 || !s.confirms(f, multiples) {
		return
	}
	if math.Abs(r.constant) > reliable*r.constantSize {
		s.contradict(Inconsistent, face{[]weighted{{at, 1}}, multiples})
	}
	s.equations[len(s.equations)-1].redundant = true
}

// decideConstant drops block k, which does not depend on y, or finds it false. One that is on the
// boundary to rounding passes, unless it is strict: then it stays for the later stages to judge.
func (s *state) decideConstant(k int) {
	b := &s.p.Blocks[k]
	f := b.ConstantValue()
	size := 0.0
	for _, v := range f.Data {
		size += math.Abs(v)
	}
	switch depth := b.Depth(s.threads, f); {
	case depth < -reliable*size:
		s.contradict(FalseConstant, face{entries: []weighted{{place{block: k}, 1}}})
	case !b.Strict || depth > cancelled*size:
		s.removed[k] = slices.Repeat([]bool{true}, b.Size)
	}
}
