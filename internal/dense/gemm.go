package dense

import "github.com/lmic-lang/lmic/internal/dense/kernel"

// Gemm computes c = alpha·op(a)·op(b) + beta·c. If beta is zero, c is not read.
func (t Threads) Gemm(opA, opB Op, alpha float64, a, b Matrix, beta float64, c Matrix) {
	p := product{opA: opA, opB: opB, alpha: alpha, beta: beta, a: a, b: b, c: c}
	p.run(t)
}

// GemmLower is Gemm on the lower triangle of c, whose other entries are untouched. c may have more
// rows than columns.
func (t Threads) GemmLower(opA, opB Op, alpha float64, a, b Matrix, beta float64, c Matrix) {
	mustFit(c.Rows >= c.Cols)
	p := product{opA: opA, opB: opB, alpha: alpha, beta: beta, a: a, b: b, c: c, lower: true}
	p.run(t)
}

// Syrk computes the lower triangle of c = alpha·op(a)·op(a)' + beta·c.
func (t Threads) Syrk(op Op, alpha float64, a Matrix, beta float64, c Matrix) {
	t.GemmLower(op, !op, alpha, a, a, beta, c)
}

// Mul returns op(a)·op(b) as a new matrix.
func (t Threads) Mul(opA, opB Op, a, b Matrix) Matrix {
	rows, _ := a.shape(opA)
	_, cols := b.shape(opB)
	c := New(rows, cols)
	t.Gemm(opA, opB, 1, a, b, 0, c)
	return c
}

const (
	// An operand that spans at most inPlaceEntries is close enough to the core to be used unpacked.
	inPlaceEntries = 80 * 80
	// streamDepth is how many rows of a large unpacked B are read side by side: as many streams as
	// the processor's prefetcher follows.
	streamDepth = 16
	// tasksPerThread evens out the load when threads start late or tasks differ in size.
	tasksPerThread = 2
	// minTaskRows is the height of c that repays packing its own copy of B.
	minTaskRows = 4 * grain
)

// product is one call of Gemm or GemmLower.
type product struct {
	opA, opB    Op
	lower       bool
	alpha, beta float64
	a, b, c     Matrix
	depth       int
}

// region is the rows [top, bottom) and columns [left, right) of c. It starts between tiles.
type region struct{ top, bottom, left, right int }

func (p *product) run(t Threads) {
	m, k := p.a.shape(p.opA)
	kb, n := p.b.shape(p.opB)
	mc, nc := p.c.shape(N)
	mustFit(m == mc && n == nc && k == kb)
	p.depth = k
	switch {
	case m == 0 || n == 0:
	case k == 0 || p.alpha == 0:
		p.scaleOnly()
	case p.opB == N && k*max(p.a.Stride, p.b.Stride) <= inPlaceEntries && m*n <= inPlaceEntries:
		p.multiply(region{0, m, 0, n}, 0, k, p.inPlaceB(0, 0), nil)
	case p.asGemv(t):
	default:
		flops := float64(m) * float64(n) * float64(k+streamDepth)
		if !p.lower {
			flops *= 2
		}
		if t = t.worth(flops); t > 1 {
			p.parallel(t)
		} else {
			p.compute(region{0, m, 0, n})
		}
	}
}

func (p *product) scaleOnly() {
	for i := range p.c.Rows {
		row := p.c.Row(i)
		if p.lower {
			row = row[:min(i+1, len(row))]
		}
		rescale(p.beta, row)
	}
}

// asGemv computes a product with one contiguous row or column, and reports whether it is one.
func (p *product) asGemv(t Threads) bool {
	_, aCol := p.a.steps(p.opA)
	bRow, _ := p.b.steps(p.opB)
	switch {
	case p.c.Rows == 1 && aCol == 1:
		t.Gemv(!p.opB, p.alpha, p.b, p.a.Data[:p.depth], p.beta, p.c.Row(0))
	case p.c.Cols == 1 && bRow == 1 && p.c.Stride == 1:
		t.Gemv(p.opA, p.alpha, p.a, p.b.Data[:p.depth], p.beta, p.c.Data[:p.c.Rows])
	default:
		return false
	}
	return true
}

// parallel cuts c into regions that share nothing. Columns are cut first, since a cut across the
// rows has B packed twice.
func (p *product) parallel(t Threads) {
	shared := *p // only this copy moves to the heap
	m, n := p.c.Rows, p.c.Cols
	tasks := int(t) * tasksPerThread
	stripes := roundUp(ceilDiv(n, blockCols), int(t))
	if p.lower {
		stripes = max(stripes, tasks)
	}
	width := max(roundUp(ceilDiv(n, stripes), grain), 2*grain)
	stripes = ceilDiv(n, width)
	height := m
	if stripes < int(t) || stripes%int(t) != 0 && stripes < tasks {
		height = max(roundUp(ceilDiv(m, int(t)), grain), minTaskRows)
	}
	bands := ceilDiv(m, height)
	t.For(stripes*bands, func(_, i int) {
		top, left := i%bands*height, i/bands*width
		shared.compute(region{top, min(top+height, m), left, min(left+width, n)})
	})
}

