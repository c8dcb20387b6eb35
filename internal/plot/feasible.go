package plot

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lmic-lang/lmic/internal/document"
	"github.com/lmic-lang/lmic/internal/engine"
	"github.com/lmic-lang/lmic/internal/plural"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/internal/result"
	"github.com/lmic-lang/lmic/solver"
)

// Request says what FeasibleSet draws.
type Request struct {
	Axes     [2]string      // affine scalar expressions in the model's names
	Ranges   [2]*[2]float64 // of each axis; nil to have it chosen
	Iterates bool           // also draw the path that Options.Method takes
	Options  solver.Options
}

// FeasibleSet solves a model and returns its feasible set projected on two expressions, with the
// solution marked. For a bisection it is the set at the best value found.
func FeasibleSet(ctx context.Context, p *program.Program, req Request) (*Figure, *result.Result, error) {
	if req.Options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, req.Options.TimeLimit, errors.New("the time limit was reached before the picture was complete"))
		defer cancel()
	}
	// The set does not depend on the method, so it is found by the most reliable one.
	tracing := req.Options
	tracing.Method, tracing.Observe = solver.Auto, nil
	if _, err := project(ctx, p, req.Axes, tracing); err != nil {
		return nil, nil, err
	}
	r, err := engine.Solve(ctx, p, tracing)
	if err = cmp.Or(err, context.Cause(ctx)); err != nil {
		return nil, nil, err
	}
	d := drawing{Request: req, result: r}
	d.figure = &Figure{Title: "Feasible set", x: axis{label: req.Axes[0]}, y: axis{label: req.Axes[1]}}
	if r.Status == result.Infeasible {
		d.empty()
		return d.figure, r, nil
	}
	var y []float64
	if len(r.Variables) > 0 {
		if p, y, err = p.Restore(r.Variables); err != nil {
			return nil, nil, err
		}
	} else if p.Bisection != nil {
		return nil, nil, fmt.Errorf("the bisection found no feasible value of %s: %s", p.Bisection.Name, r.Reason)
	}
	if d.set, err = project(ctx, p, req.Axes, tracing); err != nil {
		return nil, nil, err
	}
	return d.figure, r, d.draw(p, y)
}

func project(ctx context.Context, p *program.Program, axes [2]string, o solver.Options) (*projection, error) {
	set := &projection{ctx: ctx, options: o, blocks: closure(p.Problem)}
	for i, text := range axes {
		c := &set.axes[i]
		var err error
		if c.cost, c.offset, err = p.Scope.Linear(text); err != nil {
			return nil, err
		}
		if slices.ContainsFunc(c.cost, func(x float64) bool { return x != 0 }) {
			continue
		}
		if p.Bisection != nil || p.Fixed != nil {
			return nil, fmt.Errorf("%s depends on no variable; the scalar of a bisection is fixed in a plot, and cannot be an axis", text)
		}
		return nil, fmt.Errorf("%s depends on no variable, so it cannot be an axis", text)
	}
	return set, nil
}

// drawing is a figure of a feasible set in the making.
type drawing struct {
	Request
	result *result.Result
	set    *projection
	figure *Figure
	window window

	pathName string // of the iterates, for the legend
}

func (d *drawing) empty() {
	const mostLines = 10
	f := d.figure
	f.Caption, f.message = "empty: the model is infeasible", []string{"No point meets all of these constraints:"}
	for k, c := range d.result.Conflict {
		if k == mostLines {
			f.message = append(f.message, fmt.Sprintf("and %d more", len(d.result.Conflict)-k))
			break
		}
		f.message = append(f.message, c.Name+": "+document.Excerpt(c.Text))
	}
	if len(d.result.Conflict) == 0 {
		f.message = []string{"No point meets all the constraints."}
	}
}

// draw fills in the figure of a model whose solve ended at y, which may be nil.
func (d *drawing) draw(p *program.Program, y []float64) error {
	var optimum *vector
	var path []vector
	if y != nil && d.result.Status == result.Optimal {
		optimum = new(d.set.at(y))
	}
	e, err := d.set.extent()
	if err == nil && d.Iterates {
		path, err = d.iterates(p)
	}
	if err == nil {
		err = d.frame(e, optimum, path)
	}
	if err != nil {
		return err
	}
	o, err := d.set.within(d.window).trace()
	if err != nil {
		return err
	}
	d.figure.series = region(o.vertices, d.window)
	d.figure.Caption = d.caption(p, e, o)
	if p.Fixed != nil {
		d.figure.Title += " at " + p.Fixed.Name + " = " + document.Number(p.Fixed.Value)
	}
	d.mark(p, y, path)
	return nil
}

