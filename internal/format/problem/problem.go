// Package problem reads and writes conic problems in the file formats of SDPA, SeDuMi and SDPT3.
package problem

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/internal/format/matfile"
	"github.com/lmic-lang/lmic/internal/format/sdpa"
	"github.com/lmic-lang/lmic/internal/limit"
	"github.com/lmic-lang/lmic/solver"
)

// Format is a file format for conic problems.
type Format string

// The formats. An SDPA file states the dual (D) of its solver.Problem, with the objective −b'y to
// be minimised. SeDuMi and SDPT3 files state the primal (P).
const (
	SDPA      Format = "sdpa"
	SDPADense Format = "sdpa-dense" // Parse reports SDPA for both
	SeDuMi    Format = "sedumi"
	SDPT3     Format = "sdpt3"
)

// File is the content of a problem file.
type File struct {
	Problem *solver.Problem
	Format  Format
}

// Legend is what an exported file says about its origin.
type Legend struct {
	Notes []string
	Names []string // of the entries of y
}

// Is reports whether a path has the extension of a problem file.
func Is(path string) bool {
	return slices.Contains([]string{".dat-s", ".dat", ".mat"}, format.Ext(path))
}

// ReadFile reads a problem file, gzipped or not.
func ReadFile(path string) (*File, error) {
	content, err := format.ReadFile(path, limit.FileBytes)
	if err != nil {
		return nil, err
	}
	return Parse(path, content)
}

// Parse reads the decompressed content of a problem file: a MAT-file if the name says so, and
// otherwise SDPA.
func Parse(name string, content []byte) (*File, error) {
	if format.Ext(name) != ".mat" {
		p, err := sdpa.Parse(name, content)
		if err != nil {
			return nil, err
		}
		return &File{p, SDPA}, nil
	}
	variables, err := matfile.Parse(name, content)
	if err != nil {
		return nil, err
	}
	workspace := matfile.NewStruct(variables...)
	f, read := &File{Format: SeDuMi}, readSeDuMi
	if cones := workspace.Field("K"); cones == nil || cones.Kind != matfile.Struct {
		f.Format, read = SDPT3, readSDPT3
		if workspace.Field("blk") == nil {
			return nil, format.Errorf(name, "the file holds neither a SeDuMi problem (A or At, b, c and a struct K) nor an SDPT3 problem (blk, At, C, b)").
				WithHint("to give its matrices to a model, run: lmic solve MODEL.lmi --data " + name)
		}
	}
	if f.Problem, err = read(workspace); err != nil {
		return nil, format.Errorf(name, "%v", err)
	}
	return f, nil
}

// Write writes a problem whose coefficients are all explicit. The legend becomes comments in an
// SDPA file, and the cell arrays names and notes in a MAT-file.
func Write(w io.Writer, f Format, p *solver.Problem, legend Legend) error {
	if slices.ContainsFunc(p.Blocks, func(b solver.Block) bool { return b.Operator != nil }) {
		return errors.New("a problem file needs every coefficient given explicitly")
	}
	switch f {
	case SDPA:
		return sdpa.Write(w, p, legend.comments())
	case SDPADense:
		return sdpa.WriteDense(w, p, legend.comments())
	case SeDuMi:
		variables, err := sedumiVariables(p)
		if err != nil {
			return err
		}
		return matfile.Write(w, append(variables, legend.variables()...))
	case SDPT3:
		return matfile.Write(w, append(sdpt3Variables(p), legend.variables()...))
	}
	return fmt.Errorf("there is no format %q", f)
}

func (l Legend) comments() []string {
	lines := slices.Clone(l.Notes)
	for i, name := range l.Names {
		lines = append(lines, fmt.Sprintf("y(%d) = %s", i+1, name))
	}
	return lines
}

func (l Legend) variables() []matfile.Variable {
	var variables []matfile.Variable
	add := func(name string, lines []string) {
		items := make([]*matfile.Array, len(lines))
		for i, line := range lines {
			items[i] = matfile.String(line)
		}
		if len(items) > 0 {
			variables = append(variables, matfile.Variable{Name: name, Array: matfile.CellColumn(items...)})
		}
	}
	add("names", l.Names)
	add("notes", l.Notes)
	return variables
}
