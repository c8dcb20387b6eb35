package solver

import "gonum.org/v1/gonum/blas/blas64"

// Problem is a semidefinite-quadratic-linear program, summed over its blocks:
//
//	(P)  minimize ⟨C, X⟩  subject to  ⟨Aᵢ, X⟩ = bᵢ,          X in the cone
//	(D)  maximize b'y     subject to  Z = C − Σ yᵢ Aᵢ,       Z in the dual cone
//
// Solve does not change it, so solves may share one.
type Problem struct {
	B      []float64
	Blocks []Block
}

// Cone is the set in which a block of X lies. All but Free are self-dual.
type Cone int

// The cones. A block of size n is an n×n matrix if Semidefinite, and otherwise a vector.
const (
	Semidefinite       Cone = iota
	Nonnegative             // xᵢ ≥ 0
	SecondOrder             // x₀ ≥ ‖(x₁, …)‖
	RotatedSecondOrder      // 2x₀x₁ ≥ ‖(x₂, …)‖², x₀ ≥ 0, x₁ ≥ 0
	Free                    // x is free and z = 0: equalities on y
)

// Block is one cone with its part of C and of every Aᵢ. Repeated entries add up.
type Block struct {
	Cone Cone
	Size int
	C    []Entry
	A    []Coefficient

	// Operator gives the Aᵢ of a Semidefinite block implicitly, in place of A.
	Operator Operator

	// LogDet ≥ 0 adds LogDet·log det Z of a Semidefinite block to the objective of (D).
	LogDet float64
}

// Entry is an entry of a block, counted from 0. In a matrix, Row ≤ Col and the entry stands for
// its mirror image too. In a vector, Col is 0.
type Entry struct {
	Row, Col int
	Value    float64
}

// Coefficient is an entry of the Aᵢ with i = Var, placed as an Entry is.
type Coefficient struct {
	Var, Row, Col int
	Value         float64
}

// Operator is the map y ↦ Σ yᵢ Aᵢ of one semidefinite block. Matrix arguments other than m are
// symmetric, with both triangles stored. A solve calls one method at a time, and allows it the
// given number of threads.
type Operator interface {
	// Apply adds Σ yᵢ Aᵢ to both triangles of z.
	Apply(z blas64.General, y []float64, threads int)
	// Adjoint adds ⟨Aᵢ, x⟩ to every yᵢ.
	Adjoint(y []float64, x blas64.General, threads int)
	// AddSchur adds trace(Aᵢ u Aⱼ v) to m(i, j) for i ≥ j, and leaves the rest of m untouched.
	AddSchur(m, u, v blas64.General, threads int)
	// AddSchurDiagonal adds trace(Aᵢ u Aᵢ v) to every dᵢ, without forming the Schur matrix.
	AddSchurDiagonal(d []float64, u, v blas64.General, threads int)
	// Cost estimates the floating-point operations of one Apply and of one AddSchur.
	Cost() (apply, schur float64)
}
