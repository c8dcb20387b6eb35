//go:build linux && cgo

package libc

import (
	"math"
	"os"
	"syscall"
)

func restartWithOneArena() {
	const setting = "MALLOC_ARENA_MAX"
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur == math.MaxUint64 {
		return
	}
	if _, chosen := os.LookupEnv(setting); chosen {
		return
	}
	if self, err := os.Executable(); err == nil {
		_ = syscall.Exec(self, os.Args, append(os.Environ(), setting+"=1")) // if it fails, go on as we are
	}
}
