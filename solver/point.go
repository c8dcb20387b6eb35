package solver

import (
	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/solver/internal/cone"
)

// point is an iterate or a direction.
type point struct{ x, y, z []float64 }

func (f *form) newPoint() point {
	return point{make([]float64, f.cones.Len(cone.Primal)), make([]float64, len(f.b)), make([]float64, f.cones.Len(cone.Dual))}
}

// add computes p += alpha·q.
func (p point) add(alpha float64, q point) {
	dense.Axpy(alpha, q.x, p.x)
	dense.Axpy(alpha, q.y, p.y)
	dense.Axpy(alpha, q.z, p.z)
}

func (p point) scale(alpha float64) {
	scaleBy(alpha, p.x)
	scaleBy(alpha, p.y)
	scaleBy(alpha, p.z)
}
