package text

import (
	"bytes"
	"errors"
	"math"
	"strconv"
)

// LongestNumber is more than the bytes that any float64 takes when written out in full.
const LongestNumber = 2000

// ParseNumber reads a decimal number as C, Fortran, MATLAB or a typesetter writes it: 2, .5, 5.,
// +1e-3, 1.0D+00, 1.0-100, −2. NaN and Inf in their usual spellings, and numbers that overflow,
// come back as such for the caller to refuse by name.
func ParseNumber(s []byte) (float64, bool) {
	if x, ok := parseShort(s); ok {
		return x, true
	}
	if len(s) > LongestNumber {
		return 0, false
	}
	for _, c := range s {
		if c == 'x' || c == 'X' || c == '_' { // strconv would read these as in Go source
			return 0, false
		}
	}
	if x, ok := parseStandard(s); ok {
		return x, true
	}
	return parseStandard(respell(s))
}

// Finite reports whether x is neither NaN nor infinite.
func Finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// parseShort reads the commonest numbers, those with few digits and no exponent. Both the digits
// and the power of ten are exact in a float64, so their quotient is correctly rounded.
func parseShort(s []byte) (float64, bool) {
	const exactDigits = 15
	sign := 1.0
	if len(s) > 0 && s[0] == '-' {
		sign, s = -1, s[1:]
	} else if len(s) > 0 && s[0] == '+' {
		s = s[1:]
	}
	if len(s) == 0 || len(s) > exactDigits {
		return 0, false
	}
	digits, point := int64(0), -1
	for i, c := range s {
		switch {
		case c-'0' <= 9:
			digits = 10*digits + int64(c-'0')
		case c == '.' && point < 0 && len(s) > 1:
			point = i
		default:
			return 0, false
		}
	}
	if point < 0 {
		return sign * float64(digits), true
	}
	return sign * float64(digits) / math.Pow10(len(s)-1-point), true
}

func parseStandard(s []byte) (float64, bool) {
	x, err := strconv.ParseFloat(string(s), 64)
	return x, err == nil || errors.Is(err, strconv.ErrRange)
}

// respell rewrites typeset minus signs and Fortran's exponents in C's notation.
func respell(s []byte) []byte {
	s = bytes.Map(func(r rune) rune {
		switch r {
		case '−', '–':
			return '-'
		case 'd', 'D', 'q', 'Q':
			return 'e'
		}
		return r
	}, s)
	// Fortran drops the letter to make room for a third digit: 1.0-100.
	at := len(s) - len("-100")
	if at > 0 && (s[at] == '-' || s[at] == '+') && s[at+1] != '0' &&
		bytes.ContainsRune(s[:at], '.') && !bytes.ContainsAny(s, "eE") {
		return bytes.Join([][]byte{s[:at], s[at:]}, []byte("e"))
	}
	return s
}

// AppendNumber appends the shortest text that reads back as x, in plain notation unless x is very
// large or small.
func AppendNumber(dst []byte, x float64) []byte {
	if size := math.Abs(x); size != 0 && (size < 1e-5 || size >= 1e15) {
		return strconv.AppendFloat(dst, x, 'e', -1, 64)
	}
	return strconv.AppendFloat(dst, x, 'f', -1, 64)
}
