package solver_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lmic-lang/lmic/solver"
)

// The least eigenvalue of C = [2 1; 1 3] is the largest y with C − y·I semidefinite. The multiplier
// X is the outer product of its eigenvector.
func Example() {
	problem := &solver.Problem{
		B: []float64{1},
		Blocks: []solver.Block{{
			Cone: solver.Semidefinite,
			Size: 2,
			C:    []solver.Entry{{Row: 0, Col: 0, Value: 2}, {Row: 0, Col: 1, Value: 1}, {Row: 1, Col: 1, Value: 3}},
			A:    []solver.Coefficient{{Var: 0, Row: 0, Col: 0, Value: 1}, {Var: 0, Row: 1, Col: 1, Value: 1}},
		}},
	}
	result, err := solver.Solve(context.Background(), problem, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: y = %.6f, X(0,0) = %.4f\n", result.Status, result.Y[0], result.X[0].At(0, 0))
	// Output: optimal: y = 1.381966, X(0,0) = 0.7236
}
