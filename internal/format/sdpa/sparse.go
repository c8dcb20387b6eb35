package sdpa

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/solver"
)

// wordsPerEntry counts the matrix, block, row, column and value of a sparse entry.
const wordsPerEntry = 5

// entry is an entry of Fᵢ as the file gives it: i is matrix, and all count from 1 but matrix.
type entry struct {
	matrix, block, row, col int32
	value                   float64
}

// coefficient returns the entry of −Fᵢ in the upper triangle, or in the vector of a diagonal block.
func (e entry) coefficient(p *solver.Problem) solver.Coefficient {
	c := solver.Coefficient{Var: int(e.matrix) - 1, Row: int(min(e.row, e.col)) - 1, Value: -e.value}
	if p.Blocks[e.block-1].Cone == solver.Semidefinite {
		c.Col = int(max(e.row, e.col)) - 1
	}
	return c
}

// readSparse reads entries in any order and either triangle, however they are spread over lines.
func readSparse(body scanner, p *solver.Problem) ([][]solver.Coefficient, *format.Error) {
	const mostReserved = 1 << 20 // a file of blank lines must not claim memory
	entries := make([]entry, 0, min(bytes.Count(body.src, []byte{'\n'}), mostReserved))
	s, lastMatrix := body, int32(0)
	for ahead := s; len(ahead.next()) > 0; ahead = s {
		e, err := readEntry(&s, p)
		if err != nil {
			return nil, cmp.Or(irregularLine(body, s.start), err)
		}
		if n := len(entries); n > 0 && entries[n-1] == e { // at once, before such lines fill the memory
			return nil, repeated(body, p, int(e.block)-1, e.coefficient(p))
		}
		entries, lastMatrix = append(entries, e), max(lastMatrix, e.matrix)
	}
	if m := len(p.B); int(lastMatrix) < m {
		return nil, s.errorf("the file ends with no entry of matrix %d, the last that the header announces", m).
			WithHint(fmt.Sprintf("it may be truncated; if that matrix is zero, add the line \"%d 1 1 1 0\"", m))
	}
	blocks := byBlock(entries, p)
	for k, b := range blocks {
		slices.SortFunc(b, comparePlace)
		for i := 1; i < len(b); i++ {
			if comparePlace(b[i-1], b[i]) == 0 {
				return nil, repeated(body, p, k, b[i])
			}
		}
	}
	return blocks, nil
}

func readEntry(s *scanner, p *solver.Problem) (e entry, err *format.Error) {
	index := func(what string, lo, hi int) int32 {
		i := lo
		if err == nil {
			i, err = s.integer(what, lo, hi)
		}
		return int32(max(i, lo))
	}
	e.matrix = index("the matrix number", 0, len(p.B))
	e.block = index("the block number", 1, len(p.Blocks))
	b := &p.Blocks[e.block-1]
	e.row = index("the row", 1, b.Size)
	e.col = index("the column", 1, b.Size)
	if err != nil {
		return e, err
	}
	if b.Cone != solver.Semidefinite && e.row != e.col {
		return e, s.errorf("entry (%d,%d) is off the diagonal of block %d, which is diagonal", e.row, e.col, e.block).
			WithHint("a negative block size declares a diagonal block")
	}
	e.value, err = s.number("the value of an entry")
	return e, err
}

// byBlock distributes the entries over slices of one array.
func byBlock(entries []entry, p *solver.Problem) [][]solver.Coefficient {
	counts := make([]int, len(p.Blocks))
	for _, e := range entries {
		counts[e.block-1]++
	}
	all := make([]solver.Coefficient, len(entries))
	blocks := make([][]solver.Coefficient, len(p.Blocks))
	for k, n := range counts {
		blocks[k], all = all[:0:n], all[n:]
	}
	for _, e := range entries {
		blocks[e.block-1] = append(blocks[e.block-1], e.coefficient(p))
	}
	return blocks
}

func comparePlace(a, b solver.Coefficient) int {
	switch {
	case a.Var != b.Var:
		return a.Var - b.Var
	case a.Row != b.Row:
		return a.Row - b.Row
	}
	return a.Col - b.Col
}

// repeated finds the two lines that give one place of block k. Some solvers add such entries up
// and others keep the last, so neither reading is safe.
func repeated(s scanner, p *solver.Problem, k int, place solver.Coefficient) *format.Error {
	find := func() (entry, scanner) {
		for {
			at := s
			at.next()
			if e, _ := readEntry(&s, p); int(e.block) == k+1 && comparePlace(e.coefficient(p), place) == 0 {
				return e, at
			}
		}
	}
	first, firstAt := find()
	e, at := find()
	line := firstAt.errorf("").Line
	name := fmt.Sprintf("entry (%d,%d) of block %d of matrix %d", e.row, e.col, e.block, e.matrix)
	if e.row != first.row {
		return at.errorf("%s is the mirror image of the one on line %d", name, line).
			WithHint("give one triangle only: each entry stands for its mirror image too")
	}
	return at.errorf("%s was already given on line %d", name, line).
		WithHint("give it once: solvers disagree on whether repeated entries add up")
}

// lines yields each line that holds words, as a scanner at its first word and their number.
func (s scanner) lines(yield func(scanner, int) bool) {
	for len(s.next()) > 0 {
		rest := s.restOfLine()
		if !yield(s, 1+rest.countWords()) {
			return
		}
		s.end = len(rest.src)
	}
}

// mostLinesAreEntries reports whether the body is laid out an entry a line.
func mostLinesAreEntries(body scanner) bool {
	const sampleLines = 1000
	entries, all := 0, 0
	for _, words := range body.lines {
		if words == wordsPerEntry {
			entries++
		}
		if all++; all == sampleLines {
			break
		}
	}
	return 2*entries >= all
}

// irregularLine looks for the cause of an error at an offset: a missing or extra number shifts all
// later entries, and so shows only some lines on. It returns nil if there is no such line.
func irregularLine(body scanner, offset int) *format.Error {
	if !mostLinesAreEntries(body) {
		return nil
	}
	for line, words := range body.lines {
		if line.start > offset {
			break
		}
		if words%wordsPerEntry == 0 {
			continue
		}
		err := line.errorf("an entry is five numbers (matrix, block, row, column, value), but this line has %d", words)
		if words > wordsPerEntry {
			return err.WithHint("start a comment with *; a comma separates numbers, so write 1.5, not 1,5")
		}
		if line.end = line.lineEnd(line.end); len(line.next()) == 0 {
			return err.WithHint("the file may be truncated")
		}
		return err
	}
	return nil
}
