package kyp

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/internal/conic"
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver"
)

const one dense.Threads = 1

func gaussian(rng *rand.Rand, rows, cols int, scale float64) dense.Matrix {
	a := dense.New(rows, cols)
	for i := range a.Data {
		a.Data[i] = scale * rng.NormFloat64()
	}
	return a
}

// plant is x' = Ax + Bw, z = Cx, or its like in discrete time.
type plant struct {
	a, b, c  dense.Matrix
	discrete bool
}

// randomPlant has its poles in a disc of radius about 1/2 around the centre.
func randomPlant(rng *rand.Rand, n int, centre float64) plant {
	p := plant{a: gaussian(rng, n, n, 0.5/math.Sqrt(float64(n))), b: gaussian(rng, n, 2, 1), c: gaussian(rng, 2, n, 1)}
	for i := range n {
		p.a.Add(i, i, centre)
	}
	return p
}

// placed returns scale·a below first zero rows, in a matrix of the given number of rows.
func placed(rows, first int, scale float64, a dense.Matrix) dense.Matrix {
	out := dense.New(rows, a.Cols)
	out.View(first, 0, a.Rows, a.Cols).CopyFrom(a)
	floats.Scale(scale, out.Data)
	return out
}

// withVariable adds a symmetric variable to p.
func withVariable(p *conic.Problem, n int) conic.Variable {
	v := conic.Variable{Offset: len(p.Cost), Rows: n, Cols: n, Structure: conic.Symmetric}
	p.Cost = append(p.Cost, make([]float64, v.Len())...)
	return v
}

func nonnegative(v conic.Variable) conic.Block {
	return conic.Block{Size: v.Rows, Terms: []conic.Term{{V: v, L: placed(v.Rows, 0, 0.5, dense.Identity(v.Rows)), R: dense.Identity(v.Rows)}}}
}

// operator returns a block of the given size with sign times the KYP operator, term by term as a model would write it.
func (s plant) operator(v conic.Variable, size int, sign float64) conic.Block {
	n := s.a.Rows
	e, a := placed(size, 0, 1, dense.Identity(n)), placed(size, 0, 1, s.a.Transpose())
	b := dense.New(size, n)
	if size > n {
		b = placed(size, n, 1, s.b.Transpose())
	}
	term := func(weight float64, l, r dense.Matrix) conic.Term {
		return conic.Term{V: v, L: placed(size, 0, sign*weight, l), R: r}
	}
	if s.discrete {
		return conic.Block{Size: size, Terms: []conic.Term{term(0.5, a, a), term(-0.5, e, e), term(1, a, b), term(0.5, b, b)}}
	}
	return conic.Block{Size: size, Terms: []conic.Term{term(0.5, a, e), term(0.5, e, a), term(1, e, b)}}
}

// addGainBound adds the bounded real lemma with the bound y[g], and P ⪰ 0.
func (s plant) addGainBound(p *conic.Problem, g int) {
	n, m := s.a.Rows, s.b.Cols
	v := withVariable(p, n)
	b := s.operator(v, n+m+s.c.Rows, -1)
	for i := range s.c.Rows {
		for j, x := range s.c.Row(i) {
			b.Constant = append(b.Constant, solver.Entry{Row: j, Col: n + m + i, Value: -x})
		}
	}
	for i := n; i < b.Size; i++ {
		b.Coefficients = append(b.Coefficients, solver.Coefficient{Var: g, Row: i, Col: i, Value: 1})
	}
	p.Blocks = append(p.Blocks, nonnegative(v), b)
}

func (s plant) hinf() *conic.Problem {
	p := &conic.Problem{Cost: []float64{1}}
	s.addGainBound(p, 0)
	return p
}

// lqr maximises trace(P) below the Riccati solution for unit weights.
func (s plant) lqr() *conic.Problem {
	p := &conic.Problem{}
	v := withVariable(p, s.a.Rows)
	v.AddGradient(p.Cost, -1, dense.Identity(v.Rows))
	b := s.operator(v, s.a.Rows+s.b.Cols, 1)
	b.Constant = b.Center()
	p.Blocks = append(p.Blocks, b)
	return p
}

func (s plant) stability() *conic.Problem {
	p := &conic.Problem{}
	v := withVariable(p, s.a.Rows)
	p.Blocks = []conic.Block{nonnegative(v), s.operator(v, v.Rows, -1)}
	p.Blocks[0].Strict, p.Blocks[1].Strict = true, true
	return p
}
