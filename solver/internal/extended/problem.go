// Package extended is a primal-dual interior-point method in double-double arithmetic, for small
// problems that double precision cannot finish. It follows the central path of the homogeneous
// self-dual embedding with the HKM direction and Mehrotra's corrector.
package extended

import (
	"math"

	"github.com/lmic-lang/lmic/internal/dd"
	"github.com/lmic-lang/lmic/internal/dense"
)

// Problem is max b'y subject to Z = C − Σ yᵢ Aᵢ in the dual cone, with its primal.
type Problem struct {
	B      []float64
	Blocks []Block
}

// Cone is the set in which a block of X lies.
type Cone int

// The cones.
const (
	Semidefinite Cone = iota
	Nonnegative
	Free // Z is 0
)

// Block is one cone with its data. Repeated entries add up.
type Block struct {
	Cone Cone
	Size int
	C    []Entry
	A    []Entry // in ascending order of Var

	// Units holds the d for which diag(d)·Z·diag(d) has rows of like size; of a vector, d²·Z has.
	Units []float64
}

// Entry is an entry of C or of the Aᵢ with i = Var. In a matrix it stands for its mirror image too,
// and in a vector Col is 0.
type Entry struct {
	Var, Row, Col int
	Value         float64
}

// Point is a value of the unknowns, with X and Z by block: n×n if Semidefinite, and otherwise n×1.
type Point struct {
	Y    []float64
	X, Z []dense.Matrix
}

func (b *Block) cols() int {
	if b.Cone == Semidefinite {
		return b.Size
	}
	return 1
}

// byVariable splits b.A into the entries of each Aᵢ that has any.
func (b *Block) byVariable() [][]Entry {
	var groups [][]Entry
	for rest := b.A; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].Var == rest[0].Var {
			n++
		}
		groups, rest = append(groups, rest[:n]), rest[n:]
	}
	return groups
}

// stack is a value for each block, stored one after another so that one call adds two of them.
type stack struct {
	all    dd.Matrix
	blocks []dd.Matrix
}

func (p *Problem) newStack() stack {
	total := 0
	for _, b := range p.Blocks {
		total += b.Size * b.cols()
	}
	s := stack{all: dd.New(1, total), blocks: make([]dd.Matrix, len(p.Blocks))}
	first := 0
	for k, b := range p.Blocks {
		end := first + b.Size*b.cols()
		s.blocks[k] = dd.Matrix{Rows: b.Size, Cols: b.cols(), Stride: b.cols(), Hi: s.all.Hi[first:end], Lo: s.all.Lo[first:end]}
		first = end
	}
	return s
}

// inner returns ⟨A, x⟩ for the matrix or vector A with these entries, and a symmetric x.
func inner(entries []Entry, x *dd.Matrix) dd.Float {
	var sum dd.Accumulator
	for _, e := range entries {
		if e.Row != e.Col && x.Cols > 1 {
			e.Value *= 2
		}
		sum = sum.AddProduct(dd.Of(e.Value), x.At(e.Row, e.Col))
	}
	return sum.Float()
}

// place adds v to z at the position of e and at its mirror image.
func place(z *dd.Matrix, e Entry, v dd.Float) {
	v = v.Add(z.At(e.Row, e.Col))
	z.Set(e.Row, e.Col, v)
	if z.Cols > 1 {
		z.Set(e.Col, e.Row, v)
	}
}

// operator is the map y ↦ Σ yᵢ Aᵢ, as the entries of each Aᵢ in each block.
type operator [][][]Entry

// subtract takes Σ yᵢ Aᵢ from z.
func (a operator) subtract(z stack, y dd.Matrix) {
	for k, groups := range a {
		for _, entries := range groups {
			weight := y.At(entries[0].Var, 0).Neg()
			for _, e := range entries {
				place(&z.blocks[k], e, weight.Scale(e.Value))
			}
		}
	}
}

// subtractAdjoint takes ⟨Aᵢ, x⟩ from every yᵢ.
func (a operator) subtractAdjoint(y dd.Matrix, x stack) {
	for k, groups := range a {
		for _, entries := range groups {
			y.Add(entries[0].Var, 0, inner(entries, &x.blocks[k]).Neg())
		}
	}
}

func norm(a dd.Matrix) float64 { return math.Sqrt(dense.Dot(a.Hi, a.Hi)) }

func clearMatrix(a dd.Matrix) {
	clear(a.Hi)
	clear(a.Lo)
}
