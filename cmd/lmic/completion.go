package main

import (
	"github.com/spf13/cobra"

	"github.com/lmic-lang/lmic/internal/sweep"
)

func completionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "completion bash|zsh|fish|powershell",
		Short: "Print a script that lets a shell complete lmic's commands, flags and names",
		Example: `  source <(lmic completion bash)                                # in ~/.bashrc
  source <(lmic completion zsh)                                 # in ~/.zshrc, after compinit
  lmic completion fish > ~/.config/fish/completions/lmic.fish
  lmic completion powershell | Out-String | Invoke-Expression   # in $PROFILE`,
		Args:      arguments("SHELL"),
		ValidArgs: []string{"bash", "zsh", "fish", "powershell"},
		RunE: func(cmd *cobra.Command, args []string) error {
			root, w := cmd.Root(), cmd.OutOrStdout()
			switch args[0] {
			case "bash":
				return root.GenBashCompletionV2(w, true)
			case "zsh":
				return root.GenZshCompletion(w)
			case "fish":
				return root.GenFishCompletion(w, true)
			case "powershell":
				return root.GenPowerShellCompletionWithDesc(w)
			}
			return usageErrorf("unknown shell %q: use %s", args[0], alternatives(cmd.ValidArgs))
		},
	}
}

// completeFile completes the first argument to the files with one of the extensions.
func completeFile(extensions ...string) cobra.CompletionFunc {
	return func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
		if len(args) > 0 {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		return extensions, cobra.ShellCompDirectiveFilterFileExt
	}
}

// completeFlag sets how the value of a flag is completed.
func completeFlag(cmd *cobra.Command, name string, complete cobra.CompletionFunc) {
	if err := cmd.RegisterFlagCompletionFunc(name, complete); err != nil {
		panic(err) // the flag was not defined
	}
}

// completeFlagFile completes the value of a flag to the files with one of the extensions.
func completeFlagFile(cmd *cobra.Command, name string, extensions ...string) {
	completeFlag(cmd, name, cobra.FixedCompletions(extensions, cobra.ShellCompDirectiveFilterFileExt))
}

// completeAnyInput completes to models and to problems in the standard formats.
func completeAnyInput() cobra.CompletionFunc { return completeFile("lmi", "dat-s", "dat", "mat", "gz") }

// completeParam completes NAME= to the params of the model that the command line names.
func completeParam(cmd *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
	var names []string
	if len(args) > 0 && args[0] != standardInput {
		if file, _ := parseModel(cmd, args[0]); file != nil {
			for _, name := range sweep.Params(file) {
				names = append(names, name+"=")
			}
		}
	}
	return names, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
}
