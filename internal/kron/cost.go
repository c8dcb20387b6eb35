package kron

// Costs are counted in floating-point operations at the speed of Gemm. Other work is weighted by
// how much slower it runs.
const (
	kernelSlowdown = 4   // the outer-product kernel, which loads an operand for each multiplication
	scalarSlowdown = 24  // scalar code that gathers its operands
	rowOverhead    = 5e3 // setting up one row of the Schur matrix for one variable
	callOverhead   = 2e5 // the fixed work of an operator in one iteration
)

// Cost estimates the floating-point operations of one Apply and of one AddSchur.
func (o *Operator) Cost() (apply, schur float64) {
	n, width := float64(o.size), float64(o.width)
	apply, schur = scalarSlowdown*n*n, callOverhead+scalarSlowdown*n*width
	for _, f := range o.factors {
		schur += 2 * f.flops() * (n + width)
	}
	// perDyad is the cost of one dyad against all the variables so far.
	perDyad := 0.0
	for k, v := range o.variables {
		unknowns, rank := float64(v.unknowns()), float64(Rank(v.Terms))
		own, dyads := 4*rank*unknowns*kernelSlowdown, float64(len(v.terms))
		if v.Mirror != 0 {
			own, dyads = 2*own, rank
		}
		schur += unknowns * (dyads*(perDyad+own/2) + rowOverhead*float64(k+1))
		perDyad += own
		for _, t := range v.terms {
			apply += t.l.flops()*float64(v.Cols) + t.r.flops()*n + scalarSlowdown*n*float64(v.Cols)
		}
	}
	entries := 0.0
	for _, e := range o.explicit {
		own := float64(len(e.entries))
		entries += own
		againstExplicit := 8 * min(entries*scalarSlowdown, n*n/2*kernelSlowdown)
		schur += rowOverhead + 4*kernelSlowdown*own*width + float64(e.rows)*(perDyad+againstExplicit) +
			scalarSlowdown*(entries+float64(o.termUnknowns()))
	}
	return apply + scalarSlowdown*entries, schur
}

// Expansion estimates the block in sparse form: the number of unknowns that it involves, and the
// cost of its Schur matrix by the cheaper of the two usual formulas, entry by entry or through
// the dense product u·Aᵢ·v.
func (o *Operator) Expansion() (unknowns, schur float64) {
	n, entries := float64(o.size), 0.0
	for _, v := range o.variables {
		involved, nonzeros := v.expansion()
		unknowns, entries = unknowns+involved, entries+min(nonzeros, involved*n*(n+1)/2)
	}
	for _, e := range o.explicit {
		unknowns, entries = unknowns+1, entries+float64(len(e.entries))
	}
	byEntries := 4 * scalarSlowdown * entries * entries
	byProducts := 2*n*n*min(n*unknowns, 2*entries) + scalarSlowdown*unknowns*entries
	return unknowns, min(byEntries, byProducts)
}

// expansion bounds the unknowns on which the terms depend, and the nonzeros of their matrices.
func (v *Variable) expansion() (unknowns, nonzeros float64) {
	for _, t := range v.Terms {
		l, r := columnCounts(t.L), columnCounts(t.R)
		if v.Diagonal {
			for j := range l {
				unknowns, nonzeros = unknowns+min(l[j]*r[j], 1), nonzeros+l[j]*r[j]
			}
			continue
		}
		var used, total [2]float64
		for side, counts := range [][]float64{l, r} {
			for _, c := range counts {
				used[side], total[side] = used[side]+min(c, 1), total[side]+c
			}
		}
		share := 1.0
		if t.Square() { // each product appears twice
			share = 0.5
		}
		unknowns, nonzeros = unknowns+used[0]*used[1], nonzeros+share*total[0]*total[1]
	}
	return min(unknowns, float64(v.unknowns())), nonzeros
}
