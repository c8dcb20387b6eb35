// Package kernel holds the innermost loops of package dense, once for each instruction set.
//
// The loops check nothing: the caller vouches for every size and stride. Strides count entries and
// may be negative.
package kernel

import "unsafe"

//go:generate go run -C gen . -out kernel_amd64.s

// Set is an instruction set.
type Set int

// The instruction sets.
const (
	Portable Set = iota
	NEON
	AVX2
	AVX512
)

func (s Set) String() string { return [...]string{"portable", "NEON", "AVX2", "AVX-512"}[s] }

var active = best()

// Active returns the instruction set in use, which is the best that the processor has.
func Active() Set { return active }

// Use selects one of the Available sets, for tests and benchmarks. No kernel may be running.
func Use(s Set) { active = s }

// MaxTileRows is the largest number of rows that Tile returns.
const MaxTileRows = 8

// Tile returns the shape of the part of a product that is held in registers.
func Tile() (rows, cols int) {
	if active == AVX512 {
		return 8, 24
	}
	return 4, 12
}

// Panel is the product C = Alpha·A·B + Beta·C of Rows×Depth by Depth×Cols, for one row of tiles.
// No size is zero. C is not read if Beta is zero.
type Panel struct {
	Rows, Cols, Depth int
	Alpha, Beta       float64

	A          *float64
	ARow, ACol int

	// The rows of B are contiguous within a tile, and tiles start BTile apart.
	B           *float64
	BRow, BTile int

	C    *float64
	CRow int

	// Lower says that the last Rows columns start at a multiple of the tile's height, and that
	// only their lower triangle is touched.
	Lower bool
}

// SkipRows moves A and C down by n rows.
func (p *Panel) SkipRows(n int) { p.A, p.C = at(p.A, n*p.ARow), at(p.C, n*p.CRow) }

// Triangle is a lower triangular L, at most a tile high, beside a Rows×Cols matrix B.
// The diagonal of L is not read.
type Triangle struct {
	Rows, Cols int

	L          *float64
	LRow, LCol int

	B    *float64
	BRow int

	// Scale holds the diagonal of L for Multiply, and its reciprocals for Solve.
	Scale [MaxTileRows]float64
}

// Sweep is one pass of a Householder reduction over S, rows [Top, N) of the strict lower triangle of A:
// it subtracts V·W' + W·V' from S, then adds S'·U to P and sets Q = S·U. The vectors have room for
// N + MaxTileRows finite entries.
type Sweep struct {
	Top, N        int
	A             *float64
	ARow          int
	V, W, U, P, Q *float64
}

// StripCols is the width of the matrix that Rotate works on.
const StripCols = 32

// Rotation maps a pair of rows (x, y) to (C·x + S·y, C·y − S·x).
type Rotation struct{ C, S float64 }

// at returns the address of the i-th entry after *p.
func at(p *float64, i int) *float64 { return (*float64)(unsafe.Add(unsafe.Pointer(p), i*8)) }

// span returns the n entries from the i-th after *p.
func span(p *float64, i, n int) []float64 { return unsafe.Slice(at(p, i), n) }

// singleSpan is span in single precision, for i ≥ 0.
func singleSpan(p *float32, i, n int) []float32 { return unsafe.Slice(p, i+n)[i:] }

// Pack copies each w columns of the rows×cols matrix src to dst as a compact rows×w matrix, one
// after another. w is the height or the width of a tile.
func Pack(dst *float64, w int, src *float64, srcRow, rows, cols int) {
	whole := cols / w * w
	if whole > 0 {
		packWhole(dst, w, src, srcRow, rows, whole)
	}
	if whole < cols {
		packPortable(at(dst, whole*rows), w, at(src, whole), srcRow, rows, cols-whole)
	}
}

// ExchangePair is Exchange for one entry.
func ExchangePair(average bool, p, q *float64) {
	if *p, *q = *q, *p; average {
		*p = (*p + *q) / 2
		*q = *p
	}
}
