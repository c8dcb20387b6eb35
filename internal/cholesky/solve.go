package cholesky

import "github.com/lmic-lang/lmic/internal/dense"

// narrow is the width up to which plain loops beat a call of the kernels.
const narrow = 6

// Solve overwrites x with A⁻¹·x.
func (f *Factor) Solve(x []float64) {
	f.Forward(x)
	f.Backward(x)
}

// Forward overwrites x with L⁻¹·P·x.
func (f *Factor) Forward(x []float64) {
	copy(f.permuted, x)
	for j, i := range f.order {
		x[j] = f.permuted[i]
	}
	for k := range f.nodes {
		s := &f.nodes[k]
		own := x[s.first:s.end()]
		if s.width <= narrow {
			forwardNarrow(f.store[s.offset:], s.below, own, x)
			continue
		}
		sums := f.permuted[:len(s.below)]
		dense.Trsv(dense.N, f.diagonal(s), own)
		f.threads.Gemv(dense.N, 1, f.panel(s), own, 0, sums)
		for i, row := range s.below {
			x[row] -= sums[i]
		}
	}
}

func forwardNarrow(l []float64, below []int32, own, x []float64) {
	w := len(own)
	for j, v := range own {
		for k, known := range own[:j] {
			v -= l[j*w+k] * known
		}
		v /= l[j*w+j]
		own[j] = v
		for i, row := range below {
			x[row] -= l[(w+i)*w+j] * v
		}
	}
}

// Backward overwrites x with P'·L⁻ᵀ·x.
func (f *Factor) Backward(x []float64) {
	for k := len(f.nodes) - 1; k >= 0; k-- {
		s := &f.nodes[k]
		own := x[s.first:s.end()]
		if s.width <= narrow {
			backwardNarrow(f.store[s.offset:], s.below, own, x)
			continue
		}
		known := f.permuted[:len(s.below)]
		for i, row := range s.below {
			known[i] = x[row]
		}
		f.threads.Gemv(dense.T, -1, f.panel(s), known, 1, own)
		dense.Trsv(dense.T, f.diagonal(s), own)
	}
	copy(f.permuted, x)
	for j, i := range f.order {
		x[i] = f.permuted[j]
	}
}

func backwardNarrow(l []float64, below []int32, own, x []float64) {
	w := len(own)
	for j := w - 1; j >= 0; j-- {
		v := own[j]
		for i, row := range below {
			v -= l[(w+i)*w+j] * x[row]
		}
		for i := j + 1; i < w; i++ {
			v -= l[i*w+j] * own[i]
		}
		own[j] = v / l[j*w+j]
	}
}

// stripCols is the number of right-hand sides that one thread takes at a time: enough to repay the
// walk through the supernodes, and few enough to stay in the cache.
const stripCols = 96

// SolveMatrix overwrites b with A⁻¹·b.
func (f *Factor) SolveMatrix(b dense.Matrix) {
	f.threads.For((b.Cols+stripCols-1)/stripCols, func(worker, strip int) {
		w, left := &f.workers[worker], strip*stripCols
		x := scratch(&w.strip, len(f.order), min(stripCols, b.Cols-left))
		for j, i := range f.order {
			copy(x.Row(j), b.Row(int(i))[left:])
		}
		for k := range f.nodes {
			f.forwardStrip(w, &f.nodes[k], x)
		}
		for k := len(f.nodes) - 1; k >= 0; k-- {
			f.backwardStrip(w, &f.nodes[k], x)
		}
		for j, i := range f.order {
			copy(b.Row(int(i))[left:], x.Row(j))
		}
	})
}

const oneThread dense.Threads = 1

func (f *Factor) forwardStrip(w *worker, s *supernode, x dense.Matrix) {
	own, panel := x.View(s.first, 0, s.width, x.Cols), f.panel(s)
	oneThread.Trsm(dense.Left, dense.N, f.diagonal(s), own)
	if s.width == 1 {
		for i, row := range s.below {
			dense.Axpy(-panel.Data[i], own.Data, x.Row(int(row)))
		}
		return
	}
	sums := scratch(&w.product, len(s.below), x.Cols)
	oneThread.Gemm(dense.N, dense.N, 1, panel, own, 0, sums)
	for i, row := range s.below {
		dense.Axpy(-1, sums.Row(i), x.Row(int(row)))
	}
}

func (f *Factor) backwardStrip(w *worker, s *supernode, x dense.Matrix) {
	own, panel := x.View(s.first, 0, s.width, x.Cols), f.panel(s)
	if s.width == 1 {
		for i, row := range s.below {
			dense.Axpy(-panel.Data[i], x.Row(int(row)), own.Data)
		}
	} else {
		known := scratch(&w.product, len(s.below), x.Cols)
		for i, row := range s.below {
			copy(known.Row(i), x.Row(int(row)))
		}
		oneThread.Gemm(dense.T, dense.N, -1, panel, known, 1, own)
	}
	oneThread.Trsm(dense.Left, dense.T, f.diagonal(s), own)
}
