package machine

import (
	"io/fs"
	"os"
	"path"
	"strconv"
	"strings"
)

func systemMemory() (int64, bool) { return linuxMemory(os.DirFS("/")) }

// linuxMemory returns the kernel's estimate of available memory, or the limit of the process's
// control group or of one above it if that is less.
func linuxMemory(root fs.FS) (int64, bool) {
	kilobytes, ok := numberAfter(root, "proc/meminfo", "MemAvailable:")
	available := kilobytes << 10
	lower := func(file string) {
		if limit, limited := numberAfter(root, file, ""); limited && (!ok || limit < available) {
			available, ok = limit, true
		}
	}
	lower("sys/fs/cgroup/memory/memory.limit_in_bytes")
	lower("sys/fs/cgroup/memory.max")
	for group := wordAfter(root, "proc/self/cgroup", "0::"); len(group) > 1; group = path.Dir(group) {
		lower(path.Join("sys/fs/cgroup", group, "memory.max"))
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
