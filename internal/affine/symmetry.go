package affine

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/expr"
)

const (
	// RoundingAsymmetry is the relative asymmetry that arithmetic on symmetric data can leave.
	RoundingAsymmetry = 1e-12
	// PrintedAsymmetry is the relative asymmetry of symmetric data printed to seven digits.
	PrintedAsymmetry = 1e-6
	// fewDigits is the relative difference of two small entries that a fixed number of decimals has left
	// with three or four digits.
	fewDigits = 1e-3
	// exactExpansion is the number of coefficients up to which terms are checked unknown by unknown.
	exactExpansion = 20_000
)

// Asymmetry is the place where a matrix is furthest from its transpose.
//
// Each unknown's coefficient matrix F is measured on its own, by |Fᵢⱼ − Fⱼᵢ| over the larger of these
// entries and √|FᵢᵢFⱼⱼ|. Neither the units of an unknown nor a diagonal congruence changes that.
type Asymmetry struct {
	Relative     float64
	Row, Col     int     // Row ≤ Col
	Unknown      int     // −1 for the constant part
	Upper, Lower float64 // its coefficients at (Row, Col) and (Col, Row)
	// Probed says that the whole variable that starts at Unknown was tried at one generic value, so that
	// Upper and Lower mean nothing to the user.
	Probed bool
	// Faint says that Relative was cut down to PrintedAsymmetry because the entries are small: see faint.
	Faint bool
}

// Asymmetry measures the square node n.
func (w *Lowerer) Asymmetry(n *expr.Node) (Asymmetry, error) {
	a := w.asymmetry(w.lower(n))
	return a, w.err
}

// asymmetry measures the square form f, whose coefficients it sorts byPair.
func (w *Lowerer) asymmetry(f *form) Asymmetry {
	slices.SortFunc(f.coefficients, byPair)
	rest := unpaired(f.terms)
	if len(rest) == 0 {
		return worstPair(f.coefficients, 1)
	}
	cs, probed := slices.Clone(f.coefficients), map[int]bool{}
	for _, terms := range groupBy(rest, byVariable) {
		if expansion(terms) <= exactExpansion {
			cs = w.expand(cs, terms...)
		} else if w.reserve(len(cs) + 2*f.rows*f.rows) {
			cs, probed[terms[0].v.Offset] = w.probe(cs, terms), true
		}
	}
	slices.SortFunc(cs, byPair)
	worst := worstPair(cs, 1)
	worst.Probed = probed[worst.Unknown]
	return worst
}

func byVariable(t term) product { return product{offset: t.v.Offset} }

func expansion(terms []term) int {
	n := 0
	for _, t := range terms {
		n += t.expansion()
	}
	return n
}

// byPair sorts by unknown, and then brings each entry next to its mirror image, column by column.
func byPair(a, b coefficient) int {
	if a.unknown != b.unknown {
		return int(a.unknown - b.unknown)
	}
	return cmp.Compare(a.pair(), b.pair())
}

func (c coefficient) pair() int64 { return pack(max(c.row, c.col), min(c.row, c.col)) }

func samePair(a, b coefficient) bool { return a.unknown == b.unknown && a.pair() == b.pair() }

// pairSums returns the two entries that a run of coefficients adds up to, and the size of the larger
// before any cancellation. An entry on the diagonal is both.
func pairSums(run []coefficient) (upper, lower, size float64) {
	var upperSize, lowerSize float64
	for _, c := range run {
		if c.row <= c.col {
			upper, upperSize = upper+c.value, upperSize+math.Abs(c.value)
		}
		if c.row >= c.col {
			lower, lowerSize = lower+c.value, lowerSize+math.Abs(c.value)
		}
	}
	return upper, lower, max(upperSize, lowerSize)
}

