package matfile

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/lmic-lang/lmic/internal/format/packed"
)

// MaxNameBytes is the length of MATLAB's longest variable or field name.
const MaxNameBytes = 63

// Write writes a MAT-file. Names must be valid in MATLAB, and no array may be Opaque, Oversize,
// a complex sparse matrix, or text of several rows.
func Write(w io.Writer, variables []Variable) error {
	const textBytes = 116
	var out encoder = fmt.Appendf(nil, "%-*s", textBytes, "MATLAB 5.0 MAT-file, written by lmic")
	out = append(out, make([]byte, versionAt-textBytes)...)
	out = append(binary.LittleEndian.AppendUint16(out, version5), "IM"...)
	for _, v := range variables {
		start := len(out)
		if out.array(v.Name, v.Array); len(out)-start > math.MaxInt32 {
			return fmt.Errorf("%s takes more than the 2 GB that a variable of a MAT-file may", v.Name)
		}
	}
	_, err := w.Write(out)
	return err
}

// encoder is a little-endian file under construction.
type encoder []byte

// element appends a tag, whatever body appends, and the padding.
func (e *encoder) element(tag uint32, body func()) {
	start := len(*e)
	*e = binary.LittleEndian.AppendUint64(*e, uint64(tag))
	body()
	size := len(*e) - start - tagBytes
	binary.LittleEndian.PutUint32((*e)[start+4:], uint32(size))
	*e = append(*e, make([]byte, padding(size))...)
}

func (e *encoder) integers(tag uint32, values ...int) {
	e.element(tag, func() {
		for _, n := range values {
			*e = binary.LittleEndian.AppendUint32(*e, uint32(n))
		}
	})
}

func (e *encoder) floats(values []float64) {
	e.element(miDouble, func() { *e = packed.AppendFloats(*e, values...) })
}

func (e *encoder) text(s string) { e.element(miInt8, func() { *e = append(*e, s...) }) }

func (e *encoder) header(flags, nonzeros int, dims []int, name string) {
	e.integers(miUint32, flags, nonzeros)
	e.integers(miInt32, dims...)
	e.text(name)
}

func (e *encoder) array(name string, a *Array) {
	e.element(miMatrix, func() {
		switch a.Kind {
		case Dense:
			e.dense(name, a)
		case Sparse:
			e.sparse(name, a)
		case Char:
			e.chars(name, a.Text[0])
		case Cell:
			e.header(mxCell, 0, a.Dims, name)
		case Struct:
			e.header(mxStruct, 0, a.Dims, name)
			e.fieldNames(a.Fields)
		}
		for _, item := range a.Items {
			e.array("", item)
		}
	})
}

func (e *encoder) dense(name string, a *Array) {
	if a.Im == nil {
		e.header(mxDouble, 0, a.Dims, name)
		e.floats(a.Re)
		return
	}
	e.header(mxDouble|complexFlag, 0, a.Dims, name)
	e.floats(a.Re)
	e.floats(a.Im)
}

// sparse writes compressed columns, which must be sorted and hold no place twice.
func (e *encoder) sparse(name string, a *Array) {
	entries := slices.SortedFunc(a.Nonzeros(), func(p, q Entry) int { return cmp.Or(p.Col-q.Col, p.Row-q.Row) })
	var rows []int
	var values []float64
	starts := make([]int, a.Dims[1]+1)
	for k := 0; k < len(entries); {
		sum := entries[k]
		for k++; k < len(entries) && entries[k].Row == sum.Row && entries[k].Col == sum.Col; k++ {
			sum.Value += entries[k].Value
		}
		if sum.Value != 0 {
			rows, values = append(rows, sum.Row), append(values, sum.Value)
			starts[sum.Col+1]++
		}
	}
	for j := range a.Dims[1] {
		starts[j+1] += starts[j]
	}
	if len(rows) == 0 { // MATLAB wants room for at least one nonzero
		rows, values = []int{0}, []float64{0}
	}
	e.header(mxSparse, len(rows), a.Dims, name)
	e.integers(miInt32, rows...)
	e.integers(miInt32, starts...)
	e.floats(values)
}

func (e *encoder) chars(name, s string) {
	units := utf16.Encode([]rune(s))
	e.header(mxChar, 0, []int{min(1, len(units)), len(units)}, name)
	e.element(miUTF16, func() {
		for _, u := range units {
			*e = binary.LittleEndian.AppendUint16(*e, u)
		}
	})
}

func (e *encoder) fieldNames(fields []string) {
	const width = MaxNameBytes + 1
	// MATLAB reads the width only in the short form, where the tag holds the value.
	*e = binary.LittleEndian.AppendUint64(*e, width<<32|4<<16|miInt32)
	var names strings.Builder
	for _, f := range fields {
		names.WriteString(f + strings.Repeat("\x00", width-len(f)))
	}
	e.text(names.String())
}
