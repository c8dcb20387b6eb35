package machine

import (
	"io/fs"
	"os"
	"path"
	"strconv"
	"strings"
)

// heapArena is the step in which the Go runtime takes address space.
const heapArena = 64 << 20

func systemMemory() (int64, bool) { return linuxMemory(os.DirFS("/")) }

// linuxMemory returns the least of the kernel's estimate of available memory, the limits of the
// process's control group and of those above it, and what is left under its resource limits.
func linuxMemory(root fs.FS) (available int64, ok bool) {
	lower := func(bytes int64, known bool) {
		if known && (!ok || bytes < available) {
			available, ok = max(0, bytes), true
		}
	}
	kilobytes, known := numberAfter(root, "proc/meminfo", "MemAvailable:")
	lower(kilobytes<<10, known)
	lower(numberAfter(root, "sys/fs/cgroup/memory/memory.limit_in_bytes", ""))
	lower(numberAfter(root, "sys/fs/cgroup/memory.max", ""))
	for group := wordAfter(root, "proc/self/cgroup", "0::"); len(group) > 1; group = path.Dir(group) {
		lower(numberAfter(root, path.Join("sys/fs/cgroup", group, "memory.max"), ""))
	}
	for resource, use := range map[string]string{"Max address space": "VmSize:", "Max data size": "VmData:"} {
		limit, limited := numberAfter(root, "proc/self/limits", resource)
		kilobytes, _ := numberAfter(root, "proc/self/status", use)
		lower(limit-kilobytes<<10-heapArena, limited)
	}
	return available, ok
}

// wordAfter returns the first word after the prefix of a line of the file, or "".
func wordAfter(root fs.FS, file, prefix string) string {
	content, err := fs.ReadFile(root, file)
	if err != nil {
		return ""
	}
	for line := range strings.Lines(string(content)) {
		if rest, ok := strings.CutPrefix(line, prefix); ok {
			word, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
			return word
		}
	}
	return ""
}

func numberAfter(root fs.FS, file, prefix string) (int64, bool) {
	n, err := strconv.ParseInt(wordAfter(root, file, prefix), 10, 64)
	return n, err == nil
}
