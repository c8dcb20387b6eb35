// Package sdpa reads and writes the SDPA formats, sparse and dense, and writes CSDP's solution
// format. An SDPA file states
//
//	minimize c'x  subject to  Σ xᵢ Fᵢ − F₀ ⪰ 0,
//
// which is the dual of a solver.Problem with y = x, b = −c, C = −F₀ and Aᵢ = −Fᵢ.
package sdpa

import (
	"bytes"

	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/internal/format/text"
	"github.com/lmic-lang/lmic/internal/limit"
	"github.com/lmic-lang/lmic/solver"
)

// constant is the Var under which the entries of C are kept beside those of the Aᵢ.
const constant = -1

// Parse reads an SDPA file. Sparse files are often named .dat, so the content decides between
// sparse and dense. Each block's coefficients come sorted by variable, row and column.
func Parse(name string, src []byte) (*solver.Problem, error) {
	s := scanner{name: name, src: text.DecodeData(src)}
	if at := bytes.Index(s.src, []byte("*INTEGER\n")); at > 0 && s.src[at-1] == '\n' { // SCIP-SDP's extension
		return nil, format.ErrorAt(name, s.src, at, "this section declares integer variables, which lmic does not have").
			WithHint("delete it to solve the relaxation")
	}
	p, err := readHeader(&s)
	if err != nil {
		return nil, err
	}
	blocks, err := readBody(s, p)
	if err != nil {
		return nil, err
	}
	for k, entries := range blocks {
		b := &p.Blocks[k]
		b.A = entries[:0:len(entries)]
		for _, e := range entries {
			switch {
			case e.Value == 0:
			case e.Var == constant:
				b.C = append(b.C, solver.Entry{Row: e.Row, Col: e.Col, Value: e.Value})
			default:
				b.A = append(b.A, e)
			}
		}
	}
	return p, nil
}

// readHeader reads the sizes and the objective, and returns a problem without entries.
func readHeader(s *scanner) (*solver.Problem, *format.Error) {
	m, err := s.integer("the number of variables", 1, limit.Unknowns)
	if err != nil {
		return nil, err
	}
	skipCaption(s)
	count, err := s.integer("the number of blocks", 1, limit.Items)
	if err != nil {
		return nil, err
	}
	skipCaption(s)
	blocks, err := readBlockSizes(s, count)
	if err != nil {
		return nil, err
	}
	p := &solver.Problem{B: make([]float64, m), Blocks: blocks}
	for i := range p.B {
		c, err := s.number("a coefficient of the objective")
		if err != nil {
			return nil, err
		}
		p.B[i] = 0 - c
	}
	if skipCaption(s) {
		return nil, miscounted(s, m, "coefficients of the objective")
	}
	return p, nil
}

func readBlockSizes(s *scanner, count int) ([]solver.Block, *format.Error) {
	blocks := make([]solver.Block, 0, min(count, len(s.src)))
	order := 0
	for range count {
		n, err := s.integer("a block size", -limit.ProblemOrder, limit.ConeOrder)
		if err != nil {
			return nil, err
		}
		b := solver.Block{Cone: solver.Semidefinite, Size: n}
		if n < 0 {
			b = solver.Block{Cone: solver.Nonnegative, Size: -n}
		}
		if order += b.Size; order > limit.ProblemOrder {
			return nil, s.errorf("the block sizes add up to more than the limit of %d", limit.ProblemOrder)
		}
		if n == 0 {
			return nil, s.errorf("a block size cannot be 0")
		}
		blocks = append(blocks, b)
	}
	if skipCaption(s) {
		return nil, miscounted(s, count, "block sizes")
	}
	return blocks, nil
}

// skipCaption skips the text that may end a header line, as in "3 variables". It reports whether a
// number follows on the line instead.
func skipCaption(s *scanner) (numberFollows bool) {
	rest := s.restOfLine()
	if _, ok := text.ParseNumber(rest.next()); ok {
		return true
	}
	s.end = len(rest.src)
	return false
}

// miscounted reports a list that ends in the middle of a line: it is too long, or too short and has
// run into what follows.
func miscounted(s *scanner, count int, what string) *format.Error {
	s.next()
	return s.errorf("the %s should end before this number: the header announces %d", what, count).
		WithHint("check that none is missing or extra; a comma separates numbers, so write 1.5, not 1,5")
}

// readBody returns the entries of −F₀, …, −Fₘ by block, sorted.
func readBody(s scanner, p *solver.Problem) ([][]solver.Coefficient, *format.Error) {
	blocks, err := readSparse(s, p)
	namedSparse := format.Ext(s.name) == ".dat-s"
	if err == nil && namedSparse {
		return blocks, nil
	}
	first := s
	first.next()
	braced := bytes.ContainsRune(s.src[s.end:first.start], '{')
	if namedSparse && !braced {
		return nil, err
	}
	dense, denseErr := readDense(s, p)
	switch {
	case denseErr == nil && (err != nil || braced):
		return dense, nil
	case denseErr == nil:
		return nil, first.errorf("the matrices can be read both as sparse entries and as dense rows").
			WithHint("name a sparse file .dat-s, or put each matrix of a dense file in { }")
	case err != nil && !mostLinesAreEntries(s):
		return nil, denseErr
	}
	return blocks, err
}
