package main

import (
	"context"
	"errors"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lmic-lang/lmic/compile"
	"github.com/lmic-lang/lmic/internal/document"
	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/internal/format/data"
	"github.com/lmic-lang/lmic/internal/format/problem"
	"github.com/lmic-lang/lmic/internal/limit"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/lang"
)

// standardInput is the path that stands for a model on standard input.
const standardInput = "-"

// modelFlags are the flags that give a model's parameters their values.
type modelFlags struct {
	set    []compile.Setting
	data   []string
	inputs []string // every file that load has read, imports and loaded data included
}

func (m *modelFlags) register(cmd *cobra.Command) {
	cmd.Flags().Var(settings(&m.set), "set", "give a param a value, as `NAME=EXPR`; repeatable")
	cmd.Flags().StringArrayVar(&m.data, "data", nil, "give params the values of the same name in `FILE`: .json, .mat or .npz; repeatable")
	completeFlag(cmd, "set", completeParam)
	completeFlagFile(cmd, "data", "json", "mat", "npz", "gz")
}

// settings is the value of a repeatable flag of the form NAME=EXPR.
func settings(target *[]compile.Setting) setter {
	return func(text string) error {
		name, expr, _ := strings.Cut(text, "=")
		if name = strings.TrimSpace(name); name == "" || strings.TrimSpace(expr) == "" {
			return errors.New("write a name, = and a value, such as n=4")
		}
		*target = append(*target, compile.Setting{Name: name, Expr: expr})
		return nil
	}
}

// load reads and compiles a model.
func (m *modelFlags) load(cmd *cobra.Command, path string) (*program.Program, error) {
	file, config, err := m.read(cmd, path)
	if err != nil {
		return nil, err
	}
	return m.compile(cmd.Context(), file, config)
}

func (m *modelFlags) compile(ctx context.Context, file *lang.File, config compile.Config) (*program.Program, error) {
	config.ReadFile = func(path string) ([]byte, error) {
		m.inputs = append(m.inputs, path)
		return format.ReadFile(path, limit.FileBytes)
	}
	return compile.Compile(ctx, file, config)
}

// atFlag adds the flag that fixes the scalar of a bisection.
func atFlag(cmd *cobra.Command, at **float64) {
	cmd.Flags().Var(parsed(at, parseFinite), "at", "fix the scalar of a bisection at this `VALUE`")
}

// loadAt is load, with the scalar of a bisection fixed unless at is nil.
func (m *modelFlags) loadAt(cmd *cobra.Command, path string, at *float64) (*program.Program, error) {
	p, err := m.load(cmd, path)
	if err != nil || at == nil {
		return p, err
	}
	if p.Bisection == nil {
		return nil, usageErrorf("--at needs a model that is solved by bisection")
	}
	return p.Bisection.At(*at)
}

// read parses a model and reads the data for it.
func (m *modelFlags) read(cmd *cobra.Command, path string) (*lang.File, compile.Config, error) {
	m.inputs = append([]string{path}, m.data...)
	config := compile.Config{Set: m.set, Dir: filepath.Dir(path)}
	file, err := parseModel(cmd, path)
	if err != nil {
		return nil, config, err
	}
	for _, path := range m.data {
		record, err := data.ReadRecord(path)
		if err != nil {
			return nil, config, err
		}
		config.Data = append(config.Data, record...)
	}
	return file, config, nil
}

// parseModel leaves syntax errors in the file, where the compiler reports them along with its own.
func parseModel(cmd *cobra.Command, path string) (*lang.File, error) {
	switch ext := format.Ext(path); {
	case problem.Is(path):
		return nil, format.Errorf(path, "%s needs a .lmi model, and this is a problem in a standard format", cmd.CommandPath())
	case ext == ".json" || ext == ".npz" || ext == ".npy" || ext == ".csv":
		return nil, format.Errorf(path, "this is a data file, not a model").WithHint("give it to a model: lmic MODEL.lmi --data " + path)
	}
	name, src, err := readModel(cmd, path)
	if err != nil {
		return nil, err
	}
	file, _ := lang.Parse(name, src)
	return file, nil
}

// readModel returns the content of a model, and its name for messages.
func readModel(cmd *cobra.Command, path string) (name string, src []byte, err error) {
	if path == standardInput {
		name = "<stdin>"
		src, err = format.Read(name, cmd.InOrStdin(), limit.SourceBytes)
		return name, src, err
	}
	src, err = format.ReadFile(path, limit.SourceBytes)
	return path, src, err
}

// loadStandard reads a problem in a standard format.
func (m *modelFlags) loadStandard(path string) (*problem.File, error) {
	if len(m.set)+len(m.data) > 0 {
		return nil, usageErrorf("--set and --data need a .lmi model; %s has no params", path)
	}
	m.inputs = []string{path}
	return problem.ReadFile(path)
}

// showDiagnostics prints the compiler's warnings, for a command whose output has no place for them.
func showDiagnostics(cmd *cobra.Command, p *program.Program) {
	if len(p.Warnings) > 0 {
		cmd.PrintErrln(document.Printable(p.Warnings.Error()))
	}
}

func warn(cmd *cobra.Command, warnings ...string) {
	for _, w := range warnings {
		cmd.PrintErrln("warning: " + document.Printable(w))
	}
}
