//go:build !amd64

package kernel

// Multiply computes the product.
func (p *Panel) Multiply() { panelPortable(p, wholeTiles(p)) }

// Solve overwrites B with L⁻¹·B.
func (t *Triangle) Solve() { solvePortable(t) }

// Multiply overwrites B with L·B.
func (t *Triangle) Multiply() { multiplyPortable(t) }

// Run makes the pass. Top is less than N.
func (s *Sweep) Run() { sweepPortable(s) }

// Dot returns x'y, over the length of x.
func Dot(x, y []float64) float64 { return dotPortable(x, y) }

// Axpy computes y += alpha·x, over the length of x.
func Axpy(alpha float64, x, y []float64) { axpyPortable(alpha, x, y) }

// Dots computes y += alpha·a·x, for a of len(y)×len(x).
func Dots(alpha float64, a *float64, stride int, x, y []float64) {
	dotsPortable(alpha, a, stride, x, y)
}

// SingleDots computes y += alpha·a·x, for a of 4×len(x). The length of x is a multiple of 4.
func SingleDots(alpha float64, a *float32, stride int, x []float64, y *float64) {
	singleDotsPortable(alpha, a, stride, x, y)
}

// SingleAxpys computes y += a'·x, for a of 4×len(y). The length of y is a multiple of 4.
func SingleAxpys(a *float32, stride int, x *float64, y []float64) {
	singleAxpysPortable(a, stride, x, y)
}

// Band takes rows n to n+3 of a symmetric matrix, left of column n, as the 4×n matrix a. It adds to y
// alpha times what they and their mirror image contribute to the product with x.
func Band(alpha float64, a *float64, stride, n int, x, y *float64) {
	bandPortable(alpha, a, stride, n, x, y)
}

// Rotate applies chain[i] to rows i and i+1 of a compact matrix of StripCols columns, for
// i = 0, 1, … in turn. The chain is not empty.
func Rotate(strip *float64, chain []Rotation) { rotatePortable(strip, chain) }

// Transpose writes the transpose of the rows×cols matrix src to dst.
func Transpose(dst *float64, dstRow int, src *float64, srcRow, rows, cols int) {
	transposePortable(dst, dstRow, src, srcRow, rows, cols)
}

// Exchange swaps the rows×cols matrix a with the transpose of mirror, or gives both their average.
// They are parts of one matrix, a in its lower triangle but for at most one diagonal block of 4×4.
// Rows and cols are multiples of 4.
func Exchange(average bool, a, mirror *float64, stride, rows, cols int) {
	exchangePortable(average, a, mirror, stride, rows, cols)
}

func packWhole(dst *float64, w int, src *float64, srcRow, rows, cols int) {
	packPortable(dst, w, src, srcRow, rows, cols)
}
