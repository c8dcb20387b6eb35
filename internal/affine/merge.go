package affine

import "slices"

// merge returns the same sum in fewer terms, by L₁·V·R' + L₂·V·R' = (L₁ + L₂)·V·R' and its mirror image.
// It takes the slice over.
func merge(terms []term) []term {
	for len(terms) > 1 {
		before := len(terms)
		terms = swapFactors(mergeRight(swapFactors(mergeRight(terms))))
		if len(terms) == before {
			break
		}
	}
	return slices.DeleteFunc(terms, term.zero)
}

func (t term) zero() bool { return t.scale == 0 || len(t.l.entries) == 0 || len(t.r.entries) == 0 }

func swapFactors(terms []term) []term {
	for k := range terms {
		terms[k].l, terms[k].r = terms[k].r, terms[k].l
	}
	return terms
}

// product identifies a term up to its scale, or with a nil factor a family of terms.
type product struct {
	offset     int
	transposed bool
	l, r       *factor
}

// canonicalize makes equal factors of the terms equal pointers.
func canonicalize(terms []term) {
	known := catalog{}
	for k, t := range terms {
		terms[k].l, terms[k].r = known.canonical(t.l), known.canonical(t.r)
	}
}

// mergeRight adds up the terms that share their variable and right factor.
func mergeRight(terms []term) []term {
	canonicalize(terms)
	var merged []term
	for _, family := range groupBy(terms, func(t term) product { return product{t.v.Offset, t.transposed, nil, t.r} }) {
		if t := addLeft(family); !t.zero() {
			merged = append(merged, t)
		}
	}
	return merged
}

// groupBy returns the terms with equal keys, in the order in which the keys first occur.
func groupBy(terms []term, key func(term) product) [][]term {
	var groups [][]term
	index := map[product]int{}
	for _, t := range terms {
		k, seen := index[key(t)]
		if !seen {
			k, index[key(t)] = len(groups), len(groups)
			groups = append(groups, nil)
		}
		groups[k] = append(groups[k], t)
	}
	return groups
}

// addLeft returns the sum of terms that differ only in scale and left factor.
func addLeft(family []term) term {
	sum := family[0]
	if !slices.ContainsFunc(family, func(t term) bool { return t.l != sum.l }) {
		for _, t := range family[1:] {
			sum.scale += t.scale
		}
		return sum
	}
	// A common scale stays outside, where it rounds nothing and leaves the factor equal to its mirror image's.
	common := !slices.ContainsFunc(family, func(t term) bool { return t.scale != sum.scale })
	if !common {
		sum.scale = 1
	}
	var entries []entry
	for _, t := range family {
		for _, e := range t.l.entries {
			if !common {
				e.value *= t.scale
			}
			entries = append(entries, e)
		}
	}
	sum.l = gathered(sum.l.rows, sum.l.cols, entries)
	return sum
}

// mergeSymmetric returns few terms whose sum has the same symmetric part as that of the given ones, none of
// them transposed. A term may now be replaced by its transpose, so each turns its commoner factor, or
// else its sparser one, to the right.
func mergeSymmetric(terms []term) []term {
	terms = merge(terms)
	for before := -1; len(terms) != before; {
		before = len(terms)
		canonicalize(terms)
		count, order := map[product]int{}, map[*factor]int{}
		for _, t := range terms {
			for _, f := range [2]*factor{t.r, t.l} {
				count[product{offset: t.v.Offset, r: f}]++
				if order[f] == 0 {
					order[f] = len(order) + 1
				}
			}
		}
		for k, t := range terms {
			rank := func(f *factor) []int {
				return []int{-count[product{offset: t.v.Offset, r: f}], len(f.entries), order[f]}
			}
			turned := t.transpose()
			if t.transposed || !turned.transposed && slices.Compare(rank(t.l), rank(t.r)) < 0 {
				terms[k] = turned
			}
		}
		terms = merge(terms)
	}
	return terms
}

// unpaired returns the terms that are left when those that are exactly each other's transposes, or
// their own, have been set aside.
func unpaired(terms []term) []term {
	canonicalize(terms)
	key := func(t term) product { return product{t.v.Offset, t.transposed, t.l, t.r} }
	direct, mirrored := map[product]float64{}, map[product]float64{}
	for _, t := range terms {
		direct[key(t)] += t.scale
		t = t.transpose()
		mirrored[key(t)] += t.scale
	}
	var rest []term
	for _, t := range terms {
		if direct[key(t)] != mirrored[key(t)] {
			rest = append(rest, t)
		}
	}
	return rest
}
