package main

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/aymanbagabas/go-udiff"
	"github.com/spf13/cobra"

	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/internal/format/outfile"
	"github.com/lmic-lang/lmic/lang"
)

type fmtFlags struct{ write, diff, check bool }

func fmtCommand() *cobra.Command {
	var f fmtFlags
	cmd := &cobra.Command{
		Use:   "fmt [PATH...]",
		Short: "Format models in the one style",
		Long: `Fmt prints models in the one style: it sets indentation, spacing and the spelling of operators,
and aligns the columns of matrices. It keeps comments and line breaks, and never changes what a
model means. The result is UTF-8 with LF line ends. A model with syntax errors is left as it is.

A PATH is a model, a folder that is searched for .lmi files, or "-" for standard input, the default.`,
		Example: `  lmic fmt -w model.lmi
  lmic fmt --check -d examples`,
		ValidArgsFunction: cobra.FixedCompletions([]string{"lmi"}, cobra.ShellCompDirectiveFilterFileExt),
		RunE:              f.run,
	}
	cmd.Flags().BoolVarP(&f.write, "write", "w", false, "write the result back to each file")
	cmd.Flags().BoolVarP(&f.diff, "diff", "d", false, "print the changes as a unified diff")
	cmd.Flags().BoolVar(&f.check, "check", false, "list the files that are not formatted, and exit with 1 if there are any")
	cmd.MarkFlagsMutuallyExclusive("write", "check")
	return cmd
}

// run goes on after a file that fails, so that one run reports them all.
func (f *fmtFlags) run(cmd *cobra.Command, paths []string) error {
	if len(paths) == 0 {
		paths = []string{standardInput}
	}
	var outcome error
	for _, path := range paths {
		if path == standardInput && f.write {
			return usageErrorf("--write needs a file")
		}
		models, err := modelsUnder(path)
		if err != nil {
			outcome = fail(cmd, err, false)
		}
		for _, model := range models {
			if err := f.format(cmd, model); err != nil {
				outcome = fail(cmd, err, false)
			}
		}
	}
	return outcome
}

// modelsUnder returns the .lmi files in a folder, hidden ones aside, or else the path itself.
func modelsUnder(root string) (models []string, err error) {
	if info, err := os.Stat(root); root == standardInput || err != nil || !info.IsDir() {
		return []string{root}, nil
	}
	err = fs.WalkDir(os.DirFS(root), ".", func(path string, entry fs.DirEntry, err error) error {
		hidden := path != "." && strings.HasPrefix(entry.Name(), ".")
		switch path = filepath.Join(root, path); {
		case err != nil:
			return format.SystemError(path, "read", err)
		case hidden && entry.IsDir():
			return fs.SkipDir
		case !hidden && !entry.IsDir() && strings.EqualFold(filepath.Ext(path), ".lmi"):
			models = append(models, path)
		}
		return nil
	})
	return models, err
}

func (f *fmtFlags) format(cmd *cobra.Command, path string) error {
	name, src, err := readModel(cmd, path)
	if err != nil {
		return err
	}
	formatted, err := lang.Format(name, src)
	switch {
	case err != nil:
		return err
	case !f.write && !f.diff && !f.check:
		_, err = cmd.OutOrStdout().Write(formatted)
		return err
	case bytes.Equal(src, formatted):
		return nil
	case f.diff:
		err = printText(cmd, udiff.Unified(name, name, string(src), string(formatted)))
	case f.check:
		err = printText(cmd, name+"\n")
	}
	switch {
	case err != nil:
		return err
	case f.check:
		return exitError
	case f.write && !utf8.Valid(src) && bytes.IndexByte(src, 0) < 0: // UTF-16 has zero bytes
		return format.Errorf(name, "the file is in a code page that lmic can only guess, so writing it back could garble its comments").
			WithHint("save it as UTF-8 first")
	case f.write:
		return outfile.Write(path, formatted)
	}
	return nil
}
