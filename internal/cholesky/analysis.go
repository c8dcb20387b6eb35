package cholesky

// Analysis is the order and the shape of the factor for one pattern. It is never changed.
type Analysis struct {
	// Entries counts the entries of L, and Flops the operations of one factorisation, both with the
	// zeros that are stored to make supernodes wider.
	Entries int64
	Flops   float64
	// Bytes is about the memory that a Factor takes.
	Bytes int64

	pattern Pattern
	graph   ordered
	shapes  []shape
}

// shape is a supernode: the columns [first, first+width) of L, with height rows from first down.
type shape struct{ first, width, height int }

func (s shape) end() int { return s.first + s.width }

func (s shape) entries() int64 { return int64(s.width) * int64(2*s.height-s.width+1) / 2 }

// flops is the sum of the squared lengths of the columns.
func (s shape) flops() float64 {
	squares := func(n float64) float64 { return n * (n + 1) * (2*n + 1) / 6 }
	return squares(float64(s.height)) - squares(float64(s.height-s.width))
}

// Analyze chooses the order for a pattern, which it keeps: the caller must not change it.
func Analyze(p Pattern) *Analysis {
	order := minimumDegree(p.graph())
	a := &Analysis{pattern: p, graph: newOrdered(p.graph(), order).postordered()}
	parent := a.graph.eliminationTree()
	a.shapes = supernodes(parent, a.graph.columnCounts(parent))

	const bytesPerEntry, bytesPerRow, bytesPerColumn = 8, 8, 160
	a.Bytes = bytesPerEntry*int64(len(p.Rows)) + bytesPerColumn*int64(p.order())
	for _, s := range a.shapes {
		a.Entries += s.entries()
		a.Flops += s.flops()
		a.Bytes += int64(s.height) * (bytesPerEntry*int64(s.width) + bytesPerRow)
	}
	return a
}

// supernodes cuts the columns into runs with the same rows, and joins a run to its parent where the
// zeros that this stores cost less than handling the two apart.
func supernodes(parent, count []int32) []shape {
	var shapes []shape
	var needed int64 // the entries of the last shape that are not padding
	for j := 0; j < len(parent); {
		run := shape{first: j, width: 1, height: int(count[j])}
		for j++; j < len(parent) && int(parent[j-1]) == j && count[j] == count[j-1]-1; j++ {
			run.width++
		}
		if run.first > 0 && parent[run.first-1] != none && int(parent[run.first-1]) < run.end() {
			child := &shapes[len(shapes)-1]
			joined := shape{child.first, child.width + run.width, child.width + run.height}
			if float64(needed+run.entries()) >= leastDensity(joined.width)*float64(joined.entries()) {
				*child, needed = joined, needed+run.entries()
				continue
			}
		}
		shapes, needed = append(shapes, run), run.entries()
	}
	return shapes
}

// leastDensity is the share of a supernode's entries that must be needed. The narrower it is, the
// more of its time is overhead, which padding saves.
func leastDensity(width int) float64 {
	switch {
	case width <= 16:
		return 0.6
	case width <= 48:
		return 0.85
	}
	return 0.95
}
