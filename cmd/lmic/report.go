package main

import (
	"cmp"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/internal/report"
	"github.com/lmic-lang/lmic/internal/result"
	"github.com/lmic-lang/lmic/solver"
)

// reportFlags are the flags of solve that ask for a report.
type reportFlags struct {
	portraitFlags
	path string
	log  []solver.Iteration
}

// portraitFlags ask for the ellipses of a Lyapunov matrix over a phase portrait.
type portraitFlags struct {
	systems  []string
	lyapunov string
}

func (f *portraitFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&f.systems, "system", nil, "draw the phase portrait of the 2×2 matrix `EXPR`; repeatable")
	cmd.Flags().StringVar(&f.lyapunov, "lyapunov", "", "draw the ellipses of `EXPR` over it (default the first positive definite 2×2 variable)")
}

func (f *portraitFlags) check() error {
	if f.systems == nil && f.lyapunov != "" {
		return usageErrorf("--lyapunov needs --system")
	}
	return nil
}

func (f *reportFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.path, "report", "", "write a self-contained report to `FILE.html`")
	f.portraitFlags.register(cmd)
	completeFlagFile(cmd, "report", "html")
}

func (f *reportFlags) check() error {
	if f.path == "" && f.systems != nil {
		return usageErrorf("--system needs --report FILE.html")
	}
	return cmp.Or(f.portraitFlags.check(), checkExtension("--report", f.path, ".html", ".htm"))
}

// recording returns options that also keep the iterations, if a report is wanted.
func (f *reportFlags) recording(o solver.Options) solver.Options {
	if next := o.Observe; f.path != "" {
		o.Observe = func(it solver.Iteration) {
			if next != nil {
				next(it)
			}
			it.Y = nil
			f.log = append(f.log, it)
		}
	}
	return o
}

// content is the report. A portrait that cannot be drawn is a warning in the result.
func (f *reportFlags) content(input string, r *result.Result, p *program.Program) func(io.Writer) error {
	return func(w io.Writer) error {
		page := report.Page{Title: filepath.Base(input), Result: r, Program: p, Log: f.log}
		if f.systems != nil {
			var err error
			if page.Portrait, err = report.Portrait(r, p, f.lyapunov, f.systems); err != nil {
				r.Warnings = append(r.Warnings, "the report has no phase portrait: "+result.Failure(err).Errors[0].Message)
			}
		}
		return writeText(w, page.HTML())
	}
}
