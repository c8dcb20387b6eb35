package main

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/lmic-lang/lmic/solver"
)

// progressInterval is the time before the progress line first appears, and between its updates.
const progressInterval = 500 * time.Millisecond

// progress is a line that rewrites itself on a terminal while a solve runs.
type progress struct {
	mu    sync.Mutex
	w     io.Writer
	start time.Time
	timer *time.Timer
	state string
	shown int // the width of the line on the screen
	ended bool
}

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

func startProgress(w io.Writer) *progress {
	p := &progress{w: w, start: time.Now(), state: "preparing"}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.timer = time.AfterFunc(progressInterval, func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		if !p.ended {
			p.show(fmt.Sprintf("%s, %.0f s (Ctrl-C stops)", p.state, time.Since(p.start).Seconds()))
			p.timer.Reset(progressInterval)
		}
	})
	return p
}

func (p *progress) observe(it solver.Iteration) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.state = fmt.Sprintf("iteration %d: gap %.1e, infeasibility %.1e",
		it.Number, it.Gap, max(it.PrimalInfeasibility, it.DualInfeasibility))
}

// end wipes the line.
func (p *progress) end() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.ended = true
	p.timer.Stop()
	if p.shown > 0 {
		p.show("")
	}
}

// show overwrites the line with spaces rather than an escape code, which not every terminal knows.
func (p *progress) show(line string) {
	_, _ = fmt.Fprintf(p.w, "\r%-*s\r", p.shown, line) // progress that cannot be shown is no failure
	p.shown = len(line)
}
