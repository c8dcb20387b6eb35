package data

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/internal/format/npy"
	"github.com/lmic-lang/lmic/internal/value"
)

func (c *converter) readNPY(content []byte) (value.Value, error) {
	a, err := npy.Parse(content, new(format.Budget))
	if err != nil {
		return nil, format.Errorf(c.file, "%v", err)
	}
	v := c.fromNumPy("the array", a)
	if _, unusable := v.(value.Unsupported); unusable {
		return nil, c.fault
	}
	return v, nil
}

func (c *converter) readNPZ(content []byte) (value.Value, error) {
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is extracted
		return nil, format.Errorf(c.file, "the file is truncated, or is not an archive as numpy.savez writes it")
	}
	var budget format.Budget
	record := value.Record{}
	for _, member := range archive.File {
		name, isArray := strings.CutSuffix(member.Name, ".npy")
		if !isArray {
			continue
		}
		a, err := readMember(member, &budget)
		if err != nil {
			return nil, format.Errorf(c.file, "%s: %v", shorten(name), err)
		}
		record = append(record, value.Field{Name: name, Value: c.fromNumPy(shorten(name), a)})
	}
	if len(record) == 0 {
		return nil, format.Errorf(c.file, "the archive holds no NumPy arrays")
	}
	return record, nil
}

func readMember(member *zip.File, budget *format.Budget) (*npy.Array, error) {
	if err := errors.Join(budget.Items(1), budget.Decompressed(int64(member.UncompressedSize64))); err != nil {
		return nil, err
	}
	size := int(member.UncompressedSize64)
	r, err := member.Open() // holds nothing that needs closing
	if err != nil {
		return nil, errors.New("the array is damaged, or compressed in a way that NumPy does not use")
	}
	content, err := format.ReadAtMost(r, size, size)
	if err != nil {
		return nil, errors.New("the array is damaged")
	}
	return npy.Parse(content, budget)
}

// fromNumPy returns a vector as a column, and a[k] of a deeper array as an item of a list.
func (c *converter) fromNumPy(name string, a *npy.Array) value.Value {
	switch {
	case a.Text != nil:
		return value.String(*a.Text)
	case a.Other != "":
		return c.unusable("%s holds %s", name, a.Other)
	}
	order := axes(a.Shape, a.ByColumns)
	for len(order) < 2 {
		order = append(order, axis{size: 1})
	}
	return c.array(name, order, a.Re, a.Im)
}

// WriteNPZ writes a record as numpy.savez would. A scalar has no axis and a column has one. A list
// of matrices of one shape gains a first axis; other lists and records become an array for each
// item, under names such as P_2 and plant_A.
func WriteNPZ(w io.Writer, record value.Record) error {
	var flat value.Record
	for _, f := range record {
		flat = flatten(flat, f.Name, f.Value)
	}
	archive := zip.NewWriter(w)
	epoch := time.Date(1980, 1, 1, 0, 0, 0, 0, time.UTC) // equal results give equal files
	for i, name := range usableNames(flat, identifier) {
		member, err := archive.CreateHeader(&zip.FileHeader{Name: name + ".npy", Modified: epoch})
		if err != nil {
			return err
		}
		if _, err := member.Write(toNumPy(flat[i].Value).Encode()); err != nil {
			return err
		}
	}
	return archive.Close()
}

// flatten appends to dst the parts of v that are one array each.
func flatten(dst value.Record, name string, v value.Value) value.Record {
	switch v := v.(type) {
	case value.Record:
		for _, f := range v {
			dst = flatten(dst, name+"."+f.Name, f.Value)
		}
		return dst
	case value.List:
		if !stacks(v) {
			for k, item := range v {
				dst = flatten(dst, name+"."+strconv.Itoa(k+1), item)
			}
			return dst
		}
	}
	return append(dst, value.Field{Name: name, Value: v})
}

// stacks reports whether a list holds matrices of one shape, all real or all complex.
func stacks(list value.List) bool {
	var first *value.Matrix
	for _, item := range list {
		m, ok := item.(*value.Matrix)
		if first == nil {
			first = m
		}
		if !ok || m.Rows != first.Rows || m.Cols != first.Cols || len(m.Im) != len(first.Im) {
			return false
		}
	}
	return true
}

func toNumPy(v value.Value) *npy.Array {
	switch v := v.(type) {
	case *value.Matrix:
		a := &npy.Array{Re: v.Re, Im: v.Im}
		if v.Cols != 1 {
			a.Shape = []int{v.Rows, v.Cols}
		} else if v.Rows != 1 {
			a.Shape = []int{v.Rows}
		}
		return a
	case value.List:
		stack := &npy.Array{Shape: []int{len(v)}}
		for _, item := range v {
			a := toNumPy(item)
			stack.Shape = append(stack.Shape[:1], a.Shape...)
			stack.Re, stack.Im = append(stack.Re, a.Re...), append(stack.Im, a.Im...)
		}
		return stack
	case value.String:
		return &npy.Array{Text: new(string(v))}
	}
	return &npy.Array{Shape: []int{0}} // empty, for what has no value
}
