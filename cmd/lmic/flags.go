package main

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/lmic-lang/lmic/solver"
)

// solverFlags adds the flags that steer the solver.
func solverFlags(cmd *cobra.Command, o *solver.Options) {
	pathFlags(cmd, o)
	f := cmd.Flags()
	f.Var(parsed(&o.Tolerance, parseTolerance), "tol", "stop when the DIMACS errors are below this `NUMBER` (default 1e-8)")
	f.Var(parsed(&o.MaxIterations, parseCount), "max-iter", "stop after `N` iterations (default 100; 500 for aho, q and projective)")
	f.Var(parsed(&o.TimeLimit, parseDuration), "time-limit", "stop after this `TIME`: seconds, or a duration such as 90s or 1h30m")
	f.Var(parsed(&o.Threads, parseThreads), "threads", "use `N` threads (default all cores)")
}

// pathFlags adds the flags that decide which way a problem is solved.
func pathFlags(cmd *cobra.Command, o *solver.Options) {
	choiceFlag(cmd, &o.Method, "method", "the interior-point method",
		solver.Auto, solver.HKM, solver.NT, solver.AHO, solver.Q, solver.Projective)
	choiceFlag(cmd, &o.Schur, "schur", "the solver of the Schur complement equation",
		solver.SchurAuto, solver.SchurDirect, solver.SchurCG, solver.SchurCGProjected)
	cmd.Flags().Var(parsed(&o.MemoryLimit, parseBytes), "memory-limit",
		"use no more than this `SIZE`, such as 500MB or 2GiB (default what is available)")
}

// choiceFlag adds a flag that takes one of a few words.
func choiceFlag[T ~string](cmd *cobra.Command, target *T, name, usage string, choices ...T) {
	words := make([]string, len(choices))
	for k, c := range choices {
		words[k] = string(c)
	}
	cmd.Flags().Var(parsed(target, func(s string) (T, error) {
		if s = strings.ToLower(s); !slices.Contains(words, s) {
			return "", errors.New("use " + alternatives(words))
		}
		return T(s), nil
	}), name, usage+", by `NAME`: "+alternatives(words))
	completeFlag(cmd, name, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp))
}

// alternatives returns "a, b or c".
func alternatives(words []string) string {
	last := len(words) - 1
	return strings.Join(words[:last], ", ") + " or " + words[last]
}

// setter is a flag's value that is read by a function.
type setter func(string) error

func (s setter) Set(text string) error { return s(text) }
func (setter) String() string          { return "" }
func (setter) Type() string            { return "value" }

func parsed[T any](target *T, parse func(string) (T, error)) setter {
	return func(text string) (err error) {
		*target, err = parse(text)
		return err
	}
}

func parseTolerance(s string) (float64, error) {
	x, err := strconv.ParseFloat(s, 64)
	if err != nil || !(x > 0 && x < 1) {
		return 0, errors.New("give a number between 0 and 1, such as 1e-6")
	}
	return x, nil
}

func parseCount(s string) (int, error) {
	n, err := strconv.Atoi(s)
	if err != nil || n < 1 {
		return 0, errors.New("give a whole number, at least 1")
	}
	return n, nil
}

func parseThreads(s string) (int, error) {
	const most = 1024 // each thread has workspaces of its own
	n, err := parseCount(s)
	if n > most {
		return 0, errors.New("give at most " + strconv.Itoa(most))
	}
	return n, err
}

// parseDuration reads a number of seconds, or a duration with its units.
func parseDuration(s string) (time.Duration, error) {
	if seconds, err := strconv.ParseFloat(s, 64); err == nil && seconds > 0 {
		return time.Duration(saturate(seconds * float64(time.Second))), nil
	}
	if d, err := time.ParseDuration(s); err == nil && d > 0 {
		return d, nil
	}
	return 0, errors.New("give a positive number of seconds, or a duration such as 500ms, 90s or 1h30m")
}

// parseBytes reads a size. MB is 10⁶ bytes and MiB is 2²⁰, and so is M, as for Slurm.
func parseBytes(s string) (int64, error) {
	units := map[string]float64{
		"": 1, "b": 1,
		"kb": 1e3, "mb": 1e6, "gb": 1e9, "tb": 1e12,
		"kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30, "tib": 1 << 40,
		"k": 1 << 10, "m": 1 << 20, "g": 1 << 30, "t": 1 << 40,
	}
	number := strings.TrimRightFunc(s, unicode.IsLetter)
	size, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	size *= units[strings.ToLower(s[len(number):])]
	if err != nil || !(size >= 1) {
		return 0, errors.New("give a size such as 500MB or 2GiB")
	}
	return saturate(size), nil
}

// saturate rounds a positive number up to an integer, far enough from overflow to be added to.
func saturate(x float64) int64 { return int64(min(math.Ceil(x), 1<<62)) }

func parseFinite(s string) (*float64, error) {
	x, err := strconv.ParseFloat(s, 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return nil, errors.New("give a number")
	}
	return &x, nil
}
