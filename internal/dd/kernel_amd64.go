//go:build !purego

package dd

import "golang.org/x/sys/cpu"

//go:generate go run -C gen . -out ../multiply_amd64.s

//go:noescape
func multiplyAVX512(p *panel)

//go:noescape
func multiplyAVX2(p *panel)

func (p *panel) multiply() {
	switch {
	case cpu.X86.HasAVX512F:
		multiplyAVX512(p)
	case cpu.X86.HasAVX2 && cpu.X86.HasFMA:
		multiplyAVX2(p)
	default:
		multiplyPortable(p)
	}
}
