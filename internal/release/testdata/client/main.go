// Client uses lmic from a module of its own.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/lmic-lang/lmic"
)

func main() {
	model, err := lmic.Load("norm.lmi")
	if err != nil {
		log.Fatal(err)
	}
	result, err := model.Solve(context.Background(), lmic.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %.5f\n", result.Status, result.Scalar("g"))
}
