package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/lmic-lang/lmic/compile"
	"github.com/lmic-lang/lmic/internal/engine"
	"github.com/lmic-lang/lmic/internal/result"
	"github.com/lmic-lang/lmic/internal/sweep"
	"github.com/lmic-lang/lmic/internal/value"
	"github.com/lmic-lang/lmic/lang"
	"github.com/lmic-lang/lmic/solver"
)

type sweepFlags struct {
	model               modelFlags
	options             solver.Options
	over                []compile.Setting
	shard               sweep.Shard
	csv, json, noHeader bool
}

func sweepCommand() *cobra.Command {
	s := sweepFlags{shard: sweep.Shard{K: 1, N: 1}}
	cmd := &cobra.Command{
		Use:   "sweep FILE --over NAME=RANGE",
		Short: "Solve a model over a grid of parameters",
		Long: `Solve a model at every combination of the given values, on all cores, and print a row for each
point as it finishes. A point that fails is a row like any other. A RANGE is an expression of the
language: 0:0.1:1, [1 2 5], 10.^(-3:3), or a list such as {"a.mat", "b.mat"}.`,
		Example: `  lmic sweep model.lmi --over damping=0.1:0.1:1
  lmic sweep model.lmi --over k=1:50 --over c=1,2,5 --csv > study.csv
  parallel lmic sweep model.lmi --over k=1:5000 --json --threads 1 --shard {}/4 ::: 1 2 3 4`,
		Args:              arguments("FILE"),
		ValidArgsFunction: completeFile("lmi"),
		RunE:              func(cmd *cobra.Command, args []string) error { return s.run(cmd, args[0]) },
	}
	f := cmd.Flags()
	f.SortFlags = false
	f.Var(settings(&s.over), "over", "a param and its values, as `NAME=RANGE`; repeatable")
	s.model.register(cmd)
	f.BoolVar(&s.csv, "csv", false, "print CSV")
	f.BoolVar(&s.json, "json", false, "print one JSON object a line")
	f.BoolVar(&s.noHeader, "no-header", false, "leave out the line of column titles")
	f.Var(parsed(&s.shard, sweep.ParseShard), "shard", "solve only part `K/N` of the grid, with K from 1 to N")
	solverFlags(cmd, &s.options)
	completeFlag(cmd, "over", completeParam)
	return cmd
}

func (s *sweepFlags) run(cmd *cobra.Command, path string) error {
	if len(s.over) == 0 {
		return usageErrorf("missing --over NAME=RANGE")
	}
	if s.csv && s.json {
		return usageErrorf("choose one of --csv and --json")
	}
	file, config, err := s.model.read(cmd, path)
	if err != nil {
		return err
	}
	if err := file.Diagnostics.Err(); err != nil {
		return err
	}
	grid := make(sweep.Grid, len(s.over))
	for k, over := range s.over {
		if grid[k], err = sweep.NewAxis(cmd.Context(), over.Name, over.Expr); err != nil {
			return err
		}
	}
	if err := grid.Check(file, config.Set); err != nil {
		return err
	}
	layout := s.layout(file, grid)
	if !s.noHeader {
		if err := printText(cmd, layout.Header()); err != nil {
			return err
		}
	}
	return s.solve(cmd, grid, layout, file, config)
}

func (s *sweepFlags) solve(cmd *cobra.Command, grid sweep.Grid, layout sweep.Layout, file *lang.File, config compile.Config) error {
	workers, o := grid.Share(s.options)
	config.Threads = o.Threads
	rows, failures := 0, 0
	ctx := interruptible(cmd.Context())
	err := grid.Run(ctx, s.shard, workers, pointSolver(file, config, o), func(r sweep.Row) error {
		if rows++; r.Result.Status == result.Error {
			failures++
		}
		return printText(cmd, layout.Line(r))
	})
	switch {
	case ctx.Err() != nil:
		return exitInterrupted
	case err == nil && rows > 0 && failures == rows:
		return exitError
	}
	return err
}

func (s *sweepFlags) layout(file *lang.File, grid sweep.Grid) sweep.Layout {
	switch {
	case s.json:
		return sweep.JSONLines{}
	case s.csv:
		return sweep.CSV(file, grid)
	}
	return sweep.Table(file, grid)
}

func pointSolver(file *lang.File, config compile.Config, o solver.Options) sweep.Solver {
	return func(ctx context.Context, params value.Record) (r *result.Result, err error) {
		defer recoverAsError(&err)
		config := config
		config.Values = params
		p, err := compile.Compile(ctx, file, config)
		if err != nil {
			return nil, err
		}
		return engine.Solve(ctx, p, o)
	}
}
