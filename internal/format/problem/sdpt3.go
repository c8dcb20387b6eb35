package problem

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lmic-lang/lmic/internal/format/matfile"
	"github.com/lmic-lang/lmic/internal/limit"
	"github.com/lmic-lang/lmic/solver"
)

// SDPT3 describes its blocks in the rows of the cell array blk: a letter, and the sizes of one or
// more blocks. For row p, C{p} is a vector or a block-diagonal matrix, and column i of At{p} stacks
// the blocks of Aᵢ, a matrix as its svec: the upper triangle by columns, off-diagonals times √2.
var sdpt3Letters = [...]string{
	solver.Semidefinite:       "s",
	solver.Nonnegative:        "l",
	solver.SecondOrder:        "q",
	solver.RotatedSecondOrder: "q", // once rotated back
	solver.Free:               "u",
}

func triangle(n int) int { return n * (n + 1) / 2 }

func readSDPT3(workspace *matfile.Array) (*solver.Problem, error) {
	blk := workspace.Field("blk")
	if blk.Kind != matfile.Cell || len(blk.Dims) != 2 || blk.Dims[0] < 1 || blk.Dims[1] < 2 {
		return nil, errors.New("blk must be a cell array with a row {letter, sizes} for each kind of block")
	}
	rows := blk.Dims[0]
	if slices.ContainsFunc(blk.Items[2*rows:], func(a *matfile.Array) bool { return !isEmpty(a) }) {
		return nil, errors.New("the third column of blk declares low-rank constraints; give them as columns of At instead")
	}
	var b builder
	var err error
	if b.B, err = vector("b", workspace.Field("b"), limit.Unknowns); err != nil {
		return nil, err
	}
	at, err := cells("At", cmp.Or(workspace.Field("At"), workspace.Field("A")), rows, len(b.B))
	if err != nil {
		return nil, err
	}
	c, err := cells("C", cmp.Or(workspace.Field("C"), workspace.Field("c")), rows, 1)
	if err != nil {
		return nil, err
	}
	for p := range rows {
		blocks, err := b.addSDPT3Row(p, blk.Items[p], blk.Items[rows+p])
		if err != nil {
			return nil, err
		}
		if err := cmp.Or(
			addWhole(fmt.Sprintf("C{%d}", p+1), c[p], blocks, constant),
			addConstraints(p, at, rows, blocks, len(b.B)),
			setLogDet(p, workspace.Field("OPTIONS"), blocks),
		); err != nil {
			return nil, err
		}
	}
	return b.finish()
}

// cells returns the items of a cell array that has one for each row of blk, or else m for each.
// With one row, the braces may be left out.
func cells(name string, a *matfile.Array, rows, m int) ([]*matfile.Array, error) {
	switch {
	case a == nil:
		return nil, fmt.Errorf("the variable %s is missing", name)
	case a.Kind != matfile.Cell && rows == 1:
		return []*matfile.Array{a}, nil
	case a.Kind == matfile.Cell && (len(a.Items) == rows || m > 0 && slices.Equal(a.Dims, []int{rows, m})):
		return a.Items, nil
	}
	return nil, fmt.Errorf("%s must be a %d×1 cell array, to match blk", name, rows)
}

// addSDPT3Row appends the blocks of row p of blk and returns them.
func (b *builder) addSDPT3Row(p int, letter, sizes *matfile.Array) ([]solver.Block, error) {
	cone := -1
	if letter.Kind == matfile.Char && len(letter.Text) == 1 {
		cone = slices.Index(sdpt3Letters[:], letter.Text[0])
	}
	if cone < 0 {
		return nil, fmt.Errorf("blk{%d,1} must be 's', 'q', 'l' or 'u'", p+1)
	}
	first := len(b.Blocks)
	err := b.addBlocks(fmt.Sprintf("blk{%d,2}", p+1), solver.Cone(cone), sizes)
	return b.Blocks[first:], err
}

// addConstraints adds the Aᵢ of row p: the columns of At{p}, or else the cells At{p,i}.
func addConstraints(p int, at []*matfile.Array, rows int, blocks []solver.Block, m int) error {
	if len(at) > rows {
		for i := range m {
			if err := addWhole(fmt.Sprintf("At{%d,%d}", p+1, i+1), at[p+i*rows], blocks, i); err != nil {
				return err
			}
		}
		return nil
	}
	if isEmpty(at[p]) {
		return nil
	}
	x := newStack(blocks, triangle)
	nonzeros, err := oriented(fmt.Sprintf("At{%d}", p+1), at[p], x.length(), m, false)
	if err != nil {
		return err
	}
	for e := range nonzeros {
		block, position := x.find(e.Row)
		c := solver.Coefficient{Var: e.Col, Row: position, Value: e.Value}
		if block.Cone == solver.Semidefinite {
			c.Col = int(math.Sqrt(float64(8*position+1))-1) / 2 // the inverse of triangle
			if c.Row -= triangle(c.Col); c.Row != c.Col {
				c.Value /= math.Sqrt2
			}
		}
		block.A = append(block.A, c)
	}
	return nil
}

