package compile_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/internal/value"
	"github.com/lmic-lang/lmic/solver"
)

// generator writes random affine expressions of a given shape.
type generator struct {
	*rand.Rand
	isComplex    bool
	declarations []string
	named        map[[2]int][]string
}

func (g *generator) size() int { return 1 + g.IntN(4) }

func (g *generator) constant(rows, cols int) string {
	lines := make([]string, rows)
	for i := range lines {
		for range cols {
			entry := fmt.Sprint(float64(g.IntN(3)*(g.IntN(41)-20)) / 10)
			if g.isComplex && g.IntN(3) == 0 {
				entry += fmt.Sprintf("+%di", g.IntN(3))
			}
			lines[i] += " " + entry
		}
	}
	return "[" + strings.Join(lines, ";") + "]"
}

func (g *generator) indices(count, n int) string {
	index := make([]int, count)
	for k := range index {
		index[k] = 1 + g.IntN(n)
	}
	return fmt.Sprint(index)
}

func (g *generator) variable(rows, cols int) string {
	kinds := []string{fmt.Sprintf("matrix(%d, %d)", rows, cols)}
	if g.isComplex {
		kinds = append(kinds, fmt.Sprintf("complex(%d, %d)", rows, cols))
	}
	for _, kind := range []string{"symmetric", "symmetric", "diagonal", "skew", "hermitian"} {
		if rows == cols && (g.isComplex || kind != "hermitian") {
			kinds = append(kinds, fmt.Sprintf("%s(%d)", kind, rows))
		}
	}
	name := fmt.Sprintf("V_%d", len(g.declarations))
	g.declarations = append(g.declarations, "var "+name+": "+kinds[g.IntN(len(kinds))])
	return g.remember(name, rows, cols)
}

func (g *generator) remember(name string, rows, cols int) string {
	g.named[[2]int{rows, cols}] = append(g.named[[2]int{rows, cols}], name)
	return name
}

func (g *generator) expression(rows, cols, depth int) string {
	if known := g.named[[2]int{rows, cols}]; depth == 0 && len(known) > 0 && g.IntN(4) > 0 {
		return known[g.IntN(len(known))]
	} else if depth == 0 {
		return g.variable(rows, cols)
	}
	sub := func(rows, cols int) string { return g.expression(rows, cols, depth-1) }
	f, k, l := fmt.Sprintf, g.size(), g.size()
	switch choice := g.IntN(20); {
	case choice == 0:
		return f("(%s*%s)", g.constant(rows, k), sub(k, cols))
	case choice == 1:
		return f("(%s*%s)", sub(rows, k), g.constant(k, cols))
	case choice == 2:
		return f("(%s - %s + %s)", sub(rows, cols), sub(rows, cols), g.constant(rows, cols))
	case choice == 3:
		return f("(-%s'/3)", sub(cols, rows))
	case choice == 4:
		return f("(%s)(%s, %s)", sub(k, l), g.indices(rows, k), g.indices(cols, l))
	case choice == 5:
		return f("(%s.*%s)", g.constant(rows, cols), sub(rows, cols))
	case choice == 6:
		return f("(%s*%s)", sub(1, 1), g.constant(rows, cols))
	case choice == 7:
		return f("reshape(%s, %d, %d)", sub(cols, rows), rows, cols)
	case choice == 8:
		return f("(%s./(abs(%s) + ones(%d, %d)))", sub(rows, cols), g.constant(rows, cols), rows, cols)
	case choice == 9:
		text := sub(rows, cols)
		name := f("E_%d", len(g.declarations))
		g.declarations = append(g.declarations, name+" = "+text)
		return g.remember(name, rows, cols)
	case choice == 10:
		return f("(dot(%s, %s)*%s)", g.constant(k, l), sub(k, l), g.constant(rows, cols))
	case choice == 11:
		return f("(trace(%s)*ones(%d, %d))", sub(k, k), rows, cols)
	case choice == 12 && rows > 1 && cols > 1:
		return f("[%s, %s; 0, %s]", sub(1, 1), sub(1, cols-1), sub(rows-1, cols-1))
	case choice == 13 && rows%2 == 0:
		return f("kron(%s, %s)", g.constant(2, 1), sub(rows/2, cols))
	case choice == 14 && cols%2 == 0:
		return f("kron(%s, %s)", sub(rows, cols/2), g.constant(1, 2))
	case choice == 15 && rows == cols:
		return f("(He(%s) + diag(%s) + %s*I)", sub(rows, rows), sub(rows, 1), sub(1, 1))
	case choice == 16 && cols == 1:
		return f("(diag(%s) + sum(%s, 2))", sub(rows, rows), sub(rows, k))
	case choice == 17:
		return f("(imag(%s) + 0.3*conj(%s))", sub(rows, cols), sub(rows, cols))
	case choice == 18:
		terms := make([]string, 10)
		for i := range terms {
			terms[i] = f("%s*%s*%s", g.constant(rows, k), g.expression(k, l, 0), g.constant(l, cols))
		}
		return f("(eye(%d)*(%s))", rows, strings.Join(terms, " + "))
	}
	return f("(%s + %s)", sub(rows, cols), sub(rows, cols))
}

func randomModel(seed uint64) (text string, g *generator) {
	g = &generator{Rand: rand.New(rand.NewPCG(seed, 2)), isComplex: seed%3 == 0, named: map[[2]int][]string{}}
	m, n := 1+g.size(), g.size()
	e := func(rows, cols int) string { return g.expression(rows, cols, 3) }
	statements := []string{
		fmt.Sprintf("[He(%s), %s; *, He(%s)] <= 0", e(m, m), e(m, n), e(n, n)),
		fmt.Sprintf("%s == %s", e(m, n), g.constant(m, n)),
		fmt.Sprintf("He(%s) == I", e(m, m)),
		fmt.Sprintf("real(%s) .>= 1", e(n, m)),
		fmt.Sprintf("maximize real(%s)", e(1, 1)),
		fmt.Sprintf("output sample = %s", e(m, n)),
	}
	return strings.Join(append(g.declarations, statements...), "\n"), g
}

