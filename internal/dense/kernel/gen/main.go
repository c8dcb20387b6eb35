// Gen writes the amd64 assembly of package kernel. It is a module of its own, so that lmic does not
// depend on avo. Each kernel is described once, for vectors of any width.
package main

import (
	"log"
	"os"

	"github.com/mmcloughlin/avo/build"
)

func main() {
	// The declarations of the functions are read from the other module.
	if err := os.Chdir(".."); err != nil {
		log.Fatal(err)
	}
	build.Package(".")
	avx2 := newAVX2()
	for _, s := range []simd{avx2, newAVX512()} {
		s.panel()
		s.triangle("solve", true)
		s.triangle("multiply", false)
		s.sweep()
		s.dot()
		s.axpy()
		s.dots()
		s.band()
		s.rotate()
		s.pack()
	}
	avx2.singleDots()
	avx2.singleAxpys()
	avx2.transpose()
	avx2.exchange("swap", false)
	avx2.exchange("average", true)
	build.Generate()
}
