// Package npy reads and writes NumPy's array files, .npy.
package npy

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/internal/format/packed"
	"github.com/lmic-lang/lmic/internal/limit"
)

// Magic starts every file. A version, the length of the header and the header follow.
const Magic = "\x93NUMPY"

// Array is an array of numbers, a string, or something that lmic does not read.
type Array struct {
	Shape     []int
	ByColumns bool      // the first index runs fastest, as in Fortran
	Re, Im    []float64 // Im is nil if the array is real
	Text      *string
	Other     string // what the array holds, if it was not read
}

var (
	errTruncated = errors.New("the array is truncated")
	errDamaged   = errors.New("the array's header is damaged")
)

// The header is a Python dictionary with three keys, in any order.
var headerFields = sync.OnceValue(func() [3]*regexp.Regexp {
	return [...]*regexp.Regexp{
		regexp.MustCompile(`['"]descr['"]\s*:\s*(?:['"]([<>|=]?)([a-zA-Z?])(\d{0,8})[^'"]*['"]|\[)`),
		regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`),
		regexp.MustCompile(`['"]shape['"]\s*:\s*\(([\d\sL,]{0,500})\)`),
	}
})

// Parse reads an array, within what is left of the budget.
func Parse(content []byte, budget *format.Budget) (*Array, error) {
	header, body, err := split(content)
	if err != nil {
		return nil, err
	}
	fields := headerFields()
	descr, order, shape := fields[0].FindStringSubmatch(header), fields[1].FindStringSubmatch(header), fields[2].FindStringSubmatch(header)
	if descr == nil || order == nil || shape == nil {
		return nil, errDamaged
	}
	a := &Array{ByColumns: order[1] == "True"}
	for size := range strings.FieldsFuncSeq(shape[1], func(r rune) bool { return r < '0' || r > '9' }) {
		n, err := strconv.Atoi(size)
		if err != nil {
			return nil, errDamaged
		}
		a.Shape = append(a.Shape, n)
	}
	var byteOrder binary.ByteOrder = binary.LittleEndian
	if descr[1] == ">" {
		byteOrder = binary.BigEndian
	}
	size, _ := strconv.Atoi(descr[3]) // 0 for types without one
	return a, a.decode(descr[2], size, byteOrder, body, budget)
}

func split(content []byte) (header string, body []byte, err error) {
	const longestHeader = 1 << 20
	rest, found := bytes.CutPrefix(content, []byte(Magic))
	switch {
	case !found:
		return "", nil, errors.New("this is not a NumPy array as numpy.save writes it")
	case len(rest) < 6:
		return "", nil, errTruncated
	}
	var length uint32
	switch version := rest[0]; version {
	case 1:
		length, rest = uint32(binary.LittleEndian.Uint16(rest[2:])), rest[4:]
	case 2, 3:
		length, rest = binary.LittleEndian.Uint32(rest[2:]), rest[6:]
	default:
		return "", nil, fmt.Errorf("the array is in version %d of NumPy's format; lmic reads versions 1 to 3", version)
	}
	switch {
	case length > longestHeader:
		return "", nil, errDamaged
	case int(length) > len(rest):
		return "", nil, errTruncated
	}
	return string(rest[:length]), rest[length:], nil
}

// decode reads the body, whose items have the given kind and size in NumPy's terms.
func (a *Array) decode(kind string, size int, order binary.ByteOrder, body []byte, budget *format.Budget) error {
	numbers, each := packed.Type{Bytes: size}, 1
	switch {
	case kind == "f", kind == "i", kind == "u":
		numbers.Kind = kind[0]
	case kind == "b":
		numbers.Kind = 'u'
	case kind == "c":
		numbers, each = packed.Type{Kind: 'f', Bytes: size / 2}, 2
	case kind == "U" && len(a.Shape) == 0:
		numbers, each = packed.Type{Kind: 'u', Bytes: 4}, size
	}
	if !numbers.Valid() {
		a.Other = describe(kind) + "; save it as an array of floats"
		return nil
	}
	count, ok := packed.Count(append([]int{each}, a.Shape...))
	switch want := int64(count) * int64(numbers.Bytes); {
	case !ok || want > int64(len(body)):
		return fmt.Errorf("%w: its header claims the shape %s, but %d bytes follow", errTruncated, tuple(a.Shape), len(body))
	case want < int64(len(body)):
		return errors.New("more data follows the array; save several arrays with numpy.savez")
	case count > 0 && count/each > limit.MatrixEntries:
		a.Other = fmt.Sprintf("%d entries, past the limit of %d", count/each, limit.MatrixEntries)
		return nil
	}
	if err := budget.Entries(count); err != nil {
		return err
	}
	a.Re = numbers.Decode(body, order)
	switch kind {
	case "U":
		var s strings.Builder
		for _, code := range a.Re {
			s.WriteRune(rune(code))
		}
		a.Re, a.Text = nil, new(strings.TrimRight(s.String(), "\x00"))
	case "c":
		a.Im = make([]float64, count/2)
		for i := range a.Im {
			a.Re[i], a.Im[i] = a.Re[2*i], a.Re[2*i+1]
		}
		a.Re = a.Re[:count/2]
	}
	return nil
}

func describe(kind string) string {
	switch kind {
	case "O":
		return "pickled Python objects"
	case "U", "S":
		return "text"
	case "M", "m":
		return "dates or times"
	case "f", "c":
		return "numbers in extended precision"
	}
	return "records"
}

// tuple writes a shape as Python does.
func tuple(shape []int) string {
	s := strings.ReplaceAll(strings.Trim(fmt.Sprint(shape), "[]"), " ", ", ")
	if len(shape) == 1 {
		s += ","
	}
	return "(" + s + ")"
}

// Encode returns the file of an array of numbers stored by rows, or of a string.
func (a *Array) Encode() []byte {
	descr, body := "<f8", []byte(nil)
	switch {
	case a.Text != nil:
		for _, r := range *a.Text {
			body = binary.LittleEndian.AppendUint32(body, uint32(r))
		}
		descr = "<U" + strconv.Itoa(len(body)/4)
	case a.Im != nil:
		descr = "<c16"
		for i, re := range a.Re {
			body = packed.AppendFloats(body, re, a.Im[i])
		}
	default:
		body = packed.AppendFloats(make([]byte, 0, 8*len(a.Re)), a.Re...)
	}
	const alignment, prefixBytes = 64, len(Magic) + 4
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': %s, }", descr, tuple(a.Shape))
	header += strings.Repeat(" ", -(prefixBytes+len(header)+1)&(alignment-1)) + "\n"
	prefix := binary.LittleEndian.AppendUint16([]byte(Magic+"\x01\x00"), uint16(len(header)))
	return slices.Concat(prefix, []byte(header), body)
}
