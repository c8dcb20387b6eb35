package balance

import (
	"math"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

// units numbers the scale factors of a problem.
type units struct {
	count   int
	block   []int32                 // the first factor of each block's rows
	unknown []pair                  // yₖ is scaled by the product of two factors
	sides   map[conic.Variable]pair // the first factors of a term variable's rows and columns
}

// pair names two factors, either of which may be none.
type pair [2]int32

// none is the factor that is always 1.
const none = 0

func newUnits(p *conic.Problem) *units {
	u := &units{count: 1, unknown: make([]pair, len(p.Cost)), sides: map[conic.Variable]pair{}}
	for _, b := range p.Blocks {
		u.block = append(u.block, u.take(b.Size))
	}
	for _, v := range p.TermVariables() {
		rows := u.take(v.Rows)
		cols := rows
		if v.Structure == conic.Full {
			cols = u.take(v.Cols)
		}
		u.sides[v] = pair{rows, cols}
		for k, at := range v.Unknowns() {
			u.unknown[k] = pair{rows + int32(at.Row), cols + int32(at.Col)}
		}
	}
	for k, at := range u.unknown {
		if at[0] == none {
			u.unknown[k][0] = u.take(1)
		}
	}
	return u
}

func (u *units) take(n int) int32 {
	u.count += n
	return int32(u.count - n)
}

// entry returns the factors of an entry of block k. A second-order cone allows only one for all rows.
func (u *units) entry(b *conic.Block, k, row, col int) pair {
	switch first := u.block[k]; b.Cone {
	case solver.Semidefinite:
		return pair{first + int32(row), first + int32(col)}
	case solver.Nonnegative, solver.Free:
		return pair{first + int32(row), none}
	default:
		return pair{first, none}
	}
}

// equations asks of every nonzero datum that it be of size one after scaling.
func (u *units) equations(p *conic.Problem) []equation {
	var all []equation
	add := func(value float64, at, unknown pair) {
		if value != 0 {
			all = append(all, equation{log: math.Log2(math.Abs(value)), weight: 1, factors: [4]int32{at[0], at[1], unknown[0], unknown[1]}})
		}
	}
	for k := range p.Blocks {
		b := &p.Blocks[k]
		for _, e := range b.Constant {
			add(e.Value, u.entry(b, k, e.Row, e.Col), pair{})
		}
		for _, c := range b.Coefficients {
			add(c.Value, u.entry(b, k, c.Row, c.Col), u.unknown[c.Var])
		}
		for _, t := range b.Terms {
			all = u.appendTerm(all, u.block[k], t)
		}
	}
	return all
}

// appendTerm adds the equations of a term without expanding it. Its entries are products Lᵢₐ·Rⱼᵦ,
// which are all one if g·L and R/g are, for a free factor g. Both sides get the same total weight.
func (u *units) appendTerm(all []equation, rows int32, t conic.Term) []equation {
	g, sides := u.take(1), u.sides[t.V]
	inL, inR := float64(dense.Nonzeros(t.L)), float64(dense.Nonzeros(t.R))
	if inL == 0 || inR == 0 {
		return all
	}
	side := func(a dense.Matrix, cols, gauge int32, weight float64) {
		for i := range a.Rows {
			for j, v := range a.Row(i) {
				if v != 0 {
					all = append(all, equation{log: math.Log2(math.Abs(v)), weight: weight, factors: [4]int32{rows + int32(i), cols + int32(j)}, gauge: gauge})
				}
			}
		}
	}
	side(t.L, sides[0], g, max(inL, inR)/inL)
	side(t.R, sides[1], -g, max(inL, inR)/inR)
	return all
}
