package schur

import "github.com/lmic-lang/lmic/internal/dense"

const (
	// leastRounded is the number of packed entries from which they no longer fit in the near caches.
	leastRounded = 1 << 19
	// roundedDensity is the share of nonzeros from which a copy fits in the memory that the solver
	// reckons for each coefficient.
	roundedDensity = 1.0 / 3
)

// Rounded returns a map whose Apply and Adjoint read the dense constraint matrices of a in single
// precision, if that is faster. Otherwise it returns a and false.
func Rounded(a Map) (Map, bool) {
	s, ok := a.(*semidefinite)
	if !ok || !dense.SinglePays() {
		return a, false
	}
	if entries := len(s.packed.Data); entries < leastRounded || float64(s.nonzeros) < roundedDensity*float64(entries) {
		return a, false
	}
	rounded := *s
	rounded.single = s.Threads.Round(s.packed)
	return &rounded, true
}

// multiplyPacked overwrites y with op(packed)·x.
func (s *semidefinite) multiplyPacked(op dense.Op, x, y []float64) {
	if s.single != nil {
		s.Threads.MulSingle(op, s.single, x, y)
	} else {
		s.Threads.Gemv(op, 1, s.packed, x, 0, y)
	}
}
