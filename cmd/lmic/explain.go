package main

import (
	"github.com/spf13/cobra"

	"github.com/lmic-lang/lmic/internal/explain"
	"github.com/lmic-lang/lmic/internal/typeset"
	"github.com/lmic-lang/lmic/solver"
)

func explainCommand() *cobra.Command {
	var (
		model       modelFlags
		options     solver.Options
		at          *float64
		latex, full bool
	)
	cmd := &cobra.Command{
		Use:   "explain FILE",
		Short: "Show how a model becomes the standard form, or typeset it",
		Long: `Show the map from the vector y to the model's names, each block with its source line, the primal
and the dual problem, C and the A_i where they are small, and each presolve step and reformulation.`,
		Example: `  lmic explain model.lmi
  lmic explain model.lmi --latex > model.tex`,
		Args:              arguments("FILE"),
		ValidArgsFunction: completeFile("lmi"),
		RunE: func(cmd *cobra.Command, args []string) error {
			p, err := model.loadAt(cmd, args[0], at)
			if err != nil {
				return err
			}
			showDiagnostics(cmd, p)
			if latex {
				return printText(cmd, typeset.LaTeX(p))
			}
			return printText(cmd, explain.Model(p, options, full).Text())
		},
	}
	model.register(cmd)
	cmd.Flags().BoolVar(&latex, "latex", false, "print the model as a LaTeX document instead")
	cmd.Flags().BoolVar(&full, "full", false, "list every unknown, block and matrix, however large")
	atFlag(cmd, &at)
	pathFlags(cmd, &options)
	return cmd
}
