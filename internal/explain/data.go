package explain

import (
	"fmt"
	"math"
	"strings"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/document"
	"github.com/lmic-lang/lmic/internal/limit"
	"github.com/lmic-lang/lmic/internal/plural"
	"github.com/lmic-lang/lmic/internal/value"
	"github.com/lmic-lang/lmic/solver"
)

// The data of a block is written out if it would fit on a blackboard.
const (
	largestBlock = 8
	mostMatrices = 16
	mostBlocks   = 12
)

func (e *explanation) data() {
	if len(e.Problem.Blocks) == 0 {
		return
	}
	e.Add(document.Heading("The data"))
	if e.Bisection != nil {
		e.Printf("C and the Aᵢ change with %s. These are for one trial value of it.", e.Bisection.Name)
	}
	for k := range e.Problem.Blocks {
		if k == mostBlocks && !e.full {
			e.Printf("The data of %s is left out.", plural.Count(len(e.Problem.Blocks)-k, "more block"))
			break
		}
		e.blockData(k)
	}
}

func (e *explanation) blockData(k int) {
	b := &e.Problem.Blocks[k]
	if b.Size > largestBlock && !e.full || b.Size == 0 {
		e.Printf("%s is held as %s.", block(k), e.storage(b))
		return
	}
	expanded := b.Expand()
	parts := byUnknown(expanded.Coefficients)
	if len(parts) > mostMatrices && !e.full || len(parts) > limit.MatrixEntries/b.Size/b.Size && b.Cone == solver.Semidefinite {
		e.Printf("%s depends on %s. It is held as %s.", block(k), plural.Count(len(parts), "unknown"), e.storage(b))
		return
	}
	matrices := value.Record{{Name: "C", Value: matrix(b, expanded.Constant)}}
	sum := "C"
	for _, part := range parts {
		name, entries := fmt.Sprint("A", part[0].Var+1), make([]solver.Entry, len(part))
		for j, c := range part {
			entries[j] = solver.Entry{Row: c.Row, Col: c.Col, Value: -c.Value}
		}
		matrices = append(matrices, value.Field{Name: name, Value: matrix(b, entries)})
		sum += " − " + unknown(part[0].Var) + " " + name
	}
	e.Add(document.Formula{Name: block(k), Cells: symbolic(&expanded)})
	e.Printf("That is, %s = %s, where in this block", block(k), sum)
	e.Add(document.Values{Record: matrices, Full: true, Beside: true})
}

// storage says how a block is held: matrix variables stay matrices, and are not expanded into the Aᵢ.
func (e *explanation) storage(b *conic.Block) string {
	parts := []string{plural.Count(len(b.Constant), "constant entry")}
	if len(b.Coefficients) > 0 {
		parts = append(parts, plural.Count(len(b.Coefficients), "sparse coefficient"))
	}
	for _, terms := range conic.ByVariable(b.Terms) {
		name := e.VariableOf(terms[0].V.Offset).Name
		parts = append(parts, fmt.Sprintf("%s of the form L·%s·R' and its transpose", plural.Count(len(terms), "term"), name))
	}
	return strings.Join(parts, ", ")
}

// byUnknown splits coefficients that are sorted by unknown into those of each.
func byUnknown(coefficients []solver.Coefficient) (parts [][]solver.Coefficient) {
	for k, c := range coefficients {
		if k == 0 || c.Var != coefficients[k-1].Var {
			parts = append(parts, nil)
		}
		parts[len(parts)-1] = append(parts[len(parts)-1], c)
	}
	return parts
}

// matrix returns the matrix or vector of a block's shape that has these entries.
func matrix(b *conic.Block, entries []solver.Entry) *value.Matrix {
	a := (&conic.Block{Cone: b.Cone, Size: b.Size, Constant: entries}).ConstantValue()
	return &value.Matrix{Rows: a.Rows, Cols: a.Cols, Re: a.Data}
}

// symbolic returns each entry of an expanded block as an affine function of y.
func symbolic(b *conic.Block) [][]string {
	constant := b.ConstantValue()
	entries := make([]linear, len(constant.Data))
	for _, c := range b.Coefficients {
		entries[c.Row*constant.Cols+c.Col].add(c.Value, unknown(c.Var))
		if b.Multiplicity(c.Row, c.Col) == 2 {
			entries[c.Col*constant.Cols+c.Row].add(c.Value, unknown(c.Var))
		}
	}
	cells := make([][]string, constant.Rows)
	for k := range entries {
		entries[k].add(constant.Data[k], "")
		cells[k/constant.Cols] = append(cells[k/constant.Cols], entries[k].text(len(entries[k].terms)))
	}
	return cells
}

// linear is a sum in the making, such as "−2 y1 + y3 − 1".
type linear struct{ terms []string }

// add appends a multiple of a name, or a constant if the name is empty.
func (l *linear) add(multiple float64, name string) {
	if multiple == 0 {
		return
	}
	term := strings.TrimSpace(document.Number(math.Abs(multiple)) + " " + name)
	if math.Abs(multiple) == 1 && name != "" {
		term = name
	}
	switch {
	case multiple < 0 && len(l.terms) == 0:
		term = "−" + term
	case multiple < 0:
		term = "− " + term
	case len(l.terms) > 0:
		term = "+ " + term
	}
	l.terms = append(l.terms, term)
}

// text returns the first n terms.
func (l *linear) text(n int) string {
	switch {
	case len(l.terms) == 0:
		return "0"
	case len(l.terms) > n:
		return strings.Join(l.terms[:n], " ") + " + …"
	}
	return strings.Join(l.terms, " ")
}
