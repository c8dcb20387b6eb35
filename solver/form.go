package solver

import (
	"math"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver/internal/cone"
	"github.com/lmic-lang/lmic/solver/internal/schur"
)

// form is the problem as the iteration sees it: one product cone, with X and Z as flat vectors.
type form struct {
	b, c  []float64
	cones cone.Product
	parts []part

	// The equalities of (D), if there are any, are the last part. It is one of these.
	free  *part // kept as equalities
	split *part // written as two inequalities each

	sizeB, sizeC float64 // 1 + the largest entry, as the DIMACS errors are normalised
	negated      []float64
}

// part is a piece with its cone and its map.
type part struct {
	*piece
	member *cone.Member
	a      schur.Map
	slot   func(row, col int32) int32 // where Z holds an entry
	sparse bool                       // whether that is by the pattern
}

func newForm(p *Problem, pieces []*piece, s strategy, t dense.Threads) *form {
	f := &form{b: p.B, sizeB: 1 + maxAbs(p.B), negated: make([]float64, len(p.B)), parts: make([]part, len(pieces))}
	cones, maps := &cone.Workspace{Threads: t}, &schur.Workspace{Threads: t}
	for k, pc := range pieces {
		pt := &f.parts[k]
		pt.piece, pt.slot = pc, func(row, _ int32) int32 { return row }
		var c cone.Cone
		switch _, a := pc.parts(); {
		case pc.cone == Semidefinite:
			c = pt.semidefinite(s.matrices, cones, maps)
		case pc.cone == Free && !s.split:
			c, pt.a, f.free = cone.Free(pc.size()), schur.NewRows(pc.size(), a), pt
		case pc.cone == Free:
			pt.piece, f.split = pc.doubled(), pt
			pt.opposite = pc.opposite
			c = pt.vector(cone.NewOrthant(pt.size()))
		case pc.cone == Nonnegative:
			c = pt.vector(cone.NewOrthant(pc.size()))
		default:
			c = pt.vector(cone.NewSecondOrder(pc.size(), s.vectors))
		}
		pt.member = f.cones.Add(c, pc.logDet)
	}
	f.c = make([]float64, f.cones.Len(cone.Dual))
	for _, pt := range f.parts {
		entries, _ := pt.parts()
		c := pt.member.Of(cone.Dual, f.c)
		for _, e := range entries {
			c[pt.slot(e.Row, e.Col)] = e.Value
			if pt.cone == Semidefinite {
				c[pt.slot(e.Col, e.Row)] = e.Value
			}
			f.sizeC = max(f.sizeC, math.Abs(e.Value))
		}
	}
	f.sizeC++
	return f
}

func (pt *part) vector(c cone.Vector) cone.Cone {
	_, a := pt.parts()
	pt.a = schur.NewVector(c, a)
	return c
}

func (pt *part) semidefinite(d cone.Direction, cones *cone.Workspace, maps *schur.Workspace) cone.Cone {
	n := int32(pt.size())
	_, a := pt.parts()
	if pt.pattern != nil && d == cone.HKM {
		c := cone.NewSparse(pt.pattern, cones)
		pt.slot, pt.sparse = pt.pattern.Slot, true
		pt.a = schur.NewSemidefinite(c, a, pt.slot, maps)
		return c
	}
	c := cone.NewSemidefinite(pt.size(), d, cones)
	pt.slot = func(row, col int32) int32 { return row*n + col }
	if pt.operator != nil {
		pt.a = schur.NewImplicit(c, pt.operator, maps.Threads)
	} else {
		pt.a = schur.NewSemidefinite(c, a, nil, maps)
	}
	return c
}

// point is an iterate or a direction.
type point struct{ x, y, z []float64 }

func (f *form) newPoint() point {
	return point{make([]float64, f.cones.Len(cone.Primal)), make([]float64, len(f.b)), make([]float64, f.cones.Len(cone.Dual))}
}

// adjoint overwrites y with A(x).
func (f *form) adjoint(y, x []float64) {
	clear(y)
	for _, pt := range f.parts {
		pt.a.Adjoint(y, pt.member.Of(cone.Primal, x))
	}
}

// apply adds A'y to z.
func (f *form) apply(z, y []float64) {
	for _, pt := range f.parts {
		pt.a.Apply(pt.member.Of(cone.Dual, z), y)
	}
}

// slack overwrites z with c − A'y.
func (f *form) slack(z, c, y []float64) {
	copy(z, c)
	for i, v := range y {
		f.negated[i] = -v
	}
	f.apply(z, f.negated)
}

// freePart returns the entries of v that belong to the equalities kept as such. They end a vector
// of either side.
func (f *form) freePart(v []float64) []float64 {
	if f.free == nil {
		return nil
	}
	return v[len(v)-f.free.size():]
}
