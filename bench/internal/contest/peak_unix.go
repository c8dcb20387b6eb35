//go:build unix

package contest

import (
	"os"
	"runtime"
	"syscall"
)

// peakBytes is never below the few megabytes of this process, from which the child starts.
func peakBytes(p *os.ProcessState) int64 {
	peak := int64(p.SysUsage().(*syscall.Rusage).Maxrss) //nolint:unconvert // 32 bits on some systems
	if runtime.GOOS == "darwin" {
		return peak
	}
	return peak << 10
}
