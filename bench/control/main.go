// Control times lmic on the control LMIs in this folder, with random dense plants, and prints two
// Markdown tables: a race against csdp, sdpa and dsdp5, and the growth of time and memory with the
// number of states on the KYP path.
//
//	go run ./bench/control -plot docs/scaling.svg
//
// Each time is that of the whole process. lmic starts from the model text, and the peers from its
// export in SDPA format, each with its better thread setting.
package main

import (
	"embed"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/lmic-lang/lmic/bench/internal/contest"
)

//go:embed *.lmi
var models embed.FS

// sizes is a flag that holds numbers of states.
type sizes []int

func (s *sizes) String() string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(*s), "[]"), " ", ",")
}

func (s *sizes) Set(text string) error {
	*s = nil
	for field := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' }) {
		n, err := strconv.Atoi(field)
		if err != nil || n < 1 {
			return fmt.Errorf("%q is not a number of states", field)
		}
		*s = append(*s, n)
	}
	return nil
}

func main() {
	raced, scaled := sizes{20, 30, 50}, sizes{50, 100, 200, 300, 500}
	flag.Var(&raced, "race", "the `states` at which to race the peers, with commas; empty for none")
	flag.Var(&scaled, "scale", "the `states` at which to measure the KYP path, with commas; empty for none")
	lmic := flag.String("lmic", "", "the `path` of the command; by default it is built")
	limit := flag.Duration("limit", 2*time.Minute, "the longest that one run may take")
	repeats := flag.Int("repeats", 3, "a run of under a second is the best of so many")
	seed := flag.Uint64("seed", 1, "of the random plants")
	figure := flag.String("plot", "", "draw time against states in this `file` (.svg, .png or .pdf)")
	flag.Parse()
	log.SetFlags(0)
	c, err := contest.New(*lmic, *limit, *repeats)
	if err != nil {
		log.Fatal(err)
	}
	b := &bench{Contest: c, seed: *seed, ours: curves{}, peers: curves{}}
	if err := errors.Join(b.run(raced, scaled, *figure), os.RemoveAll(c.Scratch)); err != nil {
		log.Fatal(err)
	}
}

// bench is a contest with what it has measured so far.
type bench struct {
	*contest.Contest
	seed        uint64
	ours, peers curves
}

func (b *bench) run(raced, scaled sizes, figure string) error {
	if err := os.CopyFS(b.Scratch, models); err != nil {
		return err
	}
	if len(raced) > 0 {
		if err := b.race(raced); err != nil {
			return err
		}
	}
	if len(scaled) > 0 {
		if err := b.scale(scaled); err != nil {
			return err
		}
	}
	if figure == "" {
		return nil
	}
	return draw(figure, b.ours, b.peers)
}

// arguments returns those that name a model with its plant, which it writes on first use.
func (b *bench) arguments(model string, states int) ([]string, error) {
	data := filepath.Join(b.Scratch, fmt.Sprintf("plant%d.json", states))
	_, err := os.Stat(data)
	if errors.Is(err, os.ErrNotExist) {
		err = writePlant(data, states, b.seed)
	}
	return []string{filepath.Join(b.Scratch, model+".lmi"), "--data", data}, err
}

// solve times lmic. A run without a verdict is an error, so that no table holds the time of a failure.
func (b *bench) solve(model string, states int) (contest.Run, error) {
	args, err := b.arguments(model, states)
	if err != nil {
		return contest.Run{}, err
	}
	run, answer, err := b.Solve(args...)
	if err == nil && answer.Status != "optimal" && answer.Status != "feasible" {
		err = fmt.Errorf("%s with %d states: %s", model, states, answer.Status)
	}
	b.ours.add(model, states, run.Seconds)
	return run, err
}
