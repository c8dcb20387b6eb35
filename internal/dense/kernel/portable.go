package kernel

import "unsafe"

// The shape of the part of a product that the portable code keeps in scalar registers.
const (
	portableRows = 4
	portableCols = 2 * 6 // six pairs of columns, one pair at a time
)

// panelPortable computes the columns of p from the given one, which is even.
func panelPortable(p *Panel, from int) {
	// At an edge the last row or column is computed again, and not stored.
	last := p.Rows - 1
	row1, row2, row3 := min(1, last)*p.ARow, min(2, last)*p.ARow, min(3, last)*p.ARow
	for j := from; j < p.Cols; j += 2 {
		b := at(p.B, j/portableCols*p.BTile+j%portableCols)
		col1 := min(1, p.Cols-1-j)
		var s00, s01, s10, s11, s20, s21, s30, s31 float64
		for k := range p.Depth {
			ak, bk := at(p.A, k*p.ACol), at(b, k*p.BRow)
			b0, b1 := *bk, *at(bk, col1)
			s00, s01 = s00+*ak*b0, s01+*ak*b1
			a := *at(ak, row1)
			s10, s11 = s10+a*b0, s11+a*b1
			a = *at(ak, row2)
			s20, s21 = s20+a*b0, s21+a*b1
			a = *at(ak, row3)
			s30, s31 = s30+a*b0, s31+a*b1
		}
		p.storePair(j, &[portableRows][2]float64{{s00, s01}, {s10, s11}, {s20, s21}, {s30, s31}})
	}
}

// storePair finishes columns j and j+1 of C, given those of A·B.
func (p *Panel) storePair(j int, sums *[portableRows][2]float64) {
	for i := range p.Rows {
		cols := p.Cols
		if p.Lower {
			cols -= p.Rows - 1 - i
		}
		for d := range min(2, cols-j) {
			c, v := at(p.C, i*p.CRow+j+d), p.Alpha*sums[i][d]
			if p.Beta != 0 {
				v += p.Beta * *c
			}
			*c = v
		}
	}
}

func solvePortable(t *Triangle) {
	for i := range t.Rows {
		t.addEarlierRows(i, -1)
		t.scaleRow(i)
	}
}

func multiplyPortable(t *Triangle) {
	for i := t.Rows - 1; i >= 0; i-- {
		t.scaleRow(i)
		t.addEarlierRows(i, 1)
	}
}

func (t *Triangle) row(i int) []float64 { return span(t.B, i*t.BRow, t.Cols) }

func (t *Triangle) scaleRow(i int) {
	row := t.row(i)
	for j := range row {
		row[j] *= t.Scale[i]
	}
}

func (t *Triangle) addEarlierRows(i int, sign float64) {
	for k := range i {
		axpyPortable(sign**at(t.L, i*t.LRow+k*t.LCol), t.row(k), t.row(i))
	}
}

func dotPortable(x, y []float64) float64 {
	var s0, s1, s2, s3 float64
	for ; len(x) >= 4 && len(y) >= 4; x, y = x[4:], y[4:] {
		s0, s1, s2, s3 = s0+x[0]*y[0], s1+x[1]*y[1], s2+x[2]*y[2], s3+x[3]*y[3]
	}
	for i, v := range x {
		s0 += v * y[i]
	}
	return (s0 + s1) + (s2 + s3)
}

func axpyPortable(alpha float64, x, y []float64) {
	y = y[:len(x)]
	for i, v := range x {
		y[i] += alpha * v
	}
}

func dotsPortable(alpha float64, a *float64, stride int, x, y []float64) {
	for i := range y {
		y[i] += alpha * dotPortable(x, span(a, i*stride, len(x)))
	}
}

func singleDotsPortable(alpha float64, a *float32, stride int, x []float64, y *float64) {
	for i := range 4 {
		sum := 0.0
		for j, v := range singleSpan(a, i*stride, len(x)) {
			sum += float64(v) * x[j]
		}
		*at(y, i) += alpha * sum
	}
}

func singleAxpysPortable(a *float32, stride int, x *float64, y []float64) {
	for i, xi := range span(x, 0, 4) {
		for j, v := range singleSpan(a, i*stride, len(y)) {
			y[j] += float64(v) * xi
		}
	}
}

func bandPortable(alpha float64, a *float64, stride, n int, x, y *float64) {
	for i := range 4 {
		row := span(a, i*stride, n)
		*at(y, n+i) += alpha * dotPortable(row, span(x, 0, n))
		axpyPortable(alpha**at(x, n+i), row, span(y, 0, n))
	}
}

func exchangePortable(average bool, a, mirror *float64, stride, rows, cols int) {
	for i := range rows {
		for j := range cols {
			p, q := at(a, i*stride+j), at(mirror, j*stride+i)
			if uintptr(unsafe.Pointer(p)) < uintptr(unsafe.Pointer(q)) {
				continue // above the diagonal of a shared block
			}
			ExchangePair(average, p, q)
		}
	}
}

func transposePortable(dst *float64, dstRow int, src *float64, srcRow, rows, cols int) {
	for i := range rows {
		for j := range cols {
			*at(dst, j*dstRow+i) = *at(src, i*srcRow+j)
		}
	}
}

func sweepPortable(s *Sweep) {
	for i := s.Top; i < s.N; i++ {
		row := span(s.A, i*s.ARow, i)
		v, w, u, p := span(s.V, 0, i), span(s.W, 0, i), span(s.U, 0, i), span(s.P, 0, i)
		vi, wi, ui, sum := *at(s.V, i), *at(s.W, i), *at(s.U, i), 0.0
		for j, a := range row {
			a -= vi*w[j] + wi*v[j]
			row[j] = a
			sum += a * u[j]
			p[j] += a * ui
		}
		*at(s.Q, i) = sum
	}
}

func rotatePortable(strip *float64, chain []Rotation) {
	for i, r := range chain {
		x, y := span(strip, i*StripCols, StripCols), span(strip, (i+1)*StripCols, StripCols)
		for j := range x {
			x[j], y[j] = r.C*x[j]+r.S*y[j], r.C*y[j]-r.S*x[j]
		}
	}
}

func packPortable(dst *float64, w int, src *float64, srcRow, rows, cols int) {
	for i := range rows {
		for j := 0; j < cols; j += w {
			n := min(w, cols-j)
			copy(span(dst, j*rows+i*w, n), span(src, i*srcRow+j, n))
		}
	}
}