func randomPoint(r *rand.Rand, p *program.Program) conic.Point {
	pt := conic.Point{Y: make([]float64, len(p.Problem.Cost))}
	for k := range pt.Y {
		pt.Y[k] = r.NormFloat64()
	}
	for _, b := range p.Problem.Blocks {
		x := b.Zero()
		for k := range x.Data {
			x.Data[k] = r.NormFloat64()
		}
		if b.Cone == solver.Semidefinite {
			dense.Symmetrize(x)
		}
		pt.X = append(pt.X, x)
	}
	return pt
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*(1+math.Abs(b)) }

// The blocks must have the values of the graph, and each multiplier the same inner product with its
// constraint as the block's.
func TestBlocksEqualTheGraph(t *testing.T) {
	for seed := range uint64(150) {
		text, g := randomModel(seed)
		p := mustCompile(t, text)
		pt := randomPoint(g.Rand, p)
		s := p.At(1, pt)
		if want := -s.Nodes.Value(p.Objective.Node).At(0, 0); !near(dense.Dot(p.Problem.Cost, pt.Y)+p.Problem.Offset, want) {
			t.Fatalf("seed %d: the cost is not %v in\n%s", seed, want, text)
		}
		for k, c := range p.Constraints {
			d := s.Nodes.Value(c.Greater).Clone()
			dense.Axpy(-1, s.Nodes.Value(c.Lesser).Clone().Data, d.Data)
			rebuilt, pairing := dense.New(d.Rows, d.Cols), 0.0
			for _, index := range c.Blocks {
				f := p.Problem.Blocks[index].Value(1, pt.Y)
				if pairing = dense.Dot(f.Data, pt.X[index].Data); c.Kind == program.Semidefinite {
					rebuilt = f
				}
				for i, row := range c.Rows {
					rebuilt.Data[row.Twin] += row.Mirror * f.Data[i]
					rebuilt.Data[row.Entry] += f.Data[i]
				}
			}
			for at := range d.Data {
				if !near(rebuilt.Data[at], d.Data[at]) {
					t.Fatalf("seed %d: entry %d of line %d is %v, want %v in\n%s", seed, at, c.Line, rebuilt.Data[at], d.Data[at], text)
				}
			}
			if c.Kind == program.Equality {
				pairing = -pairing // the objective is maximised
			}
			if got := pair(s.Dual(k), d); !near(got, pairing) {
				t.Fatalf("seed %d: the multiplier of line %d gives %v, want %v in\n%s", seed, c.Line, got, pairing, text)
			}
		}
	}
}

// pair returns the real inner product of z with the matrix whose real part d starts with, above its imaginary part.
func pair(z *value.Matrix, d dense.Matrix) float64 {
	sum := dense.Dot(z.Re, d.View(0, 0, z.Rows, z.Cols).Clone().Data)
	if z.Im != nil {
		sum += dense.Dot(z.Im, d.View(z.Rows, 0, z.Rows, z.Cols).Clone().Data)
	}
	return sum
}

// An expression of variables, at a point, must be what the same text gives when the variables are data.
func TestGraphEqualsConstantFolding(t *testing.T) {
	for seed := range uint64(60) {
		text, g := randomModel(seed)
		p := mustCompile(t, text)
		pt := randomPoint(g.Rand, p)
		e := p.Evaluate(1, pt)
		if _, y, err := p.Restore(e.Variables); err != nil || fmt.Sprint(y) != fmt.Sprint(pt.Y) {
			t.Fatalf("seed %d: Restore gives another point, or %v", seed, err)
		}
		var lines []string
		for line := range strings.Lines(text) {
			if name, isVariable := strings.CutPrefix(line, "var "); isVariable {
				name, _, _ = strings.Cut(name, ":")
				lines = append(lines, "param "+name+"\n")
			} else if strings.HasPrefix(line, "E_") || strings.HasPrefix(line, "output") {
				lines = append(lines, line)
			}
		}
		got, want := e.Outputs[0].Value.(*value.Matrix), outputsOf(t, strings.Join(lines, ""), e.Variables)[0].Value.(*value.Matrix)
		for k := range want.Re {
			if !near(got.Re[k], want.Re[k]) || got.Im != nil && want.Im != nil && !near(got.Im[k], want.Im[k]) {
				t.Fatalf("seed %d: the output is %v, want %v in\n%s", seed, got, want, text)
			}
		}
	}
}

func TestLmifunAgreesWithTheTerms(t *testing.T) {
	g := &generator{Rand: rand.New(rand.NewPCG(3, 4))}
	for range 20 {
		m, n := 1+g.size(), g.size()
		p := mustCompile(t, fmt.Sprintf(`G = %s; H = %s
			var Y: symmetric(%d)
			G*Y*H' + H*Y*G' >= 0
			output smat_of_product = smat(lmifun(G, H)*svec(Y))`, g.constant(m, n), g.constant(m, n), n))
		pt := randomPoint(g.Rand, p)
		got := p.Evaluate(1, pt).Outputs[0].Value.(*value.Matrix).Re
		for k, want := range p.Problem.Blocks[0].Value(1, pt.Y).Data {
			if !near(got[k], want) {
				t.Fatalf("entry %d of a %d×%d lmifun gives %v, want %v", k, m, n, got[k], want)
			}
		}
	}
}
