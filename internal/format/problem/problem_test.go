package problem

import (
	"bytes"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/internal/format/matfile"
	"github.com/lmic-lang/lmic/solver"
)

// block returns a block from entries {variable, row, column, value}, where variable -1 is C.
func block(cone solver.Cone, size int, entries ...[4]float64) solver.Block {
	b := solver.Block{Cone: cone, Size: size}
	for _, e := range entries {
		if e[0] == constant {
			b.C = append(b.C, solver.Entry{Row: int(e[1]), Col: int(e[2]), Value: e[3]})
		} else {
			b.A = append(b.A, solver.Coefficient{Var: int(e[0]), Row: int(e[1]), Col: int(e[2]), Value: e[3]})
		}
	}
	return b
}

type e = [4]float64

// same reports whether two problems agree up to the rounding of svec's √2.
func same(p, q *solver.Problem) bool {
	return slices.Equal(p.B, q.B) && slices.EqualFunc(p.Blocks, q.Blocks, func(a, b solver.Block) bool {
		return a.Cone == b.Cone && a.Size == b.Size && a.LogDet == b.LogDet &&
			slices.EqualFunc(slices.Collect(entries(&a)), slices.Collect(entries(&b)), func(x, y solver.Coefficient) bool {
				return comparePlace(x, y) == 0 && math.Abs(x.Value-y.Value) <= 1e-15*math.Abs(x.Value)
			})
	})
}