// worstPair measures how far coefficients sorted byPair are from F = mirror·F'.
func worstPair(cs []coefficient, mirror float64) Asymmetry {
	var worst Asymmetry
	runs(cs, func(a, b coefficient) bool { return a.unknown == b.unknown }, func(matrix []coefficient) {
		var diagonal, largest map[int32]float64
		runs(matrix, samePair, func(run []coefficient) {
			upper, lower, size := pairSums(run)
			gap := math.Abs(upper - mirror*lower)
			if gap <= max(worst.Relative, RoundingAsymmetry)*size {
				return
			}
			if diagonal == nil {
				diagonal, largest = scales(matrix)
			}
			i, j := min(run[0].row, run[0].col), max(run[0].row, run[0].col)
			relative := gap / max(size, math.Sqrt(diagonal[i])*math.Sqrt(diagonal[j]))
			excused := relative > PrintedAsymmetry && faint(gap, size, max(largest[i], largest[j]))
			if excused {
				relative = PrintedAsymmetry
			}
			if relative > worst.Relative {
				worst = Asymmetry{Relative: relative, Row: int(i), Col: int(j), Unknown: int(run[0].unknown), Upper: upper, Lower: lower, Faint: excused}
			}
		})
	})
	return worst
}

// faint reports whether the gap between two entries of the given size can come from their being small beside
// the largest in their row or column: they are rounded zeros, or were printed to as many decimals as it was.
func faint(gap, size, largest float64) bool {
	return size <= RoundingAsymmetry*largest || gap <= PrintedAsymmetry*largest && gap <= fewDigits*size
}

// scales returns the size of each diagonal entry, and of the largest entry in each row and column.
func scales(matrix []coefficient) (diagonal, largest map[int32]float64) {
	diagonal, largest = map[int32]float64{}, map[int32]float64{}
	runs(matrix, samePair, func(run []coefficient) {
		_, _, size := pairSums(run)
		i, j := run[0].row, run[0].col
		largest[i], largest[j] = max(largest[i], size), max(largest[j], size)
		if i == j {
			diagonal[i] = size
		}
	})
	return diagonal, largest
}

// probe stands one generic value of a variable in for all its unknowns, at the cost of matrix products.
// It moves the variable's coefficients in cs to its first unknown, and appends each entry F of the sum of
// its terms as (F + M)/2 and (F − M)/2, where M is that sum in absolute values.
func (w *Lowerer) probe(cs []coefficient, terms []term) []coefficient {
	v, n := terms[0].v, terms[0].l.rows
	first := int32(v.Offset)
	v.Offset = 0
	y := genericValue(v, terms)
	for k, c := range cs {
		if at := int(c.unknown - first); 0 <= at && at < len(y) {
			cs[k].unknown, cs[k].value = first, c.value*y[at]
		}
	}
	sum, size, value := dense.New(n, n), dense.New(n, n), v.Value(y)
	valueSize := absolute(v.Value(y))
	for _, t := range terms {
		if !w.spend(n * (v.Rows + v.Cols)) {
			return cs
		}
		l, r, op := t.l.dense(t.scale), t.r.dense(1), dense.Op(t.transposed)
		w.threads.Gemm(dense.N, dense.T, 1, w.threads.Mul(dense.N, op, l, value), r, 1, sum)
		w.threads.Gemm(dense.N, dense.T, 1, w.threads.Mul(dense.N, op, absolute(l), valueSize), absolute(r), 1, size)
	}
	for at, m := range size.Data {
		if i, j, f := int32(at/n), int32(at%n), sum.Data[at]; m != 0 {
			cs = append(cs, coefficient{first, i, j, (f + m) / 2}, coefficient{first, i, j, (f - m) / 2})
		}
	}
	return cs
}

// genericValue returns fixed pseudo-random unknowns, each divided by the size of the columns that
// multiply it, so that none is drowned by the units of another.
func genericValue(v conic.Variable, terms []term) []float64 {
	left, right := make([]float64, v.Rows), make([]float64, v.Cols)
	if v.Structure != conic.Full {
		right = left
	}
	for _, t := range terms {
		if t.transposed {
			t = t.transpose()
		}
		for _, e := range t.l.entries {
			left[e.col] = max(left[e.col], math.Abs(e.value))
		}
		for _, e := range t.r.entries {
			right[e.col] = max(right[e.col], math.Abs(e.value))
		}
	}
	y, random := make([]float64, v.Len()), rand.NewPCG(1, 1)
	for k, p := range v.Unknowns() {
		y[k] = (1 + float64(random.Uint64()>>11)/(1<<53)) / cmp.Or(left[p.Row], 1) / cmp.Or(right[p.Col], 1)
	}
	return y
}

// absolute overwrites a compact matrix with its absolute values.
func absolute(a dense.Matrix) dense.Matrix {
	for k, v := range a.Data {
		a.Data[k] = math.Abs(v)
	}
	return a
}
