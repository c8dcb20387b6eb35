// Package contest runs lmic and its peers as whole processes, and measures their time and memory.
package contest

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Peers are the programs that lmic is compared with, by their names on PATH.
var Peers = []string{"csdp", "sdpa", "dsdp5"}

// Installed returns the peers that are on PATH.
func Installed() []string {
	return slices.DeleteFunc(slices.Clone(Peers), func(name string) bool {
		_, err := exec.LookPath(name)
		return err != nil
	})
}

// Run is the measure of one process.
type Run struct {
	Seconds  float64 // the limit, if TimedOut
	Bytes    int64   // peak resident memory; 0 where the system does not tell
	TimedOut bool
	Output   []byte
}

// Time returns the seconds to three digits, for a table.
func (r Run) Time() string {
	if r.TimedOut {
		return fmt.Sprintf("> %.0f", r.Seconds)
	}
	return strconv.FormatFloat(r.Seconds, 'f', max(0, 2-int(math.Floor(math.Log10(r.Seconds)))), 64)
}

// Memory returns the peak in megabytes, for a table.
func (r Run) Memory() string {
	if r.Bytes == 0 {
		return "-"
	}
	return fmt.Sprintf("%.0f", float64(r.Bytes)/1e6)
}

// Contest holds the rules, which are the same for every program.
type Contest struct {
	Lmic    string        // the path of the command
	Scratch string        // an empty folder, in which the peers run
	Limit   time.Duration // of one run
	Repeats int           // a run of under a second is the best of so many
}

// New prepares a contest, and builds lmic as a release is built unless a path to it is given.
// The caller removes Scratch.
func New(lmic string, limit time.Duration, repeats int) (*Contest, error) {
	scratch, err := os.MkdirTemp("", "lmic-bench")
	if err != nil {
		return nil, err
	}
	c := &Contest{Lmic: lmic, Scratch: scratch, Limit: limit, Repeats: repeats}
	if lmic != "" {
		return c, nil
	}
	c.Lmic = filepath.Join(scratch, "lmic.exe")
	build := exec.Command("go", "build", "-o", c.Lmic, "github.com/lmic-lang/lmic/cmd/lmic")
	build.Env, build.Stderr = append(os.Environ(), "CGO_ENABLED=0"), os.Stderr
	if err := build.Run(); err != nil {
		return nil, errors.Join(fmt.Errorf("building lmic: %w", err), os.RemoveAll(scratch))
	}
	return c, nil
}

// Answer is the part of lmic's result that a table shows.
type Answer struct {
	Status    string
	Objective float64
	Solver    struct {
		Iterations int
		DIMACS     []float64
	}
}

// WorstError returns the largest of the DIMACS errors.
func (a Answer) WorstError() (worst float64) {
	for _, e := range a.Solver.DIMACS {
		worst = max(worst, math.Abs(e))
	}
	return worst
}

// Solve runs lmic solve with its default settings.
func (c *Contest) Solve(args ...string) (Run, Answer, error) {
	run, err := c.best("", os.Environ(), slices.Concat([]string{c.Lmic, "solve", "--json"}, args))
	if err != nil || run.TimedOut {
		return run, Answer{Status: "timed out"}, err
	}
	var a Answer
	if err := json.Unmarshal(run.Output, &a); err != nil {
		return run, a, fmt.Errorf("lmic gave no result for %s: %w", strings.Join(args, " "), err)
	}
	return run, a, nil
}

// Peer runs a peer on an SDPA file at its best: with OpenBLAS free to pick its kernel, on all
// threads and, unless that took long enough for threads to be sure to pay, on one.
func (c *Contest) Peer(name, path string) (Run, error) {
	const threadsPay = 3 // seconds
	path, err := filepath.Abs(path)
	if err != nil {
		return Run{}, err
	}
	plain := slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "OPENBLAS") })
	best := Run{Seconds: math.Inf(1)}
	for _, threads := range []string{strconv.Itoa(runtime.NumCPU()), "1"} {
		command := []string{name, path}
		if name == "sdpa" {
			command = []string{name, "-ds", path, "-o", os.DevNull, "-numThreads", threads}
		}
		run, err := c.best(c.Scratch, slices.Concat(plain, []string{"OPENBLAS_NUM_THREADS=" + threads, "OMP_NUM_THREADS=" + threads}), command)
		if err != nil {
			return run, err
		}
		if run.Seconds < best.Seconds {
			best = run
		}
		if best.Seconds > threadsPay {
			break
		}
	}
	return best, nil
}

func (c *Contest) best(dir string, env, command []string) (Run, error) {
	best, err := c.once(dir, env, command)
	for k := 1; k < c.Repeats && err == nil && best.Seconds < 1; k++ {
		var run Run
		if run, err = c.once(dir, env, command); run.Seconds < best.Seconds {
			best = run
		}
	}
	return best, err
}

// once ignores the exit code, with which solvers tell their verdict.
func (c *Contest) once(dir string, env, command []string) (Run, error) {
	ctx, cancel := context.WithTimeout(context.Background(), c.Limit)
	defer cancel()
	var output bytes.Buffer
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Dir, cmd.Env, cmd.Stdout = dir, env, &output
	start := time.Now()
	if err := cmd.Run(); cmd.ProcessState == nil {
		return Run{}, err
	}
	seconds := min(time.Since(start), c.Limit).Seconds()
	return Run{Seconds: seconds, Bytes: peakBytes(cmd.ProcessState), TimedOut: ctx.Err() != nil, Output: output.Bytes()}, nil
}

// GeometricMean returns the mean by which ratios are summed up.
func GeometricMean(ratios []float64) float64 {
	sum := 0.0
	for _, r := range ratios {
		sum += math.Log(r)
	}
	return math.Exp(sum / float64(len(ratios)))
}

// Row returns a row of a Markdown table.
func Row(cells ...string) string { return "| " + strings.Join(cells, " | ") + " |" }

// Header returns the first two rows of a Markdown table.
func Header(titles ...string) string {
	return Row(titles...) + "\n" + Row(slices.Repeat([]string{"---"}, len(titles))...)
}
