package document

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/value"
)

// digits is how many significant digits are shown: what the default tolerance of 1e-8 supports.
const digits = 7

// Number returns x to seven significant digits.
func Number(x float64) string { return Rounded(x, digits) }

// Rounded returns x to n significant digits, and zero without a sign.
func Rounded(x float64, n int) string {
	if x == 0 {
		return "0"
	}
	return strconv.FormatFloat(x, 'g', n, 64)
}

// cells returns the entries of m in one common notation.
func cells(m *value.Matrix) [][]string {
	notation := notationFor(slices.Concat(m.Re, m.Im), smallestTelling(m))
	rows := make([][]string, m.Rows)
	for k := range m.Re {
		rows[k/m.Cols] = append(rows[k/m.Cols], entry(m, k, notation))
	}
	return rows
}

// smallestTelling returns the size of the smallest entry that must not be shown as zero, or +Inf. These are the
// largest of each row and, since they decide whether it is definite, the diagonal of a square matrix. What is
// within rounding of zero beside the largest entry does not count.
func smallestTelling(m *value.Matrix) float64 {
	const rounding = 1e-14
	rows := make([]float64, m.Rows)
	var diagonal []float64
	for k, re := range m.Re {
		size, i := math.Abs(re), k/m.Cols
		if m.Im != nil {
			size = max(size, math.Abs(m.Im[k]))
		}
		if rows[i] = max(rows[i], size); m.Rows == m.Cols && k%m.Cols == i {
			diagonal = append(diagonal, size)
		}
	}
	smallest, noise := math.Inf(1), rounding*slices.Max(rows)
	for _, size := range slices.Concat(rows, diagonal) {
		if size > noise {
			smallest = min(smallest, size)
		}
	}
	return smallest
}

func entry(m *value.Matrix, k int, notation func(float64) string) string {
	switch {
	case m.Im == nil:
		return notation(m.Re[k])
	case m.Im[k] < 0:
		return notation(m.Re[k]) + " - " + notation(-m.Im[k]) + "i"
	}
	return notation(m.Re[k]) + " + " + notation(m.Im[k]) + "i"
}

// notationFor chooses how to write a set of numbers that stand together: with as few decimals as
// write them all exactly, else with the decimals that give the largest its seven digits, and with
// exponents if the largest is too large or too small for that. An exact zero is always "0".
// If a number of the size telling would round to zero, those that do get exponents of their own.
func notationFor(numbers []float64, telling float64) func(float64) string {
	const smallestFixed, largestFixed = 1e-2, 1e5
	largest := 0.0
	for _, x := range numbers {
		largest = max(largest, math.Abs(x))
	}
	verb, decimals := byte('e'), digits-1
	if largest >= smallestFixed && largest < largestFixed {
		verb, decimals = 'f', min(digits-1, digits-1-int(math.Floor(math.Log10(largest))))
		for fewer := range decimals {
			scale := math.Pow10(fewer)
			if !slices.ContainsFunc(numbers, func(x float64) bool { return math.Round(x*scale)/scale != x }) {
				decimals = fewer
				break
			}
		}
	}
	return func(x float64) string {
		switch lost := math.Pow10(-decimals) / 2; {
		case x == 0:
			return "0"
		case verb == 'e' || math.Abs(x) > lost:
		case telling <= lost:
			return strconv.FormatFloat(x, 'e', 2, 64)
		default:
			x = 0 // not -0.000000
		}
		return strconv.FormatFloat(x, verb, decimals, 64)
	}
}

// summary describes a matrix in a line: by its eigenvalues if it is symmetric, else by its entries.
func summary(m *value.Matrix) string {
	const largestSpectrum = 500 // beyond this order the eigenvalues would keep the reader waiting
	shape := fmt.Sprintf("%d×%d", m.Rows, m.Cols)
	if m.Im != nil {
		largest := 0.0
		for k, re := range m.Re {
			largest = max(largest, math.Hypot(re, m.Im[k]))
		}
		return fmt.Sprintf("%s complex, entries of modulus up to %s", shape, Number(largest))
	}
	a := dense.Over(m.Rows, m.Cols, m.Re)
	if m.Rows == m.Cols && m.Rows <= largestSpectrum {
		if t := a.Transpose(); slices.Equal(t.Data, m.Re) {
			if values, ok := dense.Threads(1).SymEigenvalues(t); ok {
				return fmt.Sprintf("%s symmetric, eigenvalues from %s to %s", shape, Number(values[0]), Number(values[m.Rows-1]))
			}
		}
	}
	return fmt.Sprintf("%s, entries from %s to %s", shape, Number(slices.Min(m.Re)), Number(slices.Max(m.Re)))
}
