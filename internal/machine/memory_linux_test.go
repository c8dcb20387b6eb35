package machine

import (
	"testing"
	"testing/fstest"
)

func TestLinuxMemory(t *testing.T) {
	const meminfo = "MemTotal:  4000 kB\nMemAvailable:    3000 kB\n"
	for name, c := range map[string]struct {
		files map[string]string
		want  int64
	}{
		"nothing":   {nil, 0},
		"no limit":  {map[string]string{"proc/meminfo": meminfo, "sys/fs/cgroup/memory.max": "max\n"}, 3000 << 10},
		"version 1": {map[string]string{"proc/meminfo": meminfo, "sys/fs/cgroup/memory/memory.limit_in_bytes": "5000\n"}, 5000},
		"ulimit": {map[string]string{
			"proc/self/limits": "Max data size    unlimited  unlimited  bytes\nMax address space   1073741824  unlimited  bytes\n",
			"proc/self/status": "VmSize:\t  524288 kB\nVmData:\t  1000 kB\n",
		}, 512<<20 - heapArena},
		"parent group": {map[string]string{
			"proc/meminfo": meminfo, "proc/self/cgroup": "0::/a/b\n",
			"sys/fs/cgroup/a/memory.max": "7000\n", "sys/fs/cgroup/a/b/memory.max": "9000\n",
		}, 7000},
	} {
		root := fstest.MapFS{}
		for file, content := range c.files {
			root[file] = &fstest.MapFile{Data: []byte(content)}
		}
		if got, ok := linuxMemory(root); got != c.want || ok != (c.want > 0) {
			t.Errorf("%s: got %d, %v; want %d", name, got, ok, c.want)
		}
	}
}
