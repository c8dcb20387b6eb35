package solver

import "gonum.org/v1/gonum/mat"

// Status is how a solve ended. A verdict has been rechecked against the problem as given.
type Status string

// The statuses.
const (
	Optimal          Status = "optimal"
	PrimalInfeasible Status = "primal infeasible" // Y is a ray: b'Y = 1 and Z = −Σ Yᵢ Aᵢ is in the dual cone
	DualInfeasible   Status = "dual infeasible"   // X is a ray: ⟨C, X⟩ = −1, ⟨Aᵢ, X⟩ = 0 and X is in the cone
	Inaccurate       Status = "inaccurate"        // no verdict; the best point found
	Stopped          Status = "stopped"           // a limit or cancellation; the best point so far
)

// Result is the point or certificate that a solve ended with.
type Result struct {
	Status Status
	Reason string // why there is no verdict

	Y    []float64
	X, Z []*mat.Dense // by block: n×n if Semidefinite, otherwise n×1

	PrimalObjective, DualObjective float64

	// DIMACS holds the six errors of the 7th DIMACS challenge: the primal residual, X outside its
	// cone, the dual residual, Z outside its cone, the gap between the objectives, and ⟨X, Z⟩.
	DIMACS [6]float64

	Method       Method
	Iterations   int
	CGIterations int
	Notes        []string // what the solver did beyond one plain run, in words
}
