package lmic_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/lmic-lang/lmic"
)

// The best-conditioned Lyapunov matrix of x' = Gx.
func Example() {
	model, err := lmic.Parse("condition.lmi", []byte(`
		param G
		var Y: symmetric(rows(G))
		var eta
		minimize eta
		G*Y + Y*G' <= 0
		I <= Y <= eta*I
		Y11 == 1
	`))
	if err != nil {
		log.Fatal(err)
	}
	model.Set("G", mat.NewDense(3, 3, []float64{-1, 0, 0, 5, -2, 0, 1, 1, -1}))

	result, err := model.Solve(context.Background(), lmic.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s, eta = %.6f\n", result.Status, result.Scalar("eta"))
	fmt.Printf("%.1f\n", mat.Formatted(result.Matrix("Y")))
	// Output:
	// optimal, eta = 4.565976
	// ⎡1.0  0.0  0.0⎤
	// ⎢0.0  3.2  1.7⎥
	// ⎣0.0  1.7  2.3⎦
}
