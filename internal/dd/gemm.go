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

// Gemm updates c with op(a)·b. No operand may overlap c.
func Gemm(t dense.Threads, u Update, op dense.Op, a, b, c Matrix) {
	rows, depth := a.Rows, a.Cols
	if op == dense.T {
		rows, depth = depth, rows
	}
	switch {
	case rows != c.Rows || depth != b.Rows || b.Cols != c.Cols:
		panic("dd: the shapes of a product do not match")
	case depth == 0 && u == Assign:
		c.CopyFrom(New(c.Rows, c.Cols))
	case t > 1 && rows*depth*c.Cols >= threadedWork:
		gemmThreaded(t, u, op, a, b, c)
	default:
		gemm(u, op, a.from(0, 0), b.from(0, 0), c.from(0, 0), rows, c.Cols, depth)
	}
}

func gemmThreaded(t dense.Threads, u Update, op dense.Op, a, b, c Matrix) {
	down, across := (c.Rows+panelRows-1)/panelRows, (c.Cols+panelRows-1)/panelRows
	t.For(down*across, func(_, k int) {
		i, j := k/across*panelRows, k%across*panelRows
		left := a.from(i, 0)
		if op == dense.T {
			left = a.from(0, i)
		}
		gemm(u, op, left, b.from(0, j), c.from(i, j), min(panelRows, c.Rows-i), min(panelRows, c.Cols-j), b.Rows)
	})
}

// corner is the part of a matrix that begins at some entry. It is much cheaper to make than a view,
// which counts in the many short products of a small factorisation.
type corner struct {
	*Matrix
	offset int
}

func (a *Matrix) from(i, j int) corner { return corner{a, i*a.Stride + j} }

// gemm is Gemm on a rows×cols part of c. Where that is one row, b may be c.
func gemm(u Update, op dense.Op, a, b, c corner, rows, cols, depth int) {
	if rows == 0 || cols == 0 {
		return
	}
	var p panel
	p.a, p.b, p.c, p.rows, p.cols = a, b, c, rows, cols
	p.aRow, p.aCol, p.sign, p.keep = a.Stride, 1, 1, u != Assign
	if op == dense.T {
		p.aRow, p.aCol = 1, a.Stride
	}
	if u == Decrease {
		p.sign = -1
	}
	for ; depth > 0; depth -= panelDepth {
		p.depth = min(depth, panelDepth)
		p.multiply()
		p.a.offset, p.b.offset, p.keep = p.a.offset+panelDepth*p.aCol, p.b.offset+panelDepth*b.Stride, true
	}
}

// panel is the argument of a kernel: c = sign·(sign·c + a·b), where c counts as 0 unless keep is
// set. Its sizes are positive. The generator of the assembly knows its layout, and that of Matrix.
type panel struct {
	a, b, c           corner
	rows, cols, depth int
	aRow, aCol        int // the strides of op(a)
	sign              float64
	keep              bool
}

func multiplyPortable(p *panel) {
	a, b, c := p.a, p.b, p.c
	for i := range p.rows {
		for j := range p.cols {
			var s Accumulator
			inA, inB, inC := a.offset+i*p.aRow, b.offset+j, c.offset+i*c.Stride+j
			if p.keep {
				s = Accumulator{p.sign * c.Hi[inC], p.sign * c.Lo[inC]}
			}
			for range p.depth {
				s = s.AddProduct(Float{a.Hi[inA], a.Lo[inA]}, Float{b.Hi[inB], b.Lo[inB]})
				inA, inB = inA+p.aCol, inB+b.Stride
			}
			sum := s.Float()
			c.Hi[inC], c.Lo[inC] = p.sign*sum.Hi, p.sign*sum.Lo
		}
	}
}

// entries returns the common number of entries of two compact matrices.
func entries(x, y *Matrix) int {
	n := x.Rows * x.Cols
	if len(x.Hi) != n || len(y.Hi) != n {
		panic("dd: two matrices are not compact and of one size")
	}
	return n
}

// Axpy updates y with alpha·x. Both are compact and of one size; they may be the same matrix.
func Axpy(u Update, alpha Float, x, y Matrix) {
	hi, lo := [1]float64{alpha.Hi}, [1]float64{alpha.Lo}
	a := Matrix{1, 1, 1, hi[:], lo[:]}
	gemm(u, dense.N, a.from(0, 0), x.from(0, 0), y.from(0, 0), 1, entries(&x, &y), 1)
}

// Dot returns Σ xᵢⱼ·yᵢⱼ for compact matrices of one size.
func Dot(x, y Matrix) Float {
	var hi, lo [1]float64
	c := Matrix{1, 1, 1, hi[:], lo[:]}
	y.Stride = 1
	gemm(Increase, dense.N, x.from(0, 0), y.from(0, 0), c.from(0, 0), 1, 1, entries(&x, &y))
	return Float{hi[0], lo[0]}
}
