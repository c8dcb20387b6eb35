//go:build !purego

package kron

import "golang.org/x/sys/cpu"

func addColumns(dst []float64, s *[lanes]outer, c columns) {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		addColumnsAVX2(dst, s, c)
	} else {
		addColumnsGo(dst, s, c)
	}
}

//go:noescape
func addColumnsAVX2(dst []float64, s *[lanes]outer, c columns)