// compute finishes a region of c on one thread.
func (p *product) compute(r region) {
	tileRows, _ := kernel.Tile()
	if p.opB == N && r.bottom-r.top <= tileRows && !p.lower {
		// Each entry of B is used once, so packing it would only add a copy.
		for k := 0; k < p.depth; k += streamDepth {
			p.multiply(r, k, min(streamDepth, p.depth-k), p.inPlaceB(k, r.left), nil)
		}
		return
	}
	s := getScratch()
	defer s.release()
	depth := evenly(p.depth, blockDepth, 4)
	// A shallow product is bound by the traffic of c, which is best walked in long rows.
	width := evenly(r.right-r.left, len(s.b)/depth/grain*grain, grain)
	for left := r.left; left < r.right; left += width {
		block := region{r.top, r.bottom, left, min(left+width, r.right)}
		if p.lower {
			block.top, block.right = max(block.top, left), min(block.right, r.bottom)
		}
		for k := 0; k < p.depth && block.top < block.bottom; k += depth {
			d := min(depth, p.depth-k)
			p.multiply(block, k, d, pack(s.b[:], p.opB, p.b.part(p.opB, k, left, d, block.right-left)), s)
		}
	}
}

// tiled is a part of op(b) as kernel.Panel reads it.
type tiled struct {
	first     *float64
	row, tile int
}

func (p *product) inPlaceB(k, j int) tiled {
	_, tileCols := kernel.Tile()
	return tiled{p.b.ptr(k, j), p.b.Stride, tileCols}
}

// pack copies op(b) to dst, one contiguous column of tiles after another.
func pack(dst []float64, op Op, b Matrix) tiled {
	_, w := kernel.Tile()
	depth, cols := b.shape(op)
	dst = dst[:depth*roundUp(cols, w)]
	if op == T {
		for j := 0; j < cols; j += w {
			kernel.Transpose(&dst[j*depth], w, b.ptr(j, 0), b.Stride, min(w, cols-j), depth)
		}
	} else {
		kernel.Pack(&dst[0], w, &b.Data[0], b.Stride, depth, cols)
	}
	return tiled{&dst[0], w, depth * w}
}

// multiply adds the terms k to k+depth of the product to a region of c. With scratch space, it packs
// a large transposed A, whose rows of tiles would each take a little from many pages.
func (p *product) multiply(r region, k, depth int, b tiled, s *scratch) {
	tileRows, tileCols := kernel.Tile()
	var panel kernel.Panel
	panel.Depth, panel.Alpha, panel.Beta, panel.CRow = depth, p.alpha, 1, p.c.Stride
	panel.B, panel.BRow, panel.BTile = b.first, b.row, b.tile
	if k == 0 {
		panel.Beta = p.beta
	}
	aRow, aCol := p.a.steps(p.opA)
	panel.ARow, panel.ACol = aRow, aCol
	packA := s != nil && p.opA == T && depth*aCol > inPlaceEntries && r.right-r.left > tileCols
	for i := r.top; i < r.bottom; i += tileRows {
		panel.A = &p.a.Data[i*aRow+k*aCol]
		if packA {
			within := (i - r.top) % blockRows
			if within == 0 {
				kernel.Pack(&s.a[0], tileRows, panel.A, aCol, depth, min(blockRows, r.bottom-i))
			}
			panel.A, panel.ACol = &s.a[within*depth], tileRows
		}
		panel.Rows, panel.Cols, panel.C = min(tileRows, r.bottom-i), r.right-r.left, p.c.ptr(i, r.left)
		if panel.Lower = p.lower && i < r.right; panel.Lower {
			multiplyAtDiagonal(&panel, i, r)
		} else {
			panel.Multiply()
		}
	}
}

// multiplyAtDiagonal computes the row of tiles that meets the diagonal at row i.
func multiplyAtDiagonal(panel *kernel.Panel, i int, r region) {
	rows := panel.Rows
	panel.Rows = min(rows, r.right-i)
	panel.Cols = i + panel.Rows - r.left
	panel.Multiply()
	if below := rows - panel.Rows; below > 0 { // c is tall, and its diagonal ends within this tile
		panel.SkipRows(panel.Rows)
		panel.Rows, panel.Lower = below, false
		panel.Multiply()
	}
}
