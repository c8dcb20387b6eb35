package certify

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/expr"
	"github.com/lmic-lang/lmic/internal/program"
)

func verdict(f Finding) string {
	switch {
	case f.Proved && f.Refuted:
		return "both"
	case f.Proved:
		return "proved"
	case f.Refuted:
		return "refuted"
	}
	return "undecided"
}

func square(entries ...float64) dense.Matrix {
	n := int(math.Sqrt(float64(len(entries))))
	return dense.Over(n, n, entries)
}

func TestDefiniteAtTheBoundary(t *testing.T) {
	above, below := math.Nextafter(1, 2), math.Nextafter(1, 0)
	for _, c := range []struct {
		name          string
		a             dense.Matrix
		strict, loose string
	}{
		{"one ulp inside", square(1, 1, 1, above), "proved", "proved"},
		{"singular", square(1, 1, 1, 1), "refuted", "proved"},
		{"one ulp outside", square(1, 1, 1, below), "refuted", "refuted"},
		{"zero", square(0, 0, 0, 0), "refuted", "proved"},
		{"zero row", square(0, 0, 0, 2), "refuted", "proved"},
		{"zero corner", square(1e300, 5e-324, 5e-324, 0), "refuted", "refuted"},
		{"skew part", square(1, 7, -7, 1), "proved", "proved"},
		{"bad units", square(1e300, 0.9, 0.9, 1e-300), "proved", "proved"},
		{"overflow", square(1.7e308, 1.6e308, 1.6e308, 1.7e308), "proved", "proved"},
		{"subnormal", square(1e-323, 1.5e-323, 1.5e-323, 2e-323), "refuted", "refuted"},
		{"singular, then negative", square(1, 1, 0, 1, 1, 1e-200, 0, 1e-200, 1), "refuted", "refuted"},
		{"not a number", square(1, math.NaN(), math.NaN(), 1), "undecided", "undecided"},
		{"infinite", square(math.Inf(1)), "undecided", "undecided"},
	} {
		strict, loose := verdict(definite(t.Context(), 1, c.a, true)), verdict(definite(t.Context(), 1, c.a, false))
		if strict != c.strict || loose != c.loose {
			t.Errorf("%s: definite is %s and semidefinite %s; want %s and %s", c.name, strict, loose, c.strict, c.loose)
		}
	}
}

func randomDense(r *rand.Rand, rows, cols, exponents int) dense.Matrix {
	a := dense.New(rows, cols)
	for k := range a.Data {
		if r.IntN(5) > 0 {
			a.Data[k] = math.Ldexp(r.NormFloat64(), r.IntN(2*exponents+1)-exponents)
		}
	}
	return a
}

