//go:build !linux && !darwin && !windows

package machine

func systemMemory() (int64, bool) { return 0, false }
