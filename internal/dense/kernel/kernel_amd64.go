package kernel

import "golang.org/x/sys/cpu"

func best() Set {
	switch x := &cpu.X86; {
	case !x.HasAVX2 || !x.HasFMA:
		return Portable
	case x.HasAVX512F && x.HasAVX512DQ && x.HasAVX512VL:
		return AVX512
	}
	return AVX2
}

// Available returns the instruction sets that the processor has.
func Available() []Set {
	sets := []Set{Portable}
	for s := AVX2; s <= best(); s++ {
		sets = append(sets, s)
	}
	return sets
}

//go:noescape
func panelAVX2(p *Panel)

//go:noescape
func panelAVX512(p *Panel)

//go:noescape
func solveAVX2(t *Triangle)

//go:noescape
func solveAVX512(t *Triangle)

//go:noescape
func multiplyAVX2(t *Triangle)

//go:noescape
func multiplyAVX512(t *Triangle)

//go:noescape
func sweepAVX2(s *Sweep)

//go:noescape
func sweepAVX512(s *Sweep)

//go:noescape
func dotAVX2(x, y []float64) float64

//go:noescape
func dotAVX512(x, y []float64) float64

//go:noescape
func axpyAVX2(alpha float64, x, y []float64)

//go:noescape
func axpyAVX512(alpha float64, x, y []float64)

//go:noescape
func dotsAVX2(alpha float64, a *float64, stride int, x, y []float64)

//go:noescape
func dotsAVX512(alpha float64, a *float64, stride int, x, y []float64)

//go:noescape
func rotateAVX2(strip *float64, chain []Rotation)

//go:noescape
func rotateAVX512(strip *float64, chain []Rotation)

//go:noescape
func packAVX2(dst *float64, w int, src *float64, srcRow, rows, cols int)

//go:noescape
func packAVX512(dst *float64, w int, src *float64, srcRow, rows, cols int)

//go:noescape
func bandAVX2(alpha float64, a *float64, stride, n int, x, y *float64)

//go:noescape
func bandAVX512(alpha float64, a *float64, stride, n int, x, y *float64)

// The transpositions need rows and cols to be multiples of 4.

//go:noescape
func transposeAVX2(dst *float64, dstRow int, src *float64, srcRow, rows, cols int)

//go:noescape
func swapAVX2(a, mirror *float64, stride, rows, cols int)

//go:noescape
func averageAVX2(a, mirror *float64, stride, rows, cols int)

//go:noescape
func singleDotsAVX2(alpha float64, a *float32, stride int, x []float64, y *float64)

//go:noescape
func singleAxpysAVX2(a *float32, stride int, x *float64, y []float64)
