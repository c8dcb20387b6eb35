package plot

import (
	"math"
	"slices"
)

// edge is a side of the unit square: where that coordinate has that value.
type edge struct {
	coordinate int
	value      float64
}

var edges = [...]edge{{0, 0}, {0, 1}, {1, 0}, {1, 1}}

func (e edge) holds(v vector) bool { return math.Abs(v[e.coordinate]-e.value) < flatness }

// region draws a convex polygon, given in coordinates from 0 to 1 across a window. A side that lies
// on the window's edge is no boundary of the set, and has an arrow instead of a line.
func region(polygon []vector, w window) []series {
	inside := series{name: "feasible", paths: make([][]vector, 1), style: style{fill: pale}}
	boundary := series{style: style{stroke: blue, width: 1.5}}
	onward := series{style: style{stroke: blue, width: 1.2, arrow: true}}
	longest, joined := 0.0, false
	for k, a := range polygon {
		b := polygon[(k+1)%len(polygon)]
		longest = max(longest, math.Hypot(b[0]-a[0], b[1]-a[1]))
		inside.paths[0] = append(inside.paths[0], w.place(a))
		if slices.ContainsFunc(edges[:], func(e edge) bool { return e.holds(a) && e.holds(b) }) {
			joined = false
			continue
		}
		if !joined {
			boundary.paths, joined = append(boundary.paths, []vector{w.place(a)}), true
		}
		last := &boundary.paths[len(boundary.paths)-1]
		*last = append(*last, w.place(b))
	}
	if longest < flatness {
		boundary.radius = 6 // a single point, which must show around the mark of the solution
	}
	for _, arrow := range exits(polygon) {
		onward.paths = append(onward.paths, []vector{w.place(arrow[0]), w.place(arrow[1])})
	}
	return []series{inside, boundary, onward}
}

// exits returns an arrow for each edge of the unit square that a convex polygon reaches. It ends in
// the middle of the part that they share, and comes from the polygon's centre, so it stays inside.
func exits(polygon []vector) (arrows [][2]vector) {
	const length = 0.08
	middle := func(in func(vector) bool) (vector, bool) {
		w, found := window{lo: vector{1, 1}}, false
		for _, v := range polygon {
			if in(v) {
				w.include(v)
				found = true
			}
		}
		return w.place(vector{0.5, 0.5}), found
	}
	centre, _ := middle(func(vector) bool { return true }) // in the plane, a convex set holds the centre of its box
	for _, e := range edges {
		if tip, ok := middle(e.holds); ok {
			way := tip.minus(centre)
			share := length / max(length, math.Hypot(way[0], way[1]))
			arrows = append(arrows, [2]vector{tip.minus(vector{share * way[0], share * way[1]}), tip})
		}
	}
	return arrows
}
