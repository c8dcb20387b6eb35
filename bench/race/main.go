// Race times lmic against csdp, sdpa and dsdp5 on SDPA files, and prints a Markdown table.
//
//	go run ./bench/race FOLDER_OR_FILE...
//
// Each time is that of the whole process, reading included. The peers come from PATH, and each
// counts with its better thread setting, whether or not it reached lmic's accuracy.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/lmic-lang/lmic/bench/internal/contest"
)

func main() {
	lmic := flag.String("lmic", "", "the `path` of the command; by default it is built")
	limit := flag.Duration("limit", 2*time.Minute, "the longest that one run may take")
	repeats := flag.Int("repeats", 3, "a run of under a second is the best of so many")
	flag.Parse()
	log.SetFlags(0)
	files, err := sdpaFiles(flag.Args())
	if err != nil {
		log.Fatal(err)
	}
	peers := contest.Installed()
	if len(peers) == 0 {
		log.Fatalf("none of %s is on PATH", strings.Join(contest.Peers, ", "))
	}
	c, err := contest.New(*lmic, *limit, *repeats)
	if err != nil {
		log.Fatal(err)
	}
	if err := errors.Join(race(c, peers, files), os.RemoveAll(c.Scratch)); err != nil {
		log.Fatal(err)
	}
}

func sdpaFiles(places []string) (files []string, err error) {
	for _, place := range places {
		info, err := os.Stat(place)
		if err != nil {
			return nil, err
		}
		found := []string{place}
		if info.IsDir() {
			if found, err = filepath.Glob(filepath.Join(place, "*.dat-s")); err != nil {
				return nil, err
			}
		}
		files = append(files, found...)
	}
	if len(files) == 0 {
		return nil, errors.New("no .dat-s file; usage: go run ./bench/race [flags] FOLDER_OR_FILE")
	}
	return files, nil
}

func race(c *contest.Contest, peers, files []string) error {
	titles := []string{"problem", "status", "error"}
	for _, unit := range []string{" s", " MB"} {
		for _, name := range slices.Concat([]string{"lmic"}, peers) {
			titles = append(titles, name+unit)
		}
	}
	fmt.Println(contest.Header(titles...))
	ratios := make([][]float64, len(peers)+1) // against each peer, and against the fastest
	verdicts := 0
	for _, file := range files {
		ours, answer, err := c.Solve(file)
		if err != nil {
			return err
		}
		if slices.Contains([]string{"optimal", "infeasible", "unbounded"}, answer.Status) {
			verdicts++
		}
		times, peaks, fastest := []string{ours.Time()}, []string{ours.Memory()}, math.Inf(1)
		for k, peer := range peers {
			run, err := c.Peer(peer, file)
			if err != nil {
				return err
			}
			times, peaks, fastest = append(times, run.Time()), append(peaks, run.Memory()), min(fastest, run.Seconds)
			ratios[k] = append(ratios[k], ours.Seconds/run.Seconds)
		}
		ratios[len(peers)] = append(ratios[len(peers)], ours.Seconds/fastest)
		name, worst := strings.TrimSuffix(filepath.Base(file), ".dat-s"), "-"
		if answer.Solver.DIMACS != nil {
			worst = fmt.Sprintf("%.0e", answer.WorstError())
		}
		fmt.Println(contest.Row(slices.Concat([]string{name, answer.Status, worst}, times, peaks)...))
	}
	fmt.Printf("\nlmic reaches a verdict on %d of %d. Its time as a share of each peer's:\n\n", verdicts, len(files))
	fmt.Println(contest.Header("peer", "geometric mean", "worst"))
	for k, name := range slices.Concat(peers, []string{"the fastest on each file"}) {
		fmt.Println(contest.Row(name, fmt.Sprintf("%.2f", contest.GeometricMean(ratios[k])), fmt.Sprintf("%.2f", slices.Max(ratios[k]))))
	}
	return nil
}
