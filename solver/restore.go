package solver

import (
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver/internal/cone"
)

// result returns the point in the blocks of the problem as given.
func (f *form) result(p *Problem, at point) *Result {
	r := p.newResult()
	copy(r.Y, at.y)
	for k := range p.Blocks { // Z = C in the rows that no piece holds
		for _, e := range p.Blocks[k].C {
			p.Blocks[k].add(dense.FromGonum(r.Z[k]), e.Row, e.Col, e.Value)
		}
	}
	for k := range f.parts {
		pt := &f.parts[k]
		x, z := pt.member.Of(cone.Primal, at.x), pt.member.Of(cone.Dual, at.z)
		switch {
		case pt == f.free || pt == f.split:
			pt.restoreEqualities(p, r, x, pt == f.split)
		case pt.cone == Semidefinite:
			pt.restoreMatrices(r, x, z)
		default:
			pt.restoreVectors(p, r, x, z)
		}
	}
	return r
}

// set writes a row of a vector block, or a diagonal entry of a matrix.
func (at place) set(p *Problem, r *Result, x, z float64) {
	row, col := int(at.row), 0
	if p.Blocks[at.block].Cone == Semidefinite {
		col = row
	}
	r.X[at.block].Set(row, col, x)
	r.Z[at.block].Set(row, col, z)
}

func (pt *part) restoreVectors(p *Problem, r *Result, x, z []float64) {
	for i, at := range pt.origin {
		at.set(p, r, x[i], z[i])
	}
	if k := pt.origin[0].block; pt.cone == RotatedSecondOrder {
		rotatePair(r.X[k].RawMatrix().Data)
		rotatePair(r.Z[k].RawMatrix().Data)
	}
}

func (pt *part) restoreEqualities(p *Problem, r *Result, x []float64, split bool) {
	n := pt.size()
	if split {
		n /= 2
	}
	for i, at := range pt.origin[:n] {
		v := x[i]
		if split {
			v -= x[n+i]
		}
		if other, ok := pt.opposite[int32(i)]; ok {
			other.set(p, r, max(0, -v), 0)
			v = max(0, v)
		}
		at.set(p, r, v, 0)
	}
}

func (pt *part) restoreMatrices(r *Result, x, z []float64) {
	k, n := pt.origin[0].block, pt.size()
	wholeX, wholeZ := dense.FromGonum(r.X[k]), dense.FromGonum(r.Z[k])
	for i, row := range pt.origin {
		rowX, rowZ := wholeX.Row(int(row.row)), wholeZ.Row(int(row.row))
		for j, col := range pt.origin {
			rowX[col.row] = x[i*n+j]
		}
		if !pt.sparse {
			for j, col := range pt.origin {
				rowZ[col.row] = z[i*n+j]
			}
			continue
		}
		cols, values := pt.pattern.Row(i, z)
		for k, j := range cols {
			rowZ[pt.origin[j].row] = values[k]
		}
	}
}
