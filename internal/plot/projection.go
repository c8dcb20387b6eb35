package plot

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/engine"
	"github.com/lmic-lang/lmic/internal/result"
	"github.com/lmic-lang/lmic/solver"
)

// coordinate is the affine function cost'y + offset.
type coordinate struct {
	cost   []float64
	offset float64
}

// projection is the closure of a feasible set, seen through two coordinates. It is convex, so it is
// known by its support function, and each value of that is one solve.
type projection struct {
	ctx     context.Context
	options solver.Options
	blocks  []conic.Block
	axes    [2]coordinate
}

// vector is a point or direction in the plane of a projection.
type vector [2]float64

func (v vector) dot(w vector) float64  { return v[0]*w[0] + v[1]*w[1] }
func (v vector) minus(w vector) vector { return vector{v[0] - w[0], v[1] - w[1]} }

// window is the rectangle from lo to hi.
type window struct{ lo, hi vector }

// closure returns the blocks with no strictness and no part in the objective.
func closure(p *conic.Problem) []conic.Block {
	blocks := p.Closure().Blocks
	for k := range blocks {
		blocks[k].LogDet = 0
	}
	return blocks
}

func (p *projection) at(y []float64) (v vector) {
	for i, c := range p.axes {
		v[i] = floats.Dot(c.cost, y[:len(c.cost)]) + c.offset
	}
	return v
}

// support maximises d'v over the projection.
func (p *projection) support(d vector) (vector, result.Status, error) {
	cost := make([]float64, len(p.axes[0].cost))
	floats.AddScaled(cost, -d[0], p.axes[0].cost)
	floats.AddScaled(cost, -d[1], p.axes[1].cost)
	return p.solve(&conic.Problem{Cost: cost, Blocks: p.blocks})
}

// solve returns the projected solution. A problem whose cost is zero counts as solved at any point.
func (p *projection) solve(q *conic.Problem) (vector, result.Status, error) {
	out, err := engine.SolveProblem(p.ctx, q, p.options)
	if err = cmp.Or(err, context.Cause(p.ctx)); err != nil {
		return vector{}, result.Error, err
	}
	if out.Status != result.Optimal && out.Status != result.Feasible {
		return vector{}, out.Status, nil
	}
	return p.at(out.Point.Y), result.Optimal, nil
}

// within returns the part of the projection in a window, in coordinates that run from 0 to 1 across it.
func (p *projection) within(w window) *projection {
	q := *p
	for i, c := range p.axes {
		width := w.hi[i] - w.lo[i]
		q.axes[i] = coordinate{floats.ScaleTo(make([]float64, len(c.cost)), 1/width, c.cost), (c.offset - w.lo[i]) / width}
	}
	q.blocks = append(slices.Clip(p.blocks), q.between(window{hi: vector{1, 1}}))
	return &q
}

// between returns the four inequalities that keep the coordinates in a window.
func (p *projection) between(w window) conic.Block {
	b := conic.Block{Cone: solver.Nonnegative, Owner: conic.NoOwner}
	add := func(c coordinate, sign, bound float64) {
		b.Constant = append(b.Constant, solver.Entry{Row: b.Size, Value: sign * (c.offset - bound)})
		for k, v := range c.cost {
			if v != 0 {
				b.Coefficients = append(b.Coefficients, solver.Coefficient{Var: k, Row: b.Size, Value: sign * v})
			}
		}
		b.Size++
	}
	for i, c := range p.axes {
		add(c, 1, w.lo[i])
		add(c, -1, w.hi[i])
	}
	return b
}

// nearest returns a point of the projection closest to c in the largest coordinate: it minimises
// the t by which the window at c must grow.
func (p *projection) nearest(c vector) (vector, result.Status, error) {
	t, grown := len(p.axes[0].cost), p.between(window{c, c})
	for row := range grown.Size {
		grown.Coefficients = append(grown.Coefficients, solver.Coefficient{Var: t, Row: row, Value: 1})
	}
	return p.solve(&conic.Problem{Cost: append(make([]float64, t), 1), Blocks: append(slices.Clip(p.blocks), grown)})
}

// extent is the smallest window around a projection. A side that no solve could fix is infinite.
type extent struct {
	window
	unbounded bool // a ray proves that some side is infinite
}

func (p *projection) extent() (e extent, err error) {
	for i := range 2 {
		for side, bound := range []*float64{&e.lo[i], &e.hi[i]} {
			var d vector
			d[i] = float64(2*side - 1)
			v, status, err := p.support(d)
			if err != nil {
				return e, err
			}
			if *bound = v[i]; status != result.Optimal {
				*bound = math.Inf(2*side - 1)
			}
			e.unbounded = e.unbounded || status == result.Unbounded
		}
	}
	return e, nil
}

// outline is a polygon of boundary points of a projection, anticlockwise.
type outline struct {
	vertices []vector
	empty    bool // the projection is proved empty
	doubts   int  // directions in which the boundary was not found
}

// The outline of a projection inside the unit square is refined until the set sticks out by less
// than flatness, a sixth of a pixel. A circle takes 128 vertices for that.
const (
	flatness = 3e-4
	deepest  = 8 // halvings of a side, which bounds the solves
)

// trace finds the outline by the sandwich algorithm: the support in the direction of a side's
// normal either confirms that side or gives a new vertex beyond it. A polygon comes out exactly.
func (p *projection) trace() (o outline, err error) {
	var corners []vector
	for _, d := range []vector{{1, 0}, {0, 1}, {-1, 0}, {0, -1}} {
		v, status, err := p.support(d)
		switch {
		case err != nil || status == result.Infeasible:
			return outline{empty: true}, err
		case status == result.Optimal:
			corners = append(corners, v)
		default:
			o.doubts++
		}
	}
	for k, v := range corners {
		o.vertices = append(o.vertices, v)
		if err := p.refine(&o, v, corners[(k+1)%len(corners)], deepest); err != nil {
			return o, err
		}
	}
	return o, nil
}

// refine appends the vertices that lie between a and b.
func (p *projection) refine(o *outline, a, b vector, depth int) error {
	side := b.minus(a)
	length := math.Hypot(side[0], side[1])
	if depth == 0 || length < flatness {
		return nil
	}
	normal := vector{side[1] / length, -side[0] / length}
	v, status, err := p.support(normal)
	if status != result.Optimal {
		o.doubts++
		return err
	}
	if normal.dot(v.minus(a)) < flatness {
		return nil
	}
	if err := p.refine(o, a, v, depth-1); err != nil {
		return err
	}
	o.vertices = append(o.vertices, v)
	return p.refine(o, v, b, depth-1)
}
