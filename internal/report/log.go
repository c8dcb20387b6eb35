package report

import (
	"fmt"
	"io"

	"github.com/lmic-lang/lmic/solver"
)

// Log returns an observer that prints the iteration table of the SDPT3 paper, with a heading for
// each run of the solver. As there, mean(obj) lies midway between the two objectives of the
// standard form, and so has the opposite sign to a minimised objective.
func Log(w io.Writer) func(solver.Iteration) {
	separator := ""
	return func(it solver.Iteration) {
		row := ""
		if it.Number == 0 || separator == "" {
			row = separator + " it  pstep  dstep  p_infeas  d_infeas       gap       mean(obj)     cg   seconds\n"
			separator = "\n"
		}
		row += fmt.Sprintf("%3d  %5.3f  %5.3f  %8.1e  %8.1e  %8.1e  %14.7e  %5d  %8.3f",
			it.Number, it.PrimalStep, it.DualStep, it.PrimalInfeasibility, it.DualInfeasibility, it.Gap,
			(it.PrimalObjective+it.DualObjective)/2, it.CGIterations, it.Elapsed.Seconds())
		if it.Note != "" {
			row += "  " + it.Note
		}
		_, _ = fmt.Fprintln(w, row) // a log that cannot be written must not stop the solve
	}
}
