//go:build !amd64

package kernel

// Multiply computes the product.
func (p *Panel) Multiply() { panelPortable(p, wholeTiles(p)) }

// Solve overwrites B with L⁻¹·B.
func (t *Triangle) Solve() { solvePortable(t) }

// Multiply overwrites B with L·B.
func (t *Triangle) Multiply() { multiplyPortable(t) }

// Run makes the pass. N is not zero.
func (s *Sweep) Run() { sweepPortable(s) }

// Dot returns x'y, over the length of x.
func Dot(x, y []float64) float64 { return dotPortable(x, y) }

// Axpy computes y += alpha·x, over the length of x.
func Axpy(alpha float64, x, y []float64) { axpyPortable(alpha, x, y) }

// Dots computes y += alpha·a·x, for a of len(y)×len(x).
func Dots(alpha float64, a *float64, stride int, x, y []float64) {
	dotsPortable(alpha, a, stride, x, y)
}

// Rotate applies chain[i] to rows i and i+1 of a compact matrix of StripCols columns, for
// i = 0, 1, … in turn. The chain is not empty.
func Rotate(strip *float64, chain []Rotation) { rotatePortable(strip, chain) }

// Transpose writes the transpose of the rows×cols matrix src to dst.
func Transpose(dst *float64, dstRow int, src *float64, srcRow, rows, cols int) {
	transposePortable(dst, dstRow, src, srcRow, rows, cols)
}

func packWhole(dst *float64, w int, src *float64, srcRow, rows, cols int) {
	packPortable(dst, w, src, srcRow, rows, cols)
}
