//go:build linux && cgo

package libc

import (
	"math"
	"os"
	"syscall"
)

// threadStack is ample for a thread, since goroutines have stacks of their own.
const threadStack = 1 << 20

func restartWithOneArena() {
	const setting = "MALLOC_ARENA_MAX"
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur == math.MaxUint64 {
		return
	}
	if _, chosen := os.LookupEnv(setting); chosen {
		return
	}
	var stack syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_STACK, &stack) == nil && stack.Cur > threadStack {
		stack.Cur = threadStack
		_ = syscall.Setrlimit(syscall.RLIMIT_STACK, &stack) // a saving that we can do without
	}
	if self, err := os.Executable(); err == nil {
		_ = syscall.Exec(self, os.Args, append(os.Environ(), setting+"=1")) // if it fails, go on as we are
	}
}
