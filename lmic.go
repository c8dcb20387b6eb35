// Package lmic solves models written in the .lmi language for linear matrix inequalities.
//
// Load or Parse a model, give its params values, Solve it, and read the Result by the model's own
// names. For a problem that is already in standard form, use package solver.
package lmic

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/lmic-lang/lmic/compile"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/engine"
	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/internal/format/data"
	"github.com/lmic-lang/lmic/internal/limit"
	"github.com/lmic-lang/lmic/internal/value"
	"github.com/lmic-lang/lmic/lang"
	"github.com/lmic-lang/lmic/solver"
)

// Options steer a solve. The zero value gives the defaults.
type Options = solver.Options

// Model is a parsed model with the values given to its params. Several goroutines may solve one
// Model at once, but not while another sets a value.
type Model struct {
	file   *lang.File
	config compile.Config
}

// Load reads the model at path. The files that it imports or loads are found beside it.
func Load(path string) (*Model, error) {
	source, err := format.ReadFile(path, limit.SourceBytes)
	if err != nil {
		return nil, err
	}
	return Parse(path, source)
}

// Parse reads a model from source, as if it were the file at path. Syntax errors come as a
// lang.Diagnostics.
func Parse(path string, source []byte) (*Model, error) {
	file, diagnostics := lang.Parse(path, source)
	if err := diagnostics.Err(); err != nil {
		return nil, err
	}
	return &Model{file: file, config: compile.Config{Dir: filepath.Dir(path)}}, nil
}

// Set gives the param name a copy of a. Solve reports a name that is not a param.
func (m *Model) Set(name string, a mat.Matrix) {
	rows, cols := a.Dims()
	copied := dense.New(rows, cols)
	if rows*cols > 0 {
		copied.Gonum().Copy(a)
	}
	m.forget(name)
	m.config.Values = append(m.config.Values, value.Field{Name: name, Value: &value.Matrix{Rows: rows, Cols: cols, Re: copied.Data}})
}

// SetScalar gives the param name the value x.
func (m *Model) SetScalar(name string, x float64) { m.Set(name, mat.NewDense(1, 1, []float64{x})) }

// SetExpr gives the param name the value of an expression, such as "{eye(2), [0 1i; 1 0]}".
func (m *Model) SetExpr(name, expr string) {
	m.forget(name)
	m.config.Set = append(m.config.Set, compile.Setting{Name: name, Expr: expr})
}

func (m *Model) forget(name string) {
	m.config.Values = slices.DeleteFunc(m.config.Values, func(f value.Field) bool { return f.Name == name })
	m.config.Set = slices.DeleteFunc(m.config.Set, func(s compile.Setting) bool { return s.Name == name })
}

// LoadData gives params the values of the same name in a .json, .mat or .npz file. Other entries
// are ignored, and values that were Set win.
func (m *Model) LoadData(path string) error {
	record, err := data.ReadRecord(path)
	if err != nil {
		return err
	}
	m.config.Data = append(m.config.Data, record...)
	return nil
}

// Solve compiles and solves the model. An infeasible model, a limit or the end of ctx during the
// solve is a Status and not an error. A fault in the model comes as a lang.Diagnostics.
func (m *Model) Solve(ctx context.Context, o Options) (res *Result, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			res, err = nil, fmt.Errorf("lmic: internal error: %v", fault)
		}
	}()
	config := m.config
	config.Threads = o.Threads
	program, err := compile.Compile(ctx, m.file, config)
	if err != nil {
		return nil, err
	}
	found, err := engine.Solve(ctx, program, o)
	if err != nil {
		return nil, err
	}
	return newResult(found), nil
}
