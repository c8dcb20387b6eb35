package matfile

import (
	"bytes"
	"compress/zlib"
	"errors"
	"io"

	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/internal/format/packed"
)

// From version 5 on, a file is a tree of elements: a tag with a type and a length, then the body,
// padded to a multiple of eight bytes.
const tagBytes = 8

// The types of element.
const (
	miInt8       = 1
	miUint8      = 2
	miInt16      = 3
	miUint16     = 4
	miInt32      = 5
	miUint32     = 6
	miSingle     = 7
	miDouble     = 9
	miInt64      = 12
	miUint64     = 13
	miMatrix     = 14
	miCompressed = 15
	miUTF8       = 16
	miUTF16      = 17
	miUTF32      = 18
)

var elementTypes = [...]packed.Type{
	miInt8: {Kind: 'i', Bytes: 1}, miUint8: {Kind: 'u', Bytes: 1},
	miInt16: {Kind: 'i', Bytes: 2}, miUint16: {Kind: 'u', Bytes: 2},
	miInt32: {Kind: 'i', Bytes: 4}, miUint32: {Kind: 'u', Bytes: 4},
	miInt64: {Kind: 'i', Bytes: 8}, miUint64: {Kind: 'u', Bytes: 8},
	miSingle: {Kind: 'f', Bytes: 4}, miDouble: {Kind: 'f', Bytes: 8},
	miUTF16: {Kind: 'u', Bytes: 2}, miUTF32: {Kind: 'u', Bytes: 4},
}

type element struct {
	tag  uint32
	body []byte
}

// next cuts an element off the front of *src. If src ends early, the error comes with what there is.
func (r *reader) next(src *[]byte) (element, error) {
	tag, err := take(src, tagBytes)
	if err != nil {
		return element{}, err
	}
	first, size := r.order.Uint32(tag), r.order.Uint32(tag[4:])
	if small := first >> 16; small != 0 { // up to four bytes live in the tag itself
		if small > 4 {
			return element{}, errDamaged
		}
		return element{first & 0xffff, tag[4 : 4+small]}, nil
	}
	body, err := take(src, int64(size))
	if err != nil {
		return element{first, *src}, err
	}
	if first != miCompressed {
		*src = (*src)[min(padding(len(body)), len(*src)):]
	}
	return element{first, body}, nil
}

// holdsSeveral reports whether src goes on after its first element.
func (r *reader) holdsSeveral(src []byte) bool {
	_, err := r.next(&src)
	return err == nil && len(src) > 0
}

func padding(size int) int { return -size & (tagBytes - 1) }

// inflate returns the element inside a compressed one.
func (r *reader) inflate(compressed []byte) (element, error) {
	const bestRatio = 1032 // of deflate; a larger claim reserves no more
	z, err := zlib.NewReader(bytes.NewReader(compressed))
	if err != nil {
		return element{}, errDamaged
	}
	var tag [tagBytes]byte
	if _, err := io.ReadFull(z, tag[:]); err != nil {
		return element{}, errDamaged
	}
	size := int64(r.order.Uint32(tag[4:]))
	if err := r.budget.Decompressed(size); err != nil {
		return element{}, err
	}
	// Reading to the end of the stream checks its checksum.
	body, err := format.ReadAtMost(z, int(min(size, bestRatio*int64(len(compressed)))), int(size)+tagBytes)
	if err != nil {
		return element{}, errDamaged
	}
	return element{r.order.Uint32(tag[:]), body}, nil
}

// numbers reads the next element as numbers, in whatever type they are stored.
func (r *reader) numbers(src *[]byte) ([]float64, error) {
	e, err := r.next(src)
	if err != nil {
		return nil, err
	}
	return r.decode(e)
}

func (r *reader) decode(e element) ([]float64, error) {
	if e.tag >= uint32(len(elementTypes)) || !elementTypes[e.tag].Valid() {
		return nil, errDamaged
	}
	t := elementTypes[e.tag]
	if err := r.budget.Entries(len(e.body) / t.Bytes); err != nil {
		return nil, err
	}
	return t.Decode(e.body, r.order), nil
}

// text reads the next element as a name.
func (r *reader) text(src *[]byte) (string, error) {
	e, err := r.next(src)
	return cString(e.body), err
}

// damagedIfShort turns a truncation into damage, for the inside of an element that is complete.
func damagedIfShort(err error) error {
	if errors.Is(err, errTruncated) {
		return errDamaged
	}
	return err
}
