package solver

import (
	"cmp"
	"math"
	"slices"

	"github.com/lmic-lang/lmic/solver/internal/cone"
	"github.com/lmic-lang/lmic/solver/internal/schur"
)

// constant is the variable number under which a piece lists the entries of C.
const constant = -1

// place is a row of a block of the problem as given.
type place struct{ block, row int32 }

// piece is a cone of the problem as the iteration sees it: an irreducible part of a semidefinite
// block, a second-order cone, all linear inequalities, or all equalities.
type piece struct {
	cone     Cone
	origin   []place             // of each row
	data     []schur.Coefficient // C and then the Aᵢ, distinct and in order
	operator Operator
	logDet   float64
	pattern  *cone.Pattern // of Z, if it is sparse

	// opposite pairs a Free row with the second of the two inequalities that it replaces.
	opposite map[int32]place
}

func (pc *piece) size() int { return len(pc.origin) }

// parts returns the entries of C and the coefficients of the Aᵢ.
func (pc *piece) parts() (c, a []schur.Coefficient) {
	k := 0
	for k < len(pc.data) && pc.data[k].Var == constant {
		k++
	}
	return pc.data[:k], pc.data[k:]
}

// decompose cuts the problem into pieces. The equalities, if any, come last.
func decompose(p *Problem) []*piece {
	var pieces []*piece
	linear, free := &piece{cone: Nonnegative}, &piece{cone: Free}
	for k := range p.Blocks {
		whole := newPiece(&p.Blocks[k], k)
		switch {
		case whole.cone == Nonnegative, whole.cone == SecondOrder && whole.size() == 1:
			linear.absorb(whole)
		case whole.cone == Free:
			free.absorb(whole)
		case whole.cone == Semidefinite && whole.operator == nil:
			for _, part := range whole.components() {
				if part.size() == 1 && part.logDet == 0 {
					linear.absorb(part)
				} else {
					pieces = append(pieces, part)
				}
			}
		default:
			pieces = append(pieces, whole)
		}
	}
	linear, free = tidyRows(linear, free)
	for _, pc := range []*piece{linear, free} {
		if pc.size() > 0 {
			pc.data = canonical(pc.data)
			pieces = append(pieces, pc)
		}
	}
	return pieces
}

// newPiece returns block k whole, with a rotated cone turned into a plain one.
func newPiece(b *Block, k int) *piece {
	pc := &piece{cone: b.Cone, origin: make([]place, b.Size), operator: b.Operator, logDet: b.LogDet}
	for i := range pc.origin {
		pc.origin[i] = place{int32(k), int32(i)}
	}
	pc.data = make([]schur.Coefficient, 0, len(b.C)+len(b.A))
	add := func(variable, row, col int, v float64) {
		c := schur.Coefficient{Var: int32(variable), Row: int32(row), Col: int32(col), Value: v}
		if b.Cone == RotatedSecondOrder && row < 2 {
			c.Row, c.Value = 0, v/math.Sqrt2
			pc.data = append(pc.data, c)
			c.Row, c.Value = 1, float64(1-2*row)*c.Value
		}
		pc.data = append(pc.data, c)
	}
	for _, e := range b.C {
		add(constant, e.Row, e.Col, e.Value)
	}
	for _, c := range b.A {
		add(c.Var, c.Row, c.Col, c.Value)
	}
	pc.data = canonical(pc.data)
	return pc
}

// canonical orders the coefficients by variable, adds up repeated ones and drops zeros, in place.
func canonical(a []schur.Coefficient) []schur.Coefficient {
	if isCanonical(a) {
		return a
	}
	byRows := func(x, y schur.Coefficient) int {
		if x.Var != y.Var {
			return cmp.Compare(x.Var, y.Var)
		}
		return cmp.Compare(int64(x.Row)<<32|int64(x.Col), int64(y.Row)<<32|int64(y.Col))
	}
	byColumns := func(x, y schur.Coefficient) int {
		x.Row, x.Col, y.Row, y.Col = x.Col, x.Row, y.Col, y.Row
		return byRows(x, y)
	}
	if !slices.IsSortedFunc(a, byColumns) {
		slices.SortFunc(a, byRows)
	}
	merged := a[:0]
	for _, c := range a {
		if last := len(merged) - 1; last >= 0 && byRows(merged[last], c) == 0 {
			merged[last].Value += c.Value
		} else {
			merged = append(merged, c)
		}
	}
	return slices.DeleteFunc(merged, func(c schur.Coefficient) bool { return c.Value == 0 })
}

// isCanonical reports whether the coefficients are nonzero and ascend strictly by variable, row and
// column. Those of most files do, and one plain pass is far cheaper than a sort.
func isCanonical(a []schur.Coefficient) bool {
	variable, at := int32(constant), int64(-1)
	for _, c := range a {
		next := int64(c.Row)<<32 | int64(c.Col)
		if c.Value == 0 || c.Var < variable || c.Var == variable && next <= at {
			return false
		}
		variable, at = c.Var, next
	}
	return true
}

// absorb appends the rows of a vector, or of a 1×1 matrix.
func (pc *piece) absorb(other *piece) {
	for _, c := range other.data {
		c.Row += int32(pc.size())
		pc.data = append(pc.data, c)
	}
	pc.origin = append(pc.origin, other.origin...)
}

// components returns the diagonal blocks that a permutation reveals in a semidefinite piece: the
// connected components of the graph of its entries.
func (pc *piece) components() []*piece {
	parent := make([]int32, pc.size())
	for i := range parent {
		parent[i] = int32(i)
	}
	root := func(i int32) int32 {
		for parent[i] != i {
			parent[i], i = parent[parent[i]], parent[parent[i]]
		}
		return i
	}
	count := pc.size()
	for _, c := range pc.data {
		if i, j := root(c.Row), root(c.Col); i != j {
			parent[max(i, j)] = min(i, j)
			count--
		}
		if count == 1 {
			break
		}
	}
	if count == 1 {
		return []*piece{pc}
	}
	var parts []*piece
	part, position := make([]*piece, pc.size()), make([]int32, pc.size())
	for i, at := range pc.origin {
		if part[i] = part[root(int32(i))]; part[i] == nil {
			part[i] = &piece{cone: Semidefinite, logDet: pc.logDet}
			parts = append(parts, part[i])
		}
		position[i] = int32(part[i].size())
		part[i].origin = append(part[i].origin, at)
	}
	for _, c := range pc.data {
		to := part[c.Row]
		c.Row, c.Col = position[c.Row], position[c.Col]
		to.data = append(to.data, c)
	}
	return parts
}
