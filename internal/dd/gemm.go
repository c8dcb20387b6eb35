package dd

import "github.com/lmic-lang/lmic/internal/dense"

// Update says what Gemm does with a product.
type Update int

// The updates.
const (
	Assign   Update = iota // c = a·b
	Increase               // c += a·b
	Decrease               // c −= a·b
)

const (
	// panelDepth rows of one strip of b, in both planes, fill half of a 32 KiB first-level cache.
	panelDepth = 128
	// panelRows is the height of the part of c that one thread takes at a time.
	panelRows = 64
	// threadedWork is the number of multiplications, some 100 µs, from which threads pay.
	threadedWork = 1 << 20
)

// GemmError returns γ such that an entry of a Gemm with inner dimension k is off by at most
// γ·S, with S = |c| + Σ|a.Hi|·|b.Hi|, if nothing overflows or underflows.
//
// Step j of Accumulator.AddProduct forms a correction of at most 5u·S with five roundings, and adds
// it to a carry of at most (j+4)·u·S with one more. With the dropped products a.Lo·b.Lo, that sums
// to less than (k²/2 + 32k)·u²·S.
func GemmError(k int) float64 {
	n := float64(k + 32)
	return n * n * 0x1p-106
}

// Gemm updates c with op(a)·b. No operand may overlap c, except that b may be c if it has one row.
func Gemm(t dense.Threads, u Update, op dense.Op, a, b, c Matrix) {
	if t <= 1 || c.Rows*c.Cols*b.Rows < threadedWork {
		gemm(u, op, &a, &b, &c, part{rows: c.Rows, cols: c.Cols})
		return
	}
	gemmThreaded(t, u, op, a, b, c)
}

// part is a rectangle of a matrix.
type part struct{ row, col, rows, cols int }

func gemmThreaded(t dense.Threads, u Update, op dense.Op, a, b, c Matrix) {
	down, across := (c.Rows+panelRows-1)/panelRows, (c.Cols+panelRows-1)/panelRows
	t.For(down*across, func(_, k int) {
		i, j := k/across*panelRows, k%across*panelRows
		gemm(u, op, &a, &b, &c, part{i, j, min(panelRows, c.Rows-i), min(panelRows, c.Cols-j)})
	})
}

func gemm(u Update, op dense.Op, a, b, c *Matrix, p part) {
	if p.rows == 0 || p.cols == 0 {
		return
	}
	if b.Rows == 0 && u == Assign {
		c.CopyFrom(New(c.Rows, c.Cols))
	}
	k := panel{rows: p.rows, cols: p.cols, aRow: a.Stride, aCol: 1, bRow: b.Stride, cRow: c.Stride}
	if op == dense.T {
		k.aRow, k.aCol = 1, a.Stride
	}
	k.cHi, k.cLo = c.Hi[p.row*c.Stride+p.col:], c.Lo[p.row*c.Stride+p.col:]
	for first := 0; first < b.Rows; first += panelDepth {
		inA, inB := p.row*k.aRow+first*k.aCol, first*b.Stride+p.col
		k.aHi, k.aLo, k.bHi, k.bLo = a.Hi[inA:], a.Lo[inA:], b.Hi[inB:], b.Lo[inB:]
		k.depth = min(panelDepth, b.Rows-first)
		k.sign, k.keep = 1, u != Assign || first > 0
		if u == Decrease {
			k.sign = -1
		}
		k.multiply()
	}
}

// panel is the argument of a kernel: c = sign·(sign·c + a·b), where c counts as 0 unless keep is
// set. Its sizes are positive. The generator of the assembly knows its layout.
type panel struct {
	aHi, aLo, bHi, bLo, cHi, cLo []float64
	rows, cols, depth            int
	aRow, aCol, bRow, cRow       int // strides
	sign                         float64
	keep                         bool
}

func multiplyPortable(p *panel) {
	for i := range p.rows {
		for j := range p.cols {
			var s Accumulator
			inC := i*p.cRow + j
			if p.keep {
				s = Accumulator{p.sign * p.cHi[inC], p.sign * p.cLo[inC]}
			}
			for k := range p.depth {
				inA, inB := i*p.aRow+k*p.aCol, k*p.bRow+j
				s.AddProduct(Float{p.aHi[inA], p.aLo[inA]}, Float{p.bHi[inB], p.bLo[inB]})
			}
			sum := s.Float()
			p.cHi[inC], p.cLo[inC] = p.sign*sum.Hi, p.sign*sum.Lo
		}
	}
}

// flat returns the entries of a compact matrix as one row.
func (a *Matrix) flat() Matrix {
	n := a.Rows * a.Cols
	return Matrix{Rows: 1, Cols: n, Stride: n, Hi: a.Hi[:n], Lo: a.Lo[:n]}
}

// Axpy updates y with alpha·x. Both are compact and of one size; they may be the same matrix.
func Axpy(u Update, alpha Float, x, y Matrix) {
	hi, lo := [1]float64{alpha.Hi}, [1]float64{alpha.Lo}
	a, b, c := Matrix{1, 1, 1, hi[:], lo[:]}, x.flat(), y.flat()
	gemm(u, dense.N, &a, &b, &c, part{rows: 1, cols: c.Cols})
}

// Dot returns Σ xᵢⱼ·yᵢⱼ for compact matrices of one size.
func Dot(x, y Matrix) Float {
	var hi, lo [1]float64
	a, b, c := x.flat(), Matrix{y.Rows * y.Cols, 1, 1, y.Hi, y.Lo}, Matrix{1, 1, 1, hi[:], lo[:]}
	gemm(Increase, dense.N, &a, &b, &c, part{rows: 1, cols: 1})
	return Float{hi[0], lo[0]}
}
