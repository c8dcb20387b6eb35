// Package packed converts the arrays of machine numbers in binary files.
package packed

import (
	"encoding/binary"
	"math"
)

// Type is a machine number type, named as NumPy does.
type Type struct {
	Kind  byte // 'f' floating point, 'i' signed or 'u' unsigned integer
	Bytes int
}

// Valid reports whether Decode reads the type.
func (t Type) Valid() bool {
	switch t.Bytes {
	case 1:
		return t.Kind == 'i' || t.Kind == 'u'
	case 2, 4, 8:
		return t.Kind == 'i' || t.Kind == 'u' || t.Kind == 'f'
	}
	return false
}

// Decode returns the numbers that src holds. The type must be valid.
func (t Type) Decode(src []byte, order binary.ByteOrder) []float64 {
	values := make([]float64, len(src)/t.Bytes)
	for i := range values {
		var bits uint64
		switch b := src[i*t.Bytes:]; t.Bytes {
		case 1:
			bits = uint64(b[0])
		case 2:
			bits = uint64(order.Uint16(b))
		case 4:
			bits = uint64(order.Uint32(b))
		default:
			bits = order.Uint64(b)
		}
		values[i] = t.number(bits)
	}
	return values
}

func (t Type) number(bits uint64) float64 {
	switch {
	case t.Kind == 'u':
		return float64(bits)
	case t.Kind == 'i':
		spare := 64 - 8*t.Bytes
		return float64(int64(bits<<spare) >> spare)
	case t.Bytes == 8:
		return math.Float64frombits(bits)
	case t.Bytes == 4:
		return float64(math.Float32frombits(uint32(bits)))
	}
	return half(uint16(bits))
}

// half converts an IEEE 754 binary16: a sign, 5 bits of exponent and 10 of fraction.
func half(bits uint16) float64 {
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&31), float64(bits&1023)
	switch {
	case exponent == 0:
		return sign * math.Ldexp(fraction, -24)
	case exponent < 31:
		return sign * math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		return math.Inf(int(sign))
	}
	return math.NaN()
}

// AppendFloats appends values as little-endian float64s.
func AppendFloats(dst []byte, values ...float64) []byte {
	for _, x := range values {
		dst = binary.LittleEndian.AppendUint64(dst, math.Float64bits(x))
	}
	return dst
}

// Count returns the number of entries of an array with the given dimensions. It reports false if
// a dimension is negative or the count is past what any file can hold.
func Count(dims []int) (int, bool) {
	count := 1.0
	for _, n := range dims {
		if n < 0 {
			return 0, false
		}
		count = min(count*float64(n), math.MaxInt32)
	}
	return int(count), count < math.MaxInt32
}
