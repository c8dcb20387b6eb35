package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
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
	}
}

// pace sets the allowed growth, and has the next collection set it again.
func pace(percent int) {
	debug.SetGCPercent(percent)
	runtime.AddCleanup(new(*byte), func(struct{}) { pace(growth()) }, struct{}{})
}

// growth returns the percentage by which the heap that survived the last collection may grow.
func growth() int {
	heap := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}}
	metrics.Read(heap)
	live, traced := max(1, heap[0].Value.Uint64()), heap[1].Value.Uint64()
	return int(min(max(100*(headroom+traced)/live, leastPercent), mostPercent))
}
