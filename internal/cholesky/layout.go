package cholesky

import (
	"cmp"
	"slices"

	"github.com/lmic-lang/lmic/internal/dense"
)

// Factor holds L for one matrix at a time. Its methods allocate nothing large after their first call,
// and must not run concurrently.
type Factor struct {
	threads dense.Threads
	order   []int32 // column j of L belongs to index order[j] of A
	nodes   []supernode
	store   []float64
	slots   []int // where each entry of the pattern lies in store

	// The subtrees are runs of nodes that can be factored side by side; the trunk comes after them.
	subtrees []subtree
	trunk    []int

	floor, substitute []float64 // by column
	permuted          []float64
	workers           []worker
}

// supernode is a run of columns of L, stored by rows: a square with the diagonal block in its lower
// triangle, then the rows below.
type supernode struct {
	shape
	offset  int     // in the store
	below   []int32 // ascending
	updates []update
}

// update says that rows [from, to) below an earlier supernode are columns of this one.
type update struct{ source, from, to int32 }

type subtree struct {
	first, end int
	flops      float64
}

// worker is the scratch space of one thread.
type worker struct {
	position       []int32 // of each row in the supernode at hand
	product, strip []float64
	replaced       int
	failed         bool
}

// NewFactor allocates a factor, which will use the given threads.
func (a *Analysis) NewFactor(t dense.Threads) *Factor {
	n := a.pattern.order()
	f := &Factor{
		threads: t, order: a.graph.order, nodes: make([]supernode, len(a.shapes)),
		floor: make([]float64, n), substitute: make([]float64, n), permuted: make([]float64, n),
		workers: make([]worker, max(t, 1)),
	}
	owner, size := make([]int32, n), 0
	for k, s := range a.shapes {
		f.nodes[k] = supernode{shape: s, offset: size}
		size += s.height * s.width
		for j := s.first; j < s.end(); j++ {
			owner[j] = int32(k)
		}
	}
	f.store = make([]float64, size)
	f.findRows(a.graph, owner)
	f.findUpdates(owner)
	f.findSlots(a.pattern, a.graph.place, owner)
	f.schedule(owner, a.Flops)
	return f
}

// findRows lists the rows of each supernode. Row i reaches every supernode on the paths from its
// entries in A up to i, and the first row below a supernode names its parent.
func (f *Factor) findRows(g ordered, owner []int32) {
	room := make([]int, len(f.nodes))
	for k := range f.nodes {
		room[k] = f.nodes[k].height - f.nodes[k].width
	}
	below := carve[int32](room)
	for i := range int32(len(owner)) {
		for _, neighbour := range g.neighbours[g.order[i]] {
			for k := owner[g.place[neighbour]]; k < owner[i]; k = owner[below[k][0]] {
				if last := len(below[k]) - 1; last >= 0 && below[k][last] == i {
					break
				}
				below[k] = append(below[k], i)
			}
		}
	}
	for k := range f.nodes {
		f.nodes[k].below = below[k]
	}
}

func (f *Factor) findUpdates(owner []int32) {
	each := func(visit func(target int32, u update)) {
		for k := range f.nodes {
			rows := f.nodes[k].below
			for from, to := 0, 0; from < len(rows); from = to {
				for to < len(rows) && owner[rows[to]] == owner[rows[from]] {
					to++
				}
				visit(owner[rows[from]], update{int32(k), int32(from), int32(to)})
			}
		}
	}
	room := make([]int, len(f.nodes))
	each(func(target int32, _ update) { room[target]++ })
	for k, list := range carve[update](room) {
		f.nodes[k].updates = list
	}
	each(func(target int32, u update) { f.nodes[target].updates = append(f.nodes[target].updates, u) })
}

func (f *Factor) findSlots(p Pattern, place, owner []int32) {
	f.slots = make([]int, 0, len(p.Rows))
	for column := range p.order() {
		for _, row := range p.column(column) {
			i, j := max(place[row], place[column]), min(place[row], place[column])
			s := &f.nodes[owner[j]]
			position := int(i) - s.first
			if position >= s.width {
				position, _ = slices.BinarySearch(s.below, i)
				position += s.width
			}
			f.slots = append(f.slots, s.offset+position*s.width+int(j)-s.first)
		}
	}
}

const (
	// nodeFlops is the overhead of one supernode, in operations of the dense kernels.
	nodeFlops = 5000
	// subtreesPerThread is enough pieces to share out evenly.
	subtreesPerThread = 4
	// leastSubtreeFlops is the work that repays handing it to another core.
	leastSubtreeFlops = 1e6
)

// schedule cuts the tree into a trunk and runs of whole subtrees of bounded work.
func (f *Factor) schedule(owner []int32, flops float64) {
	limit := max((flops+nodeFlops*float64(len(f.nodes)))/float64(subtreesPerThread*len(f.workers)), leastSubtreeFlops)
	work := make([]float64, len(f.nodes)) // of the subtree under each node
	parentWork := func(k int) *float64 { return &work[owner[f.nodes[k].below[0]]] }
	for k := range f.nodes {
		if work[k] += f.nodes[k].flops() + nodeFlops; len(f.nodes[k].below) > 0 {
			*parentWork(k) += work[k]
		}
	}
	var run subtree
	endRun := func(end, next int) {
		if run.end = end; run.first < end {
			f.subtrees = append(f.subtrees, run)
		}
		run = subtree{first: next}
	}
	for k := range f.nodes {
		if work[k] > limit {
			f.trunk = append(f.trunk, k)
			endRun(k, k+1)
		} else if len(f.nodes[k].below) == 0 || *parentWork(k) > limit {
			if run.flops += work[k]; run.flops > limit/2 {
				endRun(k+1, k+1)
			}
		}
	}
	endRun(len(f.nodes), 0)
	slices.SortStableFunc(f.subtrees, func(a, b subtree) int { return cmp.Compare(b.flops, a.flops) })
}

// rows returns count rows of a supernode, from the given position down.
func (f *Factor) rows(s *supernode, position, count int) dense.Matrix {
	return dense.Over(count, s.width, f.store[s.offset+position*s.width:])
}

// diagonal returns the diagonal block of a supernode, and panel the rows below it.
func (f *Factor) diagonal(s *supernode) dense.Matrix { return f.rows(s, 0, s.width) }
func (f *Factor) panel(s *supernode) dense.Matrix    { return f.rows(s, s.width, len(s.below)) }

// scratch returns a matrix of undefined content over a buffer, which grows if it must.
func scratch(buffer *[]float64, rows, cols int) dense.Matrix {
	*buffer = slices.Grow((*buffer)[:0], rows*cols)
	return dense.Over(rows, cols, *buffer)
}
