package cone

import (
	"slices"

	"github.com/lmic-lang/lmic/internal/cholesky"
)

// Position is an entry of a symmetric matrix, and its mirror image.
type Position struct{ Row, Col int32 }

// Pattern is the set of entries that can be nonzero in Z: the diagonal and those of C and the Aᵢ.
// A dual vector holds them by rows, both triangles.
type Pattern struct {
	start    []int
	cols     []int32
	observed []Position // those of the Aᵢ, with Row ≥ Col
}

// NewPattern returns the pattern of order n for the entries of C and of the Aᵢ, which may repeat.
func NewPattern(n int, c, a []Position) *Pattern {
	keys := func(positions []Position) (keys []int64) {
		for _, p := range positions {
			keys = append(keys, int64(max(p.Row, p.Col))<<32|int64(min(p.Row, p.Col)))
		}
		slices.Sort(keys)
		return slices.Compact(keys)
	}
	p, all := &Pattern{start: make([]int, n+1)}, keys(a)
	for _, key := range all {
		p.observed = append(p.observed, Position{int32(key >> 32), int32(key)})
	}
	all = append(all, keys(c)...)
	for _, key := range all {
		all = append(all, int64(int32(key))<<32|key>>32)
	}
	for i := range int64(n) {
		all = append(all, i<<32|i)
	}
	slices.Sort(all)
	for k, key := range slices.Compact(all) {
		p.cols, p.start[key>>32+1] = append(p.cols, int32(key)), k+1
	}
	return p
}

// Len is the number of entries.
func (p *Pattern) Len() int { return len(p.cols) }

// Slot returns the place in a dual vector of an entry of the pattern.
func (p *Pattern) Slot(row, col int32) int32 {
	k, _ := slices.BinarySearch(p.cols[p.start[row]:p.start[row+1]], col)
	return int32(p.start[row] + k)
}

// Row returns the columns of row i, and its values in the dual vector v.
func (p *Pattern) Row(i int, v []float64) (cols []int32, values []float64) {
	return p.cols[p.start[i]:p.start[i+1]], v[p.start[i]:p.start[i+1]]
}

// triangle returns one triangle of the pattern, and the slots of its entries.
func (p *Pattern) triangle() (half cholesky.Pattern, slots []int) {
	half.Start = []int{0}
	for i := range int32(len(p.start) - 1) {
		for k := int(p.Slot(i, i)); k < p.start[i+1]; k++ {
			half.Rows, slots = append(half.Rows, p.cols[k]), append(slots, k)
		}
		half.Start = append(half.Start, len(slots))
	}
	return half, slots
}
