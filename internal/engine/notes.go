package engine

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/lmic-lang/lmic/internal/balance"
	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/plural"
	"github.com/lmic-lang/lmic/internal/presolve"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/lang"
	"github.com/lmic-lang/lmic/solver"
)

const (
	marginNote = "Strict inequalities: the problem is normalised and their common margin maximised."
	coneNote   = "Zero meets every constraint, so the problem is normalised to find a point deep inside them."
)

// sentence gives a clause its capital and its full stop.
func sentence(clause string) string {
	first, size := utf8.DecodeRuneInString(clause)
	return string(unicode.ToUpper(first)) + strings.TrimSuffix(clause[size:], ".") + "."
}

func dualizedNote(p, dual *conic.Problem) string {
	return fmt.Sprintf("The model is in primal form, so its dual is solved: %s in place of %d.", plural.Count(len(dual.Cost), "unknown"), len(p.Cost))
}

// presolved is what balancing and presolve did.
type presolved struct {
	spread            float64
	redundant, unused int
	zeroRows          map[int][]int
}

func summarize(b balance.Balanced, r presolve.Reduced) presolved {
	return presolved{b.Spread, r.Redundant, r.Unused, r.ZeroRows}
}

func presolveNotes(p *program.Program, done presolved) (notes []string) {
	if done.spread >= rebalancedSpread {
		notes = append(notes, fmt.Sprintf("Variables and rows are balanced by powers of two that span %.0e.", done.spread))
	}
	if done.redundant > 0 {
		notes = append(notes, fmt.Sprintf("Equalities that follow from the others are dropped: %d.", done.redundant))
	}
	const shown = 5
	for i, k := range slices.Sorted(maps.Keys(done.zeroRows)) {
		if i == shown {
			notes = append(notes, fmt.Sprintf("Constraints reduced likewise: %d more.", len(done.zeroRows)-shown))
			break
		}
		var rows []string
		for _, row := range done.zeroRows[k] {
			if p.Problem.Blocks[k].Cone == solver.Semidefinite {
				rows = append(rows, fmt.Sprintf("(%d,%[1]d)", row+1))
			} else {
				rows = append(rows, strconv.Itoa(row+1))
			}
		}
		format := "In %s, the diagonal can only be zero at %s. A row with a zero diagonal must vanish, so it becomes equalities."
		if p.Problem.Blocks[k].Cone != solver.Semidefinite {
			format = "In %s, entry %s can only hold with equality, and becomes one."
		}
		notes = append(notes, fmt.Sprintf(format, ownerName(p, k), list(rows)))
	}
	if done.unused > 0 {
		notes = append(notes, fmt.Sprintf("Unknowns that nothing depends on are set to 0: %d.", done.unused))
	}
	return notes
}

func ownerName(p *program.Program, block int) string {
	if owner := p.Problem.Blocks[block].Owner; owner != conic.NoOwner {
		return p.Constraints[owner].Name
	}
	return "the objective"
}

func describeContradiction(p *program.Program, c *presolve.Contradiction) string {
	b, name := &p.Problem.Blocks[c.Block], ownerName(p, c.Block)
	entry := name
	if b.Cone == solver.Semidefinite {
		entry = fmt.Sprintf("entry (%d,%[1]d) of %s", c.Row+1, name)
	} else if b.Size > 1 {
		entry = fmt.Sprintf("entry %d of %s", c.Row+1, name)
	}
	switch {
	case c.Kind == presolve.FalseConstant:
		return name + " is false whatever the variables are"
	case c.Kind == presolve.NegativeDiagonal:
		return entry + " must have the wrong sign, whatever the variables are"
	case c.Kind == presolve.ZeroDiagonal:
		return entry + " leaves no room for a strict inequality"
	case b.Cone == solver.Semidefinite:
		return "a zero on the diagonal of " + name + " makes its whole row zero, which the other entries cannot be"
	default:
		return entry + " contradicts the equalities that the model implies"
	}
}

func describeWarning(d lang.Diagnostic) string {
	text := fmt.Sprintf("%s: %s", d.Span, d.Message)
	if d.Hint != "" {
		text += "; " + d.Hint
	}
	return text
}
