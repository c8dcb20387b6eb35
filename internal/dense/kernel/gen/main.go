// Gen writes the amd64 assembly of package kernel. It is a module of its own, so that lmic does not
// depend on avo. Each kernel is described once, for vectors of any width.
package main

import (
	"github.com/mmcloughlin/avo/build"
)

func main() {
	build.Package("github.com/lmic-lang/lmic/internal/dense/kernel")
	for _, s := range []simd{newAVX2(), newAVX512()} {
		s.panel()
		s.triangle("solve", true)
		s.triangle("multiply", false)
		s.sweep()
		s.dot()
		s.axpy()
		s.dots()
		s.rotate()
		s.pack()
	}
	transpose()
	build.Generate()
}
