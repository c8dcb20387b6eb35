package matfile

import (
	"bytes"
	"math"
	"slices"
	"unicode/utf16"

	"github.com/lmic-lang/lmic/internal/format/packed"
	"github.com/lmic-lang/lmic/internal/limit"
)

// The classes of array, in the low byte of its flags, and the other flags.
const (
	mxCell     = 1
	mxStruct   = 2
	mxObject   = 3
	mxChar     = 4
	mxSparse   = 5
	mxDouble   = 6
	mxUint8    = 9
	mxUint64   = 15
	mxFunction = 16
	mxOpaque   = 17

	classMask   = 0xff
	logicalFlag = 1 << 9
	complexFlag = 1 << 11
)

func (r *reader) readVersion5(src []byte) error {
	for len(src) > 0 {
		e, err := r.next(&src)
		if err != nil {
			if e.tag == miMatrix {
				_, _ = r.array(e, 0) // only to learn its name
			}
			return err
		}
		if e.tag == miCompressed {
			if e, err = r.inflate(e.body); err != nil {
				return err
			}
		}
		a, err := r.array(e, 0)
		if err != nil {
			return damagedIfShort(err)
		}
		r.add(a)
	}
	return nil
}

// array reads an array element: flags, dimensions, name, then the content of its class.
func (r *reader) array(e element, depth int) (*Array, error) {
	if err := r.budget.Depth(depth); err != nil {
		return nil, err
	}
	if err := r.budget.Items(1); err != nil {
		return nil, err
	}
	if e.tag != miMatrix {
		return nil, errDamaged
	}
	a, src := &Array{Dims: []int{0, 0}}, &e.body
	if len(e.body) == 0 {
		return a, nil
	}
	head, err := r.next(src)
	if err != nil || len(head.body) < 4 {
		return nil, errDamaged
	}
	flags := r.order.Uint32(head.body)
	if flags&classMask != mxOpaque {
		if a.Dims, err = r.dimensions(src); err != nil {
			return nil, err
		}
	}
	name, err := r.text(src)
	if err != nil {
		return nil, err
	}
	if depth == 0 {
		r.current = name
	}
	return a, r.content(a, flags, src, depth)
}

func (r *reader) content(a *Array, flags uint32, src *[]byte, depth int) (err error) {
	switch class := flags & classMask; {
	case class == mxSparse, class == mxUint8 && flags&logicalFlag != 0 && r.holdsSeveral(*src):
		return r.sparse(a, flags, src) // Octave gives a sparse logical the class of a dense one
	case mxDouble <= class && class <= mxUint64:
		return r.dense(a, flags, src)
	case class == mxChar:
		return r.chars(a, src)
	case class == mxCell:
		a.Kind = Cell
		return r.items(a, 1, src, depth)
	case class == mxStruct:
		return r.structure(a, src, depth)
	case class == mxFunction:
		a.Kind, a.Class = Opaque, "function_handle"
		return nil
	case class == mxOpaque:
		if _, err := r.text(src); err != nil { // the type system, before the class name
			return err
		}
	case class != mxObject:
		return errDamaged
	}
	a.Kind = Opaque
	a.Class, err = r.text(src)
	return err
}

func (r *reader) dimensions(src *[]byte) ([]int, error) {
	const mostDimensions = 64
	sizes, err := r.numbers(src)
	if err != nil {
		return nil, err
	}
	if len(sizes) > mostDimensions {
		return nil, errDamaged
	}
	dims := make([]int, 0, len(sizes))
	for _, n := range sizes {
		if !whole(n, 0, math.MaxInt32) {
			return nil, errDamaged
		}
		dims = append(dims, int(n))
	}
	for len(dims) < 2 {
		dims = append(dims, 1)
	}
	for len(dims) > 2 && dims[len(dims)-1] == 1 {
		dims = dims[:len(dims)-1]
	}
	return dims, nil
}

