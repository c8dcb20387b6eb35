package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"slices"

	"github.com/spf13/cobra"

	"github.com/lmic-lang/lmic/internal/document"
	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/internal/result"
	"github.com/lmic-lang/lmic/lang"
)

// exitCode is an error that ends the process with that code, and has nothing more to say.
type exitCode int

// The exit codes besides 0.
const (
	exitError       exitCode = 1
	exitUsage       exitCode = 2
	exitInfeasible  exitCode = 3
	exitUnbounded   exitCode = 4
	exitNoVerdict   exitCode = 5
	exitInterrupted exitCode = 130
)

func (c exitCode) Error() string { return fmt.Sprintf("exit code %d", int(c)) }

// exitFor returns the exit code of a status as an error, or nil for success.
func exitFor(ctx context.Context, status result.Status) error {
	switch {
	case status == result.Optimal || status == result.Feasible:
		return nil
	case status == result.Infeasible:
		return exitInfeasible
	case status == result.Unbounded:
		return exitUnbounded
	case status == result.Error:
		return exitError
	case ctx.Err() != nil:
		return exitInterrupted
	}
	return exitNoVerdict
}

// usageError is a fault in the command line.
type usageError struct{ error }

func usageErrorf(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// run carries out a command line and returns the exit code.
func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root := rootCommand()
	root.SetArgs(append([]string{}, args...)) // cobra takes nil for "use os.Args"
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	started := false
	for _, cmd := range append(slices.Clone(root.Commands()), root) {
		if action := cmd.RunE; action != nil {
			cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
				defer recoverAsError(&err)
				started = true
				return action(cmd, args)
			}
		}
	}
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return 0
	}
	if !started {
		err = usageError{err}
	}
	// A fault in the command line stops its parsing, perhaps before --json.
	asJSON, undefined := cmd.Flags().GetBool("json")
	return int(fail(cmd, err, asJSON || undefined == nil && slices.Contains(args, "--json")))
}

// fail reports an error, as a JSON result if that was asked for, and returns its exit code.
func fail(cmd *cobra.Command, err error, asJSON bool) exitCode {
	if code, ok := errors.AsType[exitCode](err); ok {
		return code
	}
	code, r, text := exitError, result.Failure(err), "lmic: "+err.Error()
	_, inModel := errors.AsType[lang.Diagnostics](err)
	_, inFile := errors.AsType[*format.Error](err)
	if _, ok := errors.AsType[usageError](err); ok {
		code, text = exitUsage, fmt.Sprintf("%s\nRun '%s --help' for usage.", text, cmd.CommandPath())
	} else if errors.Is(err, context.Canceled) {
		code, r, text = exitInterrupted, &result.Result{Status: result.Stopped, Reason: "interrupted"}, "lmic: interrupted"
	} else if inModel || inFile {
		text = err.Error()
	}
	if !asJSON || printJSON(cmd, r) != nil {
		cmd.PrintErrln(document.Printable(text))
	}
	return code
}

// recoverAsError, when deferred, turns a panic into an error that says whose fault it is.
func recoverAsError(err *error) {
	cause := recover()
	if cause == nil {
		return
	}
	*err = fmt.Errorf("internal error: %v\nThis is a fault in lmic, not in your input. LMIC_TRACE=1 shows where it happened.", cause) //nolint:staticcheck // sentences for the user
	if os.Getenv("LMIC_TRACE") != "" {
		*err = fmt.Errorf("%w\n%s", *err, debug.Stack())
	}
}

// interruptible returns a context that the first Ctrl-C cancels. A second one kills the process.
func interruptible(ctx context.Context) context.Context {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt)
	context.AfterFunc(ctx, stop)
	return ctx
}

// printText writes to standard output, where a failure must not pass for success.
func printText(cmd *cobra.Command, text string) error {
	if err := writeText(cmd.OutOrStdout(), text); err != nil {
		return format.SystemError("standard output", "write", err)
	}
	return nil
}

func printJSON(cmd *cobra.Command, r *result.Result) error {
	return printText(cmd, string(r.JSON())+"\n")
}
