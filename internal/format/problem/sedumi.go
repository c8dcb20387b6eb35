package problem

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/lmic-lang/lmic/internal/format/matfile"
	"github.com/lmic-lang/lmic/internal/limit"
	"github.com/lmic-lang/lmic/solver"
)

// SeDuMi states minimize c'x subject to Ax = b, x in K. The vector x stacks the cones in the order
// of this table, each matrix with all its n² entries by columns.
var sedumiCones = [...]struct {
	field string
	cone  solver.Cone
}{
	{"f", solver.Free},
	{"l", solver.Nonnegative},
	{"q", solver.SecondOrder},
	{"r", solver.RotatedSecondOrder},
	{"s", solver.Semidefinite},
}

func square(n int) int { return n * n }

func readSeDuMi(workspace *matfile.Array) (*solver.Problem, error) {
	if workspace.Field("At") == nil {
		return readSeDuMiWith(workspace, "A")
	}
	p, err := readSeDuMiWith(workspace, "At")
	if err != nil || workspace.Field("A") == nil {
		return p, err
	}
	if other, err := readSeDuMiWith(workspace, "A"); err == nil && !reflect.DeepEqual(p, other) {
		return nil, errors.New("the file holds both A and At, and one is not the transpose of the other; save only one")
	}
	return p, nil
}

// readSeDuMiWith reads the problem whose constraint matrix has the given name.
func readSeDuMiWith(workspace *matfile.Array, name string) (*solver.Problem, error) {
	var b builder
	if err := b.addSeDuMiCones(workspace.Field("K")); err != nil {
		return nil, err
	}
	x := newStack(b.Blocks, square)
	add := func(v, position int, value float64) {
		if block, at := x.find(position); block.Cone == solver.Semidefinite {
			addSymmetric(block, v, at%block.Size, at/block.Size, value)
		} else {
			block.A = append(block.A, solver.Coefficient{Var: v, Row: at, Value: value})
		}
	}
	a := workspace.Field(name)
	err := checkMatrix(name, a)
	if err != nil {
		return nil, err
	}
	if b.B, err = vector("b", workspace.Field("b"), limit.Unknowns); err != nil {
		return nil, err
	}
	if m := a.Dims[0] + a.Dims[1] - x.length(); isZero(workspace.Field("b")) && 0 < m && m <= limit.Unknowns {
		b.B = make([]float64, m)
	}
	nonzeros, err := oriented(name, a, len(b.B), x.length(), name == "At")
	if err != nil {
		return nil, err
	}
	for e := range nonzeros {
		add(e.Row, e.Col, e.Value)
	}
	c := cmp.Or(workspace.Field("c"), workspace.Field("C"))
	if err := checkMatrix("c", c); err != nil {
		return nil, err
	}
	if !isZero(c) {
		if nonzeros, err = oriented("c", c, x.length(), 1, false); err != nil {
			return nil, err
		}
		for e := range nonzeros {
			add(constant, e.Row, e.Value)
		}
	}
	return b.finish()
}

func (b *builder) addSeDuMiCones(cones *matfile.Array) error {
	for _, field := range [...]string{"xcomplex", "ycomplex", "scomplex", "z"} {
		if a := cones.Field(field); a != nil && !isEmpty(a) && !isZero(a) {
			return fmt.Errorf("the field K.%s asks for complex cones; a problem file must be real, but a .lmi model may use hermitian variables", field)
		}
	}
	for _, k := range sedumiCones {
		if sizes := cones.Field(k.field); sizes != nil {
			if err := b.addBlocks("K."+k.field, k.cone, sizes); err != nil {
				return err
			}
		}
	}
	return nil
}

// sedumiVariables returns A, b, c and K.
func sedumiVariables(p *solver.Problem) ([]matfile.Variable, error) {
	if slices.ContainsFunc(p.Blocks, func(b solver.Block) bool { return b.LogDet != 0 }) {
		return nil, errors.New("a SeDuMi file cannot state a logdet objective; the SDPT3 format can")
	}
	blocks, cones := sedumiOrder(p.Blocks)
	x := newStack(blocks, square)
	if x.length() > limit.TotalEntries {
		return nil, fmt.Errorf("SeDuMi's x would have %d entries, past the limit of %d; write an SDPA file", x.length(), limit.TotalEntries)
	}
	a, c := matfile.NewSparse(len(p.B), x.length()), make([]float64, x.length())
	for k := range blocks {
		b := &blocks[k]
		add := func(v, i, j int, value float64) {
			if position := x.starts[k] + i + j*b.Size; v == constant {
				c[position] += value
			} else {
				a.Add(v, position, value)
			}
		}
		for e := range entries(b) {
			add(e.Var, e.Row, e.Col, e.Value)
			if b.Cone == solver.Semidefinite && e.Row != e.Col {
				add(e.Var, e.Col, e.Row, e.Value)
			}
		}
	}
	return []matfile.Variable{
		{Name: "A", Array: a},
		{Name: "b", Array: matfile.Column(p.B...)},
		{Name: "c", Array: matfile.Column(c...)},
		{Name: "K", Array: cones},
	}, nil
}

// sedumiOrder returns the blocks in SeDuMi's order, and the struct K that describes them.
func sedumiOrder(blocks []solver.Block) (ordered []solver.Block, cones *matfile.Array) {
	var fields []matfile.Variable
	for _, k := range sedumiCones {
		var sizes []float64
		total := 0
		for _, b := range blocks {
			if b.Cone == k.cone && b.Size > 0 {
				ordered, sizes, total = append(ordered, b), append(sizes, float64(b.Size)), total+b.Size
			}
		}
		if k.cone == solver.Free || k.cone == solver.Nonnegative {
			sizes = []float64{float64(total)}
		}
		fields = append(fields, matfile.Variable{Name: k.field, Array: row(sizes)})
	}
	return ordered, matfile.NewStruct(fields...)
}
