package matfile

import (
	"bytes"
	"encoding/binary"
	"errors"

	"github.com/lmic-lang/lmic/internal/format"
)

// The header of version 5 and later: text, then a version and a mark of the byte order.
const (
	headerBytes = 128
	versionAt   = 124
	orderAt     = 126
	version5    = 0x0100
	version73   = 0x0200
)

var (
	errTruncated = errors.New("the file is truncated")
	errDamaged   = errors.New("the file is damaged")
)

// reader holds the state of reading one file.
type reader struct {
	order     binary.ByteOrder
	budget    format.Budget
	variables []Variable
	current   string // the variable being read, once its name is known
}

// Parse returns the variables of a MAT-file in their order. The name is for messages.
func Parse(name string, content []byte) ([]Variable, error) {
	const saveAgain = "in MATLAB or Octave, load it and save it again with save('-v7', 'name.mat')"
	r := reader{order: headerOrder(content)}
	var err error
	switch {
	case len(content) == 0:
		return nil, format.Errorf(name, "the file is empty")
	case r.order != nil && r.order.Uint16(content[versionAt:]) == version5:
		err = r.readVersion5(content[headerBytes:])
	case r.order != nil && r.order.Uint16(content[versionAt:]) == version73, bytes.HasPrefix(content, []byte("\x89HDF")):
		return nil, format.Errorf(name, "this is a version 7.3 (HDF5) MAT-file, which lmic does not read: save it with -v7").
			WithHint(saveAgain)
	case bytes.HasPrefix(content, []byte("# ")), bytes.HasPrefix(content, []byte("Octave-1-")):
		return nil, format.Errorf(name, "this file is in Octave's own format, which lmic does not read: save it with -v7").
			WithHint(saveAgain)
	case bytes.HasPrefix(content, []byte("MATLAB")) && len(content) < headerBytes:
		err = errTruncated
	case version4Order(content) != nil:
		err = r.readVersion4(content)
	default:
		return nil, format.Errorf(name, "this is not a MAT-file").
			WithHint("if it was saved with -ascii, name it .txt; otherwise save it with -v7")
	}
	switch {
	case err == nil:
		return r.variables, nil
	case r.current != "":
		return nil, format.Errorf(name, "%v, in variable %s", err, r.current)
	case len(r.variables) > 0:
		return nil, format.Errorf(name, "%v, after variable %s", err, r.variables[len(r.variables)-1].Name)
	}
	return nil, format.Errorf(name, "%v, before its first variable", err)
}

// headerOrder returns the byte order that a version 5 header declares, or nil if there is none.
func headerOrder(content []byte) binary.ByteOrder {
	if len(content) < headerBytes || version4Order(content) != nil {
		return nil
	}
	switch string(content[orderAt:headerBytes]) {
	case "IM":
		return binary.LittleEndian
	case "MI":
		return binary.BigEndian
	}
	return nil
}

// add records a variable that has been read to its end.
func (r *reader) add(a *Array) {
	if r.current != "" { // MATLAB keeps the insides of objects in a variable without a name
		r.variables = append(r.variables, Variable{r.current, a})
	}
	r.current = ""
}

// setText gives a Char array its rows from characters stored by columns.
func (r *reader) setText(a *Array, chars []rune) error {
	rows := a.Dims[0]
	if len(chars) == 0 || rows <= 1 {
		a.Text = []string{string(chars)}
		return nil
	}
	if len(chars)%rows != 0 {
		return errDamaged
	}
	if err := r.budget.Items(rows); err != nil {
		return err
	}
	row := make([]rune, len(chars)/rows)
	for i := range rows {
		for j := range row {
			row[j] = chars[i+j*rows]
		}
		a.Text = append(a.Text, string(row))
	}
	return nil
}

func runes(codes []float64) []rune {
	chars := make([]rune, len(codes))
	for i, c := range codes {
		chars[i] = rune(c)
	}
	return chars
}

// cString returns the text before the first zero byte.
func cString(b []byte) string {
	b, _, _ = bytes.Cut(b, []byte{0})
	return string(bytes.ToValidUTF8(b, []byte("_")))
}
