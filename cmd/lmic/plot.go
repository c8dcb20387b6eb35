package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lmic-lang/lmic/internal/engine"
	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/internal/plot"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/internal/report"
	"github.com/lmic-lang/lmic/internal/result"
)

type plotFlags struct {
	model    modelFlags
	request  plot.Request
	portrait portraitFlags
	output   string
	at       *float64
}

func plotCommand() *cobra.Command {
	var p plotFlags
	cmd := &cobra.Command{
		Use:   "plot FILE X Y -o OUT",
		Short: "Draw the feasible set, projected on two scalar expressions",
		Long: `Draw the values that two affine scalar expressions X and Y can take together under the model's
constraints, with the optimum. Arrows show where the set goes on, and an empty set is shown with
the constraints that conflict. Put -- before an expression that starts with a minus sign.

With --system in place of X and Y, draw a 2×2 Lyapunov matrix over the phase portrait.`,
		Example: `  lmic plot model.lmi P12 P22 -o set.svg
  lmic plot model.lmi "trace(P)" gamma --iterates --method nt -o path.png
  lmic plot model.lmi --system "A + B*K" -o portrait.svg`,
		Args: func(cmd *cobra.Command, args []string) error {
			if p.portrait.systems != nil {
				return arguments("FILE")(cmd, args)
			}
			return arguments("FILE", "X", "Y")(cmd, args)
		},
		ValidArgsFunction: completeFile("lmi"),
		RunE: func(cmd *cobra.Command, args []string) error {
			copy(p.request.Axes[:], args[1:])
			return p.run(cmd, args[0])
		},
	}
	f := cmd.Flags()
	f.SortFlags = false
	f.StringVarP(&p.output, "output", "o", "", "the `FILE` to write: .svg or .png")
	p.model.register(cmd)
	f.BoolVar(&p.request.Iterates, "iterates", false, "also draw the iterates of --method")
	f.Var(parsed(&p.request.Ranges[0], parseRange), "x-range", "show X only in `LO:HI`")
	f.Var(parsed(&p.request.Ranges[1], parseRange), "y-range", "show Y only in `LO:HI`")
	p.portrait.register(cmd)
	atFlag(cmd, &p.at)
	solverFlags(cmd, &p.request.Options)
	completeFlagFile(cmd, "output", "svg", "png")
	return cmd
}

func parseRange(s string) (*[2]float64, error) {
	from, to, _ := strings.Cut(s, ":")
	lo, errLo := parseFinite(from)
	hi, errHi := parseFinite(to)
	if errLo != nil || errHi != nil || *lo >= *hi {
		return nil, errors.New("write LO:HI with the smaller number first, such as -1:2.5")
	}
	return &[2]float64{*lo, *hi}, nil
}

func (p *plotFlags) run(cmd *cobra.Command, path string) error {
	if p.output == "" {
		return usageErrorf("missing -o OUT, the picture to write")
	}
	if err := cmp.Or(p.portrait.check(), checkExtension("-o", p.output, ".svg", ".png")); err != nil {
		return err
	}
	prog, err := p.model.loadAt(cmd, path, p.at)
	if err != nil {
		return err
	}
	files, err := openOutputs(p.model.inputs, p.output)
	if err != nil {
		return err
	}
	defer files.discard()
	figure, r, err := p.draw(interruptible(cmd.Context()), prog)
	if err != nil {
		return err
	}
	content := figure.WritePNG
	if format.Ext(p.output) == ".svg" {
		content = func(w io.Writer) error { return writeText(w, figure.SVG()) }
	}
	if err := files.write(p.output, content); err != nil {
		return err
	}
	warn(cmd, r.Warnings...)
	return printText(cmd, fmt.Sprintf("wrote %s\n%s (%s)\n", p.output, figure.Title, figure.Caption))
}

func (p *plotFlags) draw(ctx context.Context, prog *program.Program) (*plot.Figure, *result.Result, error) {
	if p.portrait.systems == nil {
		return plot.FeasibleSet(ctx, prog, p.request)
	}
	r, err := engine.Solve(ctx, prog, p.request.Options)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, nil, err
	}
	figure, err := report.Portrait(r, prog, p.portrait.lyapunov, p.portrait.systems)
	return figure, r, err
}
