package solver

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"

	"github.com/lmic-lang/lmic/internal/dense"
)

// shape is the cone and the size of a block.
type shape struct {
	cone Cone
	size int
}

// generator makes problems whose answer is known.
type generator struct {
	*rand.Rand
	density float64 // of the Aᵢ
}

func newGenerator(seed uint64) generator { return generator{rand.New(rand.NewPCG(seed, 7)), 1} }

// shapes returns a few small blocks of any cones, and a number of variables that they determine.
func (g generator) shapes() (list []shape, m int) {
	dimension := 0
	for k := range 1 + g.IntN(4) {
		s := shape{Cone(g.IntN(5)), 3 + g.IntN(6)}
		switch {
		case s.cone == Free && k > 0:
			s.size = 1
		case s.cone == Free, s.cone == Semidefinite:
			s.cone, dimension = Semidefinite, dimension+s.size*(s.size+1)/2
		default:
			dimension += s.size
		}
		list = append(list, s)
	}
	return list, max(len(list), 2+g.IntN(dimension/2))
}

// matrix returns a random element of the block's space.
func (g generator) matrix(b *Block, density float64) *mat.Dense {
	a := dense.New(b.Size, b.columns())
	for i := range b.Size {
		for j := range min(i+1, a.Cols) {
			if g.Float64() < density {
				b.add(a, i, j, g.NormFloat64())
			}
		}
	}
	return a.Gonum()
}

// complementary returns x in the block's cone and z in its dual, with xz = 0 and x + z interior.
func (g generator) complementary(b *Block) (x, z *mat.Dense) {
	x, z = mat.NewDense(b.Size, b.columns(), nil), mat.NewDense(b.Size, b.columns(), nil)
	switch b.Cone {
	case Free:
		x = g.matrix(b, 1)
	case SecondOrder, RotatedSecondOrder:
		x = g.matrix(b, 1)
		z.Scale(-1, x)
		u, v := x.RawMatrix().Data, z.RawMatrix().Data
		u[0], v[0] = dense.Norm(u[1:]), dense.Norm(u[1:])
		if b.Cone == RotatedSecondOrder {
			rotatePair(u)
			rotatePair(v)
		}
	default:
		for i := range b.Size {
			[]*mat.Dense{x, z}[i%2].Set(i, min(i, b.columns()-1), 0.5+g.Float64())
		}
	}
	if b.Cone == Semidefinite {
		var qr mat.QR
		var q mat.Dense
		qr.Factorize(g.matrix(b, 1))
		qr.QTo(&q)
		for _, v := range []*mat.Dense{x, z} {
			v.Product(&q, mat.DenseCopyOf(v), q.T())
			dense.Symmetrize(dense.FromGonum(v))
		}
	}
	return x, z
}

// interior returns x inside the block's cone and z inside its dual.
func (g generator) interior(b *Block) (x, z *mat.Dense) {
	x, z = g.complementary(b)
	if b.Cone != Free {
		x.Add(x, z)
		u, v := g.complementary(b)
		z.Add(u, v)
	}
	return x, z
}

func inner(a, b mat.Matrix) float64 {
	var product mat.Dense
	product.MulElem(a, b)
	return mat.Sum(&product)
}

func addMultiple(dst *mat.Dense, alpha float64, a *mat.Dense) {
	dense.Axpy(alpha, a.RawMatrix().Data, dst.RawMatrix().Data)
}

// entriesOf lists the nonzero entries of an element of the block's space.
func entriesOf(b *Block, a *mat.Dense) (entries []Entry) {
	for i := range b.Size {
		for j := range b.columns() {
			if v := a.At(i, j); v != 0 && (j >= i || b.Cone != Semidefinite) {
				entries = append(entries, Entry{i, j, v})
			}
		}
	}
	return entries
}

