package sdpa

import (
	"math"

	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/solver"
)

// symmetryTolerance is the asymmetry, relative to a block's largest entry, that rounding explains.
const symmetryTolerance = 1e-12

// readDense reads F₀, …, Fₘ block by block: a matrix by rows, or the diagonal of a diagonal block.
func readDense(s scanner, p *solver.Problem) ([][]solver.Coefficient, *format.Error) {
	if err := checkDenseCount(s, p); err != nil {
		return nil, err
	}
	blocks := make([][]solver.Coefficient, len(p.Blocks))
	var values []float64
	for v := constant; v < len(p.B); v++ {
		for k := range p.Blocks {
			b, start := &p.Blocks[k], s
			values = values[:0]
			for range denseCount(b) {
				x, err := s.number("an entry")
				if err != nil {
					return nil, err
				}
				values = append(values, x)
			}
			if i, j, found := asymmetry(b, values); found {
				for range i*b.Size + j + 1 {
					start.next()
				}
				return nil, start.errorf("block %d of matrix %d is not symmetric: entry (%d,%d) is %g, but (%d,%d) is %g",
					k+1, v+1, i+1, j+1, values[i*b.Size+j], j+1, i+1, values[j*b.Size+i])
			}
			blocks[k] = appendUpper(blocks[k], v, b, values)
		}
	}
	return blocks, nil
}

// denseCount is the number of values with which a dense file gives one block.
func denseCount(b *solver.Block) int {
	if b.Cone == solver.Semidefinite {
		return b.Size * b.Size
	}
	return b.Size
}

func checkDenseCount(s scanner, p *solver.Problem) *format.Error {
	want := 0.0 // a float, since an absurd header would overflow an integer
	for k := range p.Blocks {
		want += float64(denseCount(&p.Blocks[k])) * float64(len(p.B)+1)
	}
	got := s.countWords()
	if float64(got) == want {
		return nil
	}
	for range int(min(want+1, float64(got))) {
		s.next()
	}
	return s.errorf("the header calls for %.0f numbers in %d dense matrices, but the file has %d", want, len(p.B)+1, got).
		WithHint("it may be truncated; if it lists five numbers an entry, name it .dat-s")
}

// asymmetry finds an entry below the diagonal that differs from its mirror image.
func asymmetry(b *solver.Block, values []float64) (i, j int, found bool) {
	if b.Cone != solver.Semidefinite {
		return 0, 0, false
	}
	largest := 0.0
	for _, x := range values {
		largest = max(largest, math.Abs(x))
	}
	for i := range b.Size {
		for j := range i {
			if math.Abs(values[i*b.Size+j]-values[j*b.Size+i]) > symmetryTolerance*largest {
				return i, j, true
			}
		}
	}
	return 0, 0, false
}

// appendUpper appends the nonzeros of −values that lie in the upper triangle or in a vector.
func appendUpper(dst []solver.Coefficient, v int, b *solver.Block, values []float64) []solver.Coefficient {
	cols := len(values) / b.Size
	for at, x := range values {
		if i, j := at/cols, at%cols; x != 0 && (i <= j || cols == 1) {
			dst = append(dst, solver.Coefficient{Var: v, Row: i, Col: j, Value: -x})
		}
	}
	return dst
}
