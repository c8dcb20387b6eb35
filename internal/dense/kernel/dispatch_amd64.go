package kernel

// The choice is a switch and not a table of functions, so that arguments stay on the stack.

// Multiply computes the product.
func (p *Panel) Multiply() {
	switch active {
	case AVX512:
		panelAVX512(p)
	case AVX2:
		panelAVX2(p)
	default:
		panelPortable(p, 0)
	}
}

// Solve overwrites B with L⁻¹·B.
func (t *Triangle) Solve() {
	switch active {
	case AVX512:
		solveAVX512(t)
	case AVX2:
		solveAVX2(t)
	default:
		solvePortable(t)
	}
}

// Multiply overwrites B with L·B.
func (t *Triangle) Multiply() {
	switch active {
	case AVX512:
		multiplyAVX512(t)
	case AVX2:
		multiplyAVX2(t)
	default:
		multiplyPortable(t)
	}
}

// Run makes the pass. Top is less than N.
func (s *Sweep) Run() {
	switch active {
	case AVX512:
		sweepAVX512(s)
	case AVX2:
		sweepAVX2(s)
	default:
		sweepPortable(s)
	}
}

// Dot returns x'y, over the length of x.
func Dot(x, y []float64) float64 {
	switch active {
	case AVX512:
		return dotAVX512(x, y)
	case AVX2:
		return dotAVX2(x, y)
	default:
		return dotPortable(x, y)
	}
}

// Axpy computes y += alpha·x, over the length of x.
func Axpy(alpha float64, x, y []float64) {
	switch active {
	case AVX512:
		axpyAVX512(alpha, x, y)
	case AVX2:
		axpyAVX2(alpha, x, y)
	default:
		axpyPortable(alpha, x, y)
	}
}

// Dots computes y += alpha·a·x, for a of len(y)×len(x).
func Dots(alpha float64, a *float64, stride int, x, y []float64) {
	switch active {
	case AVX512:
		dotsAVX512(alpha, a, stride, x, y)
	case AVX2:
		dotsAVX2(alpha, a, stride, x, y)
	default:
		dotsPortable(alpha, a, stride, x, y)
	}
}

// SingleDots computes y += alpha·a·x, for a of 4×len(x). The length of x is a multiple of 4.
func SingleDots(alpha float64, a *float32, stride int, x []float64, y *float64) {
	if active < AVX2 {
		singleDotsPortable(alpha, a, stride, x, y)
		return
	}
	singleDotsAVX2(alpha, a, stride, x, y)
}

// SingleAxpys computes y += a'·x, for a of 4×len(y). The length of y is a multiple of 4.
func SingleAxpys(a *float32, stride int, x *float64, y []float64) {
	if active < AVX2 {
		singleAxpysPortable(a, stride, x, y)
		return
	}
	singleAxpysAVX2(a, stride, x, y)
}

// Band takes rows n to n+3 of a symmetric matrix, left of column n, as the 4×n matrix a. It adds to y
// alpha times what they and their mirror image contribute to the product with x.
func Band(alpha float64, a *float64, stride, n int, x, y *float64) {
	switch active {
	case AVX512:
		bandAVX512(alpha, a, stride, n, x, y)
	case AVX2:
		bandAVX2(alpha, a, stride, n, x, y)
	default:
		bandPortable(alpha, a, stride, n, x, y)
	}
}

// Rotate applies chain[i] to rows i and i+1 of a compact matrix of StripCols columns, for
// i = 0, 1, … in turn. The chain is not empty.
func Rotate(strip *float64, chain []Rotation) {
	switch active {
	case AVX512:
		rotateAVX512(strip, chain)
	case AVX2:
		rotateAVX2(strip, chain)
	default:
		rotatePortable(strip, chain)
	}
}

// Transpose writes the transpose of the rows×cols matrix src to dst.
func Transpose(dst *float64, dstRow int, src *float64, srcRow, rows, cols int) {
	r, c := rows&^3, cols&^3
	if active < AVX2 || r == 0 || c == 0 {
		transposePortable(dst, dstRow, src, srcRow, rows, cols)
		return
	}
	transposeAVX2(dst, dstRow, src, srcRow, r, c)
	if c < cols {
		transposePortable(at(dst, c*dstRow), dstRow, at(src, c), srcRow, r, cols-c)
	}
	if r < rows {
		transposePortable(at(dst, r), dstRow, at(src, r*srcRow), srcRow, rows-r, cols)
	}
}

// Exchange swaps the rows×cols matrix a with the transpose of mirror, or gives both their average.
// They are parts of one matrix, a in its lower triangle but for at most one diagonal block of 4×4.
// Rows and cols are multiples of 4.
func Exchange(average bool, a, mirror *float64, stride, rows, cols int) {
	switch {
	case active < AVX2:
		exchangePortable(average, a, mirror, stride, rows, cols)
	case average:
		averageAVX2(a, mirror, stride, rows, cols)
	default:
		swapAVX2(a, mirror, stride, rows, cols)
	}
}

func packWhole(dst *float64, w int, src *float64, srcRow, rows, cols int) {
	switch active {
	case AVX512:
		packAVX512(dst, w, src, srcRow, rows, cols)
	case AVX2:
		packAVX2(dst, w, src, srcRow, rows, cols)
	default:
		packPortable(dst, w, src, srcRow, rows, cols)
	}
}
