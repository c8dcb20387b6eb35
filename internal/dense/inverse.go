package dense

import "github.com/lmic-lang/lmic/internal/dense/kernel"

// CholeskyInverse overwrites the factor l with both triangles of (l·l')⁻¹.
func (t Threads) CholeskyInverse(l Matrix) {
	t.InvertLower(l)
	t.gramLower(l)
	MirrorLower(l)
}

// InvertLower overwrites the lower triangle of l with that of l⁻¹, and touches nothing else.
func (t Threads) InvertLower(l Matrix) {
	if l.order() <= leafOrder {
		invertLeaf(l)
		return
	}
	// The corner of the inverse is −l22⁻¹·l21·l11⁻¹.
	l11, l21, l22 := l.quarters()
	t.Trsm(Right, N, l11, l21)
	t.Trsm(Left, N, l22, l21)
	for i := range l21.Rows {
		rescale(-1, l21.Row(i))
	}
	t.InvertLower(l11)
	t.InvertLower(l22)
}

// invertLeaf solves l·w = I, for only those columns of each row of tiles that are not zero.
func invertLeaf(l Matrix) {
	s := getScratch()
	defer s.release()
	n := l.Rows
	w := s.matrix(n, n)
	clear(w.Data)
	for i := range n {
		w.Set(i, i, 1)
	}
	height, width := kernel.Tile()
	for i := 0; i < n; i += height {
		rows := min(height, n-i)
		for j := 0; j < i; j += width {
			var p kernel.Panel
			p.Rows, p.Cols, p.Depth, p.Alpha = rows, min(width, i-j), i-j, -1
			p.A, p.ARow, p.ACol = l.ptr(i, j), l.Stride, 1
			multiplyRows(&p, &w, j, &w, i, j)
		}
		diagonalTile(true, N, &l, &w, i, rows, 0, i+rows)
	}
	copyLower(l, w)
}

// gramLower overwrites the lower triangular w with the lower triangle of w'·w.
func (t Threads) gramLower(w Matrix) {
	if w.Rows <= leafOrder {
		gramLeaf(w)
		return
	}
	w11, w21, w22 := w.quarters()
	t.gramLower(w11)
	t.Syrk(T, 1, w21, 1, w11)
	t.Trmm(Left, T, w22, w21)
	t.gramLower(w22)
}

// gramLeaf works on a copy with explicit zeros. Row i of the result needs only the rows from i on.
func gramLeaf(w Matrix) {
	s := getScratch()
	defer s.release()
	n := w.Rows
	full := s.matrix(n, n)
	clear(full.Data)
	copyLower(full, w)
	height, _ := kernel.Tile()
	for i := 0; i < n; i += height {
		var p kernel.Panel
		p.Rows, p.Depth, p.Alpha, p.Lower = min(height, n-i), n-i, 1, true
		p.Cols, p.A, p.ARow, p.ACol = i+p.Rows, full.ptr(i, i), 1, full.Stride
		multiplyRows(&p, &full, i, &w, i, 0)
	}
}

func copyLower(dst, src Matrix) {
	for i := range src.Rows {
		copy(dst.Row(i), src.Row(i)[:i+1])
	}
}
