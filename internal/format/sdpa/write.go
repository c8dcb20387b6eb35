package sdpa

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/lmic-lang/lmic/internal/format/text"
	"github.com/lmic-lang/lmic/internal/limit"
	"github.com/lmic-lang/lmic/solver"
)

// Write writes the dual of p, which has no Operator, in the sparse format under the given comment
// lines. Equalities become pairs of inequalities, and second-order cones arrow matrices.
func Write(w io.Writer, p *solver.Problem, comments []string) error {
	sizes, entries, err := restate(p)
	if err != nil {
		return err
	}
	out := writer{bufio.NewWriter(w)}
	out.header(p, sizes, comments)
	for _, e := range entries {
		out.entry(e)
	}
	return out.Flush()
}

// WriteDense is Write for the dense format.
func WriteDense(w io.Writer, p *solver.Problem, comments []string) error {
	sizes, entries, err := restate(p)
	if err != nil {
		return err
	}
	count := 0.0
	for _, n := range sizes {
		count += float64(len(p.B)+1) * max(float64(n)*float64(max(n, 0)), float64(-n))
	}
	if count > limit.TotalEntries {
		return fmt.Errorf("the dense SDPA format would take %.3g numbers; write the sparse one, .dat-s", count)
	}
	out := writer{bufio.NewWriter(w)}
	out.header(p, sizes, comments)
	for matrix := range int32(len(p.B) + 1) {
		out.print("{\n")
		for k, size := range sizes {
			n := 0
			for n < len(entries) && entries[n].matrix == matrix && int(entries[n].block) == k+1 {
				n++
			}
			out.denseBlock(size, entries[:n])
			entries = entries[n:]
		}
		out.print("}\n")
	}
	return out.Flush()
}

// WriteSolution writes a point of a problem read by Parse in CSDP's format: y on the first line,
// then the upper triangles of Z and of X as the entries of matrices 1 and 2.
func WriteSolution(w io.Writer, p *solver.Problem, r *solver.Result) error {
	y := r.Y
	if y == nil { // a ray of X alone
		y = make([]float64, len(p.B))
	}
	if len(y) != len(p.B) || max(len(r.X), len(r.Z)) > len(p.Blocks) {
		return errors.New("the solution does not belong to the problem")
	}
	out := writer{bufio.NewWriter(w)}
	out.numbers(y, " ")
	out.print("\n")
	for m, blocks := range [][]*mat.Dense{r.Z, r.X} {
		for k, b := range blocks {
			if b != nil {
				out.upperTriangle(int32(m+1), int32(k+1), b)
			}
		}
	}
	return out.Flush()
}

// writer formats the parts of a file. The first error sticks to the buffer and shows at Flush.
type writer struct{ *bufio.Writer }

func (w writer) print(s string) { _, _ = w.WriteString(s) }

func (w writer) header(p *solver.Problem, sizes []int, comments []string) {
	const commentRunes = 60 // of up to four bytes: SDPA reads a comment line into 256 bytes
	for _, comment := range comments {
		for line := range strings.FieldsFuncSeq(comment, func(r rune) bool { return r == '\n' || r == '\r' }) {
			if len(line) <= 4*commentRunes {
				w.print("* " + line + "\n")
				continue
			}
			for part := range slices.Chunk([]rune(line), commentRunes) {
				w.print("* " + string(part) + "\n")
			}
		}
	}
	w.print(fmt.Sprintf("%d\n%d\n%s\n", len(p.B), len(sizes), strings.Trim(fmt.Sprint(sizes), "[]")))
	c := make([]float64, len(p.B))
	for i, b := range p.B {
		c[i] = 0 - b
	}
	w.numbers(c, " ")
	w.print("\n")
}

func (w writer) numbers(values []float64, separator string) {
	for i, x := range values {
		if i > 0 {
			w.print(separator)
		}
		_, _ = w.Write(text.AppendNumber(w.AvailableBuffer(), x))
	}
}

func (w writer) entry(e entry) {
	line := w.AvailableBuffer()
	for _, index := range [...]int32{e.matrix, e.block, e.row, e.col} {
		line = append(strconv.AppendInt(line, int64(index), 10), ' ')
	}
	_, _ = w.Write(append(text.AppendNumber(line, e.value), '\n'))
}

// upperTriangle writes the nonzeros of a symmetric matrix, or of a column as a diagonal.
func (w writer) upperTriangle(matrix, block int32, b *mat.Dense) {
	rows, cols := b.Dims()
	for i := range rows {
		row := b.RawRowView(i)
		for j, x := range row[min(i, cols-1):] {
			if x != 0 {
				w.entry(entry{matrix, block, int32(i + 1), int32(i + j + 1), x})
			}
		}
	}
}

func (w writer) denseBlock(size int, entries []entry) {
	if size < 0 {
		diagonal := make([]float64, -size)
		for _, e := range entries {
			diagonal[e.row-1] = e.value
		}
		w.braced(diagonal)
		return
	}
	values := make([]float64, size*size)
	for _, e := range entries {
		i, j := int(e.row-1), int(e.col-1)
		values[i*size+j], values[j*size+i] = e.value, e.value
	}
	w.print(" {\n")
	for row := range slices.Chunk(values, size) {
		w.braced(row)
	}
	w.print(" }\n")
}

func (w writer) braced(values []float64) {
	w.print("  {")
	w.numbers(values, ", ")
	w.print("}\n")
}
