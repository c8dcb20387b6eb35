package main

import (
	"encoding/json"

	"github.com/spf13/cobra"

	"github.com/lmic-lang/lmic/internal/explain"
	"github.com/lmic-lang/lmic/internal/format/problem"
	"github.com/lmic-lang/lmic/internal/result"
	"github.com/lmic-lang/lmic/solver"
)

type checkFlags struct {
	model   modelFlags
	options solver.Options
	json    bool
}

func checkCommand() *cobra.Command {
	var c checkFlags
	cmd := &cobra.Command{
		Use:   "check FILE",
		Short: "Find a model's errors, its sizes and how it would be solved, without solving it",
		Example: `  lmic check model.lmi --data plant.mat
  lmic check theta1.dat-s --json`,
		Args:              arguments("FILE"),
		ValidArgsFunction: completeAnyInput(),
		RunE:              func(cmd *cobra.Command, args []string) error { return c.run(cmd, args[0]) },
	}
	c.model.register(cmd)
	cmd.Flags().BoolVar(&c.json, "json", false, "print one JSON object")
	pathFlags(cmd, &c.options)
	return cmd
}

func (c *checkFlags) run(cmd *cobra.Command, path string) error {
	overview, err := c.overview(cmd, path)
	if err != nil {
		return err
	}
	if !c.json {
		warn(cmd, overview.Warnings...)
		return printText(cmd, "no errors\n"+overview.Text())
	}
	text, err := json.Marshal(struct {
		Format int    `json:"format"`
		Status string `json:"status"`
		explain.Overview
	}{result.Format, "ok", overview})
	if err != nil {
		return err
	}
	return printText(cmd, string(text)+"\n")
}

func (c *checkFlags) overview(cmd *cobra.Command, path string) (explain.Overview, error) {
	if problem.Is(path) {
		file, err := c.model.loadStandard(path)
		if err != nil {
			return explain.Overview{}, err
		}
		return explain.OverviewOfProblem(file.Problem, c.options), nil
	}
	p, err := c.model.load(cmd, path)
	if err != nil {
		return explain.Overview{}, err
	}
	overview := explain.OverviewOfModel(p, c.options)
	if c.json {
		overview.Warnings = append(result.Failure(p.Warnings).Warnings, overview.Warnings...)
	} else {
		showDiagnostics(cmd, p)
	}
	return overview, nil
}