// plant returns a problem with the given status, and its optimal value if it has one. An infeasible
// problem has a ray on the boundary of the cone if onFace is set, and the other side is feasible.
func (g generator) plant(want Status, onFace bool, shapes []shape, m int) (p *Problem, value float64) {
	p = &Problem{B: make([]float64, m)}
	y := g.matrix(&Block{Cone: Free, Size: m}, 1).RawMatrix().Data
	y[0] = 1
	var x, z, insideX, insideZ []*mat.Dense
	a := make([][]*mat.Dense, m)
	for _, s := range shapes {
		b := Block{Cone: s.cone, Size: s.size}
		p.Blocks = append(p.Blocks, b)
		xk, zk := g.complementary(&b)
		if want != Optimal && !onFace {
			xk, zk = g.interior(&b)
		}
		u, v := g.interior(&b)
		x, z, insideX, insideZ = append(x, xk), append(z, zk), append(insideX, u), append(insideZ, v)
		for i := range a {
			a[i] = append(a[i], g.matrix(&b, g.density))
		}
	}
	dot := func(u, v []*mat.Dense) (sum float64) {
		for k := range u {
			sum += inner(u[k], v[k])
		}
		return sum
	}
	add := func(u []*mat.Dense, alpha float64, v []*mat.Dense) {
		for k := range u {
			addMultiple(u[k], alpha, v[k])
		}
	}

	c, feasibleX := insideZ, insideX
	switch want {
	case Optimal:
		c, feasibleX = z, x
		for i := range a {
			add(c, y[i], a[i])
		}
	case PrimalInfeasible: // −A'y = z
		add(a[0], -1, a[0])
		add(a[0], -1, z)
		for i := 1; i < m; i++ {
			add(a[0], -y[i], a[i])
		}
	case DualInfeasible: // A(x) = 0 and ⟨C, x⟩ = −1
		for i := range a {
			add(a[i], -dot(a[i], x)/dot(x, x), x)
		}
		add(c, -(1+dot(c, x))/dot(x, x), x)
	}
	for i := range a {
		p.B[i] = dot(a[i], feasibleX)
	}
	if want == PrimalInfeasible {
		p.B[0] += 1 - dense.Dot(p.B, y)
	}
	for k := range p.Blocks {
		b := &p.Blocks[k]
		b.C = entriesOf(b, c[k])
		for i := range a {
			for _, e := range entriesOf(b, a[i][k]) {
				b.A = append(b.A, Coefficient{i, e.Row, e.Col, e.Value})
			}
		}
	}
	return p, dense.Dot(p.B, y)
}

// rescale changes the units of every variable and every block by up to the given power of ten. The
// optimal value stays.
func (g generator) rescale(p *Problem, decades float64) {
	unit := func() float64 { return math.Pow(10, decades*(2*g.Float64()-1)) }
	vars := make([]float64, len(p.B))
	for i := range vars {
		vars[i] = unit()
		p.B[i] *= vars[i]
	}
	for _, b := range p.Blocks {
		s := unit()
		for k := range b.C {
			b.C[k].Value *= s
		}
		for k, c := range b.A {
			b.A[k].Value *= s * vars[c.Var]
		}
	}
}

// listed is an Operator by the definitions.
type listed struct {
	block Block
	m     int
}

// withOperators returns p with an Operator for each semidefinite block.
func withOperators(p *Problem) *Problem {
	q := &Problem{B: p.B, Blocks: slices.Clone(p.Blocks)}
	for k, b := range p.Blocks {
		if b.Cone == Semidefinite {
			q.Blocks[k].A, q.Blocks[k].Operator = nil, listed{b, len(p.B)}
		}
	}
	return q
}

func (l listed) Apply(z blas64.General, y []float64, _ int)   { l.block.apply(dense.Matrix(z), y, 1) }
func (l listed) Adjoint(y []float64, x blas64.General, _ int) { l.block.adjoint(y, dense.Matrix(x), 1) }
func (l listed) Cost() (apply, schur float64)                 { return 1, 1 }

// schurRow returns trace(Aᵢ u Aⱼ v) for every j.
func (l listed) schurRow(i int, u, v blas64.General) []float64 {
	unit, row, a := make([]float64, l.m), make([]float64, l.m), dense.New(u.Rows, u.Rows)
	unit[i] = 1
	l.block.apply(a, unit, 1)
	one := dense.Threads(1)
	g := one.Mul(dense.N, dense.N, one.Mul(dense.N, dense.N, dense.Matrix(u), a), dense.Matrix(v))
	dense.Symmetrize(g)
	l.block.adjoint(row, g, 1)
	return row
}

func (l listed) AddSchur(m, u, v blas64.General, _ int) {
	for i := range l.m {
		dense.Axpy(1, l.schurRow(i, u, v)[:i+1], dense.Matrix(m).Row(i)[:i+1])
	}
}

func (l listed) AddSchurDiagonal(d []float64, u, v blas64.General, _ int) {
	for i := range d {
		d[i] += l.schurRow(i, u, v)[i]
	}
}
