package sweep

import (
	"cmp"
	"context"
	"runtime"
	"sync"

	"github.com/lmic-lang/lmic/internal/machine"
	"github.com/lmic-lang/lmic/internal/result"
	"github.com/lmic-lang/lmic/internal/value"
	"github.com/lmic-lang/lmic/solver"
)

// Row is the outcome at one point.
type Row struct {
	Index  int // in the whole grid, from 1
	Params value.Record
	Result *result.Result
}

// Solver compiles and solves the model with some of its params set.
type Solver func(ctx context.Context, params value.Record) (*result.Result, error)

// Share returns how many points to solve at a time, and the options of each, with its share of the
// threads and the memory. It looks at the grid and not at a shard, so shards repeat the whole exactly.
func (g Grid) Share(o solver.Options) (workers int, each solver.Options) {
	threads, memory := cmp.Or(o.Threads, runtime.GOMAXPROCS(0)), cmp.Or(o.MemoryLimit, machine.AvailableMemory())
	workers = min(threads, g.Size())
	o.Threads, o.MemoryLimit = threads/workers, max(1, memory/int64(workers))
	return workers, o
}

// Run solves the points of a shard, so many at a time, and gives emit each row as it finishes, one
// at a time. A point that fails is a row with its error. Only cancellation or an error from emit
// ends the sweep early, and a point that cancellation cuts short has no row.
func (g Grid) Run(ctx context.Context, shard Shard, workers int, solve Solver, emit func(Row) error) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	indices, rows := make(chan int), make(chan Row)
	go func() {
		defer close(indices)
		for index, size := shard.K, g.Size(); index <= size && ctx.Err() == nil; index += shard.N {
			indices <- index
		}
	}()
	var solving sync.WaitGroup
	for range workers {
		solving.Go(func() {
			for index := range indices {
				row := Row{Index: index, Params: g.At(index)}
				var err error
				if row.Result, err = solve(ctx, row.Params); err != nil {
					row.Result = result.Failure(err)
				}
				if ctx.Err() == nil {
					rows <- row
				}
			}
		})
	}
	go func() {
		solving.Wait()
		close(rows)
	}()
	for row := range rows {
		if err := emit(row); err != nil {
			cancel(err)
		}
	}
	return context.Cause(ctx)
}
