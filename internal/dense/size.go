package dense

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Epsilon is the distance from 1 to the next float64.
const Epsilon = 0x1p-52

// Norm returns √(x'x), with no guard against overflow.
func Norm(x []float64) float64 { return math.Sqrt(Dot(x, x)) }

// MaxAbs returns the largest |xᵢ|, or 0 if x is empty. It is finite only if all of x is.
func MaxAbs(x []float64) float64 { return floats.Norm(x, math.Inf(1)) }

// Abs returns a new matrix of the absolute values of a.
func Abs(a Matrix) Matrix {
	a = a.Clone()
	for i, v := range a.Data {
		a.Data[i] = math.Abs(v)
	}
	return a
}

// Finite reports whether a holds no NaN and no infinity.
func Finite(a Matrix) bool {
	for i := range a.Rows {
		for _, v := range a.Row(i) {
			if !(math.Abs(v) <= math.MaxFloat64) {
				return false
			}
		}
	}
	return true
}

// Nonzeros returns the number of entries of a that are not zero.
func Nonzeros(a Matrix) (count int) {
	for i := range a.Rows {
		for _, v := range a.Row(i) {
			if v != 0 {
				count++
			}
		}
	}
	return count
}
