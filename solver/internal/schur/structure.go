package schur

import (
	"math"
	"slices"

	"github.com/lmic-lang/lmic/internal/cholesky"
	"github.com/lmic-lang/lmic/internal/dense"
)

const (
	// SparseOrder is the order below which a dense factorisation is too cheap to bother.
	SparseOrder = 200
	// sparseFill is the share of the triangle beyond which a pattern is not even analysed.
	sparseFill = 0.3
	// sparsePenalty is how much slower an operation is in the sparse factorisation.
	sparsePenalty = 3
	// maxLong bounds the outer products that are kept out of the pattern. Their cost is quadratic.
	maxLong = 128
)

// Structure collects the sets of variables that meet in the Schur matrix. Each set ascends.
type Structure struct {
	blocks, outers [][]int32
}

// AddBlock notes a set whose square is filled by AddRow.
func (s *Structure) AddBlock(vars []int32) { s.blocks = append(s.blocks, vars) }

// AddOuter notes the set of one call of Matrix.AddOuter.
func (s *Structure) AddOuter(vars []int32) { s.outers = append(s.outers, vars) }

// Layout is the choice between a dense and a sparse Schur matrix.
type Layout struct {
	order int

	// Only if sparse:
	analysis *cholesky.Analysis
	pattern  cholesky.Pattern
	longest  int // an outer product with more entries is kept out of the pattern
	long     int // how many are
}

// DenseLayout is that of a dense matrix of order m.
func DenseLayout(m int) Layout { return Layout{order: m} }

// Layout returns the cheaper layout for the matrix of order m.
func (s *Structure) Layout(m int) Layout {
	l := Layout{order: m, longest: s.longest(m)}
	cliques, scattered := slices.Clone(s.blocks), 0.0
	for _, vars := range s.outers {
		if len(vars) > l.longest {
			l.long++
		} else {
			cliques = append(cliques, vars)
		}
	}
	for _, vars := range cliques {
		scattered += float64(len(vars)) * float64(len(vars)) / 2
	}
	denseCost := math.Pow(float64(m), 3)/3 + gatherCost*scattered
	if scatterCost*scattered > denseCost {
		return DenseLayout(m)
	}
	var ok bool
	if l.pattern, ok = union(m, cliques); !ok {
		return DenseLayout(m)
	}
	l.analysis = cholesky.Analyze(l.pattern)
	if sparsePenalty*l.analysis.Flops+scatterCost*scattered+4*gatherCost*float64(l.long*l.long)*float64(m) > denseCost {
		return DenseLayout(m)
	}
	return l
}

// longest returns the length above which an outer product would fill too much of the factor.
func (s *Structure) longest(m int) int {
	longest := int(4 * math.Sqrt(float64(m)))
	var lengths []int
	for _, vars := range s.outers {
		if len(vars) > longest {
			lengths = append(lengths, len(vars))
		}
	}
	if len(lengths) <= maxLong {
		return longest
	}
	slices.Sort(lengths)
	return lengths[len(lengths)-1-maxLong]
}

// union returns the lower triangle of the cliques' squares and the diagonal, with ascending rows in
// each column. It gives up when that is not sparse.
func union(m int, cliques [][]int32) (p cholesky.Pattern, ok bool) {
	tails := make([][][]int32, m) // of the cliques, from each variable on
	for _, vars := range cliques {
		for k, j := range vars {
			tails[j] = append(tails[j], vars[k+1:])
		}
	}
	p.Start = make([]int, 1, m+1)
	seenIn := make([]int32, m)
	for j := range int32(m) {
		p.Rows = append(p.Rows, j)
		for _, tail := range tails[j] {
			for _, i := range tail {
				if seenIn[i] != j+1 {
					seenIn[i] = j + 1
					p.Rows = append(p.Rows, i)
				}
			}
		}
		slices.Sort(p.Rows[p.Start[j]:])
		p.Start = append(p.Start, len(p.Rows))
		if float64(len(p.Rows)) > sparseFill*float64(m)*float64(m)/2 {
			return p, false
		}
	}
	return p, true
}

// Cost estimates the operations of one factorisation at dense speed, and the entries that one
// triangular solve passes over.
func (l Layout) Cost() (factor, solve float64) {
	m := float64(l.order)
	if !l.Sparse() {
		return m * m * m / 3, m * m / 2
	}
	return sparsePenalty * l.analysis.Flops, 2*float64(l.analysis.Entries) + 30*m*float64(1+l.long)
}

// Sparse reports whether the matrix is sparse.
func (l Layout) Sparse() bool { return l.analysis != nil }

// Bytes is the memory that the matrix takes.
func (l Layout) Bytes() float64 {
	m := float64(l.order)
	if !l.Sparse() {
		return 8 * m * (m + 2*panelRows)
	}
	return float64(l.analysis.Bytes) + 12*float64(len(l.pattern.Rows)) + 8*m*float64(2*l.long+2)
}

// New allocates the matrix.
func (l Layout) New(t dense.Threads) Matrix {
	if !l.Sparse() {
		return newDense(l.order, t)
	}
	return newSparse(l, t)
}
