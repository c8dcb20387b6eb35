package main

import (
	"bufio"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"
)

//go:embed peer.py
var peerScript string

// peer is a Python process that times OpenBLAS on request, so that the two sides take turns.
type peer struct {
	command  *exec.Cmd
	requests io.WriteCloser
	answers  *bufio.Scanner
	version  string
}

func startPeer(python string, threads int) (*peer, error) {
	command := exec.Command(python, "-u", "-c", peerScript)
	// Settings such as OPENBLAS_CORETYPE would keep OpenBLAS from choosing its best kernels.
	command.Env = slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "OPENBLAS_") })
	command.Env = append(command.Env, fmt.Sprint("OPENBLAS_NUM_THREADS=", threads))
	command.Stderr = os.Stderr
	requests, inErr := command.StdinPipe()
	answers, outErr := command.StdoutPipe()
	if err := errors.Join(inErr, outErr, command.Start()); err != nil {
		return nil, err
	}
	p := &peer{command: command, requests: requests, answers: bufio.NewScanner(answers)}
	if !p.answers.Scan() {
		return nil, errors.Join(fmt.Errorf("%s needs SciPy on OpenBLAS", python), p.stop())
	}
	p.version = p.answers.Text()
	return p, nil
}

// measure returns the seconds of the fastest call.
func (p *peer) measure(name string, n int, budget time.Duration) (float64, error) {
	if _, err := fmt.Fprintln(p.requests, name, n, budget.Seconds(), minCalls); err != nil {
		return 0, err
	}
	if !p.answers.Scan() {
		return 0, fmt.Errorf("OpenBLAS gave no time for %s at n = %d", name, n)
	}
	return strconv.ParseFloat(p.answers.Text(), 64)
}

func (p *peer) stop() error { return errors.Join(p.requests.Close(), p.command.Wait()) }