// iterates returns the path of the chosen method on the model as compiled, with no presolve in between.
func (d *drawing) iterates(p *program.Program) (path []vector, err error) {
	o := d.Options
	o.DoubleOnly, o.Observe = true, func(it solver.Iteration) {
		if len(it.Y) >= len(p.Problem.Cost) {
			path = append(path, d.set.at(it.Y))
		}
	}
	lowered, _ := p.Problem.Lower(false)
	s, err := solver.Solve(d.set.ctx, lowered, o)
	if err == nil {
		d.pathName = fmt.Sprintf("%s of %s", plural.Count(s.Iterations, "iteration"), s.Method)
		if s.Status == solver.Inaccurate || s.Status == solver.Stopped {
			d.pathName += " (" + string(s.Status) + ")"
		}
	}
	return path, err
}

// frame sets the window: around the set and the iterates that are near it, unless the user chose it.
func (d *drawing) frame(e extent, optimum *vector, path []vector) error {
	const near = 1.5 // widths of the set
	around, err := d.set.cut(e.window, optimum)
	w := around
	for _, v := range path {
		if around.bordered().holds(v, near) {
			w.include(v)
		}
	}
	d.window = w.bordered()
	for i, a := range []*axis{&d.figure.x, &d.figure.y} {
		if r := d.Ranges[i]; r != nil {
			d.window.lo[i], d.window.hi[i] = r[0], r[1]
		}
		a.lo, a.hi = d.window.lo[i], d.window.hi[i]
	}
	return err
}

func (d *drawing) caption(p *program.Program, e extent, o outline) string {
	var parts []string
	switch {
	case o.empty:
		parts = append(parts, "no feasible point lies in this window")
	case e.unbounded:
		parts = append(parts, "unbounded: it goes on past the arrows")
	case len(exits(o.vertices)) > 0:
		parts = append(parts, "it goes on past the arrows")
	case e.finite():
		parts = append(parts, "bounded")
	}
	if d.result.Status == result.Unbounded {
		parts = append(parts, "there is no optimum")
	}
	if slices.ContainsFunc(p.Constraints, func(c program.Constraint) bool { return c.Strict }) {
		parts = append(parts, "drawn with < and > read as ≤ and ≥")
	}
	if o.doubts > 0 {
		parts = append(parts, "it may be larger: "+plural.Count(o.doubts, "solve")+" had no verdict")
	}
	return strings.Join(parts, "; ")
}

// mark draws the iterates and the point at which the solve ended.
func (d *drawing) mark(p *program.Program, y []float64, path []vector) {
	const longStep = 0.1 // of the window: room for an arrowhead
	add := func(name string, vs []vector, s style) {
		d.figure.series = append(d.figure.series, series{name: name, paths: [][]vector{vs}, style: s})
	}
	if len(path) > 0 {
		add(d.pathName, path, style{stroke: black, width: 0.8, radius: 2})
		for k := 1; k < len(path); k++ {
			if way := path[k].minus(path[k-1]); d.window.across(way) > longStep {
				add("", []vector{path[k-1], path[k].minus(vector{way[0] / 2, way[1] / 2})}, style{stroke: black, arrow: true})
			}
		}
	}
	if y == nil || d.result.Status == result.Unbounded {
		return
	}
	v, name := d.set.at(y), "best point found"
	switch {
	case d.result.Status == result.Feasible, d.result.Status == result.Optimal && p.Objective == nil:
		name = "point found"
	case d.result.Status == result.Optimal:
		name = "optimum"
	}
	if !d.window.holds(v, 0) {
		name += ", out of view"
	}
	for i := range v {
		if math.Abs(v[i]) < flatness/10*(d.window.hi[i]-d.window.lo[i]) {
			v[i] = 0 // and not the solver's 1e-9
		}
	}
	add(fmt.Sprintf("%s (%s, %s)", name, document.Rounded(v[0], 4), document.Rounded(v[1], 4)), []vector{v},
		style{stroke: red, radius: 4})
}
