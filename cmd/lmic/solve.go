package main

import (
	"cmp"
	"context"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/lmic-lang/lmic/internal/engine"
	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/internal/format/data"
	"github.com/lmic-lang/lmic/internal/format/problem"
	"github.com/lmic-lang/lmic/internal/format/sdpa"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/internal/report"
	"github.com/lmic-lang/lmic/internal/result"
	"github.com/lmic-lang/lmic/internal/standard"
	"github.com/lmic-lang/lmic/internal/value"
	"github.com/lmic-lang/lmic/solver"
)

const exitCodesHelp = `Exit codes: 0 optimal or feasible, 1 bad model, data or file, 2 bad command line, 3 infeasible,
4 unbounded, 5 inaccurate or stopped by a limit, 130 stopped by Ctrl-C.`

type solveFlags struct {
	model                      modelFlags
	options                    solver.Options
	output, solution           string
	report                     reportFlags
	json, full, verbose, quiet bool
}

func solveCommand() *cobra.Command {
	var s solveFlags
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Solve a model, or a problem in the SDPA, SeDuMi or SDPT3 format",
		Long: `Solve a .lmi model, an SDPA file (.dat-s, .dat), or a SeDuMi or SDPT3 problem in a .mat file.
Any of them may be gzipped, and - is a model on standard input.

` + exitCodesHelp,
		Example: `  lmic solve model.lmi --data plant.mat --set gamma=2.5
  lmic solve model.lmi --json -o result.mat
  lmic solve theta1.dat-s -v --solution theta1.sol`,
		Args:              arguments("FILE"),
		ValidArgsFunction: completeAnyInput(),
		RunE:              func(cmd *cobra.Command, args []string) error { return s.run(cmd, args[0]) },
	}
	f := cmd.Flags()
	f.SortFlags = false
	s.model.register(cmd)
	f.BoolVar(&s.json, "json", false, "print the result as one JSON object")
	f.BoolVar(&s.full, "full", false, "print every entry and constraint, however many")
	f.StringVarP(&s.output, "output", "o", "", "save the result in `FILE`: .json, .mat or .npz")
	f.StringVar(&s.solution, "solution", "", "for an SDPA file, write y, Z and X to `FILE` in CSDP's format")
	s.report.register(cmd)
	solverFlags(cmd, &s.options)
	f.BoolVarP(&s.verbose, "verbose", "v", false, "print the iteration log on standard error")
	f.BoolVarP(&s.quiet, "quiet", "q", false, "show no progress line")
	completeFlagFile(cmd, "output", "json", "mat", "npz")
	return cmd
}

func (s *solveFlags) run(cmd *cobra.Command, path string) error {
	if err := checkExtension("-o", s.output, ".json", ".mat", ".npz"); err != nil {
		return err
	}
	if err := s.report.check(); err != nil {
		return err
	}
	if s.solution != "" && (!problem.Is(path) || format.Ext(path) == ".mat") {
		return usageErrorf("--solution needs an SDPA file; use -o to save the result of %s", path)
	}
	if problem.Is(path) {
		return s.solveStandard(cmd, path)
	}
	return s.solveModel(cmd, path)
}

func (s *solveFlags) solveModel(cmd *cobra.Command, path string) error {
	file, config, err := s.model.read(cmd, path)
	if err != nil {
		return err
	}
	ctx := interruptible(cmd.Context()) // only now, or Ctrl-C would not end a wait for standard input
	config.Threads = s.options.Threads
	p, err := s.model.compile(ctx, file, config)
	if err != nil {
		return err
	}
	files, err := openOutputs(s.model.inputs, s.output, s.report.path)
	if err != nil {
		return err
	}
	defer files.discard()

	r, err := s.watch(cmd, func(o solver.Options) (*result.Result, error) { return engine.Solve(ctx, p, o) })
	if err != nil {
		return err
	}
	return s.conclude(ctx, cmd, r, p, errors.Join(
		files.write(s.report.path, s.report.content(path, r, p)),
		files.write(s.output, resultFile(s.output, r)),
	))
}

func (s *solveFlags) solveStandard(cmd *cobra.Command, path string) error {
	file, err := s.model.loadStandard(path)
	if err != nil {
		return err
	}
	files, err := openOutputs(s.model.inputs, s.output, s.solution, s.report.path)
	if err != nil {
		return err
	}
	defer files.discard()

	var point *solver.Result
	ctx := interruptible(cmd.Context())
	r, err := s.watch(cmd, func(o solver.Options) (r *result.Result, err error) {
		r, point, err = standard.Solve(ctx, file, o)
		return r, err
	})
	if err != nil {
		return err
	}
	saved := *r
	if s.output != "" && r.Variables != nil {
		saved.Variables = standard.Point(file.Format, point)
	}
	return s.conclude(ctx, cmd, r, nil, errors.Join(
		files.write(s.report.path, s.report.content(path, r, nil)),
		files.write(s.output, resultFile(s.output, &saved)),
		files.write(s.solution, func(w io.Writer) error { return sdpa.WriteSolution(w, file.Problem, point) }),
	))
}

// watch runs a solve under the iteration log or the progress line.
func (s *solveFlags) watch(cmd *cobra.Command, solve func(solver.Options) (*result.Result, error)) (*result.Result, error) {
	o, w := s.options, cmd.ErrOrStderr()
	switch {
	case s.verbose:
		o.Observe = report.Log(w)
	case !s.quiet && isTerminal(w):
		p := startProgress(w)
		defer p.end()
		o.Observe = p.observe
	}
	return solve(s.report.recording(o))
}

// conclude prints the result. It does so even if saving it failed, since the solve may have been long.
func (s *solveFlags) conclude(ctx context.Context, cmd *cobra.Command, r *result.Result, p *program.Program, saving error) error {
	if !s.json {
		return cmp.Or(printText(cmd, report.Text(r, p, s.full)), saving, exitFor(ctx, r.Status))
	}
	if saving != nil {
		r.Reason = "the solve ended " + string(r.Status) + ", but its result could not be saved"
		r.Status, r.Errors = result.Error, result.Failure(saving).Errors
	}
	return cmp.Or(printJSON(cmd, r), exitFor(ctx, r.Status))
}

// resultFile is the content of the file of -o. A file of arrays also says what they are worth, so
// that the best point of a failed solve cannot pass for a solution.
func resultFile(path string, r *result.Result) func(io.Writer) error {
	return func(w io.Writer) error {
		if format.Ext(path) == ".json" {
			return writeText(w, string(r.JSON())+"\n")
		}
		arrays := append(r.Values(), value.Field{Name: "lmic_status", Value: value.String(r.Status)})
		if r.Objective != nil {
			arrays = append(arrays, value.Field{Name: "lmic_objective", Value: value.Scalar(*r.Objective)})
		}
		if format.Ext(path) == ".mat" {
			return data.WriteMAT(w, arrays)
		}
		return data.WriteNPZ(w, arrays)
	}
}
