package solver

import (
	"fmt"
	"math"

	"github.com/lmic-lang/lmic/internal/machine"
	"github.com/lmic-lang/lmic/solver/internal/cone"
)

const (
	// modestMemory fits on any machine, which then need not be asked.
	modestMemory = 128 << 20
	// hopelessRows is the number of rows from which the problem is not even cut into pieces.
	hopelessRows = 1 << 27

	// Arrays held for a block: the iterates, the best, the direction, the factors and the scratch.
	denseArrays, sparseArrays, vectorArrays = 18, 8, 40
	// resultArrays are X and Z as returned, and the scratch of their recheck.
	resultArrays = 3
	// variableArrays are the vectors as long as y, with those of the sparse analysis.
	variableArrays = 64
	// coefficientBytes are taken by one coefficient in its piece and in its map.
	coefficientBytes = 80
)

// Memory estimates the bytes that Solve needs for p, beyond p itself. It is 0 if p is malformed.
func Memory(p *Problem, o Options) int64 {
	if p.validate() != nil {
		return 0
	}
	bytes := p.leastMemory()
	if o.Method.classic() {
		bytes = max(bytes, float64(p.classicMemory()))
	} else if p.rows() < hopelessRows {
		bytes = newPlan(p, o.withDefaults()).memory(p)
	}
	return int64(min(bytes, math.MaxInt64/2))
}

func (p *Problem) rows() (n int64) {
	for _, b := range p.Blocks {
		n += int64(b.Size)
	}
	return n
}

// leastMemory is what any method needs: the result, and some vectors.
func (p *Problem) leastMemory() float64 {
	words := variableArrays * float64(len(p.B))
	for _, b := range p.Blocks {
		words += float64(b.Size) * float64(resultArrays*b.columns()+vectorArrays)
	}
	return 8 * words
}

func (pl *plan) memory(p *Problem) float64 {
	bytes := p.leastMemory() + pl.schurBytes(len(p.B))
	for _, pc := range pl.pieces {
		n := float64(pc.size())
		bytes += coefficientBytes * float64(len(pc.data))
		switch {
		case pc.pattern != nil && pl.first.matrices == cone.HKM:
			bytes += 8 * sparseArrays * n * n
		case pc.cone == Semidefinite:
			bytes += 8 * denseArrays * n * n
		case pc.cone == Free && !pl.first.split:
			bytes += 8 * n * (n + float64(len(p.B)))
		}
	}
	return bytes
}

// admit returns an error if that many bytes are more than the options or the machine allow.
func admit(bytes float64, o Options) error {
	limit, source := o.MemoryLimit, "the limit is %s"
	if limit == 0 {
		if bytes <= modestMemory {
			return nil
		}
		limit, source = machine.AvailableMemory(), "only %s is available"
	}
	if bytes <= float64(limit) {
		return nil
	}
	return fmt.Errorf("the problem needs about %s of memory, but "+source, formatBytes(bytes), formatBytes(float64(limit)))
}

func formatBytes(bytes float64) string {
	units := []string{"bytes", "kB", "MB", "GB", "TB", "PB", "EB"}
	for len(units) > 1 && bytes >= 999.5 {
		bytes, units = bytes/1000, units[1:]
	}
	return fmt.Sprintf("%.3g %s", bytes, units[0])
}
