package main

import (
	"time"

	"github.com/spf13/cobra"

	"github.com/lmic-lang/lmic/internal/lsp"
)

func lspCommand() *cobra.Command {
	budget := time.Second
	cmd := &cobra.Command{
		Use:   "lsp",
		Short: "Run the language server for an editor",
		Long: `Lsp speaks the Language Server Protocol on standard input and output. It gives an editor errors
as you type, hover, completion, signature help, definitions and formatting. It never solves.`,
		Example:           "  lmic lsp --time-limit 5s",
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return lsp.Serve(cmd.Context(), cmd.InOrStdin(), cmd.OutOrStdout(), lsp.Config{Budget: budget})
		},
	}
	cmd.Flags().Var(parsed(&budget, parseDuration), "time-limit", "compile for at most this `TIME` after each edit (default 1s)")
	cmd.Flags().Bool("stdio", false, "does nothing; some editors pass it")
	return cmd
}
