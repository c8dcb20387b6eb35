// Package text reads text as editors, spreadsheets and old programs save it.
package text

import (
	"bytes"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	byteOrderMark = "\ufeff"
	endOfFile     = "\x1a" // Ctrl-Z, with which DOS ends a text file
)

// Decode returns src as UTF-8 with LF line ends. It understands UTF-8, UTF-16 and UTF-32, with or
// without a byte-order mark, reads bytes that are none of these as Windows-1252, and drops a final
// Ctrl-Z. Clean UTF-8 is returned as it is; src is never changed.
func Decode(src []byte) []byte {
	if wide := wideEncoding(src); wide != nil {
		// These decoders mark what they cannot read with U+FFFD, which no reader accepts.
		if decoded, err := wide.NewDecoder().Bytes(src); err == nil {
			src = decoded
		}
	}
	if !utf8.Valid(src) {
		src = mendWindows1252(src)
	}
	src = replace(src, byteOrderMark, "") // also inside, where two files were joined
	if bytes.IndexByte(src, '\r') >= 0 {
		src = replace(src, "\r\r\n", "\n") // CRLF written through a stream that adds CR again
		src = replace(src, "\r\n", "\n")
		src = replace(src, "\r", "\n")
	}
	if trimmed := bytes.TrimRight(src, "\n"); bytes.HasSuffix(trimmed, []byte(endOfFile)) {
		src = bytes.TrimRight(trimmed, endOfFile)
	}
	return src
}

// replace is bytes.ReplaceAll without the copy when there is nothing to replace.
func replace(src []byte, old, with string) []byte {
	if !bytes.Contains(src, []byte(old)) {
		return src
	}
	return bytes.ReplaceAll(src, []byte(old), []byte(with))
}

// wideEncoding recognises UTF-16 and UTF-32 by the byte-order mark, or else by where the zero
// bytes fall: our files are mostly ASCII, whose high bytes are zero. It returns nil for other text.
func wideEncoding(src []byte) encoding.Encoding {
	const sampleBytes = 4096
	sample := src[:min(len(src), sampleBytes)]
	var zeros [4]int
	if bytes.IndexByte(sample, 0) >= 0 {
		for i, b := range sample {
			if b == 0 {
				zeros[i%4]++
			}
		}
	}
	marked := func(mark string) bool { return bytes.HasPrefix(src, []byte(mark)) }
	mostlyZero := func(i, j int) bool { return 4*(zeros[i]+zeros[j]) > len(sample) }
	switch {
	case marked("\xff\xfe\x00\x00"), mostlyZero(2, 2) && mostlyZero(3, 3) && !mostlyZero(0, 0):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case marked("\x00\x00\xfe\xff"), mostlyZero(0, 0) && mostlyZero(1, 1) && !mostlyZero(3, 3):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case marked("\xff\xfe"), mostlyZero(1, 3) && !mostlyZero(0, 2):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case marked("\xfe\xff"), mostlyZero(0, 2) && !mostlyZero(1, 3):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// mendWindows1252 keeps what is valid UTF-8 and reads every other byte as Windows-1252, so that a
// file edited under both encodings comes out right.
func mendWindows1252(src []byte) []byte {
	out := make([]byte, 0, len(src)+len(src)/8)
	for len(src) > 0 {
		r, size := utf8.DecodeRune(src)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(src[0])
		}
		out = utf8.AppendRune(out, r)
		src = src[size:]
	}
	return out
}

// DecodeData is Decode for a file of numbers, which also sheds what comes along when they are
// pasted: no-break and thin spaces, and a Markdown code fence. Lines keep their numbers.
func DecodeData(src []byte) []byte {
	src = Decode(src)
	for _, space := range [...]string{"\u00a0", "\u2007", "\u2009", "\u202f"} {
		src = replace(src, space, " ")
	}
	fence := []byte("```")
	if inside, ok := bytes.CutSuffix(bytes.TrimRight(src, " \n"), fence); ok && bytes.HasPrefix(inside, fence) {
		return inside[max(bytes.IndexByte(inside, '\n'), 0):]
	}
	return src
}
