//go:build !linux || !cgo

package libc

func restartWithOneArena() {}
