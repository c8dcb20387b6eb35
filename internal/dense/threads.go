package dense

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// Threads is the number of threads that a kernel may use. Results repeat exactly for a given number.
type Threads int

const (
	// linger is how long a thread polls before it sleeps. Waking one takes about as long, and the
	// parallel loops of an iteration follow each other closely.
	linger = 100 * time.Microsecond
	// flopsPerThread is the work that repays handing it to another core.
	flopsPerThread = 2 << 20
)

// worth returns how many of the threads a job of so many operations can keep busy.
func (t Threads) worth(flops float64) Threads {
	return Threads(max(1, min(float64(t), flops/flopsPerThread)))
}

// For calls f(worker, i) for 0 ≤ i < n, with worker < max(t, 1), and waits. One worker makes one call
// at a time, and takes the lowest i that is left. Which worker gets which i varies from run to run,
// so worker should select nothing but scratch space. A panic in f is raised again in the caller.
func (t Threads) For(n int, f func(worker, i int)) {
	workers := min(int(t), n)
	if workers > 1 {
		workers = min(workers, runtime.GOMAXPROCS(0))
	}
	if workers <= 1 {
		for i := range n {
			f(0, i)
		}
		return
	}
	l := &loop{body: f, n: int64(n), workers: int64(workers)}
	l.left.Store(l.n)
	l.finished.Add(1)
	helpers.recruit(l)
	l.work(0)
	helpers.offer.CompareAndSwap(l, nil)
	if !poll(func() bool { return l.left.Load() == 0 }) {
		l.finished.Wait()
	}
	if p := l.failure.Load(); p != nil {
		panic(*p)
	}
}

// loop is one call of For. The caller works on it too, and never waits for a helper to arrive.
type loop struct {
	body       func(worker, i int)
	n, workers int64

	joined, taken, left atomic.Int64
	finished            sync.WaitGroup
	failure             atomic.Pointer[any] // the value of the first panic
}

func (l *loop) work(worker int) {
	for i := l.taken.Add(1) - 1; i < l.n; i = l.taken.Add(1) - 1 {
		if l.failure.Load() == nil {
			l.call(worker, int(i))
		}
		if l.left.Add(-1) == 0 {
			l.finished.Done()
		}
	}
}

func (l *loop) call(worker, i int) {
	defer func() {
		if p := recover(); p != nil {
			l.fail(p)
		}
	}()
	l.body(worker, i)
}

func (l *loop) fail(p any) { l.failure.CompareAndSwap(nil, &p) }

// crew is the goroutines that have finished a loop and linger for another. It affects only who does
// the work, so concurrent solves can share it.
type crew struct {
	idle  atomic.Int64
	offer atomic.Pointer[loop]
}

var helpers crew

// recruit offers l to the idle helpers, and starts as many more as it needs.
func (c *crew) recruit(l *loop) {
	c.offer.Store(l)
	missing := l.workers - 1 - c.idle.Load()
	for range missing {
		go c.help(l)
	}
	if missing > 0 {
		// The runtime holds the newest goroutine back for the current thread. Let it hold this one.
		go func() {}()
	}
}

func (c *crew) help(l *loop) {
	for {
		if worker := l.joined.Add(1); worker < l.workers {
			l.work(int(worker))
		}
		c.idle.Add(1)
		found := poll(func() bool {
			l = c.offer.Load()
			return l != nil && l.joined.Load()+1 < l.workers
		})
		c.idle.Add(-1)
		if !found {
			return
		}
	}
}

// poll reports whether ready comes true within the time to linger.
func poll(ready func() bool) bool {
	for start := time.Now(); !ready(); {
		if time.Since(start) > linger {
			return false
		}
	}
	return true
}