// addWhole adds C or one Aᵢ, given as a vector or as a block-diagonal matrix.
func addWhole(name string, a *matfile.Array, blocks []solver.Block, v int) error {
	if isEmpty(a) || isZero(a) {
		return nil
	}
	x := newStack(blocks, func(n int) int { return n })
	cols := 1
	if len(blocks) > 0 && blocks[0].Cone == solver.Semidefinite {
		cols = x.length()
	}
	nonzeros, err := oriented(name, a, x.length(), cols, false)
	if err != nil {
		return err
	}
	for e := range nonzeros {
		block, i := x.find(e.Row)
		if block.Cone != solver.Semidefinite {
			block.A = append(block.A, solver.Coefficient{Var: v, Row: i, Value: e.Value})
			continue
		}
		other, j := x.find(e.Col)
		if other != block {
			return fmt.Errorf("%s(%d,%d) is not zero, but lies outside the diagonal blocks", name, e.Row+1, e.Col+1)
		}
		addSymmetric(block, v, i, j, e.Value)
	}
	return nil
}

// setLogDet reads OPTIONS.parbarrier{p}, the weights of the blocks' log det in the objective.
func setLogDet(p int, options *matfile.Array, blocks []solver.Block) error {
	if options == nil {
		return nil
	}
	barrier := options.Field("parbarrier")
	if barrier == nil || barrier.Kind != matfile.Cell || p >= len(barrier.Items) {
		return nil
	}
	name := fmt.Sprintf("OPTIONS.parbarrier{%d}", p+1)
	weights, err := vector(name, barrier.Items[p], limit.ProblemOrder)
	if err != nil || !slices.ContainsFunc(weights, func(w float64) bool { return w != 0 }) {
		return err
	}
	if len(weights) != len(blocks) || blocks[0].Cone != solver.Semidefinite || slices.Min(weights) < 0 {
		return fmt.Errorf("%s must hold a weight of at least 0 for each block, and only semidefinite blocks may have one", name)
	}
	for k, w := range weights {
		blocks[k].LogDet = w
	}
	return nil
}

// sdpt3Variables returns blk, At, C and b, and OPTIONS if the objective has a log det.
func sdpt3Variables(p *solver.Problem) []matfile.Variable {
	var letters, sizes, at, c, weights []*matfile.Array
	logDet := false
	for k := range p.Blocks {
		b := &p.Blocks[k]
		if b.Size == 0 {
			continue
		}
		blockAt, blockC := sdpt3Block(b, len(p.B))
		letters = append(letters, matfile.String(sdpt3Letters[b.Cone]))
		sizes = append(sizes, matfile.Column(float64(b.Size)))
		at, c = append(at, blockAt), append(c, blockC)
		weights, logDet = append(weights, matfile.Column(b.LogDet)), logDet || b.LogDet != 0
	}
	variables := []matfile.Variable{
		{Name: "blk", Array: &matfile.Array{Kind: matfile.Cell, Dims: []int{len(letters), 2}, Items: append(letters, sizes...)}},
		{Name: "At", Array: matfile.CellColumn(at...)},
		{Name: "C", Array: matfile.CellColumn(c...)},
		{Name: "b", Array: matfile.Column(p.B...)},
	}
	if logDet {
		options := matfile.NewStruct(matfile.Variable{Name: "parbarrier", Array: matfile.CellColumn(weights...)})
		variables = append(variables, matfile.Variable{Name: "OPTIONS", Array: options})
	}
	return variables
}

func sdpt3Block(b *solver.Block, m int) (at, c *matfile.Array) {
	if b.Cone != solver.Semidefinite {
		return sdpt3Vector(b, m)
	}
	at, c = matfile.NewSparse(triangle(b.Size), m), matfile.NewSparse(b.Size, b.Size)
	for _, e := range b.C {
		if c.Add(e.Row, e.Col, e.Value); e.Row != e.Col {
			c.Add(e.Col, e.Row, e.Value)
		}
	}
	for _, e := range b.A {
		if e.Row != e.Col {
			e.Value *= math.Sqrt2
		}
		at.Add(triangle(e.Col)+e.Row, e.Var, e.Value)
	}
	return at, c
}

// sdpt3Vector turns a rotated cone into a plain one: 2z₀z₁ = u₀² − u₁² for u₀, u₁ = (z₀ ± z₁)/√2.
func sdpt3Vector(b *solver.Block, m int) (at, c *matfile.Array) {
	at, c = matfile.NewSparse(b.Size, m), matfile.Column(make([]float64, b.Size)...)
	add := func(v, i int, x float64) {
		if v == constant {
			c.Re[i] += x
		} else {
			at.Add(i, v, x)
		}
	}
	for e := range entries(b) {
		if b.Cone == solver.RotatedSecondOrder && e.Row < 2 {
			add(e.Var, 0, e.Value/math.Sqrt2)
			add(e.Var, 1, float64(1-2*e.Row)*e.Value/math.Sqrt2)
		} else {
			add(e.Var, e.Row, e.Value)
		}
	}
	return at, c
}
