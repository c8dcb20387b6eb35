package cholesky

import (
	"math"
	"slices"
)

// minimumDegree returns an order of elimination that keeps the factor sparse, by the approximate
// minimum degree method of Amestoy, Davis and Duff. It uses the graph up.
//
// Eliminating a variable joins its neighbours into a clique. The clique is kept as an element, a list
// of its members, so the graph never grows. Variables with the same neighbours merge and leave together.
func minimumDegree(neighbours [][]int32) []int32 {
	g, crowded := newQuotientGraph(neighbours)
	for g.remaining > 0 {
		pivot := g.queue.popLeast()
		members := g.formElement(pivot)
		g.measureOverlaps(members)
		for _, i := range members {
			g.prune(i, pivot)
		}
		g.mergeTwins(members)
		g.requeue(pivot)
	}
	return append(g.order, crowded...)
}

// node is a variable, and after its elimination the element that it made.
type node struct {
	// A variable lists its elements and then its other neighbours; an element lists its members.
	// Lists drop dead nodes lazily.
	list     []int32
	elements int32

	weight int32 // of a variable: how many it stands for; zero once it is merged or eliminated
	degree int32 // of a variable: a bound on the weight of its neighbours
	size   int32 // of an element: the weight of its members; zero once it is absorbed

	outside int32 // of an element: the weight of its members that are not the pivot's
	stamp   int32 // the last step that met the node

	follower, last int32 // the chain of variables merged into this one
	bucket, rival  int32 // a hash of the list, and the next variable with that hash
}

type quotientGraph struct {
	nodes     []node
	queue     degreeQueue
	order     []int32
	remaining int32
	step      int32

	members    []int32 // space for the element being formed
	buckets    []int32
	listedBy   []int // which comparison last marked a node
	comparison int
}

// newQuotientGraph sets aside the variables with so many neighbours that they would come last anyway,
// and would cost quadratic time until then.
func newQuotientGraph(neighbours [][]int32) (g *quotientGraph, crowded []int32) {
	n := len(neighbours)
	limit := max(16, int(10*math.Sqrt(float64(n))))
	g = &quotientGraph{
		nodes: make([]node, n), queue: newDegreeQueue(n), order: make([]int32, 0, n),
		buckets: filled(n, none), listedBy: make([]int, n),
	}
	for i := range int32(n) {
		if len(neighbours[i]) > limit {
			crowded = append(crowded, i)
			continue
		}
		g.nodes[i] = node{list: neighbours[i], weight: 1, follower: none, last: i}
		g.remaining++
	}
	for i := range int32(n) {
		if v := &g.nodes[i]; v.weight > 0 {
			for _, j := range v.list {
				v.degree += g.nodes[j].weight
			}
			g.queue.push(i, v.degree)
		}
	}
	return g, crowded
}

// eliminate appends a variable and those merged into it to the order.
func (g *quotientGraph) eliminate(i int32) {
	g.remaining -= g.nodes[i].weight
	g.nodes[i].weight = 0
	for ; i != none; i = g.nodes[i].follower {
		g.order = append(g.order, i)
	}
}

// formElement eliminates the pivot, absorbs its elements and returns all its neighbours, stamped.
func (g *quotientGraph) formElement(pivot int32) []int32 {
	g.step++
	g.eliminate(pivot)
	g.members = g.members[:0]
	p := &g.nodes[pivot]
	for _, e := range p.list[:p.elements] {
		g.enrol(g.nodes[e].list)
		g.nodes[e].list, g.nodes[e].size = nil, 0
	}
	g.enrol(p.list[p.elements:])
	return g.members
}

func (g *quotientGraph) enrol(variables []int32) {
	for _, i := range variables {
		if v := &g.nodes[i]; v.weight > 0 && v.stamp != g.step {
			v.stamp = g.step
			g.queue.remove(i, v.degree)
			g.members = append(g.members, i)
		}
	}
}

// measureOverlaps sets outside for every element that shares a member with the new one.
func (g *quotientGraph) measureOverlaps(members []int32) {
	for _, i := range members {
		v := &g.nodes[i]
		for _, e := range v.list[:v.elements] {
			element := &g.nodes[e]
			if element.stamp != g.step {
				element.stamp, element.outside = g.step, element.size
			}
			element.outside -= v.weight
		}
	}
}

