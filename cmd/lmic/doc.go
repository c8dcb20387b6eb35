package main

import (
	"github.com/spf13/cobra"

	"github.com/lmic-lang/lmic/internal/manual"
)

func docCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "doc [NAME]",
		Short: "Print the help of a statement, a function or a module, or list them all",
		Example: `  lmic doc
  lmic doc control
  lmic doc hinf_bound`,
		Args: cobra.MaximumNArgs(1),
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return manual.Names(), cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return printText(cmd, manual.Index())
			}
			help, err := manual.Lookup(args[0])
			if err != nil {
				return err
			}
			return printText(cmd, help)
		},
	}
}
