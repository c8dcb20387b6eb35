package presolve

import (
	"container/heap"
	"math"
	"slices"
)

const (
	// cancelled: a sum this small against its addends is what rounding leaves of zero.
	cancelled = 4e-15
	// reliable: a sum this large against its addends keeps enough digits to serve as a pivot, or to
	// show that constraints contradict each other.
	reliable = 1e-9
)

// equation is an entry of a block that must vanish.
type equation struct {
	form
	place
	redundant bool // it follows from the equations before it
}

// echelon is Gaussian elimination on sparse equations, one at a time.
type echelon struct {
	equations []equation
	rows      []pivotRow
	rowOf     []int // by unknown: the row that has it as pivot, or −1
	work      int   // parts handled so far

	sum, size []float64 // scatter space: an accumulated coefficient and the size of its addends
}

// pivotRow is equations[source] − Σ steps. It holds no pivot of an earlier row.
type pivotRow struct {
	form
	pivot  part
	source int
	steps  []part // multiples of earlier rows
}

// remainder is a form with multiples of the rows taken off until it holds no pivot.
type remainder struct {
	form
	steps        []part
	constantSize float64 // of the addends of the constant
	shaky        bool    // every coefficient is mostly cancellation
}

func newEchelon(unknowns int) *echelon {
	return &echelon{rowOf: slices.Repeat([]int{-1}, unknowns), sum: make([]float64, unknowns), size: make([]float64, unknowns)}
}

// reduce eliminates the pivots from f. The parts of the remainder are distinct and sorted.
func (e *echelon) reduce(f form) remainder {
	var (
		r       = remainder{shaky: true}
		touched []int
		pending intHeap
	)
	scatter := func(scale float64, g form) {
		e.work += len(g.parts) + 1
		for _, p := range g.parts {
			v := scale * p.value
			if e.size[p.index] == 0 && v != 0 {
				touched = append(touched, p.index)
				if row := e.rowOf[p.index]; row >= 0 {
					heap.Push(&pending, row)
				}
			}
			e.sum[p.index] += v
			e.size[p.index] += math.Abs(v)
		}
		r.constant += scale * g.constant
		r.constantSize += math.Abs(scale * g.constant)
	}
	scatter(1, f)
	for len(pending) > 0 {
		k := heap.Pop(&pending).(int)
		row := &e.rows[k]
		if at := row.pivot.index; math.Abs(e.sum[at]) > cancelled*e.size[at] {
			multiple := e.sum[at] / row.pivot.value
			r.steps = append(r.steps, part{k, multiple})
			scatter(-multiple, row.form)
		}
	}
	slices.Sort(touched)
	for _, at := range touched {
		if v := math.Abs(e.sum[at]); e.rowOf[at] < 0 && v > cancelled*e.size[at] {
			r.parts = append(r.parts, part{at, e.sum[at]})
			r.shaky = r.shaky && v < reliable*e.size[at]
		}
		e.sum[at], e.size[at] = 0, 0
	}
	return r
}

// pivotOn makes the remainder of the last equation a row, with its largest coefficient as pivot.
func (e *echelon) pivotOn(r remainder) {
	pivot := r.parts[0]
	for _, p := range r.parts {
		if math.Abs(p.value) >= math.Abs(pivot.value) {
			pivot = p
		}
	}
	e.rowOf[pivot.index] = len(e.rows)
	e.rows = append(e.rows, pivotRow{r.form, pivot, len(e.equations) - 1, r.steps})
}

// combination rewrites multiples of rows as multiples of the equations as given.
func (e *echelon) combination(steps []part) (multiples []part) {
	weight := map[int]float64{}
	var pending intHeap // negated, so that later rows come first
	add := func(scale float64, steps []part) {
		e.work += len(steps)
		for _, s := range steps {
			if _, seen := weight[s.index]; !seen {
				heap.Push(&pending, -s.index)
			}
			weight[s.index] += scale * s.value
		}
	}
	add(1, steps)
	for len(pending) > 0 {
		k := -heap.Pop(&pending).(int)
		multiples = append(multiples, part{e.rows[k].source, weight[k]})
		add(-weight[k], e.rows[k].steps)
	}
	return multiples
}

// confirms rechecks, on the equations as given, that f − Σ multiples does not depend on y.
func (e *echelon) confirms(f form, multiples []part) bool {
	// Elimination may lose a few digits that the short sums of reduce do not see.
	const tolerance = 1e-13
	sum, size := map[int]float64{}, map[int]float64{}
	add := func(scale float64, g form) {
		e.work += len(g.parts)
		for _, p := range g.parts {
			sum[p.index] += scale * p.value
			size[p.index] += math.Abs(scale * p.value)
		}
	}
	add(1, f)
	for _, m := range multiples {
		add(-m.value, e.equations[m.index].form)
	}
	for at, v := range sum {
		if math.Abs(v) > tolerance*size[at] {
			return false
		}
	}
	return true
}

// solve recomputes the pivots of y from the other unknowns, so that the equations hold to rounding.
// For a ray the constants are left out.
func (e *echelon) solve(y []float64, ray bool) {
	for _, row := range slices.Backward(e.rows) {
		rest := row.constant
		if ray {
			rest = 0
		}
		for _, p := range row.parts {
			if p.index != row.pivot.index {
				rest += p.value * y[p.index]
			}
		}
		y[row.pivot.index] = 0 - rest/row.pivot.value // 0 − x, unlike −x, is never −0
	}
}

// intHeap is a min-heap for container/heap.
type intHeap []int

func (h intHeap) Len() int           { return len(h) }
func (h intHeap) Less(i, j int) bool { return h[i] < h[j] }
func (h intHeap) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *intHeap) Push(x any)        { *h = append(*h, x.(int)) }

func (h *intHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
