package solver

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/blas/blas64"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver/internal/extended"
)

// extendedForm returns p with explicit coefficients, and with an arrow matrix in place of each
// second-order cone. The data are not rounded on the way, except by an Operator.
func (p *Problem) extendedForm(s *scaling, threads int) *extended.Problem {
	q := &extended.Problem{B: p.B, Blocks: make([]extended.Block, len(p.Blocks))}
	for k := range p.Blocks {
		b, to := &p.Blocks[k], &q.Blocks[k]
		to.Size, to.Units = b.Size, s.rows[k]
		switch b.Cone {
		case Nonnegative:
			to.Cone = extended.Nonnegative
		case Free:
			to.Cone = extended.Free
		}
		for _, e := range b.C {
			to.C = b.appendImage(to.C, extended.Entry{Row: e.Row, Col: e.Col, Value: e.Value})
		}
		to.A = b.expandOperator(len(p.B), threads)
		for _, c := range b.A {
			to.A = b.appendImage(to.A, extended.Entry(c))
		}
		slices.SortStableFunc(to.A, func(e, f extended.Entry) int { return cmp.Compare(e.Var, f.Var) })
	}
	return q
}

// expandOperator returns the coefficients that the block's Operator stands for.
func (b *Block) expandOperator(m, threads int) []extended.Entry {
	entries := make([]extended.Entry, 0, len(b.A))
	if b.Operator == nil {
		return entries
	}
	y, z := make([]float64, m), dense.New(b.Size, b.Size)
	for v := range y {
		y[v] = 1
		clear(z.Data)
		b.Operator.Apply(blas64.General(z), y, threads)
		y[v] = 0
		for k, value := range z.Data {
			if value != 0 && k/b.Size <= k%b.Size {
				entries = append(entries, extended.Entry{Var: v, Row: k / b.Size, Col: k % b.Size, Value: value})
			}
		}
	}
	return entries
}

// appendImage appends the entries that stand for e in the extended form of the block. A vector
// (t, w) of a second-order cone becomes [t w'; w t·I], and (s, t, w) of a rotated one becomes
// [2s v'; v t·I] with v = (0, w).
func (b *Block) appendImage(entries []extended.Entry, e extended.Entry) []extended.Entry {
	rowOfT := 0
	if b.Cone == RotatedSecondOrder {
		rowOfT = 1
	}
	switch {
	case e.Value == 0:
		return entries
	case !isArrow(*b):
	case e.Row < rowOfT:
		e.Value *= 2
	case e.Row > rowOfT:
		e.Row, e.Col = 0, e.Row
	default:
		for e.Col = e.Row; e.Row < b.Size-1; e.Row, e.Col = e.Row+1, e.Col+1 {
			entries = append(entries, e)
		}
	}
	return append(entries, e)
}

func isArrow(b Block) bool { return b.Cone == SecondOrder || b.Cone == RotatedSecondOrder }

// fromExtended returns the result that holds a point of the extended form.
func (p *Problem) fromExtended(at extended.Point) *Result {
	r := p.newResult()
	r.Y = at.Y
	for k := range p.Blocks {
		b, x, z := &p.Blocks[k], dense.FromGonum(r.X[k]), dense.FromGonum(r.Z[k])
		if !isArrow(*b) {
			x.CopyFrom(at.X[k])
			z.CopyFrom(at.Z[k])
			continue
		}
		// X goes back by the adjoint of the map, and Z is the mean of its copies.
		for i := range b.Size {
			image := b.appendImage(nil, extended.Entry{Row: i, Value: 1})
			for _, e := range image {
				copies := float64(1 + min(e.Col-e.Row, 1))
				x.Add(i, 0, copies*e.Value*at.X[k].At(e.Row, e.Col))
				z.Add(i, 0, at.Z[k].At(e.Row, e.Col)/e.Value/float64(len(image)))
			}
		}
	}
	return r
}

// toExtended returns the point of r, for a problem without second-order cones.
func toExtended(r *Result) extended.Point {
	at := extended.Point{Y: r.Y}
	for k := range r.X {
		at.X, at.Z = append(at.X, dense.FromGonum(r.X[k])), append(at.Z, dense.FromGonum(r.Z[k]))
	}
	return at
}
