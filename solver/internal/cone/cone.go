// Package cone holds the geometry that a primal-dual interior-point method needs from each cone:
// the interior test, the distance to the boundary, and the linearised centring condition
//
//	Δx + H(Δz) = r,    r = μz⁻¹ − x − (second-order term),
//
// in the HKM or the NT form. H is symmetric positive definite, and H(z) = x.
package cone

import "github.com/lmic-lang/lmic/internal/dense"

// Side tells the primal variable x from the dual variable z.
type Side int

// The sides.
const (
	Primal Side = iota
	Dual
)

// Direction is a symmetrisation of the centring condition xz = μe.
type Direction int

// The directions of Helmberg, Kojima and Monteiro, and of Nesterov and Todd.
const (
	HKM Direction = iota
	NT
)

// Extent says how much of a primal vector the caller will read.
type Extent bool

// A cone may leave out of an Observed vector the entries on which no constraint depends, and the
// upper triangle of a matrix with a sparse Z.
const (
	Whole    Extent = true
	Observed Extent = false
)

// Cone is a self-dual cone with the state of one iteration. Points are flat vectors, whose layout
// may differ between the sides. An iteration calls Factor on both sides, then Scale, then the rest.
type Cone interface {
	// Len is the length of a vector of the side.
	Len(s Side) int
	// Degree is ⟨x, z⟩/μ on the central path.
	Degree() int
	// Diagonal overwrites v with the diagonal point whose Degree() eigenvalues are d.
	Diagonal(s Side, v, d []float64)
	// Dot returns ⟨x, z⟩.
	Dot(x, z []float64) float64

	// Factor makes v the side's current point and reports whether it is interior. It retains v.
	Factor(s Side, v []float64) bool
	// MaxStep returns the largest α ≤ limit with v + αd in the cone, to the relative accuracy given.
	MaxStep(s Side, d []float64, limit, accuracy float64) float64

	// Scale computes H at the current points, and reports whether rounding allowed it.
	Scale() bool
	// H overwrites dx with H(dz).
	H(dx, dz []float64, e Extent)
	// Aim sets r for the target mu, with the second-order term of (dx, dz) unless they are nil.
	Aim(mu float64, dx, dz []float64)
	// Complete overwrites dx with r − H(dz). A nil dz is zero.
	Complete(dx, dz []float64, e Extent)
}

// Outer is the matrix Weight·VV'.
type Outer struct {
	Weight float64
	V      []float64
}

// Vector is a cone whose H is a positive diagonal matrix plus a few outer products.
type Vector interface {
	Cone
	// Terms returns the parts of H. Their number never changes.
	Terms() (diagonal []float64, outer []Outer)
}

// Matrix is a cone of semidefinite matrices, with H(Δz) = (UΔzV + VΔzU)/2.
type Matrix interface {
	Cone
	// Kronecker returns U and V.
	Kronecker() (u, v dense.Matrix)
}

// Dense is a Matrix cone that stores both sides whole.
type Dense interface {
	Matrix
	// LogDet returns log det of the side's current point.
	LogDet(s Side) float64
}

// stepTo returns the largest α ≤ limit with 1 + αλ ≥ 0.
func stepTo(lambda, limit float64) float64 {
	if lambda*limit < -1 {
		return -1 / lambda
	}
	return limit
}
