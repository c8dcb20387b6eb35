package solver

import (
	"math"

	"github.com/lmic-lang/lmic/solver/internal/cone"
)

// start writes the starting point: y = 0, and X and Z multiples of the identity in equilibrated
// units, large enough to dominate a solution of the size that the data suggests.
func (f *form) start(at point, s *scaling) {
	sizeB := 0.0
	for i, b := range f.b {
		sizeB = max(sizeB, math.Abs(b)*s.vars[i])
	}
	var x, z []float64
	sizeC := 0.0
	norms := make([]float64, len(f.parts))
	for k, pt := range f.parts {
		entries, _ := pt.parts()
		for _, e := range entries {
			col := e.Row
			if pt.cone == Semidefinite {
				col = e.Col
			}
			v := e.Value * s.row(pt.origin[e.Row]) * s.row(pt.origin[col])
			if pt.cone == Nonnegative || pt.cone == Free {
				norms[k] = max(norms[k], math.Abs(v))
			} else {
				norms[k] = math.Hypot(norms[k], v)
			}
		}
		sizeC = max(sizeC, norms[k])
	}
	if sizeB == 0 {
		sizeB = 1
	}
	if sizeC == 0 {
		sizeC = 1
	}
	for _, pt := range f.parts {
		n := 1.0
		if pt.cone == Semidefinite {
			n = float64(pt.size())
		}
		xi := 10 * sizeB * math.Pow(n, 0.5)
		eta := 10 * sizeC
		for _, row := range pt.origin[:pt.member.Degree()] {
			d := s.row(row)
			x, z = append(x, xi*d*d), append(z, eta/(d*d))
		}
	}
	f.cones.Diagonal(cone.Primal, at.x, x)
	f.cones.Diagonal(cone.Dual, at.z, z)
}

func (s *scaling) row(at place) float64 { return s.rows[at.block][at.row] }