func rational(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

func contains(a interval, x *big.Rat) bool {
	if !a.bounded() {
		return true
	}
	d := new(big.Rat).Sub(x, rational(a.mid.Hi))
	return d.Abs(d.Sub(d, rational(a.mid.Lo))).Cmp(rational(a.radius)) <= 0
}

// randomNode returns an n×n expression whose value is rational.
func randomNode(r *rand.Rand, v conic.Variable, depth, exponents int) *expr.Node {
	n := v.Rows
	if depth == 0 {
		return expr.Variable(v)
	}
	a, c := randomNode(r, v, depth-1, exponents), expr.Constant(randomDense(r, n, n, exponents))
	switch r.IntN(9) {
	case 0:
		return expr.Subtract(a, expr.Transpose(randomNode(r, v, depth-1, exponents)))
	case 1:
		return expr.Product(c, a)
	case 2:
		return expr.Product(a, c)
	case 3:
		return expr.Times(a, c)
	case 4:
		return expr.Quotient(a, expr.Number(math.Ldexp(3, r.IntN(2*exponents+1)-exponents)))
	case 5:
		return expr.Times(expr.Reduce([]expr.Op{expr.OpSum, expr.OpSumSquares}[r.IntN(2)], a), c)
	case 6:
		return expr.Select(expr.Stack(a, expr.Reduce(expr.OpColumnMax, a)), r.Perm(n + 1)[:n], r.Perm(n))
	case 7:
		index := r.Perm(n * n)
		index[0] = -1
		return expr.Gather(a, n, n, index)
	}
	return expr.Subtract(expr.Add(a, c), a)
}

func TestIntervalsHoldTheExactValue(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range 1500 {
		n, exponents := 1+r.IntN(4), []int{0, 30, 350, 1020}[trial%4]
		node := randomNode(r, conic.Variable{Rows: n, Cols: n}, 1+r.IntN(4), exponents)
		y := randomDense(r, n, n, exponents).Data
		exact := newEvaluator(t.Context(), newRationals(t.Context(), 1), y).nodes.Value(node)
		rounded := expr.At(1, y).Value(node)
		for k, got := range newEvaluator(t.Context(), intervals{1}, y).nodes.Value(node).data {
			want, _ := exact.data[k].Float64()
			if !contains(got, exact.data[k]) {
				t.Fatalf("trial %d: %v does not hold %g", trial, got, want)
			}
			if exponents == 0 && !(got.radius < 1e-20*(1+math.Abs(want)) && math.Abs(rounded.Data[k]-want) < 1e-9*(1+math.Abs(want))) {
				t.Fatalf("trial %d: interval %v, exactly %g, in floating point %g", trial, got, want, rounded.Data[k])
			}
		}
	}
}

// leastByMinors gives the sign of the least eigenvalue from all principal minors.
func leastByMinors(a matrix[*big.Rat]) signs {
	var determinant func(rows, cols []int) *big.Rat
	determinant = func(rows, cols []int) *big.Rat {
		if len(rows) == 0 {
			return big.NewRat(1, 1)
		}
		sum := new(big.Rat)
		for k := len(cols) - 1; k >= 0; k-- {
			minor := determinant(rows[1:], append(cols[:k:k], cols[k+1:]...))
			sum.Sub(minor.Mul(minor, a.at(rows[0], cols[k])), sum)
		}
		return sum
	}
	least := 1
	for set := 1; set < 1<<a.rows; set++ {
		var rows []int
		for i := range a.rows {
			if set>>i&1 == 1 {
				rows = append(rows, i)
			}
		}
		least = min(least, determinant(rows, rows).Sign())
	}
	return negative << (least + 1)
}

// A Gram matrix of too few vectors is singular. A change of its diagonal far below or above the
// rounding errors puts it on either side.
func TestNothingFalseIsProvedNearSingularity(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	seen := map[signs]int{}
	for trial := range 1000 {
		n := 2 + r.IntN(3)
		g := randomDense(r, n, 1+r.IntN(n), []int{0, 40, 400}[trial%3])
		change := dense.New(n, n)
		change.Set(n-1, n-1, float64(r.IntN(3)-1)*math.Ldexp(dense.Dot(g.Row(n-1), g.Row(n-1)), -40-r.IntN(100)))
		node := expr.Add(expr.Product(expr.Constant(g), expr.Constant(g.Transpose())), expr.Constant(change))
		want := leastByMinors(newEvaluator(t.Context(), newRationals(t.Context(), 1), nil).nodes.Value(node))
		seen[want]++

		c := program.Constraint{Kind: program.Semidefinite, Strict: trial%2 == 0, Greater: node, Lesser: expr.Zero(n, n)}
		holds := want == positive || want == zero && !c.Strict
		if got := Prove(t.Context(), 1, programOf(c), nil)[0]; got.Proved != holds || got.Refuted == holds {
			t.Fatalf("trial %d: %s, but the least eigenvalue has the sign set %03b", trial, verdict(got), want)
		}
	}
	if min(seen[negative], seen[zero], seen[positive]) < 100 {
		t.Errorf("the trials are one-sided: %v", seen)
	}
}

func programOf(c ...program.Constraint) *program.Program { return &program.Program{Constraints: c} }

func TestLargeIllConditionedMatrices(t *testing.T) {
	const n = 300
	g := randomDense(rand.New(rand.NewPCG(3, 3)), n, n-1, 0)
	gram := expr.Product(expr.Constant(g), expr.Constant(g.Transpose())) // its norm is about 1000
	for shift, want := range map[float64]string{1e-17: "proved", -1e-17: "refuted", 0: "undecided"} {
		c := program.Constraint{Kind: program.Semidefinite, Strict: true, Greater: gram, Lesser: expr.Times(expr.Number(-shift), expr.Constant(dense.Identity(n)))}
		if got := verdict(Prove(t.Context(), 2, programOf(c), nil)[0]); got != want {
			t.Errorf("least eigenvalue %g: %s, want %s", shift, got, want)
		}
	}
}

func TestConvexFunctions(t *testing.T) {
	x := expr.Variable(conic.Variable{Rows: 2, Cols: 2})
	y := []float64{3, 4, 0, 5} // [3 0; 4 5] has the singular values √45 and √5
	for _, c := range []struct {
		op    expr.Op
		value float64
		at    string // the verdict on f(x) ≤ value, if that is exact
	}{
		{expr.OpColumnMax, 5, "proved"},
		{expr.OpColumnNorm, 5, "proved"},
		{expr.OpSumSquares, 50, "proved"},
		{expr.OpSpectralNorm, math.Sqrt(45), ""},
		{expr.OpNuclearNorm, math.Sqrt(80), ""},
		{expr.OpLambdaMax, 4 + math.Sqrt(5), ""},
	} {
		f := expr.Reduce(expr.OpColumnMax, expr.Transpose(expr.Reduce(c.op, x)))
		for factor, want := range map[float64]string{1 + 1e-13: "proved", 1 - 1e-13: "refuted", 1: c.at} {
			bound := program.Constraint{Kind: program.Entrywise, Greater: expr.Number(factor * c.value), Lesser: f}
			if got := verdict(Prove(t.Context(), 1, programOf(bound), y)[0]); want != "" && got != want {
				t.Errorf("operation %d, bound times %v: %s, want %s", c.op, factor, got, want)
			}
		}
	}
}

func TestEqualitiesAreExact(t *testing.T) {
	x := expr.Variable(conic.Variable{Rows: 1, Cols: 1})
	third := program.Constraint{Kind: program.Equality, Greater: expr.Product(expr.Number(3), expr.Quotient(x, expr.Number(3))), Lesser: expr.Number(1)}
	tenth := program.Constraint{Kind: program.Equality, Greater: expr.Times(expr.Times(x, expr.Number(0.1)), expr.Number(10)), Lesser: expr.Number(1)}
	got := Prove(t.Context(), 1, programOf(third, tenth), []float64{1})
	if !got[0].Proved || !got[1].Refuted {
		t.Errorf("3·(x/3) = 1 is %s and x·0.1·10 = 1 is %s at x = 1", verdict(got[0]), verdict(got[1]))
	}
}

func TestManyConstraintsOnADeepGraph(t *testing.T) {
	const n = 50_000
	x, y := expr.Variable(conic.Variable{Rows: n, Cols: 1}), make([]float64, n)
	constraints, sum := make([]program.Constraint, n), expr.Number(0)
	for i := range n {
		y[i], sum = 1, expr.Add(sum, expr.Select(x, []int{i}, []int{0}))
		constraints[n-1-i] = program.Constraint{Kind: program.Entrywise, Greater: sum, Lesser: expr.Number(float64(i + 1))}
	}
	for k, f := range Prove(t.Context(), 1, programOf(constraints...), y) {
		if !f.Proved {
			t.Fatalf("constraint %d: %s", k, f.Reason)
		}
	}
}

func TestCancelledProofClaimsNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if f := definite(ctx, 1, dense.Identity(2), true); f.decided() || f.Reason != "the proof was stopped" {
		t.Errorf("got %+v", f)
	}
}

// definite decides whether (a + a')/2 is positive definite if strict, and otherwise whether it is
// positive semidefinite.
func definite(ctx context.Context, t dense.Threads, a dense.Matrix, strict bool) Finding {
	c := program.Constraint{Kind: program.Semidefinite, Strict: strict, Greater: expr.Constant(a), Lesser: expr.Zero(a.Rows, a.Cols)}
	return Prove(ctx, t, &program.Program{Constraints: []program.Constraint{c}}, nil)[0]
}
