package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/lmic-lang/lmic/solver"
)

// TestHelpHasExamples also checks that the examples use only flags that their command has.
func TestHelpHasExamples(t *testing.T) {
	root := rootCommand()
	for _, cmd := range append(root.Commands(), root) {
		if help := transcript(t, cmd.CommandPath()+" --help"); !strings.Contains(help, "Examples:\n") {
			t.Errorf("%s --help has no example:\n%s", cmd.CommandPath(), help)
		}
		for _, word := range words(cmd.Example) {
			if name, ok := strings.CutPrefix(word, "--"); ok && cmd.Flags().Lookup(name) == nil {
				t.Errorf("the example of %s uses %s", cmd.CommandPath(), word)
			}
		}
	}
}

func TestInterruptGivesTheBestPoint(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a process cannot be sent Ctrl-C")
	}
	cmd := exec.CommandContext(t.Context(), "lmic", "-", "--json", "-v", "--threads", "1")
	cmd.Stdin = strings.NewReader(`
		n = 700
		var y: vector(n)
		minimize sum(y)
		diag(y) >= toeplitz(cos((1:n).^2))`)
	var stdout bytes.Buffer
	cmd.Stdout = &stdout
	log, err := cmd.StderrPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	for rows := bufio.NewScanner(log); rows.Scan(); {
		if strings.HasPrefix(rows.Text(), "  1 ") {
			if err := cmd.Process.Signal(os.Interrupt); err != nil {
				t.Fatal(err)
			}
		}
	}
	if e, ok := errors.AsType[*exec.ExitError](cmd.Wait()); !ok || e.ExitCode() != 130 {
		t.Errorf("the process ended with %v", cmd.ProcessState)
	}
	var r struct {
		Status    string
		Variables struct{ Y []float64 }
	}
	if err := json.Unmarshal(stdout.Bytes(), &r); err != nil || r.Status != "stopped" || len(r.Variables.Y) != 700 {
		t.Errorf("status %q, %d values, %v", r.Status, len(r.Variables.Y), err)
	}
}

type panicking struct{}

func (panicking) Read([]byte) (int, error) { panic("a fault") }

func TestPanicBecomesAnError(t *testing.T) {
	var out bytes.Buffer
	code := run(t.Context(), []string{"-", "--json"}, panicking{}, &out, io.Discard)
	if code != 1 || !json.Valid(out.Bytes()) || !strings.Contains(out.String(), "internal error: a fault") {
		t.Errorf("exit code %d with %s", code, &out)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left") }

func TestLostOutputIsAnError(t *testing.T) {
	var stderr bytes.Buffer
	code := run(t.Context(), []string{"-", "--json"}, strings.NewReader("var x\nx >= 1"), fullDisk{}, &stderr)
	if code != 1 || !strings.Contains(stderr.String(), "no space left") {
		t.Errorf("exit code %d with %s", code, &stderr)
	}
}

func TestProgressAppearsLateAndLeavesNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var quick, slow strings.Builder
		p := startProgress(&quick)
		time.Sleep(progressInterval / 2)
		p.end()
		p = startProgress(&slow)
		p.observe(solver.Iteration{Number: 3, Gap: 0.5, DualInfeasibility: 0.01})
		time.Sleep(5 * progressInterval / 2)
		p.end()
		line := "iteration 3: gap 5.0e-01, infeasibility 1.0e-02, 1 s (Ctrl-C stops)"
		if want := line + "\r\r" + strings.Repeat(" ", len(line)) + "\r"; quick.Len() > 0 || !strings.HasSuffix(slow.String(), want) {
			t.Errorf("a quick solve shows %q, and a slow one %q", &quick, &slow)
		}
	})
}

func TestUnits(t *testing.T) {
	for text, want := range map[string]int64{
		"1000": 1000, "500MB": 500e6, "2GiB": 2 << 30, "2g": 2 << 30, "1.5 kb": 1500, "1e9": 1e9,
		"": 0, "0": 0, "-1G": 0, "GB": 0, "2 gigs": 0, "nan": 0,
	} {
		if got, err := parseBytes(text); got != want || (err == nil) != (want > 0) {
			t.Errorf("size %q is %d, %v", text, got, err)
		}
	}
	for text, want := range map[string]time.Duration{
		"2": 2 * time.Second, "0.25": 250 * time.Millisecond, "1h30m": 90 * time.Minute, "1e-12": 1, "1e30": 1 << 62,
		"": 0, "0": 0, "-1": 0, "-1s": 0, "nan": 0,
	} {
		if got, err := parseDuration(text); got != want || (err == nil) != (want > 0) {
			t.Errorf("time %q is %v, %v", text, got, err)
		}
	}
}