func TestFilesFromOctave(t *testing.T) {
	want := &solver.Problem{B: []float64{1, -2}, Blocks: []solver.Block{
		block(solver.Free, 1, e{-1, 0, 0, 1}, e{0, 0, 0, 1}, e{1, 0, 0, 2}),
		block(solver.Nonnegative, 2, e{-1, 1, 0, 2}, e{0, 0, 0, 3}, e{1, 1, 0, 4}),
		block(solver.SecondOrder, 3, e{-1, 0, 0, 3}, e{0, 0, 0, 5}, e{0, 2, 0, 7}, e{1, 1, 0, 6}),
		block(solver.Semidefinite, 2, e{-1, 0, 0, 4}, e{-1, 0, 1, 5}, e{-1, 1, 1, 6},
			e{0, 0, 0, 1}, e{0, 0, 1, 2}, e{0, 1, 1, 3}, e{1, 0, 1, 4}),
		block(solver.Semidefinite, 1, e{-1, 0, 0, 7}, e{0, 0, 0, 8}, e{1, 0, 0, 9}),
	}}
	for name, f := range map[string]Format{"sedumi-at": SeDuMi, "sedumi-a": SeDuMi, "sdpt3-svec": SDPT3, "sdpt3-matrices": SDPT3} {
		if got, err := ReadFile("testdata/" + name + ".mat"); err != nil || got.Format != f || !same(got.Problem, want) {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
}

// random returns a problem with a block for each cone, in which every variable appears.
func random(rng *rand.Rand, cones ...solver.Cone) *solver.Problem {
	p := &solver.Problem{B: make([]float64, 1+rng.IntN(6))}
	for i := range p.B {
		p.B[i] = rng.NormFloat64()
	}
	for _, cone := range cones {
		size := 2 + rng.IntN(5)
		var entries []e
		for v := constant; v < len(p.B); v++ {
			for k := range size * size {
				i, j := k/size, k%size
				if inside := cone == solver.Semidefinite && i <= j || cone != solver.Semidefinite && j == 0; inside && (k == 0 || rng.IntN(2) == 0) {
					entries = append(entries, e{float64(v), float64(i), float64(j), rng.NormFloat64()})
				}
			}
		}
		p.Blocks = append(p.Blocks, block(cone, size, entries...))
	}
	return p
}

func export(t testing.TB, f Format, p *solver.Problem) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := Write(&out, f, p, Legend{Notes: []string{strings.Repeat("γ", 300)}, Names: []string{"P(1,1)", "γ"}}); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestRoundTrips(t *testing.T) {
	const s, l, q, r, u = solver.Semidefinite, solver.Nonnegative, solver.SecondOrder, solver.RotatedSecondOrder, solver.Free
	rng := rand.New(rand.NewPCG(5, 6))
	for range 30 {
		withLogDet := random(rng, s, q, u, l, s, q)
		withLogDet.Blocks[4].LogDet = 0.5
		for _, c := range []struct {
			name   string
			format Format
			p      *solver.Problem
		}{
			{"f.dat-s", SDPA, random(rng, s, l, s)},
			{"f.dat", SDPADense, random(rng, l, s, s)},
			{"f.mat", SeDuMi, random(rng, u, l, q, q, r, s, s)},
			{"f.mat", SeDuMi, random(rng, l)}, // A is often square
			{"f.mat", SDPT3, withLogDet},
		} {
			if got, err := Parse(c.name, export(t, c.format, c.p)); err != nil || !same(got.Problem, c.p) {
				t.Fatalf("%s: %+v came back as %+v, %v", c.format, c.p, got, err)
			}
		}
	}
}

func TestLogDetIsNotDropped(t *testing.T) {
	p := &solver.Problem{B: []float64{1}, Blocks: []solver.Block{{Size: 1, LogDet: 1}}}
	for _, f := range []Format{SDPA, SDPADense, SeDuMi} {
		if err := Write(new(bytes.Buffer), f, p, Legend{}); err == nil || !strings.Contains(err.Error(), "logdet") {
			t.Errorf("%s: got %v", f, err)
		}
	}
}

type variables = map[string]*matfile.Array

func workspace(t *testing.T, base, changes variables) []byte {
	var list []matfile.Variable
	for name, a := range changes {
		if a != nil {
			list = append(list, matfile.Variable{Name: name, Array: a})
		}
	}
	for name, a := range base {
		if _, changed := changes[name]; !changed {
			list = append(list, matfile.Variable{Name: name, Array: a})
		}
	}
	var out bytes.Buffer
	if err := matfile.Write(&out, list); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func cones(field string, sizes ...float64) *matfile.Array {
	return matfile.NewStruct(matfile.Variable{Name: field, Array: row(sizes)})
}

func blk(items ...*matfile.Array) *matfile.Array {
	return &matfile.Array{Kind: matfile.Cell, Dims: []int{1, len(items)}, Items: items}
}

func TestFaultsAreNamed(t *testing.T) {
	column, letter := matfile.Column, matfile.String
	sedumi := variables{"A": row([]float64{1, 2}), "b": column(1), "c": column(3, 4), "K": cones("l", 2)}
	sdpt3 := variables{"blk": blk(letter("s"), column(1, 1)), "At": column(1, 2), "C": column(), "b": column(1)}
	for _, c := range []struct {
		base, changes variables
		want          string
	}{
		{sedumi, variables{"K": column(2)}, "the file holds neither a SeDuMi problem"},
		{sedumi, variables{"b": nil}, "the variable b is missing"},
		{sedumi, variables{"c": letter("no")}, "c must be a matrix of numbers"},
		{sedumi, variables{"c": column(1, math.NaN())}, "c(2,1) is NaN"},
		{sedumi, variables{"c": column(1, 2, 3)}, "c is 3×1, but the cones and b call for 2×1"},
		{sedumi, variables{"c": {Dims: []int{2, 1}, Re: []float64{1, 2}, Im: []float64{0, 1}}}, "c is complex"},
		{sedumi, variables{"K": cones("s", 2)}, "A is 1×2, but the cones and b call for 1×4"},
		{sedumi, variables{"K": cones("q", 1.5)}, "K.q holds 1.5, which is not a size"},
		{sedumi, variables{"K": cones("s", 1e6)}, "K.s holds the size 1e+06, past the limit"},
		{sedumi, variables{"K": cones("r", 1, 1)}, "K.r holds the size 1"},
		{sedumi, variables{"K": cones("scomplex", 1)}, "the field K.scomplex asks for complex cones"},
		{sedumi, variables{"At": column(1, 3)}, "the file holds both A and At"},
		{sedumi, variables{"b": matfile.NewSparse(2e9, 1)}, "b has 2000000000 entries, past the limit"},
		{sdpt3, variables{"blk": blk(letter("x"), column(2))}, "blk{1,1} must be 's', 'q', 'l' or 'u'"},
		{sdpt3, variables{"blk": blk(letter("s"), column(2), column(1))}, "the third column of blk declares low-rank"},
		{sdpt3, variables{"blk": blk(letter("s"), column(2))}, "At{1} is 2×1, but the cones and b call for 3×1"},
		{sdpt3, variables{"C": {Dims: []int{2, 2}, Re: []float64{1, 1, 1, 1}}}, "C{1}(2,1) is not zero, but lies outside"},
		{sdpt3, variables{"C": matfile.CellColumn(column(), column())}, "C must be a 1×1 cell array"},
	} {
		if _, err := Parse("f.mat", workspace(t, c.base, c.changes)); err == nil || !strings.HasPrefix(err.Error(), "f.mat: "+c.want) {
			t.Errorf("got %v\nwant %s", err, c.want)
		}
	}
}

func TestSeDuMiTakesZeroForAZeroVector(t *testing.T) {
	a := &matfile.Array{Dims: []int{2, 3}, Re: []float64{1, 0, 0, 0, 0, 2}}
	got, err := Parse("f.mat", workspace(t, variables{"A": a, "b": matfile.Column(0), "c": matfile.Column(0), "K": cones("l", 3)}, nil))
	want := &solver.Problem{B: []float64{0, 0}, Blocks: []solver.Block{block(solver.Nonnegative, 3, e{0, 0, 0, 1}, e{1, 2, 0, 2})}}
	if err != nil || !same(got.Problem, want) {
		t.Errorf("got %+v, %v", got, err)
	}
}

// FuzzParse checks that a MAT-file is refused, or gives entries that lie within their blocks.
func FuzzParse(f *testing.F) {
	paths, _ := filepath.Glob("testdata/*.mat")
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		variables, _ := matfile.Parse(path, content)
		var plain bytes.Buffer // uncompressed, so that mutations reach the arrays
		if err := matfile.Write(&plain, variables); err != nil {
			f.Fatal(err)
		}
		f.Add(plain.Bytes())
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		file, err := Parse("f.mat", content)
		if _, ok := errors.AsType[*format.Error](err); ok {
			return
		}
		for _, b := range file.Problem.Blocks {
			for c := range entries(&b) {
				inside := b.Cone == solver.Semidefinite && c.Row <= c.Col && c.Col < b.Size || b.Cone != solver.Semidefinite && c.Col == 0 && c.Row < b.Size
				if !inside || c.Row < 0 || c.Var >= len(file.Problem.B) {
					t.Fatalf("entry %+v of a block of size %d", c, b.Size)
				}
			}
		}
	})
}
