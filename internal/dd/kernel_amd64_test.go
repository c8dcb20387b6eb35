//go:build !purego

package dd

import (
	"testing"

	"golang.org/x/sys/cpu"
)

func TestNarrowerKernels(t *testing.T) {
	saved := cpu.X86
	defer func() { cpu.X86 = saved }()
	cpu.X86.HasAVX512F = false
	t.Run("without AVX-512", TestGemmKeepsItsErrorBound)
	cpu.X86.HasAVX2 = false
	t.Run("without AVX2", TestGemmKeepsItsErrorBound)
}
