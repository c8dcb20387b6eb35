package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"

	"github.com/lmic-lang/lmic/internal/machine"
)

// The garbage collector's default lets the heap double, which suits neither end of lmic's range:
// a small solve would pause to free a few megabytes, and a large one would take twice the memory
// of its Schur matrix. So the heap may grow by a fixed headroom, or by a tenth, or by the part of
// it that holds pointers, which is what a collection has to trace.
const (
	headroom     = 16 << 20
	leastPercent = 10
	mostPercent  = 400 // the first collection comes at 4 MiB times this percentage
)

// paceCollector sets that policy for the whole process, unless the user has set GOGC.
func paceCollector() {
	if os.Getenv("GOGC") == "" {
		pace(mostPercent)
		afterCollection(boundHeap)
	}
}

func afterCollection(f func()) { runtime.AddCleanup(new(*byte), func(struct{}) { f() }, struct{}{}) }

// boundHeap has the collector work harder as the free memory runs out, so that garbage does not end a run
// whose live data fits. It waits for the first collection, which a small solve never reaches.
func boundHeap() {
	if os.Getenv("GOMEMLIMIT") == "" {
		taken := []metrics.Sample{{Name: "/memory/classes/total:bytes"}}
		metrics.Read(taken)
		debug.SetMemoryLimit(int64(taken[0].Value.Uint64()) + machine.AvailableMemory())
	}
}

// pace sets the allowed growth, and has the next collection set it again.
func pace(percent int) {
	debug.SetGCPercent(percent)
	afterCollection(func() { pace(growth()) })
}

// growth returns the percentage by which the heap that survived the last collection may grow.
func growth() int {
	heap := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}}
	metrics.Read(heap)
	live, traced := max(1, heap[0].Value.Uint64()), heap[1].Value.Uint64()
	return int(min(max(100*(headroom+traced)/live, leastPercent), mostPercent))
}
