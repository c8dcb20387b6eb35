package dense

import "sync"

// The blocks of a product. A row of tiles of A stays in the first-level cache while it meets a
// packed blockDepth×blockCols part of B, which takes half a megabyte of the second.
const (
	blockDepth = 256
	blockCols  = 10 * grain
	blockRows  = 2 * grain // of a transposed A, packed at a time
)

// scratch is the working space of one thread. Its size makes the allocator align it to a page.
type scratch struct {
	b [blockDepth * blockCols]float64
	a [blockDepth * blockRows]float64
}

var scratches sync.Pool

func getScratch() *scratch {
	if s, ok := scratches.Get().(*scratch); ok {
		return s
	}
	return new(scratch)
}

func (s *scratch) release() { scratches.Put(s) }

// matrix returns a matrix of undefined content whose rows start on cache lines. They are an odd
// number of lines apart, so that a column spreads over all sets of the cache.
func (s *scratch) matrix(rows, cols int) Matrix {
	const line = 8
	stride := (ceilDiv(cols, line) | 1) * line
	return Matrix{Rows: rows, Cols: cols, Stride: stride, Data: s.b[:rows*stride]}
}
