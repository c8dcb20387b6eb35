//go:build !amd64 || purego

package kron

func addColumns(dst []float64, s *[lanes]outer, c columns) { addColumnsGo(dst, s, c) }
