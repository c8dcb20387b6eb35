package matfile

import (
	"encoding/binary"
	"math"

	"github.com/lmic-lang/lmic/internal/format/packed"
	"github.com/lmic-lang/lmic/internal/limit"
)

// A version 4 file is a sequence of matrices. Each has a header of five integers (type, rows,
// columns, whether complex, length of the name), its name, and its real and imaginary parts. The
// decimal digits of the type are the byte order, a zero, the number type and the kind.
const version4HeaderBytes = 20

var (
	version4Types = [...]packed.Type{
		{Kind: 'f', Bytes: 8}, {Kind: 'f', Bytes: 4}, {Kind: 'i', Bytes: 4},
		{Kind: 'i', Bytes: 2}, {Kind: 'u', Bytes: 2}, {Kind: 'u', Bytes: 1},
	}
	version4Kinds = [...]Kind{Dense, Char, Sparse}
)

// version4Order returns the byte order in which src starts with a valid type, or nil.
func version4Order(src []byte) binary.ByteOrder {
	if len(src) < 4 {
		return nil
	}
	for digit, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		t := order.Uint32(src)
		if int(t/100) == 10*digit && int(t/10%10) < len(version4Types) && int(t%10) < len(version4Kinds) {
			return order
		}
	}
	return nil
}

func (r *reader) readVersion4(src []byte) error {
	for len(src) > 0 {
		a, err := r.version4Matrix(&src)
		if err != nil {
			return err
		}
		r.add(a)
	}
	return nil
}

func (r *reader) version4Matrix(src *[]byte) (*Array, error) {
	header, err := take(src, version4HeaderBytes)
	if err != nil {
		return nil, err
	}
	if r.order = version4Order(header); r.order == nil {
		return nil, errDamaged
	}
	field := func(i int) int { return int(int32(r.order.Uint32(header[4*i:]))) }
	numbers, parts := version4Types[field(0)/10%10], 1+field(3)
	a := &Array{Kind: version4Kinds[field(0)%10], Dims: []int{field(1), field(2)}}
	count, ok := packed.Count(a.Dims)
	if !ok || parts < 1 || parts > 2 || field(4) < 1 {
		return nil, errDamaged
	}
	name, err := take(src, int64(field(4)))
	if err != nil {
		return nil, err
	}
	r.current = cString(name)
	body, err := take(src, int64(parts)*int64(count)*int64(numbers.Bytes))
	if err != nil {
		return nil, err
	}
	if err := r.budget.Items(1); err != nil {
		return nil, err
	}
	if count > limit.MatrixEntries {
		a.Kind = Oversize
		return a, nil
	}
	if err := r.budget.Entries(parts * count); err != nil {
		return nil, err
	}
	values := numbers.Decode(body, r.order)
	switch a.Kind {
	case Char:
		return a, r.setText(a, runes(values[:count]))
	case Sparse:
		return version4Sparse(values, a.Dims[0], a.Dims[1])
	}
	if a.Re = values[:count]; parts == 2 {
		a.Im = values[count:]
	}
	return a, nil
}

// version4Sparse reads a table with the columns row, column, real and perhaps imaginary part, whose
// last line gives the size.
func version4Sparse(table []float64, lines, columns int) (*Array, error) {
	if lines < 1 || columns < 3 || columns > 4 {
		return nil, errDamaged
	}
	column := func(j int) []float64 { return table[j*lines : (j+1)*lines-1] }
	rows, cols := table[lines-1], table[2*lines-1]
	if !whole(rows, 0, math.MaxInt32) || !whole(cols, 0, math.MaxInt32) {
		return nil, errDamaged
	}
	a := NewSparse(int(rows), int(cols))
	for k, x := range column(2) {
		i, j := column(0)[k], column(1)[k]
		if !whole(i, 1, rows) || !whole(j, 1, cols) {
			return nil, errDamaged
		}
		a.Add(int(i)-1, int(j)-1, x)
	}
	if columns == 4 {
		a.Im = column(3)
	}
	return a, nil
}

func whole(x, lo, hi float64) bool { return lo <= x && x <= hi && x == math.Trunc(x) }

// take cuts n bytes off the front of *src.
func take(src *[]byte, n int64) ([]byte, error) {
	if n > int64(len(*src)) {
		return nil, errTruncated
	}
	front := (*src)[:n]
	*src = (*src)[n:]
	return front, nil
}
