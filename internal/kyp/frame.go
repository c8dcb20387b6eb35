package kyp

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	lapackgo "gonum.org/v1/gonum/lapack/gonum"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/lyapunov"
	"github.com/lmic-lang/lmic/solver"
)

// frame is a choice of coordinates in which a part has the standard form. With P = U·P̃·U',
//
//	T·(L·P·R' + R·P·L')·T' = [A'P̃ + P̃A, P̃B; B'P̃, 0],
//
// that is, T·R·U = [I; 0] and T·L·U = [A'; B']. A multiplier X̃ stands for X = T'·X̃·T.
type frame struct {
	threads    dense.Threads
	a, b, t, u dense.Matrix
	modal      bool // A is block diagonal, as lyapunov.Eigenvectors leaves it
}

const (
	// wellConditioned is a condition number at which it is not worth looking for a better factor.
	wellConditioned = 1e3

	// lastResort is the size of the pivots under which a row that is not preferred takes over.
	lastResort = 1e-10

	// maxModalCondition bounds the condition number of an eigenvalue in a modal frame. The Schur
	// matrix loses up to four times its digits.
	maxModalCondition = 1e4
)

var (
	errNoStandardForm = errors.New("the KYP operator is too near to singular to be brought to standard form")
	errNoSchurForm    = errors.New("the eigenvalues of the state matrix could not be computed")
)

func (f *frame) states() int { return f.a.Rows }
func (f *frame) inputs() int { return f.b.Cols }
func (f *frame) size() int   { return f.t.Rows }

func (f *frame) clone() *frame {
	return &frame{f.threads, f.a.Clone(), f.b.Clone(), f.t.Clone(), f.u.Clone(), f.modal}
}

// newFrame returns a standard form of pt with a balanced A. Either factor may play the role of R,
// so it takes the one that is safer to invert.
func newFrame(t dense.Threads, pt *part) (*frame, error) {
	l, r := pt.l, pt.r
	if dense.Nonzeros(l) < dense.Nonzeros(r) {
		l, r = r, l
	}
	inverse, condition := completedInverse(t, r, pt.stateRows)
	if condition > wellConditioned {
		if other, c := completedInverse(t, l, pt.stateRows); c < condition {
			l, inverse, condition = r, other, c
		}
	}
	if condition*dense.Epsilon > 1 {
		return nil, errNoStandardForm
	}
	n, ab := l.Cols, t.Mul(dense.T, dense.T, l, inverse)
	if !dense.Finite(ab) {
		return nil, errNoStandardForm
	}
	f := &frame{threads: t, a: ab.View(0, 0, n, n).Clone(), b: ab.View(0, n, n, l.Rows-n).Clone(), t: inverse, u: dense.Identity(n)}
	f.balance()
	return f, nil
}

func (f *frame) balance() {
	f.scale(append(lyapunov.Balance(f.a), slices.Repeat([]float64{1}, f.inputs())...))
}

// completedInverse completes the tall r to a square matrix by unit columns, on the rows that
// pivoting leaves over. It returns the inverse, and a condition number that is blind to the scales
// of the rows. It pivots on the preferred rows if it can: any other choice is a hidden feedback.
func completedInverse(t dense.Threads, r dense.Matrix, preferred []bool) (inverse dense.Matrix, condition float64) {
	size, n, lu := r.Rows, r.Cols, r.Clone()
	rows, pivots := make([]int, size), make([]int, n)
	for i := range rows {
		if rows[i] = i; dense.MaxAbs(lu.Row(i)) > 0 {
			floats.Scale(1/dense.MaxAbs(lu.Row(i)), lu.Row(i))
		}
		if preferred != nil && !preferred[i] {
			floats.Scale(lastResort, lu.Row(i))
		}
	}
	lapackgo.Implementation{}.Dgetrf(size, n, lu.Data, n, pivots)
	for i, p := range pivots {
		rows[i], rows[p] = rows[p], rows[i]
	}
	slices.Sort(rows[n:])
	square := dense.New(size, size)
	square.View(0, 0, size, n).CopyFrom(r)
	for j := n; j < size; j++ {
		square.Set(rows[j], j, 1)
	}
	inverse, ok := lyapunov.Inverse(square)
	if !ok {
		return inverse, math.Inf(1)
	}
	growth := t.Mul(dense.N, dense.N, dense.Abs(inverse.View(0, 0, n, size)), dense.Abs(r))
	for i := range n {
		condition = max(condition, growth.At(i, i))
	}
	return inverse, condition
}

