package machine

import "golang.org/x/sys/unix"

// systemMemory returns all physical memory, since the system compresses whatever is in the way.
func systemMemory() (int64, bool) {
	size, err := unix.SysctlUint64("hw.memsize")
	return int64(size), err == nil
}
