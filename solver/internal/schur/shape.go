package schur

import (
	"cmp"
	"math"
	"slices"
)

const (
	// maxRank is the highest rank that is looked for in a constraint matrix.
	maxRank = 8
	// rankTolerance bounds each entry of A − Σ wvv' against the terms that cancel in it: a few
	// roundings, so that the factors serve as well as the entries.
	rankTolerance = 4e-15
)

// outer is the matrix weight·vv'.
type outer struct {
	weight float64
	sparseVector
}

// analyser finds short forms of the constraint matrices of one block.
type analyser struct {
	mark    []int32 // by index; zero between calls
	support []int32
	square  []float64
}

func newAnalyser(n int) *analyser { return &analyser{mark: make([]int32, n)} }

// count lists the indices that the entries touch, and marks each with its number of entries.
func (a *analyser) count(entries []entry) {
	a.support = a.support[:0]
	for _, e := range entries {
		for _, i := range [2]int32{e.row, e.col} {
			if a.mark[i]++; a.mark[i] == 1 {
				a.support = append(a.support, i)
			}
		}
	}
}

func (a *analyser) unmark() {
	for _, i := range a.support {
		a.mark[i] = 0
	}
}

// stars writes A as Σ (eᵣaᵣ' + aᵣeᵣ') over few rows r, by giving each entry to its busier index.
// It returns the entries grouped by r, and the number of outer products in the sum.
func (a *analyser) stars(entries []entry) (stars []entry, terms int) {
	a.count(entries)
	defer a.unmark()
	stars = slices.Clone(entries)
	for k, e := range stars {
		if a.mark[e.col] > a.mark[e.row] {
			stars[k].row, stars[k].col = e.col, e.row
		}
	}
	slices.SortFunc(stars, func(x, y entry) int { return cmp.Or(cmp.Compare(x.row, y.row), cmp.Compare(x.col, y.col)) })
	for rest := stars; len(rest) > 0; {
		var star []entry
		star, rest = nextStar(rest)
		if terms += 2; isPoint(star) {
			terms--
		}
	}
	return stars, terms
}

// nextStar splits off the entries of the first row.
func nextStar(stars []entry) (star, rest []entry) {
	k := 1
	for k < len(stars) && stars[k].row == stars[0].row {
		k++
	}
	return stars[:k], stars[k:]
}

// isPoint reports whether the star is one diagonal entry, and so a single outer product.
func isPoint(star []entry) bool { return len(star) == 1 && star[0].row == star[0].col }

// lowRank returns A as a short sum of outer products, or nil. Only a matrix that nearly fills the
// square of its support is tried.
func (a *analyser) lowRank(entries []entry) []outer {
	a.count(entries)
	defer a.unmark()
	k := len(a.support)
	if k < 2 || 5*len(entries) < 2*k*(k+1) {
		return nil
	}
	slices.Sort(a.support)
	for place, i := range a.support {
		a.mark[i] = int32(place)
	}
	a.square = slices.Grow(a.square[:0], k*k)[:k*k]
	clear(a.square)
	for _, e := range entries {
		i, j := int(a.mark[e.row]), int(a.mark[e.col])
		a.square[i*k+j] += e.half
		a.square[j*k+i] += e.half
	}
	var sum []outer
	for len(sum) <= min(maxRank, max(1, k/4)) {
		pivot, largest := -1, 0.0
		for i := range k {
			if r := math.Abs(a.remainder(sum, i, i)); r > largest {
				pivot, largest = i, r
			}
		}
		if pivot < 0 {
			return a.verified(sum)
		}
		v, d := make([]float64, k), a.remainder(sum, pivot, pivot)
		for i := range v {
			v[i] = a.remainder(sum, pivot, i) / d
		}
		sum = append(sum, outer{d, sparseVector{value: v}})
	}
	return nil
}

// remainder returns an entry of A − Σ wvv' on the support, or zero if it is only rounding.
func (a *analyser) remainder(sum []outer, i, j int) float64 {
	r := a.square[i*len(a.support)+j]
	size := math.Abs(r)
	for _, o := range sum {
		term := o.weight * o.value[i] * o.value[j]
		r, size = r-term, size+math.Abs(term)
	}
	if math.Abs(r) <= rankTolerance*size {
		return 0
	}
	return r
}

// verified returns the sum with its indices if it equals A off the diagonal too, and otherwise nil.
func (a *analyser) verified(sum []outer) []outer {
	for i := range a.support {
		for j := range i {
			if a.remainder(sum, i, j) != 0 {
				return nil
			}
		}
	}
	index := slices.Clone(a.support)
	for t := range sum {
		sum[t].index = index
	}
	return sum
}
