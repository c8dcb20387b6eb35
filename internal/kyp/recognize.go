package kyp

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/kron"
)

// part is a symmetric variable P that enters one block as L·P·R' + R·P·L', and otherwise only
// side blocks and the cost.
type part struct {
	p     conic.Variable
	block int
	l, r  dense.Matrix
	sides []side

	stateRows []bool // of the block, if the terms show which they are
}

// side is a block F(0) + 2·weight·G·P·G' with weight > 0: a lower bound on P, such as P ⪰ 0.
type side struct {
	block  int
	g      dense.Matrix
	weight float64
}

// unknowns returns the dimension of the multipliers that the part leaves free.
func (pt *part) unknowns() int {
	n, m := pt.p.Rows, pt.l.Rows-pt.p.Rows
	return n*m + m*(m+1)/2
}

// appearance is the way in which a variable enters one block.
type appearance struct {
	block int
	terms []kron.Term
	alone bool // no other unknown enters the block
}

// findParts returns the variables that can be eliminated, at most one for each block. If there is
// none, why tells what stands in the way of the largest.
func findParts(p *conic.Problem) (parts []part, why string) {
	candidates := slices.DeleteFunc(p.TermVariables(), func(v conic.Variable) bool { return v.Structure != conic.Symmetric })
	if len(candidates) == 0 {
		return nil, "no symmetric matrix variable enters a matrix inequality"
	}
	slices.SortStableFunc(candidates, func(a, b conic.Variable) int { return b.Rows - a.Rows })
	appearances, byEntry := survey(p)
	taken, feasibility := map[int]bool{}, !p.HasObjective()
	for _, v := range candidates {
		pt, obstacle := newPart(p, v, appearances[v.Offset], feasibility)
		if slices.Contains(byEntry[v.Offset:][:v.Len()], true) {
			obstacle = "has entries that are constrained one by one"
		}
		if obstacle == "" && !taken[pt.block] {
			parts, taken[pt.block] = append(parts, pt), true
		} else if why == "" {
			why = fmt.Sprintf("the %d×%d symmetric variable %s", v.Rows, v.Rows, obstacle)
		}
	}
	return parts, why
}

// survey returns the appearances of the variables, by their offset, and the unknowns that have
// explicit coefficients.
func survey(p *conic.Problem) (map[int][]appearance, []bool) {
	appearances, byEntry := map[int][]appearance{}, make([]bool, len(p.Cost))
	for k := range p.Blocks {
		b := &p.Blocks[k]
		for _, c := range b.Coefficients {
			byEntry[c.Var] = byEntry[c.Var] || c.Value != 0
		}
		variables := b.Compressed()
		for _, v := range variables {
			alone := len(variables) == 1 && len(b.Coefficients) == 0
			appearances[v.Offset] = append(appearances[v.Offset], appearance{k, v.Terms, alone})
		}
	}
	return appearances, byEntry
}

func newPart(p *conic.Problem, v conic.Variable, appearances []appearance, feasibility bool) (pt part, obstacle string) {
	pt.p = v
	var others []appearance
	for _, a := range appearances {
		if p.Blocks[a.block].LogDet != 0 {
			return pt, "enters a log det"
		}
		if t := a.terms[0]; a.alone && len(a.terms) == 1 && t.Square() && t.Weight > 0 {
			pt.sides = append(pt.sides, side{a.block, t.L, t.Weight})
		} else {
			others = append(others, a)
		}
	}
	if len(others) > 1 {
		return pt, fmt.Sprintf("enters %d matrix inequalities besides its lower bounds", len(others))
	}
	// The Lyapunov operator of a multiple of the identity is a square too. Where there is an
	// objective, a square is far more often a bound on P, and no reason to leave the general path.
	if last := len(pt.sides) - 1; feasibility && len(others) == 0 && last > 0 {
		others, pt.sides = appearances[last:], pt.sides[:last]
	}
	if len(others) == 0 || !pt.setPair(others[0].terms, feasibility && others[0].alone) || pt.l.Rows < v.Rows {
		return pt, "does not enter through a Lyapunov or KYP operator"
	}
	pt.block = others[0].block
	return pt, ""
}

// setPair writes compressed terms as L·P·R' + R·P·L', if they are of that form. A difference of
// two squares is, by the Cayley transform: 2(F·P·F' − G·P·G') has L = F + G and R = F − G.
func (pt *part) setPair(terms []kron.Term, allowSquare bool) bool {
	first := terms[0]
	switch {
	case len(terms) == 1 && (allowSquare || !first.Square()):
		pt.l, pt.r = first.L.Clone(), first.R.Clone()
	case len(terms) == 2 && kron.Rank(terms) == 2 && first.Weight*terms[1].Weight < 0:
		g, c := terms[1].L.Clone(), math.Sqrt(-terms[1].Weight/first.Weight)
		pt.l, pt.r = first.L.Clone(), first.L.Clone()
		dense.Axpy(c, g.Data, pt.l.Data)
		dense.Axpy(-c, g.Data, pt.r.Data)
		pt.stateRows = occupiedRows(slices.MinFunc([]dense.Matrix{first.L.Clone(), g}, func(a, b dense.Matrix) int { return dense.Nonzeros(a) - dense.Nonzeros(b) }))
	default:
		return false
	}
	floats.Scale(first.Weight, pt.l.Data)
	return true
}

func occupiedRows(a dense.Matrix) []bool {
	occupied := make([]bool, a.Rows)
	for i := range occupied {
		occupied[i] = dense.MaxAbs(a.Row(i)) > 0
	}
	return occupied
}

// remainder returns the block of the part without P.
func (pt *part) remainder(p *conic.Problem) conic.Block {
	b := p.Blocks[pt.block]
	b.Terms = slices.DeleteFunc(slices.Clone(b.Terms), func(t conic.Term) bool { return t.V == pt.p })
	return b
}

// cost returns the symmetric Q for which the objective holds ⟨Q, P⟩.
func (pt *part) cost(p *conic.Problem) dense.Matrix {
	q := pt.p.Value(p.Cost)
	floats.Scale(0.5, q.Data)
	for i := range q.Rows {
		q.Add(i, i, q.At(i, i))
	}
	return q
}
