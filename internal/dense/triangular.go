package dense

import "github.com/lmic-lang/lmic/internal/dense/kernel"

// Trsm overwrites b with op(l)⁻¹·b or b·op(l)⁻¹. Only the lower triangle of l is read.
func (t Threads) Trsm(side Side, op Op, l, b Matrix) {
	triangular{side: side, op: op, solve: true}.run(t, l, b)
}

// Trmm overwrites b with op(l)·b or b·op(l). Only the lower triangle of l is read.
func (t Threads) Trmm(side Side, op Op, l, b Matrix) {
	triangular{side: side, op: op}.run(t, l, b)
}

const (
	// leafOrder is the order up to which a triangle is not split: it fits in scratch space, and with
	// leafCols right-hand sides it stays in the second-level cache.
	leafOrder = 8 * grain
	leafCols  = 4 * grain
)

// triangular is a kind of call of Trsm or Trmm.
type triangular struct {
	side  Side
	op    Op
	solve bool
}

// sides returns the right-hand sides from the given one on: columns of b if the factor stands on the
// left, otherwise rows.
func (k triangular) sides(b Matrix, first, count int) Matrix {
	n, _ := b.shape(Op(k.side))
	return b.part(Op(k.side), 0, first, n, count)
}

func (k triangular) run(t Threads, l, b Matrix) {
	n, count := b.shape(Op(k.side))
	mustFit(n == l.order())
	if n == 0 || count == 0 {
		return
	}
	t = t.worth(float64(n) * float64(n) * float64(count))
	if t > 1 && count >= int(t)*grain {
		k.parallel(t, l, b, count)
	} else {
		k.recurse(t, l, b)
	}
}

// parallel shares out the right-hand sides, which are independent.
func (k triangular) parallel(t Threads, l, b Matrix, count int) {
	share := roundUp(ceilDiv(count, int(t)), kernel.MaxTileRows)
	if l.Rows <= leafOrder {
		share = min(share, leafCols)
	}
	t.For(ceilDiv(count, share), func(_, i int) {
		k.recurse(1, l, k.sides(b, i*share, min(share, count-i*share)))
	})
}

// recurse halves the triangle, which leaves most of the work to Gemm. The block l21 carries one half
// of b, the source, into the other: after the source is solved for, or before it is multiplied.
func (k triangular) recurse(t Threads, l, b Matrix) {
	if l.Rows <= leafOrder {
		k.leaf(l, b)
		return
	}
	lSource, l21, lTarget := l.quarters()
	across := Op(k.side)
	_, count := b.shape(across)
	source, target := b.part(across, 0, 0, l21.Cols, count), b.part(across, l21.Cols, 0, l21.Rows, count)
	if k.op != across {
		lSource, lTarget, source, target = lTarget, lSource, target, source
	}
	carry := func(sign float64) {
		if k.side == Left {
			t.Gemm(k.op, N, sign, l21, source, 1, target)
		} else {
			t.Gemm(N, k.op, sign, source, l21, 1, target)
		}
	}
	if k.solve {
		k.recurse(t, lSource, source)
		carry(-1)
		k.recurse(t, lTarget, target)
	} else {
		k.recurse(t, lTarget, target)
		carry(1)
		k.recurse(t, lSource, source)
	}
}

// leaf brings the right-hand sides into the columns of a compact matrix, unless they are so already:
// b·op(l) is the transpose of op(l)'·b'.
func (k triangular) leaf(l, b Matrix) {
	n, count := b.shape(Op(k.side))
	if k.side == Left && n*b.Stride <= inPlaceEntries {
		k.byTiles(k.op, &l, &b)
		return
	}
	s := getScratch()
	defer s.release()
	for first := 0; first < count; first += leafCols {
		cols := min(leafCols, count-first)
		part, x := k.sides(b, first, cols), s.matrix(n, cols)
		if k.side == Left {
			x.CopyFrom(part)
			k.byTiles(k.op, &l, &x)
			part.CopyFrom(x)
		} else {
			x.CopyTransposed(part)
			k.byTiles(!k.op, &l, &x)
			part.CopyTransposed(x)
		}
	}
}

// byTiles applies op(l) or its inverse from the left, one row of tiles at a time.
func (k triangular) byTiles(op Op, l, b *Matrix) {
	height, _ := kernel.Tile()
	first, step := 0, height
	if k.solve == bool(op) {
		first, step = (l.Rows-1)/height*height, -height
	}
	for i := first; 0 <= i && i < l.Rows; i += step {
		rows := min(height, l.Rows-i)
		if k.solve {
			addOffDiagonal(-1, op, l, b, i, rows)
			diagonalTile(true, op, l, b, i, rows, 0, b.Cols)
		} else {
			diagonalTile(false, op, l, b, i, rows, 0, b.Cols)
			addOffDiagonal(1, op, l, b, i, rows)
		}
	}
}

// addOffDiagonal adds to the given rows of b, from row i on, what the other rows contribute to
// sign·op(l)·b.
func addOffDiagonal(sign float64, op Op, l, b *Matrix, i, rows int) {
	from, to := 0, i
	if op == T {
		from, to = i+rows, l.Rows
	}
	if from == to {
		return
	}
	var p kernel.Panel
	p.Rows, p.Cols, p.Depth, p.Alpha, p.Beta = rows, b.Cols, to-from, sign, 1
	p.ARow, p.ACol = l.steps(op)
	p.A = &l.Data[i*p.ARow+from*p.ACol]
	multiplyRows(&p, b, from, b, i, 0)
}

// multiplyRows runs p with an unpacked B from b(k, j) on, and C from c(i, j) on.
func multiplyRows(p *kernel.Panel, b *Matrix, k int, c *Matrix, i, j int) {
	_, p.BTile = kernel.Tile()
	p.B, p.BRow, p.C, p.CRow = b.ptr(k, j), b.Stride, c.ptr(i, j), c.Stride
	p.Multiply()
}

// diagonalTile applies the diagonal tile of op(l) at row i, or its inverse, to the rows×cols part of b
// from b(i, j) on. An upper triangle is a lower one read backwards.
func diagonalTile(solve bool, op Op, l, b *Matrix, i, rows, j, cols int) {
	var t kernel.Triangle
	t.Rows, t.Cols, t.LRow, t.LCol, t.BRow = rows, cols, l.Stride, 1, b.Stride
	if op == T {
		i += rows - 1
		t.LRow, t.LCol, t.BRow = -1, -l.Stride, -b.Stride
	}
	t.L, t.B = l.ptr(i, i), b.ptr(i, j)
	for r := range rows {
		t.Scale[r] = l.Data[i*(l.Stride+1)+r*(t.LRow+t.LCol)]
		if solve {
			t.Scale[r] = 1 / t.Scale[r]
		}
	}
	if solve {
		t.Solve()
	} else {
		t.Multiply()
	}
}
