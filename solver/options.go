package solver

import "time"

// Options steer a solve. The zero value gives the defaults.
type Options struct {
	Method        Method
	Schur         Schur
	Tolerance     float64       // on the DIMACS errors; default 1e-8
	MaxIterations int           // for each run of the method; default 100, or 500 for AHO, Q and Projective
	TimeLimit     time.Duration // default none
	MemoryLimit   int64         // bytes; default what the machine has available
	Threads       int           // default all cores

	// DoubleOnly forbids the second run in double-double arithmetic that Auto makes when a small
	// problem ends without a verdict.
	DoubleOnly bool

	// Observe, if set, is called with the starting point and after each iteration.
	Observe func(Iteration)
}

// Method is a search direction or algorithm. A named method runs with no fallback to another.
type Method string

// The methods. The empty string is Auto.
const (
	Auto       Method = "auto"
	HKM        Method = "hkm"
	NT         Method = "nt"
	AHO        Method = "aho"
	Q          Method = "q"
	Projective Method = "projective"
)

// Schur is a way to solve the Schur complement equation.
type Schur string

// The ways. The empty string is SchurAuto.
const (
	SchurAuto        Schur = "auto"
	SchurDirect      Schur = "direct"
	SchurCG          Schur = "cg"
	SchurCGProjected Schur = "cg-projected"
)

// Iteration is one row of the iteration log.
type Iteration struct {
	Number                                 int
	PrimalStep, DualStep                   float64
	PrimalInfeasibility, DualInfeasibility float64 // relative
	Gap                                    float64 // ⟨X, Z⟩
	PrimalObjective, DualObjective         float64
	CGIterations                           int
	Elapsed                                time.Duration
	Note                                   string    // an event in words, such as a change of strategy
	Y                                      []float64 // in the problem's own units; valid only during the call
}