func (r *reader) dense(a *Array, flags uint32, src *[]byte) (err error) {
	count, ok := packed.Count(a.Dims)
	if !ok || count > len(*src) {
		return errDamaged
	}
	if count > limit.MatrixEntries {
		a.Kind = Oversize
		return nil
	}
	if a.Re, err = r.numbers(src); err != nil {
		return err
	}
	if flags&complexFlag != 0 {
		if a.Im, err = r.numbers(src); err != nil {
			return err
		}
	}
	if len(a.Re) != count || a.Im != nil && len(a.Im) != count {
		return errDamaged
	}
	return nil
}

// sparse reads compressed columns: the row of each nonzero, where each column starts, the values.
// The rows and values may have spare room at their ends.
func (r *reader) sparse(a *Array, flags uint32, src *[]byte) error {
	a.Kind = Sparse
	rows, err := r.numbers(src)
	if err != nil {
		return err
	}
	starts, err := r.numbers(src)
	if err != nil {
		return err
	}
	if len(a.Dims) != 2 || len(starts) <= a.Dims[1] || starts[0] != 0 {
		return errDamaged
	}
	a.Row, a.Col = make([]int32, 0, len(rows)), make([]int32, 0, len(rows))
	for j := range a.Dims[1] {
		if !whole(starts[j+1], starts[j], float64(len(rows))) {
			return errDamaged
		}
		for _, i := range rows[int(starts[j]):int(starts[j+1])] {
			if !whole(i, 0, float64(a.Dims[0]-1)) {
				return errDamaged
			}
			a.Row, a.Col = append(a.Row, int32(i)), append(a.Col, int32(j))
		}
	}
	if a.Re, err = r.nonzeros(len(a.Row), flags, src); err == nil && flags&complexFlag != 0 {
		a.Im, err = r.nonzeros(len(a.Row), flags, src)
	}
	return err
}

func (r *reader) nonzeros(count int, flags uint32, src *[]byte) ([]float64, error) {
	e, err := r.next(src)
	if err != nil {
		return nil, err
	}
	if flags&logicalFlag != 0 && e.tag == miDouble && len(e.body) < 8*count {
		e.tag = miUint8 // MATLAB stores a byte each, but labels them as doubles
	}
	values, err := r.decode(e)
	if err != nil {
		return nil, err
	}
	if len(values) < count {
		return nil, errDamaged
	}
	return values[:count], nil
}

func (r *reader) chars(a *Array, src *[]byte) error {
	a.Kind = Char
	e, err := r.next(src)
	if err != nil {
		return err
	}
	if e.tag == miUTF8 {
		if err := r.budget.Entries(len(e.body)); err != nil {
			return err
		}
		return r.setText(a, bytes.Runes(e.body))
	}
	codes, err := r.decode(e)
	if err != nil {
		return err
	}
	if a.Dims[0] > 1 || elementTypes[e.tag].Bytes != 2 {
		return r.setText(a, runes(codes))
	}
	units := make([]uint16, len(codes))
	for i, c := range codes {
		units[i] = uint16(c)
	}
	return r.setText(a, utf16.Decode(units))
}

func (r *reader) structure(a *Array, src *[]byte, depth int) error {
	a.Kind = Struct
	width, err := r.numbers(src)
	if err != nil {
		return err
	}
	names, err := r.next(src)
	if err != nil {
		return err
	}
	if len(names.body) > 0 {
		if len(width) != 1 || !whole(width[0], 1, float64(len(names.body))) {
			return errDamaged
		}
		if err := r.budget.Items(len(names.body) / int(width[0])); err != nil {
			return err
		}
		for name := range slices.Chunk(names.body, int(width[0])) {
			a.Fields = append(a.Fields, cString(name))
		}
	}
	return r.items(a, len(a.Fields), src, depth)
}

// items reads so many arrays for each element of a.
func (r *reader) items(a *Array, each int, src *[]byte, depth int) error {
	count, ok := packed.Count(append([]int{each}, a.Dims...))
	if !ok {
		return errDamaged
	}
	for range count {
		e, err := r.next(src)
		if err != nil {
			return err
		}
		item, err := r.array(e, depth+1)
		if err != nil {
			return err
		}
		a.Items = append(a.Items, item)
	}
	return nil
}
