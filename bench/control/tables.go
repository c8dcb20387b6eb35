package main

import (
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/lmic-lang/lmic/bench/internal/contest"
)

// race prints a row for each model and size. A peer that times out counts with the limit.
func (b *bench) race(states sizes) error {
	peers := contest.Installed()
	if len(peers) == 0 {
		return fmt.Errorf("none of %s is on PATH; -race= leaves out the race", strings.Join(contest.Peers, ", "))
	}
	titles := []string{"model", "states", "lmic s"}
	for _, peer := range peers {
		titles = append(titles, peer+" s")
	}
	fmt.Println(contest.Header(append(titles, "speed-up", "lmic MB", "fastest peer MB")...))
	var means []string
	for _, n := range states {
		var speedups []float64
		for _, model := range []string{"condition", "hinf", "lqr", "polytopic"} {
			speedup, err := b.raceOne(model, n, peers)
			if err != nil {
				return err
			}
			speedups = append(speedups, speedup)
		}
		means = append(means, fmt.Sprintf("%.1f at %d states", contest.GeometricMean(speedups), n))
	}
	fmt.Printf("\nGeometric mean of the speed-up over the fastest peer: %s.\n\n", strings.Join(means, ", "))
	return nil
}

func (b *bench) raceOne(model string, states int, peers []string) (speedup float64, err error) {
	ours, err := b.solve(model, states)
	if err != nil {
		return 0, err
	}
	file, err := b.export(model, states)
	if err != nil {
		return 0, err
	}
	cells, fastest := []string{model, strconv.Itoa(states), ours.Time()}, contest.Run{Seconds: math.Inf(1)}
	for _, peer := range peers {
		run, err := b.Peer(peer, file)
		if err != nil {
			return 0, err
		}
		if cells = append(cells, run.Time()); run.Seconds < fastest.Seconds {
			fastest = run
		}
	}
	speedup, atLeast := fastest.Seconds/ours.Seconds, "> "
	if !fastest.TimedOut {
		b.peers.add(model, states, fastest.Seconds)
		atLeast = ""
	}
	fmt.Println(contest.Row(append(cells, fmt.Sprintf("%s%.1f", atLeast, speedup), ours.Memory(), fastest.Memory())...))
	return speedup, nil
}

func (b *bench) export(model string, states int) (file string, err error) {
	args, err := b.arguments(model, states)
	if err != nil {
		return "", err
	}
	file = filepath.Join(b.Scratch, model+".dat-s")
	if said, err := exec.Command(b.Lmic, slices.Concat([]string{"export", "-o", file}, args)...).CombinedOutput(); err != nil {
		return "", fmt.Errorf("exporting %s: %w\n%s", model, err, said)
	}
	return file, nil
}

// scale prints a row for each size, and the exponents of the power laws that fit the columns.
func (b *bench) scale(states sizes) error {
	names, titles := []string{"hinf", "lqr", "stability"}, []string{"states"}
	for _, model := range names {
		titles = append(titles, model+" s", model+" MB")
	}
	fmt.Println(contest.Header(titles...))
	var logStates []float64
	columns := make([][]float64, 2*len(names))
	for _, n := range states {
		cells := []string{strconv.Itoa(n)}
		for k, model := range names {
			run, err := b.solve(model, n)
			if err != nil {
				return err
			}
			cells = append(cells, run.Time(), run.Memory())
			columns[2*k], columns[2*k+1] = append(columns[2*k], math.Log(run.Seconds)), append(columns[2*k+1], math.Log(float64(run.Bytes)))
		}
		logStates = append(logStates, math.Log(float64(n)))
		fmt.Println(contest.Row(cells...))
	}
	cells := []string{"fitted exponent"}
	for _, column := range columns {
		cell := "-"
		if _, slope := stat.LinearRegression(logStates, column, nil, false); !math.IsNaN(slope) {
			cell = fmt.Sprintf("%.1f", slope)
		}
		cells = append(cells, cell)
	}
	fmt.Println(contest.Row(cells...))
	return nil
}
