package main

import (
	"errors"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/cobra"
)

// rootCommand is solve under the program's own name, so that "lmic FILE" is "lmic solve FILE".
func rootCommand() *cobra.Command {
	root := solveCommand()
	root.Use = "lmic FILE"
	root.Short = "Solve linear matrix inequalities"
	root.Long = `Lmic solves linear matrix inequalities, written as they stand in a paper, with its own
semidefinite solver. "lmic FILE" is short for "lmic solve FILE".

` + exitCodesHelp
	root.Example = `  lmic examples/lyapunov/condition.lmi
  lmic doc hinf_bound`
	root.Args = fileOrMisspeltCommand
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SuggestionsMinimumDistance = 2
	showVersion := root.Flags().Bool("version", false, "print the version")
	solve := root.RunE
	root.RunE = func(cmd *cobra.Command, args []string) error {
		switch {
		case *showVersion:
			return printText(cmd, versionLine()+"\n")
		case len(args) == 0 && cmd.Flags().NFlag() == 0:
			cmd.PrintErr(cmd.Long + "\n\n" + cmd.UsageString())
			return exitUsage
		case len(args) == 0:
			return usageErrorf("missing FILE")
		}
		return solve(cmd, args)
	}
	root.AddCommand(
		solveCommand(),
		checkCommand(),
		exportCommand(),
		explainCommand(),
		verifyCommand(),
		sweepCommand(),
		plotCommand(),
		docCommand(),
		fmtCommand(),
		lspCommand(),
		playCommand(),
		completionCommand(),
		versionCommand(),
	)
	root.InitDefaultHelpCmd()
	for _, cmd := range root.Commands() {
		if cmd.Name() == "help" {
			cmd.Example = "  lmic help sweep"
		}
	}
	return root
}

// fileOrMisspeltCommand takes a bare word that names no file for a misspelt command.
func fileOrMisspeltCommand(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	word := args[0]
	if _, err := os.Stat(word); !errors.Is(err, fs.ErrNotExist) || strings.ContainsAny(word, `./\`) || word == standardInput {
		return arguments("FILE")(cmd, args)
	}
	if near := cmd.SuggestionsFor(word); len(near) > 0 {
		return usageErrorf("%q is neither a command nor a file; did you mean %q?", word, near[0])
	}
	return usageErrorf("%q is neither a command nor a file", word)
}

// arguments demands exactly the named arguments.
func arguments(names ...string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return usageErrorf("missing %s", strings.Join(names[len(args):], " and "))
		case len(args) > len(names):
			return usageErrorf("unexpected argument %q after %s", args[len(names)], strings.Join(names, " "))
		}
		return nil
	}
}