// prune drops from a member's list all that the new element covers, adds that element, and bounds the
// degree outside it. A member with no other neighbour causes no fill, and is eliminated at once.
func (g *quotientGraph) prune(i, pivot int32) {
	v := &g.nodes[i]
	kept, degree, hash := v.list[:0], 0, uint32(0)
	for _, e := range v.list[:v.elements] {
		if element := &g.nodes[e]; element.outside > 0 {
			kept, degree, hash = append(kept, e), degree+int(element.outside), hash+uint32(e)
		} else {
			element.list, element.size = nil, 0
		}
	}
	elements := len(kept)
	for _, j := range v.list[v.elements:] {
		if other := &g.nodes[j]; other.weight > 0 && other.stamp != g.step {
			kept, degree, hash = append(kept, j), degree+int(other.weight), hash+uint32(j)
		}
	}
	if len(kept) == 0 {
		g.eliminate(i)
		return
	}
	// There is room: the list has lost the pivot or one of the pivot's elements.
	kept = append(kept, pivot)
	kept[elements], kept[len(kept)-1] = pivot, kept[elements]
	v.list, v.elements, v.degree = kept, int32(elements+1), int32(min(int(v.degree), degree))
	v.bucket = int32(hash % uint32(len(g.buckets)))
	v.rival, g.buckets[v.bucket] = g.buckets[v.bucket], i
}

// mergeTwins merges the members whose lists are equal, and empties the hash table.
func (g *quotientGraph) mergeTwins(members []int32) {
	for _, m := range members {
		if g.nodes[m].weight == 0 {
			continue
		}
		bucket := &g.buckets[g.nodes[m].bucket]
		for ; *bucket != none; *bucket = g.nodes[*bucket].rival {
			if v := &g.nodes[*bucket]; v.weight > 0 && v.rival != none {
				g.mergeRivals(v)
			}
		}
	}
}

func (g *quotientGraph) mergeRivals(v *node) {
	g.comparison++
	for _, k := range v.list {
		g.listedBy[k] = g.comparison
	}
	unlisted := func(k int32) bool { return g.listedBy[k] != g.comparison }
	for j := v.rival; j != none; j = g.nodes[j].rival {
		twin := &g.nodes[j]
		if twin.weight > 0 && len(twin.list) == len(v.list) && !slices.ContainsFunc(twin.list, unlisted) {
			v.weight, twin.weight = v.weight+twin.weight, 0
			g.nodes[v.last].follower, v.last = j, twin.last
		}
	}
}

// requeue stores the new element, and queues its members under their new degrees.
func (g *quotientGraph) requeue(pivot int32) {
	members := slices.DeleteFunc(g.members, func(i int32) bool { return g.nodes[i].weight == 0 })
	element := &g.nodes[pivot]
	element.list = append(element.list[:0], members...)
	for _, i := range members {
		element.size += g.nodes[i].weight
	}
	for _, i := range members {
		v := &g.nodes[i]
		v.degree = min(v.degree+element.size, g.remaining) - v.weight
		g.queue.push(i, v.degree)
	}
}

// degreeQueue keeps a doubly linked list of variables for each degree.
type degreeQueue struct {
	head, next, previous []int32
	least                int32
}

func newDegreeQueue(n int) degreeQueue {
	return degreeQueue{head: filled(n, none), next: make([]int32, n), previous: make([]int32, n)}
}

func (q *degreeQueue) push(i, degree int32) {
	q.next[i], q.previous[i] = q.head[degree], none
	if q.next[i] != none {
		q.previous[q.next[i]] = i
	}
	q.head[degree], q.least = i, min(q.least, degree)
}

func (q *degreeQueue) remove(i, degree int32) {
	if q.next[i] != none {
		q.previous[q.next[i]] = q.previous[i]
	}
	if q.previous[i] != none {
		q.next[q.previous[i]] = q.next[i]
	} else {
		q.head[degree] = q.next[i]
	}
}

func (q *degreeQueue) popLeast() int32 {
	for q.head[q.least] == none {
		q.least++
	}
	i := q.head[q.least]
	q.remove(i, q.least)
	return i
}
