// Package compile turns the syntax tree of a model into a semidefinite-quadratic-linear program in dual form,
// together with the way back from its solution to the model's names.
//
// The statements are run first, which works out the constants and leaves a graph of the expressions in the
// variables. That graph is then lowered to conic blocks in which a matrix variable V is still a sum of
// terms L·V·R'.
//
// The types of the compiled program and of param values are internal to this module and may change. From
// outside it, use Compile to check a model, and package lmic to solve one.
package compile

import (
	"context"
	"fmt"
	"math"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/interp"
	"github.com/lmic-lang/lmic/internal/lower"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/internal/value"
	"github.com/lmic-lang/lmic/lang"
)

// Config is what a model is compiled with. A param takes its value from Set, else from Values, else from
// Data, else from its default.
type Config struct {
	Set    []Setting    // a name that is not a param is an error; the last of two for one name wins
	Values value.Record // a name that is not a param is an error
	Data   value.Record // a name that is not a param is ignored

	// Dir is the base of the paths in import and load. By default it is the folder in the file's name.
	Dir string
	// ReadFile returns the content of such a file. By default it reads the disk.
	ReadFile func(path string) ([]byte, error)

	Threads int // for matrix products; 0 means 1
}

// Setting gives a param the value of an expression.
type Setting struct{ Name, Expr string }

// Compile compiles a model. If the model is at fault, the error is a lang.Diagnostics with all its independent
// faults, those of its syntax included.
func Compile(ctx context.Context, file *lang.File, cfg Config) (*program.Program, error) {
	c := compiler{file, interp.Config{
		Set: map[string]string{}, Values: cfg.Values, Data: cfg.Data,
		Dir: cfg.Dir, Files: interp.NewFiles(cfg.ReadFile), Threads: dense.Threads(max(cfg.Threads, 1)),
	}}
	for _, s := range cfg.Set {
		c.config.Set[s.Name] = s.Expr
	}
	if ctx.Done() == nil {
		return c.compile(ctx)
	}
	// One factorisation of a large constant cannot be interrupted, so it is left to end on its own.
	type outcome struct {
		program *program.Program
		err     error
	}
	done := make(chan outcome, 1)
	go func() {
		p, err := c.compile(ctx)
		done <- outcome{p, err}
	}()
	select {
	case o := <-done:
		return o.program, o.err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

type compiler struct {
	file   *lang.File
	config interp.Config
}

func (c compiler) compile(ctx context.Context) (*program.Program, error) {
	m, err := interp.Run(ctx, c.file, c.config)
	if err != nil {
		return nil, err
	}
	p, err := c.lower(ctx, m)
	if err == nil && p.Bisection != nil {
		p.Bisection.At = func(a float64) (*program.Program, error) { return c.at(p.Bisection, a) }
	}
	return p, err
}

// at compiles the feasibility problem of a bisection at one value of its scalar.
func (c compiler) at(b *program.Bisection, a float64) (*program.Program, error) {
	if math.IsNaN(a) || math.IsInf(a, 0) {
		return nil, lang.Diagnostics{{Span: b.Span, Message: "the bisection has left the finite numbers"}}
	}
	c.config.Fixed = &program.Fixed{Name: b.Name, Value: a}
	m, err := interp.Run(context.Background(), c.file, c.config)
	if err != nil {
		return nil, err
	}
	p, err := c.lower(context.Background(), m)
	if err == nil {
		p.Bisection, p.Fixed = nil, c.config.Fixed
	}
	return p, err
}

func (c compiler) lower(ctx context.Context, m *interp.Model) (p *program.Program, err error) {
	defer func() { // this may run on a goroutine of its own, where the caller could not recover
		if r := recover(); r != nil {
			p, err = nil, fmt.Errorf("%s: internal error in the compiler: %v", c.file.Source.Name, r)
		}
	}()
	p, err = lower.Program(ctx, c.config.Threads, m)
	diagnostics := m.Sorted()
	switch {
	case err != nil:
		return nil, err
	case diagnostics.Err() != nil:
		return nil, diagnostics
	}
	p.Warnings = diagnostics
	return p, nil
}
