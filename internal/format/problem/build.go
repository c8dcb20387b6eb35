package problem

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/lmic-lang/lmic/internal/format/matfile"
	"github.com/lmic-lang/lmic/internal/format/text"
	"github.com/lmic-lang/lmic/internal/limit"
	"github.com/lmic-lang/lmic/solver"
)

// constant is the Var under which the entries of C are handled beside those of the Aᵢ.
const constant = -1

// builder gathers a problem from MATLAB arrays.
type builder struct {
	solver.Problem
	order int // the sum of the block sizes
}

// addBlocks appends a block for each nonzero entry of sizes, or one for their sum if the cone is a
// product of scalars.
func (b *builder) addBlocks(name string, cone solver.Cone, sizes *matfile.Array) error {
	values, err := vector(name, sizes, limit.Items-len(b.Blocks))
	if err != nil {
		return err
	}
	first, largest := len(b.Blocks), limit.ProblemOrder
	if cone == solver.Semidefinite {
		largest = limit.ConeOrder
	}
	for _, size := range values {
		switch {
		case size < 0 || size != math.Trunc(size):
			return fmt.Errorf("%s holds %g, which is not a size", name, size)
		case size > float64(largest):
			return fmt.Errorf("%s holds the size %g, past the limit of %d", name, size, largest)
		case size == 1 && cone == solver.RotatedSecondOrder:
			return fmt.Errorf("%s holds the size 1, but a rotated cone has at least 2 entries", name)
		case size == 0:
		case len(b.Blocks) > first && (cone == solver.Free || cone == solver.Nonnegative):
			b.Blocks[first].Size += int(size)
		default:
			b.Blocks = append(b.Blocks, solver.Block{Cone: cone, Size: int(size)})
		}
		if b.order += int(size); b.order > limit.ProblemOrder {
			return fmt.Errorf("the block sizes add up to more than the limit of %d", limit.ProblemOrder)
		}
	}
	return nil
}

// finish sorts and merges what was added to the blocks' A, and moves the constants to C.
func (b *builder) finish() (*solver.Problem, error) {
	if len(b.Blocks) == 0 {
		return nil, errors.New("the problem has no cones")
	}
	for k := range b.Blocks {
		block := &b.Blocks[k]
		entries := block.A
		slices.SortFunc(entries, comparePlace)
		block.A = entries[:0]
		for i := 0; i < len(entries); {
			sum := entries[i]
			for i++; i < len(entries) && comparePlace(entries[i], sum) == 0; i++ {
				sum.Value += entries[i].Value
			}
			switch {
			case !text.Finite(sum.Value):
				return nil, fmt.Errorf("repeated entries of block %d add up to infinity", k+1)
			case sum.Value == 0:
			case sum.Var == constant:
				block.C = append(block.C, solver.Entry{Row: sum.Row, Col: sum.Col, Value: sum.Value})
			default:
				block.A = append(block.A, sum)
			}
		}
	}
	return &b.Problem, nil
}

func comparePlace(a, b solver.Coefficient) int {
	return cmp.Or(a.Var-b.Var, a.Row-b.Row, a.Col-b.Col)
}

// addSymmetric adds entry (i, j) of a matrix M to a block, which stands for (M + M')/2.
func addSymmetric(b *solver.Block, v, i, j int, x float64) {
	if i != j {
		x /= 2
	}
	b.A = append(b.A, solver.Coefficient{Var: v, Row: min(i, j), Col: max(i, j), Value: x})
}

// entries yields the entries of a block's C and of its Aᵢ.
func entries(b *solver.Block) iter.Seq[solver.Coefficient] {
	return func(yield func(solver.Coefficient) bool) {
		for _, e := range b.C {
			if !yield(solver.Coefficient{Var: constant, Row: e.Row, Col: e.Col, Value: e.Value}) {
				return
			}
		}
		slices.Values(b.A)(yield)
	}
}

// stack lays blocks end to end in one long vector.
type stack struct {
	blocks []solver.Block
	starts []int // of each block, then the total length
}

// newStack gives each vector its size, and each n×n matrix matrixLength(n) places.
func newStack(blocks []solver.Block, matrixLength func(n int) int) stack {
	s := stack{blocks, make([]int, len(blocks)+1)}
	for k, b := range blocks {
		length := b.Size
		if b.Cone == solver.Semidefinite {
			length = matrixLength(b.Size)
		}
		s.starts[k+1] = s.starts[k] + length
	}
	return s
}

func (s stack) length() int { return s.starts[len(s.blocks)] }

// find returns the block that holds a position, and the position within it. No block may be empty.
func (s stack) find(position int) (*solver.Block, int) {
	k, exact := slices.BinarySearch(s.starts, position)
	if !exact {
		k--
	}
	return &s.blocks[k], position - s.starts[k]
}
