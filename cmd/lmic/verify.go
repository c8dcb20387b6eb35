package main

import (
	"runtime"

	"github.com/spf13/cobra"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/internal/limit"
	"github.com/lmic-lang/lmic/internal/result"
	"github.com/lmic-lang/lmic/internal/verify"
)

func verifyCommand() *cobra.Command {
	var model modelFlags
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "verify MODEL RESULT.json",
		Short: "Check a saved result against its model, rigorously, without solving",
		Long: `Verify evaluates the model's constraints at the saved variables in interval and exact
arithmetic. If the result says that it is certified, every constraint must be proved.
Otherwise strict constraints must be proved, and the others must hold within a relative
tolerance of 1e-6. The saved objective, margins and outputs must follow from the variables.
Optimality is not checked.

Give it the same --set and --data as the solve had. The exit code is 0 if the result
holds, 3 if it does not or has no point, and 1 if a file cannot be read.`,
		Example: `  lmic solve model.lmi -o result.json
  lmic verify model.lmi result.json`,
		Args: arguments("MODEL", "RESULT.json"),
		RunE: func(cmd *cobra.Command, args []string) error {
			prog, err := model.load(cmd, args[0])
			if err != nil {
				return err
			}
			saved, err := readResult(args[1])
			if err != nil {
				return err
			}
			return printVerification(cmd, verify.Check(cmd.Context(), dense.Threads(runtime.GOMAXPROCS(0)), prog, saved), asJSON)
		},
	}
	model.register(cmd)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the findings as one JSON object")
	return cmd
}

func readResult(path string) (*result.Result, error) {
	src, err := format.ReadFile(path, limit.FileBytes)
	if err != nil {
		return nil, err
	}
	return result.Decode(path, src)
}

func printVerification(cmd *cobra.Command, report *verify.Report, asJSON bool) error {
	text := report.Text()
	if asJSON {
		object, err := report.JSON()
		if err != nil {
			return err
		}
		text = string(object) + "\n"
	}
	if err := printText(cmd, text); err != nil || report.Holds() {
		return err
	}
	return exitInfeasible
}
