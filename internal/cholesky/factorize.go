package cholesky

import "github.com/lmic-lang/lmic/internal/dense"

// Guard is the treatment of small pivots. A pivot L(j, j)² that is not above Floor·A(j, j) becomes
// Substitute·A(j, j), with 1 in place of an A(j, j) that is not positive. A huge Substitute makes the
// solves leave that unknown at zero. With the zero Guard, a pivot that is not positive is a failure.
type Guard struct{ Floor, Substitute float64 }

// Factorize factors the matrix whose entries, in the order of the pattern's Rows, are values. It returns
// the number of pivots that the guard replaced, and whether all were then positive and finite.
func (f *Factor) Factorize(values []float64, guard Guard) (replaced int, ok bool) {
	f.load(values, guard)
	for i := range f.workers {
		f.workers[i].replaced, f.workers[i].failed = 0, false
	}
	f.threads.For(len(f.subtrees), func(worker, i int) {
		for k := f.subtrees[i].first; k < f.subtrees[i].end; k++ {
			f.finish(1, &f.workers[worker], &f.nodes[k])
		}
	})
	for _, k := range f.trunk {
		f.finish(f.threads, &f.workers[0], &f.nodes[k])
	}
	for i := range f.workers {
		if f.workers[i].failed {
			return 0, false
		}
		replaced += f.workers[i].replaced
	}
	return replaced, true
}

func (f *Factor) load(values []float64, guard Guard) {
	clear(f.store)
	for k, slot := range f.slots {
		f.store[slot] += values[k]
	}
	for k := range f.nodes {
		s := &f.nodes[k]
		for j := range s.width {
			d := f.store[s.offset+j*(s.width+1)]
			if d <= 0 {
				d = 1
			}
			f.floor[s.first+j], f.substitute[s.first+j] = guard.Floor*d, guard.Substitute*d
		}
	}
}

// finish subtracts from a supernode what the columns to its left contribute, and factors it.
func (f *Factor) finish(t dense.Threads, w *worker, s *supernode) {
	if w.failed {
		return
	}
	if len(s.updates) > 0 {
		w.locate(s, len(f.order))
	}
	for _, u := range s.updates {
		f.subtract(t, w, s, u)
	}
	diagonal := f.diagonal(s)
	replaced, ok := t.CholeskyGuarded(diagonal, f.floor[s.first:s.end()], f.substitute[s.first:s.end()])
	w.replaced, w.failed = w.replaced+replaced, !ok
	if panel := f.panel(s); s.width == 1 {
		for i := range panel.Data {
			panel.Data[i] /= diagonal.Data[0]
		}
	} else {
		t.Trsm(dense.Right, dense.T, diagonal, panel)
	}
}

func (w *worker) locate(s *supernode, n int) {
	if w.position == nil {
		w.position = make([]int32, n)
	}
	for j := range s.width {
		w.position[s.first+j] = int32(j)
	}
	for i, row := range s.below {
		w.position[row] = int32(s.width + i)
	}
}

// scalarProducts is the number of multiplications below which plain loops beat a call of the kernels.
const scalarProducts = 128

// subtract takes the lower trapezoid of a·b' from the target, where a is the source's rows from
// u.from down, and b those of them that are columns of the target.
func (f *Factor) subtract(t dense.Threads, w *worker, target *supernode, u update) {
	source := &f.nodes[u.source]
	rows, cols := source.below[u.from:], source.below[u.from:u.to]
	a, c := f.rows(source, source.width+int(u.from), len(rows)), f.rows(target, 0, target.height)
	if source.width == 1 || len(rows)*len(cols)*source.width < scalarProducts {
		w.subtractScalar(&c, &a, rows, cols, target.first)
		return
	}
	b, top := a.View(0, 0, len(cols), a.Cols), int(w.position[rows[0]])
	if int(w.position[rows[len(rows)-1]]) == top+len(rows)-1 { // no gaps: nothing to scatter
		t.GemmLower(dense.N, dense.T, -1, a, b, 1, c.View(top, top, len(rows), len(cols)))
		return
	}
	product := scratch(&w.product, len(rows), len(cols))
	t.GemmLower(dense.N, dense.T, 1, a, b, 0, product)
	adjacent := int(cols[len(cols)-1]-cols[0]) == len(cols)-1
	for i, row := range rows {
		from, to := product.Row(i)[:min(i+1, len(cols))], c.Row(int(w.position[row]))
		if adjacent && len(from) > narrow {
			dense.Axpy(-1, from, to[top:])
			continue
		}
		for j, v := range from {
			to[int(cols[j])-target.first] -= v
		}
	}
}

func (w *worker) subtractScalar(c, a *dense.Matrix, rows, cols []int32, first int) {
	width := a.Cols
	for i, row := range rows {
		to, reached := c.Row(int(w.position[row])), cols[:min(i+1, len(cols))]
		for k, v := range a.Row(i) {
			for j, col := range reached {
				to[int(col)-first] -= v * a.Data[j*width+k]
			}
		}
	}
}
