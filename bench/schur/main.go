// Schur times the conjugate gradient schemes and the automatic choice against the direct solve, and
// prints a Markdown table. It solves dense random problems, and then any problem files.
//
//	go run ./bench/schur [-dense 100x100,500x200] theta2.dat-s mcp100.dat-s
package main

import (
	"context"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/lmic-lang/lmic/bench/internal/contest"
	"github.com/lmic-lang/lmic/internal/format/problem"
	"github.com/lmic-lang/lmic/solver"
)

// A solve is repeated up to so many times or seconds, and the fastest counts.
const repeats, repeatSeconds = 5, 0.5

func main() {
	sizes := flag.String("dense", "100x100,200x200,500x200,300x300,500x300,200x400",
		"constraints x order of the dense random problems; 500x300 takes about 2 GB")
	flag.Parse()
	if err := run(strings.FieldsFunc(*sizes, func(r rune) bool { return r == ',' }), flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "schur:", err)
		os.Exit(1)
	}
}

func run(sizes, paths []string) error {
	fmt.Println(contest.Header("problem", "m", "direct (s)", "cg", "cg-projected", "auto", "steps of cg", "worst DIMACS error"))
	for _, size := range sizes {
		var m, n int
		if _, err := fmt.Sscanf(size, "%dx%d", &m, &n); err != nil || m < 1 || n < 1 {
			return fmt.Errorf("%q is not a size such as 500x200", size)
		}
		if err := compare(fmt.Sprintf("dense, n = %d", n), randomDense(m, n)); err != nil {
			return err
		}
	}
	for _, path := range paths {
		file, err := problem.ReadFile(path)
		if err != nil {
			return err
		}
		name, _, _ := strings.Cut(filepath.Base(path), ".")
		if err := compare(name, file.Problem); err != nil {
			return err
		}
	}
	return nil
}

// compare prints the row of one problem. Its error is the worst of the three ways that are compared.
func compare(name string, p *solver.Problem) error {
	var direct, worst float64
	var steps int
	cells := []string{name, strconv.Itoa(len(p.B))}
	for _, way := range []solver.Schur{solver.SchurDirect, solver.SchurCG, solver.SchurCGProjected, solver.SchurAuto} {
		r, seconds, err := timeSolve(p, way)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		cell := fmt.Sprintf("%.3g", seconds)
		if way == solver.SchurDirect {
			direct = seconds
		} else {
			cell, worst = fmt.Sprintf("%.0f%%", 100*seconds/direct), max(worst, floats.Norm(r.DIMACS[:], math.Inf(1)))
		}
		if way == solver.SchurCG {
			steps = r.CGIterations
		}
		if r.Status != solver.Optimal {
			cell += " (" + string(r.Status) + ")"
		}
		cells = append(cells, cell)
	}
	fmt.Println(contest.Row(append(cells, strconv.Itoa(steps), fmt.Sprintf("%.0e", worst))...))
	return nil
}

// timeSolve times whole solves in double precision, with their set-up and recheck.
func timeSolve(p *solver.Problem, way solver.Schur) (r *solver.Result, fastest float64, err error) {
	fastest = math.Inf(1)
	for k, total := 0, 0.0; k < repeats && total < repeatSeconds; k++ {
		runtime.GC()
		start := time.Now()
		if r, err = solver.Solve(context.Background(), p, solver.Options{Schur: way, DoubleOnly: true}); err != nil {
			return nil, 0, err
		}
		seconds := time.Since(start).Seconds()
		fastest, total = min(fastest, seconds), total+seconds
	}
	return r, fastest, nil
}
