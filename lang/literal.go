package lang

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// nameLength returns the length of the name at the start of text, or 0.
func nameLength(text string) int {
	length := 0
	for i, r := range text {
		switch {
		case isLetter(r), i > 0 && ('0' <= r && r <= '9' || r >= utf8.RuneSelf && (isSubscript(r) || unicode.IsMark(r))):
			length = i + utf8.RuneLen(r)
		case i > 0 && invisible(r):
		default:
			return length
		}
	}
	return length
}

// isLetter leaves out the raised letters and accents, such as ᵀ and ˆ, that read as operators.
func isLetter(r rune) bool {
	if r < utf8.RuneSelf {
		return r == '_' || 'a' <= r|0x20 && r|0x20 <= 'z'
	}
	raised := 'ʰ' <= r && r <= '˿' || 'ᴬ' <= r && r <= 'ᵡ' || r == 'ⁱ' || r == 'ⁿ'
	return unicode.IsLetter(r) && !raised || r == '∆'
}

func isSubscript(r rune) bool { return '₀' <= r && r <= '₉' }

// normalName returns one spelling for the names that look the same, or that differ
// only as typesetting makes them: é and e´, ﬁ and fi, 𝐴 and A, x₁ and x1, µ and μ.
// Letters that mathematics tells apart, such as 𝒜 and A or ϕ and φ, stay apart.
func normalName(word string) string {
	if len(word) == utf8.RuneCountInString(word) {
		return word
	}
	var b strings.Builder
	for _, r := range word {
		ligature := 'ﬀ' <= r && r <= 'ﬆ'
		italic := '𝐴' <= r && r <= '𝑧' || '𝛢' <= r && r <= '𝜔' || r == 'ℎ'
		switch {
		case invisible(r):
		case r == '∞':
			b.WriteString("inf")
		case r == '∆':
			b.WriteRune('Δ')
		case ligature || italic || isSubscript(r) || r == 'µ':
			b.WriteString(norm.NFKC.String(string(r)))
		default:
			b.WriteRune(r)
		}
	}
	return norm.NFC.String(b.String())
}

// plainNumber returns a number token with an ASCII minus in its exponent.
func plainNumber(text string) string {
	return strings.Map(func(r rune) rune {
		if r >= utf8.RuneSelf {
			_, op, _ := scanMark(string(r))
			return rune(op.String()[0])
		}
		return r
	}, text)
}

// numberValue returns the value of a number token. The only error is overflow.
func numberValue(text string) (value float64, imaginary bool, err error) {
	real := strings.TrimRight(plainNumber(text), "ij")
	imaginary = strings.HasSuffix(text, "i") || strings.HasSuffix(text, "j")
	if i := strings.IndexAny(real, "dD"); i >= 0 {
		real = real[:i] + "e" + real[i+1:]
	}
	value, err = strconv.ParseFloat(real, 64)
	return value, imaginary, err
}

// stringValue returns the text between the quotes of a string token.
func stringValue(text string) string {
	_, first := utf8.DecodeRuneInString(text)
	_, last := utf8.DecodeLastRuneInString(text)
	return strings.ReplaceAll(text[first:len(text)-last], `""`, `"`)
}
