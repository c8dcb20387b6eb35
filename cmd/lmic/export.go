package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/lmic-lang/lmic/internal/export"
	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/internal/format/problem"
)

type exportFlags struct {
	model          modelFlags
	output, layout string
	at             *float64
}

func exportCommand() *cobra.Command {
	var e exportFlags
	cmd := &cobra.Command{
		Use:   "export FILE -o OUT",
		Short: "Write a model for other solvers, or convert between the standard formats",
		Long: `Write the model, as compiled, in a standard format: SDPA for .dat-s (sparse) and .dat (dense), and
SeDuMi or SDPT3 for .mat. The file names each unknown and says how its objective relates to the
model's. FILE may itself be in a standard format.`,
		Example: `  lmic export model.lmi --data plant.mat -o model.dat-s
  lmic export model.lmi -o model.mat --format sdpt3
  lmic export theta1.dat-s -o theta1.mat`,
		Args:              arguments("FILE"),
		ValidArgsFunction: completeAnyInput(),
		RunE:              func(cmd *cobra.Command, args []string) error { return e.run(cmd, args[0]) },
	}
	e.model.register(cmd)
	cmd.Flags().StringVarP(&e.output, "output", "o", "", "the `FILE` to write: .dat-s, .dat or .mat, with .gz to compress it")
	choiceFlag(cmd, &e.layout, "format", "the layout of a .mat file (default sedumi)", "sedumi", "sdpt3")
	atFlag(cmd, &e.at)
	completeFlagFile(cmd, "output", "dat-s", "dat", "mat", "gz")
	return cmd
}

func (e *exportFlags) run(cmd *cobra.Command, path string) error {
	to, err := e.format()
	if err != nil {
		return err
	}
	exported, err := e.prepare(cmd, path, to)
	if err != nil {
		return err
	}
	files, err := openOutputs(e.model.inputs, e.output)
	if err != nil {
		return err
	}
	defer files.discard()
	err = files.write(e.output, func(w io.Writer) error { return problem.Write(w, to, exported.Problem, exported.Legend) })
	if err != nil {
		return err
	}
	warn(cmd, exported.Warnings...)
	return printText(cmd, fmt.Sprintf("wrote %s\n%s\n", e.output, exported.Legend.Notes[0]))
}

func (e *exportFlags) format() (problem.Format, error) {
	var none problem.Format
	switch ext := format.Ext(e.output); {
	case e.output == "":
		return none, usageErrorf("missing -o OUT, the file to write")
	case ext == ".mat" && e.layout == "sdpt3":
		return problem.SDPT3, nil
	case ext == ".mat":
		return problem.SeDuMi, nil
	case e.layout != "":
		return none, usageErrorf("--format %s needs an output that ends in .mat", e.layout)
	case ext == ".dat":
		return problem.SDPADense, nil
	}
	return problem.SDPA, checkExtension("-o", e.output, ".dat-s", ".dat", ".mat")
}

func (e *exportFlags) prepare(cmd *cobra.Command, path string, to problem.Format) (*export.Export, error) {
	if problem.Is(path) && e.at == nil {
		file, err := e.model.loadStandard(path)
		if err != nil {
			return nil, err
		}
		return export.Convert(file, to), nil
	}
	p, err := e.model.loadAt(cmd, path, e.at)
	if err != nil {
		return nil, err
	}
	showDiagnostics(cmd, p)
	return export.Model(p, to)
}
