// Methods solves problem files by each of the five methods, and prints the table of docs/methods.md.
//
//	go run ./bench/methods control1.dat-s theta1.dat-s truss1.dat-s
package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/bench/internal/contest"
	"github.com/lmic-lang/lmic/internal/format/problem"
	"github.com/lmic-lang/lmic/solver"
)

// repeats is the number of solves of which the fastest is reported.
const repeats = 3

func main() {
	if len(os.Args) < 2 {
		fmt.Fprintln(os.Stderr, "usage: methods FILE...")
		os.Exit(2)
	}
	fmt.Println(contest.Header("problem", "method", "status", "iterations", "in phase one", "worst DIMACS error", "ms"))
	for _, path := range os.Args[1:] {
		if err := compare(path); err != nil {
			fmt.Fprintln(os.Stderr, "methods:", err)
			os.Exit(1)
		}
	}
}

func compare(path string) error {
	file, err := problem.ReadFile(path)
	if err != nil {
		return err
	}
	name, _, _ := strings.Cut(filepath.Base(path), ".")
	for _, method := range []solver.Method{solver.HKM, solver.NT, solver.AHO, solver.Q, solver.Projective} {
		var r *solver.Result
		fastest := math.Inf(1)
		for range repeats {
			start := time.Now()
			if r, err = solver.Solve(context.Background(), file.Problem, solver.Options{Method: method}); err != nil {
				return fmt.Errorf("%s: %w", path, err)
			}
			fastest = min(fastest, time.Since(start).Seconds())
		}
		fmt.Println(contest.Row(name, string(method), string(r.Status), strconv.Itoa(r.Iterations), phaseOne(r),
			fmt.Sprintf("%.0e", floats.Norm(r.DIMACS[:], math.Inf(1))), fmt.Sprintf("%.1f", 1e3*fastest)))
	}
	return nil
}

// phaseOne returns the count that the note on phase one starts with.
func phaseOne(r *solver.Result) string {
	for _, note := range r.Notes {
		if strings.Contains(note, "phase one") {
			return strings.Fields(strings.TrimPrefix(note, "all "))[0]
		}
	}
	return "–"
}