// scale applies the congruence with diag(d), over the states and then the inputs.
func (f *frame) scale(d []float64) {
	n := f.states()
	for i, di := range d {
		floats.Scale(di, f.t.Row(i))
	}
	for i, di := range d[:n] {
		floats.Div(f.u.Row(i), d[:n])
		for j := range n {
			f.a.Set(i, j, f.a.At(i, j)*(d[j]/di))
		}
		for j := range f.inputs() {
			f.b.Set(i, j, f.b.At(i, j)*(d[n+j]/di))
		}
	}
}

// changeStates substitutes v·x for the state x, which makes a = v⁻¹·A·v the state matrix.
func (f *frame) changeStates(v, inverse, a dense.Matrix) {
	t, top := f.threads, f.t.View(0, 0, f.states(), f.size())
	top.CopyFrom(t.Mul(dense.T, dense.N, v, top))
	f.a, f.b, f.u = a, t.Mul(dense.N, dense.N, inverse, f.b), t.Mul(dense.N, dense.T, f.u, inverse)
}

// feedBack substitutes k·x + w for the input w.
func (f *frame) feedBack(k dense.Matrix) {
	n := f.states()
	f.threads.Gemm(dense.N, dense.N, 1, f.b, k, 1, f.a)
	f.threads.Gemm(dense.T, dense.N, 1, k, f.t.View(n, 0, f.inputs(), f.size()), 1, f.t.View(0, 0, n, f.size()))
}

// triangularise brings A to real Schur form.
func (f *frame) triangularise() error {
	s, z, ok := lyapunov.Schur(f.a)
	if !ok {
		return errNoSchurForm
	}
	f.changeStates(z, z.Transpose(), s)
	return nil
}

// diagonalised returns the modal frame of a triangular one, unless its eigenvectors are badly conditioned.
func (f *frame) diagonalised() (*frame, bool) {
	v, d := lyapunov.Eigenvectors(f.a)
	inverse, ok := lyapunov.Inverse(v)
	for i := 0; ok && i < v.Rows; i++ {
		ok = floats.Norm(inverse.Row(i), 2) <= maxModalCondition
	}
	if !ok {
		return nil, false
	}
	modal := f.clone()
	modal.changeStates(v, inverse, d)
	modal.modal = true
	return modal, true
}

// transform returns T·M·T' for the sparse symmetric M, at a cost that grows with its occupied rows.
func (f *frame) transform(m []solver.Entry) dense.Matrix {
	size, columns := f.size(), f.t.Transpose()
	slot, used := make([]int, size), 0
	for _, e := range m {
		if slot[e.Row] == 0 {
			used++
			slot[e.Row] = used
		}
	}
	left, right := dense.New(used, size), dense.New(used, size)
	for _, e := range m {
		weight := 2 * e.Value
		if e.Row == e.Col {
			weight = e.Value
		}
		copy(left.Row(slot[e.Row]-1), columns.Row(e.Row))
		dense.Axpy(weight, columns.Row(e.Col), right.Row(slot[e.Row]-1))
	}
	out := f.threads.Mul(dense.T, dense.N, left, right)
	dense.Symmetrize(out)
	return out
}

// congruence returns op(c)·x·op(c)' for a symmetric x.
func congruence(t dense.Threads, op dense.Op, c, x dense.Matrix) dense.Matrix {
	out := t.Mul(dense.N, !op, t.Mul(op, dense.N, c, x), c)
	dense.Symmetrize(out)
	return out
}

func diagonal(a dense.Matrix) []float64 {
	d := make([]float64, a.Rows)
	for i := range d {
		d[i] = a.At(i, i)
	}
	return d
}

func diagonalMatrix(d []float64) dense.Matrix {
	a := dense.New(len(d), len(d))
	for i, x := range d {
		a.Set(i, i, x)
	}
	return a
}
