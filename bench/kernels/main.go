// Kernels times lmic's dense kernels and OpenBLAS side by side, and prints a Markdown table.
//
//	go run ./bench/kernels [-threads 2] [-sizes 10,500] [-only gemm,cholesky] [-set AVX2]
//
// OpenBLAS is reached through a Python that has SciPy.
package main

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/dense/kernel"
)

var (
	threads = flag.Int("threads", runtime.NumCPU(), "threads for both sides")
	sizes   = flag.String("sizes", "30,100,500,2000", "orders of the matrices")
	only    = flag.String("only", "", "routines to time (default all)")
	set     = flag.String("set", kernel.Active().String(), "lmic's instruction set")
	python  = flag.String("python", "/usr/bin/python3", "a Python with SciPy on OpenBLAS; empty to time lmic alone")
	budget  = flag.Duration("time", 200*time.Millisecond, "time spent on each figure")
)

func main() {
	flag.Parse()
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "kernels:", err)
		os.Exit(1)
	}
}

func run() (err error) {
	sets := kernel.Available()
	i := slices.IndexFunc(sets, func(s kernel.Set) bool { return strings.EqualFold(s.String(), *set) })
	if i < 0 {
		return fmt.Errorf("this processor has the instruction sets %v, not %s", sets, *set)
	}
	kernel.Use(sets[i])
	var openBLAS *peer
	if *python != "" {
		if openBLAS, err = startPeer(*python, *threads); err != nil {
			return err
		}
		defer func() { err = errors.Join(err, openBLAS.stop()) }()
		fmt.Printf("Peer: %s.\n", openBLAS.version)
	}
	fmt.Printf("lmic: %s. Threads: %d. Best of at least %d calls.\n\n", sets[i], *threads, minCalls)
	fmt.Println("| routine | n | lmic, µs | GFLOP/s | OpenBLAS, µs | GFLOP/s | speed of lmic / OpenBLAS |")
	fmt.Println("| --- | ---: | ---: | ---: | ---: | ---: | ---: |")
	for _, r := range routines() {
		if *only != "" && !slices.Contains(strings.Split(*only, ","), r.name) {
			continue
		}
		for size := range strings.SplitSeq(*sizes, ",") {
			n, err := strconv.Atoi(size)
			if err != nil || n < 1 {
				return fmt.Errorf("the size %q is not a positive whole number", size)
			}
			if err := printRow(r, n, openBLAS); err != nil {
				return err
			}
		}
	}
	return nil
}

func printRow(r routine, n int, openBLAS *peer) error {
	cells := func(seconds float64) string {
		return fmt.Sprintf("%.2f | %.1f", seconds*1e6, r.flops(float64(n))/seconds/1e9)
	}
	ours := measure(r, n)
	if openBLAS == nil {
		fmt.Printf("| %s | %d | %s | | | |\n", r.name, n, cells(ours))
		return nil
	}
	theirs, err := openBLAS.measure(r.name, n, *budget)
	if err != nil {
		return err
	}
	fmt.Printf("| %s | %d | %s | %s | %.2f |\n", r.name, n, cells(ours), cells(theirs), theirs/ours)
	return nil
}

const minCalls = 3

// measure returns the seconds of the fastest call. Restoring the overwritten operand is not timed.
func measure(r routine, n int) float64 {
	o := newOperands(n)
	best := math.Inf(1)
	for calls, start := 0, time.Now(); calls < minCalls || time.Since(start) < *budget; calls++ {
		o.c.CopyFrom(r.input(o))
		before := time.Now()
		r.call(dense.Threads(*threads), o)
		best = min(best, time.Since(before).Seconds())
	}
	return best
}
