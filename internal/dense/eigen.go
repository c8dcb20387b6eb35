package dense

import (
	"cmp"
	"math"
	"slices"

	lapack "gonum.org/v1/gonum/lapack/gonum"

	"github.com/lmic-lang/lmic/internal/dense/kernel"
)

// EigenWork is the working space of MinEigenvalue. The zero value is ready, and grows as needed.
type EigenWork struct{ reduction reduction }

// MinEigenvalue returns the least eigenvalue of the symmetric matrix in the lower triangle of a, which
// it overwrites: NaN if a is not finite, and +Inf if it is empty. It allocates only when w grows.
func (w *EigenWork) MinEigenvalue(a Matrix) float64 {
	if !w.reduction.reduce(1, a) {
		return math.NaN()
	}
	if a.Rows == 0 {
		return math.Inf(1)
	}
	return w.reduction.scale * w.reduction.smallest()
}

// SymEigenvalues returns the ascending eigenvalues of the symmetric matrix in the lower triangle of a,
// which it overwrites. It fails if a is not finite.
func (t Threads) SymEigenvalues(a Matrix) (values []float64, ok bool) {
	// Gonum's Dsterf rescales a block of norm below 2⁻⁴⁰⁵ with a wrong stride, and panics or corrupts its
	// neighbours. Such a block is far below rounding, so it is split into single entries, which need no stride.
	const negligible = 0x1p-400
	var r reduction
	ok = r.reduce(t, a)
	for k, x := range r.off {
		if math.Abs(x) < negligible {
			r.off[k] = 0
		}
	}
	ok = ok && lapack.Implementation{}.Dsterf(a.Rows, r.diagonal, r.off)
	rescale(r.scale, r.diagonal)
	return slices.Clip(r.diagonal), ok
}

// SymEigen returns the ascending eigenvalues of the symmetric matrix in the lower triangle of a, and
// overwrites the columns of a with the eigenvectors. It fails if a is not finite.
func (t Threads) SymEigen(a Matrix) (values []float64, ok bool) {
	var r reduction
	values = make([]float64, a.Rows)
	if !r.reduce(t, a) {
		return values, false
	}
	basis := r.transposedBasis(t, a)
	rows := newRotator(t, basis)
	if !r.diagonalize(rows.add) {
		return values, false
	}
	rows.flush()

	order := make([]int, a.Rows)
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(r.diagonal[i], r.diagonal[j]) })
	for i, from := range order {
		values[i] = r.scale * r.diagonal[from]
		rows.copyRow(basis.Row(i), from)
	}
	a.CopyTransposed(basis)
	return values, true
}

// rotator applies rotations to the rows of a square matrix. It keeps the matrix in narrow strips and
// gathers many sweeps, so that a strip takes them all while it is in the cache.
type rotator struct {
	threads   Threads
	strips    []Matrix
	rotations []kernel.Rotation
	sweeps    []sweep
}

// sweep is a chain of rotations from the given row down.
type sweep struct {
	first int
	chain []kernel.Rotation
}

// gatheredSweeps is the number of full sweeps that a rotator applies at a time.
const gatheredSweeps = 32

func newRotator(t Threads, a Matrix) *rotator {
	n := a.Rows
	r := &rotator{threads: t, rotations: make([]kernel.Rotation, 0, min(gatheredSweeps, n)*n)}
	for j := 0; j < n; j += kernel.StripCols {
		strip := New(n, kernel.StripCols)
		strip.CopyFrom(a.View(0, j, n, min(kernel.StripCols, n-j)))
		r.strips = append(r.strips, strip)
	}
	return r
}

func (r *rotator) add(first int, chain []kernel.Rotation) {
	if len(r.rotations)+len(chain) > cap(r.rotations) {
		r.flush()
	}
	r.rotations = append(r.rotations, chain...)
	r.sweeps = append(r.sweeps, sweep{first, r.rotations[len(r.rotations)-len(chain):]})
}

func (r *rotator) flush() {
	flops := flopsPerEntry * float64(len(r.rotations)) * float64(len(r.strips)*kernel.StripCols)
	r.threads.worth(flops).For(len(r.strips), func(_, i int) {
		for _, s := range r.sweeps {
			kernel.Rotate(r.strips[i].ptr(s.first, 0), s.chain)
		}
	})
	r.rotations, r.sweeps = r.rotations[:0], r.sweeps[:0]
}

func (r *rotator) copyRow(dst []float64, i int) {
	for j, strip := range r.strips {
		copy(dst[j*kernel.StripCols:], strip.Row(i))
	}
}
