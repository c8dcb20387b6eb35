package schur

import (
	"cmp"
	"slices"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver/internal/cone"
)

// packedDensity is the share of nonzeros from which a constraint matrix is stored whole, so that
// its inner products run at the speed of matrix products.
const packedDensity = 0.12

// entry is the matrix half·(e_row·e_col' + e_col·e_row').
type entry struct {
	row, col int32
	half     float64
}

// class is how a constraint matrix is held. Each class pairs itself with those before it.
type class int

const (
	sparseClass  class = iota // by its entries
	lowRankClass              // by its entries, and as Σ wvv'
	packedClass               // by its lower triangle, in a row of an array
)

// constraint is one Aᵢ of a semidefinite block.
type constraint struct {
	variable int32
	class    class
	entries  []entry // row ≥ col

	// At most one of these is set. With neither, U·A·V takes two full matrix products.
	outers []outer
	stars  []entry // the entries again, turned and grouped to have few distinct rows

	terms   int  // of U·A·V = Σ lₜrₜ', from outers or stars
	byEntry bool // whether to compute only those entries of U·A·V that are needed
}

// semidefinite is the map of a semidefinite block with explicit coefficients.
type semidefinite struct {
	n    int
	cone cone.Matrix
	*Workspace

	constraints []constraint // by class, then by number of entries
	vars        []int32      // of the constraints

	sparse, unpacked int     // how many constraints precede the low-rank and the packed ones
	entries          []entry // of the unpacked constraints, one after another
	ends             []int   // where each one's entries end
	slots            [][2]int32

	packed   dense.Matrix  // a row for each packed constraint: the halves of its lower triangle
	nonzeros int           // of packed
	single   *dense.Single // stands for packed in Apply and Adjoint, in a Rounded map
	gram     gram          // of the packed constraints, once a sketch has needed it
	parallel bool
	cost     float64 // of AddTo
}

// NewSemidefinite returns the map of the cone c. The coefficients are distinct, have Row ≤ Col and
// ascend by variable. If c stores Z by a pattern, slot gives the place of an entry; otherwise it is nil.
func NewSemidefinite(c cone.Matrix, a []Coefficient, slot func(row, col int32) int32, w *Workspace) Map {
	s := &semidefinite{n: c.Degree(), cone: c, Workspace: w}
	s.classify(a, slot == nil)
	s.store()
	if slot != nil {
		s.slots = make([][2]int32, len(s.entries))
		for k, e := range s.entries {
			s.slots[k] = [2]int32{slot(e.row, e.col), slot(e.col, e.row)}
		}
	}
	s.plan()
	return s
}

func (s *semidefinite) triangle() int { return s.n * (s.n + 1) / 2 }

// classify sorts the coefficients into constraints.
func (s *semidefinite) classify(a []Coefficient, mayPack bool) {
	all := make([]entry, len(a))
	for k, c := range a {
		all[k] = entry{c.Col, c.Row, c.Value}
		if c.Row == c.Col {
			all[k].half /= 2
		}
	}
	shape := newAnalyser(s.n)
	for from, to := 0, 0; from < len(a); from = to {
		for to < len(a) && a[to].Var == a[from].Var {
			to++
		}
		c := constraint{variable: a[from].Var, entries: all[from:to]}
		if c.outers = shape.lowRank(c.entries); c.outers != nil {
			c.class, c.terms = lowRankClass, len(c.outers)
		} else {
			if mayPack && len(c.entries) > 2 && float64(len(c.entries)) >= packedDensity*float64(s.triangle()) {
				c.class = packedClass
			}
			if c.class == sparseClass || starsMayPay(s.n, len(c.entries)) {
				c.stars, c.terms = shape.stars(c.entries)
			}
		}
		s.constraints = append(s.constraints, c)
	}
	slices.SortStableFunc(s.constraints, func(a, b constraint) int {
		if a.class != b.class || a.class == packedClass {
			return cmp.Compare(a.class, b.class)
		}
		return cmp.Compare(len(a.entries), len(b.entries))
	})
}

// store lays the entries out in the order of the constraints.
func (s *semidefinite) store() {
	total := 0
	for _, c := range s.constraints {
		s.vars = append(s.vars, c.variable)
		if c.class == sparseClass {
			s.sparse++
		}
		if c.class != packedClass {
			s.unpacked++
			total += len(c.entries)
			s.ends = append(s.ends, total)
		}
	}
	s.entries = make([]entry, 0, total)
	s.packed = dense.New(len(s.constraints)-s.unpacked, s.triangle())
	for k, c := range s.constraints {
		if k < s.unpacked {
			s.entries = append(s.entries, c.entries...)
		} else {
			s.nonzeros += len(c.entries)
			row := s.packed.Row(k - s.unpacked)
			for _, e := range c.entries {
				row[int(e.row)*int(e.row+1)/2+int(e.col)] = e.half
			}
		}
		s.constraints[k].entries = nil
	}
}

func (s *semidefinite) Apply(z, y []float64) {
	from := 0
	for k, to := range s.ends {
		yk := y[s.vars[k]]
		for at, e := range s.entries[from:to] {
			lower, upper := int(e.row)*s.n+int(e.col), int(e.col)*s.n+int(e.row)
			if s.slots != nil {
				lower, upper = int(s.slots[from+at][0]), int(s.slots[from+at][1])
			}
			z[lower] += yk * e.half
			z[upper] += yk * e.half
		}
		from = to
	}
	if s.packed.Rows == 0 {
		return
	}
	weights, sum := s.workers[0].row[:s.packed.Rows], s.batch[:s.triangle()]
	for k, i := range s.vars[s.unpacked:] {
		weights[k] = y[i]
	}
	s.multiplyPacked(dense.T, weights, sum)
	for i := range s.n {
		for j, v := range sum[:i+1] {
			z[i*s.n+j] += v
			z[j*s.n+i] += v
		}
		sum = sum[i+1:]
	}
}

func (s *semidefinite) Adjoint(y, x []float64) {
	products := s.workers[0].row[:len(s.vars)]
	s.gather(products[:s.unpacked], x)
	if s.packed.Rows > 0 {
		lower := s.batch[:s.triangle()]
		pack(lower, dense.Over(s.n, s.n, x))
		s.multiplyPacked(dense.N, lower, products[s.unpacked:])
	}
	for k, i := range s.vars {
		y[i] += 2 * products[k]
	}
}

// gather overwrites dst with ⟨Aₖ, g⟩/2 for the first constraints, reading the lower triangle of g.
func (s *semidefinite) gather(dst, g []float64) {
	from, n := 0, s.n
	for k, to := range s.ends[:len(dst)] {
		sum := 0.0
		for _, e := range s.entries[from:to] {
			sum += e.half * g[int(e.row)*n+int(e.col)]
		}
		dst[k], from = sum, to
	}
}

// pack copies the lower triangle of a to dst, by rows.
func pack(dst []float64, a dense.Matrix) {
	for i := range a.Rows {
		dst = dst[copy(dst, a.Row(i)[:i+1]):]
	}
}
