package dense

import (
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

func TestForCallsEachIndexOnceWithExclusiveWorkers(t *testing.T) {
	var callers sync.WaitGroup
	for threads := range Threads(5) {
		callers.Go(func() {
			for n := range 200 {
				calls, busy := make([]int, n), make([]atomic.Bool, max(threads, 1))
				threads.For(n, func(worker, i int) {
					if busy[worker].Swap(true) {
						t.Errorf("worker %d makes two calls at once", worker)
					}
					Threads(2).For(2, func(int, int) {})
					calls[i]++
					busy[worker].Store(false)
				})
				for i, count := range calls {
					if count != 1 {
						t.Errorf("index %d of %d had %d calls", i, n, count)
					}
				}
			}
		})
	}
	callers.Wait()
}

func TestForRaisesAWorkersPanicInTheCaller(t *testing.T) {
	for culprit := range 4 {
		func() {
			defer func() {
				if p := recover(); p != "broken" {
					t.Errorf("recovered %v", p)
				}
			}()
			Threads(4).For(4, func(_, i int) {
				if time.Sleep(time.Millisecond); i == culprit {
					panic("broken")
				}
			})
		}()
	}
}
