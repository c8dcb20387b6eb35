package affine

import (
	"slices"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/expr"
	"github.com/lmic-lang/lmic/solver"
)

// Semidefinite returns the block of (n + n')/2, and how far n is from symmetric.
func (w *Lowerer) Semidefinite(n *expr.Node) (conic.Block, Asymmetry, error) {
	f := w.lower(n)
	asymmetry := w.asymmetry(f)
	b := conic.Block{Cone: solver.Semidefinite, Size: n.Rows}
	for _, terms := range groupBy(mergeSymmetric(f.terms), byVariable) {
		v := terms[0].v
		storage := len(terms) * n.Rows * (v.Rows + v.Cols)
		if betterExpanded(expansion(terms), storage, v) {
			f.coefficients = w.expand(f.coefficients, terms...)
			continue
		}
		if !w.fits(storage / CoefficientEntries) {
			break
		}
		w.held += storage / CoefficientEntries
		for _, t := range terms {
			l, r := t.l.dense(t.scale/2), t.r.dense(1)
			if !dense.Finite(l) || !dense.Finite(r) {
				return b, Asymmetry{}, ErrOverflow
			}
			b.Terms = append(b.Terms, conic.Term{V: v, L: l, R: r})
		}
	}
	slices.SortFunc(f.coefficients, byPair)
	err := w.store(&b, upperTriangle(f.coefficients, 1))
	return b, asymmetry, err
}

// betterExpanded decides between a variable's coefficients and its dense factors. Coefficients win if they
// are far fewer, or no more numerous and confined to a small part of the variable.
func betterExpanded(coefficients, storage int, v conic.Variable) bool {
	const farFewer = 16
	return farFewer*coefficients < storage || coefficients <= storage && 2*coefficients < v.Len()
}

// upperTriangle overwrites coefficients sorted byPair with the upper triangle of (F + mirror·F')/2.
func upperTriangle(cs []coefficient, mirror float64) []coefficient {
	kept := cs[:0]
	runs(cs, samePair, func(run []coefficient) {
		c := run[0]
		upper, lower, _ := pairSums(run)
		if lower *= mirror; upper != lower {
			upper = upper/2 + lower/2
		}
		if upper != 0 {
			kept = append(kept, coefficient{c.unknown, min(c.row, c.col), max(c.row, c.col), upper})
		}
	})
	return kept
}

// store makes cs the constant and the coefficients of b.
func (w *Lowerer) store(b *conic.Block, cs []coefficient) error {
	if !w.fits(len(cs)) {
		return w.err
	}
	w.held += len(cs)
	constants := 0
	for _, c := range cs {
		if c.value-c.value != 0 {
			return ErrOverflow
		}
		if c.unknown == one {
			constants++
		}
	}
	b.Constant = slices.Grow(b.Constant, constants)
	b.Coefficients = slices.Grow(b.Coefficients, len(cs)-constants)
	for _, c := range cs {
		if c.unknown == one {
			b.Constant = append(b.Constant, solver.Entry{Row: int(c.row), Col: int(c.col), Value: c.value})
		} else {
			b.Coefficients = append(b.Coefficients, solver.Coefficient{Var: int(c.unknown), Row: int(c.row), Col: int(c.col), Value: c.value})
		}
	}
	return nil
}

// Vector returns the block whose rows are the entries of n, counted by rows.
func (w *Lowerer) Vector(n *expr.Node, cone solver.Cone) (conic.Block, error) {
	f := w.lower(n)
	cs := w.expand(f.coefficients, f.terms...)
	for k, c := range cs {
		cs[k].row, cs[k].col = c.row*int32(n.Cols)+c.col, 0
	}
	b := conic.Block{Cone: cone, Size: n.Rows * n.Cols}
	err := w.store(&b, compact(cs, byUnknown))
	return b, err
}

// Row says that a row of a block is an entry of a node, counted by rows. Unless Mirror is 0, the entry Twin
// across the diagonal is always Mirror times as large, and has no row of its own.
type Row struct {
	Entry, Twin int
	Mirror      float64
}

// Entrywise returns the Nonnegative or Free block of the entries of n, which is a stack of so many
// matrices of one shape. A symmetric matrix gives only its upper triangle. A Free block does the same with
// a skew matrix, and has no row for an entry that is always zero.
func (w *Lowerer) Entrywise(n *expr.Node, cone solver.Cone, matrices int) (conic.Block, []Row, error) {
	f := w.lower(n)
	cs := w.expand(f.coefficients, f.terms...)
	height := n.Rows / matrices
	mirrors := make([]float64, matrices)
	if height == n.Cols && height > 1 {
		cs = foldMirrors(cs, int32(height), mirrors, cone == solver.Free)
	}
	row := func(i, j int) Row {
		top := i - i%height
		if mirror := mirrors[i/height]; mirror != 0 && i-top != j {
			return Row{Entry: i*n.Cols + j, Twin: (top+j)*n.Cols + i - top, Mirror: mirror}
		}
		return Row{Entry: i*n.Cols + j}
	}
	cs = compact(cs, byEntry)
	if cone == solver.Nonnegative && !w.fits(len(cs)+n.Rows*n.Cols) {
		return conic.Block{}, nil, w.err
	}
	var rows []Row
	next := 0
	for i := range n.Rows {
		for j := range n.Cols {
			first := next
			for ; next < len(cs) && int(cs[next].row) == i && int(cs[next].col) == j; next++ {
				cs[next].row, cs[next].col = int32(len(rows)), 0
			}
			if next > first || cone == solver.Nonnegative && (mirrors[i/height] == 0 || i%height <= j) {
				rows = append(rows, row(i, j))
			}
		}
	}
	b := conic.Block{Cone: cone, Size: len(rows)}
	err := w.store(&b, cs)
	return b, rows, err
}

// foldMirrors reduces each n×n matrix of a stack to its upper triangle if it is symmetric or, where that
// is allowed, skew, and notes which in mirrors.
func foldMirrors(cs []coefficient, n int32, mirrors []float64, skew bool) []coefficient {
	var folded []coefficient
	for k := range int32(len(mirrors)) {
		var matrix []coefficient
		for _, c := range cs {
			if c.row/n == k {
				c.row -= k * n
				matrix = append(matrix, c)
			}
		}
		slices.SortFunc(matrix, byPair)
		switch {
		case worstPair(matrix, 1).Relative <= RoundingAsymmetry:
			matrix, mirrors[k] = upperTriangle(matrix, 1), 1
		case skew && worstPair(matrix, -1).Relative <= RoundingAsymmetry:
			matrix, mirrors[k] = upperTriangle(matrix, -1), -1
		}
		for _, c := range matrix {
			c.row += k * n
			folded = append(folded, c)
		}
	}
	return folded
}
